# SPDX-License-Identifier: GPL-2.0
#
# Makes tables of the guest's "result RIG KHZ WORKLOAD WAY DRIVER KEY=VALUE..."
# lines. A run is named "RIG KHZ WORKLOAD WAY". Of several rounds of one run,
# that with the median rate counts.

$1 == "result" {
	run = $2 " " $3 " " $4 " " $5
	if ($6 == "ours" && !rounds[$6, run])
		runs[++run_count] = run
	round = ++rounds[$6, run]
	for (i = 7; i <= NF; i++) {
		split($i, pair, "=")
		figures[$6, run, round, pair[1]] = pair[2] + 0
	}
}

function median_round(driver, run,    count, i, j, lower) {
	count = rounds[driver, run]
	for (i = 1; i < count; i++) {
		lower = 0
		for (j = 1; j <= count; j++)
			lower += figures[driver, run, j, "fps"] + (j - i) / 1e6 < figures[driver, run, i, "fps"]
		if (lower == int((count - 1) / 2))
			break
	}
	return i
}

function figure(driver, run, key,    round) {
	round = median_round(driver, run)
	return (driver, run, round, key) in figures ? figures[driver, run, round, key] : ""
}

function ours(run, key) {
	return figure("ours", run, key)
}

# Mainline has no frame file, so what it does LED by LED stands for that too. It has no
# zones either, so there its 66 LEDs on the same chip stand in.
function mainline(run, key) {
	sub(/ (frame|panel|same|zone)$/, " leds", run)
	sub(/^zone[^ ]* /, "matrix ", run)
	return figure("mainline", run, key)
}

function number(value) {
	return value == "" ? "-" : sprintf(value >= 100 || value == int(value) ? "%.0f" : "%.1f", value)
}

function both(run, key) {
	return number(mainline(run, key)) " / " number(ours(run, key))
}

function ratio(run, key) {
	return mainline(run, key) ? sprintf("%.1fx", ours(run, key) / mainline(run, key)) : "-"
}

# How far apart the slowest and the fastest round of this driver are.
function spread(run,    i, rate, low, high) {
	for (i = 1; i <= rounds["ours", run]; i++) {
		rate = figures["ours", run, i, "fps"]
		if (i == 1 || rate < low)
			low = rate
		if (rate > high)
			high = rate
	}
	return i > 2 ? number(low) "-" number(high) : ""
}

# The most frames a second that the bus has room for: one burst a chip, and any VSYNC pulse.
function wire_limit(run,    name) {
	split(run, name)
	return 1000 / (ours(run, "least_bits") / name[2] + ours(run, "least_pulse_us") / 1000)
}

function title(run,    name) {
	split(run, name)
	return name[1] (name[2] == "-" ? "" : " at " name[2] " kHz")
}

function print_counts(heading, workload,    i, name, run, format, started) {
	format = "  %-27s %-6s %15s %6s %5s %13s %13s %s\n"
	for (i = 1; i <= run_count; i++) {
		split(run = runs[i], name)
		if (name[3] != workload)
			continue
		if (!started++)
			printf "\n%s\n" format, heading, "", "way", "frames/s", "ratio", "wire", "messages", "CPU, us", ""
		printf format, title(run), name[4], both(run, "fps"), ratio(run, "fps"),
		       name[4] == "same" ? "-" : sprintf("%.0f%%", int(100 * ours(run, "fps") / wire_limit(run))),
		       both(run, "messages"), both(run, "cpu_us"), spread(run)
	}
}

function print_workloads(    i, name, run, format, board) {
	format = "  %-20s %11s %14s %15s %15s %14s\n"
	for (i = 1; i <= run_count; i++) {
		split(run = runs[i], name)
		if (name[4] == "-" || name[3] ~ /^count/)
			continue
		if (board != title(run))
			printf "\nOne frame at a time, %s\n" format, board = title(run),
			       "", "messages", "bit times", "median, us", "worst, us", "CPU, us"
		printf format, name[3] (name[4] == "leds" ? "" : ", " name[4]), both(run, "messages"),
		       both(run, "bits"), both(run, "median_us"), both(run, "worst_us"), both(run, "cpu_us")
	}
}

function print_boards(heading, workload, key,    i, name, started) {
	for (i = 1; i <= run_count; i++) {
		split(runs[i], name)
		if (name[3] != workload)
			continue
		if (!started++)
			print "\n" heading
		printf "  %-27s %17s %6s\n", title(runs[i]), both(runs[i], key), ratio(runs[i], key)
	}
}

END {
	print "Emulated CPUs and simulated chips. A pair is mainline's figure, then this driver's."
	print_counts("Whole frames counted on one CPU of 1 GHz", "count-1")
	print_counts("Whole frames counted on two CPUs in real time: the median round, and the range", "count-2")
	print_workloads()
	print_boards("Probe of all chips, ms", "probe", "probe_ms")
	print_boards("Bytes a chip, in all", "memory", "all_bytes")
	print_boards("Bytes a chip, beyond the LED core's", "memory", "own_bytes")
	print_boards("Bytes of code and constants", "size", "bytes")
}
