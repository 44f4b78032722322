#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: [HOLD=seconds] hardware.sh [DEVICE...]
#
# Tests all chips, or the named ones (1-0030, spi0.0), and prints a report in
# KTAP. It needs root and debugfs, but no simulator and no other
# file. Each colour of each LED is lit for HOLD seconds;
# watch that the LED and the colour are the ones that the report names. An LP50xx
# cannot see its LEDs, so nothing but that watching tests them.
#
# Exit status:
#   0  All that the chips can test has been tested, and has passed.
#   1  A test has failed.
#   2  The tests could not run: no root, no debugfs, or a wrong DEVICE or HOLD.
#   3  None has failed, but something could not be tested.
#   4  No chip is bound to the driver.
#
# Because this script must run by itself, it has the table of parts. The other commands of
# lp5xxx ask it, with "hardware.sh --identify FILE".

# A row for each family of chips:
#   stem       How the names of its parts begin.
#   endings    How they end.
#   kind       What the datasheet calls a place for an LED.
#   curve      The dimming curve, unless the device tree names one.
#   intensity  The highest multi_intensity: a number, or max_brightness.
#   faults     Whether the chip can find open and shorted LEDs.
#   shown      A pattern for the registers that say what is shown. Faults come and go, so their
#              registers are left out.
FAMILIES='
lp50  09,12,18,18dgs,24,30,36 output exponential 255            no  ^0x
lp586 0,1,2,4,6,8,0t,1t,6t,8t dot    linear      max_brightness yes ^0x([23]|00[5-8])
'

HOLD=${HOLD:-0.3}
DEBUG=/sys/kernel/debug/lp5xxx
CONTROLS='global_off global_brightness group1_brightness group2_brightness group3_brightness'
LED_FILES='multi_intensity brightness trigger delay_on delay_off pattern invert'
tests=0
failures=0
untested=0

# identify FILE: finds the name in a modalias or a compatible, and sets part and the columns of its
# row. If the name has a family's stem but none of its endings, part is empty. Fails for other names.
identify() {
	written=$(grep -saoE '(lp|LP)5[0-9]+[a-z]*' "$1" | tail -n 1)
	[ -n "$written" ] || return
	part=$(echo "$written" | tr '[:upper:]' '[:lower:]')
	while read -r stem endings kind curve intensity faults shown; do
		[ "${part#"$stem"}" != "$part" ] || continue
		case ,$endings, in *,"${written#"$stem"}",*) ;; *) part= ;; esac
		return 0
	done <<-END
		$FAMILIES
	END
	return 1
}

# report STATUS TEST
report() {
	tests=$((tests + 1))
	if [ "$1" = 0 ]; then
		printf 'ok %d %s: %s\n' $tests "$name" "$2"
	else
		printf 'not ok %d %s: %s\n' $tests "$name" "$2"
		failures=$((failures + 1))
	fi
}

# not_tested TEST REASON
not_tested() {
	untested=$((untested + 1))
	report 0 "$1 # SKIP not tested: $2"
}

cannot_run() {
	echo "Bail out! $*"
	exit 2
}

comment() {
	sed 's/^/#   /'
}

# The registers that say what is shown.
registers() {
	[ -n "$dump" ] || return 0
	values=$(cat "$debug/registers") || return
	echo "$values" | grep -E "$shown"
}

# The LED's name as the driver's files write it.
escaped_name() {
	printf %s "${led##*/}" | od -An -v -tu1 | awk '{
		for (i = 1; i <= NF; i++) {
			plain = $i > 32 && $i < 127 && !index("\\=\"\047", sprintf("%c", $i))
			text = text sprintf(plain ? "%c" : "\\x%02x", $i)
		}
	} END { print text == "-" ? "\\x2d" : text }'
}

# outputs INDEX: "output 4" or "dot 4", for that colour of the LED. A bank and a zone have several.
outputs() {
	NAME=$label awk -v kind="$kind" -v index_="$1" -v colours="$(echo "$colours" | wc -w)" '
		$2 == "led=" ENVIRON["NAME"] { output[count++] = substr($1, 8); is_zone = NF > 3 }
		END {
			each = count / colours
			for (i = 0; i < each; i++)
				printf "%s%s", i ? "," : kind " ",
					output[is_zone ? i * colours + index_ - 1 : (index_ - 1) * each + i]
		}' "$debug/outputs"
}

# one_colour INDEX: the intensities that light this colour alone.
one_colour() {
	values='' position=0
	for limit in $limits; do
		position=$((position + 1))
		values="$values $((position == $1 ? limit : 0))"
	done
	echo "${values# }"
}

# show INDEX BRIGHTNESS
show() {
	[ -z "$limits" ] || one_colour "$1" >"$led/multi_intensity" || return
	echo "$2" >"$led/brightness"
}

