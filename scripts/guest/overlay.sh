# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Overlays that were written for another board. Source this after lib.sh.

build_rewire() {
	mkdir -p "$1"
	gcc -D_GNU_SOURCE -Wall -Wextra -Werror -o "$1/rewire" "$TOP"/scripts/guest/rewire/*.c -lfdt
}

# compile_user_overlay SOURCE OUTPUT [REVERSED]: compiles the chips of an overlay for the
# simulated board, and says on stderr what stands in for each bus, pin and
# supply that this lacks. rewire/main.c says what REVERSED is for. Call use_kernel first.
compile_user_overlay() {
	local dir blob status=0
	dir=$LP5XXX_BUILD/rewire-$(cat "$TOP"/scripts/guest/{overlay.sh,rewire/*} | digest)
	cached "$dir" "Building the program that rewires overlays" build_rewire "$dir" || return
	blob=$(mktemp)
	# -L lists the phandles of a whole tree too.
	compile_dt "$1" "$blob" -L && "$dir/rewire" "$blob" "${@:2}" || status=1
	rm -f "$blob"
	return $status
}

# fits_board DTBO: whether it is an overlay, and the simulated board has all that it names.
fits_board() {
	fdtget -l "$1" / | grep -q '^fragment' && apply_to_board "$1" "$(mktemp)" 2>/dev/null
}

# apply_to_board DTBO DTB: the simulated board with an overlay, as libfdt
# applies it. A schema needs the whole tree to follow phandles.
apply_to_board() {
	dtc -q -@ -I dts -O dtb -o "$2" <<<"/dts-v1/; /include/ \"$TOP/tests/sim/board.dtsi\"" &&
		fdtoverlay -i "$2" -o "$2" "$1"
}
