// SPDX-License-Identifier: GPL-2.0
/* Uses LEDs from inside the kernel, in ways that sysfs cannot. */

#include <linux/delay.h>
#include <linux/irq_work.h>
#include <linux/leds.h>
#include <linux/module.h>

#include "sim.h"

static struct led_trigger trigger = { .name = "sim" };
static struct device *consumer;

static DEFINE_MUTEX(irq_lock);
static unsigned int irq_value;

/* The value for the next suspend, or -1. */
static atomic_t armed = ATOMIC_INIT(-1);

#if BEFORE(6, 12)
/* There is no led_get(). This takes what led_put() gives back. */
static struct led_classdev *get_led(char *name)
{
	struct led_classdev *led, *found = ERR_PTR(-ENODEV);

	down_read(&leds_list_lock);
	list_for_each_entry(led, &leds_list, node) {
		if (!strcmp(dev_name(led->dev), name) &&
		    try_module_get(led->dev->parent->driver->owner)) {
			get_device(led->dev);
			found = led;
			break;
		}
	}
	up_read(&leds_list_lock);
	return found;
}
#else
static struct led_classdev *get_led(char *name)
{
	struct led_lookup_data lookup = {
		.provider = name, .dev_id = dev_name(consumer), .con_id = name,
	};
	struct led_classdev *led;

	led_add_lookup(&lookup);
	led = led_get(consumer, name);
	led_remove_lookup(&lookup);
	return led == ERR_PTR(-EPROBE_DEFER) ? ERR_PTR(-ENODEV) : led;
}
#endif

int sim_led_sync(char *name, unsigned int value)
{
	struct led_classdev *led = get_led(name);
	int err;

	if (IS_ERR(led))
		return PTR_ERR(led);

	err = led_set_brightness_sync(led, value);
	led_put(led);
	return err;
}

int sim_led_hold(char *name, unsigned int ms)
{
	struct led_classdev *led = get_led(name);
	struct device *dev;

	if (IS_ERR(led))
		return PTR_ERR(led);

	/* A reference does not keep the led_classdev, but unregistering waits for this lock. */
	dev = get_device(led->dev);
	scoped_guard(device, dev) {
		scoped_guard(mutex, &led->led_access)
			msleep(ms);
		led_put(led);
	}
	put_device(dev);
	return 0;
}

static void fire(struct irq_work *work)
{
	led_trigger_event(&trigger, irq_value);
}

void sim_led_irq(unsigned int value)
{
	static struct irq_work work = IRQ_WORK_INIT_HARD(fire);

	guard(mutex)(&irq_lock);
	irq_value = value;
	irq_work_queue(&work);
	irq_work_sync(&work);
}

void sim_led_arm(unsigned int value)
{
	atomic_set(&armed, value);
}

void sim_led_fire_armed(void)
{
	int value = atomic_xchg(&armed, -1);

	if (value < 0)
		return;
	led_trigger_event(&trigger, value);
	msleep(20);
}

int sim_leds_init(void)
{
	int err;

	consumer = root_device_register("lp5xxx-sim");
	if (IS_ERR(consumer))
		return PTR_ERR(consumer);

	err = led_trigger_register(&trigger);
	if (err)
		root_device_unregister(consumer);
	return err;
}

void sim_leds_exit(void)
{
	led_trigger_unregister(&trigger);
	root_device_unregister(consumer);
}
