#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: try-features.sh features.c OUTPUT COMPILER FLAG...
#
# Writes a header that defines LP5XXX_LACKS_NAME for each TRY_NAME that does not compile.

set -eu

tests=$1 output=$2
shift 2

for name in $(sed -n 's/^#ifdef TRY_//p' "$tests" | xargs); do
	"$@" -Wno-error -fsyntax-only "-DTRY_$name" "$tests" 2>/dev/null ||
		echo "#define LP5XXX_LACKS_$name"
done >"$output"

# With no test chosen it must compile, or the failures above have proved nothing.
# This run also leaves the list of dependencies that Kbuild reads.
"$@" -fsyntax-only "$tests"
