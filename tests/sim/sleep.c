// SPDX-License-Identifier: GPL-2.0
/* Reports what the chips show at moments when user space cannot look. */

#include <linux/pm.h>
#include <linux/reboot.h>
#include <linux/syscore_ops.h>
#include <linux/sizes.h>

#include "sim.h"

static char snapshot[SZ_64K];
static size_t snapshot_len;

/* The text lasts until the next call. */
static const char *summary(struct sim_chip *chip)
{
	static char text[SZ_4K];
	int len = sim_model_show(chip->model, SIM_SUMMARY, text, sizeof(text) - 1, ktime_get_ns());

	text[max(len, 0)] = '\0';
	return text;
}

void sim_snapshot(void)
{
	struct sim_chip *chip;
	struct seq_buf out;

	seq_buf_init(&out, snapshot, sizeof(snapshot));
	list_for_each_entry(chip, &sim_chips, list)
		seq_buf_printf(&out, "%s %s\n", chip->name, summary(chip));
	sim_board_print(&out);
	snapshot_len = seq_buf_used(&out);
}

int sim_asleep_show(struct seq_file *m, void *unused)
{
	guard(mutex)(&sim_lock);
	seq_write(m, snapshot, snapshot_len);
	return 0;
}

static int sim_suspend_noirq(struct device *dev)
{
	sim_led_fire_armed();

	guard(mutex)(&sim_lock);
	sim_snapshot();
	return 0;
}

const struct dev_pm_ops sim_snapshot_pm_ops = {
	.suspend_noirq = sim_suspend_noirq,
};

/* This comes after every device has been shut down. */
static void log_chips(void)
{
	struct sim_chip *chip;

	guard(mutex)(&sim_lock);
	list_for_each_entry(chip, &sim_chips, list)
		pr_emerg("lp5xxx-sim: at shutdown %s %s\n", chip->name, summary(chip));
}

#if BEFORE(6, 1)
/* These series have no sys-off handlers. */
static struct syscore_ops on_shutdown = { .shutdown = log_chips };

int sim_shutdown_init(void)
{
	register_syscore_ops(&on_shutdown);
	return 0;
}

void sim_shutdown_exit(void)
{
	unregister_syscore_ops(&on_shutdown);
}
#else
static int sim_shutdown(struct sys_off_data *unused)
{
	log_chips();
	return NOTIFY_DONE;
}

static struct sys_off_handler *on_restart, *on_power_off;

int sim_shutdown_init(void)
{
	on_restart = register_sys_off_handler(SYS_OFF_MODE_RESTART_PREPARE, SYS_OFF_PRIO_DEFAULT,
					      sim_shutdown, NULL);
	if (IS_ERR(on_restart))
		return PTR_ERR(on_restart);

	on_power_off = register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE,
						SYS_OFF_PRIO_DEFAULT, sim_shutdown, NULL);
	if (IS_ERR(on_power_off))
		unregister_sys_off_handler(on_restart);
	return PTR_ERR_OR_ZERO(on_power_off);
}

void sim_shutdown_exit(void)
{
	unregister_sys_off_handler(on_power_off);
	unregister_sys_off_handler(on_restart);
}
#endif
