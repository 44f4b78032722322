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
	refuses 'another kind of machine*where the kernel was built'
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
		refuses_config 's|^(# Linux/\S+) \S+|\1 6.18.2|' '6.18.2 is too old*7.2 or 7.3'
	check "make warns of an untested kernel, and builds" \
		accepts 's|^(# Linux/\S+) \S+|\1 7.10.0-rc1|' 'warning:*7.10.0-rc1 is untested*Kbuild ran'
	check "make names a missing CONFIG_RUST" \
		refuses_config '/^CONFIG_RUST=/d' 'lacks CONFIG_RUST*rustavailable'
	check "make names every missing option at once" \
		refuses_config '/^CONFIG_(MODULES|OF|LEDS_CLASS_MULTICOLOR)=/d' \
		'CONFIG_MODULES*CONFIG_OF*CONFIG_LEDS_CLASS_MULTICOLOR*Enable it'
	check "make names a Thumb-2 kernel" \
		refuses_config '1a CONFIG_THUMB2_KERNEL=y' 'Thumb-2*Turn off CONFIG_THUMB2_KERNEL'
	check "make names a missing bus" \
		refuses_config 's/^(CONFIG_I2C)=y/\1=m/; /^CONFIG_SPI/d' 'no bus*CONFIG_I2C=y*CONFIG_SPI=y'
	check "make warns that I2C as a module leaves only SPI, and builds" \
		accepts 's/^(CONFIG_I2C)=y/\1=m/' 'warning:*only chips on SPI*Kbuild ran'
	check "make names a missing Module.symvers" \
		refuses_without Module.symvers 'no Module.symvers*whole kernel'
	check "make names missing Rust metadata" \
		refuses_without rust 'Rust metadata*Debian*from source'
	check "make names Rust macros that were built for another machine" refuses_foreign_macros
	check "make names a rustc other than the kernel's" \
		refuses_config 's/^(CONFIG_RUSTC_VERSION_TEXT)=.*/\1=rustc 1.91.0 (0 2025-10-28)/' \
		"1.91.0*$(rustc --version)*rustup toolchain install 1.91.0"
	check "make names a missing rustc" refuses_config '' 'absent is not installed*RUSTC=' RUSTC=absent
	check "make names a missing bindgen" \
		refuses_config '' 'absent is not installed*bindgen package' BINDGEN=absent
	check "make names a missing C compiler" \
		refuses_config "$gcc" 'absent-gcc is not installed*gcc 14' CROSS_COMPILE=absent-
	check "make names a wrong ARCH" refuses_config '' 'ARCH is arm,*built for arm64' ARCH=arm
	check "make names LLVM for a GCC kernel" refuses_config "$gcc" 'built with GCC' LLVM=1
	check "make names a path that Kbuild cannot take" refuses_spaces

	check "make picks LLVM for a clang kernel" accepts '' 'arm64,1,,clang'
	check "make picks GCC for a GCC kernel" accepts "$gcc" 'arm64,,*gcc'
	check "make keeps the tools that the user gives" accepts '' 'arm64,/usr/bin/,,' LLVM=/usr/bin/
	check "make ignores CC in the environment" ignores_cc_in_environment
}
