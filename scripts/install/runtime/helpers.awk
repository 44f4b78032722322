# SPDX-License-Identifier: GPL-2.0
#
# Usage: awk -v wanted="NAME..." -f helpers.awk FILE.c...
#
# Prints files of the kernel's rust_helper_*() functions, with only the wanted ones
# defined and the others merely declared. The linker could not leave out the others,
# because tables of alternatives, traps and trace points refer to them.

function copy(file,    line, folder, in_helper, is_wanted, is_skipping) {
	folder = file
	sub(/[^\/]*$/, "", folder)
	while ((getline line <file) > 0) {
		if (line ~ /^#include "[a-z_0-9]+\.c"/) {
			copy(folder substr(line, 11, length(line) - 11))
		} else if (is_skipping) {
			is_skipping = line != "}"
		} else if (line == "{" && in_helper) {
			print is_wanted ? line : ";"
			is_skipping = !is_wanted
			in_helper = 0
		} else {
			if (line !~ /^[ \t]/ && match(line, /rust_helper_[A-Za-z0-9_]+/)) {
				in_helper = 1
				is_wanted = index(" " wanted " ", " " substr(line, RSTART, RLENGTH) " ")
			}
			print line
		}
	}
	close(file)
}

BEGIN {
	for (i = 1; i < ARGC; i++)
		copy(ARGV[i])
}
