# SPDX-License-Identifier: GPL-2.0
#
# Reads the names of LEDs as the driver's files write them.

function from_hex(text,    i, number) {
	for (i = 1; i <= length(text); i++)
		number = number * 16 + index("0123456789abcdef", substr(text, i, 1)) - 1
	return number
}

function unescape(text,    plain) {
	while (match(text, /\\x/)) {
		plain = plain substr(text, 1, RSTART - 1) sprintf("%c", from_hex(substr(text, RSTART + 2, 2)))
		text = substr(text, RSTART + 4)
	}
	return plain text
}
