#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "lp5xxx save" and "lp5xxx restore".

# shellcheck disable=SC2016 # Names with a $ in them must stay text.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

ODD='a $(touch pwned) `b`;*'

board() {
	need lp5xxx
	chip lp5012 i2c
	rgb status 0
	single "$ODD" 3
	single blinker 4
	chip lp5862 spi
	wired keys "" "1:0 3" "2:1 4" "3:2 5"
	single logo 20 "$ON ti,dimming-group = <1>;"
	apply
	cd "$TMP"
}

# Sets a state that differs from the tree's in every way, and saves it.
set_and_save() {
	board
	color keys 51 "255 255 0"
	frame 0 255 0 9 5 10 9
	FRAME=calibration frame 3 128
	put "$DEV/group1_brightness" 99
	put $LEDS/logo/brightness 0
	use lp5012 i2c 0x14
	color status 255 "1 2 3"
	FRAME=calibration frame 2 170
	put "$LEDS/$ODD/brightness" 7
	put $LEDS/blinker/trigger timer
	put $LEDS/blinker/delay_on 300
	put $LEDS/blinker/delay_off 200
	put $LEDS/blinker/brightness 9
	pause 1
	lp5xxx save >saved
}

rebind() {
	use lp5862 spi 2
	unbind_chip
	bind_chip
	use lp5012 i2c 0x14
	unbind_chip
	bind_chip
}

is_restored() {
	use lp5012 i2c 0x14
	lights 0=257 1=514 2=514 3=1799 4=2313
	lights 0=257 1=514 2=514 3=1799
	holds $LEDS/blinker/delay_on 300
	use lp5862 spi 2
	lit 0=13107 3=257 4=514
	output 3
	between "$PEAK_UA" 1880 1910 "the calibrated current"
	holds "$DEV/group1_brightness" 99
}

round_trip() {
	set_and_save
	same "$(head -n 1 saved)" "lp5xxx state 1"
	rebind
	same "$(lp5xxx restore <saved 2>&1)" ""
	is_restored
	lp5xxx save again
	diff saved again
	[ ! -e pwned ]
}

# The first release of the format, which every later one must read.
version_1() {
	board
	lp5xxx restore "$HERE/state-1"
	is_restored
}

as_people_edit_it() {
	set_and_save
	rebind
	{ printf '\357\273\277# My lights\n\n'; sed 's/ /  /; s/$/ \r/' saved; } | head -c -1 | lp5xxx restore
	is_restored
}

what_has_gone() {
	set_and_save
	rebind
	sed -i 's/^led status multi_index .*/led status multi_index red blue/; s/^\(led keys picture\) .*/\1 ff/
		s/^end/chip 7-0030 global_off 1\nled ..\/..\/x brightness 1\nled logo trigger gone\nled logo gone 1\n&/' saved
	lp5xxx restore saved 2>said
	for text in "the chip 7-0030 no longer exists" "the LED ../../x no longer exists" "no trigger gone for logo" \
		"logo has no gone" "the picture of keys had 1 bytes and now has 6" \
		"the colours of status were red,blue and now are red,green,blue"; do
		grep -q "^lp5xxx: line [0-9]*: .*$text" said || fail "no \"$text\" in: $(<said)"
	done
	holds "$LEDS/$ODD/brightness" 7
	holds $LEDS/status/multi_intensity "0 0 0"
}

# rejects MESSAGE COMMAND...: the file that COMMAND prints.
rejects() {
	"${@:2}" >bad
	refused "$1" lp5xxx restore bad
}

bad_files() {
	local last
	set_and_save
	rebind
	settle
	last=$(wc -l <saved)
	rejects "bad, line $((last - 1)): the file is cut" sed '$d' saved
	rejects "bad, line 2: \"chip 1-00\" must be" head -c 24 saved
	rejects "bad, line 0: the file is empty" true
	rejects "bad, line 1: this is not a saved state" cat /etc/modprobe.d/lp5xxx.conf
	rejects "bad, line 1: this is not a saved state" head -c 500 /dev/zero
	rejects "line 1: version 2 is unknown: this lp5xxx reads up to version 1" sed '1s/1/2/' saved
	rejects "line $last: brightness 256 is out of range: it must be 0-255" sed '$i led logo brightness 256' saved
	rejects "line $last: \"../uevent\" is not a setting" sed '$i led logo ../uevent add' saved
	rejects "line $last: \"driver_override\" is not a level" sed '$i chip spi0.2 driver_override 1' saved
	rejects "line $last: picture must be pairs" sed '$i led keys picture fff' saved
	rejects "line $((last + 1)): \"lp5xxx state 1\" comes after the end" cat saved saved
	bus_has transfers 0
}

interrupted_save() {
	local saver
	set_and_save
	echo old >file
	# The save waits for a blinking LED to light.
	put $LEDS/blinker/delay_off 60000
	pause 1
	lp5xxx save file &
	saver=$!
	pause 1
	kill $saver
	! wait $saver || fail "the save has finished"
	same "$(echo file*)" file
	holds file old

	remove_overlays
	refused "the driver has no chip" lp5xxx save file
	holds file old
}

add "a saved state comes back whole, and a name stays text" round_trip
add "a file of version 1 is restored" version_1
add "so is one with comments, a BOM and DOS line ends" as_people_edit_it
add "what no longer exists is named, and the rest is restored" what_has_gone
add "a cut or foreign file is refused by its line, and changes nothing" bad_files
add "a save that is interrupted, or finds no chip, leaves the old file" interrupted_save
run_cases
