# SPDX-License-Identifier: GPL-2.0
#
# The driver alone, as an external module: make -C $KDIR M=$PWD

CONFIG_LEDS_LP5XXX := m
lp5xxx-dir := drivers/leds/lp5xxx/
include $(src)/$(lp5xxx-dir)Makefile

# scripts/install/kbuild sets these two, for a kernel that lacks the multicolour
# class and for one whose own Rust crates cannot be used.
ifdef LP5XXX_CLASS
obj-m += led-class-multicolor.o
ccflags-y += -DCONFIG_LEDS_CLASS_MULTICOLOR_MODULE=1
$(obj)/led-class-multicolor.o: $(lp5xxx-features)
endif
include $(LP5XXX_CARRIED)
