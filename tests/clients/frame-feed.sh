#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# examples/frame-feed.rs, from a pipe or a packet to the light. The guest has no network but loopback.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/clients/lib-picture.sh
. "$HERE/lib-picture.sh"

PORT=4048

# light_up CHIP_SELECT BYTES: binds that chip anew, and turns its zone up with a black picture.
light_up() {
	use lp5860 spi "$1"
	[ ! -e "$DEV/driver" ] || unbind_chip
	bind_chip
	head -c "$2" /dev/zero >"$DEV/frame"
	put "$DEV"/leds/*/brightness 255
	lights ""
}

# The manual's matrix, and the two pixels of frame-feed.dtso.
screen() { light_up 0 198; }
two_pixels() { light_up 2 6; }

# Prints the address of each UDP socket as the kernel does: in hexadecimal, with the host reversed.
sockets() {
	awk 'FNR > 1 { print $2 }' /proc/net/udp /proc/net/udp6
}

is_listening() {
	[ -n "$(sockets)" ]
}

# listen FILE [ADDRESS]: starts the example for DDP. What it says goes to $TMP/said.
listen() {
	frame-feed "$DEV/$1" --ddp "${@:2}" 2>"$TMP/said" &
	FEED=$!
	eventually is_listening
}

# said TEXT: the example has said this, and only once.
said() {
	same "$(grep -cF -- "$1" "$TMP/said" || true)" 1 "the number of \"$1\" in \"$(<"$TMP/said")\" is"
}

# packet HEX_BYTE...: sends one datagram that ddp-rs would not make.
packet() {
	printf '%b' "$(printf '\\x%s' "$@")" >"$TMP/packet"
	cat "$TMP/packet" >/dev/udp/127.0.0.1/$PORT
}

# frames COUNT BYTES: frames in which every byte differs from that of the frame before.
frames() {
	local n
	for ((n = 1; n <= $1; n++)); do
		picture $n "$2"
	done
}

from_a_pipe() {
	screen
	{ picture 1 100 && pause 0.1 && picture 101 98 && picture 7 198; } | frame-feed "$DEV/frame"
	lit "$(light_of 7 198)"
}

half_a_frame() {
	two_pixels
	picture 1 10 | refused "the last frame has 4 of 6 bytes" frame-feed "$DEV/frame"
	lit "$(light_of 1 6)"
}

bad_arguments() {
	two_pixels
	refused "usage: " frame-feed
	refused "usage: " frame-feed --ddp
	refused "$DEV/panel_frame: No such file" frame-feed "$DEV/panel_frame"
	refused '"4048" is not like' frame-feed "$DEV/frame" --ddp 4048
	listen frame
	refused "127.0.0.1:4048: Address already in use" frame-feed "$DEV/frame" --ddp
}

from_ddp() {
	screen
	sh -c "exec $(</recipes/ddp)" &
	eventually is_listening
	same "$(sockets)" 0100007F:0FD0 "it listens on"
	picture 1 198 | ddp-send $PORT 198
	lights "$(light_of 1 198)"
	# This goes round the sequence numbers twice.
	frames 40 198 | ddp-send $PORT 198
	lights "$(light_of 40 198)"
}

another_address() {
	two_pixels
	listen frame 127.0.0.1:5000
	same "$(sockets)" 0100007F:1388 "it listens on"
	picture 1 6 | ddp-send 5000 6
	lights "$(light_of 1 6)"
}

offset_and_timecode() {
	two_pixels
	frame 0 9
	listen frame
	picture 1 2 | ddp-send $PORT 2 3
	lights 0=2313 3=257 4=514
	picture 3 2 | ddp-send $PORT 2 1 123456789
	lights 0=2313 1=771 2=1028 3=257 4=514
}

waits_for_push() {
	two_pixels
	listen frame
	packet 40 01 01 01 00 00 00 00 00 02 01 02
	packet 40 01 01 01 00 00 00 04 00 01 03
	pause 0.2
	lit ""
	packet 41 00 00 ff 00 00 00 00 00 00
	lights 0=257 1=514 4=771
}

too_many_pixels() {
	two_pixels
	listen frame
	# Only the second packet has the push flag, and all of that packet is past the end.
	picture 1 1500 | ddp-send $PORT 1500
	lights "$(light_of 1 6)"
	picture 9 6 | ddp-send $PORT 6 4294967295
	picture 2 6 | ddp-send $PORT 6
	lights "$(light_of 2 6)"
	said "past the frame's 6 bytes"
}

# If any of these packets were taken, it would light output 0.
malformed() {
	local flags
	two_pixels
	listen frame
	packet 41
	packet 41 00 01 01 00 00 00 00 00
	for flags in 01 81 c1 43 45 49 51; do
		packet $flags 00 01 01 00 00 00 00 00 01 ff
	done
	packet 41 00 01 01 00 00 00 00 00 02 ff
	packet 41 00 01 01 00 00 00 00 ff ff ff
	packet 41 00 01 fa 00 00 00 00 00 01 ff
	picture 1 1 | ddp-send $PORT 1 5
	lights 5=257
	said "shorter than a header"
	said "not of DDP version 1"
	said "a query"
	said "shorter than its header says"
	said "[41, 00, 01, fa, 00, 00, 00, 00, 00, 01] from 127.0.0.1"
}

# newest_frame pipe|ddp: 60 frames arrive while the bus is stuck in the first.
newest_frame() {
	two_pixels
	settle
	sim stall "$CHIP" 1
	if [ "$1" = ddp ]; then
		listen frame
		frames 60 6 | ddp-send $PORT 6
	else
		frames 60 6 >"$TMP/frames"
		frame-feed "$DEV/frame" <"$TMP/frames" &
	fi
	pause 0.5
	lit ""
	sim stall "$CHIP" 0
	lights "$(light_of 60 6)"
	between "$(grep -c "^$CHIP W" $SIM/log)" 1 2 "the number of frames on the bus"
}

bus_error() {
	two_pixels
	listen frame
	sim fail-chip "$CHIP" 1
	picture 1 6 | ddp-send $PORT 6
	eventually said "carrying on"
	sim fail-chip "$CHIP" 0
	picture 2 6 | ddp-send $PORT 6
	lights "$(light_of 2 6)"
}

unbound_chip() {
	local status=0
	two_pixels
	listen frame
	unbind_chip
	picture 1 6 | ddp-send $PORT 6
	eventually said "frame: No such device"
	wait "$FEED" || status=$?
	same $status 1 "the exit status is"
}

# on_each_tile COMMAND...: runs it for each chip of the panel, with OFFSET set to the chip's first byte.
on_each_tile() {
	local device OFFSET=0
	for device in "$SIM"/1-00*; do
		use lp5860 i2c "0x${device##*-}"
		"$@"
		OFFSET=$((OFFSET + 198))
	done
}

start_tile() {
	bind_chip
	put "$DEV"/leds/*/brightness 255
}

