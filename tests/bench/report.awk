# SPDX-License-Identifier: GPL-2.0
#
# Makes tables of the guest's "result RIG KHZ WORKLOAD WAY DRIVER KEY=VALUE..."
# lines. A run is named "RIG KHZ WORKLOAD WAY".

$1 == "result" {
	run = $2 " " $3 " " $4 " " $5
	if ($6 == "ours")
		runs[++run_count] = run
	for (i = 7; i <= NF; i++) {
		split($i, pair, "=")
		figures[$6, run, pair[1]] = pair[2] + 0
	}

	# The light can change before a frame's last message, but the next frame must wait.
	if (($6, run, "fps") in figures && figures[$6, run, "fps"] > $3 * 1000 / figures[$6, run, "bits"])
		figures[$6, run, "fps"] = $3 * 1000 / figures[$6, run, "bits"]
}

function ours(run, key) {
	return ("ours", run, key) in figures ? figures["ours", run, key] : ""
}

# Mainline has no frame file, so what it does LED by LED stands for that too.
function mainline(run, key) {
	sub(/ (frame|panel)$/, " leds", run)
	return ("mainline", run, key) in figures ? figures["mainline", run, key] : ""
}

function ratio(run, key) {
	return ours(run, key) != "" && mainline(run, key) ? ours(run, key) / mainline(run, key) : ""
}

function number(value) {
	return value == "" ? "-" : sprintf(value >= 100 || value == int(value) ? "%.0f" : "%.1f", value)
}

function times(value) {
	return value == "" ? "-" : sprintf("%.2fx", value)
}

function print_row(title, run, what,    i, value) {
	printf "%-30s", title
	for (i = 1; i <= key_count; i++) {
		if (what == "ratio")
			value = times(ratio(run, keys[i]))
		else
			value = number(what == "ours" ? ours(run, keys[i]) : mainline(run, keys[i]))
		printf " %9s", value
	}
	print ""
}

function print_workloads(    i, k, name, heading) {
	key_count = split("messages bits fps median_us p99_us cpu_us", keys)
	for (i = 1; i <= run_count; i++) {
		split(runs[i], name)
		if (name[4] == "-")
			continue
		if (heading != name[1] " at " name[2] " kHz") {
			printf "\n%-30s", heading = name[1] " at " name[2] " kHz"
			for (k = 1; k <= key_count; k++)
				printf " %9s", keys[k]
			print ""
		}
		if (name[4] == "leds")
			print "  " name[3]
		if (name[4] == "leds" && mainline(runs[i], "bits") != "")
			print_row("    mainline", runs[i], "mainline")
		print_row(name[4] == "leds" ? "    lp5xxx, LED by LED" : "    lp5xxx, " name[4], runs[i], "ours")
		if (mainline(runs[i], "bits") != "")
			print_row("      ratio to mainline", runs[i], "ratio")
	}
}

function print_boards(title, workload, key,    i, name, started) {
	for (i = 1; i <= run_count; i++) {
		split(runs[i], name)
		if (name[3] != workload)
			continue
		if (!started++)
			printf "\n%-40s %9s %9s %9s\n", title, "mainline", "lp5xxx", "ratio"
		printf "  %-38s %9s %9s %9s\n", name[1] (name[2] == "-" ? "" : " at " name[2] " kHz"),
		       number(mainline(runs[i], key)), number(ours(runs[i], key)), times(ratio(runs[i], key))
	}
}

END {
	print "Emulated 1 GHz core, simulated chips. The figures are for one frame."
	print_workloads()
	print_boards("Probe of all chips, ms", "probe", "probe_ms")
	print_boards("Bytes a chip, in all", "memory", "all_bytes")
	print_boards("Bytes a chip, beyond the LED core's", "memory", "own_bytes")
}
