# SPDX-License-Identifier: GPL-2.0
#
# Stands in for Buildroot: it gives our external tree the variables that Buildroot 2025.02 and
# 2026.05 gave it, and runs the package's commands. The caller gives EXTERNAL, OUTPUT (a
# directory), LINUX_DIR, KERNEL_ARCH, TARGET_CROSS, and the versions of rustc and bindgen.

SHELL := /bin/bash
MAKEOVERRIDES :=
BR2_EXTERNAL_LEDS_LP5XXX_PATH := $(EXTERNAL)
BR2_MAKE := make -j2
HOST_DIR := $(OUTPUT)/host
TARGET_DIR := $(OUTPUT)/target
INSTALL := install
TAR := tar
TAR_OPTIONS := -xf
XZCAT := xzcat

LINUX_MAKE_ENV := PATH="$(HOST_DIR)/bin:$(HOST_DIR)/sbin:$(PATH)"
LINUX_MAKE_FLAGS := \
	HOSTCC="/usr/bin/gcc -O2 -isystem $(HOST_DIR)/include -L$(HOST_DIR)/lib -Wl,-rpath,$(HOST_DIR)/lib" \
	ARCH=$(KERNEL_ARCH) KCFLAGS="-Wno-attribute-alias" INSTALL_MOD_PATH=$(TARGET_DIR) \
	CROSS_COMPILE="$(TARGET_CROSS)" WERROR=0 REGENERATE_PARSERS=1 DEPMOD=$(HOST_DIR)/sbin/depmod \
	INSTALL_MOD_STRIP=1

LEDS_LP5XXX_PKGDIR := $(EXTERNAL)/package/leds-lp5xxx
HOST_LEDS_LP5XXX_CRATES_DIR := $(OUTPUT)/build/crates
HOST_LEDS_LP5XXX_CRATES_DL_DIR := $(OUTPUT)/dl
HOST_LEDS_LP5XXX_RUST_SRC_DIR := $(OUTPUT)/build/rust-src

include $(EXTERNAL)/external.mk

# The commands take the package's directory from their target's name, as $(@D).
$(OUTPUT)/build/crates/extracted:
	mkdir -p $(@D)
	$(HOST_LEDS_LP5XXX_CRATES_EXTRACT_CMDS)

$(OUTPUT)/build/leds-lp5xxx/built: \
		$(if $(filter host-leds-lp5xxx-crates,$(LEDS_LP5XXX_DEPENDENCIES)),$(OUTPUT)/build/crates/extracted)
	rsync -a --chmod=u=rwX,go=rX $(LEDS_LP5XXX_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) --exclude=.git \
		$(LEDS_LP5XXX_SITE)/ $(@D)
	$(LEDS_LP5XXX_BUILD_CMDS)

$(OUTPUT)/build/leds-lp5xxx/installed: $(OUTPUT)/build/leds-lp5xxx/built
	$(LEDS_LP5XXX_INSTALL_TARGET_CMDS)
	$(LEDS_LP5XXX_INSTALL_INIT_SYSV)
	$(foreach hook,$(LEDS_LP5XXX_POST_INSTALL_TARGET_HOOKS),$($(hook));)

install: $(OUTPUT)/build/leds-lp5xxx/installed

show-%:
	@echo $($*)
