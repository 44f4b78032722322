// SPDX-License-Identifier: GPL-2.0

//! The files in `lp5xxx/<device>/`. See `Documentation/ABI/testing/debugfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        debugfs::Dir,
        lease::Registration,
        text::{TextFile, Window},
    },
    chip::{faults::Fault, lp586x::SINKS},
    leds::{Label, LedSet},
    sysfs::parse,
};
use core::fmt::Write;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

const FILES: &[TextFile<LedSet>] = &[
    TextFile {
        name: c"registers",
        exists: |_, _| true,
        show: Some(show_registers),
        store: None,
    },
    TextFile {
        name: c"stats",
        exists: |_, _| true,
        show: Some(show_stats),
        store: None,
    },
    TextFile {
        name: c"lod",
        exists: detects_faults,
        show: Some(|leds, _, out| show_faulty(leds, Fault::Open, out)),
        store: None,
    },
    TextFile {
        name: c"lsd",
        exists: detects_faults,
        show: Some(|leds, _, out| show_faulty(leds, Fault::Short, out)),
        store: None,
    },
    TextFile {
        name: c"dots",
        exists: detects_faults,
        show: Some(show_dots),
        store: None,
    },
    TextFile {
        name: c"clear_faults",
        exists: detects_faults,
        show: None,
        store: Some(store_clear_faults),
    },
    TextFile {
        name: c"self_test",
        exists: detects_faults,
        show: Some(show_self_test),
        store: Some(store_self_test),
    },
];

pub(crate) fn create(dev: &Device<Bound>, leds: &Arc<LedSet>) -> Result<Registration> {
    Dir::register(dev, crate::NAME, FILES, leds.clone())
}

fn detects_faults(leds: &LedSet, _: &CStr) -> bool {
    leds.controller.detects_faults()
}

fn show_registers(leds: &LedSet, _: &CStr, out: &mut Window<'_>) -> Result {
    let line = |register, value| Ok(writeln!(out, "{register:#05x} {value:#04x}")?);
    leds.controller.each_register(line)
}

fn show_stats(leds: &LedSet, _: &CStr, out: &mut Window<'_>) -> Result {
    let [errors, retries, resets] = leds.controller.stats();
    Ok(writeln!(
        out,
        "errors={errors} retries={retries} resets={resets}"
    )?)
}

fn write_dot(out: &mut Window<'_>, dot: usize, label: Label<'_>) -> Result {
    let (line, sink) = (dot / SINKS, dot % SINKS);
    Ok(write!(out, "dot={dot} line={line} sink={sink} {label}")?)
}

fn show_faulty(leds: &LedSet, fault: Fault, out: &mut Window<'_>) -> Result {
    for dot in leds.controller.findings()?.dots(fault).iter() {
        let mut declared = false;
        leds.each_channel(&mut |channel, label| {
            if usize::from(channel.output) != dot {
                return Ok(());
            }
            declared = true;
            write_dot(out, dot, label)
        })?;
        if !declared {
            write_dot(out, dot, Label::default())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// In the order of `Verdict`.
const VERDICTS: [&str; 4] = ["ok", "open", "short", "untested"];

fn show_dots(leds: &LedSet, _: &CStr, out: &mut Window<'_>) -> Result {
    let findings = leds.controller.findings()?;
    leds.each_channel(&mut |channel, label| {
        let verdict = findings.verdict(channel.output.into());
        let status = VERDICTS.get(verdict as usize).ok_or(EINVAL)?;
        write_dot(out, channel.output.into(), label)?;
        Ok(writeln!(out, " status={status}")?)
    })
}

fn store_clear_faults(leds: &LedSet, name: &CStr, text: &[u8]) -> Result {
    parse(leds, name, text, 1..=1, None)?;
    leds.controller.clear_faults()
}

fn store_self_test(leds: &LedSet, name: &CStr, text: &[u8]) -> Result {
    parse(leds, name, text, 1..=1, None)?;
    leds.controller.self_test()
}

fn show_self_test(leds: &LedSet, _: &CStr, out: &mut Window<'_>) -> Result {
    let (findings, self_tested) = leds.controller.self_test_result();
    let mut counts = [0_u32; VERDICTS.len()];
    for channel in leds.controller.board().channels {
        let verdict = findings.verdict(channel.output.into());
        *counts.get_mut(verdict as usize).ok_or(EINVAL)? += 1;
    }

    let [ok, open, short, untested] = counts;
    let result = match (open | short, untested) {
        _ if !self_tested => "none",
        (0, 0) => "pass",
        (0, _) => "incomplete",
        _ => "fail",
    };
    Ok(writeln!(
        out,
        "result={result} ok={ok} open={open} short={short} untested={untested}"
    )?)
}
