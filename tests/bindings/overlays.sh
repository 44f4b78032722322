# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The overlays in dt-bindings/overlays and in the manual.

GUEST=$WORK/guest
mkdir -p "$GUEST/overlays" "$WORK/manual"

# As a user builds it, with nothing rewired, and then with all its options on.
# The overrides go first: libfdt, unlike the Pi's loader, would merge the phandles
# that they give to fragments into the chip's node.
shipped_validates() {
	local blob=$GUEST/overlays/${1##*/}
	"$TOP/scripts/build-overlay" "$1" "$blob" 2>&1 | tee "$WORK/warnings"
	[ ! -s "$WORK/warnings" ]
	apply_to_board "$blob" "$WORK/plain.dtb"
	sed -E '/__overrides__/,/};/d; s/__dormant__/__overlay__/' "$1" |
		sed -E 's/&reg_5v/\&supply0/; s|/\* (.*;) \*/|\1|' >"$WORK/options.dtso"
	compile_on_board "$WORK/options.dtso" options
	validate_dtb "$WORK/plain.dtb" "$WORK/options.dtb"
}

# An override is a list of <&node>, "property:offset" and <0>, "+fragment-fragment".
overrides_are_real() {
	local blob=$WORK/parameters.dtbo name label what path cells fragment
	"$TOP/scripts/build-overlay" "$1" "$blob"
	preprocess_dts "$1" "$KSOURCE/include" | sed -n '/__overrides__/,/};/p' |
		grep -oE '<[^>]+>, "[^"]+"' | tr -d '<>&{},"' >"$WORK/overrides"
	[ -s "$WORK/overrides" ]
	while read -r label what; do
		if [ "$label" != 0 ]; then
			what=${what%=*}
			path=$label
			[[ $label = /* ]] || path=$(fdtget "$blob" /__symbols__ "$label")
			cells=$(fdtget "$blob" "$path" "${what%:*}" | wc -w)
			((${what#*:} % 4 == 0 && ${what#*:} / 4 < cells)) || die "$label has no $what"
			[[ $what != *-gpios:* ]] || same "${what#*:}" 4
			continue
		fi
		grep -oE '[-+][0-9]+' <<<"$what" | while read -r fragment; do
			[[ $fragment = +* ]] && name=__dormant__ || name=__overlay__
			same "$(fdtget -l "$blob" "/fragment@${fragment:1}")" $name
			# A pin's parameter has to wake the fragment that it has just changed.
			[[ $path != */__dormant__ ]] || same "$path" "/fragment@${fragment:1}/$name"
		done
	done <"$WORK/overrides"
	for name in $(fdtget -p "$blob" /__overrides__); do
		grep -qF "\`\`$name" "$TOP/Documentation/overlays.rst" || die "the manual lacks $name"
	done
}

example_validates() {
	compile_user_overlay "$1" "$GUEST/overlays/${1##*/}"
	apply_to_board "$GUEST/overlays/${1##*/}" "$WORK/example.dtb"
	validate_dtb "$WORK/example.dtb"
}

# The simulated board lacks mainline's labels. The stock suite has the real trees.
for overlay in "$TOP"/dt-bindings/overlays/*.dtso; do
	[[ $overlay = */rpi-mainline-* ]] && validates=example_validates || validates=shipped_validates
	check "${overlay##*/} builds and validates" "$validates" "$overlay"
	[[ $overlay != */rpi-* ]] ||
		check "the parameters of ${overlay##*/} point at real properties" \
			overrides_are_real "$overlay"
done

# The manual says so of both. U-Boot makes room for 8 KiB when extlinux.conf names an overlay.
fits_extlinux() {
	"$TOP/scripts/build-overlay" "$1" "$WORK/small.dtbo"
	(($(stat -c %s "$WORK/small.dtbo") < 8192))
}

chip_overlay spi 5860 0 'LP586X_ZONE("pixels", 6, 11, RED, GREEN, BLUE)' >"$WORK/whole-zone.dtso"
check "the keyboard's overlay is under 8 KiB" fits_extlinux "$TOP/dt-bindings/overlays/lp586x-keyboard.dtso"
check "so is a whole LP5860 as one zone" fits_extlinux "$WORK/whole-zone.dtso"

