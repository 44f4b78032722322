// SPDX-License-Identifier: GPL-2.0
/* Chooses a bus of the simulated board for each chip. */

#include "rewire.h"

enum { I2C0, I2C1, SPI0, BUSES };

static struct bus {
	const char *label;
	bool taken;
	/* Which of the user's buses it stands in for. */
	const char *original;
} buses[BUSES] = {
	[I2C0] = { .label = "&i2c0" },
	[I2C1] = { .label = "&i2c1" },
	[SPI0] = { .label = "&spi0" },
};

/* What a node is called in the source: a fragment goes by its target. */
const char *title(const struct node *node)
{
	const struct property *target;

	if (strcmp(node->name, "__overlay__"))
		return node->parent ? node->name : "/";
	target = find_property(node->parent, "target");
	if (target && target->length != CELL)
		fail("%s: target is <%s>, which is not one phandle", node->parent->path,
		     format_cells(target, target->length / CELL));
	if (target)
		return format_cells(target, 1);
	target = find_property(node->parent, "target-path");
	if (!target)
		fail("%s has neither a target nor a target-path", node->parent->path);
	return target->value;
}

/* The bus of that name, if the simulated board has one. */
static struct bus *own_bus(const char *name)
{
	for (int i = 0; i < BUSES; i++) {
		if (!strcmp(name, buses[i].label))
			return &buses[i];
	}
	return strcmp(name, "&i2c_arm") ? NULL : &buses[I2C1];
}

/* Call this for every chip before bus_for(). */
void reserve_bus(const struct node *chip)
{
	struct bus *bus = own_bus(title(chip->parent));

	if (bus)
		bus->taken = true;
}

/* I2C reserves the addresses below 8, so such a reg is a chip select. */
static bool looks_like_spi(const struct node *chip)
{
	const struct property *reg = find_property(chip, "reg");

	for_each(property, chip->properties) {
		if (matches(property->name, "^spi-"))
			return true;
	}
	return reg && reg->length == CELL && get_cell(reg, 0) < 8;
}

const char *bus_for(const struct node *chip)
{
	const struct node *parent = chip->parent;
	const char *name = title(parent);
	const char *original = strcmp(parent->name, "__overlay__") ? parent->path : name;
	struct bus *bus = own_bus(name);

	if (bus)
		return bus->label;
	for (int i = 0; i < BUSES; i++) {
		if (buses[i].original && !strcmp(buses[i].original, original))
			return buses[i].label;
	}

	if (!strstr(name, "i2c") && (strstr(name, "spi") || looks_like_spi(chip)))
		bus = &buses[SPI0];
	else
		bus = &buses[buses[I2C1].taken ? I2C0 : I2C1];
	if (bus->taken)
		fail("%s is one bus too many: %s, so check the overlay in parts", name,
		     "the simulated board has two for I2C and one for SPI");
	bus->taken = true;
	bus->original = original;
	note_once("%s is simulated by %s", name, bus->label);
	return bus->label;
}

static bool is_fragment_for(const struct node *node, const char *name)
{
	/* __local_fixups__ has nodes of that name too, one level further down. */
	return !strcmp(node->name, "__overlay__") && node->parent && node->parent->parent &&
	       !node->parent->parent->parent && !strcmp(title(node), name);
}

/* The simulated buses are always enabled, but most boards disable theirs until asked. */
void check_bus_status(const struct node *root, const struct node *chip)
{
	const struct node *bus = chip->parent;
	const struct property *status = find_property(bus, "status");
	const char *name = title(bus);
	bool is_the_boards = is_fragment_for(bus, name);

	for (const struct node *node = root; is_the_boards && node; node = next_node(node)) {
		if (is_fragment_for(node, name))
			status = find_property(node, "status") ?: status;
	}
	if (status && !matches(status->value, "^ok(ay)?$"))
		warn_once("%s is disabled, so its chips get no driver: give it status = \"okay\"", name);
	else if (!status && is_the_boards)
		warn_once("%s has no status = \"okay\": if your board disables it, nothing will light", name);
}
