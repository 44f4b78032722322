# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sets up each board of /bench/rigs under each driver, in the guest.

# shellcheck source=tests/selftests/lib-assert.sh
. /lib-assert.sh
set -euo pipefail
shopt -s inherit_errexit

sim() {
	echo "$*" >/proc/lp5xxx-sim/control
}

# Sets module and sysfs_name, or fails if mainline has no driver for the board.
choose_driver() {
	case $driver-$part-$bus-$kind in
	ours-*) module=leds-lp5xxx sysfs_name=lp5xxx ;;
	*-lp50*-i2c-rgb) module=leds-lp50xx sysfs_name=lp50xx ;;
	*-spi-rgb | *-spi-panel) module=leds-lp5860-spi sysfs_name=lp5860-spi ;;
	*) return 1 ;;
	esac
}

# Mainline's drivers break some of the datasheets' rules, and one warns on unbind.
check_conduct() {
	if [ "$driver" = ours ] && { dmesg | grep -E "$KERNEL_WARNING" ||
		grep . /proc/lp5xxx-sim/breaches; }; then
		echo "$rig: the driver has misbehaved"
		return 1
	fi
}

# each_rig FUNCTION: calls it with the chips present and not yet bound, and with
# the columns of the board's line, driver, chips and bind_file set.
# shellcheck disable=SC2034 # FUNCTION uses these
each_rig() {
	echo 0 | tee /sys/bus/{i2c,spi}/drivers_autoprobe >/dev/null
	while read -r rig part bus _ leds kind clocks workloads; do
		for driver in mainline ours; do
			choose_driver || continue
			modprobe "$module"
			bind_file=/sys/bus/$bus/drivers/$sysfs_name/bind
			sim clear-breaches
			dmesg -c >/dev/null
			cat "/bench/$rig.dtbo" >/proc/lp5xxx-sim/overlay
			read -ra chips <<<"$(cd /proc/lp5xxx-sim && echo */ | tr -d /)"
			"$1"
			sim remove
			check_conduct
		done
	done </bench/rigs
}
