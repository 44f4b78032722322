# SPDX-License-Identifier: GPL-2.0
#
# The Kbuild file at the top of the project includes this one with lp5xxx-dir
# set, so that an external build leaves the module at the top too.

obj-$(CONFIG_LEDS_LP5XXX) += leds-lp5xxx.o
leds-lp5xxx-y := $(lp5xxx-dir)lp5xxx.o $(lp5xxx-dir)abstractions/helpers.o

# When it optimises for size, rustc would export each instance of a generic function
# for other crates to use, and so keep it even where every call has been inlined.
RUSTFLAGS_$(lp5xxx-dir)lp5xxx.o += -Zshare-generics=n

# Where size comes first, a panic has its backtrace but no file and line, and on arm64
# a leaf function has no frame record, as in C. objtool has not seen such code.
ifeq ($(CONFIG_CC_OPTIMIZE_FOR_SIZE)-$(CONFIG_OBJTOOL),y-)
RUSTFLAGS_$(lp5xxx-dir)lp5xxx.o += -Copt-level=z -Zlocation-detail=none
ifdef CONFIG_ARM64
RUSTFLAGS_REMOVE_$(lp5xxx-dir)lp5xxx.o += -Cforce-frame-pointers=y
RUSTFLAGS_$(lp5xxx-dir)lp5xxx.o += -Cforce-frame-pointers=non-leaf
endif
endif

lp5xxx-bindings := $(lp5xxx-dir)abstractions/bindings_generated.rs
targets += $(lp5xxx-bindings)

# bindgen parses with libclang, which does not know all of GCC's flags. Of those
# it gets only the ones that bear on what the headers declare.
ifdef CONFIG_CC_IS_CLANG
lp5xxx-cflags = $(filter-out $(CC_FLAGS_LTO),$(c_flags))
else
lp5xxx-cflags = --target=$(shell $(CC) -dumpmachine) \
	$(filter-out -f% -m% -W% -g% --param% asan-%,$(c_flags)) -Wp,-MMD,$(depfile) \
	$(filter -fms-extensions -fshort-wchar -funsigned-char -m32 -m64 -m%-endian,$(c_flags))
endif

quiet_cmd_lp5xxx_bindgen = BINDGEN $@
      cmd_lp5xxx_bindgen = $(BINDGEN) $< -o $@ \
	$(shell sed -n "s/^\(--[a-z-]*\) \(.*\)/\1 '\2'/p" $(<D)/bindgen_parameters) \
	--no-recursive-allowlist --rust-target 1.85 --use-core --ctypes-prefix kernel::ffi \
	--with-derive-default --no-derive-debug --no-layout-tests --no-doc-comments \
	-- $(lp5xxx-cflags) -w -fno-builtin -D__BINDGEN__

$(obj)/$(lp5xxx-bindings): $(src)/$(lp5xxx-dir)abstractions/helpers.h FORCE
	$(call if_changed_dep,lp5xxx_bindgen)

$(obj)/$(lp5xxx-dir)lp5xxx.o: export LP5XXX_BINDINGS := $(abspath $(obj)/$(lp5xxx-bindings))
$(obj)/$(lp5xxx-dir)lp5xxx.o: $(obj)/$(lp5xxx-bindings)

include $(src)/$(lp5xxx-dir)abstractions/compat/Makefile
