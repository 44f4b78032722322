# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the parts of tests/suites/bindings.

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

# chip_overlay BUS PART REG BODY: prints an overlay with one chip. BUS is i2c or spi.
chip_overlay() {
	cat <<-END
		/dts-v1/;
		/plugin/;
		#include <lp5xxx.h>
		#define LED(at, ...) led@at { reg = <at>; color = <1>; __VA_ARGS__ };
		#define MULTI(at, ...) multi-led@0 { reg = <at>; color = <9>; __VA_ARGS__ };
		#define SINGLE(outputs, ...) led-a { led-sources = <outputs>; color = <1>; __VA_ARGS__ };
		#define COLOURS(...) multi-led-a { color = <9>; __VA_ARGS__ };
		&${1}0 { led-controller { compatible = "ti,lp$2"; reg = <$3>; $4 }; };
	END
}

# compile_on_board SOURCE NAME: makes $WORK/NAME.dtbo, and NAME.dtb of the board with it.
compile_on_board() {
	compile_dt "$1" "$WORK/$2.dtbo"
	apply_to_board "$WORK/$2.dtbo" "$WORK/$2.dtb"
}

# contains FILE PATTERN...: each extended regular expression matches a line.
contains() {
	local pattern
	cat "$1"
	for pattern in "${@:2}"; do
		grep -qE -e "$pattern" "$1" || die "expected: $pattern"
	done
}

# run_guest ROOT COMMANDS: with the simulator and the driver.
run_guest() {
	mkdir -p "$1"
	echo "$2" >"$1/main"
	cp -r "$STAGED/." "$1"
	TIMEOUT=300 boot "$1" </dev/null | tr -d '\r'
}
