# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The Buildroot package, under buildroot.mk.

# buildroot MAKE_ARGUMENT...: with the tools of Buildroot 2025.02, unless others are given.
buildroot() {
	offline make -f "$TOP/tests/packages/buildroot.mk" EXTERNAL="$PACKAGES/buildroot" OUTPUT="$O" \
		LINUX_DIR="$KDIR" KERNEL_ARCH="${KFLAGS[0]#ARCH=}" RUST_VERSION=1.82.0 RUST_BINDGEN_VERSION=0.65.1 "$@"
}

# buildroot_builds TRIPLE: beside a rustc and a bindgen of Buildroot's that are too old.
buildroot_builds() {
	vendor_toolchain "$O/host/bin" "$1"
	fake_tool "$O/host/bin/rustc" 1.82.0
	fake_tool "$O/host/bin/bindgen" 0.65.1
	mkdir "$O/host/sbin"
	ln -s "$(command -v depmod)" "$O/host/sbin"
	share_cache "$O/build/leds-lp5xxx/.cache"
	install -D -t "$O/target/lib/modules/$(kernel_release)" "$KBUILT"/modules.{order,builtin,builtin.modinfo}
	quietly buildroot TARGET_CROSS="$O/host/bin/$1-" install
	[ -z "$(find "$O/target" -name '*.rules')" ]
}

# It runs after buildroot_builds, and so compiles nothing.
buildroot_serves_udev() {
	local root=$O/udev-target
	buildroot TARGET_CROSS="$O/host/bin/$1-" TARGET_DIR="$root" BR2_PACKAGE_HAS_UDEV=y \
		--assume-old="$O/build/leds-lp5xxx/built" install
	cmp "$root/usr/lib/udev/rules.d/60-lp5xxx.rules" "$TOP/scripts/board/60-lp5xxx.rules"
	grep '^alias of:.*ti,lp5860 leds_lp5xxx' "$root"/lib/modules/*/modules.alias
	[ ! -e "$root/etc/init.d" ]
}

# rust_packages MAKE_ARGUMENT...: the package's dependencies that are about Rust's tools.
rust_packages() {
	buildroot show-LEDS_LP5XXX_DEPENDENCIES "$@" | sed -E 's/^linux *(host-leds-lp5xxx-crates *)?//'
}

buildroot_chooses_tools() {
	local own='host-rustc host-rust-bindgen host-leds-lp5xxx-rust-src'
	local oldest=("RUST_VERSION=$MIN_RUSTC" "RUST_BINDGEN_VERSION=$MIN_BINDGEN")
	same "$(rust_packages "${oldest[@]}")" "$own"
	same "$(rust_packages RUST_VERSION=1.100.0 RUST_BINDGEN_VERSION=0.72.1)" "$own"
	same "$(rust_packages "${oldest[@]}" RUST_VERSION=1.84.1)" ''
	same "$(rust_packages "${oldest[@]}" RUST_BINDGEN_VERSION=0.71.0)" ''
	same "$(rust_packages "${oldest[@]}" BR2_PACKAGE_LEDS_LP5XXX_PREINSTALLED_RUST=y)" ''
}

# test_buildroot TRIPLE
test_buildroot() {
	new_output buildroot
	check "Buildroot, $1: the package builds offline and installs" buildroot_builds "$1"
	check "Buildroot, $1: with udev, it installs the rule and the aliases" buildroot_serves_udev "$1"
	check "Buildroot, $1: it takes Buildroot's rustc and bindgen only if both will do" buildroot_chooses_tools
	check "Buildroot, $1: its init script loads the module, which lights an LED on each bus" \
		boots_and_lights "/etc/init.d/S11leds-lp5xxx start"
}
