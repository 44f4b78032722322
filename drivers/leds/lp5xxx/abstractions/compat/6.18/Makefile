# SPDX-License-Identifier: GPL-2.0

# Linux 6.18 itself makes do with Rust 1.78.
ifneq ($(shell $(RUSTC) --version 2>/dev/null | grep -E '^rustc 1\.(7[89]|8[0-4])\.'),)
lp5xxx-refusal := needs Rust 1.85 or later
endif
rustflags-y += -Aclippy::incompatible_msrv

leds-lp5xxx-y += $(lp5xxx-compat)/helpers.o

lp5xxx-i2c-bindings := $(lp5xxx-compat)/bindings_generated.rs
targets += $(lp5xxx-i2c-bindings)

$(obj)/$(lp5xxx-i2c-bindings): $(src)/$(lp5xxx-compat)/bindings.h FORCE
	$(call if_changed_dep,lp5xxx_bindgen)

$(obj)/$(lp5xxx-compat)/compat.o: export I2C_BINDINGS := $(abspath $(obj)/$(lp5xxx-i2c-bindings))
$(obj)/$(lp5xxx-compat)/compat.o: $(obj)/$(lp5xxx-i2c-bindings)

lp5xxx-backports := $(src)/$(lp5xxx-dir)abstractions/compat/c
include $(lp5xxx-backports)/Makefile
$(addprefix $(obj)/,$(leds-lp5xxx-y) $(lp5xxx-bindings) $(lp5xxx-i2c-bindings)): $(lp5xxx-features)
