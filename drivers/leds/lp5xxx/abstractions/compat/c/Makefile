# SPDX-License-Identifier: GPL-2.0
#
# Gives each C file, and bindgen, what the kernel's headers lack of Linux 7.3's.
# The includer sets lp5xxx-backports to this folder, and makes whatever is compiled
# depend on $(lp5xxx-features).

lp5xxx-features := $(obj)/features_generated.h
targets += features_generated.h

lp5xxx-backport-flags := -include $(abspath $(lp5xxx-features)) -include $(lp5xxx-backports)/backports.h
ccflags-y += $(lp5xxx-backport-flags)

# The compiler looks here only for a header that the kernel lacks.
ccflags-y += -idirafter $(lp5xxx-backports)/include

# Linux has been C11 since 5.18.
ifneq ($(filter -std=gnu89,$(KBUILD_CFLAGS)),)
ccflags-y += -std=gnu11 -Wno-declaration-after-statement
endif

quiet_cmd_lp5xxx_features = TRY     $@
      cmd_lp5xxx_features = $(CONFIG_SHELL) $(<D)/try-features.sh $< $@ \
	$(CC) $(subst $(lp5xxx-backport-flags),,$(c_flags))

$(lp5xxx-features): $(lp5xxx-backports)/features.c $(lp5xxx-backports)/try-features.sh FORCE
	$(call if_changed_dep,lp5xxx_features)
