# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034 # the tests use the variables
#
# Builds an overlay: `chip`, then its LEDs, perhaps more chips, then `apply`.

CELLS='#address-cells = <1>; #size-cells = <0>;'
ENABLE='enable-gpios = <&gpio 0 0>;'
VSYNC='vsync-gpios = <&gpio 1 0>;'
MODE_3="$VSYNC ti,pwm-bits = <16>;"
ON='default-state = "on";'
KEEP='default-state = "keep";'
FULL='default-intensity = <255>;'
TREE=
TREE_END=

# An RGB part on I2C and a matrix part on each bus.
EACH_BUS=("lp5036 i2c" "lp5860 i2c" "lp5860 spi")

# use PART BUS ADDRESS: makes this the chip that the assertions are about.
use() {
	PART=$1
	case $2 in
	i2c) printf -v CHIP '1-%04x' "$3" ;;
	spi) CHIP=spi0.$(($3)) ;;
	esac
	DEV=/sys/bus/$2/devices/$CHIP
	DRIVER=/sys/bus/$2/drivers/lp5xxx
	DEBUG=/sys/kernel/debug/lp5xxx/$CHIP
}

# chip PART BUS[@ADDRESS] [PROPERTIES]
chip() {
	local bus=${2%@*} address parent=i2c1 name
	need "$bus"
	case $2:$1 in
	*@*) address=${2#*@} address=${address%%:*} ;;
	spi:*) address=2 ;;
	*:lp5009 | *:lp5012) address=0x14 ;;
	*:lp5018 | *:lp5024) address=0x28 ;;
	*:lp503?) address=0x30 ;;
	*) address=0x40 ;;
	esac
	[ "$bus" = i2c ] || parent=spi0
	use "$1" "$bus" "$address"
	printf -v name 'led-controller@%x' "$address"
	TREE+="$TREE_END &$parent { $CELLS $name { compatible = \"ti,$1\"; reg = <$address>; $CELLS ${3:-}"
	TREE_END=$'}; };\n'
}

# node TEXT: a child of the chip, as written.
node() {
	TREE+="$1"$'\n'
}

# multi LABEL REG SUB_LED_REGS [PROPERTIES [SUB_LED_PROPERTIES]]
# The colours are red, green, blue, amber and so on. A reg of - is left out.
multi() {
	local reg color=1 name
	printf -v name 'multi-led@%x' "${2%% *}"
	TREE+="$name { reg = <$2>; label = \"$1\"; color = <9>; $CELLS ${4:-}"
	for reg in $3; do
		[ "$reg" = - ] && reg= || reg="reg = <$reg>;"
		TREE+=" ${SUB_LED:-led}@$color { $reg color = <$color>; ${5:-} };"
		color=$((color + 1))
	done
	node "};"
}

# limit MICROAMP: prints the property, for a part that has it.
limit() {
	[[ $PART == lp50* ]] || echo "led-max-microamp = <$1>;"
}

# rgb LABEL N [PROPERTIES [SUB_LED_PROPERTIES]]: on outputs 3N to 3N + 2.
rgb() {
	local first=$((3 * $2))
	[[ $PART == lp58* ]] || first=0
	multi "$1" "$2" "$first $((first + 1)) $((first + 2))" "${@:3}"
}

# rgbs COUNT [PROPERTIES [SUB_LED_PROPERTIES]]: LEDs called led0, led1 and so on.
# Their sub-LEDs' names differ, since the OF core is slow to apply many that are equal.
rgbs() {
	local n
	for ((n = 0; n < $1; n++)); do
		SUB_LED=led$n rgb led$n $n "${@:2}"
	done
}

# single LABEL REG [PROPERTIES]
single() {
	local name
	printf -v name 'led@%x' "$2"
	node "$name { reg = <$2>; label = \"$1\"; ${3:-} };"
}

# wired LABEL PROPERTIES COLOR:OUTPUTS...: a multicolour LED that names its outputs in led-sources.
wired() {
	local color
	TREE+="multi-led-$1 { label = \"$1\"; color = <9>; $2"
	for color in "${@:3}"; do
		TREE+=" led-${color%:*} { color = <${color%:*}>; led-sources = <${color#*:}>; };"
	done
	node "};"
}

# Compiles what has been described, without applying it.
compile() {
	echo "/dts-v1/; /plugin/; $TREE $TREE_END" >"$TMP/tree.dtso"
	TREE='' TREE_END=''
	dtc -qqq -f -o "$TMP/tree.dtbo" "$TMP/tree.dtso"
}

apply_compiled() {
	cat "$TMP/tree.dtbo" >"$SIM/overlay"
}

apply() {
	compile
	apply_compiled
}
