// SPDX-License-Identifier: GPL-2.0
/* Learns from the device tree which colour of LED is on each output. */

#include <arpa/inet.h>
#include <ctype.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "draw.h"

#define MAX_CELLS	12
#define MODULE_OUTPUTS	3

static int read_property(const char *node, const char *name, void *value, size_t size)
{
	char path[PATH_MAX];
	int fd, length;

	snprintf(path, sizeof(path), "%s/%s", node, name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return 0;
	length = read(fd, value, size);
	close(fd);
	return length > 0 ? length : 0;
}

static int read_cells(const char *node, const char *name, uint32_t *cells, int max)
{
	int count = read_property(node, name, cells, max * sizeof(*cells)) / sizeof(*cells);

	for (int i = 0; i < count; i++)
		cells[i] = ntohl(cells[i]);
	return count;
}

static void find_children(const char *node, glob_t *children)
{
	char pattern[PATH_MAX];

	snprintf(pattern, sizeof(pattern), "%s/*/", node);
	glob(pattern, 0, NULL, children);
}

/* Puts an LED of the node's colour on an output. The first output of a package names it. */
static void wire_output(struct chip *chip, const char *node, uint32_t output, int *package)
{
	uint32_t color_id = 0;

	if (output >= MAX_OUTPUTS || chip->outputs[output].wired)
		return;

	read_cells(node, "color", &color_id, 1);
	if (*package < 0)
		*package = output;
	chip->outputs[output] = (struct output){ true, *package, color_id };
}

/* Wires the LED of a node to the output that is its reg past the base. */
static void wire(struct chip *chip, const char *node, uint32_t base, int *package)
{
	uint32_t output;

	if (read_cells(node, "reg", &output, 1))
		wire_output(chip, node, base + output, package);
}

/* Wires one colour of each pixel, if the node names its outputs in led-sources and not in reg. */
static void wire_sources(struct chip *chip, const char *node, int *packages)
{
	uint32_t outputs[MAX_OUTPUTS];
	int count;

	if (read_cells(node, "reg", outputs, 1))
		return;
	count = read_cells(node, "led-sources", outputs, MAX_OUTPUTS);
	for (int pixel = 0; pixel < count; pixel++)
		wire_output(chip, node, outputs[pixel], &packages[pixel]);
}

/* An LED without reg has a package for each of its pixels. */
static void read_pixels(struct chip *chip, const char *node, const glob_t *colors)
{
	int packages[MAX_OUTPUTS];

	for (int pixel = 0; pixel < MAX_OUTPUTS; pixel++)
		packages[pixel] = -1;
	if (!colors->gl_pathc)
		wire_sources(chip, node, packages);
	for (size_t color = 0; color < colors->gl_pathc; color++)
		wire_sources(chip, colors->gl_pathv[color], packages);
}

static void read_led(struct chip *chip, const char *node)
{
	uint32_t modules[MAX_CELLS] = { 0 }, reg;
	int count = chip->is_matrix ? 1 : read_cells(node, "reg", modules, MAX_CELLS);
	glob_t colors = { 0 };

	find_children(node, &colors);
	if (!read_cells(node, "reg", &reg, 1))
		read_pixels(chip, node, &colors);
	/* An LP50xx bank has a package on each of its modules. */
	for (int i = 0; i < count; i++) {
		int package = -1;

		if (!colors.gl_pathc)
			wire(chip, node, 0, &package);
		for (size_t color = 0; color < colors.gl_pathc; color++)
			wire(chip, colors.gl_pathv[color], MODULE_OUTPUTS * modules[i], &package);
	}
	globfree(&colors);
}

/* The driver's default LEDs. */
static void assume_rgb(struct chip *chip)
{
	char pattern[128];
	glob_t leds = { 0 };

	snprintf(pattern, sizeof(pattern), "/sys/class/leds/*-%s:rgb:indicator-*", chip->name);
	glob(pattern, 0, NULL, &leds);
	for (size_t i = 0; i < 3 * leds.gl_pathc && i < MAX_OUTPUTS; i++)
		chip->outputs[i] = (struct output){ true, i - i % 3, 1 + i % 3 };
	globfree(&leds);
}

void read_wiring(struct chip *chip)
{
	char node[128], compatible[sizeof(chip->part)] = "";
	glob_t leds = { 0 };
	const char *comma;

	snprintf(node, sizeof(node), "/sys/bus/%s/devices/%s/of_node",
		 isdigit(chip->name[0]) ? "i2c" : "spi", chip->name);
	read_property(node, "compatible", compatible, sizeof(compatible) - 1);
	comma = strchr(compatible, ',');
	for (int i = 0; comma && comma[i + 1]; i++)
		chip->part[i] = toupper(comma[i + 1]);
	chip->is_matrix = !strncmp(chip->part, "LP586", 5);

	find_children(node, &leds);
	if (!leds.gl_pathc)
		assume_rgb(chip);
	for (size_t i = 0; i < leds.gl_pathc; i++)
		read_led(chip, leds.gl_pathv[i]);
	globfree(&leds);
}
