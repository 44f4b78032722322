// SPDX-License-Identifier: GPL-2.0
/* Reads the light and the wire's counters from the simulator. */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "load.h"

#define SIM	"/proc/lp5xxx-sim"

static int lit[MAX_CHIPS], state[MAX_CHIPS], control, stats;
static int chips_open, outputs_a_chip;
static bool is_matrix;

void light_open(char **chips, int chip_count, int pixels)
{
	chips_open = chip_count;
	outputs_a_chip = pixels * COLOURS;
	for (int i = 0; i < chip_count; i++) {
		lit[i] = open_file(O_RDONLY, SIM "/%s/lit", chips[i]);
		state[i] = open_file(O_RDONLY, SIM "/%s/state", chips[i]);
	}
	control = open_file(O_WRONLY, SIM "/control");
	stats = open_file(O_RDONLY, SIM "/stats");
	is_matrix = strstr(read_file(state[0]), "scan_lines");
}

/* Fills in the level of every output, chip after chip. */
void light_levels(unsigned int *levels)
{
	memset(levels, 0, chips_open * outputs_a_chip * sizeof(*levels));
	for (int chip = 0; chip < chips_open; chip++) {
		const char *text = read_file(lit[chip]);

		while (strchr(text, '=')) {
			char *end;
			int output = strtol(text, &end, 10);

			if (output >= outputs_a_chip)
				errx(1, "chip %d: output %d is lit and has no LED", chip, output);
			levels[chip * outputs_a_chip + output] = strtol(end + 1, &end, 10);
			text = end;
		}
	}
}

/* An LP586x is sent the product in 8 bits; an LP50xx does the multiplying. */
static unsigned int level_of(unsigned int brightness, unsigned int intensity)
{
	if (is_matrix)
		return (brightness * intensity + 127) / 255 * 257;
	return (brightness * intensity * 257 + 127) / 255;
}

void light_check(const struct scene *scene)
{
	unsigned int levels[MAX_CHIPS * MAX_PIXELS * COLOURS];

	light_levels(levels);
	for (int i = 0; i < scene->count * COLOURS; i++) {
		const struct pixel *pixel = &scene->pixels[i / COLOURS];
		unsigned int wanted = level_of(pixel->brightness, pixel->colour[i % COLOURS]);

		if (levels[i] != wanted)
			errx(1, "wrong light: output %d of chip %d is at %u, not %u",
			     i % outputs_a_chip, i / outputs_a_chip, levels[i], wanted);
	}
}

/* When the light last changed on any chip. */
int64_t light_changed_ns(void)
{
	int64_t last = 0;

	for (int chip = 0; chip < chips_open; chip++) {
		int64_t changed = read_field(state[chip], "last_change_ns");

		if (changed > last)
			last = changed;
	}
	return last;
}

void wire_clear(void)
{
	write_file(control, "clear");
}

int64_t wire_count(const char *key)
{
	return read_field(stats, key);
}
