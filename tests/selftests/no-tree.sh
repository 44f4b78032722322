#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Chips, or LEDs, that no device tree describes.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

ADAPTER=/sys/bus/i2c/devices/i2c-1

# unlisted PART ADDRESS DOTS: a chip that the simulator has, but no driver is told of.
unlisted() {
	chip "$1" "i2c@$2" "status = \"disabled\"; sim,dots = <$3>;"
	apply
}

# new_device PART ADDRESS LEDS [PEAK_UA]
new_device() {
	local last=$(($3 - 1)) name
	unlisted "$1" "$2" $((3 * $3))
	trap 'put $ADAPTER/delete_device '"$2" EXIT
	put $ADAPTER/new_device "$1 $2"
	name=$1-$CHIP:rgb:indicator
	same "$(find $LEDS/ -name "$name-*" | wc -l)" "$3" "the number of LEDs is"
	lit ""
	holds "$LEDS/$name-0/multi_index" "red green blue"
	put "$LEDS/$name-0/brightness" 255
	color "$name-$last" 255 "0 0 1"
	lights 0=65535 1=65535 2=65535 $((3 * last + 2))=257
	output 0
	same "$PEAK_UA" "${4:-$PEAK_UA}" "the current is"
	quiet
}

# childless PART BUS PROPERTIES LEDS
childless() {
	local last=$(($4 - 1)) leds
	chip "$1" "$2" "$ENABLE sim,dots = <$((3 * $4))>; $3"
	apply
	leds=("$LEDS/$1-$CHIP":rgb:indicator-*)
	same ${#leds[@]} "$4" "the number of LEDs is"
	lit ""
	color "$1-$CHIP:rgb:indicator-$last" 255 "0 0 255"
	lights $((3 * last + 2))=65535
	quiet
}

all_disabled() {
	chip lp5012 i2c
	single led 0 'status = "disabled";'
	apply
	unbound
	logged "no usable LED among 0 enabled child nodes"
}

names_differ() {
	unlisted lp5009 0x14 0
	unlisted lp5009 0x15 0
	trap 'put $ADAPTER/delete_device 0x14; put $ADAPTER/delete_device 0x15' EXIT
	put $ADAPTER/new_device "lp5009 0x14"
	put $ADAPTER/new_device "lp5009 0x15"
	put $LEDS/lp5009-1-0015:rgb:indicator-1/brightness 255
	lights 3=65535 4=65535 5=65535
	logged renamed 0
}

# The simulator has the nodes, in tests/sim/software-nodes.c.
software_nodes() {
	[ "$1" = i2c ] || need_linux 5.13 "a board cannot give an SPI device nodes"
	local plain=plain count=1
	chip lp5862 "$1" 'status = "disabled"; sim,dots = <36>;'
	apply
	trap 'sim software-nodes off' EXIT
	sim software-nodes "$1"
	# Linux 6.18's LED core does not name an LED after a software node.
	if [ ! -e $LEDS/plain ]; then
		logged "plain: its name needs a label"
		plain=$(cd $LEDS && echo lp5862-*::indicator-1) count=2
	fi
	same "$(cd $LEDS && echo *)" "$plain rgb:status"
	holds $LEDS/rgb:status/multi_index "green red"
	holds "$LEDS/$plain/max_brightness" 100
	lights 4=13107 20=25700
	chip_has curve exponential
	output 20
	between "$PEAK_UA" 1990 2000 "the current"
	logged "bad: dot 36 does not exist"
	logged "lp5xxx " $count
}

# Removing an LED must neither free its node, which the board still owns, nor keep it for ever.
software_nodes_outlast_leds() {
	local nodes=/sys/kernel/software_nodes/controller round
	chip lp5862 i2c 'status = "disabled"; sim,dots = <36>;'
	apply
	trap 'sim software-nodes off' EXIT
	sim software-nodes i2c
	for round in 1 2 3; do
		unbind_chip
		[ -d $nodes/plain ] || fail "unbinding $round has freed an LED's node"
		bind_chip
		lights 4=13107 20=25700
	done
	sim software-nodes off
	[ ! -e $nodes ] || fail "the nodes are still there after the board has removed them"
}

add "new_device: lp5024" new_device lp5024 0x29 8
add "new_device: lp5860" new_device lp5860 0x44 66 3794
add "new_device: lp5861t" new_device lp5861t 0x40 6 9485
add "a node with no children: lp5036" childless lp5036 i2c "" 12
add "a node with no children: only the scanned dots" childless lp5868t spi "ti,scan-lines = <6>;" 36
add "a node whose children are all disabled gets no default LEDs" all_disabled
add "two chips of one kind have different names" names_differ
add "software nodes on i2c" software_nodes i2c
add "software nodes on spi" software_nodes spi
add "software nodes outlast their LEDs" software_nodes_outlast_leds
run_cases
