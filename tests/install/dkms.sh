# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The toolchain root as a Debian system that dpkg and dkms can change. Its
# /lib/modules is that of the guest in $WORK/dkms.

new_debian() {
	mkdir -p "$WORK"/debian/{usr/src,usr/share/doc,var/lib/dkms,var/log}
	cp -r /var/lib/dpkg "$WORK/debian/var/lib"
	new_board "$WORK/dkms"
	ln -s "$KDIR" "$WORK/dkms/usr/lib/modules/$RELEASE/build"
}

# on_debian COMMAND...: as root.
on_debian() {
	local dir mounts=(--bind "$WORK/dkms/usr/lib/modules" /usr/lib/modules)
	for dir in usr/src usr/share/doc var/lib/dkms var/lib/dpkg var/log; do
		mounts+=(--bind "$WORK/debian/$dir" "/$dir")
	done
	for dir in /usr/src/rustc-*; do
		mounts+=(--ro-bind "$dir" "$dir")
	done
	mkdir -p "$KCACHE"
	# A link, so that purging the package leaves the crates of other tests alone.
	mounts+=(--tmpfs /var/cache --symlink "$KCACHE" /var/cache/leds-lp5xxx)
	as_user bwrap --unshare-user --uid 0 --gid 0 --dev-bind / / "${mounts[@]}" "$@"
}

# deb_installs SOURCE_DIR
deb_installs() {
	new_debian
	quietly as_user make -C "$1" deb KSRC="$(carried_source)"
	# These folders are read-only here. The "unprivileged" suite runs what goes into them.
	on_debian dpkg --path-exclude=/usr/{bin,lib,share/lp5xxx}'*' -i "$1"/leds-lp5xxx-dkms_*_all.deb
	sed -i -E '\#^/usr/(bin|lib|share/lp5xxx)#d' "$WORK/debian/var/lib/dpkg/info/leds-lp5xxx-dkms.list"
	on_debian dkms status | grep "^leds-lp5xxx/.* $RELEASE, .*: installed"
	on_board "$WORK/dkms" 'installed_in updates/dkms'
}

# apt_would_install DEB NAME=VERSION...: what apt would install beside DEB, from an archive of those.
apt_would_install() {
	local dir package options
	dir=$(mktemp -dp "$WORK")
	mkdir -p "$dir/lists/partial"
	touch "$dir/status"
	for package in dkms=3.0.11 "${@:2}"; do
		printf 'Package: %s\nVersion: %s\nArchitecture: all\nFilename: none\nSize: 1\n\n' \
			"${package%=*}" "${package#*=}"
	done >"$dir/Packages"
	echo "deb [trusted=yes] file:$dir ./" >"$dir/sources.list"
	options=(-o "Dir::State::lists=$dir/lists" -o "Dir::State::status=$dir/status" -o "Dir::Cache=$dir"
		-o "Dir::Etc::SourceList=$dir/sources.list" -o Dir::Etc::SourceParts=- -o APT::Sandbox::User=root
		-o Debug::NoLocking=true)
	apt-get "${options[@]}" update >&2
	apt-get "${options[@]}" --simulate --install-recommends install "$1" |
		awk '$1 == "Inst" && $2 !~ /dkms/ { print $2 }' | sort | xargs
}

# deb_brings_fit_tools SOURCE_DIR: the archives have the versions of Ubuntu 24.04 and of Debian 13.
deb_brings_fit_tools() {
	local deb=("$1"/leds-lp5xxx-dkms_*_all.deb)
	same "$(apt_would_install "${deb[0]}" {rustc,rust-src}=1.75.0 bindgen=0.66.1 \
		{rustc-1.85,rust-1.85-src}=1.85.1 bindgen-0.71=0.71.1)" 'bindgen-0.71 rust-1.85-src rustc-1.85'
	same "$(apt_would_install "${deb[0]}" {rustc,rust-src}=1.85.0+dfsg3-1 bindgen=0.71.1-4)" \
		'bindgen rust-src rustc'
}

dkms_skips_unfit_kernel() {
	local headers=$WORK/dkms/usr/lib/modules/$RELEASE-headers/build status=0
	mkdir -p "$headers"
	(cd "$KDIR" && cp --parents -t "$headers" .config Module.symvers include/config/auto.conf)
	touch "$headers/Makefile"
	echo CONFIG_RANDSTRUCT=y >>"$headers/include/config/auto.conf"
	on_debian dkms build "$(on_debian dkms status | cut -d, -f1)" -k "$RELEASE-headers" \
		2>"$WORK/said" || status=$?
	grep 'the kernel has CONFIG_RANDSTRUCT' "$WORK/said"
	[ $status = 77 ]
}

deb_purges() {
	[ -n "$(on_debian dkms status)" ]
	on_debian dpkg --purge leds-lp5xxx-dkms
	[ -z "$(on_debian dkms status)" ]
	find "$WORK"/{dkms,debian/usr,debian/var/lib/dkms} -name 'leds-lp5xxx*' >"$WORK/left"
	find "$WORK/dkms" -path '*/updates/*' -type f >>"$WORK/left"
	! grep . "$WORK/left"
}

# Debian's 6.1 as if it had been configured without the multicolour class.
hide_class() {
	local kernel=$WORK/classless
	mkdir "$kernel"
	cp -r "$KBUILT"/{*.ko,modules.*,preload} "$kernel"
	rm "$kernel/led-class-multicolor.ko"
	sed -i /multicolor/d "$kernel"/{modules.order,preload}
	cp -a "$KDIR" "$kernel/build"
	ln -sf -t "$kernel/build" "$(realpath "$KDIR/scripts")" "$(realpath "$KDIR/tools")"
	sed -i /LEDS_CLASS_MULTICOLOR/d "$kernel"/build/{.config,include/{config/auto.conf,generated/autoconf.h}}
	sed -i /led-class-multicolor/d "$kernel/build/Module.symvers"
	KBUILT=$kernel KDIR=$kernel/build
}

has_both_modules() {
	on_board "$WORK/dkms" 'modinfo -n led_class_multicolor | grep /updates/dkms/; works'
}

test_dkms_without_class() {
	use_kernel debian-6.1-arm64
	RELEASE=$(kernel_release)
	hide_class
	copy_project "$WORK/clone"
	cp "$TOP"/{dkms.conf,LICENSE,.gitignore} "$WORK/clone"
	check "classless-6.1: the .deb builds under DKMS, installs and lights an LED" deb_installs "$WORK/clone"
	check "classless-6.1: the multicolour class is its second module" has_both_modules
	check "classless-6.1: purging the .deb removes both" deb_purges
}
