# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Finding and reading the source of the kernel in $KDIR, which is a tree or a
# tarball. Source this after kernel.sh.

SERIES=$(grep -oE '^[0-9]+\.[0-9]+' <<<"$KERNEL_VERSION")

# A distribution's suffix does not make another version, but -rcN does.
upstream_version() {
	grep -oE '^[0-9]+\.[0-9]+\.[0-9]+(-rc[0-9]+)?' || true
}

UPSTREAM_VERSION=$(upstream_version <<<"$KERNEL_VERSION")

# source_version SOURCE: prints nothing if that is not Linux with its rust/.
source_version() {
	if [ -f "$1" ]; then
		tar -xOf "$1" --occurrence --wildcards --no-wildcards-match-slash '*/Makefile' || true
	elif [ -f "$1/rust/kernel/lib.rs" ]; then
		cat "$1/Makefile" || true
	fi 2>/dev/null | awk '$2 == "=" && !($1 in value) { value[$1] = $3 } END {
		print value["VERSION"] "." value["PATCHLEVEL"] "." value["SUBLEVEL"] value["EXTRAVERSION"]
	}' | upstream_version
}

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

# source_stamp SOURCE: changes when the source does.
source_stamp() {
	if [ -d "$1" ]; then
		(cd "$1" && find rust/ -name '*.rs' -o -name '*.[ch]' | LC_ALL=C sort | xargs cat) | digest
	else
		stat -L -c '%s %Y' "$1"
	fi
}

# unpack_source SOURCE DIR: what the kernel's crates need and its headers lack.
unpack_source() {
	local parts=(rust drivers/android drivers/base/base.h init/Kconfig
		scripts/generate_rust_target.rs scripts/rust_is_available_bindgen_libclang.h)
	if [ -d "$1" ]; then
		# Without what a build in that tree has left.
		tar -c -C "$1" --exclude='*.'{o,a,so,bc,rlib,rmeta,cmd} --exclude='*_generated.*' \
			--exclude='generated_*.rs' "${parts[@]}" | tar -x -C "$2" --no-same-owner
	else
		XZ_OPT=-T0 tar -xf "$1" -C "$2" --no-same-owner --strip-components=1 \
			--wildcards --no-wildcards-match-slash "${parts[@]/#/*/}"
	fi
}
