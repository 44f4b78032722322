# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# shellcheck source=tests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# host_cargo COMMAND [ARGUMENT...]: cargo on tests/host, with Debian's crates.
# It works through links, because it must write a lock file beside the manifest.
host_cargo() {
	local dir=$LP5XXX_BUILD/host
	mkdir -p "$dir/.cargo"
	ln -sf "$TOP"/tests/host/{Cargo.toml,src} "$dir"
	cat >"$dir/.cargo/config.toml" <<-END
		source.crates-io.replace-with = "debian"
		source.debian.directory = "/usr/share/cargo/registry"
	END
	(cd "$dir" && cargo "$1" --offline "${@:2}")
}
