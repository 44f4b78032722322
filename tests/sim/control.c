// SPDX-License-Identifier: GPL-2.0
/* The commands of the control file. */

#include <linux/i2c.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

#define MAX_POKE	1024

/* The words of a command after its name. A missing or bad one sets @bad. */
struct args {
	char **next;
	bool bad;
};

static char *word(struct args *args)
{
	if (*args->next)
		return *args->next++;
	args->bad = true;
	return "";
}

/* Decimal, or hexadecimal after 0x; a leading zero does not mean octal. */
static s64 number(struct args *args, s64 min, s64 max)
{
	const char *text = word(args);
	s64 value;

	if (!kstrtos64(text, strncasecmp(text, "0x", 2) ? 10 : 16, &value) &&
	    value >= min && value <= max)
		return value;
	args->bad = true;
	return min;
}

static int choice(struct args *args, const char *const *names, size_t count)
{
	int index = match_string(names, count, word(args));

	args->bad |= index < 0;
	return max(index, 0);
}

static struct sim_chip *named_chip(struct args *args)
{
	struct sim_chip *chip = sim_chip_find(word(args));

	args->bad |= !chip;
	return chip;
}

static bool invalid(const struct args *args)
{
	return args->bad || *args->next;
}

static int do_clear(struct args *args)
{
	struct sim_chip *chip;

	if (invalid(args))
		return -EINVAL;
	sim_stats_clear();
	sim_log_clear();
	list_for_each_entry(chip, &sim_chips, list)
		sim_model_clear(chip->model);
	return 0;
}

static int do_clear_breaches(struct args *args)
{
	if (invalid(args))
		return -EINVAL;
	sim_breaches_clear();
	return 0;
}

static int do_remove(struct args *args)
{
	return invalid(args) ? -EINVAL : sim_overlay_remove();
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

static int do_fail(struct args *args)
{
	static const char *const kinds[] = {
		[SIM_FAULT_NONE] = "off",
		[SIM_FAULT_NACK] = "nack",
		[SIM_FAULT_SHORT] = "short",
		[SIM_FAULT_TIMEOUT] = "timeout",
		[SIM_FAULT_CUT] = "cut",
	};
	enum sim_fault kind = choice(args, kinds, ARRAY_SIZE(kinds));
	int skip = kind ? number(args, 0, INT_MAX) : 0;
	int count = kind ? number(args, -1, INT_MAX) : 0;

	if (invalid(args))
		return -EINVAL;
	sim_settings.fail_kind = kind;
	sim_settings.fail_skip = skip;
	sim_settings.fail_count = count;
	sim_settings.fail_percent = 0;
	return 0;
}

static int do_fail_random(struct args *args)
{
	u32 percent = number(args, 0, 100);
	u32 seed = number(args, 0, S64_MAX);

	if (invalid(args))
		return -EINVAL;
	sim_settings.fail_count = 0;
	sim_settings.fail_percent = percent;
	sim_settings.fail_seed = seed;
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

static int do_stall(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	bool stalled = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	chip->stalled = stalled;
	sim_wake_stalled();
	return 0;
}

static int do_wire_time(struct args *args)
{
	bool on = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	sim_settings.wire_time = on;
	return 0;
}

static int set_u32(struct args *args, u32 *setting, u32 min)
{
	u32 value = number(args, min, U32_MAX);

	if (invalid(args))
		return -EINVAL;
	WRITE_ONCE(*setting, value);
	return 0;
}

static int do_i2c_hz(struct args *args)
{
	return set_u32(args, &sim_settings.i2c_hz, 1);
}

static int do_spi_max(struct args *args)
{
	return set_u32(args, &sim_settings.spi_max, 0);
}

static int do_i2c_mode(struct args *args)
{
	static const char *const modes[] = {
		[SIM_I2C_PLAIN] = "plain",
		[SIM_I2C_SMBUS_BLOCK] = "smbus-block",
		[SIM_I2C_SMBUS_BYTE] = "smbus-byte",
	};
	enum sim_i2c_mode mode = choice(args, modes, ARRAY_SIZE(modes));

	if (invalid(args))
		return -EINVAL;
	if (IS_ENABLED(CONFIG_I2C))
		sim_i2c_set_mode(mode);
	return 0;
}

static int do_i2c_quirks(struct args *args)
{
	static const char *const names[] = { "no-rep-start", "comb" };
	static const u64 flags[] = { I2C_AQ_NO_REP_START, I2C_AQ_COMB_WRITE_THEN_READ };
	u16 max_write = number(args, 0, U16_MAX);
	u16 max_read = number(args, 0, U16_MAX);
	u64 flag = *args->next ? flags[choice(args, names, ARRAY_SIZE(names))] : 0;

	if (invalid(args))
		return -EINVAL;
	if (IS_ENABLED(CONFIG_I2C))
		sim_i2c_set_quirks(max_write, max_read, flag);
	return 0;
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

static const struct command {
	const char *name;
	int (*run)(struct args *args);
	/* The command may wait for a transfer, so it runs without sim_lock. */
	bool unlocked;
} commands[] = {
	{ "brownout", do_brownout },
	{ "clear", do_clear },
	{ "clear-breaches", do_clear_breaches },
	{ "fail", do_fail },
	{ "fail-random", do_fail_random },
	{ "fail-supply", do_fail_supply },
	{ "gpio", do_gpio },
	{ "i2c-hz", do_i2c_hz },
	{ "i2c-mode", do_i2c_mode },
	{ "i2c-quirks", do_i2c_quirks, true },
	{ "led-asleep", do_led_asleep, true },
	{ "led-irq", do_led_irq, true },
	{ "led-sync", do_led_sync, true },
	{ "mend", do_mend },
	{ "open", do_open },
	{ "poke", do_poke },
	{ "remove", do_remove, true },
	{ "short", do_short },
	{ "spi-max", do_spi_max },
	{ "stall", do_stall },
	{ "supply", do_supply },
	{ "wire-time", do_wire_time },
};

static int run(char **words)
{
	struct args args = { .next = words };
	const char *name = word(&args);

	for (int i = 0; i < ARRAY_SIZE(commands); i++) {
		if (strcmp(commands[i].name, name))
			continue;
		if (commands[i].unlocked)
			return commands[i].run(&args);

		guard(mutex)(&sim_lock);
		return commands[i].run(&args);
	}
	return -EINVAL;
}

static ssize_t control_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	char *line, **words;
	int err;

	if (count > SZ_8K)
		return -EINVAL;

	line = memdup_user_nul(from, count);
	if (IS_ERR(line))
		return PTR_ERR(line);

	words = argv_split(GFP_KERNEL, line, NULL);
	kfree(line);
	if (!words)
		return -ENOMEM;

	err = run(words);
	argv_free(words);
	return err ?: count;
}

const struct proc_ops sim_control_ops = {
	.proc_write = control_write,
};
