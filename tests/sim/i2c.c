// SPDX-License-Identifier: GPL-2.0
/* The I2C adapters. */

#include <linux/i2c.h>
#include <linux/module.h>

#include "sim.h"

static struct i2c_adapter *adapters[SIM_I2C_BUSES];
static struct i2c_adapter_quirks quirks;
static enum sim_i2c_mode mode;

void sim_i2c_set_mode(enum sim_i2c_mode new_mode)
{
	WRITE_ONCE(mode, new_mode);
}

void sim_i2c_set_quirks(u16 max_write, u16 max_read, u64 flags, bool comb_limits)
{
	quirks.flags = flags;
	quirks.max_write_len = max_write;
	quirks.max_read_len = max_read;
	quirks.max_comb_1st_msg_len = comb_limits ? max_write : 0;
	quirks.max_comb_2nd_msg_len = comb_limits ? max_read : 0;

	for (int i = 0; i < SIM_I2C_BUSES; i++) {
		if (!adapters[i])
			continue;
		/* The core reads the pointer more than once in a transfer. */
		i2c_lock_bus(adapters[i], I2C_LOCK_ROOT_ADAPTER);
		adapters[i]->quirks = max_write || max_read || flags ? &quirks : NULL;
		i2c_unlock_bus(adapters[i], I2C_LOCK_ROOT_ADAPTER);
	}
}

/* The core checks neither native SMBus nor combined messages against these two limits. */
static bool is_supported(const struct i2c_msg *msg)
{
	u16 limit = msg->flags & I2C_M_RD ? quirks.max_read_len : quirks.max_write_len;

	return !(msg->flags & ~(I2C_M_RD | I2C_M_DMA_SAFE)) && (!limit || msg->len <= limit);
}

static int check_hidden_limits(const struct i2c_msg *msgs, int num)
{
	guard(mutex)(&sim_lock);
	for (int i = 0; i < num; i++) {
		u16 limit = msgs[i].flags & I2C_M_RD ? sim_settings.i2c_hidden.max_read :
						       sim_settings.i2c_hidden.max_write;

		if (limit && msgs[i].len > limit) {
			sim_transfer_refused();
			return sim_settings.i2c_hidden.error;
		}
	}
	return 0;
}

static bool loses_arbitration(const struct i2c_msg *msgs, int num)
{
	if (!sim_settings.i2c_arbitration || num != 2 || (msgs[0].flags & I2C_M_RD) ||
	    !(msgs[1].flags & I2C_M_RD))
		return false;
	sim_settings.i2c_arbitration--;
	return true;
}

/* Whether msgs[i] only names the register that the next message reads. */
static bool is_pointer_write(const struct i2c_msg *msgs, int i, int num)
{
	return i + 1 < num && !(msgs[i].flags & I2C_M_RD) && msgs[i].len == 1 &&
	       (msgs[i + 1].flags & I2C_M_RD) && msgs[i + 1].addr == msgs[i].addr;
}

static int run(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct sim_transfer transfer = {
		.bus = adapter->nr, .address = msgs[0].addr, .messages = num,
	};
	enum sim_fault fault;
	int err, i;
	u8 none;

	if (num > 1 && (quirks.flags & I2C_AQ_NO_REP_START))
		return -EOPNOTSUPP;

	for (i = 0; i < num; i++) {
		if (!is_supported(&msgs[i]))
			return -EOPNOTSUPP;
		transfer.bits += 9 * (1 + msgs[i].len) + 2;
		transfer.reads += !!(msgs[i].flags & I2C_M_RD);
	}

	err = check_hidden_limits(msgs, num);
	if (err)
		return err;

	fault = sim_transfer_begin(&transfer);
	err = sim_fault_errno(fault);
	for (i = 0; i < num; i++) {
		struct sim_message message = {
			.bus = adapter->nr,
			.address = msgs[i].addr,
			.reg = -1,
			.data = msgs[i].len ? msgs[i].buf : &none,
			.len = msgs[i].len,
			.read = msgs[i].flags & I2C_M_RD,
			.unlogged = is_pointer_write(msgs, i, num),
		};

		if (!message.read && message.len) {
			message.reg = *message.data++;
			message.len--;
		} else if (i && is_pointer_write(msgs, i - 1, num)) {
			message.reg = msgs[i - 1].buf[0];
		}

		if (!sim_deliver(&message, fault) && !err)
			err = -ENXIO;
		/* A failed pointer write is logged as the read that it was for. */
		if (err && !message.unlogged)
			break;
	}
	if (!err && loses_arbitration(msgs, num))
		err = -EAGAIN;
	sim_transfer_end(err);

	if (fault == SIM_FAULT_SHORT)
		return num - 1;
	return err ?: num;
}

