# SPDX-License-Identifier: GPL-2.0
#
# What Kbuild does differently for a kernel without CONFIG_RUST.

# So that the linker can leave out what a module does not use. Without debug
# information there is no Rust for pahole to stumble on when it makes BTF.
override KRUSTFLAGS += -Zfunction-sections=y -Cdebuginfo=0

# Each module carries its own copy.
override KRUSTFLAGS += -Copt-level=s

# objtool's tables refer to every function, so make them when the module is whole.
override delay-objtool := y

# The sum makes Kbuild link again when one of these files has changed.
override cmd_ld_multi_m = SUM='$(shell cat $(LP5XXX_RUNTIME)/* | cksum)' LINK='$(LD) $(ld_flags) -r' \
	$(LP5XXX_RUNTIME)/link $@ $< $(CC) $(c_flags) $(cmd_objtool)
