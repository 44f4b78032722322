# SPDX-License-Identifier: GPL-2.0
#
# Lists the LEDs of a chip. Reads lines of "calibration BYTE..." and "frame BYTE...", in hexadecimal,
# and then frame_layout. Prints these columns for each LED:
#
#   1. Its name, as frame_layout writes it.
#   2. Its name for printf's %b, which gives the name of its directory.
#   3. The offset of its first byte in the frame.
#   4. Its calibration, as hexadecimal digits.
#   5. Its picture likewise, or "-" if it is not a zone.
#   6. Its colours, with commas between them.

function for_printf(text,    converted) {
	while (match(text, /\\x/)) {
		converted = converted substr(text, 1, RSTART - 1) sprintf("\\0%03o", from_hex(substr(text, RSTART + 2, 2)))
		text = substr(text, RSTART + 4)
	}
	return converted text
}

$1 == "calibration" || $1 == "frame" {
	for (i = 2; i <= NF; i++)
		bytes[$1, count[$1]++] = $i
}

/^offset=/ && $2 != "led=-" {
	led = substr($2, 5)
	offset = substr($1, 8) + 0
	if (!(led in first)) {
		leds[++led_count] = led
		first[led] = offset
	}
	if (NF == 3 || $4 == "pixel=0")
		colours[led] = colours[led] (offset == first[led] ? "" : ",") substr($3, 7)
	calibration[led] = calibration[led] "" bytes["calibration", offset]
	picture[led] = NF > 3 ? picture[led] "" bytes["frame", offset] : "-"
}

END {
	for (n = 1; n <= led_count; n++) {
		led = leds[n]
		print led, for_printf(led), first[led], calibration[led], picture[led], colours[led]
	}
}
