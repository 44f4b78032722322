# SPDX-License-Identifier: GPL-2.0
#
# Usage: awk -f currents.awk EXPECTED ACTUAL
#
# Prints ACTUAL, but with EXPECTED's peak current wherever ACTUAL's is at most 1% lower.
#
# Since format 3 was released, the driver takes an LP586x's lowest current range that comes
# within 1% of the best one, so a dot may get that much less than a fixture says. It may never
# get more, because a fixture's current can be the LED's limit. Nothing else may differ.

FILENAME == ARGV[1] {
	expected[FNR] = $0
	next
}

# A lit output is OUTPUT=LEVEL/DUTY/PEAK_UA.
/^[0-9]+=/ {
	split(expected[FNR], outputs)
	for (i = 1; i <= NF; i++)
		if (split($i, now, "/") == 3 && split(outputs[i], was, "/") == 3 &&
		    now[3] <= was[3] && 100 * now[3] >= 99 * was[3])
			$i = now[1] "/" now[2] "/" was[3]
}

{ print }
