/* SPDX-License-Identifier: GPL-2.0 */
/* An entry for each test in features.c. The compiler includes this before any other file. */

#ifndef LP5XXX_BACKPORTS_H
#define LP5XXX_BACKPORTS_H

/* This is first for the reason in helpers.h. */
#include <linux/hrtimer.h>

#include <linux/gpio/consumer.h>
#include <linux/leds.h>
#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/slab.h>

#ifdef LP5XXX_LACKS_CONST_BIN_ATTRIBUTE
/* The types differ only in const, and sysfs writes to no attribute. */
#define set_binary_field(field, value) ((field) = (typeof(field))(value))
#endif

#ifdef LP5XXX_LACKS_DEVICE_SET_NODE
#include <linux/of.h>

static inline void device_set_node(struct device *dev, struct fwnode_handle *node)
{
	dev->fwnode = node;
	dev->of_node = to_of_node(node);
}
#endif

#if defined(LP5XXX_LACKS_GPIO_SAFE_REMOVAL) && defined(CONFIG_GPIOLIB)
#include <linux/gpio/driver.h>

/*
 * gpiochip_remove() does not wait for a call that is under way, so @consumer must be unbound
 * first. fw_devlink makes such a link too, but not for every tree, nor through a nexus.
 */
static inline int gpio_link(struct gpio_desc *desc, struct device *consumer)
{
	struct gpio_chip *chip = gpiod_to_chip(desc);

	if (!chip)
		return -EPROBE_DEFER;
	/* A controller that no driver has registered cannot be unbound. */
	if (!chip->parent || !chip->parent->driver)
		return 0;
	return device_link_add(consumer, chip->parent, DL_FLAG_AUTOPROBE_CONSUMER) ? 0 : -ENOMEM;
}
#define gpio_link gpio_link
#endif

#ifdef LP5XXX_LACKS_GPIO_SHARING
#define gpiod_is_shared(desc) false
#endif

#ifdef LP5XXX_LACKS_GPIO_SET_RESULT
/* Such a kernel's GPIO drivers have no way to report a failure. */
#define gpiod_set_value_cansleep(desc, value) (gpiod_set_value_cansleep(desc, value), 0)
#endif

#ifdef LP5XXX_LACKS_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef LP5XXX_LACKS_KREALLOC_NODE_ALIGN
/*
 * Every series aligns a block whose size is a power of two to that size. Rust has made
 * @size a multiple of @align. @node is only a preference.
 */
static inline void *krealloc_node_align(const void *old, size_t size, unsigned long align,
					gfp_t flags, int node)
{
	if (size && align > ARCH_KMALLOC_MINALIGN)
		size = roundup_pow_of_two(size);
	return krealloc(old, size, flags);
}

/*
 * Older kvrealloc() needs the old size, which Rust does not pass. So there is no falling
 * back to vmalloc(), and a very large device tree can meet ENOMEM in fragmented memory.
 */
#define kvrealloc_node_align krealloc_node_align
#endif

#ifdef LP5XXX_LACKS_LED_COLOR_FIELD
#include <linux/property.h>

#define led_read_color(cdev, node) ((void)0)

/*
 * Until the series that added that field, led_compose_name() had a BUG_ON() for the colour
 * LED_COLOR_ID_MULTI. Whether it can fire depends on where a stable or vendor's release has it,
 * which no header shows. So the core never sees a node that would make it fire. It gets the two
 * halves of the same name instead, and joins them with a colon.
 */
static inline void led_hide_multi_color(struct led_init_data *init_data,
					char *function, size_t size)
{
	struct fwnode_handle *node = init_data->fwnode;
	const char *name = "";
	u32 color, number;

	if (fwnode_property_present(node, "label") ||
	    fwnode_property_read_u32(node, "color", &color) || color != LED_COLOR_ID_MULTI)
		return;

	fwnode_property_read_string(node, "function", &name);
	if (fwnode_property_present(node, "function") &&
	    !fwnode_property_read_u32(node, "function-enumerator", &number))
		snprintf(function, size, "%s-%d", name, number);
	else
		strscpy(function, name, size);
	*init_data = (struct led_init_data){ .devicename = "multicolor", .default_label = function };
}
#define led_hide_multi_color led_hide_multi_color
#endif

#ifdef LP5XXX_LACKS_LED_GET_COLOR_NAME
/* The LED core exports this, but declares it in a private header. It may have gaps. */
extern const char *const led_colors[LED_COLOR_ID_MAX];

static inline const char *led_get_color_name(u8 color)
{
	return color < LED_COLOR_ID_MAX ? led_colors[color] : NULL;
}
#endif

#ifdef LP5XXX_LACKS_LED_MAX_INTENSITY
/*
 * This gives the name to mc_subled.channel, which is the driver's to use and which this
 * one does not, so the layout stays the kernel's. The core then takes any intensity;
 * LedOps says that a driver must expect as much.
 */
#define channel max_intensity
#include <linux/led-class-multicolor.h>
#undef channel
#endif

/* For 6.18's multicolour class. A core without the flag has nothing that reads it. */
#ifndef LED_MULTI_COLOR
#define LED_MULTI_COLOR 0
#endif

#ifdef LP5XXX_LACKS_PM_GET_IF_ACTIVE_ALONE
#include <linux/pm_runtime.h>
/* The second argument is ign_usage_count. */
#define pm_runtime_get_if_active(dev) pm_runtime_get_if_active(dev, true)
#endif

#ifdef LP5XXX_LACKS_PRINTK_WITH_UNDERSCORE
#include <linux/device.h>

/* The crates call these names, which the link step's wrappers take over and pass on. */
int _printk(const char *fmt, ...);
void _dev_printk(const char *level, const struct device *dev, const char *fmt, ...);
#define __real__printk printk
#define __real__dev_printk dev_printk
#endif

/* Only a hint to the compiler, on the crates' helpers. */
#ifndef __realloc_size
#define __realloc_size(...)
#endif

#ifdef LP5XXX_LACKS_SPI_NO_RX
#include <linux/property.h>

/* The SPI core ignores a bus width of 0, with a warning, so read it here. */
static inline bool has_no_rx_width(struct device *dev)
{
	u32 width;

	return !device_property_read_u32(dev, "spi-rx-bus-width", &width) && !width;
}
#define spi_has_no_rx(spi) has_no_rx_width(&(spi)->dev)
#endif

#ifdef LP5XXX_LACKS_SYSTEM_DFL_WQ
#define system_dfl_wq system_unbound_wq
#endif

/* The crates use this only in CondVar::wait_interruptible_freezable(), which the driver never calls. */
#ifndef TASK_FREEZABLE
#define TASK_FREEZABLE 0
#endif

#ifdef LP5XXX_LACKS_TIMER_DELETE_SYNC
#define timer_delete_sync del_timer_sync
#endif

#endif /* LP5XXX_BACKPORTS_H */
