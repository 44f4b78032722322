# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx set: a colour by its name or its RGB value, in the order that each LED wants.

NAMES='off=000000 black=000000 on=ffffff white=ffffff red=ff0000 green=00ff00 blue=0000ff yellow=ffff00
	cyan=00ffff magenta=ff00ff orange=ff8000 amber=ffbf00 purple=8000ff violet=4000ff pink=ff4080
	lime=80ff00'

has_colour() {
	for own in $colours; do
		[ "$own" != "$1" ] || return 0
	done
	return 1
}

# number TEXT MAX: prints a decimal number without its leading zeros. Fails if it is above MAX.
number() {
	digits=$(printf '%s\n' "$1" | sed 's/^0*\(.\)/\1/')
	case $digits in '' | *[!0-9]* | ????*) return 1 ;; esac
	[ "$digits" -le "$2" ] && echo "$digits"
}

# Prints '255 128 0', or the same with commas, as rrggbb.
triple_to_hex() {
	IFS=' ,' read -r first second third rest <<-END
		$1
	END
	if [ -z "$third" ] || [ -n "$rest" ]; then
		die "\"$1\" is not a colour: it must have 3 numbers, for red, green and blue"
	fi
	for share in "$first" "$second" "$third"; do
		decimal=$(number "$share" 255) || die "$share in \"$1\" is out of range: it must be 0 to 255"
		printf %02x "$decimal"
	done
}

# read_rgb COLOUR: sets red, green and blue, from 0 to 255.
read_rgb() {
	hex=${1#\#}
	case $1 in [0-9]*[\ ,]*) hex=$(triple_to_hex "$1") || exit ;; esac
	for entry in $NAMES; do
		[ "${entry%=*}" != "$1" ] || hex=${entry#*=}
	done
	case $1 in \#???) hex=$(echo "$hex" | sed 's/./&&/g') ;; esac
	case $hex in *[!0-9a-f]*) hex= ;; esac
	[ ${#hex} = 6 ] || die "\"$1\" is not a colour: it must be #rrggbb, 'R G B' or one of$(
		for entry in $NAMES; do printf ' %s' "${entry%=*}"; done)"
	red=$((0x$hex >> 16)) green=$((0x$hex >> 8 & 255)) blue=$((0x$hex & 255))
}

# mix COLOUR: sets shares to a value from 0 to 255 for each of $colours.
mix() {
	shares='' only='' hex=''
	if has_colour "$1"; then
		only=$1
	else
		read_rgb "$1"
		# Without red, green and blue, the nearest to white is all that the LED has.
		[ "$hex" != ffffff ] || { has_colour red && has_colour green && has_colour blue; } || only=all
		for part in "red=$red" "green=$green" "blue=$blue"; do
			[ -n "$only" ] || [ "${part#*=}" = 0 ] || has_colour "${part%=*}" ||
				die "$name cannot show $1: that needs ${part%=*}, and its colours are $colours"
		done
	fi
	for colour in $colours; do
		case $only:$colour in
		"$colour:$colour" | all:*) shares="$shares 255" ;;
		:red) shares="$shares $red" ;;
		:green) shares="$shares $green" ;;
		:blue) shares="$shares $blue" ;;
		*) shares="$shares 0" ;;
		esac
	done
}

# Of a single-colour LED. One that has no color in the tree counts as white.
own_colour() {
	layout_field "$led" color | grep . || echo white
}

# Older kernels have no multi_max_intensity.
intensity_limit() {
	read_file "$led/multi_max_intensity"
	if [ -n "$value" ]; then
		echo "${value%% *}"
	elif identify "$led/device/modalias" && [ "$intensity" != max_brightness ]; then
		echo "$intensity"
	else
		echo "$max"
	fi
}

write() {
	[ "$is_trial" = yes ] || echo "$2" >"$led/$1" || die "cannot write $2 to $led/$1: if it is busy, $IS_TAKEN"
}

# read_level TEXT: sets brightness from a number, or from a percentage of the LED's highest.
read_level() {
	case $1 in
	*%)
		percent=$(number "${1%\%}" 100) || die "a brightness of $1 is out of range: it must be 0% to 100%"
		# Any percentage above 0 gives some light.
		brightness=$(((percent * max + 50) / 100)) brightness=$((brightness ? brightness : percent != 0))
		;;
	*) brightness=$(number "$1" "$max") || die "a brightness of $1 is out of range: $name takes 0 to $max" ;;
	esac
}

# is_level TEXT: a percentage, or for a single-colour LED also a number, stands without a colour.
is_level() {
	case $1 in
	*%) ;;
	'' | *[!0-9]* | ??????) return 1 ;;
	*) [ ! -e "$led/multi_index" ] ;;
	esac
}

write_colour() {
	colours=$(cat "$led/multi_index" 2>/dev/null || own_colour)
	mix "$(printf '%s\n' "$1" | tr '[:upper:]' '[:lower:]')"
	if [ "$hex" = 000000 ]; then
		write brightness 0
	elif [ -e "$led/multi_index" ]; then
		limit=$(intensity_limit) intensities=
		for share in $shares; do
			intensities="$intensities $(((share * limit + 127) / 255))"
		done
		write multi_intensity "${intensities# }"
		write brightness "$brightness"
	else
		write brightness $(((${shares# } * brightness + 127) / 255))
	fi
}

# set_one COLOUR BRIGHTNESS: for the LED in $led. BRIGHTNESS may be empty.
set_one() {
	name=${led##*/}
	max=$(cat "$led/max_brightness")
	[ -w "$led/brightness" ] || die "$led/brightness cannot be written: be root, or in the udev rule's group"
	if [ -z "$2" ] && is_level "$1"; then
		read_level "$1"
		write brightness "$brightness"
	else
		read_level "${2:-$max}"
		write_colour "$1"
	fi

	read_trigger "$led"
	[ "$is_trial" = yes ] || [ "$trigger" = none ] ||
		say "lp5xxx: $name has the trigger $trigger, which goes on switching it: setting it to off stops that"
}

# A pattern picks only this driver's LEDs, so that '*' leaves a board's other LEDs alone.
matches() {
	# shellcheck disable=SC2254 # it is a pattern
	case ${led##*/} in $1) is_bound "$led/device" ;; *) false ;; esac
}

# set_each LED COLOUR BRIGHTNESS
set_each() {
	led=/sys/class/leds/$1
	if [ -e "$led/brightness" ]; then
		set_one "$2" "$3"
		return
	fi
	found=
	for led in /sys/class/leds/*; do
		! matches "$1" || { set_one "$2" "$3" && found=yes; }
	done
	[ -n "$found" ] || die "there is no LED \"$1\" in /sys/class/leds: \"lp5xxx info\" lists them"
}

# set_leds LED COLOUR [BRIGHTNESS]: a trial comes first, so that a mistake changes no LED.
set_leds() {
	for is_trial in yes no; do
		set_each "$(basename -- "$1")" "$2" "${3:-}"
	done
}
