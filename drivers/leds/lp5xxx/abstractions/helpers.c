// SPDX-License-Identifier: GPL-2.0

#include "helpers.h"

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

int lp5xxx_led_register(struct device *parent, struct lp5xxx_led *led, struct fwnode_handle *node)
{
	struct led_init_data init_data = { .fwnode = node };
	struct led_classdev *cdev = &led->mc.led_cdev;

	cdev->brightness_set = led_set;
	cdev->brightness_set_blocking = led_set_blocking;
#ifdef CONFIG_LEDS_TRIGGERS
	/* The core does this only after it has made the files that take the lock. */
	init_rwsem(&cdev->trigger_lock);
#endif
	if (led->mc.num_colors)
		return led_classdev_multicolor_register_ext(parent, &led->mc, &init_data);
	return led_classdev_register_ext(parent, cdev, &init_data);
}

/*
 * led_classdev_unregister() removes the trigger and flushes the work while the
 * sysfs files are still there and the LED is still listed. So first shut out
 * whoever could attach a trigger again, and afterwards cancel what a last write
 * to multi_intensity, which cannot be shut out, may have queued.
 */
void lp5xxx_led_unregister(struct lp5xxx_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	scoped_guard(mutex, &cdev->led_access) {
#ifdef CONFIG_LEDS_TRIGGERS
		guard(rwsem_write)(&cdev->trigger_lock);
#endif
		led_sysfs_disable(cdev);
		cdev->default_trigger = "none";
	}
	led_classdev_unregister(cdev);
	disable_work_sync(&cdev->set_brightness_work);
	timer_shutdown_sync(&cdev->blink_timer);
}

void lp5xxx_led_set_brightness(struct lp5xxx_led *led, u32 brightness)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	/* This orders it against writes to the LED's own files. */
	guard(mutex)(&cdev->led_access);
#ifdef CONFIG_LEDS_TRIGGERS
	if (!brightness && READ_ONCE(cdev->trigger))
		return;
#endif
	if (!led_sysfs_is_disabled(cdev))
		led_set_brightness(cdev, brightness);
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
	disable_delayed_work(work);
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

int lp5xxx_gpio_output(struct gpio_desc *desc, bool active)
{
	return gpiod_direction_output(desc, active);
}

int lp5xxx_gpio_set(struct gpio_desc *desc, bool active)
{
	return gpiod_set_value_cansleep(desc, active);
}

void lp5xxx_gpio_put(struct gpio_desc *desc)
{
	gpiod_put(desc);
}

const void *lp5xxx_of_property(struct fwnode_handle *node, const char *name, int *length)
{
	struct property *property = of_find_property(to_of_node(node), name, length);

	if (!property)
		return NULL;
	return property->value ?: "";
}

const char *lp5xxx_of_name(struct fwnode_handle *node)
{
	return is_of_node(node) ? kbasename(to_of_node(node)->full_name) : "";
}

bool lp5xxx_of_from_overlay(struct fwnode_handle *node)
{
	return is_of_node(node) && of_node_check_flag(to_of_node(node), OF_OVERLAY);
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

int lp5xxx_spi_write(struct spi_device *spi, const u8 *bytes, size_t length)
{
	return spi_write(spi, bytes, length);
}
#endif
