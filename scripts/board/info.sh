# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx info: what a bound chip has, and what keeps it dark.

# shellcheck source=scripts/board/absent.sh
. "$HERE/absent.sh"

# darkens_all REASON: says it once, and leds.awk then of each LED.
darkens_all() {
	echo "  $1: $2"
	chip_causes="${chip_causes:+$chip_causes; }$1"
}

check_levels() {
	read_file "$device/global_off"
	[ "${value:-0}" = 0 ] || darkens_all "global_off is 1" "write 0 to $device/global_off"
	read_file "$device/global_brightness"
	[ "$value" != 0 ] || darkens_all "global_brightness is 0" "write 255 to $device/global_brightness"
	for group in 1 2 3; do
		read_file "$device/group${group}_brightness"
		[ "$value" != 0 ] || echo "  group${group}_brightness is 0, which darkens the dots of" \
			"ti,dimming-group $group: write 255 to $device/group${group}_brightness"
	done
}

# Reading the registers also sets a chip up again that has reset itself.
check_bus() {
	registers=
	[ -r "$debug/registers" ] || return 0
	if ! registers=$(cat "$debug/registers" 2>&1); then
		[ "${name#*-}" = 0054 ] ||
			darkens_all "the chip does not answer" "check the bus, EN and VCC (${registers##*: })"
		registers=
	elif echo "$registers" | grep -qx '0x000 0x00'; then
		darkens_all "the chip does not keep Chip_EN" "check VCC and EN"
	fi
}

check_mismatches() {
	mismatches=
	[ -n "$registers" ] || return 0
	mismatches=$(cat "$debug/mismatches" 2>/dev/null)
	[ -n "$mismatches" ] || return 0
	echo "  The chip's registers differ from what the driver has written, so the light may be wrong:" \
		"check the bus, and whether another program writes to the chip"
	echo "$mismatches" | awk 'NR <= 8 { print "    " $0 } END { if (NR > 8) print "    and " NR - 8 " more" }'
	read_file "$device/poll_interval_ms"
	[ "$value" != 0 ] || echo "  They stay that way, unless you write 1000 to $device/poll_interval_ms"
}

check_history() {
	read_file "$debug/stats"
	case $value in
	'' | errors=0*) ;;
	*) echo "  The bus has failed ($value): check its wiring, pull-ups and clock" ;;
	esac
	case $value in
	'' | *resets=0) ;;
	*)
		echo "  The chip has reset itself (${value##* }), and has been set up again: check VCC and EN"
		read_file "$device/poll_interval_ms"
		[ "$value" != 0 ] || echo "  After a reset it stays dark, unless you write 1000 to $device/poll_interval_ms"
		;;
	esac
}

check_supplies() {
	read_file "$device/power/runtime_status"
	[ "$value" != suspended ] || return 0
	for regulator in "$device"/supplier:regulator:*/supplier; do
		read_file "$regulator/state"
		[ "$value" != disabled ] || darkens_all "the supply $(cat "$regulator/name") is off" \
			"it gives VLED, VCC or VIO, and something else has switched it"
	done
}

check_vsync() {
	! grep -qsx vsync=fail "$debug/self_test" ||
		darkens_all "VSYNC does not reach the chip" "so says the last self-test; check vsync-gpios"
}

check_budget() {
	[ -r "$device/of_node/ti,max-total-microamp" ] || return 0
	echo "  It draws $(cat "$device/total_microamp") uA of the $(cells "$device/of_node/ti,max-total-microamp")" \
		"that ti,max-total-microamp allows. A picture that would draw more is dimmed."
}

# The kernel cannot see these.
name_the_rest() {
	if [ -e "$device/panel_frame" ]; then
		echo "  If an LED is listed as lit and gives no light, check that VLED is on and that VSYNC" \
			"reaches the chip: \"lp5xxx test $name\" tests that."
	else
		echo "  If an LED is listed as lit and gives no light, check that VLED is on, and run" \
			"\"lp5xxx test $name\"."
	fi
	[ -r "$debug/outputs" ] || echo "  For the outputs and the chip's own state, run this as root with debugfs mounted."
}

describe_chip() {
	device=$1 name=${1##*/} chip_causes=
	debug=$DEBUG/$name
	identify "$device/modalias"
	echo "$name: $(echo "$part" | tr '[:lower:]' '[:upper:]')"
	check_levels
	check_bus
	check_mismatches
	check_history
	check_supplies
	check_vsync
	check_budget

	doubt=
	[ -n "$registers" ] || doubt="the chip has not been read"
	[ -z "$mismatches" ] || doubt="the chip's registers differ"
	read_file "$device/of_node/ti,dimming-curve"
	case $value in linear | exponential) curve=$value ;; esac
	{
		[ -z "$registers" ] || cat "$debug/dots" 2>/dev/null
		list_leds "$device" | sed 's/^/bytes /'
		cat "$device/frame_layout"
		cat "$debug/levels" 2>/dev/null
	} | CHIP_CAUSES=$chip_causes ONLY=${only_led:-} awk -v device="$device" -v kind="$kind" -v curve="$curve" -v doubt="$doubt" \
		-f "$HERE/names.awk" -f "$HERE/leds.awk"
	show_log "$name"
	name_the_rest
}

info_on_all() {
	found=
	for candidate in /sys/bus/i2c/devices/* /sys/bus/spi/devices/*; do
		if is_bound "$candidate"; then
			describe_chip "$candidate"
			found=bound
		elif [ -n "$(part_of "$candidate")" ]; then
			explain_unbound "$candidate"
			found=${found:-unbound}
		fi
	done
	explain_nodes || [ -n "$found" ] || explain_no_node
	[ "$found" = bound ]
}

# info [DEVICE|LED]: fails if there is no chip to describe.
info() {
	if [ -z "$1" ]; then
		info_on_all
	elif is_bound "/sys/class/leds/$1/device"; then
		only_led=$1
		describe_chip "$(readlink -f "/sys/class/leds/$1/device")"
	elif ! wanted=$(device_directory "$1"); then
		others=$(list_bound)
		echo "There is no device $1 on an I2C or SPI bus, and the driver has no such LED.${others:+ The driver has:$others}"
		explain_nodes || [ -n "$others" ] || explain_no_node
		return 1
	elif is_bound "$wanted"; then
		describe_chip "$wanted"
	else
		explain_unbound "$wanted"
		return 1
	fi
}
