# SPDX-License-Identifier: GPL-2.0
#
# Writes each dts block of a reST or Markdown page that starts with /dts-v1/,
# after any comments, to the file OUT:LINE.

function indent() {
	return match($0, /[^ \t]/)
}

function finish() {
	if (complete)
		printf "%s", text >(out ":" start)
	start = complete = begun = 0
	text = ""
}

start && (fenced ? /^ *```/ : NF && indent() <= depth) {
	finish()
}

# The second part skips a directive's options.
start && (begun || $1 !~ /^:/) {
	if (!begun && NF && $1 !~ /^(\/\/|\/\*|\*)/) {
		begun = 1
		complete = $1 ~ /^\/dts-v1\//
	}
	text = text $0 "\n"
}

/^ *(```|\.\. code-block:: +)dts *$/ {
	start = NR
	fenced = /```/
	depth = indent()
}

END {
	finish()
}
