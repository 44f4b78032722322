// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: rewire INPUT OUTPUT [REVERSED]
 *
 * Makes an overlay that has only the LP5xxx chips of INPUT, wired to the simulated
 * board (tests/sim/board.dtsi). INPUT is an overlay or a whole tree from "dtc -@ -L",
 * whose tables tell a phandle from a number.
 *
 * REVERSED is the same with the nodes within each chip backwards. fdtoverlay reverses them
 * again, which gives the order that the driver has when the kernel applies OUTPUT.
 */

#include "rewire.h"

static bool is_overlay(const struct node *node)
{
	return !strcmp(node->name, "__overlay__");
}

/* Not a table, nor something for the Pi's loader such as __dormant__, nor within one. */
static bool is_applied(const struct node *node)
{
	for (; node; node = node->parent) {
		if (!strncmp(node->name, "__", 2) && !is_overlay(node))
			return false;
	}
	return true;
}

/* A near miss counts, so that the schema and the driver get to refuse it. */
static bool is_chip(const struct node *node)
{
	const struct property *names = find_property(node, "compatible");

	if (!names || !node->parent || !is_applied(node))
		return false;
	for (int at = 0; at < names->length; at += strlen(names->value + at) + 1) {
		if (matches(names->value + at, "[lL][pP]5(0[0-3]|8)"))
			return true;
	}
	return false;
}

static void copy_property(const struct node *from, const struct property *property, struct node *to)
{
	const char *name = property->name;

	if (!strcmp(name, "phandle") || !strcmp(name, "linux,phandle") ||
	    !strcmp(name, "pinctrl-names"))
		return;
	if (!property->references)
		set_property(to, name, property->value, property->length);
	else if (matches(name, "gpios?$"))
		rewire_gpio(from, property, to);
	else if (matches(name, "-supply$"))
		rewire_supply(property, to);
	else
		note_once("%s is left out: it refers to the rest of the board", name);
}

static void merge(struct node *from, struct node *to)
{
	from->copy = to;
	if (!is_overlay(from)) {
		for_each(label, from->labels)
			add_label(to, label->name);
	}
	for_each(property, from->properties)
		copy_property(from, property, to);
	for_each(child, from->children)
		merge(child, add_child(to, child->name));
}

/* Where a fragment goes that adds to a node which is in the output already. */
static struct node *copied_target(const struct node *node)
{
	const struct property *target;

	if (!is_overlay(node) || !is_applied(node))
		return NULL;
	target = find_property(node->parent, "target");
	if (!target || !target->references || !target->references->node)
		return NULL;
	return target->references->node->copy;
}

static void add_chip(struct node *input, struct node *output, struct node *chip)
{
	static int fragments;
	struct node *fragment, *bus;

	if (is_overlay(chip))
		fail("%s is a node of your board, whose bus is not known here: %s", title(chip),
		     "give the chip a node of its own under the bus");
	check_bus_status(input, chip);
	fragment = add_child(output, format("fragment@%d", fragments++));
	add_reference(set_cells(fragment, "target", (uint32_t []){ 0 }, 1), 0, bus_for(chip));
	bus = add_child(fragment, "__overlay__");
	set_cells(bus, "#address-cells", (uint32_t []){ 1 }, 1);
	set_cells(bus, "#size-cells", (uint32_t []){ 0 }, 1);
	merge(chip, add_child(bus, chip->name));
}

static void reverse_children(struct node *node)
{
	struct node *rest = node->children;

	node->children = NULL;
	while (rest) {
		struct node *child = rest;

		rest = child->next;
		child->next = node->children;
		node->children = child;
		reverse_children(child);
	}
}

static void reverse_chips(struct node *root)
{
	for (struct node *node = root; node; node = next_node(node)) {
		if (is_chip(node))
			reverse_children(node);
	}
}

int main(int argc, char **argv)
{
	struct node *input, *node, *output = new_tree();

	if (argc != 3 && argc != 4)
		fail("usage: rewire INPUT OUTPUT [REVERSED]");
	input = read_tree(argv[1]);

	for (node = input; node; node = next_node(node)) {
		reserve_lines(node);
		if (is_chip(node))
			reserve_bus(node);
	}
	for (node = input; node; node = next_node(node)) {
		if (copied_target(node))
			merge(node, copied_target(node));
		else if (is_chip(node))
			add_chip(input, output, node);
	}
	if (!output->children)
		fail("no chip found: no node has a compatible such as \"ti,lp5012\" or \"ti,lp5860\"");

	add_tables(output);
	write_overlay(output, argv[2]);
	if (argc == 4) {
		reverse_chips(output);
		write_overlay(output, argv[3]);
	}
	return 0;
}
