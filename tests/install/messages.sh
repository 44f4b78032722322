# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What "make" says about kernels that it cannot build for, and which tools it
# picks. Each kernel is a stand-in made from $KDIR, whose Makefile only reports.

# stand_in SED_SCRIPT: sets kernel, with that change to its configuration.
stand_in() {
	kernel=$(mktemp -d -p "$WORK")
	mkdir -p "$kernel"/{include/config,rust}
	sed -E "$1" "$KDIR/include/config/auto.conf" >"$kernel/include/config/auto.conf"
	touch "$kernel"/{Module.symvers,rust/libkernel.rmeta}
	head -c 64 "$KDIR/rust/libmacros.so" >"$kernel/rust/libmacros.so"
	# shellcheck disable=SC2016 # make expands them
	echo 'modules: ; @echo Kbuild ran: $(ARCH),$(LLVM),$(CROSS_COMPILE),$(CC)' >"$kernel/Makefile"
}

# try_make [ARGUMENT...]: sets said, and has the status of make.
try_make() {
	local status=0
	said=$(as_user make -C "$TOP" KDIR="$kernel" "$@" 2>&1) || status=$?
	echo "$said"
	return $status
}

# refuses PATTERN [ARGUMENT...]: make says that, and stops before Kbuild.
refuses() {
	! try_make "${@:2}" || return
	[[ $said = *error:*$1* && $said != *'Kbuild ran'* ]]
}

# refuses_config SED_SCRIPT PATTERN [ARGUMENT...]
refuses_config() {
	stand_in "$1"
	refuses "${@:2}"
}

# refuses_without FILE PATTERN
refuses_without() {
	stand_in ''
	rm -r "${kernel:?}/$1"
	refuses "$2"
}

refuses_foreign_macros() {
	stand_in ''
	head -c 64 /dev/zero >"$kernel/rust/libmacros.so"
	refuses 'lacks Rust metadata*for this machine*needs the source'
}

# source_of VERSION DIR: as much of a Linux tree as tells its version.
source_of() {
	local numbers
	IFS=.- read -ra numbers <<<"$1"
	mkdir -p "$2/rust/kernel"
	touch "$2/rust/kernel/lib.rs"
	printf 'VERSION = %s\nPATCHLEVEL = %s\nSUBLEVEL = %s\n' "${numbers[@]:0:3}" >"$2/Makefile"
	echo "EXTRAVERSION = ${numbers[3]:+-${numbers[3]}}" >>"$2/Makefile"
}

# Sets kernel to headers of Linux 6.18.2 without Rust, alone in a directory.
without_rust() {
	stand_in "s|^(# Linux/\S+) \S+|\1 6.18.2|; /^CONFIG_RUST(=|C_VERSION_TEXT)/d; ${1:-}"
	mkdir "$kernel.src"
	mv "$kernel" "$kernel.src/headers"
	kernel=$kernel.src/headers
}

# refuses_source VERSION
refuses_source() {
	without_rust
	source_of "$1" "$kernel.tree"
	refuses "$kernel.tree is Linux $1, not 6.18.2" KSRC="$kernel.tree"
}

