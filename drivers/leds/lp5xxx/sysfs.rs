// SPDX-License-Identifier: GPL-2.0

//! The files on the I2C or SPI device. See `Documentation/ABI/testing/sysfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        sysfs::{Attributes, BinaryFile},
        text::{TextBuffer, TextFile},
    },
    controller::{FAULTS_FILE, OPEN_FILE, SHORT_FILE},
    input::{parse, Accepted},
    leds::layout,
    lifecycle::Lp5xxx,
    model::{detection::Fault, levels::Control},
    panel::Panel,
};
use core::fmt::Write;
use kernel::prelude::*;

const POLL_MS: Accepted = Accepted {
    range: 10..=3_600_000,
    or_zero: true,
};

const CONTROL_FILES: [(&CStr, Control); 5] = [
    (c"global_off", Control::GlobalOff),
    (c"global_brightness", Control::GlobalBrightness),
    (c"group1_brightness", Control::Group1Brightness),
    (c"group2_brightness", Control::Group2Brightness),
    (c"group3_brightness", Control::Group3Brightness),
];

impl Attributes for Lp5xxx {
    const TEXT: &'static [TextFile<Self>] = &[
        TextFile {
            name: c"poll_interval_ms",
            exists: |_, _| true,
            show: Some(show_poll_interval),
            store: Some(store_poll_interval),
        },
        TextFile {
            name: FAULTS_FILE,
            exists: detects_faults,
            show: Some(show_faults),
            store: None,
        },
        TextFile {
            name: OPEN_FILE,
            exists: detects_faults,
            show: Some(|this, _, out| show_faulty_dots(this, Fault::Open, out)),
            store: None,
        },
        TextFile {
            name: SHORT_FILE,
            exists: detects_faults,
            show: Some(|this, _, out| show_faulty_dots(this, Fault::Short, out)),
            store: None,
        },
        TextFile {
            name: c"total_microamp",
            exists: |this, _| this.controller().family().meter().is_some(),
            show: Some(show_total_microamp),
            store: None,
        },
        control_file(CONTROL_FILES[0].0),
        control_file(CONTROL_FILES[1].0),
        control_file(CONTROL_FILES[2].0),
        control_file(CONTROL_FILES[3].0),
        control_file(CONTROL_FILES[4].0),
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
            name: c"calibration",
            exists: |_| true,
            read: |this, offset, buffer| Ok(this.leds.read_calibration(offset, buffer)),
            write: Some(|this, offset, bytes| this.leds.write_calibration(offset, bytes)),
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
            read: |this, offset, buffer| panel(this)?.read_layout(offset, buffer),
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

/// The control that the file `name` stands for, if the chip has it.
fn control(this: &Lp5xxx, name: &CStr) -> Result<Control> {
    let mut files = CONTROL_FILES.into_iter();
    let (_, control) = files.find(|&(file, _)| file == name).ok_or(ENOENT)?;
    let controls = this.controller().family().controls();
    controls.contains(&control).then_some(control).ok_or(ENOENT)
}

fn panel(this: &Lp5xxx) -> Result<&Panel> {
    this.panel.as_ref().ok_or(ENOENT)
}

fn read_layout(this: &Lp5xxx, offset: usize, buffer: &mut [u8]) -> Result<usize> {
    let copy = |text: &[u8]| layout::copy_from(text, offset, buffer);
    this.leds.frame_layout.with_text(&this.leds, 0, copy)
}

fn show_poll_interval(this: &Lp5xxx, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    Ok(writeln!(out, "{}", this.controller().poll_interval_ms())?)
}

fn store_poll_interval(this: &Lp5xxx, name: &CStr, text: &[u8]) -> Result {
    let interval_ms = parse(&this.leds, name, text, POLL_MS)?;
    this.controller().set_poll_interval_ms(interval_ms);
    Ok(())
}

fn show_control(this: &Lp5xxx, name: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let control = control(this, name)?;
    let controller = this.controller();
    let value = controller.with_levels(|levels| levels.controls.get(control));
    Ok(writeln!(out, "{value}")?)
}

fn store_control(this: &Lp5xxx, name: &CStr, text: &[u8]) -> Result {
    let control = control(this, name)?;
    let value = parse(
        &this.leds,
        name,
        text,
        Accepted::range(0..=control.max().into()),
    )?;
    let value = value.try_into()?;
    let turn = this.controller().take_turn()?;
    turn.stage(|levels| *levels.controls.get_mut(control) = value);
    turn.flush_unless_asleep()
}

fn show_total_microamp(this: &Lp5xxx, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    Ok(writeln!(out, "{}", this.controller().total_microamp()?)?)
}

fn detects_faults(this: &Lp5xxx, _: &CStr) -> bool {
    this.controller().detects_faults()
}

fn show_faulty_dots(this: &Lp5xxx, fault: Fault, out: &mut TextBuffer<'_>) -> Result {
    let report = this.controller().check_faults()?;
    Ok(writeln!(out, "{}", report.findings.faulty().with(fault))?)
}

fn show_faults(this: &Lp5xxx, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let report = this.controller().check_faults()?;
    let open = report.count(Fault::Open);
    let short = report.count(Fault::Short);
    Ok(writeln!(out, "open={open} short={short}")?)
}
