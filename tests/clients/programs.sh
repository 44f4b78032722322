# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Takes single programs out of Debian's packages, because a guest that had all of those would be
# slow to boot. Source this after tests/lib.sh.

# copy_libraries FROM TO FILE: copies the libraries that FILE needs, and theirs, between two trees.
copy_libraries() {
	local name
	for name in $(llvm-readelf --needed-libs "$3" | grep -oE '[^ ]+\.so[^ ]*'); do
		# The guest has its own link to the loader.
		[[ $name != ld-linux* && ! -e $2/usr/lib/$name ]] || continue
		install -D "$(find "$1/usr/lib" -name "$name" | head -n 1)" "$2/usr/lib/$name"
		copy_libraries "$1" "$2" "$2/usr/lib/$name"
	done
}

# copy_programs FROM TO PATH...: puts programs of the tree FROM on the guest's PATH in the tree TO.
copy_programs() {
	local path
	for path in "${@:3}"; do
		install -D -t "$2/usr/local/bin" "$1/$path"
		copy_libraries "$1" "$2" "$1/$path"
	done
}
