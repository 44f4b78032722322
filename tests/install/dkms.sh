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
	as_user bwrap --unshare-user --uid 0 --gid 0 --dev-bind / / "${mounts[@]}" "$@"
}

# deb_installs SOURCE_DIR
deb_installs() {
	new_debian
	as_user make -C "$1" deb
	on_debian dpkg -i "$1"/leds-lp5xxx-dkms_*_all.deb
	on_debian dkms status | grep "^leds-lp5xxx/.* $RELEASE, .*: installed"
	on_board "$WORK/dkms" 'installed_in updates/dkms'
}

dkms_skips_debian_headers() {
	local headers=$WORK/dkms/usr/lib/modules/$RELEASE-headers/build status=0
	mkdir -p "$headers"
	(cd "$KDIR" && cp --parents -t "$headers" .config Module.symvers include/config/auto.conf)
	touch "$headers/Makefile"
	on_debian dkms build "$(on_debian dkms status | cut -d, -f1)" -k "$RELEASE-headers" \
		2>"$WORK/said" || status=$?
	grep 'Rust metadata.*needs the source' "$WORK/said"
	[ $status = 77 ]
}

deb_purges() {
	[ -n "$(on_debian dkms status)" ]
	on_debian dpkg --purge leds-lp5xxx-dkms
	[ -z "$(on_debian dkms status)" ]
	! find "$WORK"/{dkms,debian/usr,debian/var/lib/dkms} -name 'leds-lp5xxx*' | grep .
}
