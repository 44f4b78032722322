# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx info: a line for each LED of a chip, with its outputs and why it is dark.
#
# Reads debugfs's registers and dots, if they can be had, and then its outputs, or else
# frame_layout. Takes `device`, the chip's directory, `part`, and from the environment
# CHIP_CAUSES, which darken every LED.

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

# Dot_grp_sel starts at 0x00c, and has two bits a dot in five registers a line.
function group_of(dot,    sink, bits) {
	sink = dot % 18
	bits = register[12 + 5 * int(dot / 18) + int(sink / 4)]
	for (sink %= 4; sink > 0; sink--)
		bits = int(bits / 4)
	return bits % 4
}

function trigger_of(directory,    list) {
	list = first_line(directory "/trigger")
	return match(list, /\[.*\]/) ? substr(list, RSTART + 1, RLENGTH - 2) : "none"
}

# Sets `brightest` to the LED's highest level, from 0 to 1, and returns what darkens any colour.
function colour_causes(led, brightness, limit, intensities,    i, dot, level, group, causes) {
	brightest = 0
	for (i = 1; i <= count[led]; i++) {
		dot = output[led, i]
		level = brightness / 255 * global / 255
		if (intensities != "")
			level *= intensity[i] / limit
		group = is_matrix && dot != "" ? group_of(dot) : 0
		if (group) {
			level *= group_level[group] / 255
			if (group_level[group] == 0)
				causes = add(causes, "group" group "_brightness is 0")
		}
		if (status[dot] == "open" || status[dot] == "short") {
			causes = add(causes, "dot " dot " is " (status[dot] == "open" ? "open" : "shorted"))
			has_faults = 1
			level = 0
		}
		if (level > brightest)
			brightest = level
	}
	return causes
}

function state_of(led,    directory, brightness, intensities, limit, causes, trigger, others) {
	directory = device "/leds/" unescape(led)
	brightness = first_line(directory "/brightness")
	intensities = first_line(directory "/multi_intensity")
	limit = is_matrix ? first_line(directory "/max_brightness") : 255
	split(intensities, intensity, " ")

	causes = ENVIRON["CHIP_CAUSES"]
	if (brightness == 0) {
		trigger = trigger_of(directory)
		causes = add(causes, "brightness is 0" (trigger == "none" ? "" : ", by the trigger " trigger))
	}
	if (intensities ~ /^[0 ]+$/)
		causes = add(causes, "multi_intensity is " intensities)
	others = colour_causes(led, brightness, limit, intensities)

	if (causes != "" || brightest == 0)
		return "dark: " (others == "" ? causes : add(causes, others))
	if (brightest < FAINT)
		return "may be too faint to see: brightness is " brightness \
			(intensities == "" ? "" : "; multi_intensity is " intensities) \
			(global == 255 ? "" : "; global_brightness is " global)
	if (!has_registers)
		return "set to light, but the chip has not been read"
	return "lit" (others == "" ? "" : ", but " others)
}

BEGIN {
	is_matrix = part ~ /^lp58/
	global = first_line(device "/global_brightness")
	for (group = 1; group <= 3; group++)
		group_level[group] = first_line(device "/group" group "_brightness")
	curve = first_line(device "/of_node/ti,dimming-curve")
	FAINT = curve ~ /^exp/ || (curve == "" && !is_matrix) ? 0.05 : 0.01
}

/^0x/ {
	has_registers = 1
	register[from_hex(substr($1, 3))] = from_hex(substr($2, 3))
}

/^dot=/ { status[value_of($1)] = value_of($NF) }

/^(output|offset)=/ && $2 != "led=-" {
	led = value_of($2)
	colour = value_of($3)
	number = $1 ~ /^output/ ? value_of($1) : ""
	if (!(led in count))
		leds[++led_count] = led
	# The outputs of a bank's colour follow each other, and have one intensity.
	if (!is_matrix && number != "" && count[led] && (number - output[led, count[led]]) % 3 == 0) {
		wiring[led] = wiring[led] "," number
		next
	}
	output[led, ++count[led]] = number
	if (colour == "-")
		wiring[led] = wiring[led] (number == "" ? "" : " " number)
	else
		wiring[led] = wiring[led] " " colour (number == "" ? "" : "=" number)
	kind = number == "" ? "" : is_matrix ? "dots" : "outputs"
}

END {
	for (n = 1; n <= led_count; n++) {
		name = leds[n] ~ /\\x([01]|7f)/ ? leds[n] : unescape(leds[n])
		printf "  %-20s %s%s: %s\n", name, kind, wiring[leds[n]], state_of(leds[n])
	}
	if (has_faults)
		print "  A dot counts as open or shorted until the next \"lp5xxx test\", even if it is mended."
}
