# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx discover: writes the overlay. Reads what chip_node() in node.sh prints, and then a
# line of "OUTPUT NAME COLOUR" for each answer, by rising output. Takes `part`, and
# `kind`, which is "dot" if any outputs can make an LED, and "output" if they come in modules.

function put(depth, text) {
	while (depth-- > 0)
		printf "\t"
	print text
}

function put_cells(depth) {
	put(depth, "#address-cells = <1>;")
	put(depth, "#size-cells = <0>;")
}

function colour_property(name) {
	return "color = <LED_COLOR_ID_" toupper(name) ">;"
}

function multicolour_property(count) {
	return colour_property(count < 3 ? "multi" : "rgb")
}

# Red, green, blue and white come first, however they are wired.
function rank(output,    place) {
	place = index("red   green blue  white ", colour[output] " ")
	return (place ? (place - 1) / 6 : 4) * 256 + output
}

# Sorts the first `count` outputs of an LED into `sorted`.
function sort_by_rank(led, count,    i, j) {
	for (i = 1; i <= count; i++) {
		for (j = i; j > 1 && rank(sorted[j - 1]) > rank(outputs[led, i]); j--)
			sorted[j] = sorted[j - 1]
		sorted[j] = outputs[led, i]
	}
}

function put_single(name, output) {
	print ""
	put(2, sprintf("led@%x {", output))
	put(3, "reg = <" output ">;")
	put(3, "ti,order = <" written++ ">;")
	put(3, "label = \"" name "\";")
	put(3, colour_property(colour[output]))
	put(2, "};")
}

# `reg` is the node's, and the first `count` outputs are its colours.
function put_multicolour(led, reg, count,    i, number) {
	print ""
	put(2, sprintf("multi-led@%x {", reg + 0))
	put(3, "reg = <" reg ">;")
	put(3, "ti,order = <" written++ ">;")
	put(3, "label = \"" led "\";")
	put(3, multicolour_property(count))
	put_cells(3)
	sort_by_rank(led, count)
	for (i = 1; i <= count; i++) {
		number = is_matrix ? sorted[i] : sorted[i] % 3
		print ""
		put(3, sprintf("led@%x {", number))
		put(4, "reg = <" number ">;")
		put(4, "ti,order = <" (i - 1) ">;")
		put(4, colour_property(colour[sorted[i]]))
		put(4, "default-intensity = <255>;")
		put(3, "};")
	}
	put(2, "};")
}

# Sets `modules` to the modules of an LP50xx's LED, as a reg, and returns how many they are.
function find_modules(led,    i, module, last, count) {
	modules = ""
	for (i = 1; i <= size[led]; i++) {
		module = int(outputs[led, i] / 3)
		if (i == 1 || module != last)
			modules = modules (count++ ? " " : "") module
		last = module
	}
	return count
}

# The bank drives all outputs of its modules, and gives each module the same colours.
function fits_bank(led,    list, i, position, output, first) {
	split(modules, list, " ")
	for (i in list) {
		for (position = 0; position < 3; position++) {
			output = 3 * list[i] + position
			first = 3 * list[1] + position
			if (colour[output] != colour[first] || (colour[output] != "" && owner[output] != led))
				return 0
		}
	}
	return 1
}

# Sets `hues` to the LED's different colours, and `sources` to the outputs of each. Returns how many
# there are if each has as many outputs as the others, and otherwise 0.
function find_hues(led,    i, hue, count, pixels) {
	split("", sources)
	sort_by_rank(led, size[led])
	for (i = 1; i <= size[led]; i++) {
		hue = colour[sorted[i]]
		if (!pixels[hue]++)
			hues[++count] = hue
		sources[hue] = sources[hue] (pixels[hue] > 1 ? " " : "") sorted[i]
	}
	for (i = 1; i <= count; i++)
		if (pixels[hues[i]] * count != size[led])
			return 0
	return count
}

function begin_without_reg(prefix, led) {
	print ""
	put(2, prefix "-" outputs[led, 1] " {")
	put(3, "ti,order = <" written++ ">;")
	put(3, "label = \"" led "\";")
}

function put_sub_led(name, hue, list) {
	print ""
	put(3, "led-" name " {")
	put(4, colour_property(hue))
	put(4, "led-sources = <" list ">;")
	put(3, "};")
}

# Any outputs make an LED through led-sources. With several of each colour, it is a zone.
function put_by_hue(led, count,    i) {
	begin_without_reg(count == 1 ? "led" : "multi-led", led)
	if (count == 1) {
		put(3, colour_property(hues[1]))
		put(3, "led-sources = <" sources[hues[1]] ">;")
	} else {
		put(3, multicolour_property(count))
		for (i = 1; i <= count; i++)
			put_sub_led(hues[i], hues[i], sources[hues[i]])
	}
	put(2, "};")
}

# A zone needs as many outputs of each colour. Otherwise each output is a colour of its own.
function put_by_output(led,    i) {
	begin_without_reg("multi-led", led)
	put(3, multicolour_property(size[led]))
	for (i = 1; i <= size[led]; i++)
		put_sub_led(colour[sorted[i]] "-" sorted[i], colour[sorted[i]], sorted[i])
	put(2, "};")
}

function put_apart(led,    i) {
	print "warning: " led " has " size[led] " outputs, but not as many of each colour, and an LED has at most " \
		MOST_COLOURS " colours, so each output is an LED of its own" >"/dev/stderr"
	for (i = 1; i <= size[led]; i++)
		put_single(led "-" colour[outputs[led, i]] "-" outputs[led, i], outputs[led, i])
}

function put_led(led,    module_count, hue_count) {
	module_count = find_modules(led)
	hue_count = find_hues(led)
	if (size[led] == 1)
		put_single(led, outputs[led, 1])
	else if (is_matrix && size[led] <= MOST_COLOURS && (!hue_count || hue_count == size[led]))
		put_multicolour(led, outputs[led, 1], size[led])
	else if (!is_matrix && (module_count == 1 || (has_bank && fits_bank(led) && !banks++)))
		put_multicolour(led, modules, size[led] / module_count)
	else if (hue_count)
		put_by_hue(led, hue_count)
	else if (size[led] <= MOST_COLOURS)
		put_by_output(led)
	else
		put_apart(led)
}

BEGIN {
	MOST_COLOURS = 15
	is_matrix = kind == "dot"
	has_bank = part !~ /dgs$/
}

NR == FNR { chip[chip_lines = FNR] = $0; next }

{
	name = $2 ""
	if (!(name in size))
		leds[++led_count] = name
	outputs[name, ++size[name]] = $1 + 0
	owner[$1 + 0] = name
	colour[$1 + 0] = $3
}

END {
	print "/dts-v1/;\n/plugin/;\n\n#include <dt-bindings/leds/common.h>\n"
	print chip[1] " {"
	put(1, "status = \"okay\";")
	put_cells(1)
	print ""
	put(1, chip[2] " {")
	for (line = 3; line <= chip_lines; line++)
		put(2, chip[line])
	put_cells(2)
	for (n = 1; n <= led_count; n++)
		put_led(leds[n])
	put(1, "};")
	print "};"
}
