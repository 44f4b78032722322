# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The driver in a kernel tree. Copies of a kernel's source and build
# are mounted over the originals, so that Kbuild remakes only what changes.

EDITED=(drivers/leds Documentation/{ABI/testing,devicetree/bindings/leds,leds}
	tools/testing/selftests/{Makefile,drivers})
SELFTESTS=tools/testing/selftests/drivers/leds/lp5xxx

copy_kernel() {
	rm -rf "$COPY"
	mkdir "$COPY"
	cp -al "$KSOURCE" "$COPY/source" || { rm -rf "$COPY/source" && cp -a "$KSOURCE" "$COPY/source"; }
	cp -a "$KDIR" "$COPY/build"
}

# What the script edits starts afresh, and shares no inode with the original.
new_tree() {
	local path
	COPY=$LP5XXX_BUILD/in-tree-$(basename "$KDIR")
	cached "$COPY" "Copying the kernel" copy_kernel
	for path in "${EDITED[@]}"; do
		rm -rf "${COPY:?}/source/$path"
		cp -a "$KSOURCE/$path" "$COPY/source/$path"
	done
}

tree_make() {
	nice -n 19 bwrap --dev-bind / / --ro-bind "$COPY/source" "$KSOURCE" --bind "$COPY/build" "$KDIR" \
		make -C "$KSOURCE" O="$KDIR" "${KFLAGS[@]}" -j"$(nproc)" "$@"
}

tree_digest() {
	(cd "$COPY/source" && find "${EDITED[@]}" -type f -exec sha256sum {} + | sort | digest)
}

adds_once() {
	local first
	"$TOP/scripts/install/in-tree" "$COPY/source"
	first=$(tree_digest)
	touch "$COPY/source/drivers/leds/lp5xxx/stale.rs"
	"$TOP/scripts/install/in-tree" "$COPY/source"
	[ "$(tree_digest)" = "$first" ]
}

keeps_maintainers() {
	local schema=Documentation/devicetree/bindings/leds/leds-lp50xx.yaml
	grep ti,order "$COPY/source/$schema"
	sed -n '/^maintainers:/,/^$/p' "$KSOURCE/$schema" | grep @ >"$WORK/maintainers"
	sed -n '/^maintainers:/,/^$/p' "$COPY/source/$schema" | grep @ | diff "$WORK/maintainers" -
}

refuses_other_directories() {
	mkdir "$WORK/other"
	"$TOP/scripts/install/in-tree" "$WORK/other" 2>"$WORK/said" && return 1
	grep 'not a Linux source tree' "$WORK/said"
	rmdir "$WORK/other"
}

