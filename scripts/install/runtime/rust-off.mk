# SPDX-License-Identifier: GPL-2.0
#
# What Kbuild does differently with its own crates, for a kernel without CONFIG_RUST.

# So that the linker can leave out what a module does not use. Without debug
# information there is no Rust for pahole to stumble on when it makes BTF.
override KRUSTFLAGS += -Zfunction-sections=y -Cdebuginfo=0

# Each module carries its own copy.
override KRUSTFLAGS += -Copt-level=s

# A build_assert!() that fails must leave its symbol undefined.
export LP5XXX_CRATE_OBJECTS = $(filter-out %/build_error.o,$(wildcard $(objtree)/rust/*.o))
export LP5XXX_HELPERS = $(srctree)/rust/helpers/helpers.c

include $(LP5XXX_RUNTIME)/link.mk
