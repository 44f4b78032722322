// SPDX-License-Identifier: GPL-2.0
/* Plays the phases of hibernation to one driver. */

#include <linux/i2c.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>

#include "sim.h"

static struct device *find_device(const char *name)
{
	struct device *dev = NULL;

	if (IS_ENABLED(CONFIG_I2C))
		dev = bus_find_device_by_name(&i2c_bus_type, NULL, name);
	if (IS_ENABLED(CONFIG_SPI) && !dev)
		dev = bus_find_device_by_name(&spi_bus_type, NULL, name);
	return dev;
}

static int call(struct device *dev, const struct dev_pm_ops *ops, enum sim_phase phase)
{
	int (*const callbacks[])(struct device *dev) = {
		[SIM_FREEZE] = ops->freeze,
		[SIM_THAW] = ops->thaw,
		[SIM_POWEROFF] = ops->poweroff,
		[SIM_RESTORE] = ops->restore,
	};

	return callbacks[phase] ? callbacks[phase](dev) : 0;
}

int sim_hibernate(const char *name, enum sim_phase phase)
{
	struct device *dev __free(put_device) = find_device(name);

	if (!dev)
		return -ENODEV;

	guard(device)(dev);
	if (!dev->driver)
		return -ENODEV;
	return dev->driver->pm ? call(dev, dev->driver->pm, phase) : 0;
}
