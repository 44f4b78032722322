# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the kernel build in $KDIR says about itself.

# shellcheck source=scripts/install/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# Not .config, which a header package may lack, and which may be newer than the build.
AUTOCONF=$KDIR/include/config/auto.conf

# For the makefiles that link Rust crates into a module.
export LP5XXX_RUNTIME=$TOP/scripts/install/runtime
export LP5XXX_UNEXPORTED=$TOP/drivers/leds/lp5xxx/abstractions/compat/c/unexported.c

# The command that installs the headers of the kernel RELEASE.
headers_command() {
	local BRANCH LINUXFAMILY
	if [ -f /etc/armbian-release ]; then
		eval "$(grep -E '^(BRANCH|LINUXFAMILY)=[a-z0-9-]+$' /etc/armbian-release)"
		echo "sudo apt install linux-headers-${BRANCH:-current}-${LINUXFAMILY:-FAMILY}"
	else
		echo "sudo apt install linux-headers-$1"
	fi
}

if [[ ! -d $KDIR && $KDIR =~ /lib/modules/([^/]+)/build/?$ ]]; then
	die "the headers of Linux ${BASH_REMATCH[1]} are not installed: $(headers_command "${BASH_REMATCH[1]}")." \
		"For a kernel of your own, give its build directory, as in make KDIR=\$HOME/linux"
fi
[ -d "$KDIR" ] ||
	die "$KDIR does not exist: give your kernel's build directory, as in make KDIR=\$HOME/linux"
[ -f "$AUTOCONF" ] ||
	die "$KDIR holds no kernel build: build the kernel first, or give its O= directory as KDIR"

# shellcheck disable=SC2034 # the callers use the architecture
read -r KERNEL_ARCH KERNEL_VERSION < <(sed -n 's|^# Linux/||p' "$AUTOCONF" | cut -d' ' -f1,2) ||
	die "$AUTOCONF does not say which Linux it is for: build the kernel again"

SERIES=$(grep -oE '^[0-9]+\.[0-9]+' <<<"$KERNEL_VERSION")
# 6.12 is 6012.
# shellcheck disable=SC2034 # the callers use it
SERIES_NUMBER=$((${SERIES%.*} * 1000 + ${SERIES#*.}))

# config NAME: the value of CONFIG_NAME, or nothing.
config() {
	sed -n "s/^CONFIG_$1=//p" "$AUTOCONF" | tr -d '"'
}

# has_option NAME...: whether any of them is set. Some have changed their names.
has_option() {
	local IFS='|'
	grep -qE "^CONFIG_($*)=[ym]" "$AUTOCONF"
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
