# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Where the crates that were built for the kernel in $KDIR are kept. Source this
# after source.sh and tools.sh, and call choose_tools first.

# The name depends on all that goes into them but the source, which may be gone
# or not be given again.
crates_name() {
	local key
	key=$({
		realpath "$KDIR"
		cat "$AUTOCONF" "$KDIR/Module.symvers" "$TOP"/scripts/install/{crates,runtime/rust-off.mk}
		$RUSTC --version
		$BINDGEN --version
		$CC -dumpversion
		echo "${KCFLAGS:-} ${KRUSTFLAGS:-}"
	} 2>&1 | digest) || true
	echo "crates-$KERNEL_VERSION-$key"
}

# Prints the finished crates that suit the kernel and KSRC, or fails. Under sudo
# they may be in the cache of the user who ran "make" before.
find_crates() {
	local name dir caches=("$CACHE")
	name=$(crates_name)
	[ -z "${SUDO_USER:-}" ] ||
		caches+=("$(getent passwd "$SUDO_USER" | cut -d: -f6)/.cache/leds-lp5xxx")
	for dir in "${caches[@]/%//$name}"; do
		[ -e "$dir.done" ] || continue
		[ -z "${KSRC:-}" ] || [ "$(source_stamp "$KSRC" 2>&1)" = "$(<"$dir/source-stamp")" ] || continue
		realpath "$dir"
		return
	done
	return 1
}
