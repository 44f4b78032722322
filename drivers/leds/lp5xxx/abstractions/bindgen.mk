# SPDX-License-Identifier: GPL-2.0
#
# Running bindgen on a header of the driver's.

# A GCC may call itself arm-openwrt-linux-muslgnueabi, which libclang refuses. The vendor and the
# C library have no bearing on a kernel's headers, so each architecture has one triple.
lp5xxx-triple-arm := arm-linux-gnueabi
lp5xxx-triple-arm64 := aarch64-linux-gnu
lp5xxx-triple-loongarch := loongarch64-linux-gnusf
lp5xxx-triple-powerpc := powerpc$(if $(CONFIG_PPC64),64)$(if $(CONFIG_CPU_LITTLE_ENDIAN),le)-linux-gnu
lp5xxx-triple-riscv := riscv64-linux-gnu
lp5xxx-triple-s390 := s390x-linux-gnu
lp5xxx-triple-um := x86_64-linux-gnu
lp5xxx-triple-x86 := x86_64-linux-gnu
lp5xxx-triple = $(or $(lp5xxx-triple-$(SRCARCH)),$(error leds-lp5xxx has no libclang target for $(SRCARCH)))

# bindgen parses with libclang, which does not know all of GCC's flags. Of those
# it gets only the ones that bear on what the headers declare.
ifdef CONFIG_CC_IS_CLANG
lp5xxx-cflags = $(filter-out $(CC_FLAGS_LTO),$(c_flags))
else
lp5xxx-cflags = --target=$(lp5xxx-triple) \
	$(filter-out -f% -m% -W% -g% --param% asan-%,$(c_flags)) -Wp,-MMD,$(depfile) \
	$(filter -fms-extensions -fshort-wchar -funsigned-char -m32 -m64 -m%-endian,$(c_flags))
endif

# The options in a bindgen_parameters file, quoted for the shell.
lp5xxx-parameters = $(shell sed -n "s/^\(--[a-z-]*\) \(.*\)/\1 '\2'/p" $1)

# A board may have no rustfmt, so the output is never formatted. Rust calls none of the fortified
# string functions, and libclang cannot parse those that Linux 5.10 has for GCC.
lp5xxx-bindgen-options = --rust-target 1.85 --use-core --with-derive-default \
	--no-derive-debug --no-layout-tests --no-doc-comments --formatter none \
	-- $(lp5xxx-cflags) -w -fno-builtin -D__BINDGEN__ -D__NO_FORTIFY

quiet_cmd_lp5xxx_bindgen = BINDGEN $@
      cmd_lp5xxx_bindgen = $(BINDGEN) $< -o $@ $(call lp5xxx-parameters,$(<D)/bindgen_parameters) \
	--no-recursive-allowlist --ctypes-prefix kernel::ffi $(lp5xxx-bindgen-options)
