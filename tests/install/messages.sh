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
	echo 'modules modules_install: ; @echo Kbuild ran: $(RUSTC),$(BINDGEN)' \
		'$(ARCH),$(LLVM),$(CROSS_COMPILE),$(CC) $(filter -j%,$(MAKEFLAGS))' >"$kernel/Makefile"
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

# takes PATTERN [VARIABLE=VALUE...]: the check passes, and these are the crates that make would
# take. Nothing can be built for a stand-in.
takes() {
	local settings=(KDIR="$kernel" "${@:2}") said
	as_user "${settings[@]}" "$TOP/scripts/install/check"
	said=$(as_user "${settings[@]}" bash -c '. scripts/install/way.sh; choose_tools; choose_way; describe_way')
	echo "$said"
	[[ $said = *$1* ]]
}

# carries_for SED_SCRIPT REASON [VARIABLE=VALUE...]
carries_for() {
	stand_in "$1"
	takes "6.18's Rust crates in the module, as *$2" "${@:3}"
}

carries_without_metadata() {
	stand_in ''
	rm -r "$kernel/rust"
	takes "6.18's*neither the kernel's Rust metadata nor its source"
}

carries_for_foreign_macros() {
	stand_in ''
	head -c 64 /dev/zero >"$kernel/rust/libmacros.so"
	takes "6.18's*neither the kernel's Rust metadata nor its source"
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
	refuses "$kernel.tree is Linux $1, not 6.18.2 or 6.18.y" KSRC="$kernel.tree"
}

