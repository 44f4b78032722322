# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Finding chips in sysfs, for all commands of lp5xxx.

# shellcheck disable=SC2034 # the commands use these
DEBUG=/sys/kernel/debug/lp5xxx TREE=/sys/firmware/devicetree/base

die() {
	printf 'lp5xxx: %s\n' "$*" >&2
	exit 1
}

# read_file FILE: sets value to its first line, or to nothing. It starts no process.
read_file() {
	value=
	[ ! -r "$1" ] || read -r value <"$1" || [ -n "$value" ]
}

# is_bound DEVICE_DIRECTORY
is_bound() {
	[ -e "$1/frame" ] && [ "$(driver_of "$1")" = lp5xxx ]
}

driver_of() {
	[ ! -e "$1/driver" ] || basename "$(readlink "$1/driver")"
}

# part_of DEVICE_DIRECTORY: such as lp5868t, or nothing if it is not one of these chips.
part_of() {
	grep -soE 'lp5(0(09|12|18|24|30|36)|86[012468]t?)' "$1/modalias" | tail -n 1
}

# device_directory NAME: fails if there is no such device.
device_directory() {
	for directory in "/sys/bus/i2c/devices/$1" "/sys/bus/spi/devices/$1"; do
		[ -z "$1" ] || [ ! -e "$directory" ] || { echo "$directory" && return; }
	done
	return 1
}

# cells FILE: the cells of a device-tree property, in decimal.
cells() {
	od -An -v -tu1 "$1" | awk '{
		for (i = 1; i <= NF; i++) {
			cell = cell * 256 + $i
			if (++bytes % 4 == 0) {
				printf "%s%.0f", (bytes > 4 ? " " : ""), cell
				cell = 0
			}
		}
	}'
}

# Why the LED core refuses a write to an LED that can be written.
# shellcheck disable=SC2034 # the commands use it
IS_TAKEN='another driver has it, such as leds-group-multicolor'
