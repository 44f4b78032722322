# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The assertions that every test shares, in a guest or on the host.

SIM=/proc/lp5xxx-sim

# What a kernel prints when it finds a bug.
KERNEL_WARNING='WARNING: |BUG: |kernel BUG|Oops|Call trace|Backtrace|INFO: |OF: ERROR|%pA'
KERNEL_WARNING+='|new suspected memory leaks'

fail() {
	echo "# $*"
	return 1
}

# same VALUE EXPECTED [WHAT]
same() {
	[ "$1" = "$2" ] || fail "${3:-got} \"$1\", not \"$2\""
}

# pause SECONDS: a read that times out, which spares an emulated CPU a process.
pause() {
	[ -n "${NEVER:-}" ] || exec {NEVER}<> <(:)
	read -rt "$1" -u "$NEVER" || true
}

# eventually COMMAND...: waits 5 s, or PATIENCE, for COMMAND to succeed; the last try is aloud.
eventually() {
	local tries
	for ((tries = 0; tries < 100 * ${PATIENCE:-5}; tries++)); do
		! "$@" >/dev/null || return 0
		pause 0.01
	done
	"$@"
}

# lit OUTPUT=LEVEL...: exactly these outputs of the simulated $CHIP give light now.
lit() {
	same "$(<"$SIM/$CHIP/lit")" "$*" "$CHIP shows"
}

lights() {
	eventually lit "$@"
}

# has_no_warning: the kernel's log, on standard input, is not empty and shows no bug.
has_no_warning() {
	local log
	log=$(cat)
	[ -n "$log" ] || fail "the kernel's log is empty" || return
	! grep -E "$KERNEL_WARNING" <<<"$log" || fail "the kernel has warned"
}
