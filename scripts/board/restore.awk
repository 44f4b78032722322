# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx restore: checks a saved state, and prints the writes that restore it.
#
# Takes `version`, the newest format, and `board`, a file with what describe_board() in state.sh
# prints. SOURCE in the environment names the input. Each line that it prints has the number of the
# input line, the chip's or LED's name, a path for printf's %b, an offset or "-", and the data.
#
# A name from the input is only ever looked up among the board's, so it cannot lead to another path.

function shown(text) {
	gsub(/[^ -~]/, "?", text)
	return length(text) > 70 ? substr(text, 1, 70) "..." : text
}

function refuse(reason) {
	printf "lp5xxx: %s, line %d: %s; nothing has been restored\n", ENVIRON["SOURCE"], NR, reason >"/dev/stderr"
	is_refused = 1
	exit 1
}

# Each note is shown once, and only if the whole file is good.
function note(text) {
	if (!noted[text]++)
		notes = notes "lp5xxx: line " NR ": " text "\n"
}

function write(path, offset, data) {
	plan[++plan_count] = NR " " $2 " " path " " offset " " data
}

function check_levels(most,    i) {
	for (i = 4; i <= NF; i++)
		if ($i !~ /^[0-9]+$/ || $i + 0 > most)
			refuse($3 " " shown($i) " is out of range: it must be 0-" most)
}

function check_one_level(most) {
	if (NF != 4)
		refuse($3 " has " (NF - 3) " values: it must have 1")
	check_levels(most)
}

function hex_for_printf(digits,    i, text) {
	for (i = 1; i < length(digits); i += 2)
		text = text sprintf("\\0%03o", 16 * digit(digits, i) + digit(digits, i + 1))
	return text
}

function digit(digits, place) {
	return index("0123456789abcdef", tolower(substr(digits, place, 1))) - 1
}

function read_board(    chip) {
	while ((getline <board) > 0) {
		if ($1 == "chip") {
			directory[$2] = chip = $3
			continue
		}
		chip_of[$2] = chip
		path_of[$2] = chip "/leds/" $3
		offset_of[$2] = $4
		digits["calibration", $2] = length($5)
		digits["picture", $2] = $6 == "-" ? 0 : length($6)
		colours[$2] = $7
	}
}

function restore_chip() {
	if ($3 !~ /^(global_off|global_brightness|group[1-3]_brightness)$/)
		refuse("\"" shown($3) "\" is not a level of a chip")
	check_one_level($3 == "global_off" ? 1 : 255)
	if ($2 in directory)
		write(directory[$2] "/" $3, "-", $4 + 0)
	else
		note("the chip " $2 " no longer exists")
}

function check_led_line() {
	if ($3 !~ /^[a-z0-9_]+$/ || $3 == "uevent")
		refuse("\"" shown($3) "\" is not a setting of an LED")
	else if ($3 == "brightness")
		check_one_level(255)
	else if ($3 == "multi_intensity")
		check_levels(255)
	else if (($3 == "calibration" || $3 == "picture") && (NF != 4 || $4 !~ /^([0-9a-fA-F][0-9a-fA-F])+$/))
		refuse($3 " must be pairs of hexadecimal digits")
}

function restore_led(    value) {
	check_led_line()
	if (!($2 in path_of))
		return note("the LED " $2 " no longer exists")

	value = $0
	sub(/^[ \t]*led[ \t]+[^ \t]+[ \t]+[^ \t]+[ \t]+/, "", value)
	if ($3 == "multi_index")
		return check_colours()
	if ($3 ~ /^(calibration|picture|multi_intensity)$/ && rewired[$2])
		return
	if ($3 == "brightness" && $4 == 0)
		darkening[++darkening_count] = NR " " $2 " " path_of[$2] "/brightness - 0"
	if ($3 != "calibration" && $3 != "picture")
		return write(path_of[$2] "/" $3, "-", value)
	if (length($4) != digits[$3, $2])
		return note("the " $3 " of " $2 " had " length($4) / 2 " bytes and now has " digits[$3, $2] / 2 ", so it is not restored")
	write(chip_of[$2] ($3 == "picture" ? "/frame" : "/calibration"), offset_of[$2], hex_for_printf($4))
}

function check_colours(    i, saved) {
	for (i = 4; i <= NF; i++)
		saved = saved (i > 4 ? "," : "") $i
	if (saved == colours[$2])
		return
	rewired[$2] = 1
	note("the colours of " $2 " were " saved " and now are " colours[$2] ", so its colour and calibration are not restored")
}

BEGIN { read_board() }

{
	sub(/\r$/, "")
	if (NR == 1)
		sub(/^\357\273\277/, "")
}

!NF || /^[ \t]*#/ { next }

!has_begun++ {
	if (NF != 3 || $1 != "lp5xxx" || $2 != "state" || $3 !~ /^[0-9]+$/)
		refuse("this is not a saved state: it must begin with \"lp5xxx state " version "\", not \"" shown($0) "\"")
	if ($3 + 0 < 1 || $3 + 0 > version + 0)
		refuse("version " $3 " is unknown: this lp5xxx reads up to version " version)
	next
}

has_ended { refuse("\"" shown($0) "\" comes after the end") }
NF == 1 && $1 == "end" { has_ended = 1; next }
/[^\t -~]/ || NF < 4 || ($1 != "chip" && $1 != "led") {
	refuse("\"" shown($0) "\" must be \"chip\" or \"led\", a name, a setting and a value")
}
$1 == "chip" { restore_chip() }
$1 == "led" { restore_led() }

END {
	if (is_refused)
		exit 1
	if (!has_ended)
		refuse(has_begun ? "the file is cut: its last line must be \"end\"" : "the file is empty")
	printf "%s", notes >"/dev/stderr"
	# An LED that is to be dark must not show its restored colour first.
	for (n = 1; n <= darkening_count; n++)
		print darkening[n]
	for (n = 1; n <= plan_count; n++)
		print plan[n]
}
