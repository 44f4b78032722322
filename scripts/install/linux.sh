# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Reading a source of Linux, which is a tree or a tarball. Source this after lib.sh.

# A distribution's suffix does not make another version, but -rcN does.
upstream_version() {
	grep -oE '^[0-9]+\.[0-9]+\.[0-9]+(-rc[0-9]+)?' || true
}

# source_version SOURCE: prints nothing if that is not a source of Linux.
source_version() {
	if [ -f "$1" ]; then
		tar -xOf "$1" --occurrence --wildcards --no-wildcards-match-slash '*/Makefile' || true
	elif [ -f "$1/init/main.c" ] || [ -f "$1/rust/kernel/lib.rs" ]; then
		cat "$1/Makefile" || true
	fi 2>/dev/null | awk '$2 == "=" && !($1 in value) { value[$1] = $3 } END {
		print value["VERSION"] "." value["PATCHLEVEL"] "." value["SUBLEVEL"] value["EXTRAVERSION"]
	}' | upstream_version
}

# source_stamp SOURCE: changes when the source does.
source_stamp() {
	if [ -d "$1" ]; then
		(cd "$1" && find rust/ -name '*.rs' -o -name '*.[ch]' | LC_ALL=C sort | xargs cat) | digest
	else
		stat -L -c '%s %Y' "$1"
	fi
}

# unpack_linux SOURCE DIR PATH...
unpack_linux() {
	local parts=("${@:3}")
	if [ -d "$1" ]; then
		# Without what a build in that tree has left.
		tar -c -C "$1" --exclude='*.'{o,a,so,bc,rlib,rmeta,cmd} --exclude='*_generated.*' \
			--exclude='generated_*.rs' "${parts[@]}" | tar -x -C "$2" --no-same-owner
	else
		XZ_OPT=-T0 tar -xf "$1" -C "$2" --no-same-owner --strip-components=1 \
			--wildcards --no-wildcards-match-slash "${parts[@]/#/*/}"
	fi
}

# tree_digest DIR: the SHA-256 of the names and the contents of its files.
tree_digest() {
	(cd "$1" && find . -type f | LC_ALL=C sort | xargs sha256sum) | sha256sum | cut -d' ' -f1
}
