// SPDX-License-Identifier: GPL-2.0
/*
 * Releases the lines of a gpio-hog when its overlay goes. Linux 7.3 does not note
 * which node hogged a line, so it would keep them for good.
 */

#include <linux/gpio/driver.h>
#include <linux/notifier.h>

#include "sim.h"

#if BEFORE(6, 18)
/* These series release the lines themselves. */
int sim_hogs_watch(struct gpio_chip *gc)
{
	return 0;
}
#else
struct hog_watch {
	struct notifier_block block;
	struct gpio_chip *gc;
	/* By line. A node has lost its properties by the time it is removed. */
	const struct device_node *owners[SIM_GPIOS];
};

static void note_hog(struct hog_watch *watch, const struct device_node *node)
{
	u32 line;

	if (node->parent != dev_of_node(watch->gc->parent) ||
	    !of_node_check_flag(node, OF_POPULATED))
		return;

	for (int i = 0; !of_property_read_u32_index(node, "gpios", i, &line); i += 2)
		if (line < SIM_GPIOS && !watch->owners[line])
			watch->owners[line] = node;
}

static void release_hog(struct hog_watch *watch, const struct device_node *node)
{
	for (int line = 0; line < SIM_GPIOS; line++) {
		if (watch->owners[line] != node)
			continue;
		gpiochip_free_own_desc(gpio_device_get_desc(watch->gc->gpiodev, line));
		watch->owners[line] = NULL;
	}
}

static int tree_changed(struct notifier_block *block, unsigned long action, void *arg)
{
	struct hog_watch *watch = container_of(block, struct hog_watch, block);
	struct of_reconfig_data *change = arg;
	int state = of_reconfig_get_state_change(action, change);

	if (state == OF_RECONFIG_CHANGE_ADD)
		note_hog(watch, change->dn);
	else if (state == OF_RECONFIG_CHANGE_REMOVE)
		release_hog(watch, change->dn);
	return NOTIFY_OK;
}

static void unwatch(void *block)
{
	of_reconfig_notifier_unregister(block);
}

int sim_hogs_watch(struct gpio_chip *gc)
{
	struct hog_watch *watch = devm_kzalloc(gc->parent, sizeof(*watch), GFP_KERNEL);
	int err;

	if (!watch)
		return -ENOMEM;

	watch->gc = gc;
	watch->block.notifier_call = tree_changed;
	/* After gpiolib, which marks a hog that it took as populated. */
	watch->block.priority = -1;
	err = of_reconfig_notifier_register(&watch->block);
	return err ?: devm_add_action_or_reset(gc->parent, unwatch, &watch->block);
}
#endif
