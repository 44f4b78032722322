# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Building for a kernel of scripts/env/kernel, and booting it.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"
# shellcheck source=scripts/dts.sh
. "$TOP/scripts/dts.sh"
# shellcheck source=scripts/env/apt.sh
. "$TOP/scripts/env/apt.sh"

# For whatever a new user runs. It needs no build, and stays in Debian as long as the release does.
# shellcheck disable=SC2034 # the callers use it
PACKAGED=debian-6.12-arm64

# use_kernel FLAVOUR: sets KBUILT (the kernel and its modules), KDIR (what to build
# against), KSOURCE (of a Linux source, at least the device-tree headers and schemas),
# KGIVEN and KCACHE (KSRC and LP5XXX_CACHE, where a user would give them), KFLAGS, OUT
# (where things built for this kernel go), and the guest's architecture in its various spellings.
#
# FLAVOUR is one of scripts/env/kernel's, or debian-SERIES-ARCH for Debian's own kernel with
# carried crates. debian-arm64 is Debian's 7.3 with the crates of its own source.
# shellcheck disable=SC2034 # the callers use these
use_kernel() {
	local series arch
	FLAVOUR=$1 KGIVEN='' KSOURCE='' KCACHE=$CACHE
	case $FLAVOUR in
	debian-arm64)
		use_debian_kernel 7.3 arm64
		KGIVEN=$("$TOP/scripts/env/kernel-source") KSOURCE=$KGIVEN
		;;
	debian-*)
		IFS=- read -r _ series arch <<<"$FLAVOUR"
		use_debian_kernel "$series" "$arch"
		use_carried_crates
		;;
	pi-* | rust-off-7.3)
		KBUILT=$("$TOP/scripts/env/kernel" "${FLAVOUR/rust-off-7.3/default}")
		KDIR=$("$TOP/scripts/env/headers" "$KBUILT") KGIVEN=$(realpath "$KBUILT/source")
		;;
	plain-* | kasan-* | thumb2-6.12 | v6-v7-6.12)
		KBUILT=$("$TOP/scripts/env/kernel" "$FLAVOUR") KDIR=$KBUILT
		use_carried_crates
		;;
	*) KBUILT=$("$TOP/scripts/env/kernel" "$FLAVOUR") KDIR=$KBUILT ;;
	esac
	: "${KSOURCE:=$(realpath "$KBUILT/source")}"
	read -ra KFLAGS <"$KBUILT/make-flags"
	OUT=$LP5XXX_BUILD/$FLAVOUR-$(digest <<<"$KDIR")
	mkdir -p "$OUT"
	if [[ $FLAVOUR = *-armel ]]; then
		use_architecture armv6
	else
		use_architecture "${KFLAGS[0]#ARCH=}"
	fi
}

# Their cache is apart, so that "make" never finds a kernel's own crates in it.
use_carried_crates() {
	KGIVEN=$(carried_source) KSOURCE=$KGIVEN KCACHE=$CACHE/carried
	[ -z "${KSRC:-}" ] || KSOURCE=$("$TOP/scripts/env/kernel-source" given)
}

# Prints the path of what the carried crates and the overlay tools need of Linux 6.18.
carried_source() {
	local files
	mapfile -t files < <(grep '^[^#]' "$TOP/scripts/install/carried/files")
	"$TOP/scripts/env/kernel-source" 6.18 "${files[@]}" Makefile include/dt-bindings \
		include/uapi/linux/input-event-codes.h scripts/dtc/include-prefixes \
		Documentation/devicetree/bindings/{leds,spi} arch/{arm,arm64,riscv}/boot/dts
}

# use_debian_kernel SERIES ARCH
use_debian_kernel() {
	KBUILT=$("$TOP/scripts/env/debian-kernel" "$1" "$2")
	KDIR=$(realpath "$KBUILT/build") PATH=$PATH:$KBUILT/bin
	# QEMU is slow at switching page tables, which this kernel would do for each call.
	KERNEL_OPTIONS="mitigations=off kpti=off ${KERNEL_OPTIONS:-}"
}

# shellcheck disable=SC2034 # the callers use these
use_architecture() {
	CONSOLE=ttyAMA0 KIMAGE=$KBUILT/arch/$1/boot/Image MACHINE_TREE=
	local size=(-m 1024 -smp "${CPUS:-2}")
	case $1 in
	armv6)
		# The virt machine takes no ARMv6, so this is a Raspberry Pi Zero, with the kernel's tree for it.
		DEBIAN_ARCH=armel TRIPLE=arm-linux-gnueabi KIMAGE=$KBUILT/arch/arm/boot/zImage
		# Its clock counts instructions, so that a busy host cannot make it miss a timer.
		QEMU=(qemu-system-arm -M raspi0 -icount "shift=0,sleep=off") size=()
		MACHINE_TREE=$(find "$KBUILT/dtb/" -name bcm2835-rpi-zero.dtb)
		# QEMU lacks the power domains' registers, and the Pi's I2C buses would take the simulator's numbers.
		KERNEL_OPTIONS+=" initcall_blacklist=bcm2835_power_driver_init,bcm2835_i2c_driver_init"
		;;
	arm)
		DEBIAN_ARCH=armhf TRIPLE=arm-linux-gnueabihf KIMAGE=$KBUILT/arch/arm/boot/zImage
		QEMU=(qemu-system-arm -M "virt,highmem=off" -cpu cortex-a15)
		;;
	arm64)
		DEBIAN_ARCH=arm64 TRIPLE=aarch64-linux-gnu
		QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a57)
		;;
	riscv)
		DEBIAN_ARCH=riscv64 TRIPLE=riscv64-linux-gnu CONSOLE=ttyS0
		QEMU=(qemu-system-riscv64 -M virt)
		;;
	esac
	QEMU+=("${size[@]}" -nic none -display none -no-reboot)
}

