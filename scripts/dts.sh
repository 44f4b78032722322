# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Reading device-tree source, however an editor saved it. Source this after lib.sh.

# wide_encoding FILE: prints UTF-16 or UTF-32 with its byte order, or nothing.
# Without a byte-order mark, the NULs of the first character tell, which is ASCII.
wide_encoding() {
	case $(od -An -N4 -tx1 "$1" | tr -d ' ') in
	00000000) ;;
	fffe0000 | ??000000) echo UTF-32LE ;;
	0000feff | 000000??) echo UTF-32BE ;;
	fffe* | ??00??00) echo UTF-16LE ;;
	feff* | 00??00??) echo UTF-16BE ;;
	esac
}

# Reads what cpp printed. It has taken included files byte by byte, whatever they are.
check_includes() {
	local file encoding
	sed -n 's/^# 1 "\(.*\)" 1.*/\1/p' | sort -u | while IFS= read -r file; do
		encoding=$(wide_encoding "$file")
		[ -z "$encoding" ] || die "$file is $encoding: save an included file as UTF-8"
	done
}

# Reads what cpp printed, which has no comments. dtc would call the first kind of
# character a syntax error at a place that looks right, and pass the second on.
check_characters() {
	LC_ALL=C awk '
		/^# [0-9]+ "/ { line = $2 - 1; file = $0; gsub(/^[^"]*"|"[^"]*$/, "", file); next }
		{
			line++
			text = code = $0
			gsub(/"([^"\\]|\\.)*"/, "", code)
			gsub(/[\302-\337][\200-\277]|[\340-\357][\200-\277][\200-\277]/, "", text)
			gsub(/[\360-\364][\200-\277][\200-\277][\200-\277]/, "", text)
		}
		match(code, /[\200-\377]+/) {
			printf "error: %s:%d: \"%s\" is not ASCII: outside a string, use plain " \
				"spaces, quotes and dashes\n", file, line, substr(code, RSTART, RLENGTH)
			exit 1
		}
		text ~ /[\200-\377]/ {
			printf "warning: %s:%d: a string is not UTF-8, and goes into the tree " \
				"as it is: save the file as UTF-8\n", file, line
		}' >&2
}

# Reads what cpp printed. dtc would give a column of the macro's expansion, and no reason.
check_semicolons() {
	LC_ALL=C awk '
		/^# [0-9]+ "/ { line = $2 - 1; file = $0; gsub(/^[^"]*"|"[^"]*$/, "", file); next }
		{
			line++
			code = last $0
			gsub(/"([^"\\]|\\.)*"/, "_", code)
			gsub(/[ \t\r]/, "", code)
			last = substr(code, length(code))
		}
		code ~ /;;/ {
			printf "error: %s:%d: a \";\" follows another: LP50XX_RING(), LP586X_MATRIX() " \
				"and the zone macros bring their own, so write none after them\n", file, line
			exit 1
		}' >&2
}

# preprocess_dts SOURCE KERNEL_INCLUDE_DIR: prints SOURCE as dtc needs it. cpp
# itself takes a UTF-8 byte-order mark and any kind of line end.
preprocess_dts() (
	local encoding text status=0
	local cpp=(cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -fno-diagnostics-show-caret
		-I "$(realpath "$2")" -I "$TOP/dt-bindings/include")
	[ -s "$1" ] || die "$1 is empty"
	encoding=$(wide_encoding "$1")
	if [ -z "$encoding" ]; then
		text=$("${cpp[@]}" "$1") || status=$?
	else
		text=$(iconv -f "$encoding" -t UTF-8 "$1") ||
			die "$1 starts as $encoding, but is not that throughout: save it as UTF-8"
		# For standard input, cpp looks for "neighbours" in the current directory.
		cd "$(dirname "$1")" || exit
		text=$(printf '#line 1 "%s"\n%s\n' "${1##*/}" "${text#$'\xef\xbb\xbf'}" |
			"${cpp[@]}" -) || status=$?
	fi
	check_includes <<<"$text" && [ $status = 0 ] && check_characters <<<"$text" &&
		check_semicolons <<<"$text" && printf '%s\n' "$text"
)
