// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: load WORKLOAD leds|frame|panel FRAMES PIXELS CHIP...
 *        load probe|memory BIND_FILE CHIP...
 *
 * Runs a workload on chips that have PIXELS RGB LEDs each, and prints
 * key=value figures for one frame. Fails if the light is ever wrong. The second
 * form binds the chips, and prints how long that takes or the two parts of a
 * struct slab_use that it adds.
 *
 * Nothing polls while a frame is on its way. The program sleeps until the frame
 * must be over, and then asks the simulator when the light last changed.
 */

#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "load.h"

#define MAX_FRAMES	1000
#define WARM_UP_FRAMES	3
/* Longer than any frame. */
#define LONG_REST_NS	(500 * NS_PER_MS)
#define BLINK_MS	40

struct sample {
	/* From the first write to the last change of light. */
	int64_t latency_ns;
	/* From the first write to the return of the last. */
	int64_t writing_ns;
	int64_t own_cpu_ns;
};

static struct scene scene;

static int64_t later(int64_t a, int64_t b)
{
	return a > b ? a : b;
}

/* Writes what is new in the scene, just after waking as an animation would. */
static struct sample show(int64_t rest_ns)
{
	int64_t cpu, start, written, lit;

	leds_prepare(&scene);
	cpu = own_cpu_ns();
	/* Of no fixed length, so that frames meet the kernel's tick at every phase. */
	sleep_ns(NS_PER_MS + rand() % (4 * NS_PER_MS));
	start = now_ns();
	leds_write();
	written = now_ns();
	sleep_ns(rest_ns);
	cpu = own_cpu_ns() - cpu;

	light_check(&scene);
	lit = light_changed_ns();
	return (struct sample){
		.latency_ns = later(lit - start, 0),
		.writing_ns = written - start,
		.own_cpu_ns = cpu,
	};
}

/*
 * Where every workload starts. It takes two frames because the LED core does not
 * record a brightness that is written while a blocking driver has one pending.
 */
static void show_grey(void)
{
	for (int i = 0; i < scene.count; i++) {
		memset(scene.pixels[i].colour, 128, COLOURS);
		scene.new_colour[i] = true;
	}
	leds_prepare(&scene);
	leds_write();
	sleep_ns(LONG_REST_NS);

	for (int i = 0; i < scene.count; i++) {
		scene.pixels[i].brightness = 255;
		scene.new_brightness[i] = true;
	}
	show(LONG_REST_NS);
}

static int by_latency(const void *a, const void *b)
{
	const struct sample *x = a, *y = b;

	return (x->latency_ns > y->latency_ns) - (x->latency_ns < y->latency_ns);
}

/* Returns the CPU time of all tasks. With no workload, that is the cost of measuring. */
static int64_t show_frames(workload_fn *step, struct sample *samples, int count, int64_t rest_ns)
{
	int64_t cpu = 0;

	wire_clear();
	others_cpu_ns();
	for (int i = 0; i < count; i++) {
		if (step)
			step(&scene, WARM_UP_FRAMES + i);
		samples[i] = show(rest_ns);
		cpu += samples[i].own_cpu_ns;
	}
	return cpu + others_cpu_ns();
}

static void print_costs(int64_t messages, int64_t bits, int64_t cpu_ns, double frames)
{
	printf("messages=%.1f bits=%.1f cpu_us=%.1f", messages / frames, bits / frames,
	       cpu_ns / frames / NS_PER_US);
}

