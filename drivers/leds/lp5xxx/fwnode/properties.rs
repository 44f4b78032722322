// SPDX-License-Identifier: GPL-2.0

//! The names of the properties, and the groups of them that belong on one kind of node.

use core::ffi::CStr;

pub(super) const CURVE: &CStr = c"ti,dimming-curve";

pub(super) const MAX_CURRENT: &CStr = c"ti,max-current-microamp";
pub(super) const NO_DITHERING: &CStr = c"ti,disable-dithering";
pub(super) const NO_POWER_SAVE: &CStr = c"ti,disable-power-save";
pub(super) const LP50XX_PROPERTIES: &[&CStr] = &[MAX_CURRENT, NO_DITHERING, NO_POWER_SAVE];

pub(super) const VSYNC: &CStr = c"vsync-gpios";
pub(super) const PWM_BITS: &CStr = c"ti,pwm-bits";
pub(super) const SCAN_LINES: &CStr = c"ti,scan-lines";
pub(super) const PWM_FREQUENCY: &CStr = c"ti,pwm-frequency-hz";
pub(super) const PHASE_SHIFT: &CStr = c"ti,pwm-phase-shift";
pub(super) const COMPENSATION: &CStr = c"ti,low-brightness-compensation";
pub(super) const LP586X_PROPERTIES: &[&CStr] = &[
    VSYNC,
    PWM_BITS,
    SCAN_LINES,
    PWM_FREQUENCY,
    PHASE_SHIFT,
    COMPENSATION,
];

pub(super) const SINK_DELAY: &CStr = c"ti,sink-turn-on-delay";
pub(super) const BLANKING: &CStr = c"ti,blanking-time-ns";
pub(super) const DOWN_DEGHOST: &CStr = c"ti,down-deghost";
pub(super) const UP_DEGHOST: &CStr = c"ti,up-deghost";
pub(super) const LOD_REMOVAL: &CStr = c"ti,lod-removal";
pub(super) const LSD_REMOVAL: &CStr = c"ti,lsd-removal";
/// What an LP586x has only if it has several lines.
pub(super) const SCANNING_PROPERTIES: &[&CStr] = &[
    SINK_DELAY,
    BLANKING,
    DOWN_DEGHOST,
    UP_DEGHOST,
    LOD_REMOVAL,
    LSD_REMOVAL,
];

/// Properties of vendor bindings that use our compatibles but give `reg` another meaning.
pub(super) const VENDOR_PROPERTIES: [&CStr; 3] = [c"ti,led-module", c"ti,led-bank", c"rgb-map"];

pub(super) const CHIP_PROPERTIES: &[&CStr] = &[
    c"enable-gpios",
    c"vcc-supply",
    c"vio-supply",
    c"vled-supply",
    CURVE,
];

pub(super) const LED_PROPERTIES: &[&CStr] = &[
    c"label",
    c"function",
    c"function-enumerator",
    c"max-brightness",
    c"default-state",
    c"default-brightness",
    c"linux,default-trigger",
    c"led-pattern",
    c"trigger-sources",
    c"retain-state-suspended",
    c"retain-state-shutdown",
];

/// What the common LED binding has for other kinds of hardware.
pub(super) const UNSUPPORTED_PROPERTIES: &[&CStr] = &[
    c"active-high",
    c"active-low",
    c"inactive-high-impedance",
    c"flash-max-microamp",
    c"flash-max-timeout-us",
];

pub(super) const GROUP: &CStr = c"ti,dimming-group";
pub(super) const MICROAMP: &CStr = c"led-max-microamp";
pub(super) const INTENSITY: &CStr = c"default-intensity";
pub(super) const ORDER: &CStr = c"ti,order";
pub(super) const SOURCES: &CStr = c"led-sources";
