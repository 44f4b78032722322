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
 * Without FRAMES it runs until it is interrupted. A frame holds the colours. The
 * brightness of a multicolour LED still applies, so turn that up first:
 *
 *	cd /sys/bus/i2c/devices/1-0030/leds
 *	for led in *; do cat $led/max_brightness >$led/brightness; done
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define MAX_BYTES	198
#define FRAME_NS	20000000	/* 50 frames a second */
#define HUES		768
#define HUES_A_FRAME	12

/* For each byte of a frame: its LED, and the hue at which it is brightest. */
static struct {
	int led, hue;
} layout[MAX_BYTES];
static int byte_count, led_count;

/* Each line of frame_layout is like "offset=4 led=rgb:ring-1 color=green". */
static void read_layout(void)
{
	char name[256], last[256] = "", color[16];
	FILE *file = fopen("frame_layout", "r");

	if (!file)
		err(1, "frame_layout");

	while (byte_count < MAX_BYTES &&
	       fscanf(file, " offset=%*d led=%255s color=%15s", name, color) == 2) {
		if (strcmp(name, last))
			led_count++;
		memcpy(last, name, sizeof(last));

		layout[byte_count].led = led_count - 1;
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
		int hue = (first_hue + layout[i].led * HUES / led_count) % HUES;
		int distance = abs(hue - layout[i].hue);

		if (distance > HUES / 2)
			distance = HUES - distance;
		frame[i] = distance < 255 ? 255 - distance : 0;
	}
}

int main(int argc, char **argv)
{
	const struct timespec pause = { .tv_nsec = FRAME_NS };
	long frames = argc > 2 ? atol(argv[2]) : -1;
	unsigned char frame[MAX_BYTES];
	int fd;

	if (argc < 2 || argc > 3 || (argc == 3 && frames < 1))
		errx(2, "usage: rainbow DEVICE_DIRECTORY [FRAMES]");
	if (chdir(argv[1]))
		err(1, "%s", argv[1]);

	read_layout();
	fd = open("frame", O_WRONLY);
	if (fd < 0)
		err(1, "frame");

	for (int hue = 0; frames < 0 || frames--; hue = (hue + HUES_A_FRAME) % HUES) {
		draw(frame, hue);
		/* This returns when the chip has the frame. */
		if (pwrite(fd, frame, byte_count, 0) != byte_count)
			err(1, "writing a frame");
		nanosleep(&pause, NULL);
	}
	return 0;
}
