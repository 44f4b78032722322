# SPDX-License-Identifier: GPL-2.0
#
# What link.mk needs on Linux 5.18 and earlier, whose Kbuild has another rule for the link step.

# The C files that the link step compiles are part of the module too.
$(addprefix $(obj)/,$(obj-m)): private part-of-module = y

# This Kbuild cannot delay objtool. So keep it off the parts, and run it on the whole.
$(addprefix $(obj)/,$(carried-objects)): private OBJECT_FILES_NON_STANDARD = y

override cmd_link_multi-m = $(lp5xxx-link)$(if $(cmd_objtool),; $(cmd_objtool))
