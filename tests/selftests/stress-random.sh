#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Random use of a chip on a failing bus, with the poll and without.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-random.sh
. "$HERE/lib-random.sh"

add_random_use "10,000 operations with brown-outs" 100 1 20 500
# A lost retry shows only if nothing is written after it, so the batches are short.
add_random_use "3,000 operations by three writers, with no poll" 0 3 50 20
add "nothing has leaked" no_leaks
run_cases
