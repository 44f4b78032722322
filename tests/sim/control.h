/* SPDX-License-Identifier: GPL-2.0 */
/* What a command of the control file is, and how it reads its arguments. */
#ifndef LP5XXX_SIM_CONTROL_H
#define LP5XXX_SIM_CONTROL_H

#include <linux/string.h>

#include "sim.h"

/* The words of a command after its name. A missing or bad one sets @bad. */
struct args {
	char **next;
	bool bad;
};

static inline char *word(struct args *args)
{
	if (*args->next)
		return *args->next++;
	args->bad = true;
	return "";
}

/* Decimal, or hexadecimal after 0x; a leading zero does not mean octal. */
static inline s64 number(struct args *args, s64 min, s64 max)
{
	const char *text = word(args);
	s64 value;

	if (!kstrtos64(text, strncasecmp(text, "0x", 2) ? 10 : 16, &value) &&
	    value >= min && value <= max)
		return value;
	args->bad = true;
	return min;
}

static inline int choice(struct args *args, const char *const *names, size_t count)
{
	int index = match_string(names, count, word(args));

	args->bad |= index < 0;
	return max(index, 0);
}

static inline struct sim_chip *named_chip(struct args *args)
{
	struct sim_chip *chip = sim_chip_find(word(args));

	args->bad |= !chip;
	return chip;
}

static inline bool invalid(const struct args *args)
{
	return args->bad || *args->next;
}

/* Runs a command whose only argument is 0 or 1. */
static inline int set_flag(struct args *args, void (*set)(bool on))
{
	bool on = number(args, 0, 1);

	if (invalid(args))
		return -EINVAL;
	set(on);
	return 0;
}

struct command {
	const char *name;
	int (*run)(struct args *args);
	/* The command may wait for a transfer, so it runs without sim_lock. */
	bool unlocked;
};

/* Each ends with an empty entry. */
extern const struct command sim_board_commands[], sim_bus_commands[], sim_kernel_commands[];

#endif
