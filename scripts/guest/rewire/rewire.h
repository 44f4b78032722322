/* SPDX-License-Identifier: GPL-2.0 */
#ifndef REWIRE_H
#define REWIRE_H

#include <stdbool.h>
#include <libfdt.h>

#define CELL	((int)sizeof(fdt32_t))

/* A cell that holds a phandle. */
struct reference {
	struct reference *next;
	int offset;
	/* As in source: "&label" or "&{/path}". */
	const char *name;
	/* NULL if it is not in this tree. */
	struct node *node;
};

struct property {
	struct property *next;
	const char *name;
	char *value;
	int length;
	struct reference *references;
};

struct label {
	struct label *next;
	const char *name;
};

struct node {
	struct node *next, *parent, *children;
	const char *name, *path;
	struct property *properties;
	struct label *labels;
	/* What has become of it in the output, if anything. */
	struct node *copy;
};

#define for_each(item, list) \
	for (typeof(*(list)) *item = (list); item; item = item->next)

/* util.c. The program is short-lived, and frees nothing. */
_Noreturn void fail(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
void note_once(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
void warn_once(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
void *allocate(size_t size);
bool matches(const char *text, const char *regex);

/* tree.c. What is added goes last, and what is there already keeps its place. */
struct node *new_tree(void);
struct node *next_node(const struct node *node);
struct node *find_child(const struct node *parent, const char *name);
struct node *add_child(struct node *parent, const char *name);
void add_label(struct node *node, const char *name);
struct property *find_property(const struct node *node, const char *name);
struct property *set_property(struct node *node, const char *name, const void *value, int length);
struct property *set_cells(struct node *node, const char *name, const uint32_t *cells, int count);
uint32_t get_cell(const struct property *property, int index);
struct reference *find_reference(const struct property *property, int offset);
struct reference *add_reference(struct property *property, int offset, const char *name);
const char *format_cells(const struct property *property, int count);

/* read.c and write.c */
struct node *read_tree(const char *file);
void add_tables(struct node *root);
void write_overlay(struct node *root, const char *file);

/* buses.c */
const char *title(const struct node *node);
void reserve_bus(const struct node *chip);
const char *bus_for(const struct node *chip);
void check_bus_status(const struct node *root, const struct node *chip);

/* suppliers.c */
void reserve_lines(const struct node *node);
void rewire_gpio(const struct node *from, const struct property *property, struct node *to);
void rewire_supply(const struct property *property, struct node *to);

#endif
