# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Finding the source of the kernel in $KDIR. Source this after kernel.sh.

# shellcheck source=scripts/install/linux.sh
. "$TOP/scripts/install/linux.sh"

UPSTREAM_VERSION=$(upstream_version <<<"$KERNEL_VERSION")

# Where a source may be: KSRC alone if that is given. Distributions put theirs
# beside the headers.
source_candidates() {
	local path
	[ -z "${KSRC:-}" ] || { realpath -m "$KSRC" && return; }
	for path in "$(common_headers)" \
		{"$(dirname "$(realpath "$KDIR")")",/usr/src}/linux-{source-,}"$SERIES"{,.*}; do
		[ ! -f "$path" ] && [ ! -f "$path/rust/kernel/lib.rs" ] || echo "$path"
	done | awk '!seen[$0]++'
}

# Prints the first candidate of the kernel's version, or fails.
find_source() {
	local path
	while IFS= read -r path; do
		[ "$(source_version "$path")" != "$UPSTREAM_VERSION" ] || { echo "$path" && return; }
	done <<<"$(source_candidates)"
	return 1
}
