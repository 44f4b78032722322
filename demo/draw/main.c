// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: draw [COMMAND...]
 *
 * Draws the light of every bound chip, from the duty cycle at its outputs:
 * an LP50xx as a ring, an LP586x line by line. With a command, it draws the
 * light that this leaves; if DEMO_TERMINAL is set, it redraws while this runs.
 */

#include <err.h>
#include <glob.h>
#include <libgen.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "draw.h"

#define MAX_CHIPS	32
#define LINES		11
#define WIDTH		(3 * SINKS)
#define HALF_WIDTH	36
#define FULL_DUTY	65535.0
#define GAMMA		2.2
#define REDRAW_US	40000

struct picture {
	struct cell {
		bool has_led;
		double light[3];
	} cells[LINES][WIDTH];
	int width, height;
};

static struct chip chips[MAX_CHIPS];
static int chip_count;

/* Red, green and blue of each LED_COLOR_ID_. Infrared is drawn as dim red. */
static const double palette[][3] = {
	{ 1, 1, 1 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, .5, 0 },
	{ .3, 0, 1 }, { 1, 1, 0 }, { .1, 0, 0 }, { 1, 1, 1 }, { 1, 1, 1 },
	{ .5, 0, .5 }, { 1, .25, 0 }, { 1, .3, .5 }, { 0, 1, 1 }, { .5, 1, 0 },
};

static bool is_bound(const char *name)
{
	char path[96];

	snprintf(path, sizeof(path), "/sys/kernel/debug/lp5xxx/%.31s", name);
	return !access(path, F_OK);
}

static void find_chips(void)
{
	glob_t found = { 0 };

	glob(SIM "/*/light", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && i < MAX_CHIPS; i++) {
		struct chip *chip = &chips[chip_count];

		snprintf(chip->name, sizeof(chip->name), "%s", basename(dirname(found.gl_pathv[i])));
		if (!is_bound(chip->name))
			continue;
		read_wiring(chip);
		chip_count++;
	}
	globfree(&found);
	if (!chip_count)
		errx(1, "the driver has no simulated chip");
}

static int count_packages(const struct chip *chip, int from, int to)
{
	int count = 0;

	for (int i = from; i < to; i++)
		count += chip->outputs[i].wired && chip->outputs[i].package == i;
	return count;
}

static struct cell *place(struct picture *picture, const struct chip *chip, int package)
{
	int count = count_packages(chip, 0, MAX_OUTPUTS), x, y;

	if (chip->is_matrix) {
		y = package / SINKS;
		x = 3 * count_packages(chip, y * SINKS, package);
	} else if (count < 6 || count > 12) {
		/* Too few or too many for a ring. */
		y = count_packages(chip, 0, package) / 12;
		x = 3 * (count_packages(chip, 0, package) % 12);
	} else {
		double angle = 2 * M_PI * count_packages(chip, 0, package) / count;

		/* Nine rows high. A character is about half as wide as it is tall. */
		y = 4 - lround(4 * cos(angle));
		x = 9 + lround(9.1 * sin(angle));
	}
	picture->width = fmax(picture->width, x + 1);
	picture->height = fmax(picture->height, y + 1);
	return &picture->cells[y][x];
}

static void paint(struct picture *picture, const struct chip *chip)
{
	unsigned int index, duty;
	char path[64];
	FILE *light;

	snprintf(path, sizeof(path), SIM "/%.31s/light", chip->name);
	light = fopen(path, "r");
	if (!light)
		err(1, "%s", path);

	memset(picture, 0, sizeof(*picture));
	while (fscanf(light, "%u %*u %u %*u %*u %*u", &index, &duty) == 2 && index < MAX_OUTPUTS) {
		const struct output *output = &chip->outputs[index];
		unsigned int id = output->color_id;
		struct cell *cell;

		if (!output->wired)
			continue;
		if (id >= sizeof(palette) / sizeof(*palette))
			id = 0;
		cell = place(picture, chip, output->package);
		cell->has_led = true;
		for (int i = 0; i < 3; i++)
			cell->light[i] += palette[id][i] * duty / FULL_DUTY;
	}
	fclose(light);
}

static void print_cell(const struct cell *cell)
{
	int rgb[3];

	for (int i = 0; i < 3; i++)
		rgb[i] = lround(255 * pow(fmin(cell->light[i], 1), 1 / GAMMA));
	if (!cell->has_led)
		putchar(' ');
	else if (rgb[0] || rgb[1] || rgb[2])
		printf("\033[38;2;%d;%d;%dm●\033[m", rgb[0], rgb[1], rgb[2]);
	else
		printf("\033[90m·\033[m");
}

/* Prints one or two chips side by side. Returns the number of lines. */
static int print_row(const struct chip *chip, const struct picture *picture, int count)
{
	int height = fmax(picture[0].height, picture[count - 1].height);

	printf("\n  ");
	for (int i = 0; i < count; i++) {
		int length = printf("%s at %s, simulated", chip[i].part, chip[i].name);

		printf("%*s", i + 1 < count ? HALF_WIDTH - length : 0, "");
	}
	for (int y = 0; y < height; y++) {
		printf("\n    ");
		for (int i = 0; i < count; i++)
			for (int x = 0; x < (i + 1 < count ? HALF_WIDTH : picture[i].width); x++)
				print_cell(&picture[i].cells[y][x]);
	}
	putchar('\n');
	return height + 2;
}

/* Whether the chip after @i starts a run of one part, as the tiles of a panel do. */
static bool twins_follow(int i)
{
	return i + 2 < chip_count && !strcmp(chips[i + 1].part, chips[i + 2].part) &&
	       strcmp(chips[i].part, chips[i + 1].part);
}

static int draw(void)
{
	static struct picture pictures[MAX_CHIPS];
	int lines = 1, count;

	for (int i = 0; i < chip_count; i++)
		paint(&pictures[i], &chips[i]);
	for (int i = 0; i < chip_count; i += count) {
		count = i + 1 < chip_count && pictures[i].width < HALF_WIDTH &&
			pictures[i + 1].width < HALF_WIDTH && !twins_follow(i) ? 2 : 1;
		lines += print_row(&chips[i], &pictures[i], count);
	}
	putchar('\n');
	return lines;
}

/* Returns the command's exit status. */
static int follow(char **command)
{
	bool live = getenv("DEMO_TERMINAL");
	pid_t child = fork();
	int status = 0;

	if (child < 0)
		err(1, "fork");
	if (!child) {
		execvp(command[0], command);
		err(127, "%s", command[0]);
	}

	/* An interrupt ends the command, and the last picture is still drawn whole. */
	signal(SIGINT, SIG_IGN);
	while (!waitpid(child, &status, live ? WNOHANG : 0)) {
		printf("\033[%dA\r", draw());
		fflush(stdout);
		usleep(REDRAW_US);
	}
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int main(int argc, char **argv)
{
	int status = 0;

	setvbuf(stdout, NULL, _IOFBF, 0);
	find_chips();
	if (argc > 1)
		status = follow(argv + 1);
	draw();
	return status;
}
