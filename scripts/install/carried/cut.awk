# SPDX-License-Identifier: GPL-2.0
#
# Usage: awk -v words="WORD..." -f cut.awk FILE.rs
#
# The rule: a line of code that has one of the words goes, with the comments and attributes
# just above it and the block that it opens. A word that is on no such line is an error.
# What is left of a file is unchanged.

BEGIN { count = split(words, word) }

closer != "" {
	if ($0 == closer)
		closer = ""
	next
}

/^ *(\/\/|#\[)/ {
	above = above $0 "\n"
	next
}

{
	goes = 0
	for (i = 1; i <= count; i++)
		if ((" " $0 " ") ~ "[^A-Za-z0-9_]" word[i] "[^A-Za-z0-9_]")
			goes = found[i] = 1
	if (!goes)
		print above $0
	else if (/\{$/)
		closer = substr($0, 1, match($0, /[^ ]/) - 1) "}"
	above = ""
}

END {
	for (i = 1; i <= count; i++)
		if (!found[i]) {
			print "error: " FILENAME " has no \"" word[i] "\" to cut" >"/dev/stderr"
			exit 1
		}
}
