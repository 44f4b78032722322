// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: stream frames FILE SIZE COUNT GAP_US
 *        stream numbers FILE 0 COUNT GAP_US
 *        stream read FILE SIZE COUNT GAP_US
 *
 * Accesses FILE COUNT times, or until SIGTERM if that is 0. Frame n has SIZE bytes
 * of the value n + 1, and the numbers go round from 1 to 200. Reads of SIZE bytes go
 * through the file, again and again, as a user with no privilege and the least priority.
 *
 * Prints "key value" lines: how many accesses were good, failed, and slow, which is
 * 100 ms or more, and how many milliseconds all took.
 */

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define NOBODY	65534
#define SLOW_US	100000

static volatile sig_atomic_t stopped;
static char buffer[4096];

static void stop(int signal)
{
	stopped = signal;
}

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static bool write_frame(int fd, size_t size, int n)
{
	memset(buffer, n + 1, size);
	return pwrite(fd, buffer, size, 0) == (ssize_t)size;
}

static bool write_number(int fd, size_t size, int n)
{
	size = sprintf(buffer, "%d", 1 + n % 200);
	return pwrite(fd, buffer, size, 0) == (ssize_t)size;
}

static bool read_on(int fd, size_t size, int n)
{
	ssize_t length = read(fd, buffer, size);

	(void)n;
	if (length < (ssize_t)size)
		lseek(fd, 0, SEEK_SET);
	return length >= 0;
}

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = stop };
	bool (*access_once)(int fd, size_t size, int n);
	int fd, count, gap_us, good = 0, slow = 0, n;
	long long start = now_us();
	size_t size;

	if (argc != 6 || (size_t)atoi(argv[3]) > sizeof(buffer))
		errx(2, "usage: stream frames|numbers|read FILE SIZE COUNT GAP_US");
	size = atoi(argv[3]);
	count = atoi(argv[4]);
	gap_us = atoi(argv[5]);
	access_once = *argv[1] == 'f' ? write_frame : *argv[1] == 'n' ? write_number : read_on;
	fd = open(argv[2], access_once == read_on ? O_RDONLY : O_WRONLY);
	if (fd < 0)
		err(1, "%s", argv[2]);
	if (access_once == read_on && (setpriority(PRIO_PROCESS, 0, 19) || setuid(NOBODY)))
		err(1, "giving up privilege");

	sigaction(SIGTERM, &action, NULL);
	for (n = 0; !stopped && (!count || n < count); n++) {
		long long before = now_us();

		good += access_once(fd, size, n);
		slow += now_us() - before >= SLOW_US;
		if (gap_us)
			usleep(gap_us);
	}
	printf("good %d\nfailed %d\nslow %d\nms %lld\n", good, n - good, slow,
	       (now_us() - start) / 1000);
	return 0;
}
