// SPDX-License-Identifier: GPL-2.0
/* Reads a blob, and learns its labels and references from the tables that dtc adds. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "rewire.h"

static const void *load(const char *file)
{
	FILE *stream = fopen(file, "rb");
	struct stat status;
	size_t size;
	void *blob;
	int error;

	if (!stream || fstat(fileno(stream), &status))
		fail("%s: %s", file, strerror(errno));
	blob = allocate(status.st_size + sizeof(struct fdt_header));
	size = fread(blob, 1, status.st_size, stream);
	fclose(stream);
	error = fdt_check_full(blob, size);
	if (error)
		fail("%s is not a compiled tree: %s", file, fdt_strerror(error));
	return blob;
}

static void unflatten(const void *blob, int offset, struct node *node)
{
	const char *name, *value;
	int item, length;

	fdt_for_each_property_offset(item, blob, offset) {
		value = fdt_getprop_by_offset(blob, item, &name, &length);
		set_property(node, name, value, length);
	}
	fdt_for_each_subnode(item, blob, offset)
		unflatten(blob, item, add_child(node, fdt_get_name(blob, item, NULL)));
}

static struct node *find_path(struct node *node, const char *path)
{
	char *rest = format("%s", path);

	while (node && rest) {
		const char *name = strsep(&rest, "/");

		if (*name)
			node = find_child(node, name);
	}
	return node;
}

static struct node *find_phandle(struct node *root, uint32_t phandle)
{
	for (struct node *node = root; node; node = next_node(node)) {
		const struct property *own = find_property(node, "phandle");

		if (own && own->length == CELL && get_cell(own, 0) == phandle)
			return node;
	}
	return NULL;
}

static bool has_cell_at(const struct property *property, unsigned long offset)
{
	return property && property->length >= CELL && offset <= property->length - sizeof(fdt32_t);
}

static void read_symbol(struct node *root, const struct property *symbol)
{
	struct node *node = find_path(root, symbol->value);

	if (!node)
		fail("/__symbols__: %s is \"%s\", which is no node", symbol->name, symbol->value);
	add_label(node, symbol->name);
}

/* A place is "path:property:offset". */
static void read_fixup(struct node *root, const char *label, const char *place)
{
	char *rest = format("%s", place);
	const struct node *node = find_path(root, strsep(&rest, ":"));
	const char *name = strsep(&rest, ":");
	struct property *property = node && rest ? find_property(node, name) : NULL;

	if (!property || !matches(rest, "^[0-9]{1,9}$") || !has_cell_at(property, atoi(rest)))
		fail("/__fixups__: %s is used at \"%s\", which is no cell", label, place);
	add_reference(property, atoi(rest), format("&%s", label));
}

static void read_local_fixup(struct node *root, const struct node *table, const char *name,
			     struct property *property, uint32_t offset)
{
	struct node *target;
	uint32_t phandle;

	if (!has_cell_at(property, offset))
		fail("%s: %s has no cell at offset %u", table->path, name, offset);
	phandle = fdt32_ld((const fdt32_t *)(property->value + offset));
	target = find_phandle(root, phandle);
	if (!target)
		fail("%s: %s refers to phandle 0x%02x, which no node has", table->path, name, phandle);
	add_reference(property, offset, target->labels ? format("&%s", target->labels->name) :
		      format("&{%s}", target->path))->node = target;
}

/* The table mirrors the tree, and has the offsets of a property's phandles for its value. */
static void read_local_fixups(struct node *root, const struct node *table, const struct node *node)
{
	if (!node)
		fail("%s stands for no node", table->path);
	for_each(offsets, table->properties) {
		for (int i = 0; i < offsets->length / CELL; i++)
			read_local_fixup(root, table, offsets->name,
					 find_property(node, offsets->name), get_cell(offsets, i));
	}
	for_each(child, table->children)
		read_local_fixups(root, child, find_child(node, child->name));
}

struct node *read_tree(const char *file)
{
	struct node *root = new_tree();

	unflatten(load(file), 0, root);
	for_each(symbol, add_child(root, "__symbols__")->properties)
		read_symbol(root, symbol);
	for_each(fixup, add_child(root, "__fixups__")->properties) {
		for (int at = 0; at < fixup->length; at += strlen(fixup->value + at) + 1)
			read_fixup(root, fixup->name, fixup->value + at);
	}
	read_local_fixups(root, add_child(root, "__local_fixups__"), root);
	return root;
}
