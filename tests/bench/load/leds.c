// SPDX-License-Identifier: GPL-2.0
/* Writes scenes to sysfs. Opening and formatting are done before the clock starts. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

#define LED_FILE	"/sys/class/leds/chip%d-%d/%s"

static struct led {
	int brightness, intensity;
	/* Which of red, green and blue is at each place of multi_index. */
	int order[COLOURS];
} leds[MAX_CHIPS * MAX_PIXELS];

struct write {
	int fd, length;
	char *bytes;
};

struct writes {
	int count;
	struct write list[2 * MAX_CHIPS * MAX_PIXELS];
};

static int frames[MAX_CHIPS], frame_count;
static int led_count, pixels_a_chip;
static bool is_zone;

static int open_led(int flags, int index, const char *file)
{
	return open_file(flags, LED_FILE, index / pixels_a_chip, is_zone ? 0 : index % pixels_a_chip,
			 file);
}

static void read_order(int index)
{
	int fd = open_led(O_RDONLY, index, "multi_index");
	const char *name = read_file(fd);

	for (int i = 0; i < COLOURS; i++) {
		leds[index].order[i] = *name == 'r' ? 0 : *name == 'g' ? 1 : 2;
		name += strcspn(name, " ") + 1;
	}
	close(fd);
}

void leds_open(char **chips, int chip_count, int pixels, const char *way)
{
	bool is_panel = !strcmp(way, "panel");

	is_zone = !strcmp(way, "zone");
	pixels_a_chip = pixels;
	led_count = chip_count * pixels;
	for (int i = 0; i < led_count; i++) {
		leds[i].brightness = open_led(O_WRONLY, i, "brightness");
		leds[i].intensity = open_led(O_WRONLY, i, "multi_intensity");
		read_order(i);
	}

	frame_count = is_panel ? 1 : !strcmp(way, "leds") ? 0 : chip_count;
	for (int i = 0; i < frame_count; i++)
		frames[i] = open_file(O_WRONLY, "/sys/bus/%s/devices/%s/%sframe",
				      strncmp(chips[i], "spi", 3) ? "i2c" : "spi", chips[i],
				      is_panel ? "panel_" : "");
}

static void *zeroed(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		err(1, "calloc");
	return memory;
}

static struct write *add_write(struct writes *writes, int fd, size_t size)
{
	writes->list[writes->count] = (struct write){ .fd = fd, .bytes = zeroed(size) };
	return &writes->list[writes->count++];
}

static void add_frame(struct writes *writes, const struct scene *scene, int frame)
{
	struct write *write;
	int pixels = led_count / frame_count, first = frame * pixels;

	if (!memchr(&scene->new_colour[first], true, pixels))
		return;

	write = add_write(writes, frames[frame], pixels * COLOURS);
	for (int i = first; i < first + pixels; i++)
		for (int place = 0; place < COLOURS; place++)
			write->bytes[write->length++] = scene->pixels[i].colour[leds[i].order[place]];
}

/* Lists the fewest writes that give what is new in the scene, which then is new no more. */
struct writes *leds_prepare(struct scene *scene)
{
	struct writes *writes = zeroed(sizeof(*writes));

	for (int i = 0; i < scene->count; i++) {
		const uint8_t *colour = scene->pixels[i].colour;
		const int *order = leds[i].order;
		struct write *write;

		if (scene->new_colour[i] && !frame_count) {
			write = add_write(writes, leds[i].intensity, sizeof("255 255 255"));
			write->length = sprintf(write->bytes, "%d %d %d", colour[order[0]],
						colour[order[1]], colour[order[2]]);
		}
		/* A zone has one brightness, which is that of its first pixel. */
		if (scene->new_brightness[i] && (!is_zone || i % pixels_a_chip == 0)) {
			write = add_write(writes, leds[i].brightness, sizeof("255"));
			write->length = sprintf(write->bytes, "%d", scene->pixels[i].brightness);
		}
	}
	for (int frame = 0; frame < frame_count; frame++)
		add_frame(writes, scene, frame);

	memset(scene->new_brightness, 0, sizeof(scene->new_brightness));
	memset(scene->new_colour, 0, sizeof(scene->new_colour));
	return writes;
}

void leds_write(const struct writes *writes)
{
	for (const struct write *write = writes->list; write < writes->list + writes->count; write++)
		if (pwrite(write->fd, write->bytes, write->length, 0) != write->length)
			err(1, "writing to an LED");
}

void leds_free(struct writes *writes)
{
	while (writes->count)
		free(writes->list[--writes->count].bytes);
	free(writes);
}

void leds_set_all(const char *file, const char *text)
{
	for (int i = 0; i < led_count; i++) {
		int fd = open_led(O_WRONLY, i, file);

		write_file(fd, text);
		close(fd);
	}
}
