// SPDX-License-Identifier: GPL-2.0

#include <linux/gpio/driver.h>

#include "../helpers.h"

/* compat/ may have its own version of this. */
#ifndef gpio_link
#define gpio_link(desc, consumer) 0
#endif

struct gpio_desc *lp5xxx_gpio_get(struct device *dev, const char *name)
{
	return gpiod_get_optional(dev, name, GPIOD_ASIS);
}

int lp5xxx_gpio_link(struct gpio_desc *desc, struct device *consumer)
{
	return gpio_link(desc, consumer);
}

int lp5xxx_gpio_output(struct gpio_desc *desc, bool active)
{
	return gpiod_direction_output(desc, active);
}

int lp5xxx_gpio_set(struct gpio_desc *desc, bool active)
{
	return gpiod_set_value_cansleep(desc, active);
}

int lp5xxx_gpio_level(struct gpio_desc *desc)
{
	return gpiod_get_value_cansleep(desc);
}

void lp5xxx_gpio_put(struct gpio_desc *desc)
{
	gpiod_put(desc);
}

bool lp5xxx_gpio_is_proxy(struct gpio_desc *desc)
{
	return gpiod_is_shared(desc);
}

bool lp5xxx_gpio_is_orphaned(struct gpio_desc *desc)
{
	/* The pointer is only compared, so it needs no lock. */
	return IS_ENABLED(CONFIG_GPIOLIB) && !gpiod_to_chip(desc);
}

/* Fails past the property's last entry, and for an entry that is empty or malformed. */
static bool gpio_identify(struct device_node *node, const char *property, int index,
			  struct lp5xxx_line *line)
{
	struct of_phandle_args args;
	int cells;

	if (of_parse_phandle_with_args_map(node, property, "gpio", index, &args))
		return false;

	*line = (struct lp5xxx_line){ .controller = args.np->phandle };
	of_node_put(args.np);
	/* The last of several cells has the flags. */
	cells = args.args_count;
	if (cells > 1)
		line->active_low = args.args[--cells] & 1;
	if (cells > ARRAY_SIZE(line->cells))
		return false;
	memcpy(line->cells, args.args, cells * sizeof(u32));
	return true;
}

bool lp5xxx_gpio_identify(struct device *dev, const char *property, struct lp5xxx_line *line)
{
	return dev_of_node(dev) && gpio_identify(dev_of_node(dev), property, 0, line);
}

#ifdef CONFIG_OF
static bool has_suffix(const char *name, const char *word)
{
	const char *dash = strrchr(name, '-');

	return !strcmp(dash ? dash + 1 : name, word);
}

/*
 * The names are those that gpiolib reads. A hog's gpios, a count and a path in
 * /__symbols__ have such names too, and the OF core would log an error for each.
 */
static bool lists_gpios(struct device_node *node, const char *property)
{
	struct device_node *controller;
	u32 first;

	if (!has_suffix(property, "gpios") && !has_suffix(property, "gpio"))
		return false;
	if (strstr(property, "nr-gpio") || of_find_property(node, "gpio-hog", NULL) ||
	    of_property_read_u32(node, property, &first))
		return false;

	/* An entry of 0 is a hole in a list. */
	controller = of_find_node_by_phandle(first);
	of_node_put(controller);
	return controller || !first;
}

static bool names_line(struct device_node *node, const char *property,
		       const struct lp5xxx_line *line)
{
	int count = of_count_phandle_with_args(node, property, "#gpio-cells");
	struct lp5xxx_line other;

	for (int index = 0; index < count; index++)
		if (gpio_identify(node, property, index, &other) &&
		    other.controller == line->controller &&
		    !memcmp(other.cells, line->cells, sizeof(other.cells)))
			return true;
	return false;
}

/*
 * A reference to a node does not keep its parent and its sibling alive, and of_find_all_nodes()
 * follows those pointers. The OF core frees the nodes of an overlay only after the
 * OF_OVERLAY_POST_REMOVE notification, so a walk of the tree blocks that notification until it has
 * ended.
 */
struct tree_walk {
	struct notifier_block notifier;
	struct completion done;
};

static int await_walk(struct notifier_block *notifier, unsigned long action, void *data)
{
	if (action == OF_OVERLAY_POST_REMOVE)
		wait_for_completion(&container_of(notifier, struct tree_walk, notifier)->done);
	return NOTIFY_DONE;
}
#endif

bool lp5xxx_gpio_any_user(const struct lp5xxx_line *line,
			  bool (*test)(const void *data, struct fwnode_handle *node,
				       const char *property),
			  const void *data)
{
	bool found = false;
#ifdef CONFIG_OF
	struct tree_walk walk = { .notifier = { .notifier_call = await_walk, .priority = INT_MAX } };
	struct device_node *node = NULL;
	struct property *property;

	init_completion(&walk.done);
	/* It fails only for a block that is registered already. */
	of_overlay_notifier_register(&walk.notifier);
	while (!found && (node = of_find_all_nodes(node))) {
		/* A property that is removed meanwhile lasts as long as its node. */
		for_each_property_of_node(node, property) {
			found = found || (lists_gpios(node, property->name) &&
					  names_line(node, property->name, line) &&
					  test(data, of_fwnode_handle(node), property->name));
		}
	}
	of_node_put(node);
	complete_all(&walk.done);
	/* This waits for await_walk() to return. */
	of_overlay_notifier_unregister(&walk.notifier);
#endif
	return found;
}
