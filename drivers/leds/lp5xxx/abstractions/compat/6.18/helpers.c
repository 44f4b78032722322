// SPDX-License-Identifier: GPL-2.0

#include "bindings.h"

/* The field has had two names, and for some series was in an anonymous union. */
void lp5xxx_i2c_set_probe(struct i2c_driver *driver, int (*probe)(struct i2c_client *client))
{
#ifdef LP5XXX_LACKS_I2C_PROBE_WITHOUT_ID
	driver->probe_new = probe;
#else
	driver->probe = probe;
#endif
}
