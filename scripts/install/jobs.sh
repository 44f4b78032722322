# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# How many compilers may run at once.

# What the largest takes, which is rustc on `core`.
JOB_MIB=900

free_mib() {
	awk '$1 == "MemAvailable:" || $1 == "SwapFree:" { kib += $2 } END { print int(kib / 1024) }' /proc/meminfo
}

# As many as make's -j asks for, or else one for each core; but no more than fit in memory.
job_count() {
	local jobs fit=$(($(free_mib) / JOB_MIB))
	jobs=$(nproc)
	[[ ! " ${MAKEFLAGS:-}" =~ \ -j([0-9]+) ]] || jobs=${BASH_REMATCH[1]}
	((jobs <= fit)) || jobs=$fit
	echo $((jobs > 0 ? jobs : 1))
}

# limited_make ARGUMENT...: with job_count in place of the caller's jobs.
limited_make() {
	local jobs
	jobs=$(job_count)
	MAKEFLAGS=$(sed -E 's/(^| )(-j[0-9]*|--jobserver-[^ ]*)//g' <<<"${MAKEFLAGS:-}") make -j"$jobs" "$@"
}
