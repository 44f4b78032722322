// SPDX-License-Identifier: GPL-2.0

//! The names of the properties, and the groups of them that belong on one kind of node.
//!
//! Every family's properties are here, so that a chip can warn of those that are another family's.

use core::ffi::CStr;

pub(crate) const CURVE: &CStr = c"ti,dimming-curve";

pub(crate) const MAX_CURRENT: &CStr = c"ti,max-current-microamp";
pub(crate) const NO_DITHERING: &CStr = c"ti,disable-dithering";
pub(crate) const NO_POWER_SAVE: &CStr = c"ti,disable-power-save";
pub(crate) const LP50XX_PROPERTIES: &[&CStr] = &[MAX_CURRENT, NO_DITHERING, NO_POWER_SAVE];

pub(crate) const VSYNC: &CStr = c"vsync-gpios";
pub(crate) const PWM_BITS: &CStr = c"ti,pwm-bits";
pub(crate) const SCAN_LINES: &CStr = c"ti,scan-lines";
pub(crate) const PWM_FREQUENCY: &CStr = c"ti,pwm-frequency-hz";
pub(crate) const PHASE_SHIFT: &CStr = c"ti,pwm-phase-shift";
pub(crate) const COMPENSATION: &CStr = c"ti,low-brightness-compensation";
pub(crate) const BUDGET: &CStr = c"ti,max-total-microamp";
pub(crate) const LP586X_PROPERTIES: &[&CStr] = &[
    BUDGET,
    VSYNC,
    PWM_BITS,
    SCAN_LINES,
    PWM_FREQUENCY,
    PHASE_SHIFT,
    COMPENSATION,
];

pub(crate) const SINK_DELAY: &CStr = c"ti,sink-turn-on-delay";
pub(crate) const BLANKING: &CStr = c"ti,blanking-time-ns";
pub(crate) const DOWN_DEGHOST: &CStr = c"ti,down-deghost";
pub(crate) const UP_DEGHOST: &CStr = c"ti,up-deghost";
pub(crate) const LOD_REMOVAL: &CStr = c"ti,lod-removal";
pub(crate) const LSD_REMOVAL: &CStr = c"ti,lsd-removal";
/// What an LP586x has only if it has several lines.
pub(crate) const SCANNING_PROPERTIES: &[&CStr] = &[
    SINK_DELAY,
    BLANKING,
    DOWN_DEGHOST,
    UP_DEGHOST,
    LOD_REMOVAL,
    LSD_REMOVAL,
];

/// Properties of vendor bindings that use our compatibles but give `reg` another meaning.
pub(crate) const VENDOR_PROPERTIES: [&CStr; 3] = [c"ti,led-module", c"ti,led-bank", c"rgb-map"];

pub(crate) const CHIP_PROPERTIES: &[&CStr] = &[
    c"enable-gpios",
    c"vcc-supply",
    c"vio-supply",
    c"vled-supply",
    CURVE,
];

pub(crate) const LED_PROPERTIES: &[&CStr] = &[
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
pub(crate) const UNSUPPORTED_PROPERTIES: &[&CStr] = &[
    c"active-high",
    c"active-low",
    c"inactive-high-impedance",
    c"flash-max-microamp",
    c"flash-max-timeout-us",
];

pub(crate) const GROUP: &CStr = c"ti,dimming-group";
pub(crate) const MICROAMP: &CStr = c"led-max-microamp";
pub(crate) const INTENSITY: &CStr = c"default-intensity";
pub(crate) const ORDER: &CStr = c"ti,order";
pub(crate) const SOURCES: &CStr = c"led-sources";
