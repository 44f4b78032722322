// SPDX-License-Identifier: GPL-2.0
/* A tree in memory. libfdt's own editing puts what is new first, and order matters here. */

#include "rewire.h"

struct node *new_tree(void)
{
	struct node *root = allocate(sizeof(*root));

	root->name = "";
	root->path = "/";
	return root;
}

/* In the order of the source. */
struct node *next_node(const struct node *node)
{
	if (node->children)
		return node->children;
	while (node && !node->next)
		node = node->parent;
	return node ? node->next : NULL;
}

struct node *find_child(const struct node *parent, const char *name)
{
	struct node *child = parent->children;

	while (child && strcmp(child->name, name))
		child = child->next;
	return child;
}

struct node *add_child(struct node *parent, const char *name)
{
	struct node **link = &parent->children;

	while (*link && strcmp((*link)->name, name))
		link = &(*link)->next;
	if (!*link) {
		*link = allocate(sizeof(**link));
		(*link)->parent = parent;
		(*link)->name = name;
		(*link)->path = format("%s/%s", parent->parent ? parent->path : "", name);
	}
	return *link;
}

void add_label(struct node *node, const char *name)
{
	struct label **link = &node->labels;

	while (*link)
		link = &(*link)->next;
	*link = allocate(sizeof(**link));
	(*link)->name = name;
}

struct property *find_property(const struct node *node, const char *name)
{
	struct property *property = node->properties;

	while (property && strcmp(property->name, name))
		property = property->next;
	return property;
}

/* The copy of the value has a NUL after it, so any value can be read as a string. */
struct property *set_property(struct node *node, const char *name, const void *value, int length)
{
	struct property **link = &node->properties;

	while (*link && strcmp((*link)->name, name))
		link = &(*link)->next;
	if (!*link)
		*link = allocate(sizeof(**link));
	(*link)->name = name;
	(*link)->value = memcpy(allocate(length + 1), value, length);
	(*link)->length = length;
	(*link)->references = NULL;
	return *link;
}

struct property *set_cells(struct node *node, const char *name, const uint32_t *cells, int count)
{
	fdt32_t *value = allocate(count * CELL);

	for (int i = 0; i < count; i++)
		value[i] = cpu_to_fdt32(cells[i]);
	return set_property(node, name, value, count * CELL);
}

uint32_t get_cell(const struct property *property, int index)
{
	return fdt32_ld((const fdt32_t *)property->value + index);
}

struct reference *find_reference(const struct property *property, int offset)
{
	struct reference *reference = property->references;

	while (reference && reference->offset != offset)
		reference = reference->next;
	return reference;
}

struct reference *add_reference(struct property *property, int offset, const char *name)
{
	struct reference **link = &property->references;

	while (*link)
		link = &(*link)->next;
	*link = allocate(sizeof(**link));
	(*link)->offset = offset;
	(*link)->name = name;
	return *link;
}

/* The first cells of a value, such as "&gpio2 0x05". */
const char *format_cells(const struct property *property, int count)
{
	const char *text = "";

	for (int i = 0; i < count; i++) {
		const struct reference *reference = find_reference(property, i * CELL);

		text = format("%s%s%s", text, i ? " " : "",
			      reference ? reference->name : format("0x%02x", get_cell(property, i)));
	}
	return text;
}
