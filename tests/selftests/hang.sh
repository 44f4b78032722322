#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A chip that has not taken a change for 5 s has its EN cycled, if no other device needs that line.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

COLOR=("0=257" "1=514" "2=771")

pixel() {
	chip "$1" "$2" "$ENABLE ${3:-}"
	rgb led 0 "$ON" "$FULL $(limit 1000)"
	apply
	settle
}

# cycles MIN MAX: how often EN has risen since `sim clear`.
cycles() {
	value $SIM/board gpio0_rises
	between "$VALUE" "$1" "$2" "the number of cycles of EN"
}

# The retries are 2 s apart by then, so the cycle may come that much later than 5 s.
is_cycled_after_5_s() {
	pause 4.8
	cycles 0 0
	pause 2.5
	cycles 1 1
	chip_has shutdowns 1
}

with_a_change_unsent() {
	sim silicon slow-shutdown 1
	sim silicon sram-noise 1
	pixel "$@"
	for _ in 1 2; do
		frame 0 9 9 9
		sim clear
		sim hang "$CHIP" 25
		put $LEDS/led/multi_intensity "1 2 3"
		is_cycled_after_5_s
		lit "${COLOR[@]}"
		output 0
		[[ $1 == lp50* ]] || between "$MAX_UA" 990 1000 "the highest current"
		pause 70
		cycles 1 1
	done
}

# A chip that already shows the right light keeps it, until there is a change to send.
found_by_the_poll() {
	pixel "$@"
	sim hang "$CHIP" 25
	put "$DEV/poll_interval_ms" 100
	pause 20
	lit 0=65535 1=65535 2=65535
	cycles 0 0
	put $LEDS/led/multi_intensity "1 2 3"
	pause 7.3
	cycles 1 1
	lit "${COLOR[@]}"
}

in_standby() {
	pixel lp5860 spi
	put $LEDS/led/brightness 0
	pause 2
	eventually chip_has state standby
	sim hang "$CHIP" 25
	color led 255 "1 2 3"
	is_cycled_after_5_s
	lit "${COLOR[@]}"
}

# for_good COMMAND VALUE PART BUS: an outage that EN does not end.
for_good() {
	pixel "${@:3}"
	sim "$1" "$CHIP" "$2"
	put $LEDS/led/multi_intensity "1 2 3"
	pause 150
	cycles 4 7
	sim clear
	pause 190
	cycles 2 4
	sim "$1" "$CHIP" 0
	lights "${COLOR[@]}"
}

short_outages() {
	local n
	pixel lp5036 i2c
	for n in 1 2 3; do
		sim fail-chip "$CHIP" 1
		put $LEDS/led/multi_intensity "$n 0 0"
		pause 4
		sim fail-chip "$CHIP" 0
		lights 0=$((n * 257))
	done
	cycles 0 0
}

is_never_cycled() {
	sim hang "$CHIP" 25
	put $LEDS/led/multi_intensity "1 2 3"
	pause 70
	value $SIM/stats failed
	between "$VALUE" 20 100 "the number of timeouts"
	chip_has shutdowns 0
	board_has gpio0 1 gpio0_rises 0
	sim hang "$CHIP" 0
	lights "${COLOR[@]}"
}

# shared DEFAULT_STATE: of the neighbour's LED.
shared() {
	chip lp5860 spi "$ENABLE"
	single neighbour 0 "default-state = \"$1\";"
	pixel lp5036 i2c
	is_never_cycled
}

# The neighbour has no driver yet, and may show the bootloader's light.
shared_with_an_unbound_chip() {
	autoprobe 0
	chip lp5860 spi "$ENABLE"
	single neighbour 0 "$KEEP"
	pixel lp5036 i2c
	bind_chip
	settle
	is_never_cycled
}

named_by_another_node() {
	TREE='&{/} { user { reset-gpios = <&gpio 0 0>; }; };'
	sim gpio 0 1
	pixel lp5860 spi
	is_never_cycled
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: EN ends a hang after 5 s, each time" with_a_change_unsent "${chip[@]}"
done
add "the same in Mode 3" with_a_change_unsent lp5862 spi "$MODE_3"
add "a hang that the poll finds costs no light until a change is due" found_by_the_poll lp5012 i2c
add "a hang in standby" in_standby
add "timeouts for good: EN is cycled now and then, about once a minute at last" for_good timeout-chip 25 lp5036 i2c
add "the same for NACKs" for_good fail-chip 1 lp5862 i2c "$VSYNC"
add "outages of 4 s do not add up" short_outages
add "a shared EN is never cycled" shared on
add "not even if the neighbour is dark" shared off
add "or has no driver" shared_with_an_unbound_chip
add "nor is a line that another node names" named_by_another_node
run_cases
