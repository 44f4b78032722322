# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Installs tests/selftests as the kernel's own are, and runs them in a guest
# with the kernel's runner.

# shellcheck source=tests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

COLLECTION=drivers/leds/lp5xxx
# The runner, mainline's boards and its tools are the newest, whatever the kernel.
NEWEST=$("$TOP/scripts/env/kernel-source")

selftests_make() {
	mkdir -p "$OUT/selftests"
	flock "$OUT/selftests" make -s -C "$TOP/tests/selftests" KSFT="$NEWEST/tools/testing/selftests" OUTPUT="$OUT/selftests" \
		CC="clang --target=$TRIPLE" LDFLAGS="-static -fuse-ld=lld" "$@"
}

# The LP5012 node of one of mainline's boards, as it stands, in an overlay.
board_overlay() {
	printf '/dts-v1/;\n/plugin/;\n#include <dt-bindings/leds/common.h>\n'
	echo '&i2c1 { #address-cells = <1>; #size-cells = <0>;'
	sed -n '/lp5012@14 {/,$p' "$1" |
		awk 'depth || NR == 1 { print; depth += gsub(/{/, "") - gsub(/}/, "") }'
	echo '};'
}

stage_boards() {
	local board
	mkdir -p "$1"
	for board in "${MAINLINE_BOARDS[@]}"; do
		# The simulated board has another name for the LEDs' supply.
		{ echo '#define reg_6v4 supply0'; board_overlay "$NEWEST/arch/$board"; } >"$1/board.dtso"
		compile_dt "$1/board.dtso" "$1/$(basename "$board" .dts).dtbo"
	done
}

stage_selftests() {
	local ksft=$NEWEST/tools/testing/selftests dir=$1/kselftest
	selftests_make install INSTALL_PATH="$dir/$COLLECTION"
	selftests_make emit_tests COLLECTION=$COLLECTION >"$dir/kselftest-list.txt"
	cp -r "$ksft/run_kselftest.sh" "$ksft/kselftest" "$dir"
	stage_boards "$dir/$COLLECTION/boards"
	install -D -t "$1/usr/local/bin" "$NEWEST/tools/leds/get_led_device_info.sh"
	install -D -t "$1/usr/include/dt-bindings/leds" "$NEWEST/include/dt-bindings/leds/common.h"
}

# Makes results of the runner's nested KTAP, and comments of all else.
flatten_ktap() {
	sed -u -E -e 's/\r//' \
		-e '/^(# )*(TAP version|1\.\.|Totals|timeout set|guest exit)|reboot: Power down/d' \
		-e 's/^# ((not )?ok) [0-9]+ /\1 - /' \
		-e 's/^((not )?ok) [0-9]+ selftests: [^ ]* /\1 - all of /' \
		-e '/^(not )?ok - /!s/^(# )*/# /'
}

# run_selftests PATTERN [QEMU_OPTION...]: runs the tests whose names match, on
# the kernel in use. Prints a line for each case, and one for each whole test,
# so that one which stops early does not pass.
run_selftests() {
	local pattern=$1 root tests
	shift
	root=$(mktemp -d)
	stage_simulator "$root"
	stage_driver "$root"
	stage_tool "$root"
	step "Building the selftests" "selftests-$FLAVOUR" stage_selftests "$root"
	tests=$(grep -P ":$pattern" "$root/kselftest/kselftest-list.txt" | sed 's/^/-t /' | xargs)
	[ -n "$tests" ] || die "no selftest matches $pattern"
	cat >"$root/main" <<-END
		export SEED=${SEED:-1} SCALE=${SCALE:-1}
		# The runner wants GNU's timeout, and does without one.
		rm /usr/bin/timeout
		mkdir /etc/modprobe.d
		printf 'blacklist %s\n' leds_lp50xx leds_lp5860_spi >/etc/modprobe.d/lp5xxx.conf
		cd /kselftest
		./run_kselftest.sh $tests || exit
		echo 'end of tests' >/dev/kmsg
		bash -c '. /lib-assert.sh; dmesg | has_no_warning'
	END

	if boot "$root" "$@" </dev/null | flatten_ktap; then
		echo "ok - the guest ends cleanly"
	else
		echo "not ok - the guest ends cleanly"
	fi
	rm -rf "$root"
}
