################################################################################
#
# leds-lp5xxx
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

LEDS_LP5XXX_VERSION := $(shell cat $(LEDS_LP5XXX_TOP)/VERSION)
LEDS_LP5XXX_SITE = $(LEDS_LP5XXX_TOP)
LEDS_LP5XXX_SITE_METHOD = local
LEDS_LP5XXX_LICENSE = GPL-2.0, Apache-2.0 or MIT (Rust's core library, pin-init)
LEDS_LP5XXX_LICENSE_FILES = LICENSE
LEDS_LP5XXX_DEPENDENCIES = linux $(BR2_MAKE_HOST_DEPENDENCY)

# Leave out what a build by hand has left in the source.
LEDS_LP5XXX_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	--include=/linux-6.18/ \
	--exclude-from=$(LEDS_LP5XXX_TOP)/.gitignore

LEDS_LP5XXX_MAKE_OPTS = \
	$(LINUX_MAKE_FLAGS) \
	KDIR=$(LINUX_DIR) \
	LP5XXX_CRATES=carried \
	LP5XXX_CACHE=$(@D)/.cache

# A release has Linux 6.18's Rust crates in it, and a clone does not.
ifeq ($(wildcard $(LEDS_LP5XXX_TOP)/linux-6.18),)
LEDS_LP5XXX_DEPENDENCIES += host-leds-lp5xxx-crates
LEDS_LP5XXX_MAKE_OPTS += KSRC=$(HOST_LEDS_LP5XXX_CRATES_DIR)
endif

# "yy" if Buildroot's own rustc and bindgen are both new enough.
LEDS_LP5XXX_AT_LEAST = $(shell printf '%s\n' $(1) $(2) | sort -V -C && echo y)
LEDS_LP5XXX_NEW_ENOUGH := \
	$(call LEDS_LP5XXX_AT_LEAST,1.85.0,$(RUST_VERSION))$(call LEDS_LP5XXX_AT_LEAST,0.71.1,$(RUST_BINDGEN_VERSION))

ifeq ($(LEDS_LP5XXX_NEW_ENOUGH):$(BR2_PACKAGE_LEDS_LP5XXX_PREINSTALLED_RUST),yy:)
LEDS_LP5XXX_DEPENDENCIES += host-rustc host-rust-bindgen host-leds-lp5xxx-rust-src
LEDS_LP5XXX_MAKE_OPTS += \
	RUSTC=$(HOST_DIR)/bin/rustc \
	RUST_LIB_SRC=$(HOST_LEDS_LP5XXX_RUST_SRC_DIR)/library \
	BINDGEN=$(HOST_DIR)/bin/bindgen \
	LIBCLANG_PATH=$(HOST_DIR)/lib
else
# The shell looks for these before LINUX_MAKE_ENV puts HOST_DIR first in
# PATH, where another package may have installed an older rustc.
LEDS_LP5XXX_MAKE_OPTS += \
	RUSTC="$$($(@D)/scripts/package/find-tool rustc)" \
	BINDGEN="$$($(@D)/scripts/package/find-tool bindgen)"
endif

# The kernel-module infrastructure runs plain Kbuild, which can build Rust
# only with CONFIG_RUST. So this package calls the driver's own Makefile,
# and asks of the kernel what that infrastructure would.
define LEDS_LP5XXX_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MODULES)
	$(call KCONFIG_DISABLE_OPT,CONFIG_TRIM_UNUSED_KSYMS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SYSFS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NEW_LEDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_LEDS_CLASS_MULTICOLOR)
endef

define LEDS_LP5XXX_BUILD_CMDS
	$(LINUX_MAKE_ENV) $(BR2_MAKE) -C $(@D) $(LEDS_LP5XXX_MAKE_OPTS)
endef

define LEDS_LP5XXX_INSTALL_TARGET_CMDS
	$(LINUX_MAKE_ENV) $(BR2_MAKE) -C $(@D) $(LEDS_LP5XXX_MAKE_OPTS) \
		DESTDIR=$(TARGET_DIR) PREFIX=/usr modules_install tool_install
endef

ifeq ($(BR2_PACKAGE_HAS_UDEV),)
define LEDS_LP5XXX_REMOVE_UDEV_RULES
	rm -f $(TARGET_DIR)/usr/lib/udev/rules.d/*-lp5xxx.rules
endef
LEDS_LP5XXX_POST_INSTALL_TARGET_HOOKS += LEDS_LP5XXX_REMOVE_UDEV_RULES

# udev loads the module when it sees a chip. Without udev, a script must.
define LEDS_LP5XXX_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 0755 $(LEDS_LP5XXX_PKGDIR)/S11leds-lp5xxx \
		$(TARGET_DIR)/etc/init.d/S11leds-lp5xxx
endef
endif

$(eval $(generic-package))
