// SPDX-License-Identifier: GPL-2.0
/* What I2C and SPI share: counting, stalls, wire time, faults and delivery. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/pm.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include "sim.h"

struct sim_bus sim_buses[SIM_I2C_BUSES + 1];
struct sim_settings sim_settings = { .i2c_hz = 400000 };

static struct {
	u64 transfers, messages, bits, reads, read_bytes, failed, refused, while_suspended;
} stats;
static unsigned int in_flight, max_in_flight;

static DECLARE_WAIT_QUEUE_HEAD(stall_queue);
static unsigned int stall_epoch;

static bool is_broadcast(const struct sim_chip *chip, unsigned int address)
{
	return chip->bus != SIM_SPI_BUS && round_down(address, chip->pages) == chip->broadcast;
}

static bool is_addressed(const struct sim_chip *chip, unsigned int bus, unsigned int address)
{
	if (chip->bus != bus)
		return false;
	if (bus == SIM_SPI_BUS)
		return address == chip->address;
	return round_down(address, chip->pages) == round_down(chip->address, chip->pages) ||
	       is_broadcast(chip, address);
}

static bool is_stalled(const struct sim_transfer *transfer)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		if (chip->stalled && is_addressed(chip, transfer->bus, transfer->address))
			return true;
	return false;
}

/* A broadcast is not for any one chip: a failing one merely misses it. */
static bool is_for_failing_chip(const struct sim_transfer *transfer)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		if (chip->failing && is_addressed(chip, transfer->bus, transfer->address) &&
		    !is_broadcast(chip, transfer->address))
			return true;
	return false;
}

/* Counts down the drop-outs of the chips that it is for, and returns how long it hangs. */
static unsigned int address_chips(const struct sim_transfer *transfer)
{
	unsigned int timeout_ms = 0;
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list) {
		if (!is_addressed(chip, transfer->bus, transfer->address))
			continue;
		timeout_ms = max(timeout_ms, chip->timeout_ms);
		if (chip->powered)
			timeout_ms = max(timeout_ms, sim_model_hang(chip->model));
		chip->dropped = !chip->drop_skip && chip->drop_count;
		if (chip->drop_skip)
			chip->drop_skip--;
		else if (chip->drop_count > 0)
			chip->drop_count--;
	}
	return timeout_ms;
}

void sim_wake_stalled(void)
{
	WRITE_ONCE(stall_epoch, stall_epoch + 1);
	wake_up_all(&stall_queue);
}

static u32 next_random(u32 range)
{
	u32 x = sim_settings.fail_seed += 0x9e3779b9;

	/* Mixed well enough that neighbouring seeds give unrelated runs. */
	x = (x ^ (x >> 16)) * 0x85ebca6b;
	x = (x ^ (x >> 13)) * 0xc2b2ae35;
	return (x ^ (x >> 16)) % range;
}

static enum sim_fault next_fault(void)
{
	struct sim_settings *s = &sim_settings;

	if (s->fail_percent && next_random(100) < s->fail_percent)
		return SIM_FAULT_NACK + next_random(SIM_FAULT_CUT - SIM_FAULT_NACK + 1);
	if (!s->fail_count)
		return SIM_FAULT_NONE;
	if (s->fail_skip) {
		s->fail_skip--;
		return SIM_FAULT_NONE;
	}
	if (s->fail_count > 0)
		s->fail_count--;
	return s->fail_kind;
}

static void wait_for_wire(unsigned int bits, unsigned int hz)
{
	u64 ns = div_u64((u64)bits * NSEC_PER_SEC, hz);
	u64 spin_ns = (u64)READ_ONCE(sim_settings.wire_spin_us) * NSEC_PER_USEC;
	ktime_t end = ktime_add_ns(ktime_get(), ns), alarm = ktime_sub_ns(end, spin_ns);

	if (ns >= spin_ns + 10 * NSEC_PER_USEC) {
		do
			set_current_state(TASK_UNINTERRUPTIBLE);
		while (schedule_hrtimeout(&alarm, HRTIMER_MODE_ABS));
	}
	while (ktime_before(ktime_get(), end))
		cpu_relax();
}

/*
 * Counts a transfer, waits as long as it takes, and returns its fate. Takes
 * sim_lock, which sim_transfer_end() releases.
 */
enum sim_fault sim_transfer_begin(const struct sim_transfer *transfer)
{
	unsigned int timeout_ms;

	mutex_lock(&sim_lock);
	stats.transfers++;
	stats.messages += transfer->messages;
	stats.reads += transfer->reads;
	stats.bits += transfer->bits;
	in_flight++;
	max_in_flight = max(max_in_flight, in_flight);

	if (sim_buses[transfer->bus].suspended) {
		stats.while_suspended++;
		return SIM_FAULT_SUSPENDED;
	}

	while (is_stalled(transfer)) {
		unsigned int epoch = stall_epoch;

		mutex_unlock(&sim_lock);
		wait_event(stall_queue, READ_ONCE(stall_epoch) != epoch);
		mutex_lock(&sim_lock);
	}

	timeout_ms = address_chips(transfer);
	if (timeout_ms) {
		mutex_unlock(&sim_lock);
		msleep(timeout_ms);
		mutex_lock(&sim_lock);
		return SIM_FAULT_TIMEOUT;
	}

