# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034 # the tests use the variables
#
# Runs test cases on the simulated board, and asserts on it. A case stops at
# its first command that fails. It also fails if it broke a datasheet's rule,
# made the kernel warn, or left a supply on or a GPIO requested.

HERE=$(cd "$(dirname "$0")" && pwd)
LEDS=/sys/class/leds
SEED=${SEED:-1}

# shellcheck source=/dev/null
. "$HERE/../../../kselftest/ktap_helpers.sh"
# shellcheck source=tests/selftests/lib-assert.sh
. "$HERE/lib-assert.sh"
# shellcheck source=tests/selftests/lib-tree.sh
. "$HERE/lib-tree.sh"

CASES=()

# add DESCRIPTION FUNCTION [ARGUMENT...]
add() {
	CASES+=("$(printf '%q ' "$@")")
}

skip() {
	echo "$*" >"$TMP/skip"
	exit "$KSFT_SKIP"
}

# need i2c|spi|debugfs|lp5xxx...
need() {
	local what
	for what; do
		case $what in
		debugfs)
			grep -qw debugfs /proc/filesystems || skip "the kernel has no debugfs"
			[ -d /sys/kernel/debug/lp5xxx ] || fail "the driver has no folder in debugfs"
			;;
		lp5xxx) command -v lp5xxx >/dev/null || skip "the lp5xxx tool is not installed" ;;
		*) [ -d "/sys/bus/$what" ] || skip "the kernel has no $what" ;;
		esac
	done
}

# linux_is_at_least VERSION
linux_is_at_least() {
	printf '%s\n' "$1" "$(uname -r)" | sort -cV 2>/dev/null
}

# need_linux SERIES REASON: Documentation/kernels.rst lists the differences that a user can see.
need_linux() {
	linux_is_at_least "$1" || skip "before Linux $1, $2"
}

# max_sub_leds: prints the most sub-LEDs that the LED core lets one LED have.
max_sub_leds() {
	if linux_is_at_least 6.1; then echo 15; else echo 10; fi
}