# saved_as COMMAND...: the ring, put through COMMAND, builds to the same bytes, and so
# does what check-overlay and the demo make of it.
saved_as() {
	local dir ring=$TOP/dt-bindings/overlays/lp50xx-ring.dtso name
	dir=$(mktemp -d -p "$WORK" 'my files.XXXX')
	echo '#define NAME "anneau-é"' >"$dir/name.h"
	{ echo '#include "name.h"' && sed 's/"ring"/NAME/' "$ring"; } >"$dir/plain.dtso"
	"$@" <"$dir/plain.dtso" >"$dir/saved.dtso"
	for name in plain saved; do
		"$TOP/scripts/build-overlay" "$dir/$name.dtso" "$dir/$name.dtbo"
		compile_user_overlay "$dir/$name.dtso" "$dir/$name.rewired"
	done
	grep -q anneau-é "$dir/saved.dtbo"
	cmp "$dir"/{plain,saved}.dtbo
	cmp "$dir"/{plain,saved}.rewired
}

# as_windows ENCODING: with a byte-order mark and CRLF.
as_windows() {
	sed '1s/^/\xef\xbb\xbf/; s/$/\r/' | iconv -f UTF-8 -t "$1"
}

for encoding in UTF-8 UTF-{16,32}{LE,BE}; do
	check "an overlay in $encoding with a mark and CRLF builds" saved_as as_windows "$encoding"
done
check "an overlay in UTF-16 without a mark builds" saved_as iconv -f UTF-8 -t UTF-16LE

# builder_says STATUS PATTERN TEXT: TEXT is for printf, and is the overlay from line 3.
builder_says() {
	local status=0
	echo '#define NAME "ring"' | as_windows UTF-16LE >"$WORK/wide.h"
	printf '/dts-v1/;\n/plugin/;\n%b\n' "$3" >"$WORK/typed.dtso"
	"$TOP/scripts/build-overlay" "$WORK/typed.dtso" "$WORK/typed.dtbo" 2>"$WORK/said" || status=$?
	contains "$WORK/said" "$2"
	same $status "$1"
}

check "an included file in UTF-16 is named" \
	builder_says 1 '^error: .*wide.h is UTF-16LE' '#include "wide.h"'
check "a no-break space is named" \
	builder_says 1 '^error: .*typed.dtso:3: .* is not ASCII' '&gpio {\xc2\xa0};'
check "a string in a legacy code page is named" \
	builder_says 0 '^warning: .*typed.dtso:3: .* not UTF-8' '&gpio { label = "gr\xfcn"; };'

for page in "$TOP"/README.md "$TOP"/Documentation/*.rst; do
	[ ! -e "$page" ] || awk -v out="$WORK/manual/${page##*/}" -f "$TOP/tests/overlays.awk" "$page"
done
check "the manual has complete overlays" compgen -G "$WORK/manual/*"
for overlay in "$WORK"/manual/*; do
	check "the overlay at ${overlay##*/} validates" example_validates "$overlay"
done

# One guest for all. Its status is the sum of what the tests below look at.
cp "$TOP/scripts/guest/probe-overlays" "$GUEST"
(run_guest "$GUEST" "bash /probe-overlays; echo == end") >"$WORK/probed" 2>&1 &
wait $! || true

# probed NAME PATTERN...: what the guest said of an overlay has these, and no complaint.
probed() {
	grep -qx '== end' "$WORK/probed" || contains "$WORK/probed" '^== end'
	awk -v name="$1" '$1 == "==" { ours = $2 == name } ours' "$WORK/probed" >"$WORK/section"
	contains "$WORK/section" "${@:2}"
	! grep -E '^(error|warning):' "$WORK/section"
}

