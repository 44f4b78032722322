#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Chip-wide properties and sysfs levels.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# setting PART PROPERTIES KEY VALUE...
setting() {
	chip "$1" "$([[ $1 == lp50* ]] && echo i2c || echo spi)" "$2"
	single led 0 "$ON"
	apply
	lit 0=65535
	chip_has "${@:3}"
	quiet
}

# duty PART BUS PROPERTIES BRIGHTNESS MIN MAX
duty() {
	chip "$1" "$2" "$3"
	multi led 0 0 "$ON default-brightness = <$4>;" "$FULL"
	apply
	output 0
	between "$DUTY" "$5" "$6" "the duty cycle"
}

# power_save PROPERTIES STATE
power_save() {
	chip lp5012 i2c "$1"
	single led 0
	apply
	pause 0.1
	chip_has state "$2"
	put $LEDS/led/brightness 255
	lights 0=65535
}

global_off() {
	chip lp5024 i2c
	single led 0 "$ON"
	apply
	holds "$DEV/global_off" 0
	put "$DEV/global_off" 1
	lit ""
	holds "$DEV/global_off" 1
	put "$DEV/global_off" 0
	lit 0=65535
}

night_mode() {
	chip lp5036 i2c
	multi bank "0 1" 0 "$ON" "$FULL"
	rgb far 11 "$ON default-brightness = <200>;"
	single plain 15 "$ON default-brightness = <100>;"
	single blinking 18 'linux,default-trigger = "timer";'
	apply
	put $LEDS/blinking/delay_on 100000
	frame 1 255
	lights 0=65535 3=65535 15=25700 18=65535 33=51400
	holds "$DEV/global_brightness" 255
	settle
	put "$DEV/global_brightness" 51
	lit 0=13107 3=13107 15=5140 18=13107 33=10280
	bus_has messages 1
	holds $LEDS/far/brightness 200
	grep -qF '[timer]' $LEDS/blinking/trigger

	put $LEDS/far/brightness 255
	put $LEDS/plain/brightness 255
	lights 0=13107 3=13107 15=13107 18=13107 33=13107
	suspend_system
	lit 0=13107 3=13107 15=13107 18=13107 33=13107
	put "$DEV/global_brightness" 0
	lit ""
	refused "Invalid argument" put "$DEV/global_brightness" 256
	put "$DEV/global_brightness" 255
	lit 0=65535 3=65535 15=65535 18=65535 33=65535
}

scan_lines() {
	chip lp5860 spi 'ti,scan-lines = <2>;'
	single led 35 "$ON"
	single beyond 36
	apply
	logged "led@24: dot 36 is on line 2, which is not scanned: ti,scan-lines is 2"
	output 35
	same "$AVERAGE_UA" $((PEAK_UA / 2))
}

mode_2() {
	chip lp5868t "$1" "$VSYNC"
	rgbs 48 "$ON"
	apply
	sim wire-time 1
	settle
	frame 141 1 2 3
	lit 141=257 142=514 143=771
	chip_has mode 2 vsyncs 1
	# The simulator reports a short pulse, or a write during one.
	for n in {1..50}; do
		put $LEDS/led0/multi_intensity "$n 0 0"
	done
	lights 0=12850 141=257 142=514 143=771
}

mode_3() {
	chip lp5860 "$1" "$VSYNC ti,pwm-bits = <16>;"
	rgb led 0
	multi high 1 "127 128 197"
	apply
	chip_has mode 3
	holds $LEDS/led/max_brightness 255
	color led 3 "255 128 10"
	color high 255 "255 1 254"
	lights 0=771 1=387 2=30 127=65535 128=257 197=65278
}

groups() {
	chip lp5860 "$1"
	multi pixel 0 "0 1" "$ON ti,dimming-group = <1>;" "$FULL"
	single two 17 "$ON ti,dimming-group = <2>;"
	single three 197 "$ON ti,dimming-group = <3>;"
	single none 18 "$ON"
	apply
	put "$DEV/group1_brightness" 1
	put "$DEV/group2_brightness" 2
	put "$DEV/group3_brightness" 3
	lit 0=257 1=257 17=514 18=65535 197=771
	holds "$DEV/group2_brightness" 2
	sim clear
	put "$DEV/global_brightness" 51
	lit 0=51 1=51 17=103 18=13107 197=154
	holds $SIM/log "$CHIP W 0x005 33"
}

# The simulator reports a write to any of these bits.
one_line_part() {
	local name
	chip "$1" spi 'ti,scan-lines = <1>; ti,blanking-time-ns = <500>; ti,sink-turn-on-delay;
		ti,lod-removal; ti,lsd-removal; ti,down-deghost = "off"; ti,up-deghost = "gnd";'
	single led 0 "$ON"
	apply
	lit 0=65535
	for name in blanking-time-ns sink-turn-on-delay lod-removal lsd-removal down-deghost up-deghost; do
		logged "ti,$name is ignored: ${1^^} has no such setting"
	done
	logged "lp5xxx $CHIP:" 6
}

