# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx save and restore. Documentation/saved-state.rst describes the file.

STATE_VERSION=1

# Triggers that show the LED's brightness as a user has set it. Any other trigger sets it itself.
follows_brightness() {
	case $1 in none | timer | heartbeat | activity | default-on) ;; *) return 1 ;; esac
}

# A blinking LED reads 0 half of the time, so this waits up to 2 s for it to be lit.
read_brightness() {
	tries=50
	read_file "$led/brightness"
	while [ "$value" = 0 ] && [ "$trigger" != none ] && [ $((tries -= 1)) != 0 ]; do
		sleep 0.04
		read_file "$led/brightness"
	done
}

# The files that the trigger has added to the LED, such as delay_on.
save_trigger_files() {
	find "$led/" -maxdepth 1 -type f -perm -600 | sed -n 's|.*/\([a-z0-9_]*\)$|\1|p' | sort |
		while read -r file; do
			case $file in brightness | multi_intensity | trigger | uevent) continue ;; esac
			read_file "$led/$file" 2>/dev/null
			[ -z "$value" ] || printf 'led %s %s %s\n' "$name" "$file" "$value"
		done
}

# The lines come in the order in which they must be restored: the brightness comes last.
save_led() {
	read_file "$led/multi_index"
	[ -z "$value" ] || printf 'led %s multi_index %s\n' "$name" "$value"
	printf 'led %s calibration %s\n' "$name" "$calibration"
	[ "$picture" = - ] || printf 'led %s picture %s\n' "$name" "$picture"
	read_file "$led/multi_intensity"
	[ -z "$value" ] || printf 'led %s multi_intensity %s\n' "$name" "$value"

	read_trigger "$led"
	printf 'led %s trigger %s\n' "$name" "$trigger"
	[ "$trigger" = none ] || save_trigger_files
	follows_brightness "$trigger" || return 0
	read_brightness
	[ -n "$value" ] || return
	# Writing 0 would take the trigger away.
	[ "$value" = 0 ] && [ "$trigger" != none ] || printf 'led %s brightness %s\n' "$name" "$value"
}

save_chip() {
	for file in "$1"/global_* "$1"/group?_brightness; do
		[ -e "$file" ] || continue
		read_file "$file" && echo "chip ${1##*/} ${file##*/} $value" || return
	done
	list_leds "$1" >"$work/leds" && [ -s "$work/leds" ] || return
	while read -r name path _ calibration picture _; do
		led=$(printf '%b/.' "$1/leds/$path")
		save_led || return
	done <"$work/leds"
}

print_state() {
	echo "lp5xxx state $STATE_VERSION"
	for chip in $chips; do
		save_chip "$(device_directory "$chip")" || die "cannot read the state of $chip"
	done
	echo end
}

make_work_directory() {
	work=$(mktemp -d) || exit
	trap 'rm -rf "$work" ${unfinished:+"$unfinished"}' EXIT
	trap 'exit 130' INT TERM HUP PIPE
}

# save [FILE]: nothing is printed, and FILE is not touched, until the whole state has been read.
save() {
	chips=$(list_bound) unfinished=
	[ -n "$chips" ] || die "the driver has no chip, so there is no state to save"
	make_work_directory
	print_state >"$work/state"
	[ -n "$1" ] || { cat "$work/state"; return; }

	# Renaming is atomic, so even a power cut leaves either the old file or the new one.
	target=$(readlink -f -- "$1") || target=$1
	[ -f "$target" ] || [ ! -e "$target" ] || die "$1 is not a regular file: use \"lp5xxx save >$1\""
	unfinished=$target.new.$$
	if ! { cat "$work/state" >"$unfinished" && sync && mv -f -- "$unfinished" "$target"; }; then
		die "cannot write $1, which is left as it was"
	fi
	sync
}

# What is on the board now, for restore.awk.
describe_board() {
	for chip in $(list_bound); do
		device=$(device_directory "$chip")
		echo "chip $chip $device"
		list_leds "$device" | sed 's/^/led /'
	done
}

# apply LINE_NUMBER PATH OFFSET DATA: the last three are as restore.awk prints them.
apply() {
	file=$(printf '%b' "$2")
	if [ ! -f "$file" ]; then
		say "lp5xxx: line $1: $subject has no ${file##*/}, so that is not restored"
	elif [ "$3" != - ]; then
		printf '%b' "$4" >"$work/bytes"
		dd if="$work/bytes" of="$file" bs=4096 seek="$3" oflag=seek_bytes conv=notrunc 2>/dev/null
	elif [ "${file##*/}" = trigger ] && ! tr -d '][' <"$file" | tr ' ' '\n' | grep -qxF -e "$4"; then
		say "lp5xxx: line $1: the kernel has no trigger $4 for $subject: load its module"
	else
		printf '%s\n' "$4" 2>/dev/null >"$file"
	fi
}

# restore [FILE]: checks the whole file before it writes anything.
restore() {
	unfinished='' status=0
	make_work_directory
	if [ -n "$1" ]; then
		cat -- "$1" >"$work/state" || exit
	else
		cat >"$work/state"
	fi
	describe_board >"$work/board"
	# Not every awk can read a NUL, which a file may be full of after a power cut.
	tr '\0' '\1' <"$work/state" | SOURCE=${1:-standard input} awk -v version=$STATE_VERSION \
		-v board="$work/board" -f "$HERE/restore.awk" >"$work/plan" || exit

	while read -r line subject path offset data; do
		apply "$line" "$path" "$offset" "$data" && continue
		say "lp5xxx: line $line: cannot write ${path##*/} of $subject: the value is refused," \
			"or you may not write it, or $IS_TAKEN"
		status=1
	done <"$work/plan"
	return $status
}
