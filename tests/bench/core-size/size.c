// SPDX-License-Identifier: GPL-2.0
/* The sizes of the LED core's structures that a driver allocates, for nm to read. */

#include <linux/led-class-multicolor.h>

char rgb_bytes[sizeof(struct led_classdev_mc) + 3 * sizeof(struct mc_subled)];
char single_bytes[sizeof(struct led_classdev)];
