# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the replays of the three build systems share. Each builds in $O, for the kernel in use.

PACKAGES=$TOP/scripts/package
PINNED_LINUX=linux-$(sed -n 's/^PINNED_VERSION=//p' "$TOP/scripts/install/carried/source")

# From here on the packages are those of a release, which has the crates in it.
use_release() {
	copy_project "$WORK/release"
	cp "$TOP"/{LICENSE,.gitignore} "$WORK/release"
	cp -r "$(KSRC=$KGIVEN LP5XXX_CACHE=$KCACHE "$TOP/scripts/install/carried/source")" "$WORK/release/linux-6.18"
	PACKAGES=$WORK/release/scripts/package
}

# new_output SYSTEM: sets O, which has a root file system and, for a clone, the system's download.
new_output() {
	O=$WORK/$1-$FLAVOUR
	mkdir -p "$O/dl" "$O/target/usr/lib" "$KCACHE"
	ln -s usr/lib "$O/target/lib"
	[ ! -d "$PACKAGES/../../linux-6.18" ] || return 0
	# Like kernel.org's tarball, but small. Its fixed time lets the cache know it again.
	tar -c -C "$KGIVEN" --transform="s|^\.|$PINNED_LINUX|S" \
		./{COPYING,LICENSES,Makefile,drivers/leds,rust} | xz -0 >"$O/dl/$PINNED_LINUX.tar.xz"
	touch -d @0 "$O/dl/$PINNED_LINUX.tar.xz"
}

# share_cache DIR: a package keeps its cache in DIR. The tests' own spares it building `core`.
share_cache() {
	mkdir -p "${1%/*}"
	ln -s "$KCACHE" "$1"
}

# vendor_toolchain DIR TRIPLE: Debian's cross tools, under that triple.
vendor_toolchain() {
	local tool
	mkdir -p "$1"
	for tool in ar as ld ld.bfd nm objcopy objdump readelf strip; do
		ln -s "$(command -v "$TRIPLE-$tool")" "$1/$2-$tool"
	done
	cat >"$1/$2-gcc" <<-END
		#!/bin/sh
		[ "\$1" != -dumpmachine ] || exec echo $2
		exec $(command -v "$TRIPLE-gcc") "\$@"
	END
	chmod +x "$1/$2-gcc"
}

# fake_tool FILE VERSION: a tool that can only say its version.
fake_tool() {
	mkdir -p "${1%/*}"
	printf '#!/bin/sh\necho %s %s\n' "${1##*/}" "$2" >"$1"
	chmod +x "$1"
}

# offline [BWRAP_OPTION...] COMMAND...: with no network, no Linux 6.18 but the system's
# download, and no cache but the package's. It may not write to the kernel's build.
# Debian's headers would force Debian's own CROSS_COMPILE, which no build system's kernel does.
offline() {
	grep -v CROSS_COMPILE "$KDIR/.kernelvariables" >"$O/kernelvariables"
	as_user LP5XXX_CACHE=/proc/none bwrap --dev-bind / / --unshare-net --tmpfs "$KGIVEN" \
		--ro-bind "$KBUILT" "$KBUILT" --ro-bind "$O/kernelvariables" "$KDIR/.kernelvariables" "$@"
}

# boots_and_lights LOAD_COMMAND: on the root file system in $O, which also gets the simulator.
boots_and_lights() {
	rm "$O/target/lib"
	new_board "$O/target"
	cp "$TOP/tests/packages/guest.sh" "$O/target/package-guest.sh"
	on_board "$O/target" ". /package-guest.sh; starts_with $1"
}