# The check alone, because nothing can be built from such a source.
finds_tarball_beside_headers() {
	local version tarball
	without_rust
	tarball=${kernel%/*}/linux-source-6.18.tar.xz
	for version in 6.18.3 6.18.2-distro1; do
		source_of $version "$WORK/packed/linux"
		tar -cJf "$tarball" -C "$WORK/packed" linux
		[ $version != 6.18.3 ] || refuses "$tarball is Linux 6.18.3, not 6.18.2"
	done
	KDIR=$kernel KSRC='' "$TOP/scripts/install/check"
}

# refuses_rust_off SED_SCRIPT PATTERN [ARGUMENT...]
refuses_rust_off() {
	without_rust "$1"
	source_of 6.18.2 "$kernel.tree"
	refuses "$2" KSRC="$kernel.tree" "${@:3}"
}

# refuses_old TOOL VERSION PATTERN
refuses_old() {
	printf '#!/bin/sh\necho %s %s\n' "$1" "$2" >"$WORK/old-$1"
	chmod +x "$WORK/old-$1"
	refuses_rust_off '' "$3" "${1^^}=$WORK/old-$1"
}

test_source_messages() {
	local option
	check "make names the source that a kernel without CONFIG_RUST needs" \
		refuses_config '/^CONFIG_RUST=/d' 'lacks CONFIG_RUST*source of Linux 7.3*linux-source-7.3*KSRC='
	check "make names the source that headers without Rust metadata need" \
		refuses_without rust 'lacks Rust metadata*source of Linux 7.3*linux-source-7.3*KSRC='
	check "make needs the source if the macros are for another machine" refuses_foreign_macros
	check "make refuses a source of another version" refuses_source 6.18.20
	check "make refuses the source of a release candidate" refuses_source 6.18.2-rc1
	check "make finds a tarball beside the headers, and reads its version" finds_tarball_beside_headers
	check "make names a KSRC that does not exist" \
		refuses_rust_off '' "$WORK/absent does not exist" KSRC="$WORK/absent"
	check "make names a KSRC that is not Linux" \
		refuses_rust_off '' 'LICENSE is not a Linux tree or tarball' KSRC="$TOP/LICENSE"
	check "make names a missing rust-src" \
		refuses_rust_off '' 'core library is not in /absent*apt install rust-src' RUST_LIB_SRC=/absent
	check "make names a rustc that is too old" refuses_old rustc 1.84.1 'is rustc 1.84.1*needs 1.85.0'
	check "make names a bindgen that is too old" refuses_old bindgen 0.69.5 'is bindgen 0.69.5*needs 0.71.1'
	check "without CONFIG_RUST, make refuses another architecture" \
		refuses_rust_off 's/^CONFIG_ARM64=/CONFIG_RISCV=/' 'not for arm64, x86-64 or ARMv7'
	for option in CPU_BIG_ENDIAN RANDSTRUCT CFI LTO KASAN KMSAN UNWIND_PATCH_PAC_INTO_SCS X86_NATIVE_CPU; do
		check "without CONFIG_RUST, make refuses CONFIG_$option" \
			refuses_rust_off "1a CONFIG_$option=y" "has CONFIG_$option: *without CONFIG_$option"
	done
}

refuses_spaces() {
	stand_in ''
	mkdir "$WORK/my driver"
	cp -r "$TOP"/{Makefile,scripts} "$WORK/my driver"
	TOP="$WORK/my driver" refuses 'without spaces'
}

# accepts SED_SCRIPT PATTERN [ARGUMENT...]
accepts() {
	stand_in "$1"
	try_make "${@:3}"
	[[ $said = *$2* ]]
}

ignores_cc_in_environment() {
	stand_in ''
	CC=false make -s -C "$TOP" KDIR="$kernel" | grep ',clang$'
}

test_messages() {
	local gcc='/^CONFIG_(CC_IS_CLANG|LD_IS_LLD)=/d; s/^(CONFIG_CC_VERSION_TEXT)=.*/\1=gcc 14/'

	check "make names a KDIR that does not exist" \
		refuses_config '' 'does not exist*KDIR=' KDIR="$WORK/absent"
	check "make names a KDIR that was never built" \
		refuses_without include 'holds no kernel build*O='
	check "make names a kernel that is too old" \
		refuses_config 's|^(# Linux/\S+) \S+|\1 6.12.2|' '6.12.2 is too old*6.18, 7.2 or 7.3'
	check "make names a series between those that it supports" \
		refuses_config 's|^(# Linux/\S+) \S+|\1 7.0.9|' '7.0.9 is of a series*6.18, 7.2 or 7.3'
	check "make warns of an untested kernel, and builds" \
		accepts 's|^(# Linux/\S+) \S+|\1 7.10.0-rc1|' 'warning:*7.10.0-rc1 is untested*Kbuild ran'
	check "make names every missing option at once" \
		refuses_config '/^CONFIG_(MODULES|SYSFS|LEDS_CLASS_MULTICOLOR)=/d' \
		'CONFIG_MODULES*CONFIG_SYSFS*CONFIG_LEDS_CLASS_MULTICOLOR*Enable it'
	check "make names a Thumb-2 kernel" \
		refuses_config '1a CONFIG_THUMB2_KERNEL=y' 'Thumb-2*Turn off CONFIG_THUMB2_KERNEL'
	check "make names a missing bus" \
		refuses_config 's/^(CONFIG_I2C)=y/\1=m/; /^CONFIG_SPI/d' 'no bus*CONFIG_I2C=y*CONFIG_SPI=y'
	check "make warns that I2C as a module leaves only SPI, and builds" \
		accepts 's/^(CONFIG_I2C)=y/\1=m/' 'warning:*only chips on SPI*Kbuild ran'
	check "make names a missing Module.symvers" \
		refuses_without Module.symvers 'no Module.symvers*whole kernel'
	check "make names a rustc other than the kernel's" \
		refuses_config 's/^(CONFIG_RUSTC_VERSION_TEXT)=.*/\1=rustc 1.91.0 (0 2025-10-28)/' \
		"1.91.0*$(rustc --version)*rustup toolchain install 1.91.0"
	check "make names a missing rustc" refuses_config '' 'absent is not installed*RUSTC=' RUSTC=absent
	check "make names a missing bindgen" \
		refuses_config '' 'absent is not installed*apt install bindgen' BINDGEN=absent
	check "make names a missing C compiler" \
		refuses_config "$gcc" 'absent-gcc is not installed*gcc 14' CROSS_COMPILE=absent-
	check "make names a wrong ARCH" refuses_config '' 'ARCH is arm,*built for arm64' ARCH=arm
	check "make names LLVM for a GCC kernel" refuses_config "$gcc" 'built with GCC' LLVM=1
	check "make names a path that Kbuild cannot take" refuses_spaces
	test_source_messages

	check "make picks LLVM for a clang kernel" accepts '' 'arm64,1,,clang'
	check "make picks GCC for a GCC kernel" accepts "$gcc" 'arm64,,*gcc'
	check "make keeps the tools that the user gives" accepts '' 'arm64,/usr/bin/,,' LLVM=/usr/bin/
	check "make ignores CC in the environment" ignores_cc_in_environment
}