# "make" refuses to bring its own Rust to a kernel with KASAN, since it cannot tell that the
# two compilers agree. Those of the toolchain root do, so Rust's accesses are checked too.
kasan_rust_flags() {
	echo -Zsanitizer=kernel-address -Zsanitizer-recover=kernel-address -Cdebug-assertions=y \
		-Cllvm-args=-asan-{instrumentation-with-call-threshold=0,stack=0,globals=0}
}

# build_module SOURCE_DIR OUTPUT_DIR [MAKE_ARGUMENT...]
build_module() {
	mkdir -p "$2"
	if [ -z "$KGIVEN" ]; then
		flock "$2" make -C "$KDIR" "${KFLAGS[@]}" -j"$(nproc)" M="$1" MO="$2" "${@:3}"
		return
	fi
	# Older series build only in the source, so that is a copy.
	local kbuild=$TOP/scripts/install/kbuild settings=(KDIR="$KDIR" KSRC="$KGIVEN" LP5XXX_CACHE="$KCACHE" M="$2")
	[ "$1" != "$TOP" ] || kbuild=$2/scripts/install/kbuild
	[[ $FLAVOUR != kasan-* ]] || settings+=(KRUSTFLAGS="$(kasan_rust_flags)")
	(
		flock 9
		rsync -a --delete --exclude-from="$TOP/.gitignore" --exclude=/.git "$1/" "$2"
		env "${settings[@]}" "$kbuild" modules "${@:3}"
	) 9>"$2.lock"
}

# compile_dt SOURCE OUTPUT [DTC_OPTION...]: a device tree or an overlay, which
# may include the kernel's <dt-bindings/...> headers and this project's.
compile_dt() {
	local text
	text=$(preprocess_dts "$1" "$KSOURCE/scripts/dtc/include-prefixes") &&
		dtc -q -@ -i "$(dirname "$1")" -I dts -O dtb -o "$2" "${@:3}" <<<"$text"
}

# What uname -r says. In Debian's headers, kernel.release may be the upstream version.
kernel_release() {
	cut -d'"' -f2 "$KDIR/include/generated/utsrelease.h"
}

# stage_modules ROOT MODULE...: installs modules, and the kernel's own, in ROOT.
stage_modules() {
	local root=$1 release dir
	shift
	release=$(kernel_release)
	dir=$root/usr/lib/modules/$release
	mkdir -p "$dir"
	sed -E "s|^|$KBUILT/|; s|k?o$|ko|" "$KBUILT/modules.order" | xargs cp -t "$dir" "$@"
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
	stage_modules "$1" "$OUT"/driver/*.ko
}

# stage_tool ROOT: lp5xxx and the udev rule, as "make install" puts them on a board.
stage_tool() {
	DESTDIR=$1 PREFIX=/usr/local "$TOP/scripts/install/board" >/dev/null
}

# Reads the console, and leaves out what a guest says as it ends.
without_shutdown() {
	sed -u 's/\r//g; /^guest exit status/,$d'
}

# make_boot_files ROOT DIR: board.dtb and initrd.
make_boot_files() {
	[ -n "$MACHINE_TREE" ] || "${QEMU[@]}" -M "dumpdtb=$2/virt.dtb" >/dev/null 2>&1
	{
		dtc -q -I dtb -O dts "${MACHINE_TREE:-$2/virt.dtb}"
		# A real board has labels such as i2c1, which are to be the simulator's.
		echo '/ { /delete-node/ __symbols__; };'
		echo "#include \"$TOP/tests/sim/board.dtsi\""
	} >"$2/board.dts"
	compile_dt "$2/board.dts" "$2/board.dtb"
	[ -z "${MERGED:-}" ] || xargs -d '\n' fdtoverlay -i "$2/board.dtb" -o "$2/board.dtb" <<<"$MERGED"

	cp "$("$TOP/scripts/guest/userland" "$DEBIAN_ARCH")" "$2/initrd"
	cp "$TOP/scripts/guest/init" "$TOP/tests/selftests/lib-assert.sh" "$1"
	chmod 755 "$1"
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0) >>"$2/initrd"
}

# boot ROOT [QEMU_OPTION...]: boots a guest that has the files under ROOT and
# runs ROOT/main with the console on standard I/O. Returns the status of main.
# KERNEL_OPTIONS adds to the kernel's command line; TIMEOUT is in seconds.
# MERGED has overlays, one a line, to put into the tree before boot as a bootloader does.
boot() {
	local root=$1 work status
	shift
	work=$(mktemp -d)
	make_boot_files "$root" "$work"
	timeout --foreground "${TIMEOUT:-1800}" "${QEMU[@]}" "$@" \
		-kernel "$KIMAGE" -dtb "$work/board.dtb" -initrd "$work/initrd" \
		-chardev "stdio,id=console,signal=off,logfile=$work/console" -serial chardev:console \
		-append "console=$CONSOLE loglevel=1 panic=-1 oops=panic TERM=${TERM:-linux} ${KERNEL_OPTIONS:-}" ||
		say "QEMU failed or timed out"
	status=$(sed -n 's/.*guest exit status \([0-9]*\).*/\1/p' "$work/console" | tail -n 1)
	rm -rf "$work"
	return "${status:-125}"
}
