# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx info: why the driver does not have a chip.

# show_log DEVICE_NAME: the kernel's last words about it.
show_log() {
	dmesg 2>/dev/null | grep -F " $1: " | tail -n 8 | sed 's/^\[[^]]*\] *//; s/^/  log: /'
}

# deferral DEVICE_DIRECTORY: prints what its probe waits for, and fails if it does not wait.
deferral() {
	awk -F '\t' -v name="${1##*/}" '$1 == name { print $2; found = 1 } END { exit !found }' \
		"${DEBUG%/*}/devices_deferred" 2>/dev/null && return
	read_file "$1/waiting_for_supplier"
	[ "$value" = 1 ]
}

# explain_unbound DEVICE_DIRECTORY
explain_unbound() {
	name=${1##*/} driver=$(driver_of "$1")
	ours=${1%/devices/*}/drivers/lp5xxx
	read_file "$1/driver_override"
	override=${value#"(null)"}
	if [ -z "$(part_of "$1")" ]; then
		echo "$name is $(cat "$1/modalias" 2>/dev/null), which is not a part that lp5xxx drives."
	elif [ -n "$driver" ]; then
		echo "$name has another driver, $driver: see \"Switching from mainline's drivers\" in the manual."
	elif [ ! -d "$ours" ]; then
		echo "$name has no driver, because the module is not loaded: run \"modprobe leds-lp5xxx\"."
	elif reason=$(deferral "$1"); then
		echo "$name has a deferred probe${reason:+ ($reason)}: the provider of a GPIO or a supply is" \
			"disabled or has no driver."
	elif [ "${override:-lp5xxx}" != lp5xxx ]; then
		echo "$name is kept for another driver, $override: empty $1/driver_override."
	else
		echo "$name has failed to probe, or has been unbound. To try again: echo $name >$ours/bind"
	fi
	show_log "$name"
}

is_disabled() {
	read_file "$1/status"
	case ${value:-okay} in ok | okay) return 1 ;; esac
}

# device_of NODE: prints the directory of the I2C or SPI device that was made from it.
device_of() {
	for link in /sys/bus/i2c/devices/*/of_node /sys/bus/spi/devices/*/of_node; do
		# shellcheck disable=SC3013 # BusyBox and dash have -ef
		[ ! "$link" -ef "$1" ] || { echo "${link%/*}" && return; }
	done
	return 1
}

# explain_node NODE: fails if it has a device, of which there is then no more to say.
explain_node() {
	if device=$(device_of "$1"); then
		[ -z "$(part_of "$device")" ] && explain_unbound "$device"
		return
	fi
	path=${1#"$TREE"} above=${1%/*}
	while [ "$above" != "$TREE" ] && ! is_disabled "$above"; do
		above=${above%/*}
	done
	if [ "$above" != "$TREE" ]; then
		echo "$path is on a disabled bus: give ${above#"$TREE"} status = \"okay\" in the overlay."
	elif is_disabled "$1"; then
		echo "$path is disabled: give it status = \"okay\"."
	elif [ ! -e "$1/reg" ]; then
		echo "$path has no reg: give it the chip's address or chip select."
	else
		echo "$path has no device: its bus has no driver, or something else has its address or" \
			"chip select, as spidev often does."
		dmesg 2>/dev/null | grep -F "$path" | tail -n 3 | sed 's/^\[[^]]*\] *//; s/^/  log: /'
	fi
}

# Fails if there is nothing to say. A compatible that is nearly right counts too.
explain_nodes() {
	find "$TREE/" -name compatible -exec grep -li lp5 {} + 2>/dev/null |
		while read -r file; do
			! identify "$file" || explain_node "${file%/compatible}"
		done | grep .
}

explain_no_node() {
	if [ -d "$TREE" ]; then
		echo "No chip: the device tree has no node for one. Has the bootloader applied your overlay?"
	else
		echo "No chip: this machine has no device tree, and so no node for one."
	fi
	echo "A chip on I2C can also be named by hand, here an LP5024 at 0x29 on bus 1:"
	echo "  echo lp5024 0x29 >/sys/bus/i2c/devices/i2c-1/new_device"
}
