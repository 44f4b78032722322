// SPDX-License-Identifier: GPL-2.0
/* Switches for what the datasheets leave open. They hold for every chip. */

#include "sim.h"

const char *const sim_trait_names[SIM_TRAITS] = {
	[SIM_T_MIN_LINES] = "t-min-lines",
	[SIM_STANDBY_RESET] = "standby-reset",
	[SIM_PAGE_CARRY] = "page-carry",
	[SIM_CONFIG3_57] = "config3-57",
	[SIM_SRAM_NOISE] = "sram-noise",
	[SIM_NO_BROADCAST_READ] = "no-broadcast-read",
	[SIM_THRESHOLD_AFTER] = "threshold-after",
	[SIM_SCALE_256] = "scale-256",
	[SIM_SLOW_ENABLE] = "slow-enable",
	[SIM_SLOW_VSYNC] = "slow-vsync",
	[SIM_SLOW_DETECT] = "slow-detect",
	[SIM_OPEN_NEEDS_CURRENT] = "open-needs-current",
	[SIM_SINK_FLOOR] = "sink-floor",
	[SIM_LOW_VCC] = "low-vcc",
	[SIM_SPLIT_SRAM] = "split-sram",
	[SIM_SLOW_SHUTDOWN] = "slow-shutdown",
	[SIM_RANGE_AT_ENABLE] = "range-at-enable",
};

u32 sim_silicon;

void sim_silicon_set(u32 traits)
{
	struct sim_chip *chip;

	sim_silicon = traits;
	list_for_each_entry(chip, &sim_chips, list)
		sim_model_set_silicon(chip->model, traits, ktime_get_ns());
}

int sim_silicon_show(struct seq_file *m, void *unused)
{
	guard(mutex)(&sim_lock);
	for (int i = 0; i < SIM_TRAITS; i++)
		seq_printf(m, "%s %d\n", sim_trait_names[i], !!(sim_silicon & BIT(i)));
	return 0;
}