# builds_as m|y GUEST_COMMAND: with the simulator that is in the tree.
builds_as() {
	local root=$WORK/in-tree-$1
	"$KSOURCE/scripts/config" --file "$COPY/build/.config" --set-val LEDS_LP5XXX "$1"
	tree_make olddefconfig
	grep -x "CONFIG_LEDS_LP5XXX=$1" "$COPY/build/.config"
	quietly tree_make Image modules
	quietly tree_make M="$KSOURCE/$SELFTESTS/sim" MO="$WORK/sim"

	new_board "$root"
	rm -r "$root/usr/lib/modules"
	KDIR=$COPY/build KBUILT=$COPY/build stage_modules "$root" "$WORK"/sim/*.ko
	KIMAGE=$COPY/build/arch/arm64/boot/Image on_board "$root" "$2"
}

# It succeeds whatever it finds, so nothing but its progress may be printed. It
# sees the LED and SPI schemas and any that share a property of TI's with ours.
# On the whole of Linux 7.3, dt-schema 2025.08 crashes with or without this
# driver, because two schemas disagree about ti,irqs-reserved.
bindings_pass() {
	local schemas
	schemas=$(cd "$COPY/source/Documentation/devicetree/bindings" && {
		find leds spi/*-props.yaml spi/spi-controller.yaml -name '*.yaml'
		grep -ohE 'ti,[a-z0-9-]+:' "$TOP"/dt-bindings/*.yaml | grep -rlFf - --include='*.yaml'
	} | sort -u | xargs)
	tree_make dt_binding_check DT_SCHEMA_FILES=leds-lp50xx.yaml:leds-lp5860.yaml \
		"find_all_cmd=find \$(addprefix \$(src)/,$schemas)" 2>&1 | tee "$WORK/said"
	[ "$(grep -c 'DTC.*leds-lp5.*example.dtb' "$WORK/said")" = 2 ]
	! grep -vE '^(make|  [A-Z]+ )' "$WORK/said" | grep -E 'lp5[08]'
}

clippy_passes() {
	quietly tree_make CLIPPY=1 drivers/leds/lp5xxx/ | tee "$WORK/said"
	grep 'CLIPPY.*lp5xxx.o' "$WORK/said"
}

selftests_build() {
	quietly make -C "$COPY/source/$SELFTESTS" CC="$TRIPLE-gcc" OUTPUT="$WORK"
	grep -x 'TARGETS += drivers/leds/lp5xxx' "$COPY/source/tools/testing/selftests/Makefile"
}

manual_is_linked() {
	grep -x '   lp5xxx/index' "$COPY/source/Documentation/leds/index.rst"
	[ -f "$COPY/source/Documentation/leds/lp5xxx/index.rst" ]
	grep -l lp5xxx "$COPY"/source/Documentation/ABI/testing/*
}

test_in_tree() {
	use_kernel default
	new_tree
	check "in-tree: the script refuses what is not a kernel tree" refuses_other_directories
	check "in-tree: a second run of the script leaves the same tree" adds_once
	check "in-tree: a schema that is replaced keeps its maintainers" keeps_maintainers
	check "in-tree: builds as a module and lights an LED" builds_as m 'installed_in .'
	check "in-tree: builds into the kernel and lights an LED" builds_as y built_in
	check "in-tree: CLIPPY=1" clippy_passes
	check "in-tree: rustfmtcheck" tree_make rustfmtcheck
	check "in-tree: dt_binding_check" bindings_pass
	check "in-tree: the selftests build" selftests_build
	check "in-tree: the manual and the ABI files are in place" manual_is_linked
}

# With no modules, the simulator has to be part of the kernel too.
builds_without_modules() {
	local leds=$COPY/source/drivers/leds
	"$TOP/scripts/install/in-tree" "$COPY/source"
	cp -r "$COPY/source/$SELFTESTS/sim" "$leds/lp5xxx-sim"
	sed -i 's/^obj-m/obj-y/' "$leds/lp5xxx-sim/Kbuild"
	echo 'obj-y += lp5xxx-sim/' >>"$leds/Makefile"

	rm -f "$COPY/build/arch/arm/boot/zImage"
	"$KSOURCE/scripts/config" --file "$COPY/build/.config" --enable LEDS_LP5XXX
	tree_make olddefconfig
	grep -x CONFIG_LEDS_LP5XXX=y "$COPY/build/.config"
	grep -x '# CONFIG_MODULES is not set' "$COPY/build/.config"
	quietly tree_make zImage
}

# without_modules GUEST_COMMAND: on that kernel, with the functions of built-in.sh.
without_modules() {
	local root release
	root=$(mktemp -dp "$WORK")
	release=$(<"$COPY/build/include/config/kernel.release")
	stage_kmod "$root"
	install -Dm644 -t "$root/usr/lib/modules/$release" "$COPY"/build/modules.builtin{,.modinfo}
	touch "$root/usr/lib/modules/$release/modules.order"
	depmod -b "$root/usr" "$release"
	compile_dt "$TOP/tests/install/chips.dtso" "$root/chips.dtbo"
	compile_dt "$TOP/tests/install/wrong-module.dtso" "$root/wrong-module.dtbo"
	cp "$TOP"/tests/install/{guest,built-in}.sh "$TOP/VERSION" "$root"
	KIMAGE=$COPY/build/arch/arm/boot/zImage on_board "$root" ". /built-in.sh; $1; kernel_is_quiet"
}

# As OpenBMC has it.
test_without_modules() {
	use_kernel openbmc-6.18
	new_tree
	check "$FLAVOUR: builds into the kernel without warnings" builds_without_modules
	check "$FLAVOUR: lights an LED on each bus" without_modules built_in
	check "$FLAVOUR: logs what is wrong with a node" without_modules logs_wrong_module
	check "$FLAVOUR: unbinding darkens the chips, and they bind again" without_modules rebinds
}
