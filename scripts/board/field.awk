# SPDX-License-Identifier: GPL-2.0
#
# Reads frame_layout, and prints the value of the field `wanted`, such as "color", in the first line of
# the LED in NAME. Prints nothing if there is no such value.

unescape(substr($2, 5)) == ENVIRON["NAME"] {
	for (i = 3; i <= NF; i++)
		if (index($i, wanted "=") == 1 && $i != wanted "=-")
			print substr($i, length(wanted) + 2)
	exit
}
