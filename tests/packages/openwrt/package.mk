# SPDX-License-Identifier: GPL-2.0
#
# The steps of OpenWrt's build, with both packages installed in $(OUTPUT)/target. See rules.mk.

override MAKEFLAGS :=
PKG_JOBS := -j1
PKG_BUILD_DIR := $(BUILD_DIR)/$(PKG_NAME)
PKG_INSTALL_DIR := $(PKG_BUILD_DIR)/ipkg-install
modules := $(OUTPUT)/target/lib/modules/$(LINUX_VERSION)

# Modules lie in one folder, and lose every symbol that loading does not need.
install:
	$(Build/Prepare)
	$(Build/Compile)
	$(Build/Install)
	$(call Package/lp5xxx/install,$(OUTPUT)/target)
	$(INSTALL_DIR) $(modules) $(OUTPUT)/target/etc/modules.d
	$(TARGET_CROSS)objcopy --discard-all --keep-global-symbol=__this_module --strip-unneeded \
		$(FILES) $(modules)/$(notdir $(FILES))
	echo $(AUTOLOAD) >$(OUTPUT)/target/etc/modules.d/$(PKG_NAME)

show-%:
	@echo $($*)
