// SPDX-License-Identifier: GPL-2.0
/*
 * Races a chip's frame, which starts with an LED of COLORS colours and a
 * single one, against a file of one of those.
 *
 * blend: both set all colours at the same moment, and one must win whole.
 * stall: frames must be finished while a change of trigger is under way.
 */

#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_COLORS 15
#define MAX_TEXT 64

static int frame_fd, led_fd, colors, rounds;
static atomic_int started, finished;

static void put(int fd, const void *bytes, size_t length)
{
	if (pwrite(fd, bytes, length, 0) != (ssize_t)length)
		err(1, "write");
}

static void put_frame(int value)
{
	unsigned char frame[MAX_COLORS + 1];

	memset(frame, value, colors);
	frame[colors] = 0;
	put(frame_fd, frame, colors + 1);
}

/* What multi_intensity holds when every colour is at this value. */
static void print_intensities(char text[MAX_TEXT], int value)
{
	for (int color = 1; color <= colors; color++)
		text += sprintf(text, "%d%c", value, color < colors ? ' ' : '\n');
}

/* Shifts the two writers against each other. */
static void dawdle(unsigned int *seed)
{
	for (volatile int left = rand_r(seed) % 8000; left; left--)
		;
}

static void *write_frames_in_step(void *unused)
{
	unsigned int seed = 1;

	for (int round = 1; round <= rounds; round++) {
		while (started != round)
			;
		dawdle(&seed);
		put_frame(2);
		finished = round;
	}
	return unused;
}

static int blend(void)
{
	unsigned int seed = 2;
	char all_ones[MAX_TEXT], all_twos[MAX_TEXT];
	int ones = 0, twos = 0;

	print_intensities(all_ones, 1);
	print_intensities(all_twos, 2);
	for (int round = 1; round <= rounds; round++) {
		char text[MAX_TEXT] = "";

		started = round;
		dawdle(&seed);
		put(led_fd, all_ones, strlen(all_ones));
		while (finished != round)
			;
		if (pread(led_fd, text, sizeof(text) - 1, 0) < 0)
			err(1, "read");
		ones += !strcmp(text, all_ones);
		twos += !strcmp(text, all_twos);
		if (ones + twos != round)
			errx(1, "round %d ends as %s", round, text);
	}
	printf("# multi_intensity won %d rounds, and frame %d\n", ones, twos);
	return !ones || !twos;
}

static void *stream_frames(void *unused)
{
	while (started < rounds)
		put_frame(++finished % 256);
	return unused;
}

static int stall(void)
{
	int unhindered = 0;

	for (; started < rounds; started++) {
		int before;

		put(led_fd, "timer", 5);
		before = finished;
		put(led_fd, "none", 4);
		/* A frame that waits for the LED lets through only those at either end. */
		unhindered += finished - before > 10;
	}
	printf("# frames went on during %d of %d changes\n", unhindered, rounds);
	return unhindered < rounds / 2;
}

int main(int argc, char **argv)
{
	pthread_t thread;
	bool blends;

	if (argc != 6)
		errx(2, "usage: races blend|stall FRAME LED_FILE COLORS ROUNDS");
	blends = !strcmp(argv[1], "blend");
	frame_fd = open(argv[2], O_WRONLY);
	led_fd = open(argv[3], O_RDWR);
	colors = atoi(argv[4]);
	rounds = atoi(argv[5]);
	if (colors < 1 || colors > MAX_COLORS)
		errx(2, "COLORS is %d, not 1 to %d", colors, MAX_COLORS);
	if (frame_fd < 0 || led_fd < 0)
		err(1, "%s or %s", argv[2], argv[3]);
	if (pthread_create(&thread, NULL, blends ? write_frames_in_step : stream_frames, NULL))
		errx(1, "cannot start a thread");
	return blends ? blend() : stall();
}
