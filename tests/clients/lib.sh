# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the suites that put other people's programs and drivers into a guest. Their cases are in
# this folder, and are written like the kselftests.

# shellcheck source=tests/kselftest.sh
. "$(dirname "${BASH_SOURCE[0]}")/../kselftest.sh"

# merge_overlay ROOT SOURCE: has it in the guest's tree from boot, as a bootloader would put it there.
# Debian's kernel takes no overlay later.
merge_overlay() {
	local compiled=$1/${2##*/}.dtbo
	compile_dt "$2" "$compiled"
	MERGED+=${MERGED:+$'\n'}$compiled
}

# run_client_cases ROOT SCRIPT [QEMU_OPTION...]: adds the driver and the simulator to ROOT, and
# runs that script of this folder in the guest. Prints a line for each case.
run_client_cases() {
	local root=$1 script=$2 dir=/kselftest/$COLLECTION
	stage_simulator "$root"
	stage_driver "$root"
	install -D -t "$root$dir" "$TOP"/tests/selftests/lib*.sh "$TOP/tests/clients"/{lib-picture.sh,"$script"}
	install -D -t "$root/kselftest/kselftest" "$NEWEST/tools/testing/selftests/kselftest/ktap_helpers.sh"
	echo "$dir/$script" >"$root/main"
	if TIMEOUT=600 boot "$root" "${@:3}" </dev/null | sed -u '/lp5xxx-sim: at shutdown/d; s/^/# /' | flatten_ktap; then
		echo "ok - all of $script"
	else
		echo "not ok - all of $script"
	fi
}
