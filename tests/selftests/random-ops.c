// SPDX-License-Identifier: GPL-2.0
/*
 * Does seeded random things to a simulated chip whose RGB LEDs are called led0,
 * led1 and so on, and are followed by single-colour ones called one0, one1 and
 * one2, and by an RGB zone of two pixels. The bus may be failing, so only a write
 * that does not wait for the chip has to succeed. Several of these may run at
 * once.
 */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_LEDS 65
#define SINGLES 3
#define ZONE_BYTES 6

static bool write_at(const char *dir, const char *name, const void *bytes, size_t length, off_t at)
{
	char path[PATH_MAX];
	bool written;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	fd = open(path, O_WRONLY);
	if (fd < 0)
		err(1, "%s", path);
	/* debugfs takes no pwrite(). */
	written = (at ? pwrite(fd, bytes, length, at) : write(fd, bytes, length)) == (ssize_t)length;
	close(fd);
	return written;
}

static __attribute__((format(printf, 3, 4)))
void put(const char *dir, const char *name, const char *format, ...)
{
	char text[64];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	if (!write_at(dir, name, text, strlen(text), 0))
		err(1, "%s/%s: \"%s\"", dir, name, text);
}

static int level(void)
{
	return rand() % 4 ? rand() % 256 : 0;
}

static void random_frame(const char *device, int size)
{
	unsigned char frame[3 * MAX_LEDS + SINGLES + ZONE_BYTES];
	int offset = rand() % size;
	int length = 1 + rand() % (size - offset);

	for (int i = 0; i < length; i++)
		frame[i] = level();
	write_at(device, "frame", frame, length, offset);
}

/* A write that may fail, to a file that only some parts have. */
static void try(const char *dir, const char *name, const char *text)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	if (!access(path, W_OK))
		write_at(dir, name, text, strlen(text), 0);
}

static void random_op(const char *device, int leds, bool brownouts)
{
	const char *chip = strrchr(device, '/') + 1;
	int dice = rand() % 1000;
	int red = level(), green = level(), blue = level();
	bool single = rand() % 5 == 0, dark = rand() % 8 == 0;
	char led[32], debug[64];

	snprintf(led, sizeof(led), "/sys/class/leds/%s%d", single ? "one" : "led",
		 rand() % (single ? SINGLES : leds));
	if (!single && rand() % 5 == 0)
		snprintf(led, sizeof(led), "/sys/class/leds/zone");
	snprintf(debug, sizeof(debug), "/sys/kernel/debug/lp5xxx/%s", chip);
	if (dice < 2)
		try("/sys/power", "state", "freeze");
	else if (dice < 12 && brownouts)
		put("/proc/lp5xxx-sim", "control", "brownout %s", chip);
	else if (dice < 20)
		put(led, "trigger", "%s", dice % 2 ? "default-on" : "none");
	else if (dice < 25)
		try(debug, "self_test", "1");
	else if (dice < 35)
		try(device, "global_brightness", dark ? "0" : "255");
	else if (dice < 45)
		try(device, "global_off", dark ? "1" : "0");
	else if (dice < 80)
		usleep(rand() % 5000);
	else if (dice < 250)
		random_frame(device, 3 * leds + SINGLES + ZONE_BYTES);
	else if (dice < 600 || single)
		put(led, "brightness", "%d", red);
	else
		put(led, "multi_intensity", "%d %d %d", red, green, blue);
}

int main(int argc, char **argv)
{
	int leds = argc == 6 ? atoi(argv[2]) : 0;

	if (leds < 1 || leds > MAX_LEDS || !strchr(argv[1], '/'))
		errx(2, "usage: random-ops DEVICE_DIR LEDS COUNT SEED BROWNOUTS");
	srand(atoi(argv[4]));
	for (int left = atoi(argv[3]); left > 0; left--)
		random_op(argv[1], leds, atoi(argv[5]));
	return 0;
}
