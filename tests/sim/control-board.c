// SPDX-License-Identifier: GPL-2.0
/* Commands that act on the chips, the lines and the supplies. */

#include "control.h"

#define MAX_POKE	1024

static int do_clear(struct args *args)
{
	struct sim_chip *chip;

	if (invalid(args))
		return -EINVAL;
	sim_stats_clear();
	sim_log_clear();
	sim_board_clear();
	list_for_each_entry(chip, &sim_chips, list)
		sim_model_clear(chip->model, ktime_get_ns());
	return 0;
}

static int do_clear_breaches(struct args *args)
{
	if (invalid(args))
		return -EINVAL;
	sim_breaches_clear();
	return 0;
}

static int set_led(struct args *args, enum sim_led led)
{
	struct sim_chip *chip = named_chip(args);
	u32 dot = number(args, 0, U32_MAX);

	if (invalid(args) || !sim_model_set_led(chip->model, dot, led, ktime_get_ns()))
		return -EINVAL;
	return 0;
}

static int do_open(struct args *args)
{
	return set_led(args, SIM_LED_OPEN);
}

static int do_short(struct args *args)
{
	return set_led(args, SIM_LED_SHORT);
}

static int do_mend(struct args *args)
{
	return set_led(args, SIM_LED_SOUND);
}

static int do_poke(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	u32 reg = number(args, 0, chip ? 256 * chip->pages - 1 : 0);
	static u8 data[MAX_POKE];
	size_t len = 0;

	do
		data[len++] = number(args, 0, U8_MAX);
	while (*args->next && len < MAX_POKE);

	if (invalid(args))
		return -EINVAL;
	if (!chip->powered)
		return -ENXIO;
	sim_model_write(chip->model, SIM_PORT_BOOTLOADER, reg, data, len, ktime_get_ns());
	sim_chip_collect_breaches(chip);
	return 0;
}

static int do_gpio(struct args *args)
{
	unsigned int line = number(args, 0, SIM_GPIOS - 1);
	bool level = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	sim_gpio_drive(line, level, true);
	return 0;
}

static int do_supply(struct args *args)
{
	unsigned int index = number(args, 0, SIM_SUPPLIES - 1);
	bool on = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	sim_supply_switch(index, on, true);
	return 0;
}

static int do_brownout(struct args *args)
{
	struct sim_chip *chip = named_chip(args);

	if (invalid(args))
		return -EINVAL;
	sim_model_brownout(chip->model, ktime_get_ns());
	return 0;
}

static int do_fail_gpio(struct args *args)
{
	unsigned int line = number(args, 0, SIM_GPIOS - 1);
	bool fail = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	sim_gpio_fail(line, fail);
	return 0;
}

static int do_fail_supply(struct args *args)
{
	unsigned int index = number(args, 0, SIM_SUPPLIES - 1);
	bool fail = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	sim_supply_fail(index, fail);
	return 0;
}

static int do_silicon(struct args *args)
{
	u32 traits = 0;

	if (*args->next && !strcmp(*args->next, "default")) {
		args->next++;
	} else {
		u32 bit = BIT(choice(args, sim_trait_names, SIM_TRAITS));

		traits = number(args, 0, 1) ? sim_silicon | bit : sim_silicon & ~bit;
	}

	if (invalid(args))
		return -EINVAL;
	sim_silicon_set(traits);
	return 0;
}

static int do_trace(struct args *args)
{
	return set_flag(args, sim_chips_trace);
}

static int do_hurry(struct args *args)
{
	return set_flag(args, sim_chips_hurry);
}

const struct command sim_board_commands[] = {
	{ "brownout", do_brownout },
	{ "clear", do_clear },
	{ "clear-breaches", do_clear_breaches },
	{ "fail-gpio", do_fail_gpio },
	{ "fail-supply", do_fail_supply },
	{ "gpio", do_gpio },
	{ "hurry", do_hurry },
	{ "mend", do_mend },
	{ "open", do_open },
	{ "poke", do_poke },
	{ "short", do_short },
	{ "silicon", do_silicon },
	{ "supply", do_supply },
	{ "trace", do_trace },
	{ }
};
