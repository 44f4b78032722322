// SPDX-License-Identifier: GPL-2.0
/* Makes and wires a chip for each device-tree node under a simulated bus. */

#include <linux/notifier.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "sim.h"

#define MAX_ADDRESSES	16

LIST_HEAD(sim_chips);

/* Serialises making and removing chips, which cannot all be done under sim_lock. */
static DEFINE_MUTEX(population_lock);

static bool tracing;

void sim_name(char *name, unsigned int bus, unsigned int address)
{
	if (bus == SIM_SPI_BUS)
		scnprintf(name, SIM_NAME_SIZE, "spi0.%u", address);
	else
		scnprintf(name, SIM_NAME_SIZE, "%u-%04x", bus, address);
}

struct sim_chip *sim_chip_find(const char *name)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		if (!strcmp(chip->name, name))
			return chip;
	return NULL;
}

void sim_chip_collect_breaches(struct sim_chip *chip)
{
	const char *text;
	s32 reg;

	while ((text = sim_model_take_breach(chip->model, &reg))) {
		if (reg < 0)
			sim_breach(chip->name, "%s", text);
		else
			sim_breach(chip->name, "%s (register 0x%03x)", text, reg);
	}
}

static void update_pins(struct sim_chip *chip, bool bootloader)
{
	bool enabled = sim_gpio_level(chip->enable, true);
	struct sim_pins pins = {
		.supplied = sim_supply_level(chip->vcc) && sim_supply_level(chip->vio),
		.enable = enabled,
		.vled = sim_supply_level(chip->vled),
		.vsync = sim_gpio_level(chip->vsync, false),
		.bootloader = bootloader,
		.vsync_rises = sim_gpio_rises(chip->vsync),
	};

	if (enabled != chip->enabled)
		sim_log_event(chip->name, enabled ? "EN 1" : "EN 0");
	chip->enabled = enabled;
	chip->powered = pins.supplied && enabled;

	if (sim_model_set_pins(chip->model, &pins, ktime_get_ns()))
		sim_log_event(chip->name, "VSYNC");
	sim_chip_collect_breaches(chip);
	sim_await_check(chip);
}

void sim_chips_update_pins(bool bootloader)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		update_pins(chip, bootloader);
}

void sim_chips_trace(bool on)
{
	struct sim_chip *chip;

	tracing = on;
	list_for_each_entry(chip, &sim_chips, list)
		sim_model_set_tracing(chip->model, on);
}

void sim_chips_hurry(bool on)
{
	struct sim_chip *chip;

	sim_settings.hurried = on;
	list_for_each_entry(chip, &sim_chips, list)
		sim_model_set_hurried(chip->model, on);
}

static int show(struct seq_file *m, enum sim_view view)
{
	static char text[SZ_32K];
	struct sim_chip *chip = m->private;
	int len;

	guard(mutex)(&sim_lock);
	len = sim_model_show(chip->model, view, text, sizeof(text), ktime_get_ns());
	if (len < 0)
		return -EFBIG;
	seq_write(m, text, len);
	return 0;
}

static int light_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_LIGHT);
}

static int lit_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_LIT);
}

static int state_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_STATE);
}

static int registers_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_REGISTERS);
}

static int extremes_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_EXTREMES);
}

static int frames_show(struct seq_file *m, void *unused)
{
	return show(m, SIM_FRAMES);
}

static struct sim_model *new_model(struct device_node *node)
{
	struct sim_model *model = NULL;
	const char *name;

	for (int i = 0; !model && !of_property_read_string_index(node, "compatible", i, &name); i++)
		model = sim_model_new(name, strlen(name));
	return model;
}

static void fit_led(struct sim_chip *chip, struct device_node *led)
{
	u32 dot;

	if (!of_property_read_u32(led, "reg", &dot)) {
		sim_model_fit(chip->model, dot, ktime_get_ns());
		return;
	}

	for (int i = 0; !of_property_read_u32_index(led, "led-sources", i, &dot); i++)
		sim_model_fit(chip->model, dot, ktime_get_ns());
}

static void fit_leds(struct sim_chip *chip)
{
	u32 dots = 0;

	of_property_read_u32(chip->node, "sim,dots", &dots);
	for (u32 dot = 0; dot < min(dots, SIM_MAX_DOTS); dot++)
		sim_model_fit(chip->model, dot, ktime_get_ns());

	for_each_child_of_node_scoped(chip->node, child) {
		bool childless = true;

		for_each_child_of_node_scoped(child, grandchild) {
			fit_led(chip, grandchild);
			childless = false;
		}
		if (childless)
			fit_led(chip, child);
	}
}

