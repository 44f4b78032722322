/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LOAD_H
#define LOAD_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_CHIPS	4
#define MAX_PIXELS	66
#define COLOURS		3
#define MAX_OUTPUTS	(MAX_CHIPS * MAX_PIXELS * COLOURS)
#define MAX_FRAMES	1000

#define NS_PER_US	1000LL
#define NS_PER_MS	1000000LL
#define NS_PER_S	1000000000LL

/* One RGB LED. Pixel n of a chip has outputs 3n, 3n + 1 and 3n + 2. */
struct pixel {
	uint8_t brightness;
	uint8_t colour[COLOURS];
};

/* What every LED is to show, and which of its files a frame writes. */
struct scene {
	struct pixel pixels[MAX_CHIPS * MAX_PIXELS];
	bool new_brightness[MAX_CHIPS * MAX_PIXELS];
	bool new_colour[MAX_CHIPS * MAX_PIXELS];
	int count;
};

/* Changes the scene into that of this frame. */
typedef void workload_fn(struct scene *scene, int frame);

/* files.c */
int open_file(int flags, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *read_file(int fd);
void write_file(int fd, const char *text);
int64_t read_field(int fd, const char *key);

/* clocks.c */
int64_t now_ns(void);
void sleep_ns(int64_t ns);
int64_t own_cpu_ns(void);
int64_t others_cpu_ns(void);

/* slab.c */
struct slab_use {
	int64_t objects;
	/* What kmalloc() has taken straight from the page allocator. */
	int64_t large;
};

struct slab_use slab_use(void);

/* leds.c: the drivers' side */
void leds_open(char **chips, int chip_count, int pixels, const char *way);
struct writes *leds_prepare(struct scene *scene);
void leds_write(const struct writes *writes);
void leds_free(struct writes *writes);
void leds_set_all(const char *file, const char *text);

/* light.c: the simulator's side */
void light_open(char **chips, int chip_count, int pixels, bool is_zone);
void light_of(const struct scene *scene, uint16_t *levels);
void light_check(const uint16_t *wanted);
void light_await(const uint16_t *wanted);
int64_t light_changed_ns(void);
void light_levels(uint16_t *levels);
void wire_clear(void);
void wire_print_costs(int64_t cpu_ns, int frames);
void wire_print_floor(void);

/* count.c */
void count_frames(struct scene *scene, workload_fn *step, int64_t length_ns);

/* show.c */
void show_grey(struct scene *scene);
void show_one_by_one(struct scene *scene, workload_fn *step, int count);
void show_blinking(struct scene *scene, int count);

/* workloads.c */
workload_fn *workload_find(const char *name);

#endif
