# SPDX-License-Identifier: GPL-2.0
#
# Prints the children of a chip's node, mostly plausible and partly not, from
# `seed`. `modules` is the part's number of modules, or 0 for a matrix with
# `dots` dots. The last line is a comment with every output that a node names.

function pick(n) { return int(rand() * n) }

function number(usual) {
	if (pick(15)) return pick(usual)
	return pick(2) ? usual + pick(40) : 4294967295 - pick(2)
}

# A property, at times missing or of the wrong type. `intact` says which.
function property(name, value, odds,    dice) {
	dice = pick(odds)
	intact = dice > 3
	if (intact) printf "%s = %s; ", name, value
	else if (dice == 0) printf "%s; ", name
	else if (dice == 1) printf "%s = \"junk!\"; ", name
	else if (dice == 2) printf "%s = [01 02]; ", name
	missing = dice == 3
}

function cell(value) { return sprintf("<%.0f>", value) }

function options() {
	if (!pick(4)) property("max-brightness", cell(number(256)), 40)
	if (!pick(4)) property("led-max-microamp", cell(number(120000)), 40)
	if (!pick(6)) property("ti,dimming-group", cell(number(4)), 40)
	if (!pick(4)) property("default-intensity", cell(number(256)), 40)
	if (!pick(3)) property("default-state", pick(2) ? "\"on\"" : "\"keep\"", 40)
	if (!pick(2)) property("ti,order", cell(number(6)), 40)
	if (!pick(60)) printf "ti,led-module = <1>; "
}

# At times a led-sources, which mostly names the output that reg does. It declares that output only
# if the LED has lost its reg, and may_lack_reg says whether it could have.
function sources(output, may_lack_reg) {
	if (pick(8)) return
	if (!pick(6)) output = number(36)
	property("led-sources", cell(output), 40)
	if (intact && may_lack_reg) declared[output] = 1
}

function single(    reg) {
	reg = number(modules ? 3 * modules : dots)
	property("reg", cell(reg), 80)
	if (intact) declared[reg] = 1
	if (intact) sources(reg)
}

function multicolor(    count, regs, module, named, subs, bare, s, m, reg, output) {
	count = pick(6) ? 1 : 1 + pick(4)
	for (m = 0; m < count; m++) {
		module[m] = number(modules ? modules : 66)
		regs = regs sprintf(" %.0f", module[m])
	}
	property("reg", "<" regs ">", 80)
	named = intact
	if (named) sources(modules ? 3 * module[0] % 4294967296 : pick(dots))
	subs = 1 + number(3) % 20
	bare = modules && !pick(6)
	for (s = 0; s < subs; s++) {
		printf "\n\tsub%d { ", s
		property("color", cell(number(15)), 100)
		options()
		reg = modules ? (pick(5) ? s : number(36)) : number(dots)
		if (!bare) property("reg", cell(reg), 100)
		if (!modules && intact) declared[reg] = 1
		if (modules && named && (bare || intact || missing))
			for (m = 0; m < count; m++)
				declared[3 * module[m] + (bare || missing ? s : reg % 3)] = 1
		output = (modules ? 3 * module[0] + (bare ? s : reg % 3) : reg) % 4294967296
		sources(output, !named)
		printf "};"
	}
}

# A led-sources of about `pixels` cells, on a node that has no reg.
function list(pixels,    cells, output, n, listed) {
	if (!pick(20)) pixels = pick(5)
	for (n = 0; n < pixels; n++) {
		listed[n] = output = number(modules ? 3 * modules : dots)
		cells = cells sprintf(" %.0f", output)
	}
	property("led-sources", "<" cells ">", 100)
	for (n = 0; intact && n < pixels; n++) declared[listed[n]] = 1
}

function without_reg(    pixels, subs, s) {
	pixels = 1 + pick(3)
	subs = pick(3) ? number(4) % 20 : 0
	if (!subs) list(pixels)
	for (s = 0; s < subs; s++) {
		printf "\n\tsub%d { ", s
		property("color", cell(number(15)), 100)
		options()
		list(pixels)
		printf "};"
	}
}

BEGIN {
	srand(seed)
	for (child = pick(8); child >= 0; child--) {
		printf "child%d { ", child
		property("label", "\"led" pick(20) "\"", 60)
		options()
		if (!pick(4)) without_reg()
		else if (pick(3)) multicolor()
		else single()
		print "};"
	}
	printf "/*"
	for (output in declared) printf " %s", output
	print " */"
}
