// SPDX-License-Identifier: GPL-2.0

#include "../helpers.h"

struct pm_callbacks {
	int (*suspend)(const void *target);
	void (*resume)(const void *target);
	const void *target;
};

/* Only its address matters, by which devres_find() knows the resource. */
static void pm_callbacks_release(struct device *dev, void *callbacks)
{
}

static struct pm_callbacks *find_pm_callbacks(struct device *dev)
{
	return devres_find(dev, pm_callbacks_release, NULL, NULL);
}

int lp5xxx_pm_enable(struct device *dev, int (*suspend)(const void *target),
		     void (*resume)(const void *target), const void *target, int delay_ms)
{
	struct pm_callbacks *callbacks;

	callbacks = devres_alloc(pm_callbacks_release, sizeof(*callbacks), GFP_KERNEL);
	if (!callbacks)
		return -ENOMEM;
	*callbacks = (struct pm_callbacks){ suspend, resume, target };
	/* If the device has them already, this frees the new ones. */
	if (devres_get(dev, callbacks, NULL, NULL) != callbacks)
		return -EBUSY;

	/* This also resumes a parent that has to be active for its children. */
	if (dev->parent)
		pm_runtime_get_sync(dev->parent);
	pm_runtime_set_active(dev);
	if (dev->parent)
		pm_runtime_put(dev->parent);

	pm_runtime_set_autosuspend_delay(dev, delay_ms);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_forbid(dev);
	pm_runtime_enable(dev);
	return 0;
}

void lp5xxx_pm_disable(struct device *dev)
{
	pm_runtime_disable(dev);
	pm_runtime_allow(dev);
	pm_runtime_dont_use_autosuspend(dev);
	pm_runtime_set_suspended(dev);
	/* During unbinding it is already off the list, and is about to be freed. */
	devres_destroy(dev, pm_callbacks_release, NULL, NULL);
}

int lp5xxx_pm_runtime_suspend(struct device *dev)
{
	struct pm_callbacks *callbacks = find_pm_callbacks(dev);

	return callbacks ? callbacks->suspend(callbacks->target) : 0;
}

int lp5xxx_pm_runtime_resume(struct device *dev)
{
	struct pm_callbacks *callbacks = find_pm_callbacks(dev);

	if (callbacks)
		callbacks->resume(callbacks->target);
	return 0;
}

void lp5xxx_pm_get(struct device *dev)
{
	/* On an active device, pm_runtime_get_sync() would start the autosuspend delay anew. */
	if (pm_runtime_get_if_active(dev) <= 0)
		pm_runtime_get_sync(dev);
}

void lp5xxx_pm_put(struct device *dev)
{
	/* pm_runtime_put_autosuspend() would also start the delay anew. */
	__pm_runtime_suspend(dev, RPM_GET_PUT | RPM_ASYNC | RPM_AUTO);
}

bool lp5xxx_pm_is_forbidden(struct device *dev)
{
	bool is_forbidden = true;

#ifdef CONFIG_PM
	spin_lock_irq(&dev->power.lock);
	is_forbidden = !dev->power.runtime_auto;
	spin_unlock_irq(&dev->power.lock);
#endif
	return is_forbidden;
}

void lp5xxx_pm_mark_last_busy(struct device *dev)
{
	pm_runtime_mark_last_busy(dev);
}
