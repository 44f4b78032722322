# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Overlays that were written for another board. Source this after lib.sh.

# compile_user_overlay SOURCE OUTPUT: compiles the chips of an overlay for the
# simulated board, and says on stderr what stands in for each bus, pin and
# supply that this lacks. Call use_kernel first.
compile_user_overlay() {
	local work status=0
	work=$(mktemp -d)
	compile_dt "$1" "$work/flat.dts" -O dts &&
		awk -f "$TOP/scripts/guest/rewire.awk" "$work/flat.dts" >"$work/rewired.dtso" &&
		dtc -q -@ -I dts -O dtb -o "$2" "$work/rewired.dtso" || status=1
	rm -rf "$work"
	return $status
}
