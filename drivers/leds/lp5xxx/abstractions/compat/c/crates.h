/* SPDX-License-Identifier: GPL-2.0 */
/* bindgen's input for the carried crates: what they and the driver use of the kernel. */

#include "../../helpers.h"
#include "../6.18/bindings.h"

#include <linux/acpi.h>
#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/errname.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/of_device.h>
#include <linux/refcount.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>
#include <linux/wait.h>

/* rules.mk makes this from the crates' helpers and crate-helpers.c. */
#include "declared-helpers.h"

/* bindgen cannot evaluate these macros. The prefix is taken off afterwards. */
#define CONSTANT(type, name) const type RUST_CONST_HELPER_##name = name

CONSTANT(size_t, ARCH_KMALLOC_MINALIGN);
CONSTANT(size_t, PAGE_SIZE);
CONSTANT(gfp_t, GFP_ATOMIC);
CONSTANT(gfp_t, GFP_KERNEL);
CONSTANT(gfp_t, GFP_KERNEL_ACCOUNT);
CONSTANT(gfp_t, GFP_NOWAIT);
CONSTANT(gfp_t, __GFP_HIGHMEM);
CONSTANT(gfp_t, __GFP_NOWARN);
CONSTANT(gfp_t, __GFP_ZERO);

/* The `kernel` crate defines this, and checks its type against C's. */
char *rust_fmt_argument(char *buffer, char *end, const void *arguments);
