/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LP5XXX_SIM_H
#define LP5XXX_SIM_H

#include <linux/cleanup.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/seq_buf.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include "compat.h"
#include "model/model.h"

#define SIM_GPIOS	64
#define SIM_SUPPLIES	4
#define SIM_I2C_BUSES	2
#define SIM_SPI_BUS	SIM_I2C_BUSES
#define SIM_SPI_SELECTS	4
#define SIM_NAME_SIZE	12
#define SIM_MAX_DOTS	198U

/* Guards all simulator state. Never held while a transfer waits. */
extern struct mutex sim_lock;
extern struct proc_dir_entry *sim_proc;

/* bus.c */

struct sim_bus {
	struct device_node *node;
	bool suspended;
};

enum sim_fault {
	SIM_FAULT_NONE,
	SIM_FAULT_NACK,
	SIM_FAULT_SHORT,
	SIM_FAULT_TIMEOUT,
	SIM_FAULT_CUT,
	SIM_FAULT_SUSPENDED,
};

/* One call into a controller. An @hz of 0 stands for the I2C clock. */
struct sim_transfer {
	unsigned int bus, address;
	unsigned int messages, reads, bits, hz;
};

/* One direction of a transfer. A @reg of -1 continues at the chip's pointer. */
struct sim_message {
	unsigned int bus, address;
	int reg;
	u8 *data;
	size_t len;
	bool read;
	bool unlogged;
};

enum sim_usb { SIM_NO_USB, SIM_FT260, SIM_MCP2221, SIM_CH341, SIM_CP2112, SIM_TINY_USB };

struct sim_settings {
	enum sim_fault fail_kind;
	int fail_skip, fail_count;
	u32 fail_percent, fail_seed;
	bool wire_time, hurried;
	/* So much of the end of each transfer is spun, not slept. */
	u32 wire_spin_us;
	u32 i2c_hz;
	u32 spi_max, spi_cut;
	bool spi_cs_drop;
	/* How many more combined transfers lose arbitration. */
	u32 i2c_arbitration;
	/* Limits that the adapters enforce and do not declare. */
	struct {
		u16 max_write, max_read;
		int error;
	} i2c_hidden;
	enum sim_usb i2c_usb;
};

extern struct sim_bus sim_buses[SIM_I2C_BUSES + 1];
extern struct sim_settings sim_settings;
extern const struct dev_pm_ops sim_bus_pm_ops;

enum sim_fault sim_transfer_begin(const struct sim_transfer *transfer);
bool sim_deliver(const struct sim_message *message, enum sim_fault fault);
void sim_transfer_end(bool failed);
void sim_transfer_refused(void);
int sim_fault_errno(enum sim_fault fault);
void sim_wake_stalled(void);
void sim_stats_clear(void);
int sim_stats_show(struct seq_file *m, void *unused);

/* chips.c */

/* A GPIO line or a supply; an @index of -1 is not connected to the board. */
struct sim_wire {
	int index;
	bool inverted;
};

struct sim_chip {
	struct list_head list;
	char name[SIM_NAME_SIZE];
	struct device_node *node;
	struct proc_dir_entry *proc;
	struct sim_model *model;
	unsigned int bus, address, pages, broadcast;
	struct sim_wire enable, vsync, vcc, vio, vled;
	bool enabled, powered, stalled, failing, drops_enable;
	u32 timeout_ms;
	/* The transfers that it hears before it drops out, and those that it then misses. */
	int drop_skip, drop_count;
	bool dropped;
	struct sim_waiter *waiter;
};

extern struct list_head sim_chips;

void sim_name(char *name, unsigned int bus, unsigned int address);
struct sim_chip *sim_chip_find(const char *name);
void sim_chip_collect_breaches(struct sim_chip *chip);
void sim_chips_update_pins(bool bootloader);
void sim_chips_trace(bool on);
void sim_chips_hurry(bool on);
void sim_chips_populate(unsigned int bus, struct device_node *node);
int sim_chips_init(void);
void sim_chips_exit(void);

/* await.c */

extern const struct proc_ops sim_await_ops;

void sim_await_check(struct sim_chip *chip);

/* silicon.c */

extern const char *const sim_trait_names[SIM_TRAITS];
/* A bit for each enum sim_trait. */
extern u32 sim_silicon;

void sim_silicon_set(u32 traits);
int sim_silicon_show(struct seq_file *m, void *unused);

/* board.c */

extern struct platform_driver sim_gpio_driver, sim_supply_driver;

struct sim_wire sim_gpio_wire(struct device_node *node, const char *property);
struct sim_wire sim_supply_wire(struct device_node *node, const char *property);
bool sim_gpio_level(struct sim_wire wire, bool unconnected);
u32 sim_gpio_rises(struct sim_wire wire);
bool sim_supply_level(struct sim_wire wire);
void sim_gpio_drive(unsigned int line, bool level, bool bootloader);
void sim_gpio_fail(unsigned int line, bool fail);
void sim_supply_switch(unsigned int index, bool on, bool bootloader);
void sim_supply_fail(unsigned int index, bool fail);
void sim_board_clear(void);
void sim_board_print(struct seq_buf *out);
int sim_board_show(struct seq_file *m, void *unused);

/* hogs.c */

struct gpio_chip;

int sim_hogs_watch(struct gpio_chip *gc);

/* log.c */

__printf(2, 3) void sim_breach(const char *name, const char *format, ...);
void sim_breaches_clear(void);
int sim_breaches_show(struct seq_file *m, void *unused);
void sim_log_message(const char *name, const struct sim_message *message, u32 reg, bool failed);
void sim_log_event(const char *name, const char *event);
void sim_log_clear(void);
extern const struct proc_ops sim_log_ops;

/* i2c.c and spi.c */

enum sim_i2c_mode { SIM_I2C_PLAIN, SIM_I2C_SMBUS_BLOCK, SIM_I2C_SMBUS_BYTE };

extern struct platform_driver sim_i2c_driver, sim_spi_driver;

void sim_i2c_set_mode(enum sim_i2c_mode mode);
void sim_i2c_set_quirks(u16 max_write, u16 max_read, u64 flags, bool comb_limits);
void sim_spi_set_half_duplex(bool on);

/* control.c and overlay.c; these two take sim_lock themselves, if at all. */

extern const struct proc_ops sim_control_ops, sim_overlay_ops;

int sim_overlay_remove(void);

/* leds.c; call without sim_lock. */

int sim_led_sync(char *name, unsigned int value);
int sim_led_hold(char *name, unsigned int ms);
void sim_led_irq(unsigned int value);
void sim_led_arm(unsigned int value);
void sim_led_fire_armed(void);
int sim_leds_init(void);
void sim_leds_exit(void);

/* hibernate.c; call without sim_lock. */

enum sim_phase { SIM_FREEZE, SIM_THAW, SIM_POWEROFF, SIM_RESTORE };

int sim_hibernate(const char *name, enum sim_phase phase);

/* sleep.c */

extern const struct dev_pm_ops sim_snapshot_pm_ops;
int sim_shutdown_init(void);
void sim_shutdown_exit(void);

void sim_snapshot(void);
int sim_asleep_show(struct seq_file *m, void *unused);

/* software-nodes.c; call without sim_lock. */

int sim_software_nodes_add(bool on_spi);
void sim_software_nodes_remove(void);

#endif
