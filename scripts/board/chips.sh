# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Finding chips in sysfs, for all commands of lp5xxx.

# shellcheck disable=SC2034 # the commands use these
DEBUG=/sys/kernel/debug/lp5xxx TREE=/sys/firmware/devicetree/base

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "lp5xxx: $*"
	exit 1
}

# read_file FILE: sets value to its first line, or to nothing. It starts no process.
read_file() {
	value=
	[ ! -r "$1" ] || read -r value <"$1" || [ -n "$value" ]
}

# read_trigger LED_DIRECTORY: sets trigger, which is "none" if the LED has none.
read_trigger() {
	read_file "$1/trigger"
	trigger=${value#*\[} trigger=${trigger%%]*} trigger=${trigger:-none}
}

# is_bound DEVICE_DIRECTORY
is_bound() {
	[ -e "$1/frame" ] && [ "$(driver_of "$1")" = lp5xxx ]
}

# The names of the driver's chips, each after a space.
list_bound() {
	for candidate in /sys/bus/i2c/devices/* /sys/bus/spi/devices/*; do
		! is_bound "$candidate" || printf ' %s' "${candidate##*/}"
	done
}

driver_of() {
	[ ! -e "$1/driver" ] || basename "$(readlink "$1/driver")"
}

# identify FILE: sets part, such as lp5868t, from a modalias or a compatible, and kind, curve and
# intensity from its row of FAMILIES in hardware.sh. If the name has a family's stem but is no
# known part, part is empty. Fails for other names.
# shellcheck disable=SC2034 # the commands use these
identify() {
	read -r kind curve intensity part <<-END
		$(sh "$HERE/hardware.sh" --identify "$1")
	END
	[ -n "$kind" ]
}

# part_of DEVICE_DIRECTORY: such as lp5868t, or nothing if it is not one of these chips.
part_of() (
	identify "$1/modalias"
	echo "$part"
)

# device_directory NAME: fails if there is no such device.
device_directory() {
	for directory in "/sys/bus/i2c/devices/$1" "/sys/bus/spi/devices/$1"; do
		[ -z "$1" ] || [ ! -e "$directory" ] || { echo "$directory" && return; }
	done
	return 1
}

# list_leds CHIP_DIRECTORY: a line for each LED of the chip. led-list.awk has the columns.
list_leds() {
	{
		od -An -v -tx1 "$1/calibration" | sed 's/^/calibration/'
		od -An -v -tx1 "$1/frame" | sed 's/^/frame/'
		cat "$1/frame_layout"
	} | awk -f "$HERE/names.awk" -f "$HERE/led-list.awk"
}

# layout_field LED_DIRECTORY color|pixel: that field of the LED's first line in frame_layout.
layout_field() {
	NAME=${1##*/} awk -v wanted="$2" -f "$HERE/names.awk" -f "$HERE/field.awk" "$1/device/frame_layout" 2>/dev/null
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
