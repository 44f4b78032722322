// SPDX-License-Identifier: GPL-2.0
/* Reads the light and the wire's counters from the simulator. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

#define SIM	"/proc/lp5xxx-sim"

/* t_VSYNC_H, during which a chip may not be written. */
#define VSYNC_US	200

static int lit[MAX_CHIPS], state[MAX_CHIPS], await[MAX_CHIPS], control, stats;
static int chips_open, outputs_a_chip;
static bool is_matrix, is_on_spi, chip_multiplies;

void light_open(char **chips, int chip_count, int pixels, bool is_zone)
{
	chips_open = chip_count;
	outputs_a_chip = pixels * COLOURS;
	for (int i = 0; i < chip_count; i++) {
		lit[i] = open_file(O_RDONLY, SIM "/%s/lit", chips[i]);
		state[i] = open_file(O_RDONLY, SIM "/%s/state", chips[i]);
		await[i] = open_file(O_WRONLY, SIM "/%s/await", chips[i]);
	}
	control = open_file(O_WRONLY, SIM "/control");
	stats = open_file(O_RDONLY, SIM "/stats");
	is_matrix = strstr(read_file(state[0]), "scan_lines");
	chip_multiplies = !is_matrix || is_zone;
	is_on_spi = !strncmp(chips[0], "spi", 3);
}

/* Fills in the level of every output, chip after chip. */
void light_levels(uint16_t *levels)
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

/* An LP586x is sent the product in 8 bits, except for a zone. An LP50xx does the multiplying. */
static unsigned int level_of(unsigned int brightness, unsigned int intensity)
{
	if (!chip_multiplies)
		return (brightness * intensity + 127) / 255 * 257;
	return (brightness * intensity * 257 + 127) / 255;
}

void light_of(const struct scene *scene, uint16_t *levels)
{
	for (int i = 0; i < scene->count * COLOURS; i++) {
		const struct pixel *pixel = &scene->pixels[i / COLOURS];

		levels[i] = level_of(pixel->brightness, pixel->colour[i % COLOURS]);
	}
}

void light_check(const uint16_t *wanted)
{
	uint16_t levels[MAX_OUTPUTS];

	light_levels(levels);
	for (int i = 0; i < chips_open * outputs_a_chip; i++)
		if (levels[i] != wanted[i])
			errx(1, "wrong light: output %d of chip %d is at %u, not %u",
			     i % outputs_a_chip, i / outputs_a_chip, levels[i], wanted[i]);
}

/* Sleeps until every chip shows its part. The last is usually the last to do so. */
void light_await(const uint16_t *wanted)
{
	for (int chip = chips_open - 1; chip >= 0; chip--)
		if (write(await[chip], wanted + chip * outputs_a_chip,
			  outputs_a_chip * sizeof(*wanted)) < 0)
			err(1, "waiting for a frame");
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

static int64_t wire_count(const char *key)
{
	return read_field(stats, key);
}

/* The messages and bit times since wire_clear(), and the CPU time, for one of the frames. */
void wire_print_costs(int64_t cpu_ns, int frames)
{
	printf("messages=%.1f bits=%.1f cpu_us=%.1f", (double)wire_count("messages") / frames,
	       (double)wire_count("bits") / frames, (double)cpu_ns / frames / NS_PER_US);
}

/* What no driver can do without, for a frame that changes every output. */
void wire_print_floor(void)
{
	int mode = is_matrix ? read_field(state[0], "\nmode") : 1;
	int bytes = 2 + outputs_a_chip * (mode == 3 ? 2 : 1);

	printf(" least_bits=%d least_pulse_us=%d", chips_open * (is_on_spi ? 8 * bytes : 9 * bytes + 2),
	       mode != 1 ? VSYNC_US : 0);
}
