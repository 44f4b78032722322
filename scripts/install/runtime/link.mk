# SPDX-License-Identifier: GPL-2.0
#
# How Kbuild links a module that has Rust crates in it. See "link".

# objtool's tables refer to every function, so make them when the module is whole.
override delay-objtool := y

# The sum makes Kbuild link again when one of these files has changed.
override cmd_ld_multi_m = SUM='$(shell cat $(LP5XXX_RUNTIME)/* $(LP5XXX_UNEXPORTED) | cksum)' \
	LINK='$(LD) $(ld_flags) -r' $(LP5XXX_RUNTIME)/link $@ $< $(CC) $(c_flags) $(cmd_objtool)
