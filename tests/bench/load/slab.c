// SPDX-License-Identifier: GPL-2.0
/* How much the kernel has allocated. It is exact only with slab_debug. */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

/* /proc/slabinfo gives the size with the debugging data. */
static int64_t size_of(const char *cache)
{
	int fd = open_file(O_RDONLY, "/sys/kernel/slab/%s/object_size", cache);
	int64_t size = read_field(fd, "");

	close(fd);
	return size;
}

struct slab_use slab_use(void)
{
	static int refresh, meminfo, slabinfo;
	static char text[65536];
	struct slab_use use = { 0 };
	long objects, pages, slabs;
	ssize_t got, length = 0;
	char cache[64], *line = text;

	if (!slabinfo) {
		refresh = open_file(O_RDONLY, "/proc/sys/vm/stat_refresh");
		meminfo = open_file(O_RDONLY, "/proc/meminfo");
		slabinfo = open_file(O_RDONLY, "/proc/slabinfo");
	}

	read_file(refresh);
	use.large = 1024 * read_field(meminfo, "Slab:");
	while ((got = pread(slabinfo, text + length, sizeof(text) - 1 - length, length)) > 0)
		length += got;
	text[length] = '\0';

	while ((line = strchr(line, '\n'))) {
		if (sscanf(++line, "%63s %ld %*d %*d %*d %ld : tunables %*d %*d %*d : slabdata %*d %ld",
			   cache, &objects, &pages, &slabs) != 4)
			continue;
		use.objects += objects * size_of(cache);
		use.large -= slabs * pages * getpagesize();
	}
	return use;
}
