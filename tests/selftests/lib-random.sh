# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Random use of a chip on a failing bus. SEED picks it, and SCALE multiplies it.

COUNT=9
# The first of the zone's six outputs, and of its bytes of the frame.
ZONE=$((3 * COUNT + 3))

# zone_level BRIGHTNESS INTENSITY BYTE ROUNDS_LIKE: sets LEVEL to what a dot of the zone should show.
zone_level() {
	if [[ $PART == lp50* ]]; then
		level "$1" $((($2 * $3 + 127) / 255))
	elif [ "$4" = lp5036 ]; then
		LEVEL=$((($1 * 257 * $2 * $3 + 32512) / 65025))
	else
		LEVEL=$((($1 * $2 * $3 + 32512) / 65025)) LEVEL=$((LEVEL * 257))
	fi
}

# matches_sysfs PART: the light is what sysfs says, rounded as that part does.
# It reads only files that leave the bus alone, so that it mends nothing.
matches_sysfs() {
	local n color brightness intensities picture expected=()
	for ((n = 0; n < COUNT; n++)); do
		brightness=$(<"$LEDS/led$n/brightness")
		read -ra intensities <"$LEDS/led$n/multi_intensity"
		for color in 0 1 2; do
			PART=$1 level "$brightness" "${intensities[color]}"
			# shellcheck disable=SC2153 # level sets it
			((LEVEL == 0)) || expected+=("$((3 * n + color))=$LEVEL")
		done
	done
	for n in 0 1 2; do
		brightness=$(<"$LEDS/one$n/brightness")
		((brightness == 0)) || expected+=("$((3 * COUNT + n))=$((brightness * 257))")
	done
	brightness=$(<"$LEDS/zone/brightness")
	read -ra intensities <"$LEDS/zone/multi_intensity"
	read -ra picture < <(od -An -v -tu1 -j $ZONE "$DEV/frame")
	for n in {0..5}; do
		zone_level "$brightness" "${intensities[n % 3]}" "${picture[n]}" "$1"
		((LEVEL == 0)) || expected+=("$((ZONE + n))=$LEVEL")
	done
	[ ! -e "$DEV/global_off" ] || [ "$(<"$DEV/global_off")" = 0 ] || expected=()
	[ ! -e "$DEV/global_brightness" ] || [ "$(<"$DEV/global_brightness")" != 0 ] || expected=()
	lights "${expected[@]}"
}

# So that runtime PM cuts the power, which random writes seldom let it.
goes_dark_and_back() {
	local level
	level=$(<"$DEV/global_brightness")
	put "$DEV/global_brightness" 0 2>/dev/null || true
	eventually holds "$DEV/power/runtime_status" suspended
	put "$DEV/global_brightness" "$level" 2>/dev/null || true
	matches_sysfs "$1"
}

# random_use POLL_MS WRITERS BATCHES OPERATIONS PART BUS ROUNDS_LIKE [PROPERTIES]
# Only the poll finds every brown-out, so there are none without it.
random_use() {
	local poll=$1 writers=$2 batches=$3 operations=$4 batch n job jobs
	shift 4
	chip "$1" "$2" "$ENABLE vcc-supply = <&supply0>; ${4:-}"
	rgbs $((COUNT - 1)) "" "$(limit 1500)"
	rgb led$((COUNT - 1)) $((COUNT - 1)) 'retain-state-suspended;'
	for n in 0 1 2; do
		single one$n $((3 * COUNT + n))
	done
	wired zone "" "1:$ZONE $((ZONE + 3))" "2:$((ZONE + 1)) $((ZONE + 4))" "3:$((ZONE + 2)) $((ZONE + 5))"
	apply
	suspend_system
	put "$DEV/poll_interval_ms" "$poll"
	put "$DEV/power/autosuspend_delay_ms" 0
	put "$DEV/power/control" auto
	sim fail-random 5 "$SEED"
	for ((batch = 0; batch < batches * ${SCALE:-1}; batch++)); do
		jobs=()
		for ((n = 0; n < writers; n++)); do
			"$HERE/random-ops" "$DEV" $COUNT "$operations" $((SEED * 10000 + 10 * batch + n)) "$poll" &
			jobs+=($!)
		done
		for job in "${jobs[@]}"; do
			wait "$job"
		done
		matches_sysfs "$3"
		((batch % 4)) || goes_dark_and_back "$3"
	done

	value "$SIM/stats" failed
	between "$VALUE" 20 1000000000 "the number of failed transfers"
	bus_has while_suspended 0
	output 0
	[ "$1" = lp5036 ] || between "$MAX_UA" 1490 1500 "the highest current"
	sim fail off
}

# add_random_use DESCRIPTION POLL_MS WRITERS BATCHES OPERATIONS
add_random_use() {
	add "lp5036 i2c: $1" random_use "${@:2}" lp5036 i2c lp5036
	add "lp5862 i2c: $1" random_use "${@:2}" lp5862 i2c lp5862
	# Mode 3 multiplies as exactly as an LP50xx does.
	add "lp5862 spi, Mode 3: $1" random_use "${@:2}" lp5862 spi lp5036 "$MODE_3"
}
