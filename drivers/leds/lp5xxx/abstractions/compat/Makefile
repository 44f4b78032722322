# SPDX-License-Identifier: GPL-2.0
#
# The driver is written for the `kernel` crate of Linux 7.3. For the crate of an older
# series that has a folder here, the crate in that folder takes its place. It
# re-exports the real one, and adds or replaces what the driver needs.

# The series of the crate, which is not the kernel's if the module carries it.
lp5xxx-series := $(if $(LP5XXX_CARRIED),6.18,$(VERSION).$(PATCHLEVEL))
lp5xxx-compat := $(lp5xxx-dir)abstractions/compat/$(lp5xxx-series)

ifneq ($(wildcard $(src)/$(lp5xxx-compat)/compat.rs),)

lp5xxx-metadata := $(abspath $(obj)/$(lp5xxx-compat)/libcompat.rmeta)
leds-lp5xxx-y += $(lp5xxx-compat)/compat.o

RUSTFLAGS_$(lp5xxx-compat)/compat.o += --emit=metadata=$(lp5xxx-metadata)
RUSTFLAGS_$(lp5xxx-dir)lp5xxx.o += --extern kernel=$(lp5xxx-metadata)
$(obj)/$(lp5xxx-dir)lp5xxx.o: $(obj)/$(lp5xxx-compat)/compat.o

-include $(src)/$(lp5xxx-compat)/Makefile

else ifneq ($(filter 4.% 5.% 6.% 7.0 7.1,$(lp5xxx-series)),)
lp5xxx-refusal := does not support Linux $(lp5xxx-series): plain Kbuild needs 6.18, or 7.2 or \
	later. Run "make KDIR=..." in its source instead
endif

# A rule, so that `make clean` works in any tree.
ifdef lp5xxx-refusal
PHONY += lp5xxx-refuse
$(addprefix $(obj)/,$(leds-lp5xxx-y) $(lp5xxx-bindings)): lp5xxx-refuse
lp5xxx-refuse:
	$(error leds-lp5xxx $(lp5xxx-refusal))
endif
