/* SPDX-License-Identifier: GPL-2.0 */
/* bindgen's input: what the kernel crate's bindings have gained since 6.18. */

#include <linux/i2c.h>