tile_shows_its_part() {
	lights "$(light_of $((1 + OFFSET)) 198)"
}

# 21 full chips have 4158 bytes, which is three packets and more than a page.
large_panel() {
	on_each_tile start_tile
	same "$(wc -c <"$DEV/panel_frame")" 4158 "the size of panel_frame is"
	listen panel_frame
	picture 1 4158 | ddp-send $PORT 4158
	on_each_tile tile_shows_its_part

	# The first chip fails the first page's write. The last chip has bytes on both pages.
	sim fail-chip 1-0010 1
	picture 2 4158 | ddp-send $PORT 4158
	lights "$(light_of $((2 + 198 * 20)) 198)"
	sim fail-chip 1-0010 0
	on_each_tile unbind_chip
}

# Each case binds its own chips, because the panel must not hold its VSYNC line after a case.
autoprobe 0
modprobe leds-lp5xxx
ip link set lo up
add "frames from a pipe are shown, however the pipe cuts them" from_a_pipe
add "half a frame at the end is an error, and is not shown" half_a_frame
add "bad arguments are refused by name" bad_arguments
add "the manual's command listens on loopback alone, and shows what ddp-rs sends" from_ddp
add "it listens where it is told to" another_address
add "a packet changes only its own bytes, with or without a timecode" offset_and_timecode
add "a frame is shown only when it is pushed" waits_for_push
add "bytes past the end of the frame are left out" too_many_pixels
add "malformed packets are dropped, and each kind is reported once" malformed
add "behind a slow bus, a pipe's newest frame is shown next" newest_frame pipe
add "behind a slow bus, DDP's newest frame is shown next" newest_frame ddp
add "it carries on after a bus error" bus_error
add "it ends when its chip is unbound" unbound_chip
add "a panel of more than a page is drawn whole, even if a chip fails" large_panel
run_cases
