# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Building for a kernel of scripts/env/kernel, and booting it.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"
# shellcheck source=scripts/dts.sh
. "$TOP/scripts/dts.sh"

# use_kernel FLAVOUR: sets KBUILT (the kernel and its modules), KDIR (what to build
# against), KSOURCE, KGIVEN (KSRC, where a user would have to give one), KFLAGS, OUT
# (where things built for this kernel go), and the guest's architecture in its
# various spellings.
# shellcheck disable=SC2034 # the callers use these
use_kernel() {
	FLAVOUR=$1 KGIVEN=
	case $FLAVOUR in
	debian-arm64)
		KBUILT=$("$TOP/scripts/env/debian-kernel")
		KDIR=$(realpath "$KBUILT/build") PATH=$PATH:$KBUILT/bin
		# QEMU is slow at switching page tables, which this kernel would do for each call.
		KERNEL_OPTIONS="mitigations=off kpti=off ${KERNEL_OPTIONS:-}"
		;;
	pi-* | rust-off-7.3)
		KBUILT=$("$TOP/scripts/env/kernel" "${FLAVOUR/rust-off-7.3/default}")
		KDIR=$("$TOP/scripts/env/headers" "$KBUILT") KGIVEN=$(realpath "$KBUILT/source")
		;;
	*) KBUILT=$("$TOP/scripts/env/kernel" "$FLAVOUR") KDIR=$KBUILT ;;
	esac
	KSOURCE=$(realpath "$KBUILT/source")
	read -ra KFLAGS <"$KBUILT/make-flags"
	OUT=$LP5XXX_BUILD/$(basename "$KDIR")
	mkdir -p "$OUT"
	if [ "${KFLAGS[0]}" = ARCH=arm ]; then
		DEBIAN_ARCH=armhf TRIPLE=arm-linux-gnueabihf KIMAGE=$KBUILT/arch/arm/boot/zImage
		QEMU=(qemu-system-arm -M "virt,highmem=off" -cpu cortex-a15)
	else
		DEBIAN_ARCH=arm64 TRIPLE=aarch64-linux-gnu KIMAGE=$KBUILT/arch/arm64/boot/Image
		QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a57)
	fi
	QEMU+=(-m 1024 -smp "${CPUS:-2}" -nic none -display none -no-reboot)
}

# build_module SOURCE_DIR OUTPUT_DIR [MAKE_ARGUMENT...]
build_module() {
	mkdir -p "$2"
	local make=(make -C "$KDIR" "${KFLAGS[@]}")
	[ "$KDIR" = "$KBUILT" ] || make=(env KDIR="$KDIR" KSRC="$KGIVEN" "$TOP/scripts/install/kbuild" modules)
	flock "$2" "${make[@]}" -j"$(nproc)" M="$1" MO="$2" "${@:3}"
}

# compile_dt SOURCE OUTPUT [DTC_OPTION...]: a device tree or an overlay, which
# may include the kernel's <dt-bindings/...> headers and this project's.
compile_dt() {
	local text
	text=$(preprocess_dts "$1" "$KSOURCE/scripts/dtc/include-prefixes") &&
		dtc -q -@ -i "$(dirname "$1")" -I dts -O dtb -o "$2" "${@:3}" <<<"$text"
}

# stage_modules ROOT MODULE...: installs modules, and the kernel's own, in ROOT.
stage_modules() {
	local root=$1 release dir
	shift
	release=$(<"$KDIR/include/config/kernel.release")
	dir=$root/usr/lib/modules/$release
	mkdir -p "$dir"
	sed "s|^|$KBUILT/|; s|o$|ko|" "$KBUILT/modules.order" | xargs cp -t "$dir" "$@"
	cp "$KBUILT"/modules.{order,builtin,builtin.modinfo} "$dir"
	[ ! -e "$KBUILT/preload" ] || install -D "$KBUILT/preload" "$root/etc/modules"
	depmod -b "$root/usr" "$release"
}

# stage_simulator ROOT: the simulator's modules.
stage_simulator() {
	step "Building the simulator" "sim-$FLAVOUR" build_module "$TOP/tests/sim" "$OUT/sim"
	stage_modules "$1" "$OUT"/sim/*.ko
}

# stage_driver ROOT: the driver.
stage_driver() {
	step "Building the driver" "driver-$FLAVOUR" build_module "$TOP" "$OUT/driver"
	stage_modules "$1" "$OUT/driver/leds-lp5xxx.ko"
}

# boot ROOT [QEMU_OPTION...]: boots a guest that has the files under ROOT and
# runs ROOT/main with the console on standard I/O. Returns the status of main.
# KERNEL_OPTIONS adds to the kernel's command line; TIMEOUT is in seconds.
# MERGED is an overlay to put into the tree before boot, as a bootloader does.
boot() {
	local root=$1 work status
	shift
	work=$(mktemp -d)
	"${QEMU[@]}" -M "dumpdtb=$work/virt.dtb" >/dev/null 2>&1
	{
		dtc -q -I dtb -O dts "$work/virt.dtb"
		echo "#include \"$TOP/tests/sim/board.dtsi\""
	} >"$work/board.dts"
	compile_dt "$work/board.dts" "$work/board.dtb"
	[ -z "${MERGED:-}" ] || fdtoverlay -i "$work/board.dtb" -o "$work/board.dtb" "$MERGED"

	cp "$("$TOP/scripts/guest/userland" "$DEBIAN_ARCH")" "$work/initrd"
	cp "$TOP/scripts/guest/init" "$root/init"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >>"$work/initrd"

	timeout --foreground "${TIMEOUT:-1800}" "${QEMU[@]}" "$@" \
		-kernel "$KIMAGE" -dtb "$work/board.dtb" -initrd "$work/initrd" \
		-chardev "stdio,id=console,signal=off,logfile=$work/console" -serial chardev:console \
		-append "console=ttyAMA0 loglevel=1 panic=-1 oops=panic TERM=${TERM:-linux} ${KERNEL_OPTIONS:-}" ||
		say "QEMU failed or timed out"
	status=$(sed -n 's/.*guest exit status \([0-9]*\).*/\1/p' "$work/console" | tail -n 1)
	rm -rf "$work"
	return "${status:-125}"
}
