# SPDX-License-Identifier: GPL-2.0
#
# This folder stands in for OpenWrt's TOPDIR: it gives our feed's Makefile the variables that
# OpenWrt 25.12 gave it, and runs the package's commands. The caller gives OUTPUT (a
# directory), LINUX_DIR, LINUX_VERSION, LINUX_KARCH and TARGET_CROSS.

SHELL := /bin/bash
INCLUDE_DIR := $(TOPDIR)
BUILD_DIR := $(OUTPUT)/build_dir
STAGING_DIR := $(OUTPUT)/staging_dir
DL_DIR := $(OUTPUT)/dl
TAR := tar
CP := cp -fpR
INSTALL_DIR := install -d -m0755
