# SPDX-License-Identifier: GPL-2.0
#
# What OpenWrt gives a module's package. See rules.mk.

KERNEL_MAKE_FLAGS := \
	KCFLAGS="-fmacro-prefix-map=$(BUILD_DIR)=build_dir -fno-caller-saves " \
	HOSTCFLAGS="-O2 -I$(STAGING_DIR)/host/include -Wall -Wmissing-prototypes -Wstrict-prototypes" \
	CROSS_COMPILE="$(TARGET_CROSS)" ARCH="$(LINUX_KARCH)" KBUILD_HAVE_NLS=no \
	KBUILD_BUILD_USER="" KBUILD_BUILD_HOST="" KBUILD_BUILD_TIMESTAMP="Sat Aug 22 10:22:40 2026" \
	KBUILD_BUILD_VERSION="0" KBUILD_HOSTLDFLAGS="-L$(STAGING_DIR)/host/lib" CONFIG_SHELL="bash" \
	V='' cmd_syscalls= KBUILD_EXTRA_SYMBOLS="" CC="$(TARGET_CROSS)gcc" KERNELRELEASE=$(LINUX_VERSION)

# Keeps the names of the modules, and drops their order of loading.
AutoLoad = $(2)

# Sets FILES and AUTOLOAD, for package.mk.
KernelPackage = $(KernelPackage/$(1))
