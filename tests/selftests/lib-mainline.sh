# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Gives the same tree to mainline's drivers and to this one.

# mainline_module: sets MODULE for the chip.
mainline_module() {
	[[ $PART == lp50* ]] && MODULE="leds-lp50xx" || MODULE="leds-lp5860-spi"
	modprobe -D "$MODULE" >/dev/null 2>&1 || skip "$MODULE is not built"
}

# with ours|mainline PART BUS BUILDER...: a fresh chip, with the LEDs that BUILDER adds.
with() {
	local properties=
	remove_overlays
	# leds-lp50xx warns when it disables the supply that it never enabled, but
	# not if it could not get one.
	[ "$1" = ours ] || properties='vled-supply = <&gpio>;'
	chip "$2" "$3" "$properties ${CHIP_PROPERTIES:-}"
	mainline_module
	"${@:4}"
	autoprobe 0
	apply
	if [ "$1" = mainline ]; then
		modprobe "$MODULE"
		[[ $PART == lp50* ]] && DRIVER=${DRIVER%/*}/lp50xx || DRIVER=${DRIVER%/*}/lp5860-spi
		trap 'remove_overlays; sim clear-breaches; rmmod $MODULE' EXIT
	fi
	bind_chip 2>/dev/null || true
}
