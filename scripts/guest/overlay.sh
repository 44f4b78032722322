# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Overlays that were written for another board. Source this after lib.sh.

build_rewire() {
	mkdir -p "$1"
	gcc -D_GNU_SOURCE -Wall -Wextra -Werror -o "$1/rewire" "$TOP"/scripts/guest/rewire/*.c -lfdt
}

# compile_user_overlay SOURCE OUTPUT: compiles the chips of an overlay for the
# simulated board, and says on stderr what stands in for each bus, pin and
# supply that this lacks. Call use_kernel first.
compile_user_overlay() {
	local dir blob status=0
	dir=$LP5XXX_BUILD/rewire-$(cat "$TOP"/scripts/guest/{overlay.sh,rewire/*} | digest)
	cached "$dir" "Building the program that rewires overlays" build_rewire "$dir" || return
	blob=$(mktemp)
	# -L lists the phandles of a whole tree too.
	compile_dt "$1" "$blob" -L && "$dir/rewire" "$blob" "$2" || status=1
	rm -f "$blob"
	return $status
}
