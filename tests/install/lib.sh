# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Playing a new user, and booting what that user installed.

# shellcheck source=tests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

# as_user COMMAND...: with nothing of the test's environment, not even HOME, and
# with nowhere to download Linux from.
as_user() {
	env -i PATH="$PATH" LP5XXX_CACHE="$WORK/cache" LP5XXX_LINUX_URL="file://$WORK/no-linux" "$@"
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
	[ "$DEBIAN_ARCH" != armel ] || packages+=(libatomic1)
	dir=$CACHE/kmod-$DEBIAN_ARCH-$(digest <<<"${packages[*]}")
	cached "$dir" "Fetching kmod for the guest" \
		fetch_packages "$dir" "$DEBIAN_ARCH" "${packages[@]}"
	mkdir -p "$1/usr/local/bin" "$1/usr/lib/$TRIPLE"
	cp -P "$dir/usr/lib/$TRIPLE"/lib*.so* "$1/usr/lib/$TRIPLE"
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
	cp "$TOP/tests/install/guest.sh" "$TOP/VERSION" "$1"
}

# on_board ROOT COMMANDS: boots, and runs COMMANDS after guest.sh.
on_board() {
	echo "exec bash -c '. /guest.sh; $2'" >"$1/main"
	MERGED=$(takes_overlays || echo "$1/chips.dtbo") TIMEOUT=300 boot "$1"
}

takes_overlays() {
	grep -qx CONFIG_OF_OVERLAY=y "$KDIR/include/config/auto.conf"
}

# A repository of the files as they are now, which need not be committed or in git.
publish() {
	local git=(as_user git --git-dir="$WORK/origin.git" --work-tree="$TOP")
	as_user git init -q --bare "$WORK/origin.git"
	"${git[@]}" add -A
	"${git[@]}" -c user.name=test -c user.email=test@example.org commit -q -m Snapshot
}

# copy_project DIR: what building the driver needs of the files as they are now.
copy_project() {
	mkdir -p "$1"
	tar -c -C "$TOP" --exclude-from="$TOP/.gitignore" VERSION Makefile Kbuild drivers examples scripts |
		tar -x -C "$1"
}

# as_results_of NAME COMMAND...: a suite, with NAME before each of its results.
as_results_of() {
	"${@:2}" | sed -uE "s/^(ok|not ok)( [0-9]+)?( -)? /\1 - $1: /" ||
		echo "not ok - $1: ${2##*/} ran to its end"
}
