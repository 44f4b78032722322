# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Debian's own kernels. Source this after lib.sh.

# debian_abi SERIES: prints the part of the package names, such as 7.3.4+deb13, for
# the kernel that linux-source-SERIES now is the source of.
debian_abi() {
	local state apt version
	state=$(mktemp -d)
	mkdir -p "$state/lists/partial"
	apt=(-o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state" -o APT::Sandbox::User=root)
	apt-get "${apt[@]}" --error-on=any update >&2
	version=$(apt-cache "${apt[@]}" show --no-all-versions "linux-source-$1" | sed -n 's/^Version: //p')
	rm -rf "$state"
	echo "${version%%-*}+deb13"
}

# in_debian SYSTEM [BWRAP_OPTION...] COMMAND...: runs COMMAND as that system's root.
in_debian() {
	bwrap --unshare-user --uid 0 --gid 0 --bind "$1" / --dev /dev --proc /proc --tmpfs /tmp \
		--ro-bind-try /etc/resolv.conf /etc/resolv.conf --ro-bind-try /etc/hosts /etc/hosts \
		--chdir / --setenv HOME /root --setenv DEBIAN_FRONTEND noninteractive \
		--unsetenv LP5XXX_CACHE --unsetenv LP5XXX_HOST_CACHE --unsetenv KDIR --unsetenv KSRC \
		--unsetenv TOP "${@:2}"
}
