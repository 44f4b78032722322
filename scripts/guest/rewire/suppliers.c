// SPDX-License-Identifier: GPL-2.0
/* Chooses a GPIO line or a supply of the simulated board for each that a chip names. */

#include "rewire.h"

#define LINES		64
#define SUPPLIES	4

static struct line {
	/* The tree names this line of &gpio itself. */
	bool reserved;
	/* Which of the user's pins it stands in for. */
	const char *original;
} lines[LINES];

static bool starts_with_own_line(const struct property *property)
{
	const struct reference *controller = find_reference(property, 0);

	return controller && !strcmp(controller->name, "&gpio") &&
	       property->length >= 3 * CELL && get_cell(property, 1) < LINES;
}

/* Call this for every node before rewire_gpio(). */
void reserve_lines(const struct node *node)
{
	for_each(property, node->properties) {
		if (starts_with_own_line(property))
			lines[get_cell(property, 1)].reserved = true;
	}
}

/* Spare lines are handed out from the top. Returns -1 if there is none left. */
static int line_for(const char *pin)
{
	for (int i = LINES - 1; i >= 0; i--) {
		if (lines[i].reserved)
			continue;
		lines[i].original = lines[i].original ?: pin;
		if (!strcmp(lines[i].original, pin)) {
			note_once("<%s> is simulated by <&gpio 0x%02x>", pin, i);
			return i;
		}
	}
	return -1;
}

/* The last cell of a GPIO is its flags; those before it say which line it is. */
void rewire_gpio(const struct node *from, const struct property *property, struct node *to)
{
	const struct reference *first = property->references;
	int count = property->length / CELL, line;
	bool malformed = first->offset || first->next || count < 3 || property->length % CELL;
	struct property *copy;

	/* What is malformed stays so, for the schema to say. */
	if (malformed || (count == 3 && starts_with_own_line(property))) {
		copy = set_property(to, property->name, property->value, property->length);
		for_each(reference, first)
			add_reference(copy, reference->offset, "&gpio");
		return;
	}

	line = line_for(format_cells(property, count - 1));
	if (line < 0)
		fail("%s: %s = <%s> is one pin too many: the simulated board has %d", from->path,
		     property->name, format_cells(property, count), LINES);
	copy = set_cells(to, property->name, (uint32_t []){ 0, line, get_cell(property, count - 1) }, 3);
	add_reference(copy, 0, "&gpio");
}

/* The board's supplies are handed out in turn, and shared if they are too few. */
static const char *supply_for(const char *name)
{
	static struct node chosen;
	static int count;

	if (matches(name, "^&supply[0-3]$"))
		return name;
	if (!find_property(&chosen, name)) {
		const char *supply = format("&supply%d", count++ % SUPPLIES);

		set_property(&chosen, name, supply, strlen(supply));
		note_once("%s is simulated by %s", name, supply);
	}
	return find_property(&chosen, name)->value;
}

void rewire_supply(const struct property *property, struct node *to)
{
	const char *supply = supply_for(format_cells(property, property->length / CELL));

	add_reference(set_cells(to, property->name, (uint32_t []){ 0 }, 1), 0, supply);
}
