# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The schemas: their own form, and what they accept and refuse.

well_formed() {
	stage_bindings "$WORK/bindings"
	dt-doc-validate -u "$WORK/bindings" "$WORK/bindings/leds/$1" 2>&1 | tee "$WORK/report"
	[ ! -s "$WORK/report" ]
	yamllint --strict -c "$KSOURCE/Documentation/devicetree/bindings/.yamllint" \
		"$TOP/dt-bindings/$1"
}

examples_validate() {
	dt-extract-example "$TOP/dt-bindings/$1" >"$WORK/example.dts"
	grep -q 'compatible = "ti,lp5' "$WORK/example.dts"
	compile_dt "$WORK/example.dts" "$WORK/example.dtb"
	validate_dtb "$WORK/example.dtb"
}

for schema in "$TOP"/dt-bindings/*.yaml; do
	schema=${schema##*/}
	check "$schema passes dt-doc-validate and yamllint" well_formed "$schema"
	check "the examples in $schema validate" examples_validate "$schema"
done

knows_the_drivers_properties() {
	local names name
	names=$(grep -rhoE 'c"(ti,[a-z-]+|[a-z]+-(supply|gpios))"' "$TOP/drivers" --include='*.rs' |
		cut -d'"' -f2 | grep -vxE 'ti,led-(module|bank)')
	for name in $names; do
		grep -qE "^ +$name:" "$TOP"/dt-bindings/*.yaml || die "no schema has $name"
	done
}
check "the schemas have the driver's own properties" knows_the_drivers_properties

board_validates() {
	compile_dt "$KSOURCE/arch/$1" "$WORK/board.dtb"
	grep -q ti,lp5012 "$WORK/board.dtb"
	validate_dtb "$WORK/board.dtb"
}

for board in "${MAINLINE_BOARDS[@]}"; do
	check "mainline's ${board##*/} validates" board_validates "$board"
done

# source_limits PART CHIP LAST_OUTPUT: rows for led-sources, at a part's last output and one past it.
source_limits() {
	local over="$(($3 + 1)) is greater than the maximum of $3\$"
	echo "lp$1-sources-limit|-|$2|SINGLE($(seq -s ' ' 0 "$3")) COLOURS(SINGLE($3))"
	echo "lp$1-sources|$over|$2|SINGLE($(($3 + 1)))"
	echo "lp$1-colour-sources|$over|$2|COLOURS(SINGLE(0 1 $(($3 + 1))))"
}

# Rows like those of the file "trees": each part at its limits, and one past each.
limits() {
	local part count first broadcast limit chip over='is greater than the maximum of'
	while read -r part count first broadcast; do
		chip="i2c $part $first"
		echo "lp$part-limits|-|i2c $part $((first + 3))|MULTI($((count - 1)), LED(2)) LED($((count * 3 - 1)))"
		echo "lp$part-broadcast|-|i2c $part $broadcast|LED(0)"
		echo "lp$part-address|$((first + 4)) is not one of|i2c $part $((first + 4))|LED(0)"
		echo "lp$part-module|$over $((count - 1))\$|$chip|MULTI($count, LED(0))"
		echo "lp$part-output|$over $((count * 3 - 1))\$|$chip|LED($((count * 3)))"
		source_limits "$part" "$chip" $((count * 3 - 1))
	done <<-END
		5009 3 0x14 0x0c
		5012 4 0x14 0x0c
		5018 6 0x28 0x3c
		5018dgs 6 0x28 0x3c
		5024 8 0x28 0x3c
		5030 10 0x30 0x1c
		5036 12 0x30 0x1c
	END

	local last at_limit too_much
	while read -r part count limit; do
		chip="i2c $part 0x40" last=$((count * 18 - 1))
		at_limit="led-max-microamp = <$limit>;" too_much="led-max-microamp = <$((limit + 1))>;"
		echo "lp$part-limits|-|$chip|ti,scan-lines = <$count>; MULTI(0, LED($last, $at_limit)) LED($last, $at_limit)"
		echo "lp$part-lines|scan-lines: .* $over $count\$|$chip|ti,scan-lines = <$((count + 1))>;"
		echo "lp$part-dot|$over $last\$|$chip|LED($((last + 1)))"
		echo "lp$part-sub-led-dot|$over $last\$|$chip|MULTI(0, LED($((last + 1))))"
		echo "lp$part-current|$over $limit\$|$chip|LED(0, $too_much)"
		echo "lp$part-sub-led-current|$over $limit\$|$chip|MULTI(0, LED(0, $too_much))"
		source_limits "$part" "$chip" "$last"
		echo "lp$part-zone-current-limit|-|$chip|SINGLE(0, $at_limit) COLOURS($at_limit SINGLE(1, $at_limit))"
		echo "lp$part-zone-current|$over $limit\$|$chip|COLOURS($too_much SINGLE(0))"
		echo "lp$part-colour-current|$over $limit\$|$chip|COLOURS(SINGLE(0, $too_much))"
	done <<-END
		5860 11 50000
		5861 1 50000
		5862 2 50000
		5864 4 50000
		5866 6 50000
		5868 8 50000
		5860t 11 100000
		5861t 1 125000
		5866t 6 100000
		5868t 8 100000
	END
}

# The rows for "either" chip are tried on both families.
written_rows() {
	grep '^lp' "$TOP/tests/bindings/trees"
	sed -n 's/^either\(.*\)| either |/lp50xx\1| i2c 5012 0x14 |/p' "$TOP/tests/bindings/trees"
	sed -n 's/^either\(.*\)| either |/lp586x\1| i2c 5860 0x40 |/p' "$TOP/tests/bindings/trees"
}

{ written_rows && limits; } | sed -E 's/\s*\|\s*/|/g' >"$WORK/rows"

# One run of dt-validate for all, since it is slow to start.
validate_rows() {
	local name chip body bus part reg
	mkdir "$WORK/trees"
	while IFS='|' read -r name _ chip body; do
		read -r bus part reg <<<"$chip"
		# Not compile_dt, whose checks of a user's text would take most of the time.
		chip_overlay "$bus" "$part" "$reg" "$body" |
			cpp -nostdinc -undef -x assembler-with-cpp -I "$KSOURCE/include" -I "$TOP/dt-bindings/include" |
			dtc -q -@ -I dts -O dtb -o "$WORK/row.dtbo"
		apply_to_board "$WORK/row.dtbo" "$WORK/trees/$name.dtb"
	done <"$WORK/rows"
	! validate_dtb "$WORK"/trees/*.dtb >"$WORK/verdicts"
}
check "the right and wrong trees compile, and some are refused" validate_rows

# verdict NAME REASON. An objection's further lines are indented.
verdict() {
	awk -v file="$WORK/trees/$1.dtb:" '/^[^ \t]/ { ours = $1 == file } ours' \
		"$WORK/verdicts" >"$WORK/verdict"
	if [ "$2" = - ]; then
		same "$(<"$WORK/verdict")" ""
	else
		contains "$WORK/verdict" "$2"
	fi
}

while IFS='|' read -r name reason _; do
	[ "$reason" = - ] && outcome=accept || outcome=refuse
	check "the schemas $outcome $name" verdict "$name" "$reason"
done <"$WORK/rows"
