# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx discover: lights each output in turn, and asks what has lit.

# shellcheck source=scripts/board/node.sh
. "$HERE/node.sh"

COLOURS='red green blue white amber violet yellow ir purple orange pink cyan lime'

# The output of each byte of frame, one a line. The default LEDs have them in order.
list_outputs() {
	bytes=$(wc -l <"$device/frame_layout")
	if [ -r "$DEBUG/$name/outputs" ]; then
		[ "$(wc -l <"$DEBUG/$name/outputs")" = "$bytes" ] ||
			die "$name has a bank, whose outputs cannot be lit apart: take its LED nodes out"
		sed 's/^output=\([0-9]*\).*/\1/' "$DEBUG/$name/outputs"
	elif has_led_nodes; then
		die "$name has LED nodes, so this needs $DEBUG: be root, and mount debugfs"
	else
		seq 0 $((bytes - 1))
	fi
}

has_led_nodes() {
	grep -qv "led=$part-$name:rgb:indicator-" "$device/frame_layout"
}

# note FILE...: for restore to write their values again.
note() {
	for file; do
		read_file "$file"
		[ -z "$value" ] || printf '%s\n' "$file" "$value" >>"$work/saved"
	done
}

# From then on, frame alone says what is lit.
take_over() {
	for led in "$device"/leds/*; do
		note "$led/brightness"
		if [ -e "$led/trigger" ] && ! grep -qF '[none]' "$led/trigger"; then
			printf '%s\n' "$led/trigger" "$(sed 's/.*\[\(.*\)\].*/\1/' "$led/trigger")" >>"$work/saved"
			note "$led/delay_on" "$led/delay_off" "$led/pattern" "$led/invert"
		fi
		echo 0 2>/dev/null >"$led/brightness" || die "${led##*/} cannot be lit: $IS_TAKEN"
	done
	light ''
	for led in "$device"/leds/*; do
		if [ -n "$(layout_field "$led" pixel)" ]; then
			note "$led/multi_intensity"
			[ ! -e "$led/multi_index" ] || sed 's/[^ ][^ ]*/255/g' "$led/multi_index" >"$led/multi_intensity"
		elif [ ! -e "$led/multi_index" ]; then
			continue
		fi
		echo 255 >"$led/brightness"
	done
	for control in "$device"/global_* "$device"/group?_brightness; do
		[ -e "$control" ] || continue
		note "$control"
		case $control in *_off) echo 0 ;; *) echo 255 ;; esac >"$control"
	done
}

restore() {
	light ''
	while read -r file && read -r old; do
		echo "$old" 2>/dev/null >"$file"
	done <"$work/saved"
	cat "$work/frame" >"$device/frame"
	# Each dot that has no LED has read as open.
	[ ! -w "$DEBUG/$name/clear_faults" ] || echo 1 >"$DEBUG/$name/clear_faults"
	rm -rf "$work"
}

# light OFFSET: that byte of frame alone, or none.
light() {
	head -c "$(wc -c <"$work/frame")" /dev/zero >"$work/next"
	[ -z "$1" ] || printf '\377' | dd of="$work/next" bs=1 seek="$1" conv=notrunc 2>/dev/null
	cat "$work/next" >"$device/frame"
}

# fault_in NAME COLOUR REST: prints what is wrong with an answer, and fails if nothing is.
fault_in() {
	if [ -z "$2" ] || [ -n "$3" ]; then
		echo "An answer is two words, such as \"status red\", or nothing."
	elif ! echo " $COLOURS " | grep -qF -e " $2 "; then
		echo "\"$2\" is not a colour: it must be one of $COLOURS."
	elif [ ${#1} -gt 50 ] || printf '%s\n' "$1" | grep -qE '^\.|["\\/[:cntrl:]]'; then
		printf '"%s" cannot be a name: that has up to 50 characters, no quote or slash, and no dot first.\n' "$1"
	else
		return 1
	fi
}

# ask OUTPUT: notes the answer. Fails at the end of the input. After a mistake only a person is
# asked again: the next line of a file is for the next output.
ask() {
	while printf '%s %s: ' "$kind" "$1" >&2; do
		IFS= read -r line || [ -n "$line" ] || return
		read -r led_name colour rest <<-END
			$(printf '%s\n' "$line" | tr -d '\r')
		END
		[ -n "$led_name" ] || return 0
		colour=$(printf '%s\n' "$colour" | tr '[:upper:]' '[:lower:]')
		fault_in "$led_name" "$colour" "$rest" >&2 || break
		[ -t 0 ] || { stopped_at=$1 && return 1; }
	done
	printf '%s %s %s\n' "$1" "$led_name" "$colour" >>"$work/answers"
}

discover() {
	device=$(device_directory "$1")
	is_bound "$device" ||
		die "$1 is not a chip that the driver has: \"lp5xxx info\" lists them, or says why not"
	name=${device##*/} stopped_at=
	identify "$device/modalias"
	[ -w "$device/frame" ] || die "$device/frame cannot be written: be root, or in the udev rule's group"
	outputs=$(list_outputs) || exit

	work=$(mktemp -d) || exit
	touch "$work/saved" "$work/answers"
	cat "$device/frame" >"$work/frame"
	trap restore EXIT
	trap 'exit 130' INT TERM HUP PIPE
	take_over

	! has_led_nodes || say "warning: $name has LED nodes, so only their ${kind}s can be lit." \
		"Copy their other properties yourself, above all led-max-microamp and max-brightness."
	say "For each $kind, type the NAME and the COLOUR of what lights, or just Enter if nothing does."
	say "Those of one name make one LED. Ctrl-D skips the rest."
	for pair in $(echo "$outputs" | awk '{ print $1 ":" NR - 1 }' | sort -n); do
		light "${pair#*:}" || die "cannot light $kind ${pair%:*}: see \"lp5xxx info $name\""
		ask "${pair%:*}" || break
	done
	say
	[ -s "$work/answers" ] || die "no $kind has been named, so there is no overlay"

	chip_node "$device" >"$work/chip"
	awk -v kind="$kind" -v part="$part" -f "$HERE/overlay.awk" "$work/chip" "$work/answers"
	[ -z "$stopped_at" ] || die "the answer for $kind $stopped_at is wrong, so the overlay ends before it"
}
