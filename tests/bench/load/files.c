// SPDX-License-Identifier: GPL-2.0
/* Files that stay open. Any failure ends the run. */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

int open_file(int flags, const char *format, ...)
{
	char path[PATH_MAX];
	va_list args;
	int fd;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);

	fd = open(path, flags);
	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

/* The text lasts until the next call. */
const char *read_file(int fd)
{
	static char text[4096];
	ssize_t length = pread(fd, text, sizeof(text) - 1, 0);

	if (length < 0)
		err(1, "read");
	text[length] = '\0';
	return text;
}

void write_file(int fd, const char *text)
{
	if (write(fd, text, strlen(text)) < 0)
		err(1, "writing \"%s\"", text);
}

/* The number after key, in a file of "key number" lines. */
int64_t read_field(int fd, const char *key)
{
	const char *found = strstr(read_file(fd), key);

	if (!found)
		errx(1, "the simulator reports no %s", key);
	return strtoll(found + strlen(key), NULL, 10);
}
