/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the simulator uses and older kernels lack. Unlike the driver, it need only build
 * for the kernels of the test matrix, so the series tells.
 */
#ifndef LP5XXX_SIM_COMPAT_H
#define LP5XXX_SIM_COMPAT_H

#include <linux/device.h>
#include <linux/irq_work.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>
#include <linux/spi/spi.h>
#include <linux/units.h>
#include <linux/version.h>

#define BEFORE(major, minor) (LINUX_VERSION_CODE >> 8 < ((major) << 8 | (minor)))

#if !BEFORE(6, 12)
#include <linux/hex.h>
#endif

#ifndef kzalloc_obj
#define kzalloc_obj(object) kzalloc(sizeof(object), GFP_KERNEL)
#endif

#ifndef retain_and_null_ptr
#define retain_and_null_ptr(pointer) ((pointer) = NULL)
#endif

#ifndef SOFTWARE_NODE
#define SOFTWARE_NODE(label, list, above) { .name = label, .properties = list, .parent = above }
#endif

#ifndef for_each_child_of_node_scoped
#define for_each_child_of_node_scoped(parent, child)					\
	for (struct device_node *child __free(device_node) = of_get_next_child(parent, NULL);	\
	     child; child = of_get_next_child(parent, child))
#endif

#ifndef DEFINE_SIMPLE_DEV_PM_OPS
#define DEFINE_SIMPLE_DEV_PM_OPS SIMPLE_DEV_PM_OPS
#endif

#ifndef HZ_PER_MHZ
#define HZ_PER_MHZ 1000000UL
#endif

#ifndef IRQ_WORK_INIT_HARD
#define IRQ_WORK_INIT_HARD(function) { .flags = ATOMIC_INIT(IRQ_WORK_HARD_IRQ), .func = function }
#endif

/* Debian's kernel for the first Raspberry Pis has no regulators, so that board has no supplies. */
#ifndef CONFIG_REGULATOR
#define devm_regulator_register(dev, desc, config) ((void)(config), ERR_PTR(-ENODEV))
#define of_get_regulator_init_data(dev, node, desc) NULL
#define rdev_get_id(rdev) 0
#endif

#if BEFORE(6, 1)
#define devm_spi_alloc_host devm_spi_alloc_master
#define pde_data PDE_DATA
#define spi_get_chipselect(spi, index) ((spi)->chip_select)
/* Here min() warns of any two types that differ, and not only of their signs. */
#undef __typecheck
#define __typecheck(x, y) 1
#endif

#if BEFORE(6, 6)
DEFINE_GUARD(device, struct device *, device_lock(_T), device_unlock(_T))
#define of_overlay_fdt_apply(blob, size, id, ...) of_overlay_fdt_apply((void *)blob, size, id)
#endif

#if BEFORE(6, 12)
/* The LED core exports these, but declares them in a private header. */
extern struct rw_semaphore leds_list_lock;
extern struct list_head leds_list;
#endif

#endif
