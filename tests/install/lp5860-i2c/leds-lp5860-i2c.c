// SPDX-License-Identifier: GPL-2.0
/* Stands in for the C driver of this name, which is posted and not merged. It only takes the chip. */

#include <linux/i2c.h>
#include <linux/module.h>

static int stand_in_probe(struct i2c_client *client)
{
	return 0;
}

static const struct of_device_id stand_in_ids[] = {
	{ .compatible = "ti,lp5860" },
	{ }
};
MODULE_DEVICE_TABLE(of, stand_in_ids);

static struct i2c_driver stand_in_driver = {
	.driver = { .name = "lp5860-i2c", .of_match_table = stand_in_ids },
	.probe = stand_in_probe,
};
module_i2c_driver(stand_in_driver);

MODULE_DESCRIPTION("Stand-in for a driver of the LP5860 on I2C, for tests");
MODULE_LICENSE("GPL");
