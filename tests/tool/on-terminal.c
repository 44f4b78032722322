// SPDX-License-Identifier: GPL-2.0
/* Usage: on-terminal COMMAND...  Types its own input at a terminal that is COMMAND's input. */

#include <err.h>
#include <pty.h>
#include <sys/prctl.h>
#include <signal.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int keyboard, terminal;
	char key;

	if (argc < 2 || openpty(&keyboard, &terminal, NULL, NULL, NULL))
		err(2, "no terminal");
	if (fork()) {
		dup2(terminal, STDIN_FILENO);
		execvp(argv[1], argv + 1);
		err(2, "%s", argv[1]);
	}

	prctl(PR_SET_PDEATHSIG, SIGTERM);
	while (read(STDIN_FILENO, &key, 1) == 1 && write(keyboard, &key, 1) == 1)
		;
	return 0;
}
