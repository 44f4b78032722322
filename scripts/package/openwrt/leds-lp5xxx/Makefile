# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

# This feed is part of the driver's source, and builds that source.
LP5XXX_TOP:=$(realpath $(CURDIR)/../../../..)
LP5XXX_FILES:=LICENSE VERSION Makefile Kbuild drivers scripts/lib.sh scripts/board scripts/install \
	scripts/package/find-tool $(notdir $(wildcard $(LP5XXX_TOP)/linux-6.18))

PKG_NAME:=leds-lp5xxx
PKG_VERSION:=$(shell cat $(LP5XXX_TOP)/VERSION)
PKG_RELEASE:=1

PKG_LICENSE:=GPL-2.0-only MIT
PKG_LICENSE_FILES:=LICENSE

PKG_FILE_DEPENDS:=$(addprefix $(LP5XXX_TOP)/,$(LP5XXX_FILES))
PKG_CONFIG_DEPENDS:=CONFIG_LEDS_LP5XXX_PREINSTALLED_RUST
PKG_BUILD_DEPENDS:=!LEDS_LP5XXX_PREINSTALLED_RUST:rust/host

include $(INCLUDE_DIR)/package.mk

# The module has no aliases under CONFIG_MODULE_STRIPPED, so it is loaded by name. That is
# done early, as for OpenWrt's other LED drivers, so that its LEDs can show the boot's progress.
define KernelPackage/leds-lp5xxx
  SUBMENU:=LED modules
  TITLE:=LED driver for TI LP50xx and LP586x controllers
  DEPENDS:=@(aarch64||arm_v6||arm_v7||riscv64||x86_64) +kmod-i2c-core
  FILES:=$(PKG_BUILD_DIR)/leds-lp5xxx.ko
  AUTOLOAD:=$(call AutoLoad,60,leds-lp5xxx,1)
endef

define KernelPackage/leds-lp5xxx/description
  Kernel module for TI's LP50xx LED controllers on I2C, and the LP586x on
  I2C or SPI. It is written in Rust, but the kernel does not need CONFIG_RUST.
endef

define KernelPackage/leds-lp5xxx/config
  config LEDS_LP5XXX_PREINSTALLED_RUST
	bool "Use the build machine's rustc"
	depends on PACKAGE_kmod-leds-lp5xxx
	help
	  Build with the rustc and rust-src that are installed on this machine.
	  That saves building the packages feed's rustc, and LLVM with it.
	  bindgen is always this machine's, because OpenWrt has none.
endef

# The tool uses od, tr's character classes and "find -exec {} +", which OpenWrt's BusyBox lacks
# by default.
define Package/lp5xxx
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Tool for TI LP50xx and LP586x LED controllers
  DEPENDS:=+kmod-leds-lp5xxx \
	+!BUSYBOX_CONFIG_OD:coreutils-od \
	+!BUSYBOX_CONFIG_FEATURE_TR_CLASSES:coreutils-tr \
	+!BUSYBOX_CONFIG_FEATURE_FIND_EXEC_PLUS:findutils-find
  PKGARCH:=all
endef

define Package/lp5xxx/description
  Lists the chips and their LEDs, says why an LED is dark, sets colours and
  tests a board.
endef

# The Rust crates of Linux 6.18, which the module carries on any kernel. The version is the one
# that scripts/install/carried/source pins.
LP5XXX_CRATES_SOURCE:=linux-6.18.15.tar.xz

define Download/crates
  FILE:=$(LP5XXX_CRATES_SOURCE)
  URL:=@KERNEL/linux/kernel/v6.x
  HASH:=7c716216c3c4134ed0de69195701e677577bbcdd3979f331c182acd06bf2f170
endef

LP5XXX_FIND_TOOL=$(PKG_BUILD_DIR)/scripts/package/find-tool
LP5XXX_FEED_RUSTC=$(if $(CONFIG_LEDS_LP5XXX_PREINSTALLED_RUST),,$(STAGING_DIR)/host/bin/rustc)

LP5XXX_MAKE_FLAGS= \
	$(KERNEL_MAKE_FLAGS) \
	KDIR="$(LINUX_DIR)" \
	LP5XXX_CRATES=carried \
	LP5XXX_CACHE="$(PKG_BUILD_DIR)/.cache" \
	RUSTC="`$(LP5XXX_FIND_TOOL) rustc $(LP5XXX_FEED_RUSTC)`"

# A release has the crates in it, and a clone does not.
ifeq ($(filter linux-6.18,$(LP5XXX_FILES)),)
  $(eval $(call Download,crates))
  LP5XXX_MAKE_FLAGS+=KSRC="$(DL_DIR)/$(LP5XXX_CRATES_SOURCE)"
endif

# "make clean" removes what a build by hand has left in the source.
define Build/Prepare
	$(TAR) -c -C $(LP5XXX_TOP) $(LP5XXX_FILES) | $(TAR) -x -C $(PKG_BUILD_DIR)
	$(MAKE) -C $(PKG_BUILD_DIR) clean
endef

define Build/Compile
	$(MAKE) $(PKG_JOBS) -C $(PKG_BUILD_DIR) $(LP5XXX_MAKE_FLAGS)
endef

define Build/Install
	$(MAKE) -C $(PKG_BUILD_DIR) DESTDIR="$(PKG_INSTALL_DIR)" PREFIX=/usr tool_install
endef

# Not usr/lib, which has what is for udev and systemd.
define Package/lp5xxx/install
	$(INSTALL_DIR) $(1)/usr
	$(CP) $(PKG_INSTALL_DIR)/usr/bin $(PKG_INSTALL_DIR)/usr/share $(1)/usr/
endef

$(eval $(call KernelPackage,leds-lp5xxx))
$(eval $(call BuildPackage,lp5xxx))
