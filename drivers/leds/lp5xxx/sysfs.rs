// SPDX-License-Identifier: GPL-2.0

//! The files on the I2C or SPI device. See `Documentation/ABI/testing/sysfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        sysfs::{Attributes, BinaryFile},
        text::{TextFile, Window},
    },
    chip::family::Control,
    controller::SUMMARY_FILE,
    leds::LedSet,
    lifecycle::Lp5xxx,
    panel::Panel,
};
use core::{fmt::Write, ops::RangeInclusive};
use kernel::prelude::*;

/// For each chip, in an interval of its rate limit.
const REFUSALS_LOGGED: u8 = 10;

const POLL_MS: RangeInclusive<u32> = 10..=3_600_000;

impl Attributes for Lp5xxx {
    const TEXT: &'static [TextFile<Self>] = &[
        TextFile {
            name: c"poll_interval_ms",
            exists: |_, _| true,
            show: Some(show_poll_interval),
            store: Some(store_poll_interval),
        },
        TextFile {
            name: SUMMARY_FILE,
            exists: |this, _| this.controller().detects_faults(),
            show: Some(show_faults),
            store: None,
        },
        control_file(c"global_off"),
        control_file(c"global_brightness"),
        control_file(c"group1_brightness"),
        control_file(c"group2_brightness"),
        control_file(c"group3_brightness"),
    ];

    /// The layouts are text, but can be longer than the page that a text file has.
    const BINARY: &'static [BinaryFile<Self>] = &[
        BinaryFile {
            name: c"frame",
            exists: |_| true,
            read: |this, offset, buffer| this.leds.read_frame(offset, buffer),
            write: Some(|this, offset, bytes| this.leds.write_frame(offset, bytes)),
        },
        BinaryFile {
            name: c"frame_layout",
            exists: |_| true,
            read: read_layout,
            write: None,
        },
        BinaryFile {
            name: c"panel_frame",
            exists: |this| this.panel.is_some(),
            read: |this, offset, buffer| panel(this)?.read_frame(offset, buffer),
            write: Some(|this, offset, bytes| panel(this)?.write_frame(offset, bytes)),
        },
        BinaryFile {
            name: c"panel_layout",
            exists: |this| this.panel.is_some(),
            read: read_panel_layout,
            write: None,
        },
    ];
}

const fn control_file(name: &'static CStr) -> TextFile<Lp5xxx> {
    TextFile {
        name,
        exists: |this, name| control(this, name).is_ok(),
        show: Some(show_control),
        store: Some(store_control),
    }
}

fn control(this: &Lp5xxx, name: &CStr) -> Result<&'static Control> {
    let mut controls = this.controller().family().controls().iter();
    controls.find(|control| control.name == name).ok_or(ENOENT)
}

fn panel(this: &Lp5xxx) -> Result<&Panel> {
    this.panel.as_ref().ok_or(ENOENT)
}

/// The decimal number in `text`, if it is in `range` or is `also`. Otherwise the log says why not.
pub(crate) fn parse(
    leds: &LedSet,
    file: &CStr,
    text: &[u8],
    range: RangeInclusive<u32>,
    also: Option<u32>,
) -> Result<u32> {
    let number = core::str::from_utf8(text)
        .ok()
        .and_then(|text| text.parse().ok());
    if let Some(number) = number.filter(|&number| range.contains(&number) || also == Some(number)) {
        return Ok(number);
    }

    if !leds.refusal_log.with(|log| log.allows(REFUSALS_LOGGED)) {
        return Err(EINVAL);
    }
    let shown = text.get(..32).unwrap_or(text).escape_ascii();
    let (min, max) = range.into_inner();
    let refuse = |limit: core::fmt::Arguments<'_>| {
        dev_err!(
            leds.controller.dev,
            "{}: {}\n",
            file,
            format_args!("\"{shown}\" is refused: it must be {limit}")
        );
    };
    match also {
        Some(also) => refuse(format_args!("{also} or {min}-{max}")),
        None if min == max => refuse(format_args!("{min}")),
        None => refuse(format_args!("{min}-{max}")),
    }
    Err(EINVAL)
}

fn read_layout(this: &Lp5xxx, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let mut out = Window::new(offset, buffer);
    let mut byte = 0;
    this.leds.each_channel(&mut |_, label| {
        writeln!(out, "offset={byte} {label}")?;
        byte += 1;
        Ok(())
    })?;
    Ok(out.length())
}

fn read_panel_layout(this: &Lp5xxx, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let mut out = Window::new(offset, buffer);
    let mut byte = 0;
    panel(this)?.each_member(|leds| {
        let chip = leds.controller.dev.name().to_bytes().escape_ascii();
        leds.each_channel(&mut |_, label| {
            writeln!(out, "offset={byte} chip={chip} {label}")?;
            byte += 1;
            Ok(())
        })
    })?;
    Ok(out.length())
}

fn show_poll_interval(this: &Lp5xxx, _: &CStr, out: &mut Window<'_>) -> Result {
    Ok(writeln!(out, "{}", this.controller().poll_interval())?)
}

fn store_poll_interval(this: &Lp5xxx, name: &CStr, text: &[u8]) -> Result {
    let interval_ms = parse(&this.leds, name, text, POLL_MS, Some(0))?;
    this.controller().set_poll_interval(interval_ms);
    Ok(())
}

fn show_control(this: &Lp5xxx, name: &CStr, out: &mut Window<'_>) -> Result {
    let value = this.controller().control(control(this, name)?);
    Ok(writeln!(out, "{value}")?)
}

fn store_control(this: &Lp5xxx, name: &CStr, text: &[u8]) -> Result {
    let control = control(this, name)?;
    let value = parse(&this.leds, name, text, 0..=control.max().into(), None)?;
    this.controller().set_control(control, value.try_into()?)
}

fn show_faults(this: &Lp5xxx, _: &CStr, out: &mut Window<'_>) -> Result {
    let [open, short] = this.controller().count_faults()?;
    Ok(writeln!(out, "open={open} short={short}")?)
}
