# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The files of Linux 6.18 that go into a package. Source this after lib.sh.

# bundle DIR: adds them, with their licences, to the project's source in DIR.
bundle() {
	local source
	if source=$("$TOP/scripts/install/carried/source"); then
		cp -r "$source" "$1/linux-6.18"
	else
		say "warning: this package lacks Linux 6.18's Rust crates, so where it needs them" \
			"it will have to download them"
	fi
}
