// SPDX-License-Identifier: GPL-2.0
/* Elapsed time, and CPU time as the scheduler counts it. */

#include <dirent.h>
#include <err.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "load.h"

#define MAX_PID	32768

static int64_t read_clock(clockid_t clock)
{
	struct timespec time = { 0 };

	clock_gettime(clock, &time);
	return time.tv_sec * NS_PER_S + time.tv_nsec;
}

int64_t now_ns(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

void sleep_ns(int64_t ns)
{
	struct timespec time = { .tv_sec = ns / NS_PER_S, .tv_nsec = ns % NS_PER_S };

	nanosleep(&time, NULL);
}

int64_t own_cpu_ns(void)
{
	return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

/* What all other tasks, kernel threads among them, have used since the last call. */
int64_t others_cpu_ns(void)
{
	static int64_t last[MAX_PID];
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	int64_t total = 0;

	if (!proc)
		err(1, "/proc");
	while ((entry = readdir(proc))) {
		pid_t pid = atoi(entry->d_name);
		clockid_t clock;
		int64_t used;

		if (!pid || pid >= MAX_PID || pid == getpid() || clock_getcpuclockid(pid, &clock))
			continue;
		used = read_clock(clock);
		if (used > last[pid])
			total += used - last[pid];
		last[pid] = used;
	}
	closedir(proc);
	return total;
}
