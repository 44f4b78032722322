// SPDX-License-Identifier: GPL-2.0
/*
 * One test for each thing that some kernel since Linux 5.10 lacks. Vendors and stable
 * series take backports, so the version number does not tell. try-features.sh compiles
 * each by itself, and backports.h makes up for those that fail.
 */

#include <linux/build_bug.h>
#include <linux/compiler.h>

#define EXISTS(expression)		static_assert(sizeof(typeof(expression) *))
#define HAS_TYPE(expression, type)	static_assert(__same_type(expression, type))
#define FIELD(type, name)		(((struct type *)0)->name)

#ifdef TRY_CONST_BIN_ATTRIBUTE
#include <linux/sysfs.h>
ssize_t example(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
		char *buffer, loff_t offset, size_t count);
HAS_TYPE(FIELD(bin_attribute, read), &example);
HAS_TYPE(FIELD(attribute_group, bin_attrs), const struct bin_attribute *const *);
#endif

#ifdef TRY_DEVICE_SET_NODE
#include <linux/device.h>
EXISTS(device_set_node);
#endif

/* No header shows that gpiolib guards its chips with SRCU. This came in the same release. */
#ifdef TRY_GPIO_SAFE_REMOVAL
#include <linux/gpio/driver.h>
struct gpio_device *example(const void *data, int (*match)(struct gpio_chip *, const void *));
HAS_TYPE(&gpio_device_find, &example);
#endif

#ifdef TRY_GPIO_SHARING
#include <linux/gpio/consumer.h>
EXISTS(gpiod_is_shared);
#endif

#ifdef TRY_GPIO_SET_RESULT
#include <linux/gpio/consumer.h>
HAS_TYPE(gpiod_set_value_cansleep(NULL, 0), int);
#endif

#ifdef TRY_HRTIMER_SETUP
#include <linux/hrtimer.h>
EXISTS(hrtimer_setup);
#endif

#ifdef TRY_I2C_PROBE_WITHOUT_ID
#include <linux/i2c.h>
int example(struct i2c_client *client);
HAS_TYPE(FIELD(i2c_driver, probe), &example);
#endif

#ifdef TRY_KREALLOC_NODE_ALIGN
#include <linux/slab.h>
#ifndef krealloc_node_align
EXISTS(krealloc_node_align);
#endif
#endif

#ifdef TRY_LED_COLOR_FIELD
#include <linux/leds.h>
EXISTS(FIELD(led_classdev, color));
#endif

#ifdef TRY_LED_GET_COLOR_NAME
#include <linux/leds.h>
EXISTS(led_get_color_name);
#endif

#ifdef TRY_LED_MAX_INTENSITY
#include <linux/led-class-multicolor.h>
EXISTS(FIELD(mc_subled, max_intensity));
#endif

#ifdef TRY_MIGHT_SLEEP_WITHOUT_OFFSET
#include <linux/kernel.h>
EXISTS(__might_sleep("", 0));
#endif

#ifdef TRY_PM_GET_IF_ACTIVE_ALONE
#include <linux/pm_runtime.h>
EXISTS(pm_runtime_get_if_active(NULL));
#endif

#ifdef TRY_PRINTK_WITH_UNDERSCORE
#include <linux/printk.h>
EXISTS(_printk);
#endif

#ifdef TRY_SPI_NO_RX
#include <linux/spi/spi.h>
EXISTS(SPI_NO_RX);
#endif

#ifdef TRY_SYSTEM_DFL_WQ
#include <linux/workqueue.h>
EXISTS(system_dfl_wq);
#endif

#ifdef TRY_TIMER_DELETE_SYNC
#include <linux/timer.h>
EXISTS(timer_delete_sync);
#endif
