# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Checking device trees against dt-bindings/*.yaml. Source this after
# guest/lib.sh, and call use_kernel first.

# stage_bindings DIR: the schemas and those that they refer to, laid out as in
# a kernel tree. There they take the place of mainline's two of the same names.
stage_bindings() {
	mkdir -p "$1"
	(cd "$KSOURCE/Documentation/devicetree/bindings" &&
		cp --parents -t "$1" leds/common.yaml spi/*-peripheral-props.yaml)
	cp "$TOP"/dt-bindings/*.yaml "$1/leds"
}

process_bindings() {
	stage_bindings "$1/bindings"
	dt-mk-schema -j -o "$1/schema.json" "$1/bindings"
}

# validate_dtb DTB...: prints what the schemas object to, and fails if they do.
validate_dtb() {
	local dir report
	dir=$CACHE/schema-$({ realpath "$KSOURCE" && cat "$TOP"/dt-bindings/*.yaml; } | digest)
	cached "$dir" "Processing the schemas" process_bindings "$dir" || return
	# Its status is 0 whatever it finds.
	report=$(dt-validate -s "$dir/schema.json" -l leds-lp50xx:leds-lp5860 "$@" 2>&1) &&
		[ -z "$report" ] && return
	echo "$report"
	return 1
}
