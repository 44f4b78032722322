// SPDX-License-Identifier: GPL-2.0
/*
 * Writes a text to a file while the Nth allocation in that write fails.
 * Exits with 0 if there was an Nth, and with 1 if there were fewer.
 */

#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	char left[16] = "";
	int control, file;

	if (argc != 4)
		errx(2, "usage: fail-nth N FILE TEXT");
	control = open("/proc/self/fail-nth", O_RDWR);
	file = open(argv[2], O_WRONLY);
	if (control < 0 || file < 0)
		err(2, "open");

	if (write(control, argv[1], strlen(argv[1])) < 0)
		err(2, "arm");
	/* It may fail or not. */
	(void)!write(file, argv[3], strlen(argv[3]));
	if (pread(control, left, sizeof(left) - 1, 0) < 0 || write(control, "0", 1) < 0)
		err(2, "disarm");
	return left[0] != '0';
}
