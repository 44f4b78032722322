// SPDX-License-Identifier: GPL-2.0

#include "../helpers.h"

/* compat/ may have its own version of this. */
#ifndef set_binary_field
#define set_binary_field(field, value) ((field) = (value))
#endif

/* bindgen has no stable name for the members of an anonymous union. */
void lp5xxx_attribute_set(struct device_attribute *attr,
			  ssize_t (*show)(struct device *, struct device_attribute *, char *),
			  ssize_t (*store)(struct device *, struct device_attribute *,
					   const char *, size_t))
{
	attr->show = show;
	attr->store = store;
}

void lp5xxx_group_set(struct attribute_group *group, struct attribute **attrs,
		      umode_t (*is_visible)(struct kobject *, struct attribute *, int))
{
	group->attrs = attrs;
	group->is_visible = is_visible;
}

void lp5xxx_binary_set(struct bin_attribute *attr,
		       ssize_t (*read)(struct file *, struct kobject *,
				       const struct bin_attribute *, char *, loff_t, size_t),
		       ssize_t (*write)(struct file *, struct kobject *,
					const struct bin_attribute *, char *, loff_t, size_t))
{
	set_binary_field(attr->read, read);
	set_binary_field(attr->write, write);
}

void lp5xxx_group_set_binary(struct attribute_group *group,
			     const struct bin_attribute *const *attrs,
			     umode_t (*is_visible)(struct kobject *,
						   const struct bin_attribute *, int))
{
	set_binary_field(group->bin_attrs, attrs);
	set_binary_field(group->is_bin_visible, is_visible);
}

struct dentry *lp5xxx_debugfs_create_file(const char *name, umode_t mode, struct dentry *parent,
					  void *data, const struct file_operations *operations)
{
	return debugfs_create_file(name, mode, parent, data, operations);
}

void lp5xxx_dget(struct dentry *dentry)
{
	dget(dentry);
}
