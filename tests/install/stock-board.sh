# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The arm64 kernels of the stock suite, which get simulated chips.

# on_headers COMMAND...: with headers that cannot be changed.
on_headers() {
	as_user LP5XXX_CACHE="$CACHE" LP5XXX_HOST_CACHE="$LP5XXX_HOST_CACHE" \
		bwrap --dev-bind / / --ro-bind "$KDIR" "$KDIR" --ro-bind "$KBUILT" "$KBUILT" "$@"
}

makes() {
	mkdir "$WORK/$FLAVOUR"
	tar -c -C "$TOP" --exclude-from="$TOP/.gitignore" Makefile Kbuild drivers scripts |
		tar -x -C "$WORK/$FLAVOUR"
	quietly on_headers make -C "$WORK/$FLAVOUR" KDIR="$KDIR" ${KGIVEN:+"KSRC=$KGIVEN"}
}

# As sudo runs it: with another home, whose cache is empty, and without KSRC.
installs_without_building() {
	local home=$WORK/$FLAVOUR-home
	mkdir -p "$home/.cache"
	ln -s "$CACHE" "$home/.cache/leds-lp5xxx"
	echo "user:x:1000:1000::$home:/bin/sh" >"$home/passwd"
	new_board "$BOARD"
	quietly as_user SUDO_USER=user HOME="$WORK/root" bwrap --dev-bind / / --ro-bind "$home/passwd" /etc/passwd \
		make -C "$WORK/$FLAVOUR" install KDIR="$KDIR" INSTALL_MOD_PATH="$BOARD/usr" | tee "$home/said"
	grep INSTALL "$home/said"
	! grep -E 'Building|RUSTC|LD \[M\]|SIGN' "$home/said"
}

test_stock_board() {
	use_kernel "$1"
	BOARD=$WORK/$FLAVOUR-board
	# Here, so that the progress of a first run is seen.
	on_headers env KDIR="$KDIR" KSRC="$KGIVEN" "$TOP/scripts/install/crates" >"$WORK/crates"
	check "$1: make builds from the headers and the source, without warnings" makes
	check "$1: sudo make install builds nothing again" installs_without_building
	check "$1: the module lights LEDs, logs errors and unloads" \
		on_board "$BOARD" 'installed_in updates; logs_errors; unloads'
}

run_kselftests() {
	"$TOP/tests/suites/selftests" "$1" | sed -uE "s/^(ok|not ok)( [0-9]+)?( -)? /\1 - $1: /" ||
		echo "not ok - $1: the kselftests ran to their end"
}

# To the crates, a kernel that lacks one of their symbols is one of another source.
refuses_other_symbols() {
	local symbol
	mkdir -p "$WORK/other/include/config"
	cp "$KDIR/include/config/auto.conf" "$WORK/other/include/config"
	symbol=$(awk '$2 ~ /^_R.*6kernel5print/ { print $2; exit }' "$KDIR/Module.symvers")
	grep -vw "$symbol" "$KDIR/Module.symvers" >"$WORK/other/Module.symvers"
	! KDIR=$WORK/other "$TOP/scripts/install/compare-symbols" "$(<"$WORK/crates")" 2>"$WORK/said" || return
	grep "^error: .* lacks 1 of .*$symbol" "$WORK/said"
}

# applies_to_pis OVERLAY BUS_LABEL NODE
applies_to_pis() {
	local tree bus count=0
	KDIR=$KSOURCE "$TOP/scripts/build-overlay" "$TOP/dt-bindings/overlays/$1" "$WORK/pi.dtbo"
	for tree in "$KBUILT"/dtb/broadcom/bcm{2711,2837}-rpi-*.dtb; do
		fdtoverlay -i "$tree" -o "$WORK/pi.dtb" "$WORK/pi.dtbo"
		bus=$(fdtget "$tree" /__symbols__ "$2")
		[ "$(fdtget "$WORK/pi.dtb" "$bus" status)" = okay ]
		fdtget "$WORK/pi.dtb" "$bus" pinctrl-0
		fdtget "$WORK/pi.dtb" "$bus/$3" compatible | grep '^ti,lp5'
		count=$((count + 1))
	done
	((count > 1))
}

test_debian_arm64() {
	local row
	test_stock_board debian-arm64
	check "debian-arm64: a source whose symbols are not the kernel's is refused" refuses_other_symbols
	for row in lp50xx-ring:i2c1:28 lp586x-matrix-i2c:i2c1:40 lp586x-matrix-spi:spi:0; do
		IFS=: read -ra row <<<"$row"
		check "debian-arm64: rpi-mainline-${row[0]}.dtso applies to its Pi trees" \
			applies_to_pis "rpi-mainline-${row[0]}.dtso" "${row[1]}" "led-controller@${row[2]}"
	done
	run_kselftests debian-arm64
}

# Code and data, without the file's symbols and relocations.
module_size() {
	llvm-size "$WORK/$FLAVOUR/leds-lp5xxx.ko" | awk 'NR == 2 { print $4 }'
}

imports_no_rust() {
	llvm-nm --undefined-only "$WORK/$FLAVOUR/leds-lp5xxx.ko" >"$WORK/imports"
	grep -w led_classdev_multicolor_register_ext "$WORK/imports"
	! grep -E ' (_R|rust_)' "$WORK/imports"
}

# Linux 7.3's crates and LLVM's linker. The kernel that boots has Rust after all, but
# the module is built from headers that deny it, and imports none.
test_rust_off() {
	test_stock_board rust-off-7.3
	check "rust-off-7.3: the module imports no Rust" imports_no_rust
}

prints_from_rust() {
	quietly build_module "$TOP/tests/install/say" "$WORK/say"
	cp "$WORK/say/say.ko" "$BOARD"
	on_board "$BOARD" says
}

test_pi() {
	test_stock_board pi-6.18
	check "pi-6.18: the module's code and data are under 200 KiB" test "$(module_size)" -lt $((200 * 1024))
	echo "# They take $(module_size) bytes."
	check "pi-6.18: Rust's messages keep their levels, continue, and are cut when long" prints_from_rust
	run_kselftests pi-6.18
}