for overlay in "$TOP"/dt-bindings/overlays/*.dtso; do
	case $overlay in
	*/mikroe-*) last=('^1-0048: ti,lp5862, LEDs: 18$' 'yellow:ring-9 +output=27$' 'yellow:ring-53 +output=35$') ;;
	*keyboard*) last=('rgb:kbd_backlight +48 pixels$' 'pixel 14 +red=54 green=55 blue=56$' 'pixel 47 +red=177 ') ;;
	*ring*) last=('LEDs: 8$' 'rgb:ring-7 +red=21 green=22 blue=23$') ;;
	*) last=('LEDs: 66$' 'rgb:pixel-65 +red=195 green=196 blue=197$') ;;
	esac
	check "${overlay##*/} lights its simulated LEDs" probed "${overlay##*/}" "${last[@]}"
done
for overlay in "$WORK"/manual/*; do
	check "the overlay at ${overlay##*/} lights its simulated LEDs" probed "${overlay##*/}" '=[0-9]'
done

# merged OVERLAY COMMANDS PATTERN...: as a bootloader does it. The kernel gets one
# tree, with the overlay's nodes in reverse, and cannot tell what was added.
merged() {
	compile_dt "$TOP/$1" "$WORK/merged.dtbo"
	MERGED=$WORK/merged.dtbo run_guest "$WORK/merged" "modprobe leds-lp5xxx; cd /sys/class/leds; $2" >"$WORK/shown"
	contains "$WORK/shown" "${@:3}"
}

PIXEL='cd rgb:pixel-0; cat multi_index; sed -n "1p; 20p" device/frame_layout
	echo 255 0 0 >multi_intensity; echo 255 >brightness; sleep 1; cat /proc/lp5xxx-sim/spi0.0/lit'
check "after fdtoverlay, red is red and a frame starts at the first pixel" \
	merged dt-bindings/overlays/lp586x-matrix-spi.dtso "$PIXEL" '^red green blue$' \
	'^offset=0 led=rgb:pixel-0 color=red' '^offset=19 led=rgb:pixel-6 color=green' '^0=65535$'
check "after fdtoverlay, a ring starts at its first LED" \
	merged dt-bindings/overlays/lp50xx-ring.dtso 'cat rgb:ring-0/device/frame_layout' \
	'^offset=0 led=rgb:ring-0 color=red' '^offset=23 led=rgb:ring-7 color=blue'
check "after fdtoverlay, the LED Ring 2 Click is one panel of 54" \
	merged dt-bindings/overlays/mikroe-led-ring-2-click.dtso 'cd yellow:ring-0/device; cat panel_layout
		printf "\\1" | dd of=panel_frame bs=1 seek=45 conv=notrunc; cat /proc/lp5xxx-sim/1-0048/lit' \
	'^offset=0 chip=1-0040 led=yellow:ring-0 ' '^offset=53 chip=1-0048 led=yellow:ring-53 ' '^27=257$'

# red_is_first BUS PART REG MACRO MULTI_INDEX LIGHT: with LP5XXX_RGB_ORDER, after fdtoverlay.
red_is_first() {
	{ echo '#define LP5XXX_RGB_ORDER' && chip_overlay "${@:1:4}"; } >"$WORK/rgb.dtso"
	compile_on_board "$WORK/rgb.dtso" rgb
	validate_dtb "$WORK/rgb.dtb"
	MERGED=$WORK/rgb.dtbo run_guest "$WORK/merged" 'modprobe leds-lp5xxx; cd /sys/class/leds/rgb:x-1
		cat multi_index; echo 255 >brightness; tr -c x "\0" <device/frame >/zeros; cat /zeros >device/frame
		sed "s/red/255/; s/[a-z]\+/0/g" multi_index >multi_intensity; sleep 1; cat /proc/lp5xxx-sim/*/lit' >"$WORK/shown"
	contains "$WORK/shown" "^$5\$" "^$6\$"
}

check "LP5XXX_RGB_ORDER puts red first in a ring" \
	red_is_first i2c 5012 0x14 'LP50XX_RING("x", 2, GREEN, RED, BLUE)' 'red green blue' 4=65535
check "and in a matrix, with white and then the rest" \
	red_is_first spi 5860 0 'LP586X_MATRIX("x", 2, 1, AMBER, WHITE, BLUE, GREEN, RED)' \
	'red green blue white amber' 9=65535
