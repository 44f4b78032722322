# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The tools that suit the kernel in $KDIR. Source this after kernel.sh.

MIN_RUSTC=1.85.0
MIN_BINDGEN=0.71.1

# have COMMAND: whether it runs. Any tool may come with a launcher or flags, as "ccache gcc -O2"
# does, so the variables that name tools are never quoted where they are run.
have() {
	$1 --version &>/dev/null
}

# family ARCH: one name for the spellings of an architecture that Kbuild takes.
family() {
	case $1 in
	x86_64 | i?86) echo x86 ;;
	*) echo "$1" ;;
	esac
}

# The prefix of the GNU tools: the kernel's own, none on its own architecture,
# or else the one that distributions use.
gnu_prefix() {
	local used triple
	used=$(config CC_VERSION_TEXT | sed -n 's/^\([^ ]*-\)gcc.*/\1/p')
	case $(family "$KERNEL_ARCH") in
	arm) triple=arm-linux-gnueabihf ;;
	arm64) triple=aarch64-linux-gnu ;;
	loongarch | riscv) triple=${KERNEL_ARCH}64-linux-gnu ;;
	x86) triple=x86_64-linux-gnu ;;
	*) triple=$KERNEL_ARCH-linux-gnu ;;
	esac
	if [ -n "$used" ] && have "${used}gcc"; then
		echo "$used"
	elif [ "$(uname -m | sed 's/^armv.*/arm/')" != "${triple%%-*}" ]; then
		echo "$triple-"
	fi
}

# versioned COMPILER OPTION: COMPILER-N if the major version in CONFIG_OPTION is
# installed under that name, and plain COMPILER is another.
versioned() {
	local major=$(($(config "$2") / 10000))
	if have "$1-$major" && [ "$($1 -dumpversion 2>/dev/null | cut -d. -f1)" != $major ]; then
		echo "$1-$major"
	else
		echo "$1"
	fi
}

# version_number COMMAND: what COMMAND --version says, with 1.85.1 as 108501, or 0.
version_number() {
	local text
	text=$($1 --version 2>/dev/null) || true
	[[ $text =~ ([0-9]+)\.([0-9]+)\.([0-9]+) ]] || { echo 0 && return; }
	echo $((BASH_REMATCH[1] * 100000 + BASH_REMATCH[2] * 100 + BASH_REMATCH[3]))
}

# is_at_least COMMAND VERSION
is_at_least() {
	(($(version_number "$1") >= $(version_number "echo $2")))
}

# rustc reads only the metadata that the very same build of rustc wrote.
is_kernels_rustc() {
	[ -n "$(config RUST)" ] && [ "$($1 --version 2>/dev/null)" = "$(config RUSTC_VERSION_TEXT)" ] &&
		is_usable_rustc "$1"
}

is_usable_rustc() {
	is_at_least "$1" $MIN_RUSTC
}

is_usable_bindgen() {
	is_at_least "$1" $MIN_BINDGEN
}

# first_fit TOOL TEST: prints TOOL if it passes TEST, or else the newest TOOL-N.N that does.
# Ubuntu installs such names beside an older plain one.
first_fit() {
	local name
	for name in "$1" $(compgen -c "$1-" | grep -xE "$1-[0-9.]+" | sort -ruV); do
		! "$2" "$name" || { echo "$name" && return; }
	done
	return 1
}

# Where the source of RUSTC's core library is, or should be. Ubuntu's is outside the sysroot.
rust_library() {
	local library number
	library=$($RUSTC --print sysroot)/lib/rustlib/src/rust/library
	read -r _ number _ < <($RUSTC --version)
	[ -d "$library" ] || [ ! -d "/usr/src/rustc-$number/library" ] || library=/usr/src/rustc-$number/library
	echo "${RUST_LIB_SRC:-$library}"
}

# llvm_tool NAME: as Kbuild reads LLVM, which is a directory, a suffix or 1.
llvm_tool() {
	case $LLVM in
	*/) echo "$LLVM$1" ;;
	-*) echo "$1$LLVM" ;;
	*) echo "$1" ;;
	esac
}

# The linker of Rust's macros, which run on this machine. It runs LP5XXX_HOSTCC.
# shellcheck disable=SC2034 # the callers use it
HOST_LINKER=$TOP/scripts/install/host-cc

# Fills in what the user did not give. TOOLS is the result, as arguments for make.
# shellcheck disable=SC2034 # the callers use TOOLS
choose_tools() {
	local clang
	: "${ARCH:=$KERNEL_ARCH}"
	: "${RUSTC:=$(first_fit rustc is_kernels_rustc || first_fit rustc is_usable_rustc || echo rustc)}"
	: "${BINDGEN:=$(first_fit bindgen is_usable_bindgen || echo bindgen)}"
	if [ "$(config CC_IS_CLANG)" = y ]; then
		clang=$(versioned clang CLANG_VERSION)
		if [ -z "${LLVM:-}" ] && [ "$(config LD_IS_LLD)" = y ]; then
			LLVM=${clang#clang}
			: "${LLVM:=1}"
		fi
	fi
	if [ -z "${LLVM:=}" ]; then
		: "${CROSS_COMPILE=$(gnu_prefix)}"
		: "${CC:=${clang:-$(versioned "${CROSS_COMPILE}gcc" GCC_VERSION)}}"
		: "${LD:=${CROSS_COMPILE}ld}" "${NM:=${CROSS_COMPILE}nm}" "${OBJCOPY:=${CROSS_COMPILE}objcopy}"
		export LP5XXX_HOSTCC=${HOSTCC:-gcc}
		TOOLS=("CROSS_COMPILE=$CROSS_COMPILE")
	else
		: "${CC:=$(llvm_tool clang)}" "${LD:=$(llvm_tool ld.lld)}"
		: "${NM:=$(llvm_tool llvm-nm)}" "${OBJCOPY:=$(llvm_tool llvm-objcopy)}"
		export LP5XXX_HOSTCC=${HOSTCC:-$(llvm_tool clang)}
		TOOLS=("LLVM=$LLVM")
		# Before Linux 5.15, clang takes its target from CROSS_COMPILE, and GNU's assembler unless told.
		if ((SERIES_NUMBER < 5015)); then
			TOOLS+=("CROSS_COMPILE=${CROSS_COMPILE-$(gnu_prefix)}" "LLVM_IAS=${LLVM_IAS:-1}")
		fi
	fi
	TOOLS+=("ARCH=$ARCH" "CC=$CC" "LD=$LD" "NM=$NM" "OBJCOPY=$OBJCOPY" "RUSTC=$RUSTC" "BINDGEN=$BINDGEN")
}
