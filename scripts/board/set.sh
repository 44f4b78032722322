# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx set: a colour by its name or its RGB value, in the order that the LED wants.

NAMES='off=000000 black=000000 on=ffffff white=ffffff red=ff0000 green=00ff00 blue=0000ff yellow=ffff00
	cyan=00ffff magenta=ff00ff orange=ff8000 amber=ffbf00 purple=8000ff violet=4000ff pink=ff4080
	lime=80ff00'

has_colour() {
	for own in $colours; do
		[ "$own" != "$1" ] || return 0
	done
	return 1
}

# read_rgb COLOUR: sets red, green and blue, from 0 to 255.
read_rgb() {
	hex=${1#\#}
	for entry in $NAMES; do
		[ "${entry%=*}" != "$1" ] || hex=${entry#*=}
	done
	case $1 in \#???) hex=$(echo "$hex" | sed 's/./&&/g') ;; esac
	case $hex in *[!0-9a-f]*) hex= ;; esac
	[ ${#hex} = 6 ] || die "\"$1\" is not a colour: it must be #rrggbb or one of$(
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
	NAME=$name awk -f "$HERE/names.awk" -f "$HERE/colour.awk" "$led/device/frame_layout" 2>/dev/null |
		grep . || echo white
}

# On older kernels no file says, but only an LP50xx takes intensities above max_brightness.
intensity_limit() {
	read_file "$led/multi_max_intensity"
	case $value:$(part_of "$led/device") in
	:lp50*) echo 255 ;;
	:*) echo "$max" ;;
	*) echo "${value%% *}" ;;
	esac
}

write() {
	echo "$2" >"$led/$1" || die "cannot write $2 to $led/$1: if it is busy, $IS_TAKEN"
}

# set_colour LED COLOUR [BRIGHTNESS]
set_colour() {
	name=$(basename -- "$1")
	led=/sys/class/leds/$name
	[ -e "$led/brightness" ] || die "there is no LED \"$name\" in /sys/class/leds: \"lp5xxx info\" lists them"
	max=$(cat "$led/max_brightness")
	brightness=$(echo "${3:-$max}" | sed 's/^0*\(.\)/\1/')
	case $brightness in
	*[!0-9]* | ????*) false ;;
	*) [ "$brightness" -le "$max" ] ;;
	esac || die "a brightness of $3 is out of range: $name takes 0 to $max"
	[ -w "$led/brightness" ] || die "$led/brightness cannot be written: be root, or in the udev rule's group"

	colours=$(cat "$led/multi_index" 2>/dev/null || own_colour)
	mix "$(echo "$2" | tr '[:upper:]' '[:lower:]')"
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
