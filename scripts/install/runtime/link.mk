# SPDX-License-Identifier: GPL-2.0
#
# How Kbuild links a module that has Rust crates in it. See "link".

# The sum makes Kbuild link again when one of these files has changed.
lp5xxx-link = SUM='$(shell cat $(LP5XXX_RUNTIME)/* $(LP5XXX_UNEXPORTED) | cksum)' \
	LINK='$(LD) $(ld_flags) -r' OBJECTS='$(filter %.o,$^)' $(LP5XXX_RUNTIME)/link $@ $(CC) $(c_flags)

# objtool's tables refer to every function, so make them when the module is whole.
override delay-objtool := y
override cmd_ld_multi_m = $(lp5xxx-link) $(cmd_objtool)

ifeq ($(shell grep -l cmd_ld_multi_m $(srctree)/scripts/Makefile.build),)
include $(LP5XXX_RUNTIME)/link-5.mk
endif
