# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the packages suite does in the guest, after tests/install/guest.sh.

# load_listed FILE...: what an init system does with its lists of modules.
load_listed() {
	cat "$@" | xargs modprobe -a
}

# starts_with COMMAND...: that step of the boot loads the driver, and the packaged tool works.
starts_with() {
	[ ! -e /sys/module/leds_lp5xxx ]
	"$@"
	both_light
	for CHIP in 1-0014 spi0.0; do
		/usr/bin/lp5xxx set "$CHIP" red
		lights 0=65535
	done
	unloads
}
