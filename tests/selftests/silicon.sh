#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Probe, light, recovery and the self-test, under each answer to what the
# datasheets leave open. All other tests run under the simulator's default answers.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# answer KEY|all|none
answer() {
	local key
	while read -r key _; do
		[[ $1 != "$key" && $1 != all ]] || sim silicon "$key" 1
	done <<<"$(<$SIM/silicon)"
	[ "$1" = none ] || grep -q ' 1$' $SIM/silicon || fail "the simulator has no $1"
}

# shows DOT=PWM...: in 8 bits, which a product of n/256 just keeps to.
shows() {
	local entry shown=()
	for entry in $(<"$SIM/$CHIP/lit"); do
		shown+=("${entry%=*}=$(((${entry#*=} + 255) / 257))")
	done
	same "${shown[*]}" "$*" "$CHIP shows"
}

never_too_bright() {
	output 0
	between "$MAX_UA" 990 1000 "the highest current"
	same "$(awk -v last="$LAST" '$1 > 2 && $1 != last && $3' "$SIM/$CHIP/extremes")" "" "these have flashed:"
}

# board PART BUS LAST_DOT [PROPERTIES]
board() {
	LAST=$3
	sim trace 1
	chip "$1" "$2" "${4:-}"
	rgb led 0 "$ON $(limit 1000)" 'default-intensity = <5>;'
	single last "$LAST"
	apply
}

# life ANSWER PART BUS LAST_DOT [PROPERTIES]
life() {
	local n
	answer "$1"
	board "${@:2}"
	shows 0=5 1=5 2=5
	for n in 1 2 3 4 5; do
		frame 0 $n 20 30 40
		shows 0=$n 1=20 2=30 "$LAST=40"
	done

	sim brownout "$CHIP"
	put "$DEV/poll_interval_ms" 50
	eventually shows 0=5 1=20 2=30 "$LAST=40"
	put "$DEV/poll_interval_ms" 0
	suspend_system
	shows 0=5 1=20 2=30 "$LAST=40"

	frame 0 0 0 0 0
	pause 2.5
	sim brownout "$CHIP"
	frame 0 9
	shows 0=9
	never_too_bright

	[ -e "$DEBUG/self_test" ] || return 0
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=pass ok=4 open=0 short=0 untested=0"
	sim open "$CHIP" 1
	sim short "$CHIP" "$LAST"
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=fail ok=2 open=1 short=1 untested=0"
	shows 0=9
}

# few_lines ANSWER LINES WARNINGS
few_lines() {
	need debugfs
	answer "$1"
	board lp5868t spi 35 'ti,scan-lines = <2>;'
	chip_has scan_lines "$2"
	logged "ti,scan-lines is 2, but the chip scans 6" "$3"
	HOLD=0 "$HERE/hardware.sh" >"$TMP/report"
	grep -q "^# unconfirmed: asked to scan 2 lines, the chip holds $2$" "$TMP/report"
}

BROADCAST='sim,addresses = <0x40 0x44>;'

# broadcast ANSWER REPORT [PROPERTIES]
broadcast() {
	local node
	answer "$1"
	board lp5862 i2c@0x54 35 "$BROADCAST ${3:-}"
	node=$DEV
	frame 0 1 2 3 4
	sim brownout 1-0044
	put "$node/poll_interval_ms" 50
	for CHIP in 1-0040 1-0044; do
		eventually shows 0=1 1=2 2=3 35=4
		never_too_bright
	done
	put "$node/poll_interval_ms" 0
	[ -d "$DEBUG" ] || return 0
	HOLD=0 "$HERE/hardware.sh" >"$TMP/report" 2>&1 || same $? 3 "the status of hardware.sh is"
	grep -q "^# unconfirmed: a read at the broadcast address is $2$" "$TMP/report"
}

for key in none t-min-lines standby-reset page-carry config3-57 sram-noise threshold-after scale-256 \
	slow-enable slow-vsync slow-detect open-needs-current sink-floor low-vcc split-sram slow-shutdown \
	range-at-enable all; do
	add "$key: lp5860 on i2c, Mode 3" life $key lp5860 i2c 197 "$MODE_3"
	add "$key: lp5868t on spi, two lines" life $key lp5868t spi 35 "$ENABLE ti,scan-lines = <2>;"
	add "$key: lp5861t on spi, Mode 2" life $key lp5861t spi 17 "$VSYNC"
done
add "all: lp5866t on spi, one line, Mode 3" life all lp5866t spi 17 "$MODE_3 ti,scan-lines = <1>;"
add "a T part that scans two lines" few_lines none 2 0
add "a T part that scans no fewer than six" few_lines t-min-lines 6 1
add "a broadcast address that answers reads" broadcast none answered
add "one that does not" broadcast no-broadcast-read "not answered"
add "one that does not, with every other answer too, in Mode 2" broadcast all "not answered" "$VSYNC"
run_cases
