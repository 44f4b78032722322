/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linux 6.18 has no max_intensity in struct mc_subled. This gives the name to
 * channel, which is the driver's to use and which this one does not, so the
 * layout stays the kernel's. The core then takes any intensity; LedOps says
 * that a driver must expect as much.
 */

/* The first of these is first for the reason in helpers.h. */
#include <linux/hrtimer_types.h>
#include <linux/leds.h>

#define channel max_intensity
#include <linux/led-class-multicolor.h>
#undef channel
