#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What goes over the bus, to the bit.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# costs MESSAGES BITS COMMAND...
costs() {
	settle
	"${@:3}"
	pause 0.05
	bus_has messages "$1" bits "$2" reads 0
}

# panel PART BUS LEDS [PROPERTIES]: all lit, so that none goes to standby.
panel() {
	chip "$1" "$2" "${4:-}"
	rgbs "$3" "$ON" "$FULL"
	apply
}

# ramp COUNT: a frame of 1, 2, 3 and so on, which must then show.
ramp() {
	local bytes=() expected=() n
	for ((n = 0; n < $1; n++)); do
		bytes+=($((n + 1)))
		expected+=("$n=$(((n + 1) * 257))")
	done
	frame 0 "${bytes[@]}"
	lit "${expected[@]}"
}

floor_lp5036() {
	panel lp5036 i2c 12
	costs 1 344 ramp 36
	costs 0 0 ramp 36
	costs 1 29 put $LEDS/led5/brightness 9
	costs 1 47 put $LEDS/led5/multi_intensity "7 8 9"
	costs 0 0 color led5 9 "7 8 9"
}

floor_lp5860() {
	panel lp5860 spi 66
	costs 1 1600 ramp 198
	costs 0 0 ramp 198
	costs 1 40 put $LEDS/led5/multi_intensity "7 8 9"
	costs 0 0 color led5 255 "7 8 9"
}

gaps() {
	panel "$1" "$2" "$3"
	costs 1 $(($4 + 4 * $5)) frame 0 1 255 255 1
	costs 2 $((2 * ($4 + $5))) frame 9 2 255 255 255 2
}

pages() {
	panel lp5860 i2c 66 "$VSYNC ti,pwm-bits = <16>;"
	costs 3 $((3 * 20 + 396 * 9)) ramp 198
	chip_has vsyncs 1
}

# adapter COMMAND PART BUS LEDS MESSAGES BITS
adapter() {
	need "$3"
	sim "$1"
	panel "$2" "$3" "$4"
	costs "$5" "$6" ramp $((3 * $4))
	[ ! -d "$DEBUG" ] || holds "$DEBUG/registers" "$(<"$SIM/$CHIP/registers")"
	bus_has failed 0
	quiet
}

# awkward COMMAND PART BUS LEDS: all works, and soon without a message that is refused.
awkward() {
	need "$3"
	sim "$1"
	panel "$2" "$3" "$4"
	for _ in {1..5}; do
		ramp $((3 * $4))
		head -c $((3 * $4)) /dev/zero >"$DEV/frame"
		[ ! -d "$DEBUG" ] || holds "$DEBUG/registers" "$(<"$SIM/$CHIP/registers")"
	done
	sim clear
	ramp $((3 * $4))
	bus_has refused 0 failed 0 messages "$5"
	logged "cannot reach" 0
}

lost_arbitration() {
	need debugfs
	panel "$1" i2c 2
	settle
	sim i2c-arbitration 2
	holds "$DEBUG/registers" "$(<"$SIM/$CHIP/registers")"
	holds "$DEBUG/stats" "errors=0 retries=0 resets=0"
	chip_has resets 0
}

gathers() {
	local n
	panel lp5036 i2c 12
	settle
	sim stall "$CHIP" 1
	put $LEDS/led0/multi_intensity "0 0 0"
	eventually bus_has in_flight 1
	for n in {1..11}; do
		put "$LEDS/led$n/multi_intensity" "9 9 9"
		put "$LEDS/led$n/multi_intensity" "0 0 0"
	done
	sim stall "$CHIP" 0
	lights ""
	bus_has messages 2 bits $((47 + 20 + 33 * 9))
}

stuck_chip() {
	chip lp5860 spi
	single stuck 0
	chip lp5012 i2c
	single free 0
	apply
	sim stall spi0.2 1
	put $LEDS/stuck/brightness 1
	eventually bus_has in_flight 1
	put $LEDS/stuck/brightness 255
	put $LEDS/free/brightness 255
	lights 0=65535
	# Setting a trigger waits for the LED core's work, on its shared queue.
	put $LEDS/stuck/trigger timer
	put $LEDS/stuck/trigger default-on
	sim stall spi0.2 0
	use lp5860 spi 2
	lights 0=65535
}

add "LP5036 is at the floor" floor_lp5036
add "LP5860 on SPI is at the floor" floor_lp5860
add "i2c: a gap of two is bridged, and of three not" gaps lp5036 i2c 12 20 9
add "spi: a gap of two is bridged, and of three not" gaps lp5860 spi 12 16 8
add "an I2C burst ends at 255 bytes and with its page, and one VSYNC follows" pages
add "SMBus blocks" adapter "i2c-mode smbus-block" lp5860 i2c 66 7 $((7 * 20 + 198 * 9))
add "SMBus bytes" adapter "i2c-mode smbus-byte" lp5036 i2c 12 36 $((36 * 29))
add "an adapter with short messages" adapter "i2c-quirks 10 4" lp5036 i2c 12 4 $((4 * 20 + 36 * 9))
add "an adapter with no repeated start" adapter "i2c-quirks 0 0 no-rep-start" lp5860 i2c 66 1 1802
add "an adapter with combined messages" adapter "i2c-quirks 19 8 comb" lp5036 i2c 12 2 $((2 * 20 + 36 * 9))
add "an SPI controller with short messages" adapter "spi-max 68" lp5860 spi 66 3 $((3 * 16 + 198 * 8))
add "an adapter that limits combined reads as plain ones" awkward "i2c-quirks 0 30 comb-read" lp5860 i2c 66 1
add "an adapter that refuses long writes unannounced" awkward "i2c-hidden 61 0" lp5860 i2c 66 4
add "and one that refuses long reads too" awkward "i2c-hidden 16 8 eopnotsupp" lp5036 i2c 12 3
add "lp5036: a read that loses arbitration" lost_arbitration lp5036
add "lp5860: a read that loses arbitration" lost_arbitration lp5860
add "an SPI controller that drops chip select between transfers" awkward "spi-cs-drop 1" lp5860 spi 66 1
add "one that cuts transfers in silence" awkward "spi-cut 31" lp5860 spi 66 7
add "a half-duplex one" awkward "spi-half-duplex 1" lp5860 spi 66 1
add "changes gather while the bus is busy" gathers
add "a stuck chip holds up nobody else" stuck_chip
run_cases
