# SPDX-License-Identifier: GPL-2.0
#
# Prints, from `seed`, a line of properties for a chip and then four LEDs that
# are wired rightly but have properties of odd types, lengths and values.
# `matrix` is 1 for an LP5860. What mainline ignores never gets a valid value
# that changes the light: ti,order only sorts, and led-sources repeats reg.

function pick(n) { return int(rand() * n) }

function one_of(list,    items) { return items[1 + pick(split(list, items, "|"))] }

function maybe(odds, name, values,    value) {
	if (pick(odds)) return ""
	value = one_of(values)
	return name (value == "-" ? "" : " = " value) "; "
}

function any(odds, name, values) { return maybe(odds, name, values "|" JUNK) }

function led_properties(n, odds) {
	return maybe(odds, "label", "\"led" n "\"|\"two" n "\", \"x\"|[61 62]|-|<0x413" n "0000>") \
		any(odds, "function", "\"status\"|\"a\", \"b\"") \
		any(odds, "function-enumerator", "<" n ">|\"1\"|<" n " 9>") \
		any(odds, "max-brightness", "<1>|<100>|<255>|<256>|<1023>|/bits/ 8 <100>|<77 1>|\"100\"") \
		any(odds, "default-state", "\"on\"|\"keep\"|\"none\"|\"ON\"|\"on\", \"off\"") \
		any(odds, "default-brightness", "<3>|<300>") \
		any(odds, "default-intensity", "<3>|<255>|<300>") \
		any(odds, "linux,default-trigger", "\"none\"|\"default-on\"|\"unknown\"|\"timer\", \"none\"") \
		any(odds, "retain-state-shutdown", "<1>") \
		any(odds, "retain-state-suspended", "\"true\"") \
		maybe(odds, "led-max-microamp", "-|<0>|\"200\"|\"20000\"|<20000 1>|/bits/ 16 <20000>") \
		any(odds, "ti,dimming-group", "<4>") \
		any(2, "ti,order", "<" pick(4) ">|<" pick(4) ">|<" pick(4) " 1>")
}

BEGIN {
	JUNK = "-|[07]|[00 00 1e 61 05]|<0>|<7777>|<0xffffffff>|<0 0>|\"junk!\"|\"\"|/bits/ 64 <5>"
	srand(seed)
	split("ti,dimming-curve ti,max-current-microamp ti,pwm-bits ti,scan-lines ti,pwm-frequency-hz " \
		"ti,blanking-time-ns ti,down-deghost ti,up-deghost ti,low-brightness-compensation " \
		"ti,lod-removal ti,disable-power-save label max-brightness", names, " ")
	for (n = 1; n in names; n++) printf "%s", maybe(8, names[n], JUNK)
	print maybe(8, "vsync-gpios", "-|[07]|<7777 1 0>") maybe(8, "enable-gpios", "-|[07]|<7777 1 0>") \
		maybe(8, "vio-supply", "-|[07]|<7777>")

	for (n = 0; n < 4; n++) {
		first = (matrix ? 4 : 3) * n
		last = pick(3)
		outputs = ""
		for (s = 0; s <= last; s++) outputs = outputs " " (first + s)
		printf "pixel%d { %s %s %s %s", n, matrix ? any(1, "reg", "<" n ">") : "reg = <" n ">;",
			any(2, "color", "<8>|<9>|<15>|<1>"), maybe(4, "led-sources", "-|<" outputs ">"),
			led_properties(n, 4)
		for (s = last; s >= 0; s--)
			printf "\n\tsub%d { reg = <%d%s>; color = <%d%s>; %s %s};", s, matrix ? first + s : s,
				pick(8) ? "" : " 1", 1 + s, pick(8) ? "" : " 9",
				maybe(8, "led-sources", "<" (first + s) ">"), led_properties(n, 25)
		print " };"
	}
}
