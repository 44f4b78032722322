// SPDX-License-Identifier: GPL-2.0
/* The GPIO controller and the supplies. */

#include <dt-bindings/gpio/gpio.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "sim.h"

#define GPIO_COMPATIBLE		"lp5xxx-sim,gpio"
#define SUPPLY_COMPATIBLE	"lp5xxx-sim,supply"

static struct {
	bool level, output, failing;
	u32 rises;
} lines[SIM_GPIOS];
static unsigned int lines_requested;

static struct {
	bool on, failing;
} supplies[SIM_SUPPLIES];

/* Reads the cells directly, so that a specifier without flags is accepted. */
struct sim_wire sim_gpio_wire(struct device_node *node, const char *property)
{
	struct device_node *provider __free(device_node) = of_parse_phandle(node, property, 0);
	u32 line, flags = 0;

	if (!provider || !of_device_is_compatible(provider, GPIO_COMPATIBLE) ||
	    of_property_read_u32_index(node, property, 1, &line) || line >= SIM_GPIOS)
		return (struct sim_wire){ .index = -1 };

	of_property_read_u32_index(node, property, 2, &flags);
	return (struct sim_wire){ .index = line, .inverted = flags & GPIO_ACTIVE_LOW };
}

static int supply_index(struct device_node *node)
{
	u32 index;

	if (!node || !of_device_is_compatible(node, SUPPLY_COMPATIBLE) ||
	    of_property_read_u32(node, "sim,index", &index) || index >= SIM_SUPPLIES)
		return -1;
	return index;
}

struct sim_wire sim_supply_wire(struct device_node *node, const char *property)
{
	struct device_node *provider __free(device_node) = of_parse_phandle(node, property, 0);

	return (struct sim_wire){ .index = supply_index(provider) };
}

bool sim_gpio_level(struct sim_wire wire, bool unconnected)
{
	return wire.index < 0 ? unconnected : lines[wire.index].level != wire.inverted;
}

u32 sim_gpio_rises(struct sim_wire wire)
{
	return wire.index < 0 ? 0 : lines[wire.index].rises;
}

bool sim_supply_level(struct sim_wire wire)
{
	return wire.index < 0 || supplies[wire.index].on;
}

void sim_gpio_drive(unsigned int line, bool level, bool bootloader)
{
	lines[line].rises += level && !lines[line].level && !bootloader;
	lines[line].output = true;
	lines[line].level = level;
	sim_chips_update_pins(bootloader);
}

void sim_gpio_fail(unsigned int line, bool fail)
{
	lines[line].failing = fail;
}

void sim_supply_switch(unsigned int index, bool on, bool bootloader)
{
	supplies[index].on = on;
	sim_chips_update_pins(bootloader);
}

void sim_supply_fail(unsigned int index, bool fail)
{
	supplies[index].failing = fail;
}

void sim_board_clear(void)
{
	for (int i = 0; i < SIM_GPIOS; i++)
		lines[i].rises = 0;
}

void sim_board_print(struct seq_buf *out)
{
	for (int i = 0; i < SIM_SUPPLIES; i++)
		seq_buf_printf(out, "supply%d %d\n", i, supplies[i].on);
	for (int i = 0; i < SIM_GPIOS; i++)
		seq_buf_printf(out, "gpio%d %d\n", i, lines[i].level);
	for (int i = 0; i < SIM_GPIOS; i++)
		seq_buf_printf(out, "gpio%d_rises %u\n", i, lines[i].rises);
	seq_buf_printf(out, "gpios_requested %u\n", lines_requested);
}

int sim_board_show(struct seq_file *m, void *unused)
{
	static char text[4096];
	struct seq_buf out;

	guard(mutex)(&sim_lock);
	seq_buf_init(&out, text, sizeof(text));
	sim_board_print(&out);
	seq_write(m, text, seq_buf_used(&out));
	return 0;
}

