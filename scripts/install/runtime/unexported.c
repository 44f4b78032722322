// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel crate calls and the kernel does not export, because it expects
 * the crate to be built in. The link step asks for each only if the module can
 * reach it. One that is not here fails the build in modpost.
 */

#include <linux/fwnode.h>
#include <linux/property.h>

#ifdef NEED_fwnode_get_name_prefix
const char *fwnode_get_name_prefix(const struct fwnode_handle *fwnode)
{
	return fwnode_call_ptr_op(fwnode, get_name_prefix);
}
#endif
