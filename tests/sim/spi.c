// SPDX-License-Identifier: GPL-2.0
/* The SPI controller, and the LP586x's framing. */

#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/units.h>

#include "sim.h"

#define CHIP_MAX_HZ	(12 * HZ_PER_MHZ)
#define WRONG_MODES	(SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE)
#define HEADER_SIZE	2
#define HEADER_WRITE	BIT(5)

/* What passes while chip select is low. The core sends one message at a time. */
static u8 frame[SZ_4K];

static struct spi_controller *host;

void sim_spi_set_half_duplex(bool on)
{
	if (host)
		WRITE_ONCE(host->flags, (host->flags & ~SPI_CONTROLLER_HALF_DUPLEX) |
					(on ? SPI_CONTROLLER_HALF_DUPLEX : 0));
}

static size_t sim_spi_max_size(struct spi_device *spi)
{
	return READ_ONCE(sim_settings.spi_max) ?: SIZE_MAX;
}

/* Replaces the MOSI bytes in the frame with the MISO bytes. */
static void exchange(struct spi_device *spi, size_t len, bool listening, enum sim_fault fault)
{
	struct sim_message message = {
		.bus = SIM_SPI_BUS,
		.address = spi_get_chipselect(spi, 0),
		.reg = frame[0] << 2 | frame[1] >> 6,
		.data = frame + HEADER_SIZE,
		.len = len - HEADER_SIZE,
		.read = !(frame[1] & HEADER_WRITE),
	};

	if (len >= HEADER_SIZE && sim_deliver(&message, fault) && message.read)
		memset(frame, 0, HEADER_SIZE);
	else if (listening)
		memset(frame, of_property_present(spi->dev.of_node, "sim,miso-high") ? 0xff : 0,
		       len);
}

static bool ends_frame(struct spi_message *msg, struct spi_transfer *xfer)
{
	return xfer->cs_change || sim_settings.spi_cs_drop ||
	       list_is_last(&xfer->transfer_list, &msg->transfers);
}

/* How many bytes of a transfer reach the wire. */
static unsigned int moved(const struct spi_transfer *xfer)
{
	return min(xfer->len, READ_ONCE(sim_settings.spi_cut) ?: UINT_MAX);
}

static void run(struct spi_message *msg, bool listening, enum sim_fault fault)
{
	struct spi_transfer *xfer, *first = NULL;
	size_t len = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		first = first ?: xfer;
		if (xfer->tx_buf)
			memcpy(frame + len, xfer->tx_buf, moved(xfer));
		else
			memset(frame + len, 0, moved(xfer));
		len += moved(xfer);
		if (!ends_frame(msg, xfer))
			continue;

		exchange(msg->spi, len, listening, fault);
		if (fault)
			return;

		for (size_t at = 0; at < len; first = list_next_entry(first, transfer_list)) {
			if (first->rx_buf)
				memcpy(first->rx_buf, frame + at, moved(first));
			at += moved(first);
			msg->actual_length += first->len;
		}
		first = NULL;
		len = 0;
	}
}

static int sim_spi_transfer(struct spi_controller *controller, struct spi_message *msg)
{
	struct spi_device *spi = msg->spi;
	struct sim_transfer transfer = {
		.bus = SIM_SPI_BUS,
		.address = spi_get_chipselect(spi, 0),
		.messages = 1,
		.hz = CHIP_MAX_HZ,
	};
	const char *name = dev_name(&spi->dev);
	struct spi_transfer *xfer;
	enum sim_fault fault;
	u32 fastest = 0;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		transfer.hz = min_not_zero(transfer.hz, xfer->speed_hz);
		transfer.bits += 8 * moved(xfer);
		transfer.reads |= !!xfer->rx_buf;
		fastest = max(fastest, xfer->speed_hz);
	}

	fault = sim_transfer_begin(&transfer);
	if (spi->mode & WRONG_MODES)
		sim_breach(name, "bad SPI mode %#x", (u32)(spi->mode & WRONG_MODES));
	if (fastest > CHIP_MAX_HZ)
		sim_breach(name, "SPI clock of %u Hz is above 12 MHz", fastest);

	if (msg->frame_length > min(sim_spi_max_size(spi), sizeof(frame))) {
		sim_breach(name, "SPI message of %u bytes is too long", msg->frame_length);
		msg->status = -EMSGSIZE;
	} else {
		run(msg, transfer.reads, fault);
		msg->status = sim_fault_errno(fault);
	}
	sim_transfer_end(msg->status);

	spi_finalize_current_message(controller);
	return 0;
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *controller;
	int err;

	controller = devm_spi_alloc_host(dev, 0);
	if (!controller)
		return -ENOMEM;

	device_set_node(&controller->dev, dev_fwnode(dev));
	controller->bus_num = 0;
	controller->num_chipselect = SIM_SPI_SELECTS;
	/* More than the chips can take, so that a host can get it wrong. */
	controller->mode_bits = WRONG_MODES;
	controller->max_speed_hz = 100 * HZ_PER_MHZ;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_transfer_size = sim_spi_max_size;
	controller->max_message_size = sim_spi_max_size;
	controller->transfer_one_message = sim_spi_transfer;
	dev_set_drvdata(dev, &sim_buses[SIM_SPI_BUS]);

	sim_chips_populate(SIM_SPI_BUS, dev->of_node);
	err = devm_spi_register_controller(dev, controller);
	if (!err)
		host = controller;
	return err;
}

static const struct of_device_id sim_spi_ids[] = {
	{ .compatible = "lp5xxx-sim,spi" },
	{ }
};

struct platform_driver sim_spi_driver = {
	.probe = sim_spi_probe,
	.driver = {
		.name = "lp5xxx-sim-spi",
		.of_match_table = sim_spi_ids,
		.pm = &sim_bus_pm_ops,
		.suppress_bind_attrs = true,
	},
};
