#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Debian's UPower and brightnessctl dim the 48 keys of lp586x-keyboard.dtso while a program draws on it.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/clients/lib-picture.sh
. "$HERE/lib-picture.sh"

PATIENCE=30
BYTES=144
DOTS=({0..41} {54..92} {108..155} {159..161} {168..179})
KEYBOARD=$LEDS/rgb:kbd_backlight

# Draws two pictures in turn until the case ends, and counts them in the length of $TMP/drawn.
draw() {
	local first
	while true; do
		for first in 1 101; do
			cat "$TMP/picture-$first" >"$DEV/frame"
			echo >>"$TMP/drawn"
			pause 0.05
		done
	done
}

# A lit keyboard, and the program that draws on it.
keyboard() {
	use lp5860 i2c 0x40
	put $KEYBOARD/brightness 255
	picture 1 $BYTES >"$TMP/picture-1"
	picture 101 $BYTES >"$TMP/picture-101"
	: >"$TMP/drawn"
	draw &
	moves_at 255
}

has_drawn() {
	(($(wc -c <"$TMP/drawn") >= $1))
}

# moves_at BRIGHTNESS: every key shows both pictures at that brightness, and drawing never undoes it.
moves_at() {
	local first second
	first=$(light_of 1 $BYTES "$1") second=$(light_of 101 $BYTES "$1")
	lights "$first"
	sim clear
	eventually has_drawn $(($(wc -c <"$TMP/drawn") + 4))
	lights "$second"
	lights "$first"
	holds $KEYBOARD/brightness "$1"
	same "$(awk -v most=$((257 * $1)) '$3 > most' "$SIM/$CHIP/extremes" | head -n 3)" "" "too bright:"
}

# upower METHOD [ARGUMENT]: prints the answer.
upower() {
	dbus-send --system --print-reply=literal --dest=org.freedesktop.UPower \
		/org/freedesktop/UPower/KbdBacklight "org.freedesktop.UPower.KbdBacklight.$1" "${@:2}" 2>&1 | xargs
}

upower_answers() {
	same "$(upower "$1")" "int32 $2" "$1 gives"
}

# UPower looks for a keyboard only as it starts.
with_upower() {
	keyboard
	dbus-daemon --system --nofork --nopidfile --nosyslog &
	eventually test -S /run/dbus/system_bus_socket
	upowerd &
	eventually upower_answers GetMaxBrightness 255

	sh -e /recipes/upower >/dev/null
	moves_at 51
	upower_answers GetBrightness 51
	same "$(upower SetBrightness int32:0)" ""
	moves_at 0
	same "$(upower SetBrightness int32:255)" ""
	moves_at 255
}

with_brightnessctl() {
	keyboard
	sh -e /recipes/brightnessctl >/dev/null
	moves_at 51
	brightnessctl -q -d '*kbd_backlight' set 0
	moves_at 0
	brightnessctl -q -d '*kbd_backlight' set +100%
	moves_at 255
}

mkdir -p /run/dbus /var/lib/upower
ln -s /run /var/run
add "UPower dims and darkens every key under a moving picture" with_upower
add "brightnessctl dims and darkens every key under a moving picture" with_brightnessctl
run_cases
