/* SPDX-License-Identifier: GPL-2.0 */
/*
 * bindgen's input: the headers that the kernel crate's bindings leave out, and
 * functions in place of the macros and inline functions that Rust cannot call.
 */

#ifndef LP5XXX_HELPERS_H
#define LP5XXX_HELPERS_H

/* bindgen gets an enum wrong if it meets a forward declaration first. */
#include <linux/hrtimer.h>

#include <linux/dcache.h>
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/led-class-multicolor.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/rwsem.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>
#include <uapi/linux/uleds.h>

/*
 * The LED core's callbacks take an enum, which Rust in a module cannot name in
 * the way that control-flow integrity asks for. These take integers instead.
 */
struct lp5xxx_led {
	struct led_classdev_mc mc;
	void (*set)(void *led, u32 brightness);
	int (*set_blocking)(void *led, u32 brightness);
};

struct lp5xxx_lock {
	raw_spinlock_t raw;
};

struct lp5xxx_event {
	wait_queue_head_t queue;
	atomic_t count;
};

struct lp5xxx_work {
	struct work_struct work;
	struct hrtimer timer;
};

/* A GPIO line as a device tree names it, once any nexus has been followed. */
struct lp5xxx_line {
	u32 controller;
	u32 cells[3];
	bool active_low;
};

/* The LED core exports these, but declares them in a private header. */
extern struct rw_semaphore leds_list_lock;
extern struct list_head leds_list;

const char *lp5xxx_led_color_name(u8 color);
int lp5xxx_led_compose_name(struct device *parent, struct fwnode_handle *node,
			    char name[LED_MAX_NAME_SIZE]);
int lp5xxx_led_register(struct device *parent, struct lp5xxx_led *led, struct fwnode_handle *node);
void lp5xxx_led_unregister(struct lp5xxx_led *led);
void lp5xxx_led_set_brightness(struct lp5xxx_led *led, u32 brightness);
bool lp5xxx_led_trylock(struct lp5xxx_led *led);
void lp5xxx_led_unlock(struct lp5xxx_led *led);
bool lp5xxx_led_holder_has_trigger_lock(struct lp5xxx_led *led);
bool lp5xxx_led_name_is_taken(const char *name);

void lp5xxx_usleep_range(unsigned long min, unsigned long max);

void lp5xxx_globals_lock(void);
void lp5xxx_globals_unlock(void);

void lp5xxx_lock_init(struct lp5xxx_lock *lock, const char *name, struct lock_class_key *key);
unsigned long lp5xxx_lock(struct lp5xxx_lock *lock);
void lp5xxx_unlock(struct lp5xxx_lock *lock, unsigned long flags);

void lp5xxx_rwsem_init(struct rw_semaphore *lock, const char *name, struct lock_class_key *key);

void lp5xxx_event_init(struct lp5xxx_event *event);
int lp5xxx_event_count(struct lp5xxx_event *event);
void lp5xxx_event_notify(struct lp5xxx_event *event);
int lp5xxx_event_wait(struct lp5xxx_event *event, int seen, ktime_t deadline, unsigned int state);

void lp5xxx_work_init(struct lp5xxx_work *work, work_func_t func);
void lp5xxx_work_schedule(struct lp5xxx_work *work, ktime_t time);
void lp5xxx_work_cancel(struct lp5xxx_work *work);

int lp5xxx_pm_enable(struct device *dev, int (*suspend)(const void *target),
		     void (*resume)(const void *target), const void *target, int delay_ms);
void lp5xxx_pm_disable(struct device *dev);
int lp5xxx_pm_runtime_suspend(struct device *dev);
int lp5xxx_pm_runtime_resume(struct device *dev);
void lp5xxx_pm_get(struct device *dev);
void lp5xxx_pm_put(struct device *dev);
bool lp5xxx_pm_is_forbidden(struct device *dev);
void lp5xxx_pm_mark_last_busy(struct device *dev);

struct gpio_desc *lp5xxx_gpio_get(struct device *dev, const char *name);
int lp5xxx_gpio_link(struct gpio_desc *desc, struct device *consumer);
int lp5xxx_gpio_output(struct gpio_desc *desc, bool active);
int lp5xxx_gpio_set(struct gpio_desc *desc, bool active);
int lp5xxx_gpio_level(struct gpio_desc *desc);
void lp5xxx_gpio_put(struct gpio_desc *desc);
bool lp5xxx_gpio_identify(struct device *dev, const char *property, struct lp5xxx_line *line);
bool lp5xxx_gpio_is_proxy(struct gpio_desc *desc);
bool lp5xxx_gpio_is_orphaned(struct gpio_desc *desc);
bool lp5xxx_gpio_any_user(const struct lp5xxx_line *line,
			  bool (*test)(const void *data, struct fwnode_handle *node,
				       const char *property),
			  const void *data);

bool lp5xxx_of_from_overlay(struct fwnode_handle *node);
bool lp5xxx_of_is_compatible(struct fwnode_handle *node, const char *compatible);
bool lp5xxx_of_is_enabled(struct fwnode_handle *node);
bool lp5xxx_of_has_children(struct fwnode_handle *node);

void lp5xxx_attribute_set(struct device_attribute *attr,
			  ssize_t (*show)(struct device *, struct device_attribute *, char *),
			  ssize_t (*store)(struct device *, struct device_attribute *,
					   const char *, size_t));
void lp5xxx_group_set(struct attribute_group *group, struct attribute **attrs,
		      umode_t (*is_visible)(struct kobject *, struct attribute *, int));
void lp5xxx_binary_set(struct bin_attribute *attr,
		       ssize_t (*read)(struct file *, struct kobject *,
				       const struct bin_attribute *, char *, loff_t, size_t),
		       ssize_t (*write)(struct file *, struct kobject *,
					const struct bin_attribute *, char *, loff_t, size_t));
void lp5xxx_group_set_binary(struct attribute_group *group,
			     const struct bin_attribute *const *attrs,
			     umode_t (*is_visible)(struct kobject *,
						   const struct bin_attribute *, int));

struct dentry *lp5xxx_debugfs_create_file(const char *name, umode_t mode, struct dentry *parent,
					  void *data, const struct file_operations *operations);
void lp5xxx_dget(struct dentry *dentry);

u32 lp5xxx_i2c_functionality(struct i2c_adapter *adapter);
struct i2c_adapter *lp5xxx_i2c_root_adapter(struct i2c_adapter *adapter);
bool lp5xxx_spi_can_receive(struct spi_device *spi);
size_t lp5xxx_spi_max_transfer(struct spi_device *spi);
int lp5xxx_spi_transfer(struct spi_device *spi, const u8 *sent, u8 *received, size_t header,
			size_t length);

#endif /* LP5XXX_HELPERS_H */
