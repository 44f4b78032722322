// SPDX-License-Identifier: GPL-2.0
/* The control file: splits a line into words and runs its command. */

#include <linux/sizes.h>
#include <linux/slab.h>

#include "control.h"

static const struct command *find(const char *name)
{
	static const struct command *const tables[] = {
		sim_board_commands, sim_bus_commands, sim_kernel_commands,
	};

	for (int i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct command *command = tables[i]; command->name; command++)
			if (!strcmp(command->name, name))
				return command;
	return NULL;
}

static int run(char **words)
{
	struct args args = { .next = words };
	const struct command *command = find(word(&args));

	if (!command)
		return -EINVAL;
	if (command->unlocked)
		return command->run(&args);

	guard(mutex)(&sim_lock);
	return command->run(&args);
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
