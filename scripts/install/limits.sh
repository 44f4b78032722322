# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Which kernels can take a module that brings its own Rust. Linking the crates into the module
# goes round Kconfig, so Kconfig's reasons against Rust are repeated here. Source this after
# kernel.sh.

has_rust_target() {
	has_option ARM64 X86_64 CPU_32v6 CPU_32v7 ARCH_RV64I
}

# Prints each of the kernel's options that rules such a module out, followed by the reason.
options_against_own_rust() {
	local option reason
	while read -r option reason; do
		! has_option "$option" || echo "$option $reason"
	done <<-'END'
		CPU_BIG_ENDIAN its Rust targets are little-endian
		RANDSTRUCT Rust would not see its structures in their shuffled order
		GCC_PLUGIN_RANDSTRUCT Rust would not see its structures in their shuffled order
		CFI a call between C and Rust could fail the type check, and panic
		CFI_CLANG a call between C and Rust could fail the type check, and panic
		LTO its C objects are bitcode, which cannot be linked with Rust here
		KASAN C and Rust could disagree on which memory is poisoned
		KMSAN all that Rust writes would count as uninitialised
		UNWIND_PATCH_PAC_INTO_SCS it patches code by unwind tables, which linking does not keep
		X86_NATIVE_CPU rustc could use registers that the kernel does not save
	END
}

can_bring_own_rust() {
	has_rust_target && [ -z "$(options_against_own_rust)" ]
}