static void add_chip(unsigned int bus, struct device_node *node, u32 address)
{
	struct sim_chip *chip __free(kfree) = kzalloc_obj(*chip);

	if (!chip || address >= (bus == SIM_SPI_BUS ? SIM_SPI_SELECTS : 0x80))
		return;

	sim_name(chip->name, bus, address);
	if (sim_chip_find(chip->name))
		return;

	chip->model = new_model(node);
	if (!chip->model)
		return;

	chip->pages = sim_model_pages(chip->model);
	chip->broadcast = sim_model_broadcast(chip->model);
	/* The one-page parts, the LP50xx, have no SPI port. */
	if (bus == SIM_SPI_BUS && chip->pages == 1) {
		sim_model_free(chip->model);
		return;
	}

	chip->node = of_node_get(node);
	chip->bus = bus;
	chip->address = address;
	chip->enable = sim_gpio_wire(node, "enable-gpios");
	chip->vsync = sim_gpio_wire(node, "vsync-gpios");
	if (of_property_present(node, "sim,vsync-open"))
		chip->vsync.index = -1;
	chip->drops_enable = of_property_present(node, "sim,drops-enable");
	chip->vcc = sim_supply_wire(node, "vcc-supply");
	chip->vio = sim_supply_wire(node, "vio-supply");
	chip->vled = sim_supply_wire(node, "vled-supply");

	scoped_guard(mutex, &sim_lock) {
		sim_model_set_silicon(chip->model, sim_silicon, ktime_get_ns());
		sim_model_set_tracing(chip->model, tracing);
		sim_model_set_hurried(chip->model, sim_settings.hurried);
		chip->enabled = sim_gpio_level(chip->enable, true);
		update_pins(chip, true);
		list_add_tail(&chip->list, &sim_chips);
	}

	chip->proc = proc_mkdir(chip->name, sim_proc);
	if (chip->proc) {
		proc_create_single_data("light", 0444, chip->proc, light_show, chip);
		proc_create_single_data("lit", 0444, chip->proc, lit_show, chip);
		proc_create_single_data("state", 0444, chip->proc, state_show, chip);
		proc_create_single_data("registers", 0444, chip->proc, registers_show, chip);
		proc_create_single_data("extremes", 0444, chip->proc, extremes_show, chip);
		proc_create_single_data("frames", 0444, chip->proc, frames_show, chip);
		proc_create_data("await", 0200, chip->proc, &sim_await_ops, chip);
	}
	retain_and_null_ptr(chip);
}

/* Makes the chips of a node that it does not have yet, and fits its LEDs. */
static void add_node(unsigned int bus, struct device_node *node)
{
	struct sim_chip *chip;
	u32 address;

	if (of_property_present(node, "sim,absent"))
		return;

	guard(mutex)(&population_lock);
	if (of_property_present(node, "sim,addresses")) {
		for (int i = 0; i < MAX_ADDRESSES; i++)
			if (!of_property_read_u32_index(node, "sim,addresses", i, &address))
				add_chip(bus, node, address);
	} else if (!of_property_read_u32(node, "reg", &address)) {
		add_chip(bus, node, address);
	}

	guard(mutex)(&sim_lock);
	list_for_each_entry(chip, &sim_chips, list)
		if (chip->node == node)
			fit_leds(chip);
}

/* Removes the chips of a node, or all of them. */
static void remove_node(struct device_node *node)
{
	struct sim_chip *chip, *next;

	guard(mutex)(&population_lock);
	list_for_each_entry_safe(chip, next, &sim_chips, list) {
		if (node && chip->node != node)
			continue;

		/* This waits for readers, and they take sim_lock. */
		proc_remove(chip->proc);
		scoped_guard(mutex, &sim_lock) {
			list_del(&chip->list);
			sim_wake_stalled();
		}
		sim_model_free(chip->model);
		of_node_put(chip->node);
		kfree(chip);
	}
}

/* Call before registering the controller, so that the chips precede their drivers. */
void sim_chips_populate(unsigned int bus, struct device_node *node)
{
	WRITE_ONCE(sim_buses[bus].node, node);
	for_each_child_of_node_scoped(node, child)
		add_node(bus, child);
}

static int bus_of(struct device_node *node)
{
	for (int bus = 0; node->parent && bus < ARRAY_SIZE(sim_buses); bus++)
		if (node->parent == READ_ONCE(sim_buses[bus].node))
			return bus;
	return -1;
}

static int before_buses(struct notifier_block *block, unsigned long action, void *arg)
{
	struct of_reconfig_data *change = arg;
	int bus = bus_of(change->dn);

	if (bus >= 0 && (action == OF_RECONFIG_ATTACH_NODE ||
			 of_reconfig_get_state_change(action, change) == OF_RECONFIG_CHANGE_ADD))
		add_node(bus, change->dn);
	return NOTIFY_OK;
}

static int after_buses(struct notifier_block *block, unsigned long action, void *arg)
{
	struct of_reconfig_data *change = arg;

	if (bus_of(change->dn) < 0)
		return NOTIFY_OK;

	/* The second case is a placeholder that an overlay had filled in. */
	if (action == OF_RECONFIG_DETACH_NODE ||
	    (of_reconfig_get_state_change(action, change) == OF_RECONFIG_CHANGE_REMOVE &&
	     !of_property_present(change->dn, "compatible")))
		remove_node(change->dn);
	return NOTIFY_OK;
}

/* The bus cores add and remove their devices at priority 0, between these two. */
static struct notifier_block early = { .notifier_call = before_buses, .priority = 1 };
static struct notifier_block late = { .notifier_call = after_buses, .priority = -1 };

int sim_chips_init(void)
{
	int err;

	/* The tree cannot change, so the chips are those that the bootloader merged. */
	if (!IS_ENABLED(CONFIG_OF_DYNAMIC))
		return 0;

	err = of_reconfig_notifier_register(&early);
	if (err)
		return err;

	err = of_reconfig_notifier_register(&late);
	if (err)
		of_reconfig_notifier_unregister(&early);
	return err;
}

void sim_chips_exit(void)
{
	of_reconfig_notifier_unregister(&early);
	of_reconfig_notifier_unregister(&late);
	remove_node(NULL);
}
