# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx discover: writes the overlay. Reads what chip_node() in node.sh prints, and then a
# line of "OUTPUT NAME COLOUR" for each answer, by rising output. Takes `part` and `device`.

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

function node_label(output,    text) {
	text = "led_" device "_" output
	gsub(/[^a-z0-9]/, "_", text)
	return text
}

function put_single(name, output, prefix) {
	print ""
	put(2, sprintf("%sled@%x {", prefix, output))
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

# Outputs that the chip cannot make one LED of are single LEDs, which the kernel can group.
function put_apart(led,    i, output) {
	for (i = 1; i <= size[led]; i++) {
		output = outputs[led, i]
		put_single(led "-" colour[output] "-" output, output, node_label(output) ": ")
	}
	if (size[led] <= MOST_COLOURS)
		groups[++group_count] = led
	else
		print "warning: " led " has " size[led] " outputs, and an LED at most " MOST_COLOURS \
			", so each is an LED of its own" >"/dev/stderr"
}

function put_led(led,    count) {
	count = find_modules(led)
	if (size[led] == 1)
		put_single(led, outputs[led, 1], "")
	else if (is_matrix && size[led] <= MOST_COLOURS)
		put_multicolour(led, outputs[led, 1], size[led])
	else if (!is_matrix && (count == 1 || (fits_bank(led) && !banks++)))
		put_multicolour(led, modules, size[led] / count)
	else
		put_apart(led)
}

function put_group(led,    i, members) {
	sort_by_rank(led, size[led])
	for (i = 1; i <= size[led]; i++)
		members = members (i > 1 ? ", " : "") "<&" node_label(sorted[i]) ">"
	print ""
	print "/* These outputs are in several modules. This needs the kernel's leds-group-multicolor. */"
	print "&{/} {"
	put(1, "multi-led-" device "-" outputs[led, 1] " {")
	put(2, "compatible = \"leds-group-multicolor\";")
	put(2, "label = \"" led "\";")
	put(2, multicolour_property(size[led]))
	put(2, "leds = " members ";")
	put(1, "};")
	print "};"
}

BEGIN {
	MOST_COLOURS = 15
	is_matrix = part ~ /^lp58/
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
	for (n = 1; n <= group_count; n++)
		put_group(groups[n])
}
