# SPDX-License-Identifier: GPL-2.0
#
# Builds a module's Rust with the carried crates, asking for no Rust support from the kernel's
# makefiles. A Kbuild file includes this last, as $(LP5XXX_CARRIED), once "prepare" has run.

carried-scripts := $(dir $(LP5XXX_CARRIED))
carried-driver := $(abspath $(carried-scripts)/../../../drivers/leds/lp5xxx)
carried-c := $(carried-driver)/abstractions/compat/c
carried-out := $(abspath $(obj)/carried)
carried-common := $(realpath $(carried-out)/common)
carried-rust := $(carried-common)/linux/rust

carried-objects := $(foreach module,$(obj-m:.o=),$($(module)-y))
carried-rust-objects := $(foreach object,$(carried-objects),\
	$(if $(wildcard $(src)/$(object:.o=.rs)),$(obj)/$(object)))

ifndef lp5xxx-backports
lp5xxx-backports := $(carried-c)
include $(carried-c)/Makefile $(carried-driver)/abstractions/bindgen.mk
$(addprefix $(obj)/,$(carried-objects)): $(lp5xxx-features)
endif

export LP5XXX_CRATE_OBJECTS := $(addprefix $(carried-out)/,bindings.o kernel.o) \
	$(addprefix $(carried-common)/,core.o compiler_builtins.o ffi.o pin_init.o)
export LP5XXX_HELPERS := $(sort $(wildcard $(carried-rust)/helpers/*.c)) $(carried-c)/crate-helpers.c
include $(LP5XXX_RUNTIME)/link.mk

# The paths are those that rust/bindings/lib.rs includes.
carried-bindings := carried/rust/bindings/bindings_generated.rs
carried-helpers := carried/rust/bindings/bindings_helpers_generated.rs
targets += $(carried-bindings) $(carried-helpers) $(addprefix carried/,options bindings.o kernel.o)

# The kernel's options, less those of its own Rust, and KUnit, whose crate module is not carried.
# Rust code asks for CONFIG_I2C="y" because the kernel's own crate is built in, and so cannot call
# a module. The carried crates are in a module themselves, so to them "m" is as good as "y".
quiet_cmd_carried_options = GEN     $@
      cmd_carried_options = sed -nE '/^CONFIG_(RUST|KUNIT=)/d; s/^CONFIG_I2C=m/CONFIG_I2C=y/; \
	s/^(CONFIG_\w+)=([ym])$$/--cfg=\1\n--cfg=\1="\2"/p' $< >$@

$(obj)/carried/options: $(objtree)/include/config/auto.conf FORCE
	$(call if_changed,carried_options)

# Bindings are made only for what some Rust file names, and for the types that those lead to.
# Macros put together the names in the first line. The types in the second lead to most of the
# kernel, and Rust looks into none of them.
carried-pasted := E[A-Z0-9_]+|atomic(64)?_t|fwnode_property_read_u[0-9]+_array
carried-opaque := address_space|cred|irq_domain|kernfs_node|mm_struct|module|page|super_block|task_struct
carried-named = $(shell grep -rhoE --include='*.rs' '\bbindings::\w+' $(carried-rust)/kernel \
	$(carried-driver) | sed 's/.*:://' | LC_ALL=C sort -u | paste -sd'|')

quiet_cmd_carried_bindings = BINDGEN $@
      cmd_carried_bindings = \
	awk -f $(LP5XXX_RUNTIME)/helpers.awk $(LP5XXX_HELPERS) >$(@D)/declared-helpers.h; \
	$(BINDGEN) $< -o $@ --allowlist-item 'rust_.*|RUST_CONST_HELPER_.*' \
	--allowlist-item '$(carried-pasted)|$(carried-named)' \
	--opaque-type '$(carried-opaque)' --blocklist-function 'fwnode_get_next_child_node|__might_sleep' \
	$(call lp5xxx-parameters,$(carried-rust)/bindgen_parameters \
		$(carried-c)/../../bindgen_parameters $(carried-c)/../6.18/bindgen_parameters) \
	--ctypes-prefix ffi $(lp5xxx-bindgen-options) -iquote $(@D); \
	sed -i 's/pub const RUST_CONST_HELPER_/pub const /g' $@

$(obj)/$(carried-bindings): $(carried-c)/crates.h $(LP5XXX_HELPERS) $(LP5XXX_RUNTIME)/helpers.awk \
		$(lp5xxx-features) FORCE
	$(call if_changed_dep,carried_bindings)

# rust_helper_NAME stands in for NAME, unless the kernel has such a function.
quiet_cmd_carried_helpers = GEN     $@
      cmd_carried_helpers = grep -oE 'pub fn rust_helper_\w+' $< | \
	sed -E 's/pub fn (rust_helper_(.*))/pub use super::bindings_raw::\1 as \2;/' >$@

$(obj)/$(carried-helpers): $(obj)/$(carried-bindings) FORCE
	$(call if_changed,carried_helpers)

# These bindings have all that the driver's own would add, so those can be empty.
override quiet_cmd_lp5xxx_bindgen =
override cmd_lp5xxx_bindgen = : >$@; echo '$@: $<' >$(depfile)

carried-rustc = RUSTC_BOOTSTRAP=1 OBJTREE=$(carried-out) RUST_MODFILE=$(modfile) $(RUSTC) \
	@$(carried-common)/flags @$(carried-out)/options -L$(carried-out) --edition=2021 \
	--remap-path-prefix=$(abspath $(src))/= --remap-path-prefix=$(carried-out)=carried \
	--crate-name=$(basename $(@F)) --out-dir=$(@D) --emit=obj=$@ --extern pin_init

quiet_cmd_carried_crate = RUSTC   $@
      cmd_carried_crate = $(carried-rustc) --cap-lints=allow --emit=metadata --extern ffi $(carried-externs) $<

$(obj)/carried/bindings.o: $(carried-rust)/bindings/lib.rs $(obj)/carried/options \
		$(obj)/$(carried-bindings) $(obj)/$(carried-helpers) FORCE
	$(call if_changed,carried_crate)

$(obj)/carried/kernel.o: private carried-externs := --extern bindings --extern build_error --extern macros
$(obj)/carried/kernel.o: $(carried-rust)/kernel/lib.rs $(obj)/carried/bindings.o FORCE
	$(call if_changed,carried_crate)

quiet_cmd_carried_module = RUSTC [M] $@
      cmd_carried_module = $(carried-rustc) --cfg MODULE --extern kernel -Astable_features -Aunused_features \
	-Zcrate-attr=no_std -Zcrate-attr='feature(arbitrary_self_types,used_with_arg)' \
	$(RUSTFLAGS_$(target-stem).o) $<

# Older series' fixdep cannot read rustc's list of dependencies, so each depends on all.
$(carried-rust-objects): $(obj)/%.o: $(src)/%.rs $(obj)/carried/kernel.o \
		$(shell find $(src)/$(lp5xxx-dir) -name '*.rs' ! -name '*_generated.rs') FORCE
	$(call if_changed,carried_module)
