// SPDX-License-Identifier: GPL-2.0
/*
 * Shows frames one at a time on an idle system, for their cost and latency.
 *
 * Nothing polls while a frame is on its way. The program sleeps until the frame
 * must be over, and then asks the simulator when the light last changed.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "load.h"

#define WARM_UP_FRAMES	3
/* Longer than any frame. */
#define LONG_REST_NS	(200 * NS_PER_MS)
#define BLINK_MS	40

struct sample {
	/* From the first write to the last change of light. */
	int64_t latency_ns;
	int64_t own_cpu_ns;
};

static int64_t later(int64_t a, int64_t b)
{
	return a > b ? a : b;
}

/* Writes what is new in the scene, just after waking as an animation would. */
static struct sample show(struct scene *scene, int64_t rest_ns)
{
	struct writes *writes = leds_prepare(scene);
	int64_t cpu = own_cpu_ns(), start;
	uint16_t levels[MAX_OUTPUTS];

	/* Of no fixed length, so that frames meet the kernel's tick at every phase. */
	sleep_ns(NS_PER_MS + rand() % (4 * NS_PER_MS));
	start = now_ns();
	leds_write(writes);
	sleep_ns(rest_ns);
	cpu = own_cpu_ns() - cpu;

	leds_free(writes);
	light_of(scene, levels);
	light_check(levels);
	return (struct sample){
		.latency_ns = later(light_changed_ns() - start, 0),
		.own_cpu_ns = cpu,
	};
}

/*
 * Where every workload starts. It takes two frames because the LED core does not
 * record a brightness that is written while a blocking driver has one pending.
 */
void show_grey(struct scene *scene)
{
	struct writes *writes;

	for (int i = 0; i < scene->count; i++) {
		memset(scene->pixels[i].colour, 128, COLOURS);
		scene->new_colour[i] = true;
	}
	writes = leds_prepare(scene);
	leds_write(writes);
	leds_free(writes);
	sleep_ns(LONG_REST_NS);

	for (int i = 0; i < scene->count; i++) {
		scene->pixels[i].brightness = 255;
		scene->new_brightness[i] = true;
	}
	show(scene, LONG_REST_NS);
}

static int by_latency(const void *a, const void *b)
{
	const struct sample *x = a, *y = b;

	return (x->latency_ns > y->latency_ns) - (x->latency_ns < y->latency_ns);
}

/* Returns the CPU time of all tasks. With no workload, that is the cost of measuring. */
static int64_t show_frames(struct scene *scene, workload_fn *step, struct sample *samples,
			   int count, int64_t rest_ns)
{
	int64_t cpu = 0;

	wire_clear();
	others_cpu_ns();
	for (int i = 0; i < count; i++) {
		if (step)
			step(scene, WARM_UP_FRAMES + i);
		samples[i] = show(scene, rest_ns);
		cpu += samples[i].own_cpu_ns;
	}
	return cpu + others_cpu_ns();
}

void show_one_by_one(struct scene *scene, workload_fn *step, int count)
{
	static struct sample samples[MAX_FRAMES];
	int64_t rest_ns = 0, cpu_ns;

	for (int i = 0; i < WARM_UP_FRAMES; i++) {
		step(scene, i);
		rest_ns = later(rest_ns, 2 * show(scene, LONG_REST_NS).latency_ns + 2 * NS_PER_MS);
	}

	cpu_ns = -show_frames(scene, NULL, samples, count, rest_ns);
	cpu_ns += show_frames(scene, step, samples, count, rest_ns);
	wire_print_costs(cpu_ns, count);

	qsort(samples, count, sizeof(*samples), by_latency);
	if (samples[0].latency_ns)
		printf(" median_us=%.1f worst_us=%.1f",
		       (double)samples[count / 2].latency_ns / NS_PER_US,
		       (double)samples[count - 1].latency_ns / NS_PER_US);
	putchar('\n');
}

static void check_blinking(int outputs)
{
	int times_lit[MAX_OUTPUTS] = { 0 };
	uint16_t levels[MAX_OUTPUTS];
	const int looks = 8;

	for (int look = 0; look < looks; look++) {
		sleep_ns(BLINK_MS * NS_PER_MS / 2);
		light_levels(levels);
		for (int i = 0; i < outputs; i++)
			times_lit[i] += levels[i] != 0;
	}
	for (int i = 0; i < outputs; i++)
		if (times_lit[i] == 0 || times_lit[i] == looks)
			errx(1, "wrong light: output %d does not blink", i);
}

/* Puts every LED on the timer trigger. A frame is BLINK_MS of that. */
void show_blinking(struct scene *scene, int count)
{
	int64_t length_ns = count * BLINK_MS * NS_PER_MS, cpu_ns;
	char delay[8];

	others_cpu_ns();
	sleep_ns(length_ns);
	cpu_ns = -others_cpu_ns();

	sprintf(delay, "%d", BLINK_MS);
	leds_set_all("trigger", "timer");
	leds_set_all("delay_on", delay);
	leds_set_all("delay_off", delay);
	sleep_ns(LONG_REST_NS);

	others_cpu_ns();
	wire_clear();
	sleep_ns(length_ns);
	cpu_ns += others_cpu_ns();
	wire_print_costs(cpu_ns, count);
	putchar('\n');

	check_blinking(scene->count * COLOURS);
	leds_set_all("trigger", "none");
	sleep_ns(LONG_REST_NS);
	show_grey(scene);
}
