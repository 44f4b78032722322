# SPDX-License-Identifier: GPL-2.0
#
# Running bindgen on a header of the driver's.

# bindgen parses with libclang, which does not know all of GCC's flags. Of those
# it gets only the ones that bear on what the headers declare.
ifdef CONFIG_CC_IS_CLANG
lp5xxx-cflags = $(filter-out $(CC_FLAGS_LTO),$(c_flags))
else
lp5xxx-cflags = --target=$(shell $(CC) -dumpmachine) \
	$(filter-out -f% -m% -W% -g% --param% asan-%,$(c_flags)) -Wp,-MMD,$(depfile) \
	$(filter -fms-extensions -fshort-wchar -funsigned-char -m32 -m64 -m%-endian,$(c_flags))
endif

# The options in a bindgen_parameters file, quoted for the shell.
lp5xxx-parameters = $(shell sed -n "s/^\(--[a-z-]*\) \(.*\)/\1 '\2'/p" $1)

# A board may have no rustfmt, so the output is never formatted.
lp5xxx-bindgen-options = --rust-target 1.85 --use-core --with-derive-default \
	--no-derive-debug --no-layout-tests --no-doc-comments --formatter none \
	-- $(lp5xxx-cflags) -w -fno-builtin -D__BINDGEN__

quiet_cmd_lp5xxx_bindgen = BINDGEN $@
      cmd_lp5xxx_bindgen = $(BINDGEN) $< -o $@ $(call lp5xxx-parameters,$(<D)/bindgen_parameters) \
	--no-recursive-allowlist --ctypes-prefix kernel::ffi $(lp5xxx-bindgen-options)
