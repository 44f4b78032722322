# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The OpenWrt package, under openwrt/.

# What OpenWrt's CONFIG_MODULE_STRIPPED does to <linux/module.h>.
strip_module_header() {
	local macro
	cat "$1"
	for macro in 'DEVICE_TABLE(type, name)' {AUTHOR,DESCRIPTION,VERSION,FIRMWARE}'(text)'; do
		printf '#undef MODULE_%s\n#define MODULE_%s\n' "${macro%(*}" "$macro"
	done
}

# openwrt MAKE_ARGUMENT...: OpenWrt has its toolchain in PATH.
openwrt() {
	local header
	header=$(sed -n 's|^include \(/.*\)/Makefile$|\1|p' "$KDIR/Makefile")/include/linux/module.h
	strip_module_header "$header" >"$O/module.h"
	offline --ro-bind "$O/module.h" "$header" --setenv PATH "$O/toolchain:$PATH" \
		env TOPDIR="$TOP/tests/packages/openwrt" OUTPUT="$O" LINUX_DIR="$KDIR" LINUX_VERSION="$(kernel_release)" \
		LINUX_KARCH="${KFLAGS[0]#ARCH=}" make --no-print-directory -C "$PACKAGES/openwrt/leds-lp5xxx" "$@"
}

# openwrt_builds TRIPLE
openwrt_builds() {
	vendor_toolchain "$O/toolchain" "$1"
	share_cache "$O/build_dir/leds-lp5xxx/.cache"
	quietly openwrt TARGET_CROSS="$1-" install
	modinfo "$O"/target/lib/modules/*/leds-lp5xxx.ko | tee "$O/modinfo"
	grep '^license:' "$O/modinfo"
	! grep '^version:' "$O/modinfo" || fail "the headers were not OpenWrt's" || return
	[ ! -e "$O/target/usr/lib/udev" ]
}

# openwrt_rustc MAKE_ARGUMENT...
openwrt_rustc() {
	openwrt show-LP5XXX_MAKE_FLAGS "$@" | grep -oP ' RUSTC=\K\S+'
}

openwrt_chooses_rustc() {
	local feed=$O/staging_dir/host/bin/rustc
	fake_tool "$feed" "$MIN_RUSTC"
	same "$(openwrt_rustc)" "$feed"
	same "$(openwrt_rustc CONFIG_LEDS_LP5XXX_PREINSTALLED_RUST=y)" "$(command -v rustc)"
	fake_tool "$feed" 1.84.1
	same "$(openwrt_rustc)" "$(command -v rustc)"
}

# test_openwrt TRIPLE
test_openwrt() {
	new_output openwrt
	check "OpenWrt, $1: the package builds offline and installs" openwrt_builds "$1"
	check "OpenWrt, $1: it takes the feed's rustc only if that will do" openwrt_chooses_rustc
	check "OpenWrt, $1: the stripped module loads by name, and lights an LED on each bus" \
		boots_and_lights "load_listed /etc/modules.d/*"
}
