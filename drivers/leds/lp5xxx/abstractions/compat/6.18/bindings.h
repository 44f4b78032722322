/* SPDX-License-Identifier: GPL-2.0 */
/* bindgen's input: what the kernel crate's bindings have gained since 6.18. */

#include <linux/i2c.h>

void lp5xxx_i2c_set_probe(struct i2c_driver *driver, int (*probe)(struct i2c_client *client));
