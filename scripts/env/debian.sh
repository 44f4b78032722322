# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Entering a system that scripts/env/debian-system has made.

# in_debian SYSTEM [BWRAP_OPTION...] COMMAND...: runs COMMAND as that system's root.
# Its kernels get no initramfs, since the tests boot them with their own.
in_debian() {
	bwrap --unshare-user --uid 0 --gid 0 --bind "$1" / --dev /dev --proc /proc --tmpfs /tmp \
		--ro-bind-try /etc/resolv.conf /etc/resolv.conf --ro-bind-try /etc/hosts /etc/hosts \
		--chdir / --setenv HOME /root --setenv DEBIAN_FRONTEND noninteractive --setenv INITRD No \
		--unsetenv LP5XXX_CACHE --unsetenv LP5XXX_HOST_CACHE --unsetenv KDIR --unsetenv KSRC \
		--unsetenv TOP "${@:2}"
}
