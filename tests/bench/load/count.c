// SPDX-License-Identifier: GPL-2.0
/*
 * Counts whole frames in a closed loop: the next is written only when every
 * output of every chip shows the last.
 */

#include <stdio.h>
#include <unistd.h>

#include "load.h"

/* The workloads that change every LED repeat after so many frames. */
#define CYCLE		6
/* A frame that never shows ends the run with SIGALRM. */
#define PATIENCE_S	30

static struct writes *writes[CYCLE];
static uint16_t levels[CYCLE][MAX_OUTPUTS];

static void show(int frame)
{
	leds_write(writes[frame % CYCLE]);
	light_await(levels[frame % CYCLE]);
}

void count_frames(struct scene *scene, workload_fn *step, int64_t length_ns)
{
	int64_t start, elapsed_ns, cpu_ns;
	int frames = 0;

	alarm(length_ns / NS_PER_S + PATIENCE_S);
	for (int i = 0; i < CYCLE; i++) {
		step(scene, i);
		writes[i] = leds_prepare(scene);
		light_of(scene, levels[i]);
		show(i);
		light_check(levels[i]);
	}

	others_cpu_ns();
	wire_clear();
	cpu_ns = own_cpu_ns();
	start = now_ns();
	do {
		show(frames++);
		elapsed_ns = now_ns() - start;
	} while (elapsed_ns < length_ns);
	cpu_ns = own_cpu_ns() - cpu_ns;
	cpu_ns += others_cpu_ns();

	wire_print_costs(cpu_ns, frames);
	light_check(levels[(frames - 1) % CYCLE]);
	wire_print_floor();
	printf(" frames=%d fps=%.1f\n", frames, (double)frames * NS_PER_S / elapsed_ns);
}
