// SPDX-License-Identifier: GPL-2.0

#include "../helpers.h"

#if IS_REACHABLE(CONFIG_I2C)
u32 lp5xxx_i2c_functionality(struct i2c_adapter *adapter)
{
	return i2c_get_functionality(adapter);
}

/* i2c_root_adapter() is in a module that a system without multiplexers does not load. */
struct i2c_adapter *lp5xxx_i2c_root_adapter(struct i2c_adapter *adapter)
{
	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	return adapter;
}
#endif

#ifdef CONFIG_SPI_MASTER
/* compat/ may have its own version of this. */
#ifndef spi_has_no_rx
#define spi_has_no_rx(spi) ((spi)->mode & SPI_NO_RX)
#endif

bool lp5xxx_spi_can_receive(struct spi_device *spi)
{
	return !spi_has_no_rx(spi);
}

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
