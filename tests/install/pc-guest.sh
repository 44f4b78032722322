# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The first process of the Debian PC. Its chips are the kernel's i2c-stub, which is
# plain memory behind SMBus, so "lit" here means that the registers say so.

# shellcheck source=tests/selftests/lib-assert.sh
. /lib-assert.sh
PATIENCE=30

export PATH=/usr/sbin:/usr/bin
busybox mount -t proc proc /proc
busybox mount -t sysfs sysfs /sys
busybox mount -t devtmpfs devtmpfs /dev
busybox ln -s /proc/self/fd /dev/fd
busybox mount -t tmpfs tmpfs /run
busybox mount -t tmpfs tmpfs /tmp
busybox syslogd -O /tmp/syslog
/usr/lib/systemd/systemd-udevd --daemon

modprobe i2c-dev
modprobe i2c-stub chip_addr=0x28,0x29,0x40,0x41,0x42,0x43
BUS=$(i2cdetect -l | sed -n 's/^i2c-\([0-9]*\).*stub.*/\1/p')
DEVICES=/sys/bus/i2c/devices

check() {
	(set -ex; "$2") >/tmp/output 2>&1 &
	if wait $!; then
		echo "ok - $1"
	else
		{ tail -n 15 /tmp/output && dmesg | tail; } | sed 's/^/# /'
		echo "not ok - $1"
	fi
}

# add PART ADDRESS
add() {
	echo "$1 $2" >"$DEVICES/i2c-$BUS/new_device"
}

# holds ADDRESS REGISTER VALUE
holds() {
	[ "$(i2cget -f -y "$BUS" "$1" "$2")" = "$3" ]
}

logged() {
	dmesg | grep -q "$1"
}

autoloads() {
	[ ! -e /sys/module/leds_lp5xxx ]
	add lp5024 0x29
	eventually test -e "$DEVICES/$BUS-0029/frame"
	modinfo -n leds_lp5xxx | grep /updates/dkms/
}

# Chip_EN, LED0_BRIGHTNESS, and OUT0_COLOR to OUT2_COLOR.
sets_registers() {
	cd "$DEVICES/$BUS-0029"/leds/*-0
	echo 255 128 0 >multi_intensity
	echo 200 >brightness
	eventually holds 0x29 0x07 0xc8
	holds 0x29 0x00 0x40
	holds 0x29 0x0f 0xff
	holds 0x29 0x10 0x80
	holds 0x29 0x11 0x00
}

names_differ() {
	local leds
	add lp5024 0x28
	eventually test -e "$DEVICES/$BUS-0028/frame"
	leds=(/sys/class/leds/*rgb*)
	[ ${#leds[@]} = 16 ]
	! logged 'renamed to'
}

# write_frame GROUP: as a user who is only in that group.
write_frame() {
	setpriv --reuid 1000 --regid "$1" --clear-groups \
		sh -c "printf '\\001\\002\\003' >$DEVICES/$BUS-0029/frame"
}

group_writes_frame() {
	eventually write_frame video
	eventually holds 0x29 0x11 0x03
	! write_frame users
}

# Fault_state flags an open LED, and Dot_lod0 says that it is dot 1.
reports_fault() {
	add lp5860 0x40
	eventually test -e "$DEVICES/$BUS-0040/faults"
	cd "$DEVICES/$BUS-0040"
	echo 255 255 255 | tee leds/*-0/multi_intensity
	echo 255 | tee leds/*-0/brightness
	i2cset -f -y "$BUS" 0x40 0x65 0x02
	i2cset -f -y "$BUS" 0x40 0x64 0x02
	echo 100 >poll_interval_ms
	eventually grep "open LED on $BUS-0040" /tmp/syslog
}

logs_error() {
	add lp5024 0x2a
	eventually logged "lp5xxx $BUS-002a: .*no chip answers"
}

unloads() {
	rmmod leds_lp5xxx
	[ ! -e /sys/module/leds_lp5xxx ]
	[ ! -e "$DEVICES/$BUS-0029/leds" ]
	dmesg | sed -n '/i2c-stub/,$p' | has_no_warning
}

check "udev loads the module for a chip from new_device" autoloads
check "an LED lights, by the registers of i2c-stub" sets_registers
check "a second chip's LEDs have other names" names_differ
check "the package's udev rule lets a group write frame, and no other" group_writes_frame
check "the manual's udev rule logs an open LED" reports_fault
check "a chip that is not there is logged" logs_error
check "the module unloads, and the kernel has not warned" unloads
echo "end of tests"
sleep 1
busybox poweroff -f
