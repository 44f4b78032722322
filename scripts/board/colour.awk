# SPDX-License-Identifier: GPL-2.0
#
# lp5xxx set: reads frame_layout, and prints the colour of the single-colour LED in NAME.

unescape(substr($2, 5)) == ENVIRON["NAME"] && $3 != "color=-" { print substr($3, 7) }
