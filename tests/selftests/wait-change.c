// SPDX-License-Identifier: GPL-2.0
/* Prints a sysfs file, waits in poll() until it changes, and prints it again. */

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

static void print(int fd)
{
	char text[256];
	ssize_t length = pread(fd, text, sizeof(text), 0);

	if (length < 0 || write(STDOUT_FILENO, text, length) != length)
		err(1, "copy");
}

int main(int argc, char **argv)
{
	struct pollfd file = { .events = POLLPRI };

	if (argc != 2)
		errx(2, "usage: wait-change FILE");
	file.fd = open(argv[1], O_RDONLY);
	if (file.fd < 0)
		err(1, "%s", argv[1]);

	print(file.fd);
	if (poll(&file, 1, 10000) != 1)
		errx(1, "%s did not change in 10 s", argv[1]);
	print(file.fd);
	return 0;
}