static int sim_gpio_request(struct gpio_chip *gc, unsigned int line)
{
	guard(mutex)(&sim_lock);
	lines_requested++;
	return 0;
}

static void sim_gpio_free(struct gpio_chip *gc, unsigned int line)
{
	guard(mutex)(&sim_lock);
	lines_requested--;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int line)
{
	guard(mutex)(&sim_lock);
	return lines[line].level;
}

static int sim_gpio_set(struct gpio_chip *gc, unsigned int line, int value)
{
	guard(mutex)(&sim_lock);
	if (lines[line].failing)
		return -EIO;
	sim_gpio_drive(line, value, false);
	return 0;
}

#if BEFORE(6, 18)
static void sim_gpio_set_silently(struct gpio_chip *gc, unsigned int line, int value)
{
	sim_gpio_set(gc, line, value);
}
#endif

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int line)
{
	guard(mutex)(&sim_lock);
	return lines[line].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *gc, unsigned int line)
{
	guard(mutex)(&sim_lock);
	lines[line].output = false;
	return 0;
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *gc = devm_kzalloc(&pdev->dev, sizeof(*gc), GFP_KERNEL);

	if (!gc)
		return -ENOMEM;

	/* gpiolib does not tell a controller that has gone when its lines are freed. */
	scoped_guard(mutex, &sim_lock)
		lines_requested = 0;

	gc->label = "lp5xxx-sim";
	gc->parent = &pdev->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = SIM_GPIOS;
	gc->can_sleep = true;
	gc->request = sim_gpio_request;
	gc->free = sim_gpio_free;
	gc->get = sim_gpio_get;
#if BEFORE(6, 18)
	gc->set = sim_gpio_set_silently;
#else
	gc->set = sim_gpio_set;
#endif
	gc->get_direction = sim_gpio_get_direction;
	gc->direction_input = sim_gpio_direction_input;
	gc->direction_output = sim_gpio_set;
	return devm_gpiochip_add_data(&pdev->dev, gc, NULL) ?: sim_hogs_watch(gc);
}

static const struct of_device_id sim_gpio_ids[] = {
	{ .compatible = GPIO_COMPATIBLE },
	{ }
};

struct platform_driver sim_gpio_driver = {
	.probe = sim_gpio_probe,
	.driver = {
		.name = "lp5xxx-sim-gpio",
		.of_match_table = sim_gpio_ids,
		.pm = &sim_snapshot_pm_ops,
	},
};

static int sim_supply_enable(struct regulator_dev *rdev)
{
	guard(mutex)(&sim_lock);
	if (supplies[rdev_get_id(rdev)].failing)
		return -EIO;
	sim_supply_switch(rdev_get_id(rdev), true, false);
	return 0;
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	/*
	 * Without a user, this is regulator_init_complete() tidying up, 30 s after boot.
	 * That could come in the middle of any test that plays the bootloader.
	 */
	if (!rdev->use_count)
		return 0;

	guard(mutex)(&sim_lock);
	sim_supply_switch(rdev_get_id(rdev), false, false);
	return 0;
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	guard(mutex)(&sim_lock);
	return supplies[rdev_get_id(rdev)].on;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static int sim_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct regulator_desc *desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);

	if (!desc)
		return -ENOMEM;

	desc->id = supply_index(dev->of_node);
	if (desc->id < 0)
		return -EINVAL;

	desc->name = dev_name(dev);
	desc->owner = THIS_MODULE;
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &sim_supply_ops;
	desc->n_voltages = 1;
	desc->fixed_uV = 3300000;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);
	if (!config.init_data)
		return -EINVAL;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

static const struct of_device_id sim_supply_ids[] = {
	{ .compatible = SUPPLY_COMPATIBLE },
	{ }
};

struct platform_driver sim_supply_driver = {
	.probe = sim_supply_probe,
	.driver = {
		.name = "lp5xxx-sim-supply",
		.of_match_table = sim_supply_ids,
		.suppress_bind_attrs = true,
	},
};
