# SPDX-License-Identifier: GPL-2.0
#
# The Kbuild file at the top of the project includes this one with lp5xxx-dir
# set, so that an external build leaves the module at the top too.

obj-$(CONFIG_LEDS_LP5XXX) += leds-lp5xxx.o
leds-lp5xxx-y := $(lp5xxx-dir)lp5xxx.o $(lp5xxx-dir)abstractions/helpers.o

# scripts/install/in-tree puts a copy of VERSION beside this file.
CFLAGS_$(lp5xxx-dir)abstractions/helpers.o += -DLP5XXX_VERSION='"$(shell cat $(src)/VERSION)"'

lp5xxx-bindings := $(lp5xxx-dir)abstractions/bindings_generated.rs
targets += $(lp5xxx-bindings)

include $(src)/$(lp5xxx-dir)abstractions/bindgen.mk

$(obj)/$(lp5xxx-bindings): $(src)/$(lp5xxx-dir)abstractions/helpers.h FORCE
	$(call if_changed_dep,lp5xxx_bindgen)

$(obj)/$(lp5xxx-dir)lp5xxx.o: export LP5XXX_BINDINGS := $(abspath $(obj)/$(lp5xxx-bindings))
$(obj)/$(lp5xxx-dir)lp5xxx.o: $(obj)/$(lp5xxx-bindings)

include $(src)/$(lp5xxx-dir)abstractions/compat/Makefile
