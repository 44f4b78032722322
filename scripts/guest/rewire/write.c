// SPDX-License-Identifier: GPL-2.0
/* Writes a tree as an overlay, all of whose references are to the board's labels. */

#include <errno.h>
#include <stdio.h>

#include "rewire.h"

static void add_symbols(struct node *root)
{
	uint32_t phandle = 0;

	for (struct node *node = root; node; node = next_node(node)) {
		if (!node->labels)
			continue;
		phandle++;
		set_cells(node, "phandle", &phandle, 1);
		for_each(label, node->labels)
			set_property(add_child(root, "__symbols__"), label->name,
				     node->path, strlen(node->path) + 1);
	}
}

static void append_string(struct node *node, const char *name, const char *text)
{
	const struct property *old = find_property(node, name);
	int start = old ? old->length : 0, size = strlen(text) + 1;
	char *value = allocate(start + size);

	if (old)
		memcpy(value, old->value, start);
	memcpy(value + start, text, size);
	set_property(node, name, value, start + size);
}

static void add_fixups(struct node *root, const struct node *node, struct property *property)
{
	for_each(reference, property->references) {
		fdt32_st(property->value + reference->offset, UINT32_MAX);
		append_string(add_child(root, "__fixups__"), reference->name + strlen("&"),
			      format("%s:%s:%d", node->path, property->name, reference->offset));
	}
}

static int flatten(void *blob, const struct node *node)
{
	int error = fdt_begin_node(blob, node->name);

	for_each(property, node->properties)
		error = error ?: fdt_property(blob, property->name, property->value, property->length);
	for_each(child, node->children)
		error = error ?: flatten(blob, child);
	return error ?: fdt_end_node(blob);
}

void add_tables(struct node *root)
{
	add_symbols(root);
	for (struct node *node = root; node; node = next_node(node)) {
		for_each(property, node->properties)
			add_fixups(root, node, property);
	}
}

void write_overlay(struct node *root, const char *file)
{
	int error = -FDT_ERR_NOSPACE;
	FILE *stream;
	void *blob;

	for (int size = 4096; error == -FDT_ERR_NOSPACE; size *= 2) {
		blob = allocate(size);
		error = fdt_create(blob, size) ?: fdt_finish_reservemap(blob) ?:
			flatten(blob, root) ?: fdt_finish(blob);
	}
	if (error)
		fail("%s: %s", file, fdt_strerror(error));

	stream = fopen(file, "wb");
	if (!stream || !fwrite(blob, fdt_totalsize(blob), 1, stream) || fclose(stream))
		fail("%s: %s", file, strerror(errno));
}
