# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the kernel build in $KDIR says about itself, and the tools that suit it.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

# Not .config, which a header package may lack, and which may be newer than the build.
AUTOCONF=$KDIR/include/config/auto.conf

# For the makefiles of a kernel without CONFIG_RUST.
export LP5XXX_RUNTIME=$TOP/scripts/install/runtime

[ -d "$KDIR" ] ||
	die "$KDIR does not exist: give your kernel's build directory, as in make KDIR=\$HOME/linux"
[ -f "$AUTOCONF" ] ||
	die "$KDIR holds no kernel build: build the kernel first, or give its O= directory as KDIR"

# shellcheck disable=SC2034 # check uses the version
read -r KERNEL_ARCH KERNEL_VERSION < <(sed -n 's|^# Linux/||p' "$AUTOCONF" | cut -d' ' -f1,2) ||
	die "$AUTOCONF does not say which Linux it is for: build the kernel again"

# config NAME: the value of CONFIG_NAME, or nothing.
config() {
	sed -n "s/^CONFIG_$1=//p" "$AUTOCONF" | tr -d '"'
}

have() {
	command -v "${1%% *}" >/dev/null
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
	if have "$1-$major" && [ "$("$1" -dumpversion 2>/dev/null | cut -d. -f1)" != $major ]; then
		echo "$1-$major"
	else
		echo "$1"
	fi
}

# Fills in what the user did not give. TOOLS is the result, as arguments for make.
# shellcheck disable=SC2034 # the callers use TOOLS
choose_tools() {
	local clang
	: "${ARCH:=$KERNEL_ARCH}" "${RUSTC:=rustc}" "${BINDGEN:=bindgen}"
	if [ "$(config CC_IS_CLANG)" = y ]; then
		clang=$(versioned clang CLANG_VERSION)
		if [ -z "${LLVM:-}" ] && [ "$(config LD_IS_LLD)" = y ]; then
			LLVM=${clang#clang}
			: "${LLVM:=1}"
		fi
	fi
	case ${LLVM:=} in
	'')
		: "${CROSS_COMPILE=$(gnu_prefix)}"
		: "${CC:=${clang:-$(versioned "${CROSS_COMPILE}gcc" GCC_VERSION)}}"
		LINKER=${CROSS_COMPILE}ld
		TOOLS=("CROSS_COMPILE=$CROSS_COMPILE")
		;;
	*/) CC=${CC:-${LLVM}clang} LINKER=${LLVM}ld.lld TOOLS=("LLVM=$LLVM") ;;
	-*) CC=${CC:-clang$LLVM} LINKER=ld.lld$LLVM TOOLS=("LLVM=$LLVM") ;;
	*) CC=${CC:-clang} LINKER=ld.lld TOOLS=("LLVM=$LLVM") ;;
	esac
	case $LLVM in
	'') NM=${CROSS_COMPILE}nm ;;
	*) NM=${LINKER/ld.lld/llvm-nm} ;;
	esac
	TOOLS+=("ARCH=$ARCH" "CC=$CC" "RUSTC=$RUSTC" "BINDGEN=$BINDGEN")
}

# The e_machine field of an ELF file.
machine() {
	od -An -j18 -N2 -tx1 "$1"
}

# Whether KDIR has what rustc needs of the kernel's crates, with macros that run here.
has_metadata() {
	[ -n "$(config RUST)" ] && [ -f "$KDIR/rust/libkernel.rmeta" ] &&
		[ -f "$KDIR/rust/libmacros.so" ] &&
		[ "$(machine "$KDIR/rust/libmacros.so")" = "$(machine "$BASH")" ]
}

# The half of the headers that does not depend on the configuration: KDIR itself,
# unless its Makefile only includes another.
common_headers() {
	local dir
	dir=$(sed -n 's|^include \(/.*\)/Makefile$|\1|p' "$KDIR/Makefile")
	realpath -m "${dir:-$KDIR}"
}

# version_number COMMAND: what COMMAND --version says, with 1.85.1 as 108501, or 0.
version_number() {
	local text
	text=$($1 --version 2>/dev/null) || true
	[[ $text =~ ([0-9]+)\.([0-9]+)\.([0-9]+) ]] || { echo 0 && return; }
	echo $((BASH_REMATCH[1] * 100000 + BASH_REMATCH[2] * 100 + BASH_REMATCH[3]))
}
