# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The kernels of the stock suite that get simulated chips.

# on_headers COMMAND...: with headers that cannot be changed.
on_headers() {
	as_user LP5XXX_CACHE="$KCACHE" LP5XXX_HOST_CACHE="$LP5XXX_HOST_CACHE${KCACHE#"$CACHE"}" \
		bwrap --dev-bind / / --ro-bind "$KDIR" "$KDIR" --ro-bind "$KBUILT" "$KBUILT" "$@"
}

# makes WAY [MAKE_ARGUMENT...]: WAY is what make says of the crates that it takes.
makes() {
	copy_project "$CLONE"
	quietly on_headers make -C "$CLONE" KDIR="$KDIR" KSRC="$KGIVEN" "${@:2}" | tee "$WORK/said"
	[ "$(grep -c "^\* Building for Linux .* with $1" "$WORK/said")" = 1 ]
}

# As sudo runs it: with another home, whose cache is empty, and without KSRC.
installs_without_building() {
	local home=$CLONE-home
	mkdir -p "$home/.cache"
	ln -s "$KCACHE" "$home/.cache/leds-lp5xxx"
	echo "user:x:1000:1000::$home:/bin/sh" >"$home/passwd"
	new_board "$BOARD"
	quietly as_user SUDO_USER=user bwrap --dev-bind / / --ro-bind "$home/passwd" /etc/passwd \
		make -C "$CLONE" install KDIR="$KDIR" INSTALL_MOD_PATH="$BOARD/usr" "$@" | tee "$home/said"
	grep INSTALL "$home/said"
	! grep -E 'Building (the Rust|Rust)|RUSTC|LD \[M\]|SIGN' "$home/said"
}

# test_stock_board NAME WAY [MAKE_ARGUMENT...]: on the kernel in use.
test_stock_board() {
	CLONE=$WORK/$1 BOARD=$WORK/$1-board
	say "* Building the driver for $1 (a few minutes on the first run)"
	check "$1: make says which crates it takes, and builds without warnings" makes "${@:2}"
	check "$1: sudo make install builds nothing again" installs_without_building "${@:3}"
	check "$1: the module autoloads, lights LEDs, logs errors and unloads" on_board "$BOARD" works
}

OWN_CRATES="the kernel's own Rust crates, built from its source"
CARRIED_CRATES="Linux 6.18's Rust crates in the module"

run_kselftests() {
	as_results_of "$1" "$TOP/tests/suites/selftests" "$1"
}

# test_carried FLAVOUR
test_carried() {
	use_kernel "$1"
	test_stock_board "$1" "$CARRIED_CRATES"
	check "$1: the module imports no Rust" imports_no_rust
	! takes_overlays || run_kselftests "$1"
}

# test_carried_on FLAVOUR GUEST_COMMAND CLAIM: the command shows that the guest is what the test is for.
test_carried_on() {
	test_carried "$1"
	check "$1: $3" on_board "$BOARD" "$2"
}

# Linux 7.3's headers, with their Rust metadata, under the number of a series that is yet to come.
builds_for_later_series() {
	local autoconf=$KDIR/include/config/auto.conf
	sed -E 's|^(# Linux/\S+) \S+|\1 8.1.0|' "$autoconf" >"$WORK/auto.conf"
	ls "$KDIR/rust/libkernel.rmeta"
	copy_project "$CLONE"
	new_board "$BOARD"
	on_headers --ro-bind "$WORK/auto.conf" "$autoconf" make -C "$CLONE" install KDIR="$KDIR" \
		KSRC="$KGIVEN" INSTALL_MOD_PATH="$BOARD/usr" 2>&1 | tee "$WORK/said"
	grep "^\* Building for Linux 8.1.0 with $CARRIED_CRATES" "$WORK/said"
	imports_no_rust
	on_board "$BOARD" works
}

test_later_series() {
	use_kernel default
	CLONE=$WORK/later-series BOARD=$WORK/later-series-board
	KGIVEN=$(carried_source) KCACHE=$CACHE/carried check \
		"later-series: the module carries its crates, builds and works" builds_for_later_series
}

# The newest in Debian's backports, beside the toolchain root's oldest.
test_newest_rustc() {
	local rustc
	rustc=$("$TOP/scripts/env/newest-rustc")
	echo "# $("$rustc" --version)"
	use_kernel debian-6.12-arm64
	test_stock_board newest-rustc "$CARRIED_CRATES" RUSTC="$rustc"
}

# To the crates, a kernel that lacks one of their symbols is one of another source.
refuses_other_symbols() {
	local symbol crates
	mkdir -p "$WORK/other/include/config"
	cp "$KDIR/include/config/auto.conf" "$WORK/other/include/config"
	symbol=$(awk '$2 ~ /^_R.*6kernel5print/ { print $2; exit }' "$KDIR/Module.symvers")
	grep -vw "$symbol" "$KDIR/Module.symvers" >"$WORK/other/Module.symvers"
	crates=$(on_headers env KDIR="$KDIR" "$TOP/scripts/install/crates")
	! KDIR=$WORK/other "$TOP/scripts/install/compare-symbols" "$crates" 2>"$WORK/said" || return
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
	use_kernel debian-arm64
	test_stock_board debian-arm64 "$OWN_CRATES"
	check "debian-arm64: a source whose symbols are not the kernel's is refused" refuses_other_symbols
	for row in lp50xx-ring:i2c1:28 lp586x-matrix-i2c:i2c1:40 lp586x-matrix-spi:spi:0; do
		IFS=: read -ra row <<<"$row"
		check "debian-arm64: rpi-mainline-${row[0]}.dtso applies to its Pi trees" \
			applies_to_pis "rpi-mainline-${row[0]}.dtso" "${row[1]}" "led-controller@${row[2]}"
	done
	run_kselftests debian-arm64
}

imports_no_rust() {
	llvm-nm --undefined-only "$CLONE/leds-lp5xxx.ko" >"$WORK/imports"
	grep -w led_classdev_multicolor_register_ext "$WORK/imports"
	! grep -E ' (_R|rust_)' "$WORK/imports"
}

# Linux 7.3's crates and LLVM's linker. The kernel that boots has Rust after all, but
# the module is built from headers that deny it, and imports none.
test_rust_off() {
	use_kernel rust-off-7.3
	test_stock_board rust-off-7.3 "$OWN_CRATES"
	check "rust-off-7.3: the module imports no Rust" imports_no_rust
}

prints_from_rust() {
	quietly build_module "$TOP/tests/install/say" "$WORK/say"
	cp "$WORK/say/say.ko" "$BOARD"
	on_board "$BOARD" says
}

test_pi() {
	use_kernel pi-6.18
	test_stock_board pi-6.18 "$OWN_CRATES"
	check "pi-6.18: Rust's messages keep their levels, continue, and are cut when long" prints_from_rust
	run_kselftests pi-6.18
}
