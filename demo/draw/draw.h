/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DRAW_H
#define DRAW_H

#include <stdbool.h>

#define SIM		"/proc/lp5xxx-sim"
#define MAX_OUTPUTS	198
#define SINKS		18

/* A simulated chip, and what the board has on its outputs. */
struct chip {
	char name[32], part[32];
	bool is_matrix;
	struct output {
		bool wired;
		/* One output that stands for all those of an RGB LED. */
		int package;
		unsigned int color_id;
	} outputs[MAX_OUTPUTS];
};

void read_wiring(struct chip *chip);

#endif
