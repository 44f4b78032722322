// SPDX-License-Identifier: GPL-2.0
/*
 * What changes from one frame to the next.
 *
 * No output goes fully dark. That spares mainline's LP5860 driver a write to
 * the on/off bits, which it would send to the wrong register.
 */

#include <err.h>
#include <string.h>

#include "load.h"

#define DIM		16
#define __always_unused	__attribute__((unused))

/* Every colour of the pixel differs from that in the frames before and after. */
static void paint(struct scene *scene, int index, int frame)
{
	for (int i = 0; i < COLOURS; i++)
		scene->pixels[index].colour[i] = DIM + (37 * (frame % 6) + 3 * index + i) % (256 - DIM);
	scene->new_colour[index] = true;
}

static void fill(struct scene *scene, int index, int value)
{
	memset(scene->pixels[index].colour, value, COLOURS);
	scene->new_colour[index] = true;
}

static void dim(struct scene *scene, int index, int frame)
{
	scene->pixels[index].brightness = 254 - 40 * (frame % 6);
	scene->new_brightness[index] = true;
}

static void one_brightness(struct scene *scene, int frame)
{
	dim(scene, 0, frame);
}

static void one_colour(struct scene *scene, int frame)
{
	paint(scene, 0, frame);
}

static void all_colours(struct scene *scene, int frame)
{
	for (int i = 0; i < scene->count; i++)
		paint(scene, i, frame);
}

static void same_colours(struct scene *scene, int frame __always_unused)
{
	all_colours(scene, 0);
}

static void no_change(struct scene *scene, int frame __always_unused)
{
	scene->new_colour[0] = true;
}

static void fade(struct scene *scene, int frame)
{
	for (int i = 0; i < scene->count; i++)
		dim(scene, i, frame);
}

static void chase(struct scene *scene, int frame)
{
	fill(scene, (frame + scene->count - 1) % scene->count, DIM);
	fill(scene, frame % scene->count, 255);
}

workload_fn *workload_find(const char *name)
{
	static const struct {
		const char *name;
		workload_fn *step;
	} workloads[] = {
		{ "one-brightness", one_brightness },
		{ "one-colour", one_colour },
		{ "all-colours", all_colours },
		{ "same-colours", same_colours },
		{ "no-change", no_change },
		{ "fade", fade },
		{ "chase", chase },
	};

	for (size_t i = 0; i < sizeof(workloads) / sizeof(*workloads); i++)
		if (!strcmp(name, workloads[i].name))
			return workloads[i].step;
	errx(2, "no such workload: %s", name);
}
