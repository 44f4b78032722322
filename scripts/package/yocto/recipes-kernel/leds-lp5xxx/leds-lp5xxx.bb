# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Driver for TI LP50xx and LP586x LED controllers"
DESCRIPTION = "A kernel module for TI's LP50xx and LP586x LED controllers, and the lp5xxx tool. \
               The module is written in Rust, but the kernel does not need CONFIG_RUST."
SECTION = "kernel/modules"

# Rust's core library and pin-init, which are linked into the module, are Apache-2.0 or MIT.
LICENSE = "GPL-2.0-only & (Apache-2.0 | MIT)"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# The build uses a few tools that are not in HOSTTOOLS, such as cksum and paste.
DEPENDS = "coreutils-native xz-native"

# This layer is part of the driver's source, and builds that source.
LP5XXX_TOP := "${@os.path.realpath('${THISDIR}/../../../../..')}"
LP5XXX_TOP[vardepvalue] = ""
FILESEXTRAPATHS:prepend := "${LP5XXX_TOP}:"

PV = "${@bb.parse.mark_dependency(d, '${LP5XXX_TOP}/VERSION') or oe.utils.read_file('${LP5XXX_TOP}/VERSION')}"

# The Rust crates of Linux 6.18, which the module carries on any kernel. A release has them in it.
# For a clone they come from the version of Linux that scripts/install/carried/source pins.
LP5XXX_LINUX = "linux-6.18.15.tar.xz"
LP5XXX_IS_RELEASE = "${@'1' if os.path.isdir('${LP5XXX_TOP}/linux-6.18') else ''}"
LP5XXX_LINUX_URI = "${KERNELORG_MIRROR}/linux/kernel/v6.x/${LP5XXX_LINUX};name=linux;unpack=0"
LP5XXX_CRATES_URI = "${@'file://linux-6.18' if d.getVar('LP5XXX_IS_RELEASE') else d.getVar('LP5XXX_LINUX_URI')}"
LP5XXX_KSRC = "${@'' if d.getVar('LP5XXX_IS_RELEASE') else '${S}/${LP5XXX_LINUX}'}"

SRC_URI = "\
    file://LICENSE;subdir=${BP} \
    file://VERSION;subdir=${BP} \
    file://Makefile;subdir=${BP} \
    file://Kbuild;subdir=${BP} \
    file://drivers;subdir=${BP} \
    file://scripts/lib.sh;subdir=${BP} \
    file://scripts/board;subdir=${BP} \
    file://scripts/install;subdir=${BP} \
    file://scripts/package/find-tool;subdir=${BP} \
    ${LP5XXX_CRATES_URI};subdir=${BP} \
"
SRC_URI[linux.sha256sum] = "7c716216c3c4134ed0de69195701e677577bbcdd3979f331c182acd06bf2f170"

inherit module

COMPATIBLE_HOST = "(aarch64|arm|riscv64|x86_64)-.*linux"
COMPATIBLE_HOST:armv4 = "null"
COMPATIBLE_HOST:armv5 = "null"

# Scarthgap's rustc is too old and it has no bindgen, and whinlatter's rust-native lacks the source
# of Rust's core library. Without native-rust, the tools come from the PATH that started BitBake.
PACKAGECONFIG ??= "${@bb.utils.contains_any('LAYERSERIES_CORENAMES', 'scarthgap whinlatter', '', 'native-rust', d)}"
PACKAGECONFIG[native-rust] = "${LP5XXX_NATIVE_RUST},${LP5XXX_PREINSTALLED_RUST},rust-native bindgen-cli-native clang-native"

LP5XXX_NATIVE_RUST = "RUSTC=${STAGING_BINDIR_NATIVE}/rustc BINDGEN=${STAGING_BINDIR_NATIVE}/bindgen"
LP5XXX_PREINSTALLED_RUST = "RUSTC=$(${LP5XXX_FIND_TOOL} rustc) BINDGEN=$(${LP5XXX_FIND_TOOL} bindgen)"
LP5XXX_FIND_TOOL = "PATH='${LP5XXX_USER_PATH}' ${S}/scripts/package/find-tool"
LP5XXX_USER_PATH = "${@d.getVar('BB_ORIGENV', False).getVar('PATH')}"
LP5XXX_USER_PATH[vardepvalue] = ""

EXTRA_OEMAKE += "\
    KDIR=${STAGING_KERNEL_BUILDDIR} \
    KSRC=${LP5XXX_KSRC} \
    LP5XXX_CRATES=carried \
    LP5XXX_CACHE=${WORKDIR}/cache \
    HOSTCC='${BUILD_CC}' \
    ${PACKAGECONFIG_CONFARGS} \
"

MODULES_INSTALL_TARGET = "INSTALL_MOD_PATH=${D} PREFIX=${prefix} modules_install tool_install"

# This removes what a build by hand has left in the source.
do_configure() {
    oe_runmake clean
}

# Without usrmerge, udev's rules belong in /lib.
do_install:append() {
    if [ "${nonarch_base_libdir}" != "${nonarch_libdir}" ]; then
        mv ${D}${nonarch_libdir}/udev ${D}${nonarch_base_libdir}
        rmdir --ignore-fail-on-non-empty ${D}${nonarch_libdir}
    fi
}

KERNEL_MODULE_AUTOLOAD += "leds-lp5xxx"

PACKAGES =+ "${PN}-tools"
FILES:${PN}-tools += "${bindir} ${datadir}/lp5xxx ${nonarch_base_libdir}/udev ${nonarch_libdir}/systemd"
RRECOMMENDS:${PN} += "${PN}-tools"
