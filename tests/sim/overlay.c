// SPDX-License-Identifier: GPL-2.0
/* Applies device-tree overlays that are written to a file, and removes them. */

#include <linux/of_fdt.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

/* One blob on its way in. */
struct upload {
	struct {
		__be32 magic, size;
	} header;
	u8 *blob;
	size_t received;
};

/* Not sim_lock: drivers probe and transfer while an overlay is applied. */
static DEFINE_MUTEX(overlay_lock);
static int applied[256];
static unsigned int applied_count;

static int apply(const void *blob, size_t size)
{
	int err, id = 0;

	if (applied_count == ARRAY_SIZE(applied))
		return -ENOSPC;

	err = of_overlay_fdt_apply(blob, size, &id, NULL);
	if (err)
		of_overlay_remove(&id);
	else
		applied[applied_count++] = id;
	return err;
}

int sim_overlay_remove(void)
{
	int err;

	guard(mutex)(&overlay_lock);
	if (!applied_count)
		return -ENOENT;

	/* The ID is zeroed once the overlay is gone, even if a notifier objected. */
	err = of_overlay_remove(&applied[applied_count - 1]);
	if (applied[applied_count - 1])
		return err;
	applied_count--;
	return 0;
}

/* Returns how much it took, which is never more than the rest of the header or the blob. */
static ssize_t receive(struct upload *upload, const char __user *from, size_t count)
{
	size_t size = upload->blob ? be32_to_cpu(upload->header.size) : sizeof(upload->header);
	u8 *to = upload->blob ?: (u8 *)&upload->header;
	int err;

	count = min(count, size - upload->received);
	if (copy_from_user(to + upload->received, from, count))
		return -EFAULT;
	upload->received += count;
	if (upload->received < size)
		return count;

	if (upload->blob) {
		err = apply(upload->blob, size);
		kvfree(upload->blob);
		upload->blob = NULL;
		upload->received = 0;
		return err ?: count;
	}

	upload->received = 0;
	size = be32_to_cpu(upload->header.size);
	if (be32_to_cpu(upload->header.magic) != OF_DT_HEADER || size <= sizeof(upload->header))
		return -EINVAL;
	/* The OF core makes its own copy with kmalloc(). */
	if (size > KMALLOC_MAX_SIZE - SZ_4K)
		return -EFBIG;

	upload->blob = kvmalloc(size, GFP_KERNEL);
	if (!upload->blob)
		return -ENOMEM;
	memcpy(upload->blob, &upload->header, sizeof(upload->header));
	upload->received = sizeof(upload->header);
	return count;
}

static ssize_t overlay_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	guard(mutex)(&overlay_lock);
	for (size_t done = 0; done < count;) {
		ssize_t taken = receive(file->private_data, from + done, count - done);

		if (taken < 0)
			return taken;
		done += taken;
	}
	return count;
}

static int overlay_open(struct inode *inode, struct file *file)
{
	file->private_data = kzalloc_obj(struct upload);
	return file->private_data ? 0 : -ENOMEM;
}

static int overlay_release(struct inode *inode, struct file *file)
{
	struct upload *upload = file->private_data;

	kvfree(upload->blob);
	kfree(upload);
	return 0;
}

const struct proc_ops sim_overlay_ops = {
	.proc_open = overlay_open,
	.proc_write = overlay_write,
	.proc_release = overlay_release,
};