# Each colour must change the registers, to just what the driver has written.
walk_colours() {
	max=$(cat "$led/max_brightness")
	show 0 0 && dark=$(registers) || return
	previous=$dark
	index=0
	for colour in $colours; do
		index=$((index + 1))
		show $index "$max" && now=$(registers) || return
		printf '#   %s %s: %s\n' "$label" "$colour" "$(outputs $index)"
		sleep "$HOLD"
		[ -n "$dump" ] || continue
		[ "$now" != "$previous" ] || return
		mismatches=$(cat "$debug/mismatches") && [ -z "$mismatches" ] || return
		previous=$now
	done
	show 0 0 && [ "$(registers)" = "$dark" ]
}

# each_led FUNCTION: calls it with $led set. A name may start with a dot.
each_led() {
	for led in "$device"/leds/* "$device"/leds/.[!.]* "$device"/leds/..?*; do
		[ ! -e "$led" ] || "$1"
	done
}

# Other LEDs must hold still while one is tested, so all triggers are stopped.
save_and_stop() {
	mkdir -p "$saved/leds/${led##*/}"
	for file in $LED_FILES; do
		[ ! -e "$led/$file" ] || sed 's/.*\[\(.*\)\].*/\1/' "$led/$file" >"$saved/leds/${led##*/}/$file"
	done
	# The LED core refuses this while another driver has the LED.
	echo 0 2>/dev/null >"$led/brightness" || rm -r "$saved/leds/${led##*/}"
}

restore_led() {
	for file in $LED_FILES; do
		[ ! -s "$saved/leds/${led##*/}/$file" ] || cat "$saved/leds/${led##*/}/$file" >"$led/$file"
	done
}

# Nothing may dim the chip while it is tested.
save_and_raise_controls() {
	for file in $CONTROLS; do
		[ -e "$device/$file" ] || continue
		cat "$device/$file" >"$saved/$file"
		case $file in *_off) echo 0 ;; *) echo 255 ;; esac >"$device/$file" || return
	done
}

# A zone shows its colours only where its picture is not black.
save_and_fill_pictures() {
	grep -q ' pixel=' "$device/frame_layout" || return 0
	cat "$device/frame" >"$saved/frame" || return
	printf '%b' "$(awk '{ printf (NF > 3 ? "\\0377" : "\\0000") }' "$device/frame_layout")" >"$device/frame"
}

restore() {
	[ ! -s "$saved/frame" ] || cat "$saved/frame" >"$device/frame"
	for file in $CONTROLS; do
		[ ! -s "$saved/$file" ] || cat "$saved/$file" >"$device/$file"
	done
	each_led restore_led
	rm -rf "$saved"
}

# What the datasheets leave open and the driver cannot make up for, as this chip answers it.
report_answers() {
	case $part:$name in
	lp586*:*-0054)
		echo "# unconfirmed: a read at the broadcast address is $([ -n "$dump" ] || echo "not ")answered"
		;;
	lp586[068]t:*)
		asked=$(od -An -j3 -tu1 "$device/of_node/ti,scan-lines" 2>/dev/null | tr -d ' ')
		held=$(echo "$dump" | sed -n 's/^0x001 //p')
		if [ "${asked:-6}" -lt 6 ] && [ -n "$held" ]; then
			echo "# unconfirmed: asked to scan $asked lines, the chip holds $((held >> 3 & 15))"
		else
			echo "# unconfirmed: for an answer on fewer than 6 lines, set ti,scan-lines to that"
		fi
		;;
	esac
}

# Sets dump, which is empty for a chip that cannot be read. Fails if it should have been.
test_registers() {
	title="the registers can be read"
	dump=$([ ! -e "$debug/registers" ] || cat "$debug/registers")
	report_answers
	if [ -n "$dump" ]; then
		report 0 "$title"
		echo "$dump" | awk '{ row = substr($1, 1, 4) }
			row != last { printf "%s%s:", last ? "\n" : "", $1; last = row }
			{ printf " %s", substr($2, 3) } END { print "" }' | comment
	elif [ ! -e "$debug/registers" ]; then
		not_tested "$title" "the board has no MISO"
	elif [ "${name#*-}" = 0054 ]; then
		not_tested "$title" "not at the broadcast address"
	else
		report 1 "$title"
		return 1
	fi
}

# Chip_EN is the only bit of register 0.
test_enabled() {
	[ -n "$dump" ] || return 0
	! echo "$dump" | grep -qx '0x000 0x00'
	report $? "the chip is enabled"
}

# This comes before the colours, whose writes would mend some of the registers.
test_mismatches() {
	[ -n "$dump" ] || return 0
	mismatches=$(cat "$debug/mismatches") && [ -z "$mismatches" ]
	report $? "the registers hold what the driver has written"
	[ -z "$mismatches" ] || echo "$mismatches" | comment
}

# Older kernels have no multi_max_intensity.
intensity_limits() {
	limit=$intensity
	[ "$limit" != max_brightness ] || limit=$(cat "$led/max_brightness")
	cat "$led/multi_max_intensity" 2>/dev/null || sed "s/[^ ][^ ]*/$limit/g" "$led/multi_index" 2>/dev/null
}

single_colour() {
	NAME=$label awk '$2 == "led=" ENVIRON["NAME"] { print $3 == "color=-" ? "single" : substr($3, 7); exit }' \
		"$debug/outputs"
}

