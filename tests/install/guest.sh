# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the install tests do in the guest, to the chips of chips.dtso.

# shellcheck source=tests/selftests/lib-assert.sh
. /lib-assert.sh
set -eux

I2C=/sys/bus/i2c/devices/1-0014
SPI=/sys/bus/spi/devices/spi0.0

mkdir -p /etc/modprobe.d
# A kernel that takes no overlays has had them merged before it booted.
[ -e $I2C ] || cat /chips.dtbo >/proc/lp5xxx-sim/overlay

# plug DEVICE...: what udev does for a new device. It may find no module.
plug() {
	local device
	for device; do
		modprobe -b "$(sed -n 's/^MODALIAS=//p' "$device/uevent")" || true
	done
}

unload_all() {
	modprobe -r leds_lp5xxx leds_lp50xx leds_lp5860_spi
}

# is_bound DEVICE DRIVER
is_bound() {
	[ "$(basename "$(readlink "$1/driver")")" = "$2" ]
}

# turns_green DEVICE DRIVER: DRIVER has the device, and its LED goes from dark to green.
turns_green() {
	local CHIP=${1##*/}
	is_bound "$1" "$2"
	lit ""
	echo 0 255 0 >"/sys/class/leds/$CHIP/multi_intensity"
	echo 255 >"/sys/class/leds/$CHIP/brightness"
	lights 1=65535
}

both_light() {
	turns_green $I2C lp5xxx
	turns_green $SPI lp5xxx
}

# The driver must be loaded or built in.
shows_version() {
	[ "$(modinfo -F version leds_lp5xxx)" = "$(cat /VERSION)" ]
	[ "$(cat /sys/module/leds_lp5xxx/version)" = "$(cat /VERSION)" ]
}

# installed_in DIRECTORY: the module that loads is there, and it lights both chips.
installed_in() {
	[ "$(dirname "$(modinfo -n leds_lp5xxx)")" -ef "/lib/modules/$(uname -r)/$1" ]
	modprobe leds_lp5xxx
	shows_version
	both_light
}

built_in() {
	[ "$(modinfo -n leds_lp5xxx)" = '(builtin)' ]
	shows_version
	both_light
}

autoloads() {
	printf 'blacklist %s\n' leds_lp50xx leds_lp5860_spi >/etc/modprobe.d/test.conf
	plug "$1"
	turns_green "$1" lp5xxx
}

# The steps are the manual's. Unloading and plugging stands in for a reboot.
switches() {
	modprobe -a leds_lp50xx leds_lp5860_spi leds_lp5xxx
	turns_green $I2C lp50xx
	turns_green $SPI lp5860-spi

	bash -e /switch
	both_light
	unload_all
	plug $I2C $SPI
	[ ! -e /sys/module/leds_lp50xx ]
	both_light

	bash -e /switch-back
	turns_green $I2C lp50xx
	turns_green $SPI lp5860-spi
	unload_all
	plug $I2C $SPI
	[ ! -e /sys/module/leds_lp5xxx ]
	turns_green $I2C lp50xx
}

# The board has the stand-in for leds-lp5860-i2c.
switches_matrix_on_i2c() {
	local matrix=/sys/bus/i2c/devices/1-0040
	cat /matrix.dtbo >/proc/lp5xxx-sim/overlay
	modprobe leds_lp5860_i2c
	is_bound $matrix lp5860-i2c

	bash -e /switch
	is_bound $matrix lp5xxx
	modprobe -r leds_lp5xxx
	plug $matrix
	[ ! -e /sys/module/leds_lp5860_i2c ]
	is_bound $matrix lp5xxx

	bash -e /switch-back
	is_bound $matrix lp5860-i2c
}

# A boot script that was written for mainline's drivers. systemd's way is with -b.
old_names_load_this_driver() {
	local command
	bash -e /switch
	for command in {,'-b '}leds-lp{50xx,5860-spi}; do
		modprobe -r leds_lp5xxx
		# shellcheck disable=SC2086 # it may have an option
		modprobe $command
		[ ! -e /sys/module/leds_lp50xx ]
		[ ! -e /sys/module/leds_lp5860_spi ]
		both_light
	done
}

# The files whose callbacks go through abstractions/compat on an older kernel.
has_files() {
	printf '\000\200\000' >$SPI/frame
	[ "$(cat /proc/lp5xxx-sim/spi0.0/lit)" = 1=32896 ]
	[ "$(od -An -tu1 $SPI/frame | xargs)" = '0 128 0' ]
	[ ! -e $SPI/panel_frame ]
	grep 'led=spi0.0 color=green status=ok' /sys/kernel/debug/lp5xxx/spi0.0/dots
}

# All that is asked of a kernel on which the kselftests cannot run.
works() {
	autoloads $I2C
	turns_green $SPI lp5xxx
	shows_version
	[ "$(cat /sys/class/leds/multicolor:status-2/multi_index)" = 'red green' ]
	has_files
	logs_errors
	unloads
}

# A probe's error and a running chip's take different ways to the log.
logs_errors() {
	local tries
	echo fail nack 0 -1 >/proc/lp5xxx-sim/control
	echo 1 >/sys/class/leds/1-0014/brightness
	for ((tries = 0; tries < 100; tries++)); do
		! dmesg | grep -q 'cannot reach' || break
		sleep 0.1
	done
	echo 1-0014 >/sys/bus/i2c/drivers/lp5xxx/unbind
	! echo 1-0014 >/sys/bus/i2c/drivers/lp5xxx/bind || return
	echo fail off >/proc/lp5xxx-sim/control
	dmesg -r | grep lp5xxx | tee /log
	grep -E '^<3>.*lp5xxx 1-0014: cannot reach the chip \((ENXIO|Error\(6\))\)' /log
	grep -E '^<3>.*lp5xxx 1-0014: error -(ENXIO|6): no chip answers' /log
}

unloads() {
	[ -n "$(cat /proc/lp5xxx-sim/spi0.0/lit)" ]
	rmmod leds_lp5xxx
	[ ! -e /sys/module/leds_lp5xxx ]
	[ -z "$(cat /proc/lp5xxx-sim/spi0.0/lit)" ]
	dmesg | has_no_warning
}

# What say/main.rs prints.
says() {
	insmod /say.ko
	dmesg -r >/log
	grep '^<5>.*] say: 42 is 100%s 0x2a$' /log
	grep -E '^<3>.*] say: long (x{100}){9}x{1,99}$' /log
	has_no_warning </log
}
