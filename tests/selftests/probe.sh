#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Binding and unbinding: autoloading, power, deferral and chips that are not there.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

SUPPLIES='vcc-supply = <&supply0>; vio-supply = <&supply1>; vled-supply = <&supply2>;'

autoload() {
	[ -e /sys/module/leds_lp5xxx/initstate ] || skip "the driver is built in"
	rmmod leds-lp5xxx
	chip "$@"
	single led 0 "$ON"
	apply
	unbound
	modprobe "$(<"$DEV/modalias")"
	lights 0=65535
}

power() {
	chip "$@" "$ENABLE $SUPPLIES"
	single led 0 "$ON"
	apply
	lit 0=65535
	board_has supply0 1 supply1 1 supply2 1 gpio0 1
	unbind_chip
	board_has supply0 0 supply1 0 supply2 0 gpio0 0
	bind_chip
	lit 0=65535
	quiet
}

unbind_without_enable() {
	chip "$@"
	single led 0 "$ON retain-state-shutdown;"
	apply
	lit 0=65535
	unbind_chip
	lit ""
	chip_has state standby
}

active_low_enable() {
	sim gpio 0 1
	chip "$@" 'enable-gpios = <&gpio 0 1>;'
	single led 0 "$ON"
	apply
	lit 0=65535
	board_has gpio0 0
	unbind_chip
	board_has gpio0 1
}

stale_registers() {
	autoprobe 0
	chip "$@"
	single led 0
	apply
	case $1 in
	lp5036) sim poke "$CHIP" 0 0x40 0x01 && sim poke "$CHIP" 0x16 0xff ;;
	*) sim poke "$CHIP" 0 1 0x58 && sim poke "$CHIP" 5 9 && sim poke "$CHIP" 0x202 0xff ;;
	esac
	bind_chip
	put $LEDS/led/brightness 255
	lights 0=65535
}

deferral() {
	local regulator=/sys/bus/platform/drivers/reg-fixed-voltage
	TREE='&{/} { late: late-supply { compatible = "regulator-fixed"; regulator-name = "late"; }; };'
	put /sys/bus/platform/drivers_autoprobe 0
	chip "$@" "$ENABLE vcc-supply = <&supply0>; vled-supply = <&late>;"
	single led 0 "$ON"
	apply
	put /sys/bus/platform/drivers_autoprobe 1
	unbound
	board_has supply0 0 gpio0 0 gpios_requested 0
	bus_has transfers 0

	put $regulator/bind late-supply
	lights 0=65535
	eventually bound
	quiet
	unbind_chip
}

# never_comes PART BUS PROPERTY PROVIDER
never_comes() {
	local events cells=
	[[ $3 == *-supply ]] || cells=" 0 0"
	chip "$1" "$2" "$3 = <&$4$cells>;"
	single led 0 "$ON"
	apply
	# With the provider's absence known to it, the kernel may not probe at all.
	bind_chip 2>/dev/null || true
	pause 0.2
	events=$(</sys/kernel/uevent_seqnum)
	pause 1
	holds /sys/kernel/uevent_seqnum "$events"
	unbound
	quiet
	bus_has transfers 0
	[ ! -e /sys/kernel/debug/devices_deferred ] ||
		grep -qE "^$CHIP\s.*(cannot get $3|supplier)" /sys/kernel/debug/devices_deferred
	suspend_system
}

# A chip in standby has to be enabled before it takes a reset.
old_picture() {
	autoprobe 0
	chip lp5860t "$1" "$ENABLE"
	single led 0 "$(limit 1000) ${2:-}"
	apply
	sim gpio 0 1
	pause 0.01
	poke 0x000 1 0x58
	poke 0x200 255
	poke 0x000 0
	sim trace 1
	sim clear
	bind_chip
	extremes 0
	same "$MAX_DUTY" 0 "the highest duty is"
}

long_names_collide() {
	local name
	printf -v name %062d 0
	chip lp5012 i2c
	single "$name" 0 "$ON"
	single "$name" 1 "$ON"
	single last 2 "$ON"
	apply
	logged "led@1: its name is taken, and at 62 characters has no room for a number"
	lights 0=65535 2=65535
}

shared_supply() {
	local address
	for address in "${@:3}"; do
		chip "$1" "$2@$address" 'vcc-supply = <&supply0>; vled-supply = <&supply0>;'
		single "led$address" 0 "$ON"
	done
	apply
	unbind_chip
	lit ""
	use "$1" "$2" "$3"
	lit 0=65535
	unbind_chip
	board_has supply0 0
}

# probe_fails MESSAGE PART BUS PROPERTIES
probe_fails() {
	chip "${@:2}"
	single led 0
	apply
	unbound
	logged "$1"
	[ ! -e $LEDS/led ]
	board_has supply0 0 supply1 0 supply2 0 gpio0 0
}

supply_fails() {
	sim fail-supply 2 1
	probe_fails "cannot power the chip" "$@" "$ENABLE $SUPPLIES"
}

