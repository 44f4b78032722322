# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What is done in a guest that has no modules, after guest.sh.

logs_wrong_module() {
	cat /wrong-module.dtbo >/proc/lp5xxx-sim/overlay
	dmesg | grep -F 'lp5xxx 1-0015: multi-led@4: module 4 does not exist: LP5012 has modules 0-3'
	[ ! -e /sys/bus/i2c/devices/1-0015/driver ]
}

rebinds() {
	local device chip driver
	both_light
	for device in "$I2C" "$SPI"; do
		chip=${device##*/} driver=$(realpath "$device/driver")
		echo "$chip" >"$driver/unbind"
		[ ! -e "/sys/class/leds/$chip" ]
		[ "$(cat "/proc/lp5xxx-sim/$chip/lit" || echo unreadable)" = "" ]
		echo "$chip" >"$driver/bind"
	done
	both_light
}

kernel_is_quiet() {
	dmesg | has_no_warning
}
