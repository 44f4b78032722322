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

# lights NAME PATTERN...: what the guest said of an overlay has these, and no complaint.
lights() {
	grep -qx '== end' "$WORK/probed" || contains "$WORK/probed" '^== end'
	awk -v name="$1" '$1 == "==" { ours = $2 == name } ours' "$WORK/probed" >"$WORK/section"
	contains "$WORK/section" "${@:2}"
	! grep -E '^(error|warning):' "$WORK/section"
}

for overlay in "$TOP"/dt-bindings/overlays/*.dtso; do
	case $overlay in
	*ring*) last=('LEDs: 8$' 'rgb:ring-7 +red=21 green=22 blue=23$') ;;
	*) last=('LEDs: 66$' 'rgb:pixel-65 +red=195 green=196 blue=197$') ;;
	esac
	check "${overlay##*/} lights its simulated LEDs" lights "${overlay##*/}" "${last[@]}"
done
for overlay in "$WORK"/manual/*; do
	check "the overlay at ${overlay##*/} lights its simulated LEDs" lights "${overlay##*/}" '=[0-9]'
done

# As a bootloader does it: the kernel gets one tree, and cannot tell what was added.
libfdt_reverses_nodes() {
	local overlays=$TOP/dt-bindings/overlays
	compile_dt "$overlays/lp50xx-ring.dtso" "$WORK/ring.dtbo"
	compile_dt "$overlays/lp586x-matrix-spi.dtso" "$WORK/matrix.dtbo"
	eval "plain_$(declare -f compile_dt)"
	# shellcheck disable=SC2317 # boot calls it
	compile_dt() {
		plain_compile_dt "$@"
		fdtoverlay -i "$2" -o "$2" "$WORK/ring.dtbo" "$WORK/matrix.dtbo"
	}
	# shellcheck disable=SC2016 # the guest expands it
	run_guest "$WORK/libfdt" '
		modprobe leds-lp5xxx
		cd /sys/class/leds
		for led in rgb:ring-0 rgb:pixel-0; do
			echo "$led: $(cat $led/multi_index)"
			head -n 1 $led/device/frame_layout
		done
		echo 255 0 0 >rgb:pixel-0/multi_intensity
		echo 255 >rgb:pixel-0/brightness
		sleep 1
		cat /proc/lp5xxx-sim/spi0.0/lit' >"$WORK/reversed"
	contains "$WORK/reversed" '^rgb:ring-0: red green blue$' '^offset=0 .*rgb:ring-7 color=red' \
		'^rgb:pixel-0: blue green red$' '^offset=0 .*rgb:pixel-65 color=blue' '^2=65535$'
}
check "after fdtoverlay, multi_index and frame_layout tell the reversed order" libfdt_reverses_nodes