static int refuse(int error)
{
	guard(mutex)(&sim_lock);
	sim_transfer_refused();
	return error;
}

/* Sends only the first @len bytes of a write. */
static int run_part(struct i2c_adapter *adapter, const struct i2c_msg *msg, u16 len)
{
	struct i2c_msg part = *msg;

	part.len = len;
	return run(adapter, &part, 1);
}

/* The message that may be long is the last: a lone write, or the read of a pair. */
static int run_over_usb(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	static const struct {
		u16 max_write, max_read;
	} limits[] = {
		[SIM_NO_USB] = { U16_MAX, U16_MAX },
		[SIM_FT260] = { 120, 120 },
		[SIM_MCP2221] = { 60, 60 },
		[SIM_CH341] = { 26, 26 },
		[SIM_CP2112] = { 61, U16_MAX },
		[SIM_TINY_USB] = { U16_MAX, 255 },
	};
	enum sim_usb usb = READ_ONCE(sim_settings.i2c_usb);
	struct i2c_msg *last = &msgs[num - 1];

	if (last->flags & I2C_M_RD)
		return last->len > limits[usb].max_read ? refuse(-EIO) : run(adapter, msgs, num);
	if (last->len <= limits[usb].max_write)
		return run(adapter, msgs, num);
	if (usb == SIM_CP2112)
		return (u8)last->len > limits[usb].max_write ? refuse(-EINVAL) :
							       run_part(adapter, last, (u8)last->len);
	run_part(adapter, last, limits[usb].max_write);
	return refuse(-EIO);
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	return READ_ONCE(mode) == SIM_I2C_PLAIN ? run_over_usb(adapter, msgs, num) : -EOPNOTSUPP;
}

/* On -EOPNOTSUPP the core falls back to sim_i2c_xfer(). */
static int sim_i2c_smbus_xfer(struct i2c_adapter *adapter, u16 addr, unsigned short flags,
			      char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	u8 buf[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msgs[] = {
		{ .addr = addr, .buf = buf, .len = 1 },
		{ .addr = addr, .flags = I2C_M_RD },
	};
	enum sim_i2c_mode now = READ_ONCE(mode);
	int num = 2, ret;

	if (size == I2C_SMBUS_BYTE_DATA && now != SIM_I2C_PLAIN) {
		msgs[1].buf = &data->byte;
		msgs[1].len = 1;
	} else if (size == I2C_SMBUS_I2C_BLOCK_DATA && now == SIM_I2C_SMBUS_BLOCK) {
		if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
			return -EINVAL;
		msgs[1].buf = &data->block[1];
		msgs[1].len = data->block[0];
	} else {
		return -EOPNOTSUPP;
	}

	if (read_write == I2C_SMBUS_WRITE) {
		memcpy(&buf[1], msgs[1].buf, msgs[1].len);
		msgs[0].len += msgs[1].len;
		num = 1;
	}

	ret = run(adapter, msgs, num);
	if (ret < 0)
		return ret;
	return ret == num ? 0 : -EIO;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	switch (READ_ONCE(mode)) {
	case SIM_I2C_SMBUS_BLOCK:
		return I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_I2C_BLOCK;
	case SIM_I2C_SMBUS_BYTE:
		return I2C_FUNC_SMBUS_BYTE_DATA;
	default:
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	}
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.smbus_xfer = sim_i2c_smbus_xfer,
	.functionality = sim_i2c_functionality,
};

static void remove_adapter(void *data)
{
	struct i2c_adapter *adapter = data;
	int bus = adapter->nr;

	i2c_del_adapter(adapter);
	adapters[bus] = NULL;
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter;
	u32 bus;
	int err;

	if (of_property_read_u32(dev->of_node, "sim,index", &bus) || bus >= SIM_I2C_BUSES ||
	    adapters[bus])
		return -EINVAL;

	adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, "lp5xxx-sim", sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->algo = &sim_i2c_algorithm;
	adapter->nr = bus;
	adapter->retries = 3;
	adapter->dev.parent = dev;
	device_set_node(&adapter->dev, dev_fwnode(dev));
	dev_set_drvdata(dev, &sim_buses[bus]);

	sim_chips_populate(bus, dev->of_node);
	err = i2c_add_numbered_adapter(adapter);
	if (err)
		return err;
	adapters[bus] = adapter;
	return devm_add_action_or_reset(dev, remove_adapter, adapter);
}

static const struct of_device_id sim_i2c_ids[] = {
	{ .compatible = "lp5xxx-sim,i2c" },
	{ }
};

struct platform_driver sim_i2c_driver = {
	.probe = sim_i2c_probe,
	.driver = {
		.name = "lp5xxx-sim-i2c",
		.of_match_table = sim_i2c_ids,
		.pm = &sim_bus_pm_ops,
		.suppress_bind_attrs = true,
	},
};
