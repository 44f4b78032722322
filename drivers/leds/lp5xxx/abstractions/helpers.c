// SPDX-License-Identifier: GPL-2.0

/* As with the kernel's rust/helpers, the parts are compiled as one file. */

#include <linux/module.h>

#include "helpers/bus.c"
#include "helpers/files.c"
#include "helpers/gpio.c"
#include "helpers/led.c"
#include "helpers/of.c"
#include "helpers/runtime-pm.c"
#include "helpers/sync.c"

/* Rust's module! has no key for this. */
MODULE_VERSION(LP5XXX_VERSION);
