# SPDX-License-Identifier: GPL-2.0
#
# Kbuild has the rules for the module. The targets that start with $(ENTER) set
# up whatever they need; see scripts/env/enter.

KDIR ?= /lib/modules/$(shell uname -r)/build
ENTER := scripts/env/enter

export KDIR KSRC OVERLAY SEED

# DKMS may run from a service, which has none.
export HOME ?= /

# As in Kbuild, a tool that the environment names is not for the kernel.
$(foreach tool,CC LD NM OBJCOPY,$(if $(filter environment,$(origin $(tool))),$(eval unexport $(tool))))

.PHONY: all install modules_install tool_install clean dist deb
.PHONY: demo test test-stress test-matrix soak bench check-overlay html picture help

all:
	@scripts/install/check
	+@scripts/install/kbuild modules

install: all
	+@scripts/install/kbuild modules_install
	@scripts/install/board

modules_install:
	+@scripts/install/kbuild modules_install

tool_install:
	@scripts/install/board

clean:
	rm -f leds-lp5xxx.* .leds-lp5xxx.* led-class-multicolor.* .module-common.o Module.symvers \
		modules.order features_generated.h .*.cmd .*.d
	rm -rf carried
	find drivers \( -name "*.o" -o -name ".*.cmd" -o -name ".*.d" -o -name "*.rmeta" \
		-o -name "*_generated.rs" \) -delete

dist deb:
	@scripts/install/$@

demo:
	@$(ENTER) demo/run

test:
	@$(ENTER) tests/run $(TESTS)

test-stress:
	@$(ENTER) tests/run stress

test-matrix:
	@$(ENTER) tests/run matrix

soak:
	@$(ENTER) tests/run soak

bench:
	@$(ENTER) tests/bench/run

check-overlay:
	@$(ENTER) scripts/check-overlay

html:
	@$(ENTER) scripts/manual

picture:
	@svg=$$($(ENTER) demo/picture) && printf '%s\n' "$$svg" >Documentation/demo.svg

define HELP
For your kernel (KDIR=its build directory; default: the running kernel's):
  all              Check the kernel and the tools, and build leds-lp5xxx.ko
  install          Build it, and install it with the lp5xxx tool and the udev rule
                   (INSTALL_MOD_PATH=another root; PREFIX=/usr/local for the tool)
  modules_install  Install only the module, as it was last built
  tool_install     Install only the tool, the rule and the systemd unit
  clean            Remove what the build made
  KSRC names the kernel's source, or any Linux 6.18.y in place of a download.
  ARCH, LLVM and CROSS_COMPILE follow the kernel's configuration unless given.

Packages:
  dist             A release tarball of the last commit
  deb              A DKMS package for Debian

On simulated chips, with a toolchain and kernels that are set up on first use:
  demo             Boot QEMU, load the driver and show the LEDs
  check-overlay    Check OVERLAY=file against the schemas and the driver
  test             Run the linters and the quick tests (TESTS=other suites)
  test-stress      Run the stress tests, most on a kernel with KASAN and lockdep
  test-matrix      Test other kernels and architectures, and an in-tree build
  soak             Run the long stress test
  bench            Measure this driver beside mainline's
  html             Build the manual
  picture          Redraw Documentation/demo.svg from the demo
endef

help:
	@:$(info $(HELP))
