# SPDX-License-Identifier: GPL-2.0
#
# The driver alone, as an external module: make -C $KDIR M=$PWD

CONFIG_LEDS_LP5XXX := m
lp5xxx-dir := drivers/leds/lp5xxx/
include $(src)/$(lp5xxx-dir)Makefile
