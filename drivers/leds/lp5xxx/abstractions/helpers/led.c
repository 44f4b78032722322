// SPDX-License-Identifier: GPL-2.0

#include "../helpers.h"

/* compat/ may have its own versions of these. */
#ifndef led_hide_multi_color
static void led_hide_multi_color(struct led_init_data *init_data, char *function, size_t size)
{
}
#endif
#ifndef led_read_color
#define led_read_color(cdev, node) fwnode_property_read_u32(node, "color", &(cdev)->color)
#endif

static struct lp5xxx_led *to_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct lp5xxx_led, mc.led_cdev);
}

static void led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	to_led(cdev)->set(to_led(cdev), brightness);
}

static int led_set_blocking(struct led_classdev *cdev, enum led_brightness brightness)
{
	return to_led(cdev)->set_blocking(to_led(cdev), brightness);
}

const char *lp5xxx_led_color_name(u8 color)
{
	return led_get_color_name(color);
}

/* What the core makes an LED's name from. */
struct led_naming {
	struct led_init_data init_data;
	char function[LED_MAX_NAME_SIZE];
};

static struct led_init_data *name_by_node(struct led_naming *naming, struct fwnode_handle *node)
{
	naming->init_data = (struct led_init_data){ .fwnode = node };
	led_hide_multi_color(&naming->init_data, naming->function, sizeof(naming->function));
	return &naming->init_data;
}

int lp5xxx_led_compose_name(struct device *parent, struct fwnode_handle *node,
			    char name[LED_MAX_NAME_SIZE])
{
	struct led_naming naming;

	return led_compose_name(parent, name_by_node(&naming, node), name);
}

/* The core reads a node only along with its name, so this is the rest of what it would do. */
static void led_adopt_node(struct led_classdev *cdev, struct fwnode_handle *node)
{
	device_set_node(cdev->dev, node);
	led_read_color(cdev, node);
	fwnode_property_read_string(node, "linux,default-trigger", &cdev->default_trigger);
	led_trigger_set_default(cdev);
}

/*
 * The driver core takes a reference to a device's software node when it adds the device, and drops
 * that reference when it deletes the device. But an LED's device gets its node only after it has
 * been added. So take the reference here, or unregistering the LED would free the board's node.
 */
static void led_get_software_node(struct led_classdev *cdev)
{
	struct fwnode_handle *node = dev_fwnode(cdev->dev);

	if (node && !is_software_node(node))
		node = node->secondary;
	if (is_software_node(node))
		fwnode_handle_get(node);
}

int lp5xxx_led_register(struct device *parent, struct lp5xxx_led *led, struct fwnode_handle *node)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct led_naming naming;
	struct led_init_data *init_data = cdev->name ? NULL : name_by_node(&naming, node);
	unsigned int max_brightness = cdev->max_brightness;
	int error;

	cdev->brightness_set = led_set;
	cdev->brightness_set_blocking = led_set_blocking;
#ifdef CONFIG_LEDS_TRIGGERS
	/* The core does this only after it has made the files that take the lock. */
	init_rwsem(&cdev->trigger_lock);
#endif
	if (led->mc.num_colors)
		error = led_classdev_multicolor_register_ext(parent, &led->mc, init_data);
	else
		error = led_classdev_register_ext(parent, cdev, init_data);
	if (error)
		return error;

	mutex_lock(&cdev->led_access);
	if (node && !(init_data && init_data->fwnode))
		led_adopt_node(cdev, node);
	led_get_software_node(cdev);
	/* The core has taken any max-brightness in the node, however large. */
	if (cdev->max_brightness != max_brightness) {
		cdev->max_brightness = max_brightness;
		cdev->brightness = min_t(unsigned int, cdev->brightness, max_brightness);
	}
	mutex_unlock(&cdev->led_access);
	return 0;
}

/*
 * led_classdev_unregister() removes the trigger and flushes the work while the
 * sysfs files are still there and the LED is still listed. So first shut out
 * whoever could attach a trigger again, and afterwards cancel what a last write
 * to multi_intensity, which cannot be shut out, may have queued. By then the
 * files and the trigger have gone, and blink_timer calls brightness_set directly,
 * so nothing is left that could queue the work again.
 */
void lp5xxx_led_unregister(struct lp5xxx_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	mutex_lock(&cdev->led_access);
	down_write(&leds_list_lock);
	led_sysfs_disable(cdev);
	up_write(&leds_list_lock);
#ifdef CONFIG_LEDS_TRIGGERS
	down_write(&cdev->trigger_lock);
	cdev->default_trigger = "none";
	up_write(&cdev->trigger_lock);
#endif
	mutex_unlock(&cdev->led_access);

	led_classdev_unregister(cdev);
	cancel_work_sync(&cdev->set_brightness_work);
	timer_delete_sync(&cdev->blink_timer);
}

void lp5xxx_led_set_brightness(struct lp5xxx_led *led, u32 brightness)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

#ifdef CONFIG_LEDS_TRIGGERS
	if (!brightness && READ_ONCE(cdev->trigger))
		return;
#endif
	if (!led_sysfs_is_disabled(cdev))
		led_set_brightness(cdev, brightness);
}

bool lp5xxx_led_trylock(struct lp5xxx_led *led)
{
	return mutex_trylock(&led->mc.led_cdev.led_access);
}

void lp5xxx_led_unlock(struct lp5xxx_led *led)
{
	mutex_unlock(&led->mc.led_cdev.led_access);
}

/*
 * Whether whoever holds led_access has also taken trigger_lock for writing. A write to the
 * trigger file does that. So does a write to the brightness file, which may have a trigger to
 * stop, before it sets the brightness. A write to multi_intensity never does.
 *
 * Registering or unregistering a trigger takes trigger_lock too, without led_access but inside
 * leds_list_lock, so trying that lock rules them out.
 */
bool lp5xxx_led_holder_has_trigger_lock(struct lp5xxx_led *led)
{
	bool is_held = false;

#ifdef CONFIG_LEDS_TRIGGERS
	if (!down_write_trylock(&leds_list_lock))
		return false;
	is_held = !down_read_trylock(&led->mc.led_cdev.trigger_lock);
	if (!is_held)
		up_read(&led->mc.led_cdev.trigger_lock);
	up_write(&leds_list_lock);
#endif
	return is_held;
}

bool lp5xxx_led_name_is_taken(const char *name)
{
	struct led_classdev *cdev;
	bool is_taken = false;

	down_read(&leds_list_lock);
	/*
	 * An LED stays listed for a moment after its device has been freed. So look only at
	 * our own, which lp5xxx_led_unregister() marks before that.
	 */
	list_for_each_entry(cdev, &leds_list, node)
		if (cdev->brightness_set == led_set && !(cdev->flags & LED_SYSFS_DISABLE))
			is_taken |= !strcmp(dev_name(cdev->dev), name);
	up_read(&leds_list_lock);
	return is_taken;
}
