# SPDX-License-Identifier: GPL-2.0

# This tree is part of the driver's source, and builds that source.
LEDS_LP5XXX_TOP := $(realpath $(BR2_EXTERNAL_LEDS_LP5XXX_PATH)/../../..)

include $(sort $(wildcard $(BR2_EXTERNAL_LEDS_LP5XXX_PATH)/package/*/*.mk))
