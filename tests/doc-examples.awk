# SPDX-License-Identifier: GPL-2.0
#
# Prints a Rust file, and after it each example from its doc comments as a module, so that building
# the file compiles the examples. Kbuild compiles doc examples only for the kernel's own crates.

{ print }

/^ *\/\/\/ ```/ {
	is_inside = !is_inside
	examples = examples (is_inside ? "\n#[allow(dead_code)]\nmod doc_example_" NR " {\nuse super::*;\n" : "}\n")
	next
}

is_inside {
	sub(/^ *\/\/\/ ?/, "")
	examples = examples $0 "\n"
}

END { printf "%s", examples }
