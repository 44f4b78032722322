# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Pictures in which neighbouring bytes differ, and the light that they must give.

# picture FIRST BYTES: prints so many bytes, which count up from FIRST. After 255 comes 1.
picture() {
	LC_ALL=C awk -v first="$1" -v bytes="$2" \
		'BEGIN { for (n = 0; n < bytes; n++) printf "%c", 1 + (first - 1 + n) % 255 }'
}

# light_of FIRST BYTES [BRIGHTNESS]: prints what the chip's "lit" file has for that picture. A zone
# that has its chip to itself dims through the chip's own level, so the product keeps all its bits.
# Byte N is on dot N, unless the array DOTS has the dots, in rising order.
light_of() {
	local n byte light=()
	for ((n = 0; n < $2 && ${3:-255}; n++)); do
		byte=$((1 + ($1 - 1 + n) % 255))
		light+=("${DOTS[n]:-$n}=$(((${3:-255} * byte * 65535 + 32512) / 65025))")
	done
	echo "${light[*]}"
}
