# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154 # chips.sh sets value
#
# lp5xxx discover: a chip's node in the running tree, as source again.

# Sets symbols to a line for each label of the tree: the label, and its node's path.
read_symbols() {
	symbols=$(for file in "$TREE"/__symbols__/*; do
		read_file "$file"
		[ -z "$value" ] || echo "${file##*/} $value"
	done)
}

# label_of NODE
label_of() {
	echo "$symbols" | awk -v path="${1#"$TREE"}" '$2 == path { print $1; exit }'
}

# Sets phandles to a line for each node that has one: the phandle, and the node.
read_phandles() {
	find "$TREE/" -name phandle >"$work/phandle-files"
	xargs -r cat <"$work/phandle-files" >"$work/phandle-cells"
	phandles=$(cells "$work/phandle-cells" | tr ' ' '\n' | awk -v list="$work/phandle-files" '
		{ getline file <list; sub(/\/phandle$/, "", file); print $1, file }')
}

# reference PROPERTY: one that starts with a phandle. An overlay can name only a label.
reference() {
	numbers=$(cells "$1")
	provider=$(echo "$phandles" | awk -v phandle="${numbers%% *}" '$1 == phandle { print $2; exit }')
	label=$(label_of "$provider")
	rest=${numbers#"${numbers%% *}"}
	if [ -n "$label" ] && { [ -z "$rest" ] || [ "${1%gpios}" != "$1" ]; }; then
		echo "${1##*/} = <&$label$rest>;"
	else
		say "warning: ${1##*/} refers to ${provider#"$TREE"}, which has no label: copy it from your own tree"
		echo "/* ${1##*/} = <&LABEL$rest>, of ${provider#"$TREE"} */"
	fi
}

properties_of() {
	read_phandles
	for file in "$1"/*; do
		case ${file##*/} in
		name | *phandle | compatible | reg | status | '#'* | sim,*) ;;
		*-gpios | *-supply | pinctrl-[0-9]) reference "$file" ;;
		label | *-names | ti,dimming-curve | ti,*-deghost)
			echo "${file##*/} = \"$(tr '\0' '"' <"$file" | sed 's/"$//; s/"/", "/g')\";"
			;;
		*) [ -d "$file" ] || echo "${file##*/} = <$(cells "$file")>;" | sed 's/ = <>//' ;;
		esac
	done
}

# chip_node DEVICE_DIRECTORY: prints the bus, the node's name, and then a line for each property.
chip_node() {
	case ${1##*/} in
	spi*) address=${1##*.} guess=$(basename "${1%.*}") ;;
	*) address=$((0x${1##*-})) guess=i2c$(basename "${1%-*}") ;;
	esac
	read_symbols
	node=$([ ! -e "$1/of_node" ] || readlink -f "$1/of_node")
	bus=$(dirname "$(readlink -f "$1")")/of_node
	if [ -e "$bus" ]; then
		bus=$(readlink -f "$bus")
		label=$(label_of "$bus")
		[ -n "$label" ] || label="{${bus#"$TREE"}}"
		echo "&$label"
	else
		say "warning: this bus is in no device tree, so &$guess stands for it: put in your board's label"
		echo "&$guess"
	fi
	if [ -n "$node" ]; then
		echo "${node##*/}"
	else
		printf 'led-controller@%x\n' "$address"
	fi
	echo "compatible = \"ti,$(part_of "$1")\";"
	printf 'reg = <0x%x>;\n' "$address"
	[ -z "$node" ] || properties_of "$node"
}