# hundredths: sets NOW to the hundredths of a second since boot.
hundredths() {
	read -r NOW _ </proc/uptime
	NOW=$((10#${NOW/./}))
}

sim() {
	echo "$*" >$SIM/control
}

# between VALUE MIN MAX WHAT
between() {
	(($1 >= $2 && $1 <= $3)) || fail "$4 is $1, not $2 to $3"
}

# holds FILE TEXT. Unlike $(<FILE), it fails if reading does.
holds() {
	local text
	text=$(cat "$1") || fail "cannot read $1" || return
	same "$text" "$2" "$1 holds"
}

# refused REASON COMMAND...: COMMAND fails, and says REASON.
refused() {
	local said
	[ -n "$1" ] || fail "a refusal needs a reason" || return
	! said=$("${@:2}" 2>&1) || fail "${*:2} succeeded" || return
	[[ $said == *"$1"* ]] || fail "${*:2} said \"$said\", not \"$1\""
}

# put FILE TEXT
put() {
	echo "$2" >"$1"
}

# value FILE KEY: sets VALUE from a file of "key value" lines.
value() {
	VALUE=$'\n'$(<"$1")
	[[ $VALUE =~ $'\n'"$2 "([^$'\n']*) ]] || fail "$1 has no $2" || return
	VALUE=${BASH_REMATCH[1]}
}

# has FILE KEY VALUE [KEY VALUE...]
has() {
	local file=$1
	shift
	while (($#)); do
		value "$file" "$1" && same "$VALUE" "$2" "$1 is" || return
		shift 2
	done
}

chip_has() { has "$SIM/$CHIP/state" "$@"; }
board_has() { has $SIM/board "$@"; }
bus_has() { has $SIM/stats "$@"; }

# output NUMBER: sets LEVEL, DUTY, PEAK_UA, AVERAGE_UA and MAX_UA.
output() {
	value "$SIM/$CHIP/light" "$1"
	read -r LEVEL DUTY PEAK_UA AVERAGE_UA MAX_UA <<<"$VALUE"
}

# extremes OUTPUT: sets MIN_DUTY and MAX_DUTY, after the curve, since `sim clear`.
extremes() {
	value "$SIM/$CHIP/extremes" "$1"
	read -r MIN_DUTY MAX_DUTY _ <<<"$VALUE"
}

# poke REGISTER VALUE...: plays the bootloader.
poke() {
	sim poke "$CHIP" "$@"
}

# level BRIGHTNESS INTENSITY: sets LEVEL to what the chip should show for them.
level() {
	case $PART in
	lp50*) LEVEL=$((($1 * $2 * 65535 + 32512) / 65025)) ;;
	*) LEVEL=$((($1 * $2 + 127) / 255)) LEVEL=$((LEVEL * 257)) ;;
	esac
}

# color LED BRIGHTNESS INTENSITIES
color() {
	put "$LEDS/$1/multi_intensity" "$3"
	put "$LEDS/$1/brightness" "$2"
}

# frame OFFSET BYTE...: one write to the chip's frame.
frame() {
	local offset=$1 escapes
	shift
	printf -v escapes '\\x%02x' "$@"
	printf '%b' "$escapes" >"$TMP/frame"
	dd if="$TMP/frame" of="$DEV/${FRAME:-frame}" bs=4096 seek="$offset" oflag=seek_bytes conv=notrunc status=none
}

# stream NAME ARGUMENT...: runs stream.c, whose report is then in $TMP/NAME.
stream() {
	"$HERE/stream" "${@:2}" >"$TMP/$1"
}

# in_background NAME ARGUMENT...: the same, until `stop_background`.
in_background() {
	"$HERE/stream" "${@:2}" >"$TMP/$1" &
}

stop_background() {
	jobs -p | xargs kill
	wait
}

# settle: waits until the bus has been quiet for a while, then forgets its past.
settle() {
	local before=-1
	until value $SIM/stats transfers && [ "$VALUE" = "$before" ]; do
		before=$VALUE
		pause 0.05
	done
	sim clear
}

# The kernel's messages since the case began, less those of dev_dbg!().
messages() {
	dmesg -rc | sed '/^<7>/d; s/^<[0-9]*>//' >>"$TMP/log"
	cat "$TMP/log"
}

# logged TEXT [COUNT]
logged() {
	same "$(messages | grep -cF -- "$1" || true)" "${2:-1}" "the number of \"$1\" in the log is"
}

# The driver has said nothing.
quiet() {
	logged "lp5xxx $CHIP:" 0
}

bound() { [ -e "$DEV/driver" ] || fail "$CHIP has no driver"; }
unbound() { [ ! -e "$DEV/driver" ] || fail "$CHIP has a driver"; }
bind_chip() { put "$DRIVER/bind" "$CHIP"; }
unbind_chip() { put "$DRIVER/unbind" "$CHIP"; }

# autoprobe 0|1
autoprobe() {
	local file
	for file in /sys/bus/{i2c,spi}/drivers_autoprobe; do
		[ ! -e "$file" ] || put "$file" "$1"
	done
}

# Runs every suspend and resume callback, with no time asleep between them.
suspend_system() {
	put /sys/module/suspend/parameters/pm_test_delay 0
	put /sys/power/pm_test platform
	put /sys/power/state freeze
}

# excuse_breaches PATTERN: the case may have broken these rules, and no others.
excuse_breaches() {
	same "$(grep -vE "$1" $SIM/breaches || true)" "" "breaches:"
	sim clear-breaches
}

no_leaks() {
	local file=/sys/kernel/debug/kmemleak
	[ -e $file ] || skip "the kernel has no kmemleak"
	# kmemleak reports what is 5 s old and has not changed between two scans.
	put $file scan
	pause 5.5
	put $file scan
	holds $file ""
}

# remove_overlays: takes every chip off the board.
remove_overlays() {
	while sim remove 2>/dev/null; do :; done
}

restore_board() {
	local command
	for command in "fail off" "wire-time 0" "i2c-hz 400000" "i2c-mode plain" "i2c-quirks 0 0" \
		"i2c-hidden 0 0" "i2c-usb none" "i2c-arbitration 0" "spi-"{max,cut,cs-drop,half-duplex}" 0" \
		"fail-"{supply,gpio}" "{0..3}" 0" "trace 0"; do
		sim "$command" 2>/dev/null
	done
	for command in "$SIM"/*/; do
		command=${command%/}
		sim stall "${command##*/}" 0 2>/dev/null
		sim fail-chip "${command##*/}" 0 2>/dev/null
		sim timeout-chip "${command##*/}" 0 2>/dev/null
		sim hang "${command##*/}" 0 2>/dev/null
		sim drop-out "${command##*/}" 0 0 2>/dev/null
	done
	remove_overlays
	sim silicon default
	autoprobe 1
	[ -d /sys/module/leds_lp5xxx ] || modprobe leds-lp5xxx
}

board_is_clean() {
	local status=0
	same "$(head -n 5 $SIM/breaches)" "" "breaches:" || status=1
	board_has supply0 0 supply1 0 supply2 0 supply3 0 gpios_requested 0 || status=1
	! messages | grep -qE "$KERNEL_WARNING" || fail "the kernel has warned" || status=1
	return $status
}

run_case() {
	local description=$1 status line
	shift
	dmesg -c >"$TMP/log"
	# What came before this case may hold a splat, but is otherwise not its own.
	grep -qE "$KERNEL_WARNING" "$TMP/log" || : >"$TMP/log"
	for line in {0..7}; do
		sim gpio "$line" 0
	done
	sim clear
	sim clear-breaches
	(
		set -eE
		trap 'echo "# at ${BASH_SOURCE[0]##*/}:$LINENO" >&2' ERR
		trap 'jobs -p | xargs -r kill 2>/dev/null || true' EXIT
		"$@"
	)
	status=$?
	restore_board
	board_is_clean || status=1

	case $status in
	0) ktap_test_pass "$description" ;;
	"$KSFT_SKIP") ktap_test_skip "$description ($(<"$TMP/skip"))" ;;
	*)
		{ grep -m1 -A60 -E "$KERNEL_WARNING" "$TMP/log" || tail -n 15 "$TMP/log"; } | sed 's/^/# /'
		ktap_test_fail "$description"
		;;
	esac
}

run_cases() {
	local entry
	ktap_print_header
	if ! { [ -d $SIM ] || modprobe lp5xxx-sim; } || [ ! -d /sys/firmware/devicetree/base/sim-gpio ] ||
		! command -v dtc >/dev/null; then
		ktap_skip_all "needs dtc, the lp5xxx-sim module and its board"
		exit "$KSFT_SKIP"
	fi
	TMP=$(mktemp -d)
	trap 'rm -rf "$TMP"' EXIT
	pause 0.001
	restore_board

	ktap_set_plan ${#CASES[@]}
	for entry in "${CASES[@]}"; do
		eval "run_case $entry"
	done
	ktap_finished
}
