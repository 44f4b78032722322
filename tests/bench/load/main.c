// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: load count WORKLOAD leds|frame|panel|zone MS PIXELS CHIP...
 *        load show WORKLOAD leds|frame|panel|zone FRAMES PIXELS CHIP...
 *        load probe|memory BIND_FILE CHIP...
 *
 * Runs a workload on chips that have PIXELS RGB LEDs each, and prints key=value
 * figures. The way "zone" is for chips whose pixels are all one LED. Fails if
 * the light is ever wrong. The last form binds the chips, and
 * prints how long that takes or the two parts of a struct slab_use that it adds.
 */

#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "load.h"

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
	int chip_count = argc - 6, length, pixels;
	static struct scene scene;

	if (argc > 3 && !strcmp(argv[1], "probe")) {
		time_probe(open_file(O_WRONLY, "%s", argv[2]), argv + 3);
		return 0;
	}
	if (argc > 3 && !strcmp(argv[1], "memory")) {
		weigh_probe(open_file(O_WRONLY, "%s", argv[2]), argv + 3);
		return 0;
	}

	if (chip_count < 1 || chip_count > MAX_CHIPS)
		errx(2, "usage: load count|show WORKLOAD WAY MS|FRAMES PIXELS CHIP...");
	length = atoi(argv[4]);
	pixels = atoi(argv[5]);
	if (length < 1 || pixels < 1 || pixels > MAX_PIXELS)
		errx(2, "MS or FRAMES must be above 0, and PIXELS 1-%d", MAX_PIXELS);

	leds_open(argv + 6, chip_count, pixels, argv[3]);
	light_open(argv + 6, chip_count, pixels, !strcmp(argv[3], "zone"));
	scene.count = chip_count * pixels;
	show_grey(&scene);

	if (!strcmp(argv[1], "count"))
		count_frames(&scene, workload_find(argv[2]), length * NS_PER_MS);
	else if (length > MAX_FRAMES)
		errx(2, "FRAMES must be 1-%d", MAX_FRAMES);
	else if (!strcmp(argv[2], "triggers"))
		show_blinking(&scene, length);
	else
		show_one_by_one(&scene, workload_find(argv[2]), length);
	return 0;
}
