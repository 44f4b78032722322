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

const struct command sim_kernel_commands[] = {
	{ "led-asleep", do_led_asleep, true },
	{ "led-irq", do_led_irq, true },
	{ "led-sync", do_led_sync, true },
	{ "remove", do_remove, true },
	{ }
};
