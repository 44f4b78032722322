// SPDX-License-Identifier: GPL-2.0

//! The files on the I2C or SPI device. See `Documentation/ABI/testing/sysfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        sysfs::{BinaryFile, Files},
        text::{TextFile, Window},
    },
    controller::SUMMARY_FILE,
    panel::Panel,
};
use core::{fmt::Write, ops::RangeInclusive};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

const POLL_FILE: &CStr = c"poll_interval_ms";
const POLL_MS: RangeInclusive<u32> = 10..=3_600_000;

pub(crate) fn create(dev: &Device<Bound>, panel: Arc<Panel>) -> Result<Files<Panel>> {
    let controller = panel.controller.clone();
    let files = Files::new(dev, panel)?;

    files.add_binary(BinaryFile {
        name: c"frame",
        read: Panel::read_frame,
        write: Some(Panel::write_frame),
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
        show: Some(|panel, _, out| Ok(writeln!(out, "{}", panel.controller.io.lock().poll_ms)?)),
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

/// The decimal number in `text`, if it is in `range` or is `also`. Otherwise the log says why not.
pub(crate) fn parse(
    panel: &Panel,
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

    let shown = text.get(..32).unwrap_or(text).escape_ascii();
    let (min, max) = range.into_inner();
    let refuse = |limit: core::fmt::Arguments<'_>| {
        dev_err!(
            panel.controller.dev,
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

fn read_layout(panel: &Panel, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let mut out = Window::new(offset, buffer);
    let mut byte = 0;
    panel.each_channel(|_, label| {
        writeln!(out, "offset={byte} {label}")?;
        byte += 1;
        Ok(())
    })?;
    Ok(out.length())
}

fn store_poll_interval(panel: &Panel, _: usize, text: &[u8]) -> Result {
    let interval_ms = parse(panel, POLL_FILE, text, POLL_MS, Some(0))?;
    panel.controller.set_poll_interval(interval_ms);
    Ok(())
}

fn show_control(panel: &Panel, index: usize, out: &mut dyn Write) -> Result {
    let controller = &panel.controller;
    let control = controller.family().controls().get(index).ok_or(EINVAL)?;
    let value = controller.io.lock().link.shadow.field(control.field);
    Ok(writeln!(out, "{value}")?)
}

fn store_control(panel: &Panel, index: usize, text: &[u8]) -> Result {
    let controller = &panel.controller;
    let control = controller.family().controls().get(index).ok_or(EINVAL)?;
    let value = parse(
        panel,
        control.name,
        text,
        0..=control.field.max.into(),
        None,
    )?;
    controller.set_control(control.field, value.try_into()?)
}

fn show_faults(panel: &Panel, _: usize, out: &mut dyn Write) -> Result {
    let mut io = panel.controller.io.lock();
    panel.controller.check(&mut io)?;
    let [open, short] = io.findings.counts();
    Ok(writeln!(out, "open={open} short={short}")?)
}
