/* SPDX-License-Identifier: GPL-2.0 */
/* Linux 6.18's multicolour class includes this header, which 5.11 split off from kernel.h. */

#include <linux/kernel.h>
