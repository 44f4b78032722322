// SPDX-License-Identifier: GPL-2.0
/*
 * Uses files that come and go, until SIGTERM. Each argument is FILE to read, or
 * FILE=TEXT to write; a # in TEXT is a random digit, and an @ repeats what is
 * before it. A file stays open until a while after it has stopped working.
 * Prints how many accesses each one took. So that this does not depend on luck or on
 * the host's speed, it first goes on for a while if a file has taken none.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct target {
	const char *path;
	const char *text;
	int fd;
	unsigned long successes;
};

static volatile sig_atomic_t stopped;

static void stop(int signal)
{
	stopped = signal;
}

static ssize_t access_once(const struct target *target)
{
	char buffer[4096];
	size_t length;

	if (!target->text)
		return pread(target->fd, buffer, sizeof(buffer), 0);

	for (length = 0; target->text[length] && length < sizeof(buffer); length++) {
		char next = target->text[length];

		if (next == '#')
			next = '0' + rand() % 10;
		else if (next == '@' && length)
			next = buffer[length - 1];
		buffer[length] = next;
	}
	/* debugfs takes no pwrite(). */
	lseek(target->fd, 0, SEEK_SET);
	return write(target->fd, buffer, length);
}

static bool is_any_unused(const struct target *targets, int count)
{
	for (int i = 0; i < count; i++) {
		if (!targets[i].successes)
			return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	int count = argc - 1, overtime = 30 * count;
	struct target *targets = calloc(argc, sizeof(*targets));

	if (count < 1 || !targets)
		errx(2, "usage: hammer FILE[=TEXT]...");
	for (int i = 0; i < count; i++) {
		char *text = argv[i + 1];

		targets[i].path = strsep(&text, "=");
		targets[i].text = text;
		targets[i].fd = -1;
	}

	signal(SIGTERM, stop);
	while (!stopped || (is_any_unused(targets, count) && overtime--)) {
		struct target *target = &targets[rand() % count];

		if (target->fd < 0)
			target->fd = open(target->path, target->text ? O_WRONLY : O_RDONLY);

		if (target->fd < 0) {
			usleep(40000);
		} else if (access_once(target) >= 0) {
			target->successes++;
			/* Bursts, with rests that let the other side get on. */
			if (rand() % 4 == 0)
				usleep(80000);
		} else if (rand() % 2) {
			close(target->fd);
			target->fd = -1;
		}
	}

	for (int i = 0; i < count; i++)
		printf("%lu %s\n", targets[i].successes, targets[i].path);
	return 0;
}
