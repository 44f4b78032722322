# SPDX-License-Identifier: GPL-2.0

# tools/testing/selftests, for when this directory is not in a kernel tree.
KSFT ?= ../../..

CFLAGS += -O2 -Wall -Wextra -Werror

TEST_PROGS := parts.sh leds.sh probe.sh trees.sh odd-trees.sh no-tree.sh order.sh defaults.sh \
	keep.sh settings.sh currents.sh diagnostics.sh frame.sh zones.sh budget.sh calibration.sh shared-enable.sh panel.sh \
	latching.sh readers.sh wire.sh adapters.sh verdicts.sh keep-random.sh autosuspend.sh \
	transitions.sh overdue.sh poll.sh hang.sh real-chip.sh \
	sleep.sh recovery.sh silicon.sh clients.sh mainline.sh mainline-trees.sh \
	tool-info.sh tool-set.sh tool-state.sh \
	stress-unbind.sh stress-inject.sh stress-random.sh stress-trees.sh stress-races.sh \
	stress-panel.sh
TEST_PROGS_EXTENDED := hardware.sh
TEST_GEN_FILES := fail-nth hammer races random-ops stream wait-change
TEST_FILES := lib.sh lib-assert.sh lib-tree.sh lib-mainline.sh lib-panel.sh lib-random.sh \
	odd-tree.awk random-tree.awk state-1

include $(KSFT)/lib.mk
