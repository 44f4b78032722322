// SPDX-License-Identifier: GPL-2.0

/* As with the kernel's rust/helpers, the parts are compiled as one file. */

#include "helpers/bus.c"
#include "helpers/files.c"
#include "helpers/gpio.c"
#include "helpers/led.c"
#include "helpers/of.c"
#include "helpers/runtime-pm.c"
#include "helpers/sync.c"
