################################################################################
#
# leds-lp5xxx-rust-src
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

# The source of Rust's core library, which the module compiles for the
# kernel and which host-rustc does not install. It must be that of the very
# compiler, so it comes from the tarball of Buildroot's rust package.
LEDS_LP5XXX_RUST_SRC_VERSION = $(RUST_VERSION)
LEDS_LP5XXX_RUST_SRC_SOURCE = $(RUST_SOURCE)
LEDS_LP5XXX_RUST_SRC_SITE = $(RUST_SITE)
LEDS_LP5XXX_RUST_SRC_DL_SUBDIR = rust
LEDS_LP5XXX_RUST_SRC_LICENSE = $(RUST_LICENSE)
LEDS_LP5XXX_RUST_SRC_LICENSE_FILES = $(RUST_LICENSE_FILES)

define HOST_LEDS_LP5XXX_RUST_SRC_EXTRACT_CMDS
	$(XZCAT) $(HOST_LEDS_LP5XXX_RUST_SRC_DL_DIR)/$(RUST_SOURCE) | \
		$(TAR) --strip-components=1 -C $(@D) $(TAR_OPTIONS) - \
		$(addprefix rustc-$(RUST_VERSION)-src/,library $(RUST_LICENSE_FILES))
endef

$(eval $(host-generic-package))

# The tarball changes with Buildroot's release, so its hashes are Buildroot's.
HOST_LEDS_LP5XXX_RUST_SRC_HASH_FILES = $(HOST_RUST_HASH_FILES)
