/* SPDX-License-Identifier: GPL-2.0 */
/* What the simulator uses of this header, for a kernel that has none. */
#ifndef LP5XXX_SIM_CLEANUP_H
#define LP5XXX_SIM_CLEANUP_H

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>

#define __free(kind) __attribute__((cleanup(sim_free_##kind)))

static inline void sim_free_kfree(void *variable)
{
	void *pointer = *(void **)variable;

	if (!IS_ERR(pointer))
		kfree(pointer);
}

static inline void sim_free_device_node(struct device_node **node)
{
	of_node_put(*node);
}

static inline void sim_free_put_device(struct device **dev)
{
	put_device(*dev);
}

/* A guard is a pointer to the lock. @take and @release name that pointer _T. */
#define DEFINE_GUARD(kind, type, take, release)						\
	typedef type sim_guard_##kind;							\
	static inline type sim_take_##kind(type _T) { take; return _T; }		\
	static inline void sim_release_##kind(type *held) { type _T = *held; release; }

#define SIM_GUARD(kind, name) \
	sim_guard_##kind name __attribute__((cleanup(sim_release_##kind), unused)) = sim_take_##kind

#define guard(kind) SIM_GUARD(kind, __UNIQUE_ID(guard))

#define scoped_guard(kind, lock) \
	for (SIM_GUARD(kind, held)(lock), once = held; once; once = NULL)

DEFINE_GUARD(mutex, struct mutex *, mutex_lock(_T), mutex_unlock(_T))

#endif
