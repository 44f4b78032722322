# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Debian's own amd64 kernel, in a Debian system that gets the driver from our .deb.

# shellcheck source=scripts/env/debian.sh
. "$TOP/scripts/env/debian.sh"

# Of hard links to the cached system, whose files dpkg replaces and does not change.
new_pc() {
	local system packages
	# shellcheck disable=SC2016 # dpkg-deb expands them
	read -ra packages < <(dpkg-deb -W --showformat='${Depends}, ${Recommends}\n' "$DEB" |
		sed 's/([^)]*)//g; s/,//g')
	system=$("$TOP/scripts/env/debian-system" "${packages[@]}")
	RELEASE=$(<"$system/release")
	PC=$LP5XXX_BUILD/pc
	rm -rf "$PC"
	mkdir -p "$LP5XXX_BUILD" "$system.crates"
	cp -al "$system" "$PC"
	CRATES=$system.crates
}

on_pc() {
	in_debian "$PC" --ro-bind "$DEB" /tmp/driver.deb "$@"
}

# The crates outlast a run of the tests, as they outlast an upgrade of the package.
on_pc_with_crates() {
	on_pc --bind "$CRATES" /var/cache/leds-lp5xxx "$@"
}

passes_over_without_source() {
	mkdir "$PC/hidden"
	mv "$PC"/usr/src/linux-source-* "$PC/hidden"
	on_pc apt-get install -y --no-install-recommends /tmp/driver.deb 2>&1 | tee "$WORK/said"
	mv "$PC"/hidden/* "$PC/usr/src"
	grep "sudo apt install linux-source-7\.[0-9]*=${RELEASE%%+*}-" "$WORK/said"
	on_pc dkms status | grep ': added$'
}

apt_installs() {
	on_pc_with_crates apt-get install -y --no-install-recommends --reinstall /tmp/driver.deb ||
		{ cat "$PC"/var/lib/dkms/leds-lp5xxx/*/build/make.log && false; }
	on_pc dkms status | grep "^leds-lp5xxx/.* $RELEASE, x86_64: installed"
	! grep -i warning "$PC"/var/lib/dkms/leds-lp5xxx/*/"$RELEASE"/x86_64/log/make.log || return
	! on_pc dpkg --verify "linux-headers-$RELEASE" | grep /usr/src
}

apt_purges() {
	mkdir -p "$PC/var/cache/leds-lp5xxx/crates"
	on_pc apt-get purge -y leds-lp5xxx-dkms
	! find "$PC"/{usr/src,usr/lib/modules,var/lib/dkms,var/cache} -name 'leds-lp5xxx*' | grep .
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
	on_pc depmod "$RELEASE"
	make_initrd
	cp "$TOP/tests/install/pc-guest.sh" "$PC"
	sed -n 's/^ *\(ACTION==.*\)/\1/p' "$TOP"/Documentation/*.rst >"$PC/etc/udev/rules.d/90-manual.rules"
	timeout --foreground 900 qemu-system-x86_64 -M q35 -m 1024 -nic none -display none -no-reboot \
		-serial stdio -kernel "$PC/usr/lib/modules/$RELEASE/vmlinuz" -initrd "$WORK/initrd.cpio" \
		-virtfs "local,path=$PC,mount_tag=root,security_model=none,readonly=on" \
		-append 'console=ttyS0 loglevel=1 panic=-1 oops=panic' </dev/null | tr -d '\r' >"$WORK/console"
}

test_debian_amd64() {
	if [ "$(dpkg --print-architecture)" != amd64 ]; then
		skip debian-amd64 "its apt and dkms need an amd64 host"
		return
	fi
	DEB=$WORK/$(cd "$WORK" && "$TOP/scripts/install/deb")
	new_pc
	check "debian-amd64: without the source, the .deb installs and names the package" \
		passes_over_without_source
	say "* Installing the .deb (3 minutes on the first run)"
	check "debian-amd64: apt installs the .deb, and DKMS builds the module without warnings" apt_installs
	check "debian-amd64: the PC boots" boot_pc
	sed -nE 's/^(ok|not ok) - /\1 - debian-amd64: /p; /^# /p' "$WORK/console"
	check "debian-amd64: the PC's tests run to their end" grep -x 'end of tests' "$WORK/console"
	check "debian-amd64: purging the .deb leaves nothing" apt_purges
	rm -rf "$PC"
}
