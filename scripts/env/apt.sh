# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Fetching from Debian in the toolchain root, whose own apt state is read-only.
# Source this after lib.sh.

# The suite of the toolchain root.
STABLE=trixie
BACKPORTS=${LP5XXX_BACKPORTS:-$STABLE-backports}
HOST_ARCH=$(dpkg --print-architecture)

# open_archive DIR ARCH SUITE...: sets APT to the options that make apt see those
# suites, for this machine and for ARCH, with its state in DIR. A SUITE that ends in
# ":source" has source packages. The first suite wins where several have a package.
open_archive() {
	local dir=$1 architectures=$HOST_ARCH,$2 mirror suite
	mirror=$(awk '$1 == "deb" { print $2; exit }' /etc/apt/sources.list)
	rm -rf "$dir"
	mkdir -p "$dir/lists/partial" "$dir/partial"
	touch "$dir/status"
	for suite in "${@:3}"; do
		case $suite in
		*:source) echo "deb-src $mirror ${suite%:*} main" ;;
		*) echo "deb $mirror $suite main" ;;
		esac
	done | uniq >"$dir/sources.list"
	APT=(-o "Dir::State::lists=$dir/lists" -o "Dir::State::status=$dir/status" -o "Dir::Cache=$dir"
		-o "Dir::Cache::archives=$dir" -o "Dir::Etc::SourceList=$dir/sources.list"
		-o Dir::Etc::SourceParts=- -o "APT::Architectures=$architectures" -o Acquire::Languages=none
		-o APT::Sandbox::User=root -o Acquire::Retries=3 -o Debug::NoLocking=true)
	apt-get "${APT[@]}" --error-on=any update >&2
	[[ $3 = *:source ]] || APT+=(-t "$3")
}

# unpack_packages DIR PACKAGE...: from the archive that is open in DIR.apt into an empty DIR.
# With WITH_DEPENDENCIES set to their architecture, it unpacks all that they need too.
unpack_packages() {
	local dir=$1 deb
	shift
	rm -rf "$dir"
	mkdir -p "$dir"
	if [ -n "${WITH_DEPENDENCIES:-}" ]; then
		apt-get "${APT[@]}" -o "APT::Architecture=$WITH_DEPENDENCIES" \
			install -y --download-only --no-install-recommends "$@"
	else
		(cd "$dir.apt" && apt-get "${APT[@]}" download "$@")
	fi
	for deb in "$dir.apt"/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -rf "$dir.apt"
}

# merge_usr DIR: moves what Debian 12's packages have in /bin, /lib and /sbin to where 13's have it.
merge_usr() {
	local name
	for name in bin lib sbin; do
		[ -d "$1/$name" ] || continue
		cp -al "$1/$name" "$1/usr"
		rm -r "${1:?}/$name"
	done
}

# fetch_packages DIR ARCH PACKAGE...: the same from the stable suite, for that architecture.
# The armel guest is Debian 12, as its kernel is.
fetch_packages() {
	local packages=("${@:3}") suite=$STABLE
	[ "$2" != armel ] || suite=bookworm packages=("${packages[@]%t64}")
	open_archive "$1.apt" "$2" $suite
	unpack_packages "$1" "${packages[@]/%/:$2}"
	[ "$2" != armel ] || merge_usr "$1"
}

# field PACKAGE NAME: that field of a package in the open archive.
field() {
	apt-cache "${APT[@]}" show --no-all-versions "$1" | sed -n "s/^$2: //p"
}

# kernel_suite SERIES: the suite that has Debian's kernel of that series.
kernel_suite() {
	case $1 in
	5.10) echo bullseye ;;
	6.1) echo bookworm ;;
	6.12) echo trixie ;;
	*) echo "$BACKPORTS" ;;
	esac
}

# kernel_abis SERIES FLAVOUR: the kernels in the open archive, oldest first, as
# their packages name them: 6.1.0-50 or 7.3.4+deb13.
kernel_abis() {
	apt-cache "${APT[@]}" pkgnames "linux-headers-$1." |
		sed -nE "s/^linux-headers-([0-9.]+(-[0-9]+|\+deb[0-9]+))-$2\$/\1/p" | sort -uV
}

# kernel_abi SERIES FLAVOUR: the one that linux-source-SERIES is the source of, or else the newest.
kernel_abi() {
	local version
	version=$(field "linux-source-$1" Version 2>/dev/null) || true
	kernel_abis "$@" | grep "^${version%%-*}+" || kernel_abis "$@" | tail -n 1
}
