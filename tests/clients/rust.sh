# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Builds Rust programs for an arm64 guest. Source this after tests/lib.sh.

RUST_TARGET=aarch64-unknown-linux-gnu
# The guest's standard library must come from the same build as the compiler.
RUST_VERSION=$(dpkg-query -W -f '${Version}' rustc)
RUST_STD=$CACHE/rust-std-arm64-$(digest <<<"$RUST_VERSION")
RUST_FLAGS=(--sysroot "$RUST_STD/usr" -Clinker=aarch64-linux-gnu-gcc -Dwarnings)

fetch_rust_std() {
	open_archive "$RUST_STD.apt" arm64 "$STABLE"
	unpack_packages "$RUST_STD" "libstd-rust-dev:arm64=$RUST_VERSION"
}

need_rust_std() {
	cached "$RUST_STD" "Fetching Rust's standard library for the guest" fetch_rust_std
}

# stage_frame_feed ROOT: the example. Clippy's driver is the compiler, so one run also lints it.
stage_frame_feed() {
	need_rust_std
	mkdir -p "$1/usr/local/bin"
	clippy-driver --edition 2021 -Cstrip=symbols --target $RUST_TARGET "${RUST_FLAGS[@]}" \
		-o "$1/usr/local/bin/frame-feed" "$TOP/examples/frame-feed.rs"
}
