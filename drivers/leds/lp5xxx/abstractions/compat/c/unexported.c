// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel crate calls and the kernel does not export, because it expects
 * the crate to be built in. The link step asks for each only if the module can
 * reach it. One that is not here fails the build in modpost.
 */

#include <linux/errname.h>
#include <linux/errno.h>
#include <linux/fwnode.h>
#include <linux/property.h>

#ifdef NEED_fwnode_get_name_prefix
const char *fwnode_get_name_prefix(const struct fwnode_handle *fwnode)
{
	return fwnode_call_ptr_op(fwnode, get_name_prefix);
}
#endif

#if defined(NEED_errname) && defined(CONFIG_SYMBOLIC_ERRNAME)
#define NAME(error) case error: return #error

/* For the errors that buses, pins and supplies give. Rust prints any other as a number. */
const char *errname(int error)
{
	switch (error) {
	NAME(EACCES); NAME(EAGAIN); NAME(EBADMSG); NAME(EBUSY); NAME(EEXIST); NAME(EINVAL);
	NAME(EIO); NAME(EMSGSIZE); NAME(ENODATA); NAME(ENODEV); NAME(ENOENT); NAME(ENOMEM);
	NAME(ENOTSUPP); NAME(ENXIO); NAME(EOPNOTSUPP); NAME(EOVERFLOW); NAME(EPERM); NAME(EPIPE);
	NAME(EPROBE_DEFER); NAME(EPROTO); NAME(EREMOTEIO); NAME(ESHUTDOWN); NAME(ETIMEDOUT);
	}
	return NULL;
}
#endif
