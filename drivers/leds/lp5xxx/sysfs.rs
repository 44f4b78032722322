// SPDX-License-Identifier: GPL-2.0

//! The files on the I2C or SPI device. See `Documentation/ABI/testing/sysfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        sysfs::{BinaryFile, Files},
        text::{TextFile, Window},
    },
    controller::SUMMARY_FILE,
    leds::LedSet,
    panel::Panel,
    ratelimit::RateLimit,
};
use core::{fmt::Write, ops::RangeInclusive};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

const POLL_FILE: &CStr = c"poll_interval_ms";
const POLL_MS: RangeInclusive<u32> = 10..=3_600_000;

pub(crate) fn create(dev: &Device<Bound>, leds: Arc<LedSet>) -> Result<Files<LedSet>> {
    let controller = leds.controller.clone();
    let files = Files::new(dev, leds)?;

    files.add_binary(BinaryFile {
        name: c"frame",
        read: LedSet::read_frame,
        write: Some(LedSet::write_frame),
    })?;
    // It is text, but can be longer than the page that a text file has.
    files.add_binary(BinaryFile {
        name: c"frame_layout",
        read: read_layout,
        write: None,
    })?;
    files.add_text(TextFile {
        name: POLL_FILE,
        argument: 0,
        show: Some(|leds, _, out| Ok(writeln!(out, "{}", leds.controller.poll_interval())?)),
        store: Some(store_poll_interval),
    })?;
    for (index, control) in controller.family().controls().iter().enumerate() {
        files.add_text(TextFile {
            name: control.name,
            argument: index,
            show: Some(show_control),
            store: Some(store_control),
        })?;
    }
    if controller.detector().is_some() {
        files.add_text(TextFile {
            name: SUMMARY_FILE,
            argument: 0,
            show: Some(show_faults),
            store: None,
        })?;
    }
    Ok(files)
}

pub(crate) fn create_for_panel(dev: &Device<Bound>, panel: Arc<Panel>) -> Result<Files<Panel>> {
    let files = Files::new(dev, panel)?;
    files.add_binary(BinaryFile {
        name: c"panel_frame",
        read: Panel::read_frame,
        write: Some(Panel::write_frame),
    })?;
    files.add_binary(BinaryFile {
        name: c"panel_layout",
        read: read_panel_layout,
        write: None,
    })?;
    Ok(files)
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

    if !leds.refusal_log.with(RateLimit::allows) {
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

fn read_layout(leds: &LedSet, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let mut out = Window::new(offset, buffer);
    let mut byte = 0;
    leds.each_channel(|_, label| {
        writeln!(out, "offset={byte} {label}")?;
        byte += 1;
        Ok(())
    })?;
    Ok(out.length())
}

fn read_panel_layout(panel: &Panel, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let mut out = Window::new(offset, buffer);
    let mut byte = 0;
    panel.each_member(|leds| {
        let chip = leds.controller.dev.name().to_bytes().escape_ascii();
        leds.each_channel(|_, label| {
            writeln!(out, "offset={byte} chip={chip} {label}")?;
            byte += 1;
            Ok(())
        })
    })?;
    Ok(out.length())
}

fn store_poll_interval(leds: &LedSet, _: usize, text: &[u8]) -> Result {
    let interval_ms = parse(leds, POLL_FILE, text, POLL_MS, Some(0))?;
    leds.controller.set_poll_interval(interval_ms);
    Ok(())
}

fn show_control(leds: &LedSet, index: usize, out: &mut dyn Write) -> Result {
    let controller = &leds.controller;
    let control = controller.family().controls().get(index).ok_or(EINVAL)?;
    Ok(writeln!(out, "{}", controller.control(control))?)
}

fn store_control(leds: &LedSet, index: usize, text: &[u8]) -> Result {
    let controller = &leds.controller;
    let control = controller.family().controls().get(index).ok_or(EINVAL)?;
    let value = parse(leds, control.name, text, 0..=control.max().into(), None)?;
    controller.set_control(control, value.try_into()?)
}

fn show_faults(leds: &LedSet, _: usize, out: &mut dyn Write) -> Result {
    let [open, short] = leds.controller.count_faults()?;
    Ok(writeln!(out, "open={open} short={short}")?)
}
