// SPDX-License-Identifier: GPL-2.0
/* Commands that call into the rest of the kernel. */

#include "control.h"

static int do_remove(struct args *args)
{
	return invalid(args) ? -EINVAL : sim_overlay_remove();
}

static int do_led_sync(struct args *args)
{
	char *name = word(args);
	unsigned int value = number(args, 0, INT_MAX);

	return invalid(args) ? -EINVAL : sim_led_sync(name, value);
}

static int do_led_hold(struct args *args)
{
	char *name = word(args);
	unsigned int ms = number(args, 0, 60 * MSEC_PER_SEC);

	return invalid(args) ? -EINVAL : sim_led_hold(name, ms);
}

static int fire_trigger(struct args *args, void (*fire)(unsigned int value))
{
	unsigned int value = number(args, 0, INT_MAX);

	if (invalid(args))
		return -EINVAL;
	fire(value);
	return 0;
}

static int do_led_irq(struct args *args)
{
	return fire_trigger(args, sim_led_irq);
}

static int do_led_asleep(struct args *args)
{
	return fire_trigger(args, sim_led_arm);
}

static int do_hibernate(struct args *args)
{
	static const char *const phases[] = {
		[SIM_FREEZE] = "freeze",
		[SIM_THAW] = "thaw",
		[SIM_POWEROFF] = "poweroff",
		[SIM_RESTORE] = "restore",
	};
	const char *name = word(args);
	enum sim_phase phase = choice(args, phases, ARRAY_SIZE(phases));

	return invalid(args) ? -EINVAL : sim_hibernate(name, phase);
}

static int do_software_nodes(struct args *args)
{
	static const char *const buses[] = { "off", "i2c", "spi" };
	int bus = choice(args, buses, ARRAY_SIZE(buses));

	if (invalid(args))
		return -EINVAL;
	if (bus)
		return sim_software_nodes_add(bus == 2);
	sim_software_nodes_remove();
	return 0;
}

const struct command sim_kernel_commands[] = {
	{ "hibernate", do_hibernate, true },
	{ "led-asleep", do_led_asleep, true },
	{ "led-hold", do_led_hold, true },
	{ "led-irq", do_led_irq, true },
	{ "led-sync", do_led_sync, true },
	{ "remove", do_remove, true },
	{ "software-nodes", do_software_nodes, true },
	{ }
};
