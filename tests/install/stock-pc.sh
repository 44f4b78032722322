# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Debian's own amd64 kernel, in a Debian system that gets the driver from our .deb.

# shellcheck source=scripts/env/debian.sh
. "$TOP/scripts/env/debian.sh"

# new_pc SERIES: of hard links to the cached system, whose files dpkg replaces and does not change.
new_pc() {
	local system packages
	# Of several alternatives, the first is Debian's package.
	# shellcheck disable=SC2016 # dpkg-deb expands them
	read -ra packages < <(dpkg-deb -W --showformat='${Depends}, ${Recommends}\n' "$DEB" |
		sed 's/([^)]*)//g; s/|[^,]*//g; s/,//g')
	system=$("$TOP/scripts/env/debian-system" "$1" "${packages[@]}")
	RELEASE=$(<"$system/release")
	PC=$LP5XXX_BUILD/pc-$1
	rm -rf "$PC"
	mkdir -p "$LP5XXX_BUILD" "$system.crates"
	cp -al "$system" "$PC"
	CRATES=$system.crates
}

on_pc() {
	in_debian "$PC" --unshare-net --ro-bind "$DEB" /tmp/driver.deb "$@"
}

# The crates outlast a run of the tests, as they outlast an upgrade of the package.
on_pc_with_crates() {
	on_pc --bind "$CRATES" /var/cache/leds-lp5xxx "$@"
}

# dkms_has_built WAY: for $RELEASE, with those crates.
dkms_has_built() {
	local log=("$PC"/var/lib/dkms/leds-lp5xxx/*/"$RELEASE"/x86_64/log/make.log)
	on_pc dkms status | grep "^leds-lp5xxx/.* $RELEASE, x86_64: installed" ||
		{ cat "$PC"/var/lib/dkms/leds-lp5xxx/*/build/make.log && false; }
	grep "Building for Linux .* with $1" "${log[0]}"
	! grep -i warning "${log[0]}" || return
	! on_pc dpkg --verify "linux-headers-$RELEASE" | grep /usr/src
}

# apt_installs WAY
apt_installs() {
	on_pc_with_crates apt-get install -y --no-install-recommends /tmp/driver.deb || true
	dkms_has_built "$1"
	# shellcheck disable=SC2016 # dpkg-query expands it
	on_pc dpkg-query -Wf '${Status}' leds-lp5xxx-dkms | grep 'ok installed'
}

follows_upgrade() {
	[ -z "$(find "$PC/usr/src" -maxdepth 1 -name 'linux-source*')" ]
	on_pc_with_crates apt-get install -y --no-install-recommends linux-{image,headers}-"$RELEASE"
	dkms_has_built "$CARRIED_CRATES"
	! grep "Building Rust's core" "$PC"/var/lib/dkms/leds-lp5xxx/*/"$RELEASE"/x86_64/log/make.log
}

apt_purges() {
	mkdir -p "$PC/var/cache/leds-lp5xxx/crates"
	on_pc apt-get purge -y leds-lp5xxx-dkms
	find "$PC"/{usr/src,usr/lib/modules,var/lib/dkms,var/cache} -name 'leds-lp5xxx*' >"$WORK/left"
	! grep . "$WORK/left"
}

# Enough to mount the system from the host.
make_initrd() {
	local root=$WORK/initrd module
	mkdir -p "$root/new"
	cp "$PC/usr/bin/busybox" "$root"
	echo '#!/busybox sh' >"$root/init"
	for module in $(modprobe -d "$PC/usr" -S "$RELEASE" --show-depends -a 9pnet_virtio 9p |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }'); do
		xz -dc "$module" >"$root/$(basename "$module" .xz)"
		echo "/busybox insmod /$(basename "$module" .xz)" >>"$root/init"
	done
	cat >>"$root/init" <<-'END'
		/busybox mount -t 9p -o ro,trans=virtio,cache=loose,msize=524288 root /new
		exec /busybox switch_root /new /bin/bash /pc-guest.sh
	END
	chmod +x "$root/init"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$WORK/initrd.cpio"
}

boot_pc() {
	local image=$PC/usr/lib/modules/$RELEASE/vmlinuz
	[ -e "$image" ] || image=$(find "$PC"/{boot,usr/lib/modules} -type f -path "*$RELEASE*" -name 'vmlinuz*')
	on_pc depmod "$RELEASE"
	make_initrd
	cp "$TOP/tests/install/pc-guest.sh" "$TOP/tests/selftests/lib-assert.sh" "$PC"
	recipe power-and-faults fault-rule >"$PC/etc/udev/rules.d/90-manual.rules"
	timeout --foreground 900 qemu-system-x86_64 -M q35 -m 1024 -nic none -display none -no-reboot \
		-serial stdio -kernel "$image" -initrd "$WORK/initrd.cpio" \
		-virtfs "local,path=$PC,mount_tag=root,security_model=none,readonly=on" \
		-append 'console=ttyS0 loglevel=1 panic=-1 oops=panic' </dev/null | tr -d '\r' >"$WORK/console"
}

# start_pc NAME SERIES WAY
start_pc() {
	DEB=$WORK/$(cd "$WORK" && KSRC=$(carried_source) "$TOP/scripts/install/deb")
	new_pc "$2"
	say "* Installing the .deb (3 minutes on the first run)"
	check "$1: apt installs the .deb offline, and DKMS builds the module without warnings" apt_installs "$3"
}

# finish_pc NAME
finish_pc() {
	check "$1: the PC boots" boot_pc
	sed -nE "s/^(ok|not ok) - /\\1 - $1: /p; /^# /p" "$WORK/console"
	check "$1: the PC's tests run to their end" grep -x 'end of tests' "$WORK/console"
	check "$1: purging the .deb leaves nothing" apt_purges
	rm -rf "$PC"
}

is_on_amd64() {
	[ "$HOST_ARCH" = amd64 ] || { skip "$1" "its apt and dkms need an amd64 host" && false; }
}

test_debian_amd64() {
	is_on_amd64 debian-amd64 || return 0
	start_pc debian-amd64 7.3 "$OWN_CRATES"
	finish_pc debian-amd64
}

test_debian_stable_amd64() {
	local name=debian-6.12-amd64 upgrade="DKMS follows an upgrade, with no source and the same core library"
	is_on_amd64 $name || return 0
	start_pc $name 6.12 "$CARRIED_CRATES"
	if [ "$(<"$PC/next-release")" = "$RELEASE" ]; then
		skip "$name: $upgrade" "Debian has only one Linux 6.12 today"
	else
		RELEASE=$(<"$PC/next-release")
		check "$name: $upgrade" follows_upgrade
	fi
	finish_pc $name
}
