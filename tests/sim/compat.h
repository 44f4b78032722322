/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the simulator uses and older kernels lack. Unlike the driver, it need only build
 * for the kernels of the test matrix, so the series tells.
 */
#ifndef LP5XXX_SIM_COMPAT_H
#define LP5XXX_SIM_COMPAT_H

#include <linux/device.h>
#include <linux/property.h>
#include <linux/version.h>

#define BEFORE(major, minor) (LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL < \
			      (major) * 100 + (minor))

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

#if BEFORE(6, 12)
DEFINE_GUARD(device, struct device *, device_lock(_T), device_unlock(_T))
/* The LED core exports these, but declares them in a private header. */
extern struct rw_semaphore leds_list_lock;
extern struct list_head leds_list;
#define of_overlay_fdt_apply(blob, size, id, ...) of_overlay_fdt_apply((void *)blob, size, id)
#endif

#endif
