// SPDX-License-Identifier: GPL-2.0
/* Describes an LP5862 with software nodes, as a board file on a PC would. */

#include <dt-bindings/leds/common.h>
#include <linux/i2c.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "sim.h"

#define NODE(variable, above, ...)							\
	static const struct property_entry variable##_properties[] = { __VA_ARGS__, { } };	\
	static const struct software_node variable =					\
		SOFTWARE_NODE(#variable, variable##_properties, above)

NODE(controller, NULL, PROPERTY_ENTRY_STRING("ti,dimming-curve", "exponential"));
NODE(status, &controller, PROPERTY_ENTRY_U32("color", LED_COLOR_ID_RGB),
	PROPERTY_ENTRY_STRING("function", "status"), PROPERTY_ENTRY_STRING("default-state", "on"),
	PROPERTY_ENTRY_BOOL("retain-state-suspended"));
NODE(green, &status, PROPERTY_ENTRY_U32("reg", 4), PROPERTY_ENTRY_U32("color", LED_COLOR_ID_GREEN),
	PROPERTY_ENTRY_U32("default-intensity", 51));
NODE(red, &status, PROPERTY_ENTRY_U32("reg", 3), PROPERTY_ENTRY_U32("color", LED_COLOR_ID_RED));
NODE(plain, &controller, PROPERTY_ENTRY_U32("reg", 20), PROPERTY_ENTRY_U32("max-brightness", 100),
	PROPERTY_ENTRY_STRING("default-state", "on"), PROPERTY_ENTRY_U32("led-max-microamp", 2000));
NODE(bad, &controller, PROPERTY_ENTRY_U32("reg", 36));

static const struct software_node *nodes[] = {
	&controller, &status, &green, &red, &plain, &bad, NULL
};

static DEFINE_MUTEX(nodes_lock);
static struct i2c_client *client;
static struct spi_device *spi;

/* Before Linux 5.13 a board gives an I2C device the node's handle, and an SPI device none. */
#if BEFORE(5, 13)
#define I2C_NODE .fwnode = software_node_fwnode(&controller)
#else
#define I2C_NODE .swnode = &controller
#endif

static int add_i2c(void)
{
#if IS_ENABLED(CONFIG_I2C)
	struct i2c_board_info info = { I2C_BOARD_INFO("lp5862", 0x40), I2C_NODE };
	struct i2c_adapter *adapter = i2c_get_adapter(1);
	struct i2c_client *made;

	if (!adapter)
		return -ENODEV;
	made = i2c_new_client_device(adapter, &info);
	i2c_put_adapter(adapter);
	client = IS_ERR(made) ? NULL : made;
#endif
	return client ? 0 : -ENODEV;
}

static int add_spi(void)
{
#if defined(CONFIG_SPI_MASTER) && !BEFORE(5, 13)
	struct spi_board_info info = {
		.modalias = "lp5862", .chip_select = 2, .max_speed_hz = 1000000, .swnode = &controller,
	};
	struct platform_device *parent = of_find_device_by_node(sim_buses[SIM_SPI_BUS].node);
	struct device *host = parent ? device_find_child_by_name(&parent->dev, "spi0") : NULL;

	if (host)
		spi = spi_new_device(container_of(host, struct spi_controller, dev), &info);
	put_device(host);
	platform_device_put(parent);
#endif
	return spi ? 0 : -ENODEV;
}

int sim_software_nodes_add(bool on_spi)
{
	int err;

	guard(mutex)(&nodes_lock);
	if (client || spi)
		return -EBUSY;
	err = software_node_register_node_group(nodes);
	if (err)
		return err;
	err = on_spi ? add_spi() : add_i2c();
	if (err)
		software_node_unregister_node_group(nodes);
	return err;
}

void sim_software_nodes_remove(void)
{
	guard(mutex)(&nodes_lock);
	if (!client && !spi)
		return;
#if IS_ENABLED(CONFIG_I2C)
	i2c_unregister_device(client);
#endif
#ifdef CONFIG_SPI_MASTER
	if (spi)
		spi_unregister_device(spi);
#endif
	client = NULL;
	spi = NULL;
	software_node_unregister_node_group(nodes);
}
