# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2120 # lib.sh uses the variables, and arguments are optional
#
# Three LP5862 that share EN and VSYNC, on two buses. Each has two RGB LEDs and
# a single one, on dots 0-6.

# In the order of their device names.
MEMBERS=("i2c 0x40" "i2c 0x44" "spi 2")

# member 0|1|2: makes it the chip that the assertions are about.
member() {
	# shellcheck disable=SC2086 # a bus and an address
	use lp5862 ${MEMBERS[$1]}
}

# panel [CHIP_PROPERTIES [LED_PROPERTIES]]: LEDs are called a0, b0 and one0, and so on.
panel() {
	local n
	for n in 2 0 1; do
		chip lp5862 "${MEMBERS[n]/ /@}" "$ENABLE $VSYNC ${1:-}"
		rgb a$n 0 "${2:-$ON}" 'default-intensity = <1>;'
		rgb b$n 1 "${2:-$ON}" 'default-intensity = <1>;'
		single one$n 6 "${2:-$ON default-brightness = <1>;}"
	done
	apply
}

# panel_frame OFFSET BYTE...
panel_frame() {
	FRAME=panel_frame frame "$@"
}

# fill VALUE [COUNT]: prints it for each byte of the panel's frame.
fill() {
	local n
	for ((n = 0; n < ${2:-21}; n++)); do
		echo "$1"
	done
}

# all_at VALUE [MEMBER...]: every dot of these chips, or of all, shows it now.
all_at() {
	local n level=$(($1 * 257)) members=("${@:2}") CHIP DEV DRIVER DEBUG
	(($# > 1)) || members=(0 1 2)
	for n in "${members[@]}"; do
		member "$n"
		lit {0..6}=$level || return
	done
}

# never_torn [MEMBER...]: no pulse has shown these chips, or any, with unequal dots.
never_torn() {
	local n members=("$@") CHIP DEV DRIVER DEBUG
	(($#)) || members=(0 1 2)
	for n in "${members[@]}"; do
		member "$n"
		[ -n "$(<"$SIM/$CHIP/frames")" ] || fail "$CHIP has latched no frame" || return
		same "$(awk '$2 != $3' "$SIM/$CHIP/frames" | head -n 3)" "" "$CHIP has shown"
	done
}

# wall COUNT DOTS: so many LP5860 on one I2C bus and one VSYNC line, as behind a multiplexer.
# Each has that many dots, in LEDs of nine.
wall() {
	local n led
	for ((n = 0; n < $1; n++)); do
		# The 18th would be at the broadcast address.
		chip lp5860 "i2c@$((0x10 + 4 * (n < 17 ? n : n + 1)))" "$VSYNC"
		for ((led = 0; led < $2 / 9; led++)); do
			SUB_LED=c${n}l$led multi "c${n}l$led" $led "$(seq $((9 * led)) $((9 * led + 8)))" "$ON" "$FULL"
		done
		apply
	done
}