	if (sim_settings.wire_time) {
		unsigned int hz = transfer->hz ?: sim_settings.i2c_hz;

		mutex_unlock(&sim_lock);
		wait_for_wire(transfer->bits, hz);
		mutex_lock(&sim_lock);
	}
	return is_for_failing_chip(transfer) ? SIM_FAULT_NACK : next_fault();
}

void sim_transfer_end(bool failed)
{
	stats.failed += failed;
	in_flight--;
	mutex_unlock(&sim_lock);
}

/* Counts a transfer that never reaches the wire. */
void sim_transfer_refused(void)
{
	stats.refused++;
}

int sim_fault_errno(enum sim_fault fault)
{
	static const int errors[] = {
		[SIM_FAULT_NACK] = -ENXIO,
		[SIM_FAULT_SHORT] = -EIO,
		[SIM_FAULT_TIMEOUT] = -ETIMEDOUT,
		[SIM_FAULT_CUT] = -EIO,
		[SIM_FAULT_SUSPENDED] = -ESHUTDOWN,
	};

	return errors[fault];
}

static void deliver_to(struct sim_chip *chip, const struct sim_message *message, u32 reg,
		       enum sim_fault fault)
{
	enum sim_port port = chip->bus == SIM_SPI_BUS ? SIM_PORT_SPI : SIM_PORT_I2C;
	size_t len = fault ? message->len / 2 : message->len;

	if (!fault || fault == SIM_FAULT_CUT) {
		if (message->read)
			sim_model_read(chip->model, port, reg, message->data, len, ktime_get_ns());
		else
			sim_model_write(chip->model, port, reg, message->data, len, ktime_get_ns());
		if (chip->drops_enable)
			sim_model_write(chip->model, SIM_PORT_BOOTLOADER, 0, &(u8){ 0 }, 1,
					ktime_get_ns());
		sim_chip_collect_breaches(chip);
		sim_await_check(chip);
	}
	if (fault && fault != SIM_FAULT_SUSPENDED)
		sim_model_excuse(chip->model);
}

static bool hears(const struct sim_chip *chip, const struct sim_message *message)
{
	if (message->read && is_broadcast(chip, message->address) &&
	    !sim_model_answers_broadcast(chip->model))
		return false;
	return chip->powered && !chip->failing && !chip->dropped;
}

/* Hands a message to every chip that it addresses. Returns whether one answered. */
bool sim_deliver(const struct sim_message *message, enum sim_fault fault)
{
	bool i2c = message->bus != SIM_SPI_BUS, addressed = false, answered = false;
	char name[SIM_NAME_SIZE];
	struct sim_chip *chip;

	if (message->read) {
		memset(message->data, 0xff, message->len);
		stats.read_bytes += message->len;
	}

	list_for_each_entry(chip, &sim_chips, list) {
		u32 reg = message->reg;
		bool heard;

		if (!is_addressed(chip, message->bus, message->address))
			continue;
		if (message->reg < 0)
			reg = sim_model_pointer(chip->model) & 0xff;
		if (i2c)
			reg |= (message->address & (chip->pages - 1)) << 8;

		heard = hears(chip, message);
		if (heard)
			deliver_to(chip, message, reg, fault);
		else if (chip->powered && (chip->failing || chip->dropped))
			sim_model_excuse(chip->model);
		if (!message->unlogged && !sim_settings.hurried)
			sim_log_message(chip->name, message, reg, fault || (i2c && !heard));
		addressed = true;
		answered |= heard;
	}

	if (!addressed && !message->unlogged) {
		sim_name(name, message->bus, message->address);
		sim_log_message(name, message, max(message->reg, 0), fault || i2c);
	}
	return answered;
}

void sim_stats_clear(void)
{
	memset(&stats, 0, sizeof(stats));
	max_in_flight = in_flight;
}

int sim_stats_show(struct seq_file *m, void *unused)
{
	guard(mutex)(&sim_lock);
	seq_printf(m, "transfers %llu\nmessages %llu\nbits %llu\nreads %llu\nfailed %llu\n",
		   stats.transfers, stats.messages, stats.bits, stats.reads, stats.failed);
	seq_printf(m, "read_bytes %llu\nrefused %llu\n", stats.read_bytes, stats.refused);
	seq_printf(m, "in_flight %u\nmax_in_flight %u\n", in_flight, max_in_flight);
	seq_printf(m, "while_suspended %llu\n", stats.while_suspended);
	return 0;
}

/*
 * The bus cores are not told of the suspend: they would refuse a late transfer
 * before it could be counted.
 */
static int sim_bus_suspend(struct device *dev)
{
	struct sim_bus *bus = dev_get_drvdata(dev);

	guard(mutex)(&sim_lock);
	bus->suspended = true;
	sim_snapshot();
	return 0;
}

static int sim_bus_resume(struct device *dev)
{
	struct sim_bus *bus = dev_get_drvdata(dev);

	guard(mutex)(&sim_lock);
	bus->suspended = false;
	return 0;
}

DEFINE_SIMPLE_DEV_PM_OPS(sim_bus_pm_ops, sim_bus_suspend, sim_bus_resume);
