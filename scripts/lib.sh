# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Progress, logs and caching, for the scripts that set up and run things.
# Progress goes to stderr, so that a script can print its result on stdout.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${LP5XXX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/leds-lp5xxx}
export TOP

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

# A short hash of standard input, to name a cache entry.
digest() {
	sha256sum | cut -c1-12
}

# host_path PATH: PATH as the user sees it from outside the toolchain root.
host_path() {
	printf '%s\n' "${1/#"$CACHE"/${LP5XXX_HOST_CACHE:-$CACHE}}"
}

# how_far LOG: counts what apt or Kbuild has done, or else gives the last line.
# FILES_TO_COMPILE is about how many Kbuild will.
how_far() {
	tr '\r' '\n' <"$1" | awk -v files="${FILES_TO_COMPILE:-}" '
		NF { $1 = $1; last = $0 }
		/ newly installed/ { packages = $3; fetched = unpacked = set_up = 0 }
		/^Get:/ { fetched++ }
		/^Unpacking / { unpacked++ }
		/^Setting up / { set_up++ }
		/^(CC|AS|RUSTC) / { compiled++ }
		END {
			if (files && compiled) print compiled " of about " files " files are compiled"
			else if (set_up && set_up < packages) print set_up " of " packages " packages are set up"
			else if (unpacked && !set_up && packages) print unpacked " of " packages " packages are unpacked"
			else if (fetched && fetched < packages) print fetched " of " packages " packages are fetched"
			else print substr(last, 1, 66)
		}'
}

# step TITLE LOG COMMAND...: runs COMMAND, which may be a function, with its
# output in a log. Reports progress, and on failure the cause and the log.
step() {
	local title=$1 log=$CACHE/logs/$2.log start=$SECONDS
	shift 2
	mkdir -p "$CACHE/logs"
	say "* $title"
	("$@") >"$log" 2>&1 </dev/null &
	local job=$!
	while ! timeout 15 tail -s 0.1 --pid=$job -f /dev/null; do
		say "    $((SECONDS - start)) s: $(how_far "$log")"
	done
	if ! wait $job; then
		{ grep -iE -A8 -m5 '(error|^E)(\[E[0-9]+\])?:' "$log" || tail -n 15 "$log"; } |
			sed 's/^/    /' >&2
		die "\"$title\" failed; its log is $(host_path "$log")"
	fi
}

# cached DIR TITLE COMMAND...: a step that fills DIR, unless it has finished
# before. An interrupted step runs again on what it left.
cached() {
	local dir=$1 title=$2
	shift 2
	[ ! -e "$dir.done" ] || return 0
	mkdir -p "$(dirname "$dir")"
	(
		flock -n 9 || { say "* Waiting for another run: $title"; flock 9; }
		[ ! -e "$dir.done" ] || exit 0
		step "$title" "$(basename "$dir")" "$@"
		touch "$dir.done"
	) 9>"$dir.lock"
}
