// SPDX-License-Identifier: GPL-2.0
/* Commands that change how the buses behave. */

#include <linux/i2c.h>

#include "control.h"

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

static int do_fail_chip(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	bool failing = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	chip->failing = failing;
	return 0;
}

static int do_timeout_chip(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	u32 ms = number(args, 0, 60000);

	if (invalid(args))
		return -EINVAL;
	chip->timeout_ms = ms;
	return 0;
}

static int do_hang(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	u32 ms = number(args, 0, 60000);

	if (invalid(args))
		return -EINVAL;
	if (ms && !chip->powered)
		return -ENXIO;
	sim_model_set_hang(chip->model, ms);
	return 0;
}

static int do_drop_out(struct args *args)
{
	struct sim_chip *chip = named_chip(args);
	int skip = number(args, 0, INT_MAX);
	int count = number(args, -1, INT_MAX);

	if (invalid(args))
		return -EINVAL;
	chip->drop_skip = skip;
	chip->drop_count = count;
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

static int set_bool(struct args *args, bool *setting)
{
	bool on = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	*setting = on;
	return 0;
}

static int do_wire_time(struct args *args)
{
	return set_bool(args, &sim_settings.wire_time);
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

static int do_wire_spin(struct args *args)
{
	return set_u32(args, &sim_settings.wire_spin_us, 0);
}

static int do_spi_max(struct args *args)
{
	return set_u32(args, &sim_settings.spi_max, 0);
}

static int do_spi_cut(struct args *args)
{
	return set_u32(args, &sim_settings.spi_cut, 0);
}

static int do_spi_cs_drop(struct args *args)
{
	return set_bool(args, &sim_settings.spi_cs_drop);
}

static int do_spi_half_duplex(struct args *args)
{
	bool on = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	if (IS_ENABLED(CONFIG_SPI))
		sim_spi_set_half_duplex(on);
	return 0;
}

static int do_i2c_arbitration(struct args *args)
{
	return set_u32(args, &sim_settings.i2c_arbitration, 0);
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
	enum { NO_REP_START, COMB, COMB_READ, PLAIN };
	static const char *const names[] = {
		[NO_REP_START] = "no-rep-start",
		[COMB] = "comb",
		[COMB_READ] = "comb-read",
	};
	static const u64 flags[] = {
		[NO_REP_START] = I2C_AQ_NO_REP_START,
		[COMB] = I2C_AQ_COMB_WRITE_THEN_READ,
		[COMB_READ] = I2C_AQ_COMB_WRITE_THEN_READ,
		[PLAIN] = 0,
	};
	u16 max_write = number(args, 0, U16_MAX);
	u16 max_read = number(args, 0, U16_MAX);
	int form = *args->next ? choice(args, names, ARRAY_SIZE(names)) : PLAIN;

	if (invalid(args))
		return -EINVAL;
	if (IS_ENABLED(CONFIG_I2C))
		sim_i2c_set_quirks(max_write, max_read, flags[form], form != COMB_READ);
	return 0;
}

static int do_i2c_hidden(struct args *args)
{
	static const char *const names[] = { "einval", "eopnotsupp" };
	static const int errors[] = { -EINVAL, -EOPNOTSUPP };
	u16 max_write = number(args, 0, U16_MAX);
	u16 max_read = number(args, 0, U16_MAX);
	int error = errors[*args->next ? choice(args, names, ARRAY_SIZE(names)) : 0];

	if (invalid(args))
		return -EINVAL;
	sim_settings.i2c_hidden.max_write = max_write;
	sim_settings.i2c_hidden.max_read = max_read;
	sim_settings.i2c_hidden.error = error;
	return 0;
}

static int do_i2c_usb(struct args *args)
{
	static const char *const names[] = {
		[SIM_NO_USB] = "none",
		[SIM_FT260] = "ft260",
		[SIM_MCP2221] = "mcp2221",
		[SIM_CH341] = "ch341",
		[SIM_CP2112] = "cp2112",
		[SIM_TINY_USB] = "tiny-usb",
	};
	enum sim_usb adapter = choice(args, names, ARRAY_SIZE(names));

	if (invalid(args))
		return -EINVAL;
	WRITE_ONCE(sim_settings.i2c_usb, adapter);
	return 0;
}

const struct command sim_bus_commands[] = {
	{ "drop-out", do_drop_out },
	{ "fail", do_fail },
	{ "fail-chip", do_fail_chip },
	{ "fail-random", do_fail_random },
	{ "hang", do_hang },
	{ "i2c-arbitration", do_i2c_arbitration },
	{ "i2c-hidden", do_i2c_hidden },
	{ "i2c-hz", do_i2c_hz },
	{ "i2c-mode", do_i2c_mode },
	{ "i2c-quirks", do_i2c_quirks, true },
	{ "i2c-usb", do_i2c_usb },
	{ "spi-cs-drop", do_spi_cs_drop },
	{ "spi-cut", do_spi_cut },
	{ "spi-half-duplex", do_spi_half_duplex },
	{ "spi-max", do_spi_max },
	{ "stall", do_stall },
	{ "timeout-chip", do_timeout_chip },
	{ "wire-spin", do_wire_spin },
	{ "wire-time", do_wire_time },
	{ }
};
