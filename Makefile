# SPDX-License-Identifier: GPL-2.0
#
# Kbuild has the rules for the module. The targets that start with $(ENTER) set
# up whatever they need; see scripts/env/enter.

KDIR ?= /lib/modules/$(shell uname -r)/build
ENTER := scripts/env/enter

export KSRC OVERLAY SEED

.PHONY: all demo test bench

all:
	$(MAKE) -C $(KDIR) M=$(CURDIR)

demo:
	@$(ENTER) demo/run

test:
	@$(ENTER) tests/run $(TESTS)

bench:
	@$(ENTER) tests/bench/run