finds_tarball_beside_headers() {
	local row tarball
	without_rust
	tarball=${kernel%/*}/linux-source-6.18.tar.xz
	for row in '6.18.3:its source is not here' '6.18.2-distro1:built from its source'; do
		source_of "${row%:*}" "$WORK/packed/linux"
		tar -cJf "$tarball" -C "$WORK/packed" linux
		takes "${row#*:}"
	done
}

# refuses_rust_off SED_SCRIPT PATTERN [ARGUMENT...]
refuses_rust_off() {
	without_rust "$1"
	source_of 6.18.2 "$kernel.tree"
	refuses "$2" KSRC="$kernel.tree" "${@:3}"
}

# fake_tool NAME SCRIPT: puts it in $WORK/bin.
fake_tool() {
	mkdir -p "$WORK/bin"
	printf '#!/bin/sh\n%s\n' "$2" >"$WORK/bin/$1"
	chmod +x "$WORK/bin/$1"
}

# refuses_old TOOL VERSION PATTERN
refuses_old() {
	fake_tool "old-$1" "echo $1 $2"
	refuses_rust_off '' "$3" "${1^^}=$WORK/bin/old-$1"
}

refuses_bindgen_without_libclang() {
	# shellcheck disable=SC2016 # the tool's shell expands it
	fake_tool blind-bindgen '[ "$1" = --version ] && echo bindgen 0.71.1'
	refuses_config '' 'cannot load libclang*libclang-dev' BINDGEN="$WORK/bin/blind-bindgen"
}

# refuses_32_bit_gcc SED_SCRIPT
refuses_32_bit_gcc() {
	fake_tool armhf-gcc 'exec arm-linux-gnueabihf-gcc "$@"'
	refuses_config "$1" '32-bit compiler*kernel is 64-bit*CROSS_COMPILE=' CC="$WORK/bin/armhf-gcc"
}

takes_numbered_tools() {
	fake_tool rustc 'echo rustc 1.75.0'
	fake_tool rustc-1.85 'exec /usr/bin/rustc "$@"'
	fake_tool bindgen 'echo bindgen 0.66.1'
	fake_tool bindgen-0.71 'exec /usr/bin/bindgen "$@"'
	PATH=$WORK/bin:$PATH accepts '' 'rustc-1.85,bindgen-0.71'
}

# with_file FILE TEXT COMMAND...: as a user on a machine whose FILE holds TEXT.
with_file() {
	echo "$2" >"$WORK/replacement"
	as_user bwrap --dev-bind / / --ro-bind "$WORK/replacement" "$1" "${@:3}" 2>&1 | tee "$WORK/said"
}

# runs_jobs COUNT FREE_MIB MAKE_OPTION
runs_jobs() {
	stand_in ''
	with_file /proc/meminfo "MemAvailable: $(($2 * 1024)) kB" make "$3" -C "$TOP" KDIR="$kernel"
	grep "Kbuild ran.* -j$1\$" "$WORK/said"
}

warns_of_little_memory() {
	without_rust
	with_file /proc/meminfo 'MemAvailable: 716800 kB' env KDIR="$kernel" "$TOP/scripts/install/check"
	grep 'warning: .* 900 MiB .* 700 MiB are free.*cross-build' "$WORK/said"
}

# installs_saying SED_SCRIPT: sets said.
installs_saying() {
	stand_in "$1"
	touch "$kernel/System.map"
	try_make modules_install INSTALL_MOD_PATH="$WORK/unsigned"
	[[ $said = *'Kbuild ran'* ]]
}

warns_of_signing() {
	installs_saying ''
	[[ $said != *warning* ]]
	installs_saying '1a CONFIG_MODULE_SIG_FORCE=y'
	[[ $said = *'warning: this kernel loads only signed modules'*Signing* ]]
}

warns_of_secure_boot() {
	stand_in ''
	touch "$kernel/System.map"
	mkdir -p "$WORK/sys/kernel/security"
	echo 'none [integrity] confidentiality' >"$WORK/sys/kernel/security/lockdown"
	as_user bwrap --dev-bind / / --ro-bind "$WORK/sys" /sys make -C "$TOP" modules_install KDIR="$kernel" 2>&1 |
		grep 'warning: this kernel loads only signed modules'
}

names_the_download() {
	without_rust
	refuses 'cannot download Linux 6.18*KSRC=' LP5XXX_CACHE="$WORK/empty-cache"
}

I2C_MODULE='s/^(CONFIG_I2C)=y/\1=m/'

test_way_messages() {
	local series
	check "make takes the kernel's own crates where it has their metadata" \
		accepts '' "with the kernel's own Rust crates"$'\n'
	for series in 5.10 5.15 6.1 6.12 6.17 6.19 7.1; do
		check "make carries the crates for Linux $series" \
			carries_for "s|^(# Linux/\S+) \S+|\1 $series.9|" "those of Linux $series do not suit"
	done
	for series in 7.4 7.10 8.1; do
		check "make carries them for Linux $series, though its headers have Rust metadata" \
			carries_for "s|^(# Linux/\S+) \S+|\1 $series.0-rc1|" "those of Linux $series are newer"
	done
	check "make carries them for I2C as a module" carries_for "$I2C_MODULE" 'cannot use CONFIG_I2C=m'
	check "make carries them for a kernel with neither Rust nor source" \
		carries_for '/^CONFIG_RUST=/d' 'lacks CONFIG_RUST, and its source is not here'
	check "make carries them for headers without Rust metadata" carries_without_metadata
	check "make carries them if the macros are for another machine" carries_for_foreign_macros
	check "make carries them for a Thumb-2 kernel" carries_for '1a CONFIG_THUMB2_KERNEL=y' Thumb-2
	check "make carries them for want of the kernel's own rustc" \
		carries_for 's/^(CONFIG_RUSTC_VERSION_TEXT)=.*/\1=rustc 1.91.0 (0 2025-10-28)/' 'very rustc 1.91.0'
	check "make carries them when asked to" carries_for '' LP5XXX_CRATES LP5XXX_CRATES=carried
	check "make names a wrong LP5XXX_CRATES" refuses_config '' 'LP5XXX_CRATES is "own"' LP5XXX_CRATES=own
	check "make says what to do when it cannot download the crates" names_the_download
}

test_machine_messages() {
	check "make names the package of missing headers" \
		refuses_config '' 'sudo apt install linux-headers-6.12.1+deb13-arm64' KDIR=/lib/modules/6.12.1+deb13-arm64/build
	check "make takes rustc-N.N and bindgen-N.N beside unfit plain ones" takes_numbered_tools
	check "make names a bindgen without libclang" refuses_bindgen_without_libclang
	check "make -j1 runs one job" runs_jobs 1 8000 -j1
	check "make -j8 runs as many jobs as fit in memory" runs_jobs 3 3000 -j8
	check "make runs one job on a board with 1 GB" runs_jobs 1 700 -s
	check "make warns of too little memory, and points to cross-building" warns_of_little_memory
	check "make install warns of CONFIG_MODULE_SIG_FORCE" warns_of_signing
	check "make install warns of Secure Boot" warns_of_secure_boot
}

test_source_messages() {
	local option
	check "make refuses a source of another series" refuses_source 6.17.20
	check "make finds a tarball beside the headers, and reads its version" finds_tarball_beside_headers
	check "make names a KSRC that does not exist" \
		refuses_rust_off '' "$WORK/absent does not exist" KSRC="$WORK/absent"
	check "make names a KSRC that is not Linux" \
		refuses_rust_off '' 'LICENSE is not a Linux tree or tarball' KSRC="$TOP/LICENSE"
	check "make names a missing rust-src" \
		refuses_rust_off '' 'core library is not in /absent*apt install rust-src*rust-1.85-src' \
		RUST_LIB_SRC=/absent
	check "make names a rustc that is too old" refuses_old rustc 1.84.1 \
		'is rustc 1.84.1*needs 1.85.0*Ubuntu 24.04: sudo apt install rustc-1.85 rust-1.85-src'
	check "make names a bindgen that is too old" refuses_old bindgen 0.69.5 \
		'is bindgen 0.69.5*needs 0.71.1*Ubuntu 24.04: sudo apt install bindgen-0.71'
	check "without CONFIG_RUST, make refuses another architecture" \
		refuses_rust_off 's/^CONFIG_ARM64=/CONFIG_MIPS=/' 'not for arm64, x86-64, riscv64, ARMv6 or ARMv7'
	for option in CPU_BIG_ENDIAN {,GCC_PLUGIN_}RANDSTRUCT CFI CFI_CLANG LTO KASAN KMSAN \
		UNWIND_PATCH_PAC_INTO_SCS X86_NATIVE_CPU; do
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

warns_of_untested_kernel() {
	stand_in 's|^(# Linux/\S+) \S+|\1 7.10.0-rc1|'
	as_user KDIR="$kernel" "$TOP/scripts/install/check" 2>&1 | grep 'warning:.*7.10.0-rc1 is untested'
}

ignores_cc_in_environment() {
	stand_in ''
	CC=false make -s -C "$TOP" KDIR="$kernel" | grep ',clang -j'
}

test_messages() {
	local gcc='/^CONFIG_(CC_IS_CLANG|LD_IS_LLD)=/d; s/^(CONFIG_CC_VERSION_TEXT)=.*/\1=gcc 14/'

	# Once given, the carried crates' source stays in the user's cache.
	as_user KSRC="$(carried_source)" "$TOP/scripts/install/carried/source" &>/dev/null
	check "make names a KDIR that does not exist" \
		refuses_config '' 'does not exist*KDIR=' KDIR="$WORK/absent"
	check "make names a KDIR that was never built" \
		refuses_without include 'holds no kernel build*O='
	check "make names a kernel that is too old" \
		refuses_config 's|^(# Linux/\S+) \S+|\1 5.9.2|' '5.9.2 is too old*5.10 or later'
	check "make warns of an untested kernel" warns_of_untested_kernel
	check "make names every missing option at once" \
		refuses_config '/^CONFIG_(MODULES|SYSFS|LEDS_CLASS)=/d' \
		'CONFIG_MODULES*CONFIG_SYSFS*CONFIG_LEDS_CLASS*Enable it'
	check "make names a missing bus" refuses_config '/^CONFIG_(I2C|SPI)/d' 'no bus*CONFIG_I2C or CONFIG_SPI'
	check "where only the kernel's crates will do, make warns that I2C as a module leaves only SPI" \
		accepts "$I2C_MODULE; 1a CONFIG_CFI=y" 'warning:*only chips on SPI*Kbuild ran'
	check "and without SPI, it refuses" \
		refuses_config "$I2C_MODULE; /^CONFIG_SPI/d; 1a CONFIG_CFI=y" 'cannot use CONFIG_I2C=m*CONFIG_I2C=y'
	check "make names a missing Module.symvers" \
		refuses_without Module.symvers 'no Module.symvers*whole kernel'
	check "make names a missing rustc" refuses_config '' 'absent is not installed*RUSTC=' RUSTC=absent
	check "make names a missing bindgen" \
		refuses_config '' 'absent is not installed*apt install bindgen' BINDGEN=absent
	check "make names a missing C compiler" \
		refuses_config "$gcc" 'absent-gcc is not installed*gcc 14' CROSS_COMPILE=absent-
	check "make names a missing C compiler behind a launcher" \
		refuses_config "$gcc" 'env absent-gcc is not installed' CC='env absent-gcc'
	check "make names a wrong ARCH" refuses_config '' 'ARCH is arm,*built for arm64' ARCH=arm
	check "make names LLVM for a GCC kernel" refuses_config "$gcc" 'built with GCC' LLVM=1
	check "make names a path that Kbuild cannot take" refuses_spaces
	check "make refuses a 32-bit gcc for a 64-bit kernel" refuses_32_bit_gcc "$gcc"
	test_way_messages
	test_source_messages
	test_machine_messages

	check "make picks LLVM for a clang kernel" accepts '' 'arm64,1,,clang'
	check "make picks GCC for a GCC kernel" accepts "$gcc" 'arm64,,*gcc'
	check "make keeps the tools that the user gives" accepts '' 'arm64,/usr/bin/,,' LLVM=/usr/bin/
	check "make ignores CC in the environment" ignores_cc_in_environment
}
