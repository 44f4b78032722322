#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Other people's programs, and the orders in which they write.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

LED=$LEDS/rgb:status

status_led() {
	chip "$@"
	node "multi-led@0 { reg = <0>; color = <9>; function = \"status\";
		led@0 { reg = <0>; color = <1>; }; led@1 { reg = <1>; color = <2>; };
		led@2 { reg = <2>; color = <3>; }; };"
	apply
}

installed() {
	command -v "$1" >/dev/null || skip "$1 is not installed"
}

with_brightnessctl() {
	installed brightnessctl
	status_led "$@"
	put "$LED/multi_intensity" "255 0 0"
	brightnessctl -q -d rgb:status set 20%
	lights 0=13107
	same "$(brightnessctl -m -c leds -l)" "rgb:status,leds,51,20%,255"
}

device_info() {
	local report
	installed get_led_device_info.sh
	status_led "$@"
	report=$(get_led_device_info.sh "$LED" /usr/include/dt-bindings/leds/common.h | tr -s '\t ' ' ')
	[[ $report == *"bus: $2"*"manufacturer: ti"*"product: $1"*"color : rgb [ OK ]"*"function : status [ OK ]"* ]] ||
		fail "$report"
}

mdev_rule() {
	local helper=/sys/kernel/uevent_helper
	installed mdev
	[ -e $helper ] || skip "the kernel has no uevent helper"
	[ ! -e /etc/mdev.conf ] || skip "/etc/mdev.conf is in use"
	status_led lp5860 "$1"
	color rgb:status 255 "255 255 255"
	# shellcheck disable=SC2016 # mdev expands them
	echo '$LP5XXX_OPEN=[1-9].* 0:0 600 *echo "$ACTION $LP5XXX_OPEN $LP5XXX_SHORT" >>'"$TMP/events" >/etc/mdev.conf
	: >"$TMP/events"
	put $helper "$(command -v mdev)"
	trap 'put /sys/kernel/uevent_helper ""; rm /etc/mdev.conf' EXIT

	put "$DEV/poll_interval_ms" 20
	sim open "$CHIP" 1
	eventually holds "$TMP/events" "change 1 0"
	pause 0.2
	holds "$TMP/events" "change 1 0"
}

feedbackd() {
	status_led "$@"
	put "$LED/trigger" pattern
	put "$LED/brightness" 255
	put "$LED/multi_intensity" "0 255 0"
	put "$LED/pattern" "0 100 0 0 255 100 255 0"
	lights ""
	lights 1=65535
	lights ""
}

openwrt() {
	status_led "$@"
	put "$LED/brightness" 51
	put "$LED/multi_intensity" "0 0 255"
	put "$LED/trigger" timer
	put "$LED/delay_on" 50
	put "$LED/delay_off" 50
	lights ""
	lights 2=13107
	lights ""
}

openbmc() {
	status_led "$@"
	put "$LED/multi_intensity" "255 0 255"
	pause 0.05
	lit ""
	put "$LED/brightness" 255
	lights 0=65535 2=65535
}

openrgb() {
	local file
	status_led "$@"
	put "$LED/brightness" 255
	exec {file}>"$LED/multi_intensity"
	printf '255 0 0' >&$file
	lights 0=65535
	printf '0 1 2' >&$file
	lights 1=257 2=514
}

owners_report() {
	need debugfs
	chip "$@"
	rgb pixel 0 "$ON" 'default-intensity = <1>;'
	single "a b" 4 'linux,default-trigger = "default-on";'
	[ "$1" != lp5036 ] || multi bank "2 3" "0 1 2"
	apply
	HOLD=0 "$HERE/hardware.sh" >"$TMP/report" || fail "$(grep -v ' 0x...: ' "$TMP/report")"
	grep -q '^ok .*pixel' "$TMP/report"
	lights 0=257 1=257 2=257 4=65535
	grep -qF '[default-on]' "$LEDS/a b/trigger"

	case $1 in
	lp5036) sim fail nack 0 -1 ;;
	*) sim open "$CHIP" 1 ;;
	esac
	refused "not ok" env HOLD=0 "$HERE/hardware.sh"
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: brightnessctl" with_brightnessctl "${chip[@]}"
	add "${chip[*]}: get_led_device_info.sh" device_info "${chip[@]}"
	add "${chip[*]}: feedbackd's order" feedbackd "${chip[@]}"
	add "${chip[*]}: OpenWrt's order" openwrt "${chip[@]}"
	add "${chip[*]}: OpenBMC's order" openbmc "${chip[@]}"
	add "${chip[*]}: OpenRGB's order" openrgb "${chip[@]}"
	add "${chip[*]}: the test for real hardware" owners_report "${chip[@]}"
done
add "i2c: an mdev rule acts on a fault" mdev_rule i2c
add "spi: an mdev rule acts on a fault" mdev_rule spi
run_cases
