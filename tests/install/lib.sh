# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Playing a new user, and booting what that user installed.

# shellcheck source=tests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

# as_user COMMAND...: with nothing of the test's environment, not even HOME.
as_user() {
	env -i PATH="$PATH" "$@"
}

# quietly COMMAND...: fails if COMMAND does, or if it warns.
quietly() {
	local log
	log=$(mktemp -p "$WORK")
	"$@" 2>&1 | tee "$log"
	! grep -i warning "$log"
}

# Debian's modprobe, because BusyBox's reads its configuration differently.
stage_kmod() {
	local packages=(kmod liblzma5 libssl3t64 libzstd1 zlib1g) dir tool
	dir=$CACHE/kmod-$DEBIAN_ARCH-$(digest <<<"${packages[*]}")
	cached "$dir" "Fetching kmod for the guest" \
		fetch_packages "$dir" "${packages[@]/%/:$DEBIAN_ARCH}"
	mkdir -p "$1/usr/local/bin" "$1/usr/lib/$TRIPLE"
	cp -P "$dir/usr/lib/$TRIPLE"/lib{crypto,lzma,z,zstd}.so* "$1/usr/lib/$TRIPLE"
	cp "$dir/usr/bin/kmod" "$1/usr/local/bin"
	for tool in modprobe modinfo; do
		ln -s kmod "$1/usr/local/bin/$tool"
	done
}

# new_board ROOT: the files of a guest that has everything but the driver.
new_board() {
	stage_kmod "$1"
	stage_simulator "$1"
	compile_dt "$TOP/tests/install/chips.dtso" "$1/chips.dtbo"
	cp "$TOP/tests/install/guest.sh" "$1"
}

# on_board ROOT COMMANDS: boots, and runs COMMANDS after guest.sh.
on_board() {
	echo "exec bash -c '. /guest.sh; $2'" >"$1/main"
	TIMEOUT=300 boot "$1"
}
