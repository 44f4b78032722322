#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: [HOLD=seconds] hardware.sh [DEVICE...]
#
# Tests the chips that are bound to the driver, or the named ones (1-0030,
# spi0.0), and prints a report in KTAP. It needs root and debugfs, but no
# simulator and no other file. Each colour of each LED is lit for HOLD seconds;
# watch that the LED and the colour are the ones that the report names.

HOLD=${HOLD:-0.3}
tests=0
failures=0

report() {
	tests=$((tests + 1))
	if [ "$1" = 0 ]; then
		echo "ok $tests $2"
	else
		echo "not ok $tests $2"
		failures=$((failures + 1))
	fi
}

comment() {
	sed 's/^/#   /'
}

# The registers that say what is shown. Faults come and go, so they are left out.
registers() {
	dump=$(cat "$debug/registers") || return
	case $part in
	*lp50*) echo "$dump" ;;
	*) echo "$dump" | grep '^0x[23]' ;;
	esac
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

# Each colour must change registers from what they are when dark, and its own.
walk_colours() {
	echo 0 >"$led/brightness"
	[ -z "$limits" ] || one_colour 0 >"$led/multi_intensity"
	dark=$(registers) || return
	previous=$dark
	index=0
	for colour in $colours; do
		index=$((index + 1))
		[ -z "$limits" ] || one_colour $index >"$led/multi_intensity"
		cat "$led/max_brightness" >"$led/brightness"
		now=$(registers) || return
		changed=$(printf '%s\n%s\n' "$dark" "$now" |
			awk '$1 in was && was[$1] != $2 { printf " %s=%s", $1, $2 } { was[$1] = $2 }')
		echo "#   ${led##*/} $colour:$changed"
		[ "$now" != "$previous" ] || return
		full=$(printf '0x%02x' "$(cat "$led/max_brightness")")
		case $changed in *"=$full"*) ;; *) return 1 ;; esac
		previous=$now
		sleep "$HOLD"
	done
	echo 0 >"$led/brightness"
	[ -z "$limits" ] || one_colour 0 >"$led/multi_intensity"
	[ "$(registers)" = "$dark" ]
}

# Other LEDs must hold still while one is tested, so all triggers are stopped.
save_and_stop() {
	mkdir "$saved/${led##*/}"
	for file in brightness multi_intensity delay_on delay_off pattern; do
		[ ! -e "$led/$file" ] || cat "$led/$file" >"$saved/${led##*/}/$file"
	done
	[ ! -e "$led/trigger" ] || sed 's/.*\[\(.*\)\].*/\1/' "$led/trigger" >"$saved/${led##*/}/trigger"
	echo 0 >"$led/brightness"
}

restore() {
	for led in "$device"/leds/*; do
		for file in multi_intensity brightness trigger delay_on delay_off pattern; do
			[ ! -s "$saved/${led##*/}/$file" ] || cat "$saved/${led##*/}/$file" >"$led/$file"
		done
	done
	rm -rf "$saved"
}

# What the datasheets leave open and the driver cannot make up for, as this chip answers it.
report_answers() {
	case $part:$name in
	*lp586*:*-0054)
		echo "# unconfirmed: a read at the broadcast address is $([ -n "$dump" ] || echo "not ")answered"
		;;
	*lp586[068]t*)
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

test_device() {
	name=${device##*/}
	debug=/sys/kernel/debug/lp5xxx/$name
	part=$(cat "$device/modalias")
	echo "# $name: $part"
	dump=$(cat "$debug/registers")
	status=$?
	report_answers
	case $status:$name in
	[1-9]*:*-0054)
		report 0 "$name: the registers can be read # SKIP not at the broadcast address"
		return
		;;
	esac
	report $status "$name: the registers can be read"
	echo "$dump" | awk '{ row = substr($1, 1, 4) }
		row != last { printf "%s%s:", last ? "\n" : "", $1; last = row }
		{ printf " %s", substr($2, 3) } END { print "" }' | comment

	saved=$(mktemp -d)
	trap 'restore; exit 130' INT TERM
	for led in "$device"/leds/*; do
		save_and_stop
	done
	for led in "$device"/leds/*; do
		limits=$(cat "$led/multi_max_intensity" 2>/dev/null ||
			sed "s/[^ ][^ ]*/$(cat "$led/max_brightness")/g" "$led/multi_index" 2>/dev/null)
		colours=$(cat "$led/multi_index" 2>/dev/null || echo single)
		walk_colours
		report $? "$name: ${led##*/} reads back"
		echo 0 >"$led/brightness"
	done
	restore
	trap - INT TERM

	if [ -e "$debug/self_test" ]; then
		echo 1 >"$debug/self_test" && ! grep -q result=fail "$debug/self_test"
		report $? "$name: no LED is open or shorted"
		{ cat "$debug/self_test"; grep -v status=ok "$debug/dots"; } | comment
	fi
	comment <"$debug/stats"
}

echo "KTAP version 1"
echo "# $(uname -srm)"
for device in /sys/bus/i2c/drivers/lp5xxx/*-* /sys/bus/spi/drivers/lp5xxx/spi*; do
	[ -e "$device/frame" ] || continue
	case " ${*:-${device##*/}} " in
	*" ${device##*/} "*) test_device ;;
	esac
done
dmesg | grep 'lp5xxx ' | tail -n 30 | comment

if [ $tests = 0 ]; then
	echo "1..0 # SKIP no such chip is bound to lp5xxx"
	exit 4
fi
echo "1..$tests"
[ $failures = 0 ]
