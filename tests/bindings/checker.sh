# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# scripts/check-overlay.

use_kernel "$PACKAGED"
STAGED=$WORK/staged-packaged
stage_simulator "$STAGED"
stage_driver "$STAGED"

# checker_says STATUS OVERLAY PATTERN...
checker_says() {
	local status=0
	OVERLAY=$2 "$TOP/scripts/check-overlay" >"$WORK/said" 2>&1 || status=$?
	contains "$WORK/said" "${@:3}"
	same $status "$1"
}

# checker_refuses BUS PART REG BODY PATTERN...
checker_refuses() {
	chip_overlay "${@:1:4}" >"$WORK/wrong.dtso"
	checker_says 1 "$WORK/wrong.dtso" "${@:5}"
}

# This one builds the modules, as a user's run does.
STAGED='' check "check-overlay accepts another board's overlay, and shows a warning" \
	checker_says 0 "$TOP/tests/bindings/other-board.dtso" \
	'^note: &i2c3 is simulated by &i2c1$' '^note: pinctrl-0 is left out' \
	'rgb:ring-1 +green=3 red=4 blue=5$' 'a label with spaces +output=11$' \
	'multicolor:bank +amber=1,7$' 'multicolor:key-1 +blue=18 white=19$' \
	'^warning: .*asks to be lit'

order_is_unstated() {
	chip_overlay spi 5860 0 'multi-led@0 { reg = <0>; color = <9>; label = "px";
		led@0 { reg = <0>; color = <1>; }; led@1 { reg = <1>; color = <3>; }; };' >"$WORK/unstated.dtso"
	checker_says 0 "$WORK/unstated.dtso" '^warning: spi0.0: the order depends on the loader' \
		'^  at offset=0 the kernel gives led=px color=red, and a bootloader led=px color=blue$'
}

order_is_stated() {
	checker_says 0 "$TOP/dt-bindings/overlays/mikroe-led-ring-2-click.dtso" 'merged it before boot' 'passes the schema'
	! grep -E '^warning|lp5xxx-sim|reboot' "$WORK/said"
}

# A bootloader reverses the nodes, but neither the pixels nor the colours may move.
zones_light_by_pin() {
	chip_overlay i2c 5018dgs 0x28 'LP50XX_ZONE(LED_FUNCTION_KBD_BACKLIGHT, 4, GREEN, RED, BLUE)
		led-ir { label = "an ir"; ti,order = <1>; led-sources = <17 12>; };
		led@d { label = "pin"; ti,order = <2>; reg = <13>; };' >"$WORK/zones.dtso"
	checker_says 0 "$WORK/zones.dtso" '^0-0028: ti,lp5018dgs, LEDs: 3$' \
		'rgb:kbd_backlight +4 pixels$' 'pixel 0 +red=1 green=0 blue=2$' 'pixel 3 +red=10 green=9 blue=11$' \
		'an ir +2 pixels$' 'pixel 0 +output=17$' 'pixel 1 +output=12$' 'pin +output=13$'
	! grep '^warning: 0-0028' "$WORK/said"
}

check "check-overlay lights zones on the 28-pin LP5018, by pin" zones_light_by_pin
check "check-overlay warns if the order depends on the loader" order_is_unstated
check "check-overlay does not if the macros have stated it, and shows nothing of the simulator's" order_is_stated
check "check-overlay refuses what only the schema does" \
	checker_refuses i2c 5012 0x14 'vdd-supply = <&reg_5v>; LED(0)' \
	"^error: .*'vdd-supply' does not match" 'refused by the schema$'
check "check-overlay refuses an output that is claimed twice" \
	checker_refuses i2c 5012 0x14 'MULTI(0, LED(1)) LED(1)' \
	'^error: .*output 1 is claimed twice' 'refused by the driver$'
check "check-overlay refuses a zone whose colours have lists of different lengths" \
	checker_refuses i2c 5012 0x14 'COLOURS(SINGLE(0 1) led-b { color = <2>; led-sources = <2>; };) LED(9)' \
	'^error: .*multi-led-a' 'refused by the driver$'
check "check-overlay refuses a chip that fails to probe" \
	checker_refuses spi 5860 0 'ti,scan-lines = <1>; LED(18)' \
	'^error: .*which is not scanned' '^error: spi0.0: the driver has not bound' 'refused by the driver$'
check "check-overlay refuses a chip that is disabled" \
	checker_refuses i2c 5012 0x14 'status = "disabled"; LED(0)' '^error: no chip found'
check "check-overlay refuses a part that does not exist" \
	checker_refuses i2c 5013 0x14 'LED(0)' '^error: 0-0014: no chip found'
check "check-overlay refuses an overlay without a chip" \
	checker_refuses i2c 8860 0x14 'LED(0)' '^error: no chip found'
check "check-overlay refuses a syntax error" \
	checker_refuses i2c 5012 0x14 'label = ;' 'wrong.dtso:8.* syntax error'
