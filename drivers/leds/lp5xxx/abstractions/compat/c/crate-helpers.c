// SPDX-License-Identifier: GPL-2.0
/*
 * What the carried crates call, and some series has under another name or not at all.
 * As with Linux's own helpers, Rust takes rust_helper_NAME only where the kernel has no
 * function NAME, and the link step compiles only those that the module reaches.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/property.h>

struct fwnode_handle *rust_helper___dev_fwnode(struct device *dev)
{
	return dev_fwnode(dev);
}

/*
 * rules.mk hides the kernel's function. Given a secondary node, Linux 6.1's puts @child twice
 * and can start again from the first.
 */
struct fwnode_handle *rust_helper_fwnode_get_next_child_node(const struct fwnode_handle *node,
							     struct fwnode_handle *child)
{
	return fwnode_call_ptr_op(node, get_next_child_node, child);
}

/* rules.mk hides this function too. A macro for it would break the kernel's own might_sleep(). */
void rust_helper___might_sleep(const char *file, int line)
{
#ifdef LP5XXX_LACKS_MIGHT_SLEEP_WITHOUT_OFFSET
	__might_sleep(file, line, 0);
#else
	__might_sleep(file, line);
#endif
}

/* The crates name these, but the driver never gets there. If it did, modpost would say so. */

unsigned long rust_helper__copy_from_user(void *to, const void __user *from, unsigned long size);
unsigned long rust_helper__copy_to_user(void __user *to, const void *from, unsigned long size);
struct dentry *rust_helper_debugfs_create_file_full(const char *name, umode_t mode,
						    struct dentry *parent, void *data,
						    const void *aux,
						    const struct file_operations *operations);
int rust_helper_devm_regulator_get_enable(struct device *dev, const char *id);
int rust_helper_devm_regulator_get_enable_optional(struct device *dev, const char *id);
bool rust_helper_fwnode_property_read_bool(const struct fwnode_handle *node, const char *name);