refusals_do_not_flood() {
	local n
	chip lp5860 spi
	single led 0
	apply
	for n in {300..329}; do
		refused "Invalid argument" put "$DEV/global_brightness" "$n"
	done
	logged "is refused" 10
	pause 10
	refused "Invalid argument" put "$DEV/global_brightness" 999
	logged '"999" is refused'
}

text_forms() {
	local form n=20
	chip lp5860 spi
	single led 0 "$ON"
	apply
	for form in '%d' '%d\n' '%d\r\n' '  %d  ' '\t%d \r\n'; do
		n=$((n + 1))
		# shellcheck disable=SC2059 # the format is what is tested
		{
			printf "$form" $n >"$DEV/global_brightness"
			printf "$form" $n >"$DEV/poll_interval_ms"
			[ ! -d "$DEBUG" ] || printf "$form" 1 >"$DEBUG/clear_faults"
			[ ! -d "$DEBUG" ] || printf "$form" 1 >"$DEBUG/self_test"
		}
		lit 0=$((n * 257))
		holds "$DEV/poll_interval_ms" $n
	done
	for form in 256 -1 "" "1 2" 0x10 4294967296 $'\xff'; do
		refused "Invalid argument" put "$DEV/global_brightness" "$form"
	done
	refused "Invalid argument" put "$DEV/poll_interval_ms" 9
	logged 'global_brightness: "256" is refused: it must be 0-255'
	logged 'poll_interval_ms: "9" is refused: it must be 0 or 10-3600000'
	lit 0=$((n * 257))
}

add "LP50xx reset values" setting lp5036 "" \
	curve exponential dithering 1 power_save 1 global_off 0 max_current_ua 25500
add "LP586x reset values" setting lp5868 "" curve linear pwm_hz 125000 phase_shift 0 sink_delay 0 \
	blank_ns 1000 down_deghost 1 up_deghost 0 up_deghost_enable 1 compensation "0 0 0" \
	lod_removal 0 lsd_removal 0 max_current_ua 15000
add "35 mA" setting lp5012 'ti,max-current-microamp = <35000>;' max_current_ua 35000
add "PWM frequency" setting lp5861 'ti,pwm-frequency-hz = <62500>;' pwm_hz 62500 sub_period_ns 17000
add "phase shift" setting lp5861 'ti,pwm-phase-shift;' phase_shift 1 sub_period_ns 9250
add "blanking time" setting lp5862 'ti,blanking-time-ns = <500>;' blank_ns 500 sub_period_ns 17000
add "sink turn-on delay" setting lp5860 'ti,sink-turn-on-delay;' sink_delay 1 phase_shift 0
add "compensation" setting lp5860 'ti,low-brightness-compensation = <1 2 3>;' compensation "1 2 3"
add "no deghosting" setting lp5860 'ti,down-deghost = "off"; ti,up-deghost = "off";' \
	down_deghost 0 up_deghost_enable 0
add "most deghosting, in Mode 2" setting lp5860 "$VSYNC"' ti,down-deghost = "strong"; ti,up-deghost = "gnd";' \
	down_deghost 3 up_deghost 3 up_deghost_enable 1
add "some deghosting" setting lp5860 'ti,down-deghost = "medium"; ti,up-deghost = "vled-2.5v";' \
	down_deghost 2 up_deghost 1
add "LP50xx is exponential" duty lp5012 i2c "" 128 1000 8000
add "LP50xx made linear" duty lp5012 i2c 'ti,dimming-curve = "linear";' 128 32880 32912
add "LP586x is linear" duty lp5860 spi "" 128 32896 32896
add "LP586x made exponential" duty lp5860 spi 'ti,dimming-curve = "exponential";' 128 1000 8000
add "dithering shows the faintest light" duty lp5012 i2c "" 5 16 48
add "no dithering does not" duty lp5012 i2c 'ti,disable-dithering;' 5 0 0
add "automatic power save" power_save "" power-save
add "no automatic power save" power_save 'ti,disable-power-save;' normal
add "global off" global_off
add "global_brightness scales every kind of LP50xx LED in one burst" night_mode
add "scan lines" scan_lines
for bus in i2c spi; do
	add "$bus: Mode 2" mode_2 $bus
	add "$bus: Mode 3 keeps a dim colour's hue" mode_3 $bus
	add "$bus: groups, and a fade in one write" groups $bus
done
add "settings that the LP5861 lacks" one_line_part lp5861
add "settings that the LP5861T lacks" one_line_part lp5861t
add "refused writes do not flood the log" refusals_do_not_flood
add "text with and without newlines and spaces" text_forms
run_cases
