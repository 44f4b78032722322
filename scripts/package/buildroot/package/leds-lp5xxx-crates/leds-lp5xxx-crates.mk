################################################################################
#
# leds-lp5xxx-crates
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

# The Rust crates of Linux 6.18, which the module carries on any kernel.
# The version is the one that scripts/install/carried/source pins.
LEDS_LP5XXX_CRATES_VERSION = 6.18.15
LEDS_LP5XXX_CRATES_SOURCE = linux-$(LEDS_LP5XXX_CRATES_VERSION).tar.xz
LEDS_LP5XXX_CRATES_SITE = $(BR2_KERNEL_MIRROR)/linux/kernel/v6.x
LEDS_LP5XXX_CRATES_DL_SUBDIR = linux
LEDS_LP5XXX_CRATES_LICENSE = GPL-2.0, Apache-2.0 or MIT (pin-init)
LEDS_LP5XXX_CRATES_LICENSE_FILES = COPYING

# The Makefile is how the driver's build tells the version.
LEDS_LP5XXX_CRATES_FILES = \
	Makefile \
	$(shell grep '^[[:alpha:]]' $(LEDS_LP5XXX_TOP)/scripts/install/carried/files)

define HOST_LEDS_LP5XXX_CRATES_EXTRACT_CMDS
	$(XZCAT) $(HOST_LEDS_LP5XXX_CRATES_DL_DIR)/$(LEDS_LP5XXX_CRATES_SOURCE) | \
		$(TAR) --strip-components=1 -C $(@D) $(TAR_OPTIONS) - \
		$(addprefix linux-$(LEDS_LP5XXX_CRATES_VERSION)/,$(LEDS_LP5XXX_CRATES_FILES))
endef

$(eval $(host-generic-package))
