# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Where the module gets the Rust crates that it needs:
#
#   metadata  The kernel has them, and KDIR has their metadata. Plain Kbuild does it all.
#   source    They are built from the kernel's own source: scripts/install/crates.
#   carried   Linux 6.18's are built against the kernel's C headers: scripts/install/carried.

# shellcheck source=scripts/install/kernel.sh
. "$(dirname "${BASH_SOURCE[0]}")/kernel.sh"
# shellcheck source=scripts/install/tools.sh
. "$TOP/scripts/install/tools.sh"
# shellcheck source=scripts/install/limits.sh
. "$TOP/scripts/install/limits.sh"
# shellcheck source=scripts/install/source.sh
. "$TOP/scripts/install/source.sh"
# shellcheck source=scripts/install/cache.sh
. "$TOP/scripts/install/cache.sh"
# shellcheck source=scripts/install/jobs.sh
. "$TOP/scripts/install/jobs.sh"

# The newest series that the driver has been built for.
NEWEST_SERIES=7003

# Sets WAY to the first whose needs are met, and WHY to the reason against those before it.
# LP5XXX_CRATES=carried asks for the last. Call choose_tools first.
# shellcheck disable=SC2034 # the callers use them
choose_way() {
	WAY=carried
	if [ "${LP5XXX_CRATES:-carried}" != carried ]; then
		die "LP5XXX_CRATES is \"$LP5XXX_CRATES\", and can only be \"carried\" or unset"
	elif [ -n "${LP5XXX_CRATES:-}" ]; then
		WHY="LP5XXX_CRATES asks for that"
	elif ((SERIES_NUMBER > NEWEST_SERIES)); then
		# Rust interfaces change with every series, and C's seldom do.
		WHY="those of Linux $SERIES are newer than the driver"
	elif ((SERIES_NUMBER != 6018 && SERIES_NUMBER < 7002)); then
		WHY="those of Linux $SERIES do not suit the driver"
	elif has_option THUMB2_KERNEL; then
		WHY="the kernel's own would be Arm code in a Thumb-2 kernel"
	elif [ "$(config I2C)" = m ] && can_bring_own_rust; then
		WHY="the kernel's own cannot use CONFIG_I2C=m"
	elif has_option RUST && ! is_kernels_rustc "$RUSTC"; then
		WHY="the kernel's own need its very $(config RUSTC_VERSION_TEXT)"
	elif has_metadata; then
		WAY=metadata
	elif ! has_option RUST ARM64 X86_64 CPU_32v7; then
		WHY="the kernel lacks CONFIG_RUST"
	elif find_crates >/dev/null || find_source >/dev/null; then
		WAY=source
	elif has_option RUST; then
		WHY="neither the kernel's Rust metadata nor its source is here"
	else
		WHY="the kernel lacks CONFIG_RUST, and its source is not here"
	fi
}

describe_way() {
	case $WAY in
	metadata) echo "the kernel's own Rust crates" ;;
	source) echo "the kernel's own Rust crates, built from its source" ;;
	carried) echo "Linux 6.18's Rust crates in the module, as $WHY" ;;
	esac
}

# Whether the multicolour LED class has to be built too, from Linux 6.18's source.
needs_class() {
	! has_option LEDS_CLASS_MULTICOLOR
}
