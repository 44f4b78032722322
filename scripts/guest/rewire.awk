# SPDX-License-Identifier: GPL-2.0
#
# Reads a tree as "dtc -O dts" prints it, and prints an overlay that has only
# its LP5xxx chips, wired to the simulated board (tests/sim/board.dtsi).

function note(text) {
	if (!noted[text]++)
		print "note: " text >"/dev/stderr"
}

function fail(text) {
	print "error: " text >"/dev/stderr"
	exit 1
}

# What a node is called in the source: a fragment goes by its target.
function title(node) {
	return name[node] == "__overlay__" ? target[parent[node]] : name[node]
}

# The board's own name for the bus at this node, if it has that bus.
function own_bus(node,    label) {
	label = title(node) == "&i2c_arm" ? "&i2c1" : title(node)
	return label ~ /^&(i2c0|i2c1|spi0)$/ ? label : ""
}

function bus_for(chip,    node, key, spi, bus) {
	node = parent[chip]
	if (own_bus(node))
		return own_bus(node)
	key = name[node] == "__overlay__" ? title(node) : node
	if (key in bus_of)
		return bus_of[key]

	spi = title(node) !~ /i2c/ && (title(node) ~ /spi/ || chip in looks_spi)
	bus = spi ? "&spi0" : "&i2c1" in taken ? "&i2c0" : "&i2c1"
	if (bus in taken)
		fail(title(node) " is one bus too many: the simulated board has two for I2C" \
		     " and one for SPI, so check the overlay in parts")
	taken[bus]
	note(title(node) " is simulated by " bus)
	return bus_of[key] = bus
}

# The last cell of a GPIO is its flags; those before it say which line it is.
function rewire_gpio(value,    cells, count, pin, i) {
	count = split(substr(value, 2, length(value) - 3), cells, " ")
	if (gsub(/&/, "&", value) != 1 || count < 3) {
		# Malformed, which is for the schema to say.
		gsub(/&[^ >]+/, "\\&gpio", value)
		return value
	}
	if (count == 3 && cells[1] == "&gpio" && cells[2] ~ /^0x[0-3].$/)
		return value

	pin = cells[1]
	for (i = 2; i < count; i++)
		pin = pin " " cells[i]
	if (!(pin in line_of)) {
		do
			spare = sprintf("0x%02x", --free_line)
		while (spare in own_line)
		line_of[pin] = spare
		note("<" pin "> is simulated by <&gpio " spare ">")
	}
	return "<&gpio " line_of[pin] " " cells[count] ">;"
}

function rewire_supply(value,    label) {
	label = substr(value, 2, length(value) - 3)
	if (label ~ /^&supply[0-3]$/)
		return value
	if (!(label in supply_of)) {
		supply_of[label] = "&supply" supplies++ % 4
		note(label " is simulated by " supply_of[label])
	}
	return "<" supply_of[label] ">;"
}

# Prints what is between the braces of a node.
function print_body(node,    i, words, property, value) {
	for (i = node; i < end[node]; i++) {
		split(text[i], words, " ")
		property = words[1]
		value = substr(text[i], index(text[i], " = ") + 3)
		if (i in name && i in label_of)
			kept["&" label_of[i]]
		if (i == node || property == "phandle" || property == "pinctrl-names")
			continue
		if (i in name || value !~ /^(<.*)?&/)
			print text[i]
		else if (property ~ /gpios?$/)
			print property " = " rewire_gpio(value)
		else if (property ~ /-supply$/)
			print property " = " rewire_supply(value)
		else
			note(property " is left out: it refers to the rest of the board")
	}
}

BEGIN {
	free_line = 64
}

{
	text[NR] = $0
}

# A node is known by the number of its first line.
/ \{$/ {
	parent[NR] = here
	name[NR] = $(NF - 1)
	if (NF > 2)
		label_of[NR] = substr($1, 1, length($1) - 1)
	if (here in unused || name[NR] ~ /^__/ && name[NR] != "__overlay__")
		unused[NR]
	here = NR
	next
}

$1 == "};" {
	end[here] = NR
	here = parent[here]
}

$1 == "target" || $1 == "target-path" {
	target[here] = $3
	gsub(/[<>";]/, "", target[here])
}

$1 == "compatible" && tolower($0) ~ /lp5(0[0-3]|8)/ && !(here in unused) {
	chips[here]
}

$1 ~ /^spi-/ || $1 == "reg" && $3 ~ /^<0x0[0-7]>/ {
	looks_spi[here]
}

$3 == "<&gpio" {
	own_line[$4]
}

END {
	for (node in chips) {
		found++
		taken[own_bus(parent[node])]
	}
	if (!found)
		fail("no chip found: no node has a compatible such as \"ti,lp5012\" or \"ti,lp5860\"")

	print "/dts-v1/;\n/plugin/;"
	for (node = 1; node <= NR; node++) {
		if (!(node in name) || node in unused)
			continue
		if (name[node] == "__overlay__" && title(node) in kept) {
			print title(node) " {"
			print_body(node)
			print "};"
		} else if (node in chips) {
			if (name[node] == "__overlay__")
				fail(title(node) " is a node of your board, whose bus is not known here:" \
				     " give the chip a node of its own under the bus")
			print bus_for(node) " {\n#address-cells = <1>;\n#size-cells = <0>;"
			print text[node]
			print_body(node)
			print "};\n};"
		}
	}
}