test_led() {
	label=$(escaped_name)
	if [ ! -d "$saved/leds/${led##*/}" ]; then
		not_tested "$label reads back" "another driver has it, such as leds-group-multicolor"
		return
	fi
	limits=$(intensity_limits)
	colours=$(cat "$led/multi_index" 2>/dev/null || single_colour)
	if ! walk_colours; then
		report 1 "$label reads back"
	elif [ -n "$dump" ]; then
		report 0 "$label reads back"
	else
		not_tested "$label reads back" "the chip cannot be read"
	fi
	echo 0 >"$led/brightness"
}

test_colours() {
	saved=$(mktemp -d)
	trap 'restore; exit 130' INT TERM HUP PIPE
	each_led save_and_stop
	save_and_raise_controls && save_and_fill_pictures
	report $? "nothing dims the chip"
	each_led test_led
	restore
	trap - INT TERM HUP PIPE
}

count_led() {
	led_count=$((led_count + 1))
}

# The driver goes on without an LED whose node it refuses.
test_nodes() {
	node_count=0 led_count=0
	for node in "$device"/of_node/*/; do
		[ -d "$node" ] || continue
		[ -e "$node/status" ] && ! grep -q '^ok' "$node/status" || node_count=$((node_count + 1))
	done
	each_led count_led
	[ $led_count -ge $node_count ] ||
		report 1 "only $led_count of its $node_count LED nodes have made an LED: the log says why"
}

test_dots() {
	title="no LED is open or shorted"
	if [ "$faults" = no ]; then
		echo "# $name: an $(echo "$stem" | tr '[:lower:]' '[:upper:]')xx cannot test its LEDs: only what you have seen does"
		return
	fi
	if [ ! -e "$debug/self_test" ]; then
		not_tested "$title" "the chip cannot be read by itself"
		return
	fi

	result=$(echo 1 >"$debug/self_test" && cat "$debug/self_test")
	case $result in
	*" open=0 short=0 untested=0"*) report 0 "$title" ;;
	*" open=0 short=0 "*) not_tested "$title" "some are too faint, by max-brightness or current" ;;
	*) report 1 "$title" ;;
	esac
	{ echo "$result"; grep -v status=ok "$debug/dots"; } | comment

	[ -e "$device/panel_frame" ] || return 0
	title="VSYNC reaches the chip"
	case $result in
	'' | *vsync=fail*) report 1 "$title" ;;
	*vsync=untested*) not_tested "$title" "that needs a scanned dot with no LED" ;;
	*) report 0 "$title" ;;
	esac
}

test_device() {
	name=${device##*/}
	debug=$DEBUG/$name
	identify "$device/modalias"
	echo "# $name: $(cat "$device/modalias")"
	test_nodes
	test_registers || return
	test_enabled
	test_mismatches
	test_colours
	test_dots
	comment <"$debug/stats"
}

# bound NAME: prints the device's directory.
bound() {
	for directory in /sys/bus/i2c/drivers/lp5xxx/"$1" /sys/bus/spi/drivers/lp5xxx/"$1"; do
		[ ! -e "$directory/frame" ] || { echo "$directory" && return; }
	done
	return 1
}

# A chip that has failed to probe must not pass for want of being looked at.
test_unbound() {
	for device in /sys/bus/i2c/devices/* /sys/bus/spi/devices/*; do
		name=${device##*/}
		identify "$device/modalias" || continue
		! bound "$name" >/dev/null || continue
		if [ -e "$device/driver" ]; then
			not_tested "the driver has the chip" "another driver has it"
		else
			report 1 "the driver has the chip"
		fi
	done
}

if [ "${1:-}:$#" = --identify:2 ]; then
	identify "$2" && echo "$kind $curve $intensity $part"
	exit
fi

echo "KTAP version 1"
echo "# $(uname -srm)"
case $HOLD in
*[!0-9.]* | *.*.* | .) cannot_run "HOLD=$HOLD is not a number of seconds" ;;
esac
named=$#
for name; do
	shift
	set -- "$@" "$(basename -- "$name")"
done
if [ $# = 0 ]; then
	for frame in /sys/bus/*/drivers/lp5xxx/*/frame; do
		[ ! -e "$frame" ] || set -- "$@" "$(basename "${frame%/*}")"
	done
fi
if [ $# = 0 ]; then
	echo "1..0 # SKIP no chip is bound to lp5xxx"
	exit 4
fi
for name; do
	bound "$name" >/dev/null || cannot_run "$name is not bound to lp5xxx"
	[ -r "$DEBUG/$name/outputs" ] || cannot_run "cannot read $DEBUG/$name: run as root, with debugfs mounted"
done

for name; do
	device=$(bound "$name")
	test_device
done
[ "$named" != 0 ] || test_unbound
dmesg | grep 'lp5xxx ' | tail -n 30 | comment

echo "1..$tests"
[ $failures = 0 ] || exit 1
[ $untested = 0 ] || exit 3
