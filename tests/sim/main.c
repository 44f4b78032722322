// SPDX-License-Identifier: GPL-2.0
/* A simulated board with LP50xx and LP586x chips, for tests. See README.rst. */

#include <linux/module.h>

#include "sim.h"

DEFINE_MUTEX(sim_lock);
struct proc_dir_entry *sim_proc;

static struct platform_driver *const sim_drivers[] = {
	&sim_gpio_driver,
	&sim_supply_driver,
#if IS_ENABLED(CONFIG_I2C)
	&sim_i2c_driver,
#endif
#ifdef CONFIG_SPI
	&sim_spi_driver,
#endif
};

static int __init sim_init(void)
{
	int err;

	sim_proc = proc_mkdir("lp5xxx-sim", NULL);
	if (!sim_proc)
		return -ENOMEM;

	err = sim_leds_init();
	if (err)
		goto remove_proc;

	err = sim_chips_init();
	if (err)
		goto exit_leds;

	err = sim_shutdown_init();
	if (err)
		goto exit_chips;

	err = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (err)
		goto exit_shutdown;

	proc_create("control", 0200, sim_proc, &sim_control_ops);
	proc_create("overlay", 0200, sim_proc, &sim_overlay_ops);
	proc_create("log", 0444, sim_proc, &sim_log_ops);
	proc_create_single("asleep", 0444, sim_proc, sim_asleep_show);
	proc_create_single("board", 0444, sim_proc, sim_board_show);
	proc_create_single("breaches", 0444, sim_proc, sim_breaches_show);
	proc_create_single("silicon", 0444, sim_proc, sim_silicon_show);
	proc_create_single("stats", 0444, sim_proc, sim_stats_show);
	return 0;

exit_shutdown:
	sim_shutdown_exit();
exit_chips:
	sim_chips_exit();
exit_leds:
	sim_leds_exit();
remove_proc:
	proc_remove(sim_proc);
	return err;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	struct sim_chip *chip;

	sim_shutdown_exit();
	remove_proc_entry("control", sim_proc);
	remove_proc_entry("overlay", sim_proc);

	scoped_guard(mutex, &sim_lock) {
		list_for_each_entry(chip, &sim_chips, list)
			chip->stalled = false;
		sim_wake_stalled();
	}
	sim_software_nodes_remove();
	while (!sim_overlay_remove())
		;

	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	sim_chips_exit();
	sim_leds_exit();
	proc_remove(sim_proc);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated TI LP50xx and LP586x LED drivers, for tests");
MODULE_LICENSE("GPL");
