// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a rainbow over the LEDs of one chip, with one pwrite() a frame. Build:
 *
 *	cc -O2 rainbow.c -o rainbow
 *
 * Run it as root, on the directory of an I2C or SPI device:
 *
 *	./rainbow /sys/bus/i2c/devices/1-0030 [FRAMES]
 *
 * With -p first it runs over the whole panel that the chip is in.
 *
 * Without FRAMES it runs until it is interrupted. A frame holds the colours. The
 * brightness of a multicolour LED still applies, so turn that up first:
 *
 *	cd /sys/bus/i2c/devices/1-0030/leds
 *	for led in *; do cat $led/max_brightness >$led/brightness; done
 */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define MAX_BYTES	4096
#define FRAME_NS	20000000	/* 50 frames a second */
#define HUES		768
#define HUES_A_FRAME	12

/* For each byte of a frame: its pixel, and the hue at which it is brightest. */
static struct {
	int pixel, hue;
} layout[MAX_BYTES];
static int byte_count, pixel_count;

/*
 * Each line of a layout ends like "led=rgb:ring-1 color=green". In a zone, which
 * is an LED of several pixels, " pixel=3" follows.
 */
static void read_layout(const char *path)
{
	char line[512], name[256], last[256] = "", color[16];
	FILE *file = fopen(path, "r");
	int last_in_zone = 0;

	if (!file)
		err(1, "%s", path);

	while (byte_count < MAX_BYTES && fgets(line, sizeof(line), file)) {
		const char *label = strstr(line, " led=");
		int in_zone = 0;

		if (!label ||
		    sscanf(label, " led=%255s color=%15s pixel=%d", name, color, &in_zone) < 2)
			errx(1, "%s: cannot read \"%s\"", path, line);
		if (strcmp(name, last) || in_zone != last_in_zone)
			pixel_count++;
		memcpy(last, name, sizeof(last));
		last_in_zone = in_zone;

		layout[byte_count].pixel = pixel_count - 1;
		if (!strcmp(color, "green"))
			layout[byte_count].hue = HUES / 3;
		else if (!strcmp(color, "blue"))
			layout[byte_count].hue = 2 * HUES / 3;
		byte_count++;
	}
	fclose(file);
}

static void draw(unsigned char *frame, int first_hue)
{
	for (int i = 0; i < byte_count; i++) {
		int hue = (first_hue + layout[i].pixel * HUES / pixel_count) % HUES;
		int distance = abs(hue - layout[i].hue);

		if (distance > HUES / 2)
			distance = HUES - distance;
		frame[i] = distance < 255 ? 255 - distance : 0;
	}
}

int main(int argc, char **argv)
{
	const struct timespec pause = { .tv_nsec = FRAME_NS };
	bool panel = argc > 1 && !strcmp(argv[1], "-p");
	const char *path = panel ? "panel_frame" : "frame";
	unsigned char frame[MAX_BYTES];
	long frames;
	int fd;

	argc -= panel;
	argv += panel;
	frames = argc > 2 ? atol(argv[2]) : -1;
	if (argc < 2 || argc > 3 || (argc == 3 && frames < 1))
		errx(2, "usage: rainbow [-p] DEVICE_DIRECTORY [FRAMES]");
	if (chdir(argv[1]))
		err(1, "%s", argv[1]);

	read_layout(panel ? "panel_layout" : "frame_layout");
	fd = open(path, O_WRONLY);
	if (fd < 0)
		err(1, "%s", path);

	for (int hue = 0; frames < 0 || frames--; hue = (hue + HUES_A_FRAME) % HUES) {
		draw(frame, hue);
		/* This returns when the chip has the frame. */
		if (pwrite(fd, frame, byte_count, 0) != byte_count)
			err(1, "writing a frame");
		nanosleep(&pause, NULL);
	}
	return 0;
}
