// SPDX-License-Identifier: GPL-2.0
/* A chip's await file, with which a program sleeps until the light shows its frame. */

#include <linux/completion.h>
#include <linux/uaccess.h>

#include "sim.h"

struct sim_waiter {
	u16 levels[SIM_MAX_DOTS];
	size_t count;
	struct completion shown;
};

/* Call after anything that can change the chip's light. */
void sim_await_check(struct sim_chip *chip)
{
	struct sim_waiter *waiter = chip->waiter;

	if (waiter && sim_model_shows(chip->model, waiter->levels, waiter->count)) {
		chip->waiter = NULL;
		complete(&waiter->shown);
	}
}

static ssize_t await_write(struct file *file, const char __user *from, size_t size, loff_t *pos)
{
	struct sim_chip *chip = pde_data(file_inode(file));
	struct sim_waiter waiter;
	int err;

	if (size > sizeof(waiter.levels) || size % sizeof(u16))
		return -EINVAL;
	if (copy_from_user(waiter.levels, from, size))
		return -EFAULT;
	waiter.count = size / sizeof(u16);

	scoped_guard(mutex, &sim_lock) {
		if (sim_model_shows(chip->model, waiter.levels, waiter.count))
			return size;
		if (chip->waiter)
			return -EBUSY;
		init_completion(&waiter.shown);
		chip->waiter = &waiter;
	}

	err = wait_for_completion_interruptible(&waiter.shown);
	if (!err)
		return size;

	guard(mutex)(&sim_lock);
	if (chip->waiter == &waiter)
		chip->waiter = NULL;
	return err;
}

const struct proc_ops sim_await_ops = {
	.proc_write = await_write,
};
