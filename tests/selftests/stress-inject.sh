#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Fails each transfer and each allocation of probe, and each transfer of sleep, in turn.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

KINDS=(nack short timeout cut)

# unbound_chip PART BUS PROPERTIES [DEFAULT_STATE]
unbound_chip() {
	autoprobe 0
	chip "$1" "$2" "$ENABLE vcc-supply = <&supply0>; vled-supply = <&supply1>; $3"
	multi led 0 0 "$ON" "$FULL led-max-microamp = <2000>;"
	single other 4 "default-state = \"${4:-off}\"; retain-state-suspended;"
	apply
}

# The chip works, and all is released once it is unbound.
check_and_unbind() {
	bound
	lights 0=65535
	unbind_chip
	[ ! -e $LEDS/led ]
	[ ! -e $LEDS/other ]
	board_has supply0 0 supply1 0 gpio0 0 gpios_requested 0
}

leave_running() {
	sim supply 0 1
	sim gpio 0 1
	pause 0.002
	if [ "$PART" = lp5036 ]; then
		sim poke "$CHIP" 0 0x40
	else
		sim poke "$CHIP" 0 1 0x58
	fi
}

# each_transfer COMMAND...: until COMMAND makes too few transfers to meet the fault.
each_transfer() {
	local skip kind
	for kind in "${KINDS[@]}"; do
		for ((skip = 0; ; skip++)); do
			sim clear
			sim fail "$kind" $skip 1
			"$@"
			! bus_has failed 0 >/dev/null || break
		done
		between $skip 3 100 "the number of transfers"
	done
}

probe_once() {
	[ "$1" != keep ] || leave_running
	# Probe tries four times, so one failed transfer must not fail it.
	bind_chip
	sim fail off
	check_and_unbind
}

probe_transfers() {
	unbound_chip "$@"
	each_transfer probe_once "${4:-}"
}

sleep_once() {
	suspend_system
	lights "$@"
	sim fail off
	bus_has while_suspended 0
}

# sleep_transfers PART BUS PROPERTIES DEFAULT_STATE LIT...
sleep_transfers() {
	unbound_chip "${@:1:4}"
	bind_chip
	each_transfer sleep_once "${@:5}"
}

probe_allocations() {
	local failslab=/sys/kernel/debug/failslab n=0 status=0
	[ -d $failslab ] || skip "the kernel has no failslab"
	[ "$2" != i2c ] || need_linux 6.1 "the I2C core leaks the name of a client that it fails to register"
	put $failslab/ignore-gfp-wait N
	put $failslab/verbose 0
	unbound_chip "$@" keep
	while ((status == 0)); do
		n=$((n + 1))
		leave_running
		"$HERE/fail-nth" $n "$DRIVER/bind" "$CHIP" || status=$?
		((status == 0)) || bound
		# A probe that fails early leaves the bootloader's power as it is.
		[ -e "$DEV/driver" ] || bind_chip
		check_and_unbind
	done
	same $status 1
	between $n 30 2000 "the number of allocations"
}

for chip in "lp5036|i2c|" "lp5861|i2c|" "lp5861|spi|$VSYNC"; do
	IFS='|' read -r part bus properties <<<"$chip"
	chip=("$part" "$bus" "$properties")
	add "$part $bus: each transfer of probe" probe_transfers "${chip[@]}"
	add "$part $bus: each transfer of a probe that keeps the light" probe_transfers "${chip[@]}" keep
	add "$part $bus: each transfer of suspend and resume" sleep_transfers "${chip[@]}" off 0=65535
	add "$part $bus: the same, with an LED retained" sleep_transfers "${chip[@]}" on 0=65535 4=65535
	# An LP586x on I2C makes every allocation that an LP50xx does.
	[ "$part" = lp5036 ] || add "$part $bus: each allocation of probe" probe_allocations "${chip[@]}"
done
add "nothing has leaked" no_leaks
run_cases