no_usable_led() {
	chip "$@" "$ENABLE $SUPPLIES"
	single led 250
	apply
	unbound
	logged "no usable LED among 1 enabled child nodes"
	bus_has transfers 0
}

# Linux 6.1 has no name for lime.
newest_colour() {
	chip lp5012 i2c
	node "multi-led@0 { reg = <0>; label = \"lime\"; led@0 { reg = <0>; color = <14>; }; };"
	single other 3 "$ON"
	apply
	lit 3=65535
	if linux_is_at_least 6.6; then
		holds $LEDS/lime/multi_index lime
	else
		logged "color 14 is out of range: it must be 0-9"
	fi
}

four_addresses() {
	local reason=busy
	# Before that, writing to "bind" gives the same error for every probe that fails.
	linux_is_at_least 5.14 || reason="No such device"
	chip lp5860 i2c@0x44
	single led 0
	apply
	same "$(cd /sys/bus/i2c/devices && echo 1-*)" "1-0044 1-0045 1-0046 1-0047"
	unbind_chip
	put /sys/bus/i2c/devices/i2c-1/new_device "other 0x46"
	trap 'put /sys/bus/i2c/devices/i2c-1/delete_device 0x46' EXIT
	refused "$reason" bind_chip
	logged "cannot claim 4 addresses from 0x44"
}

missed_messages() {
	sim fail nack 0 2
	chip "$@"
	single led 0 "$ON"
	apply
	bus_has failed 2
	lit 0=65535
	quiet
}

drops_enable() {
	chip lp5030 i2c 'sim,drops-enable;'
	single led 0
	apply
	bound
	logged "the chip does not keep Chip_EN"
}

# broadcast_beside ADDRESS ADDRESS WARNINGS
broadcast_beside() {
	local address
	for address in "$1" "$2"; do
		chip lp5012 "i2c@$address" "$([ "$address" != 0x0c ] || echo 'sim,absent;')"
		single "led$address" 0
		autoprobe 0
		apply
	done
	for address in "$1" "$2"; do
		use lp5012 i2c "$address"
		bind_chip
	done
	logged "so the last write may not win" "$3"
}

fast_spi() {
	chip lp5860 spi 'spi-max-frequency = <50000000>;'
	single led 0 "$ON"
	apply
	lit 0=65535
	logged "spi-max-frequency 50000000 is clamped to 12000000"
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: the module loads by its alias" autoload "${chip[@]}"
	add "${chip[*]}: EN and supplies follow binding" power "${chip[@]}"
	add "${chip[*]}: unbinding darkens a chip with no EN" unbind_without_enable "${chip[@]}"
	add "${chip[*]}: an active-low enable-gpios" active_low_enable "${chip[@]}"
	add "${chip[*]}: registers from before a reboot are reset" stale_registers "${chip[@]}"
	add "${chip[*]}: probe waits for a supply" deferral "${chip[@]}"
	for property in {vcc,vio,vled}-supply {enable,vsync}-gpios; do
		[ "$property ${chip[0]}" != "vsync-gpios lp5036" ] || continue
		[[ $property == *-supply ]] && kind=supply || kind=gpio
		add "${chip[*]}: $property is disabled" never_comes "${chip[@]}" "$property" "off_$kind"
		add "${chip[*]}: $property has no driver" never_comes "${chip[@]}" "$property" "orphan_$kind"
	done
	add "${chip[*]}: probe tries again" missed_messages "${chip[@]}"
	add "${chip[*]}: a supply that fails" supply_fails "${chip[@]}"
	add "${chip[*]}: no usable LED" no_usable_led "${chip[@]}"
	add "${chip[*]}: no chip" probe_fails "no chip answers" "${chip[@]}" "sim,absent; $ENABLE $SUPPLIES"
done
add "no chip, and MISO high" probe_fails "no chip answers" lp5860 spi "sim,absent; sim,miso-high;"
add "an address in a chip's middle" probe_fails "reg 0x41 is not an address of LP5860" lp5860 i2c@0x41 "sim,absent;"
add "i2c: a picture that was left in standby never shows" old_picture i2c
add "spi: nor does it where the light was to be kept" old_picture spi 'default-state = "keep";'
add "two equal names that have no room for a number cost one LED" long_names_collide
add "an LP586x claims its four I2C addresses" four_addresses
add "i2c: chips share a supply" shared_supply lp5012 i2c 0x14 0x15
add "spi: chips share a supply" shared_supply lp5861 spi 2 3
add "a chip that does not keep Chip_EN is warned of" drops_enable
add "so is a broadcast node after a chip's own" broadcast_beside 0x14 0x0c 1
add "and before it" broadcast_beside 0x0c 0x14 1
add "but not two chips' own nodes" broadcast_beside 0x14 0x15 0
add "the SPI clock is kept to 12 MHz" fast_spi
add "a colour that the kernel cannot name costs only its LED" newest_colour
run_cases