static void animate(workload_fn *step, int count)
{
	static struct sample samples[MAX_FRAMES];
	int64_t rest_ns = 0, lit_ns = 0, done_ns = 0, cpu_ns;

	for (int i = 0; i < WARM_UP_FRAMES; i++) {
		step(&scene, i);
		rest_ns = later(rest_ns, 2 * show(LONG_REST_NS).latency_ns + 2 * NS_PER_MS);
	}

	cpu_ns = -show_frames(NULL, samples, count, rest_ns);
	cpu_ns += show_frames(step, samples, count, rest_ns);
	print_costs(wire_count("messages"), wire_count("bits"), cpu_ns, count);

	qsort(samples, count, sizeof(*samples), by_latency);
	for (int i = 0; i < count; i++) {
		lit_ns += samples[i].latency_ns;
		done_ns += later(samples[i].latency_ns, samples[i].writing_ns);
	}
	if (samples[0].latency_ns)
		printf(" fps=%.1f returned_fps=%.1f median_us=%.1f p99_us=%.1f",
		       (double)count * NS_PER_S / lit_ns, (double)count * NS_PER_S / done_ns,
		       (double)samples[count / 2].latency_ns / NS_PER_US,
		       (double)samples[(count * 99 + 99) / 100 - 1].latency_ns / NS_PER_US);
	putchar('\n');
}

static void check_blinking(void)
{
	unsigned int levels[MAX_CHIPS * MAX_PIXELS * COLOURS];
	int times_lit[MAX_CHIPS * MAX_PIXELS * COLOURS] = { 0 };
	const int looks = 8;

	for (int look = 0; look < looks; look++) {
		sleep_ns(BLINK_MS * NS_PER_MS / 2);
		light_levels(levels);
		for (int i = 0; i < scene.count * COLOURS; i++)
			times_lit[i] += levels[i] != 0;
	}
	for (int i = 0; i < scene.count * COLOURS; i++)
		if (times_lit[i] == 0 || times_lit[i] == looks)
			errx(1, "wrong light: output %d does not blink", i);
}

/* Puts every LED on the timer trigger. A frame is BLINK_MS of that. */
static void blink(int count)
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
	print_costs(wire_count("messages"), wire_count("bits"), cpu_ns, count);
	putchar('\n');

	check_blinking();
	leds_set_all("trigger", "none");
	sleep_ns(LONG_REST_NS);
	show_grey();
}

static void bind_chips(int fd, char **chips)
{
	while (*chips)
		write_file(fd, *chips++);
}

static void time_probe(int fd, char **chips)
{
	int64_t start = now_ns();

	bind_chips(fd, chips);
	printf("probe_ms=%.2f\n", (double)(now_ns() - start) / NS_PER_MS);
}

/* Lets RCU free what is due, which it may put off for seconds. */
static struct slab_use settled_slab_use(void)
{
	sleep_ns(30 * NS_PER_S);
	return slab_use();
}

static void weigh_probe(int fd, char **chips)
{
	struct slab_use before, after;

	/* The first look allocates for the files that it opens. */
	slab_use();
	before = settled_slab_use();
	bind_chips(fd, chips);
	after = settled_slab_use();
	printf("%" PRId64 " %" PRId64 "\n", after.objects - before.objects,
	       after.large - before.large);
}

int main(int argc, char **argv)
{
	int chip_count = argc - 5, frames, pixels;

	if (argc > 3 && !strcmp(argv[1], "probe")) {
		time_probe(open_file(O_WRONLY, "%s", argv[2]), argv + 3);
		return 0;
	}
	if (argc > 3 && !strcmp(argv[1], "memory")) {
		weigh_probe(open_file(O_WRONLY, "%s", argv[2]), argv + 3);
		return 0;
	}

	if (chip_count < 1 || chip_count > MAX_CHIPS)
		errx(2, "usage: load WORKLOAD leds|frame|panel FRAMES PIXELS CHIP...");
	frames = atoi(argv[3]);
	pixels = atoi(argv[4]);
	if (frames < 1 || frames > MAX_FRAMES || pixels < 1 || pixels > MAX_PIXELS)
		errx(2, "FRAMES must be 1-%d and PIXELS 1-%d", MAX_FRAMES, MAX_PIXELS);

	leds_open(argv + 5, chip_count, pixels, argv[2]);
	light_open(argv + 5, chip_count, pixels);
	scene.count = chip_count * pixels;
	show_grey();

	if (!strcmp(argv[1], "triggers"))
		blink(frames);
	else
		animate(workload_find(argv[1]), frames);
	return 0;
}
