# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What rustc must know to make code for the kernel in $KDIR. The kernel's own makefiles
# cannot say, since most have no Rust for their architecture. Source this after way.sh.

# base_target TRIPLE [FEATURE...]: rustc's description of a target, with more of LLVM's features.
# Some cannot be had from the command line, and the format changes between versions.
base_target() {
	local more=
	(($# == 1)) || more=$(printf ',%s' "${@:2}")
	RUSTC_BOOTSTRAP=1 $RUSTC -Zunstable-options --print target-spec-json --target "$1" |
		sed -E '/"is-builtin"/d; s/("features": "[^"]*)/\1'"$more/"
}

describe_target() {
	local features=()
	case $(family "$KERNEL_ARCH") in
	arm64) base_target aarch64-unknown-none-softfloat ;;
	arm)
		! has_option THUMB2_KERNEL || features+=(+thumb-mode)
		# A kernel for both ARMv6 and ARMv7 has both options.
		if has_option CPU_32v6; then
			base_target arm-unknown-linux-gnueabi
		else
			base_target armv7-unknown-linux-gnueabi +strict-align "${features[@]}"
		fi
		;;
	riscv)
		has_option RISCV_ISA_C || features+=(-c -zca)
		base_target riscv64imac-unknown-none-elf "${features[@]}"
		;;
	x86)
		! has_option {MITIGATION_,}RETPOLINE ||
			features+=(+retpoline-{external-thunk,indirect-branches,indirect-calls})
		! has_option {MITIGATION_,}SLS || features+=(+harden-sls-{ijmp,ret})
		base_target x86_64-unknown-none "${features[@]}"
		;;
	esac
}

# Linux 5.14 gave the kernel's own use of pointer authentication an option of its own.
signs_return_addresses() {
	has_option ARM64_PTR_AUTH_KERNEL || { ((SERIES_NUMBER < 5014)) && has_option ARM64_PTR_AUTH; }
}

arm64_flags() {
	if has_option ARM64_BTI_KERNEL; then
		echo -Zbranch-protection=bti,pac-ret
	elif signs_return_addresses; then
		echo -Zbranch-protection=pac-ret
	fi
	! has_option SHADOW_CALL_STACK || echo -Zfixed-x18
}

x86_flags() {
	local padding
	padding=$(config FUNCTION_PADDING_BYTES)
	# Or calls to memcpy() go through a GOT, which the module loader does not have.
	echo -Zplt=yes
	! has_option {MITIGATION_,}RETHUNK || echo -Zfunction-return=thunk-extern
	! has_option CALL_PADDING || echo "-Zpatchable-function-entry=$padding,$padding"
	has_option X86_KERNEL_IBT || return 0
	echo -Zcf-protection=branch
	if is_at_least "$RUSTC" 1.93.0; then
		echo -Cjump-tables=n
	else
		echo -Zno-jump-tables
	fi
}

# One flag a line, for every crate. The link step drops the sections that are not used.
target_flags() {
	printf '%s\n' -Cpanic=abort -Crelocation-model=static -Cforce-unwind-tables=n -Cembed-bitcode=n \
		-Ccodegen-units=1 -Csymbol-mangling-version=v0 -Zfunction-sections=y -Cdebuginfo=0 \
		-Copt-level=2 -Coverflow-checks=y -Cdebug-assertions=n -Zunstable-options
	! has_option FRAME_POINTER || echo -Cforce-frame-pointers=y
	! has_option SHADOW_CALL_STACK || echo -Zsanitizer=shadow-call-stack
	case $(family "$KERNEL_ARCH") in
	arm64) arm64_flags ;;
	x86) x86_flags ;;
	esac
	xargs -rn1 <<<"${KRUSTFLAGS:-}"
}

# What Linux 6.18's Kconfig would say of RUSTC, as the crates test it.
rustc_options() {
	local row
	echo --cfg=CONFIG_RUST
	for row in COERCE_POINTEE:1.84.0 SPAN_FILE:1.88.0 UNNECESSARY_TRANSMUTES:1.88.0 \
		FILE_WITH_NUL:1.89.0 FILE_AS_C_STR:1.91.0; do
		! is_at_least "$RUSTC" "${row#*:}" || echo "--cfg=CONFIG_RUSTC_HAS_${row%:*}"
	done
}
