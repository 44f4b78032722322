# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Toolchains and headers as build systems have them, made of Debian's. The kernel in use is
# one that GCC built for arm64, and $CLONE has a plain build for it.

# Each "nm" in this path once misled the build as to where objcopy is.
ODD_BIN=$WORK/opt/environment/bin
ODD_TRIPLE=aarch64-buildroot-linux-uclibc

# A toolchain under a triple that libclang refuses, and a launcher like ccache that logs what it runs.
make_odd_toolchain() {
	local tool
	mkdir -p "$ODD_BIN"
	for tool in ar as ld nm objcopy objdump readelf strip; do
		ln -s "$(command -v "$TRIPLE-$tool")" "$ODD_BIN/$ODD_TRIPLE-$tool"
	done
	cat >"$ODD_BIN/$ODD_TRIPLE-gcc" <<-END
		#!/bin/sh
		[ "\$1" != -dumpmachine ] || exec echo $ODD_TRIPLE
		exec $TRIPLE-gcc "\$@"
	END
	cat >"$ODD_BIN/launch" <<-END
		#!/bin/sh
		echo "\$*" >>$WORK/launched
		exec "\$@"
	END
	chmod +x "$ODD_BIN"/{"$ODD_TRIPLE-gcc",launch}
}

# odd_make ARGUMENT...: in another directory than $CLONE, and with a cache of its own, so that
# the macros and `core` are built too.
odd_make() {
	local launch=$ODD_BIN/launch
	as_user LP5XXX_CACHE="$WORK/odd-cache" make -C "$WORK/odd-source" KDIR="$KDIR" KSRC="$KGIVEN" \
		CROSS_COMPILE="$launch $ODD_BIN/$ODD_TRIPLE-" HOSTCC="$launch gcc -O2" \
		RUSTC="$launch rustc" BINDGEN="$launch bindgen" DEPMOD="$launch depmod" "$@"
}

builds_with_odd_toolchain() {
	local tool
	make_odd_toolchain
	copy_project "$WORK/odd-source"
	quietly odd_make
	odd_make modules_install INSTALL_MOD_PATH="$WORK/odd-root"
	for tool in 'gcc -O2 .*libmacros' 'rustc .*core' 'bindgen .*crates.h' 'depmod -b' \
		'uclibc-gcc .*helpers.c' 'uclibc-ld .*gc-sections' 'uclibc-objcopy .*core.o'; do
		grep -q -e "$tool" "$WORK/launched"
	done
}

gives_the_same_bytes() {
	cmp {"$CLONE","$WORK/odd-source"}/leds-lp5xxx.ko
}

# As a grep that finds nothing does, this objcopy fails without a word.
names_silent_failure() {
	# shellcheck disable=SC2016 # the tool's shell expands it
	printf '#!/bin/sh\n[ "$1" = --version ]\n' >"$ODD_BIN/mute"
	chmod +x "$ODD_BIN/mute"
	rm "$WORK/odd-source/leds-lp5xxx.o"
	! odd_make OBJCOPY="$ODD_BIN/mute" 2>"$WORK/said" || return
	grep -E 'leds-lp5xxx: link, line [0-9]+, failed with status 1: .OBJCOPY' "$WORK/said"
}

# OpenWrt's CONFIG_MODULE_STRIPPED empties the macro.
builds_without_device_tables() {
	local header
	header=$(sed -n 's|^include \(/.*\)/Makefile$|\1|p' "$KDIR/Makefile")/include/linux/module.h
	printf '#undef MODULE_DEVICE_TABLE\n#define MODULE_DEVICE_TABLE(type, name)\n' |
		cat "$header" - >"$WORK/module.h"
	# Only the link step uses the macro, so nothing else need be built again.
	touch -r "$header" "$WORK/module.h"
	rm "$CLONE"/leds-lp5xxx.{o,ko}
	quietly on_headers --ro-bind "$WORK/module.h" "$header" make -C "$CLONE" KDIR="$KDIR"
	modinfo -F name "$CLONE/leds-lp5xxx.ko" | grep -x leds_lp5xxx
}

test_toolchains() {
	check "$FLAVOUR: builds with a vendor's triple, a launcher before each tool, and flags in HOSTCC" \
		builds_with_odd_toolchain
	check "$FLAVOUR: that build, in another directory and with another cache, gives the same bytes" \
		gives_the_same_bytes
	check "$FLAVOUR: a step that fails without a word is named" names_silent_failure
	check "$FLAVOUR: builds where MODULE_DEVICE_TABLE is empty" builds_without_device_tables
}
