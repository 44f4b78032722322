# SPDX-License-Identifier: GPL-2.0
#
# Says which targets the figures of report.awk meet. One that was not measured
# is left out.

function verdict(met, text, figure) {
	printf "  %-6s %-62s %s\n", met ? "met" : "missed", text, figure
}

function wire_floor(text, run, messages, bits) {
	if (ours(run, "bits") != "")
		verdict(ours(run, "messages") <= messages && ours(run, "bits") <= bits,
			text ": messages, bit times of " messages ", " bits,
			ours(run, "messages") ", " ours(run, "bits"))
}

function speed(text, run, least) {
	if (ratio(run, "fps") != "")
		verdict(ratio(run, "fps") >= least, text ": " least "x the frames a second",
			times(ratio(run, "fps")) " (" times(ratio(run, "returned_fps")) \
			" until the write returns)")
}

function latency(text, run) {
	if (ratio(run, "median_us") != "")
		verdict(ratio(run, "median_us") <= 1, text ": median latency no worse",
			ours(run, "median_us") " us against " mainline(run, "median_us"))
}

function cpu(    i, worst) {
	for (i = 1; i <= run_count; i++)
		if (ratio(runs[i], "cpu_us") != "" &&
		    (!worst || ratio(runs[i], "cpu_us") > ratio(worst, "cpu_us")))
			worst = runs[i]
	if (worst)
		verdict(ratio(worst, "cpu_us") < 1, "Less CPU time a frame in every run",
			times(ratio(worst, "cpu_us")) " at worst (" worst ")")
}

# The larger board has factor times the LEDs. Up to 5% more counts as linear.
function growth(text, small, large, key, factor,    grown) {
	if (ours(small, key) == "" || ours(large, key) == "")
		return
	grown = ours(large, key) / ours(small, key)
	verdict(grown <= 1.05 * factor, text " grows linearly", times(grown) " for " factor "x the LEDs")
}

function memory(    i, name) {
	for (i = 1; i <= run_count; i++)
		if (ours(runs[i], "own_bytes") != "" && split(runs[i], name))
			verdict(ours(runs[i], "own_bytes") < 16384,
				name[1] ": under 16 KiB a chip beyond the LED core's",
				sprintf("%.1f KiB", ours(runs[i], "own_bytes") / 1024))
}

END {
	print "\nTargets"
	wire_floor("LP5036, one brightness", "ring 400 one-brightness leds", 1, 29)
	wire_floor("LP5036, one colour", "ring 400 one-colour leds", 1, 47)
	wire_floor("LP5036, all 12 colours", "ring 400 all-colours frame", 1, 344)
	wire_floor("LP5036, no change", "ring 400 no-change leds", 0, 0)
	wire_floor("LP5860, one pixel", "matrix 12000 one-colour leds", 1, 40)
	wire_floor("LP5860, all 66 pixels", "matrix 12000 all-colours frame", 1, 1600)
	wire_floor("LP5860, no change", "matrix 12000 no-change leds", 0, 0)
	speed("LP5036, LED by LED", "ring 400 all-colours leds", 3)
	speed("LP5860, LED by LED", "matrix 12000 all-colours leds", 3)
	speed("LP5036, frame", "ring 400 all-colours frame", 3.5)
	speed("LP5860, frame", "matrix 12000 all-colours frame", 10)
	latency("LP5036, one brightness", "ring 400 one-brightness leds")
	latency("LP5036, one colour", "ring 400 one-colour leds")
	latency("LP5860, one pixel", "matrix 12000 one-colour leds")
	cpu()
	growth("A frame's CPU time on one chip", "third-matrix 12000 all-colours frame",
	       "matrix 12000 all-colours frame", "cpu_us", 3)
	growth("A frame's CPU time on four", "matrix 12000 all-colours leds",
	       "4-matrices 12000 all-colours leds", "cpu_us", 4)
	growth("Probe time on one chip", "third-matrix 12000 probe -", "matrix 12000 probe -", "probe_ms", 3)
	growth("Probe time on four", "matrix 12000 probe -", "4-matrices 12000 probe -", "probe_ms", 4)
	growth("Memory", "third-matrix - memory -", "matrix - memory -", "all_bytes", 3)
	memory()
}
