# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx info: a line for each LED of a chip, with its outputs and why it is dark.
#
# Reads debugfs's dots, the lines of list_leds() after the word "bytes", frame_layout, and then
# debugfs's levels; debugfs may be missing. Takes
# `device`, the chip's directory, the `kind` of its outputs, its dimming `curve`, and `doubt`, which
# says why the chip may not show what the driver wants. CHIP_CAUSES in the environment has what
# darkens every LED, and ONLY may name the one LED to show.

function first_line(file,    text) {
	getline text <file
	close(file)
	return text
}

function value_of(field) {
	return substr(field, index(field, "=") + 1)
}

function add(list, item) {
	return index("; " list "; ", "; " item "; ") ? list : list == "" ? item : list "; " item
}

function trigger_of(directory,    list) {
	list = first_line(directory "/trigger")
	return match(list, /\[.*\]/) ? substr(list, RSTART + 1, RLENGTH - 2) : "none"
}

# Sets `brightest` to the LED's highest level, and returns what darkens any of its outputs.
function output_causes(led,    i, number, file, causes) {
	brightest = 0
	for (i = 1; i <= outputs[led]; i++) {
		number = output[led, i]
		file = "group" group[number] "_brightness"
		if (group[number] && first_line(device "/" file) == 0)
			causes = add(causes, file " is 0")
		if (status[number] == "open" || status[number] == "short") {
			causes = add(causes, "dot " number " is " (status[number] == "open" ? "open" : "shorted"))
			has_faults = 1
		} else if (level[number] > brightest) {
			brightest = level[number]
		}
	}
	return causes
}

function state_of(led,    directory, brightness, intensities, causes, trigger, others) {
	directory = device "/leds/" unescape(led)
	brightness = first_line(directory "/brightness")
	intensities = first_line(directory "/multi_intensity")

	causes = ENVIRON["CHIP_CAUSES"]
	if (brightness == 0) {
		trigger = trigger_of(directory)
		causes = add(causes, "brightness is 0" (trigger == "none" ? "" : ", by the trigger " trigger))
	}
	if (intensities ~ /^[0 ]+$/)
		causes = add(causes, "multi_intensity is " intensities)
	if (picture[led] ~ /^0+$/)
		causes = add(causes, "its picture in frame is black")
	if (calibration[led] ~ /^0+$/)
		causes = add(causes, "its calibration is 0")
	others = output_causes(led)

	if (causes != "" || (brightest == 0 && others != ""))
		return "dark: " (others == "" ? causes : add(causes, others))
	if (outputs[led] && brightest < FAINT)
		return "may be too faint to see: brightness is " brightness \
			(intensities == "" ? "" : "; multi_intensity is " intensities) \
			(global == 255 ? "" : "; global_brightness is " global)
	if (doubt != "")
		return "set to light, but " doubt
	return "lit" (others == "" ? "" : ", but " others)
}

# Such as "outputs red=0,6 green=2,8". Each colour of a bank has several outputs, in a row. Those of a
# zone come pixel by pixel, and only the first few are shown.
function wiring_of(led,    each, i, j, numbers, text) {
	each = outputs[led] / colours[led]
	text = (pixels[led] ? pixels[led] " pixels" (each ? ", " : "") : "") (each ? kind "s" : "")
	for (i = 1; i <= colours[led]; i++) {
		numbers = ""
		for (j = 1; j <= each && !(pixels[led] && j > PIXELS_SHOWN); j++)
			numbers = numbers (j > 1 ? "," : "") \
				output[led, pixels[led] ? (j - 1) * colours[led] + i : (i - 1) * each + j]
		if (j <= each)
			numbers = numbers ",..."
		if (colour[led, i] != "-")
			text = text " " colour[led, i] (each ? "=" numbers : "")
		else if (each)
			text = text " " numbers
	}
	return text
}

BEGIN {
	PIXELS_SHOWN = 4
	global = first_line(device "/global_brightness")
	FAINT = 65535 * (curve == "exponential" ? 0.05 : 0.01)
}

/^dot=/ { status[value_of($1)] = value_of($NF) }

$1 == "bytes" {
	calibration[$2] = $5 ""
	picture[$2] = $6 ""
}

/^offset=/ && $2 != "led=-" {
	led = value_of($2)
	if (!(led in colours))
		leds[++led_count] = led
	if (NF > 3)
		pixels[led] = value_of($4) + 1
	if (NF == 3 || pixels[led] == 1)
		colour[led, ++colours[led]] = value_of($3)
}

/^output=/ {
	number = value_of($1)
	group[number] = value_of($2) + 0
	level[number] = value_of($3) + 0
	led = value_of($4)
	output[led, ++outputs[led]] = number
}

END {
	for (n = 1; n <= led_count; n++) {
		if (ENVIRON["ONLY"] != "" && ENVIRON["ONLY"] != unescape(leds[n]))
			continue
		name = leds[n] ~ /\\x([01]|7f)/ ? leds[n] : unescape(leds[n])
		printf "  %-20s %s: %s\n", name, wiring_of(leds[n]), state_of(leds[n])
	}
	if (has_faults)
		print "  A dot counts as open or shorted until the next \"lp5xxx test\", even if it is mended."
}
