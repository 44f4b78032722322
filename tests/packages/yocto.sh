# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The Yocto recipe, with make called as scarthgap's module class called it.

RECIPE=$PACKAGES/yocto/recipes-kernel/leds-lp5xxx/leds-lp5xxx.bb

# What BitBake provides, or works out from the recipe's Python.
declare -A BITBAKE

# expand TEXT: puts in the variables of BITBAKE and of the recipe.
expand() {
	local text=$1 name value
	while [[ $text =~ \$\{([A-Za-z0-9_]+)\} ]]; do
		name=${BASH_REMATCH[1]}
		value=${BITBAKE[$name]:-$(sed -z 's/\\\n//g' "$RECIPE" | sed -nE "s/^$name \+?= \"(.*)\"$/\1/p")}
		[ -n "$value" ] || die "neither BitBake nor the recipe sets $name"
		text=${text//"\${$name}"/"$value"}
	done
	printf '%s\n' "$text"
}

# A task's PATH has only HOSTTOOLS, of which these are a part, and what the recipe depends on.
make_task_path() {
	local tool
	vendor_toolchain "$O/path" "$1"
	for tool in ar as awk bash cmp diff find flock gcc getconf git grep gzip ld make nm objcopy perl \
		readelf sed sh tar xargs xz pahole $(dpkg -L coreutils | sed -n 's|^/usr/bin/||p'); do
		ln -s "$(type -P "$tool")" "$O/path"
	done
}

# shellcheck disable=SC2016 # expand does
unpack_recipe() {
	local files
	mapfile -t files < <(expand '${SRC_URI}' | grep -oP 'file://\K[^;]+')
	mkdir -p "$O/source"
	tar -c -C "$TOP" "${files[@]}" | tar -x -C "$O/source"
	cp "$O/dl/$(expand '${LP5XXX_LINUX}')" "$O/source"
}

# oe_runmake TRIPLE ARGUMENTS: the environment names the tools for programs, and not the kernel's.
oe_runmake() {
	local tools="CC='$1-gcc -fuse-ld=bfd -fdebug-prefix-map=$O=/usr/src/debug ' LD='$1-ld.bfd '"
	tools+=" AR='$1-ar ' OBJCOPY='$1-objcopy ' STRIP=$1-strip"
	offline --chdir "$O/source" env PATH="$O/path" ARCH="${KFLAGS[0]#ARCH=}" CROSS_COMPILE="$1-" \
		KBUILD_OUTPUT="$KDIR" KERNEL_VERSION="$(kernel_release)" CC="$1-gcc --sysroot=$O/none" \
		LD="$1-ld --sysroot=$O/none" NM="$1-nm" sh -c \
		"$(expand "make -j 2 KERNEL_SRC=$KDIR \${EXTRA_OEMAKE} $tools O=$KDIR KBUILD_EXTRA_SYMBOLS= $2")"
}

# yocto_builds TRIPLE
# shellcheck disable=SC2016 # expand does
yocto_builds() {
	BITBAKE=([WORKDIR]=$O [S]=$O/source [D]=$O/target [BP]=leds-lp5xxx [prefix]=/usr [BUILD_CC]='gcc '
		[STAGING_KERNEL_BUILDDIR]=$KDIR [LP5XXX_USER_PATH]=$PATH [LP5XXX_CRATES_URI]=download
		[LP5XXX_KSRC]='${S}/${LP5XXX_LINUX}' [PACKAGECONFIG_CONFARGS]='${LP5XXX_PREINSTALLED_RUST}')
	make_task_path "$1"
	share_cache "$O/cache"
	unpack_recipe
	oe_runmake "$1" clean
	quietly oe_runmake "$1" ''
	quietly oe_runmake "$1" "DEPMOD=echo MODLIB=$O/target/lib/modules/$(kernel_release) \${MODULES_INSTALL_TARGET}"
	ls "$O/target/usr/lib/udev/rules.d/60-lp5xxx.rules"
	mkdir -p "$O/target/etc/modules-load.d"
	expand '${KERNEL_MODULE_AUTOLOAD}' >"$O/target/etc/modules-load.d/leds-lp5xxx.conf"
}

# BitBake's "buildpaths" check fails a package that has one.
has_no_build_path() {
	xz -dcf "$O"/target/lib/modules/*/updates/leds-lp5xxx.ko* >"$O/module"
	grep -qa lp5xxx "$O/module"
	! grep -aF "$O" "$O/module"
}

# test_yocto TRIPLE
test_yocto() {
	new_output yocto
	check "Yocto, $1: the recipe builds offline and installs, with a task's PATH" yocto_builds "$1"
	check "Yocto, $1: the module has no path of the build in it" has_no_build_path
	check "Yocto, $1: the module loads by name, and lights an LED on each bus" \
		boots_and_lights "load_listed /etc/modules-load.d/*"
}
