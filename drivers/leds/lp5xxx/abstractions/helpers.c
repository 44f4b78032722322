// SPDX-License-Identifier: GPL-2.0

#include "helpers.h"

/* compat/ may have its own versions of these. */
#ifndef set_binary_field
#define set_binary_field(field, value) ((field) = (value))
#endif
#ifndef gpio_link
#define gpio_link(desc, consumer) 0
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

int lp5xxx_led_compose_name(struct device *parent, struct fwnode_handle *node,
			    char name[LED_MAX_NAME_SIZE])
{
	struct led_init_data init_data = { .fwnode = node };

	return led_compose_name(parent, &init_data, name);
}

/* The core reads a node only along with its name, so this is the rest of what it would do. */
static void led_adopt_node(struct led_classdev *cdev, struct fwnode_handle *node)
{
	device_set_node(cdev->dev, node);
	led_read_color(cdev, node);
	fwnode_property_read_string(node, "linux,default-trigger", &cdev->default_trigger);
	led_trigger_set_default(cdev);
}

int lp5xxx_led_register(struct device *parent, struct lp5xxx_led *led, struct fwnode_handle *node)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct led_init_data from_node = { .fwnode = node };
	struct led_init_data *init_data = cdev->name ? NULL : &from_node;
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
	if (node && !init_data)
		led_adopt_node(cdev, node);
	/* The core has taken any max-brightness in the node, however large. */
	if (cdev->max_brightness != max_brightness) {
		cdev->max_brightness = max_brightness;
		cdev->brightness = min(cdev->brightness, max_brightness);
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
	led_sysfs_disable(cdev);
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

bool lp5xxx_led_changes_trigger(struct lp5xxx_led *led)
{
#ifdef CONFIG_LEDS_TRIGGERS
	if (!down_read_trylock(&led->mc.led_cdev.trigger_lock))
		return true;
	up_read(&led->mc.led_cdev.trigger_lock);
#endif
	return false;
}

static DEFINE_MUTEX(lp5xxx_globals);

void lp5xxx_globals_lock(void)
{
	mutex_lock(&lp5xxx_globals);
}

void lp5xxx_globals_unlock(void)
{
	mutex_unlock(&lp5xxx_globals);
}

void lp5xxx_lock_init(struct lp5xxx_lock *lock)
{
	raw_spin_lock_init(&lock->raw);
}

unsigned long lp5xxx_lock(struct lp5xxx_lock *lock) __acquires(&lock->raw)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&lock->raw, flags);
	return flags;
}

void lp5xxx_unlock(struct lp5xxx_lock *lock, unsigned long flags) __releases(&lock->raw)
{
	raw_spin_unlock_irqrestore(&lock->raw, flags);
}

void lp5xxx_work_init(struct delayed_work *work, work_func_t func)
{
	INIT_DELAYED_WORK(work, func);
}

void lp5xxx_work_queue(struct delayed_work *work, unsigned int delay_ms, bool replace)
{
	if (replace)
		mod_delayed_work(system_dfl_wq, work, msecs_to_jiffies(delay_ms));
	else
		queue_delayed_work(system_dfl_wq, work, msecs_to_jiffies(delay_ms));
}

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

static bool gpio_identify(struct device_node *node, const char *property, struct lp5xxx_line *line)
{
	struct of_phandle_args args;
	int cells;

	if (of_parse_phandle_with_args_map(node, property, "gpio", 0, &args))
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
	return dev_of_node(dev) && gpio_identify(dev_of_node(dev), property, line);
}

bool lp5xxx_gpio_named_elsewhere(struct device *dev, const char *property,
				 const struct lp5xxx_line *line)
{
	struct device_node *node;
	struct lp5xxx_line other;

	for_each_node_with_property(node, property) {
		if (node != dev_of_node(dev) && gpio_identify(node, property, &other) &&
		    other.controller == line->controller &&
		    !memcmp(other.cells, line->cells, sizeof(other.cells))) {
			of_node_put(node);
			return true;
		}
	}
	return false;
}

bool lp5xxx_of_from_overlay(struct fwnode_handle *node)
{
	return is_of_node(node) && of_node_check_flag(to_of_node(node), OF_OVERLAY);
}

/* bindgen has no stable name for the members of an anonymous union. */
void lp5xxx_attribute_set(struct device_attribute *attr,
			  ssize_t (*show)(struct device *, struct device_attribute *, char *),
			  ssize_t (*store)(struct device *, struct device_attribute *,
					   const char *, size_t))
{
	attr->show = show;
	attr->store = store;
}

void lp5xxx_group_set(struct attribute_group *group, struct attribute **attrs,
		      umode_t (*is_visible)(struct kobject *, struct attribute *, int))
{
	group->attrs = attrs;
	group->is_visible = is_visible;
}

void lp5xxx_binary_set(struct bin_attribute *attr,
		       ssize_t (*read)(struct file *, struct kobject *,
				       const struct bin_attribute *, char *, loff_t, size_t),
		       ssize_t (*write)(struct file *, struct kobject *,
					const struct bin_attribute *, char *, loff_t, size_t))
{
	set_binary_field(attr->read, read);
	set_binary_field(attr->write, write);
}

void lp5xxx_group_set_binary(struct attribute_group *group,
			     const struct bin_attribute *const *attrs,
			     umode_t (*is_visible)(struct kobject *,
						   const struct bin_attribute *, int))
{
	set_binary_field(group->bin_attrs, attrs);
	set_binary_field(group->is_bin_visible, is_visible);
}

struct dentry *lp5xxx_debugfs_create_file(const char *name, umode_t mode, struct dentry *parent,
					  void *data, const struct file_operations *operations)
{
	return debugfs_create_file(name, mode, parent, data, operations);
}

void lp5xxx_dget(struct dentry *dentry)
{
	dget(dentry);
}

#if IS_BUILTIN(CONFIG_I2C)
u32 lp5xxx_i2c_functionality(struct i2c_adapter *adapter)
{
	return i2c_get_functionality(adapter);
}
#endif

#ifdef CONFIG_SPI_MASTER
size_t lp5xxx_spi_max_transfer(struct spi_device *spi)
{
	return spi_max_transfer_size(spi);
}

/*
 * A write has no @received. Some controllers let go of the chip select between
 * two transfers, so a read too is one wherever the bus can send and receive at once.
 */
int lp5xxx_spi_transfer(struct spi_device *spi, const u8 *sent, u8 *received, size_t header,
			size_t length)
{
	struct spi_transfer transfer = { .tx_buf = sent, .rx_buf = received, .len = length };
	bool one_way = spi->controller->flags & SPI_CONTROLLER_HALF_DUPLEX || spi->mode & SPI_3WIRE;

	if (received && one_way)
		return spi_write_then_read(spi, sent, header, received + header, length - header);
	return spi_sync_transfer(spi, &transfer, 1);
}
#endif
