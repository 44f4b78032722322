// SPDX-License-Identifier: GPL-2.0

//! The files in `lp5xxx/<device>/`. See `Documentation/ABI/testing/debugfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        debugfs,
        text::{TextBuffer, TextFile},
    },
    input::{parse, Accepted},
    label::Label,
    leds::LedSet,
    model::{
        board::Channel,
        detection::{Fault, Verdict, VsyncVerdict},
    },
};
use core::fmt::Write;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

pub(crate) type Files = debugfs::Files<LedSet>;

const FILES: &[TextFile<LedSet>] = &[
    TextFile {
        name: c"registers",
        exists: |leds, _| leds.controller.can_read(),
        show: Some(show_registers),
        store: None,
    },
    TextFile {
        name: c"mismatches",
        exists: |leds, _| leds.controller.can_read(),
        show: Some(show_mismatches),
        store: None,
    },
    TextFile {
        name: c"outputs",
        exists: |_, _| true,
        show: Some(show_outputs),
        store: None,
    },
    TextFile {
        name: c"levels",
        exists: |_, _| true,
        show: Some(show_levels),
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

/// Makes the device's directory in `parent`.
pub(crate) fn create(dev: &Device<Bound>, parent: &CStr, leds: &Arc<LedSet>) -> Result<Files> {
    Files::new(dev, parent, FILES, leds.clone())
}

fn detects_faults(leds: &LedSet, _: &CStr) -> bool {
    leds.controller.detects_faults()
}

fn show_registers(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let image = leds.controller.take_turn()?.read_registers()?;
    for register in leds
        .controller
        .family()
        .protocol()
        .readable
        .into_iter()
        .flatten()
    {
        writeln!(out, "{register:#05x} {:#04x}", image.get(register))?;
    }
    Ok(())
}

fn show_mismatches(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let turn = leds.controller.take_turn()?;
    turn.compare_registers(|register, wanted, found| {
        Ok(writeln!(
            out,
            "{register:#05x} wanted={wanted:#04x} found={found:#04x}"
        )?)
    })
}

/// Calls `f` for each output of each channel. A colour of a bank drives several outputs.
fn each_output(leds: &LedSet, mut f: impl FnMut(usize, &Channel, Label<'_>) -> Result) -> Result {
    leds.each_channel(|led, channel, label| {
        let outputs = leds.controller.family().outputs_of(led, channel);
        let mut outputs = outputs.iter();
        outputs.try_for_each(|output| f(output, channel, label))
    })
}

fn show_outputs(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    each_output(leds, |output, _, label| {
        Ok(writeln!(out, "output={output} {label}")?)
    })
}

fn show_levels(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let image = leds.controller.take_turn()?.wanted_registers()?;
    each_output(leds, |output, channel, label| {
        let group = channel.group;
        let level = leds.controller.family().pwm_product(&image, output);
        Ok(writeln!(
            out,
            "output={output} group={group} level={level} {label}"
        )?)
    })
}

fn show_stats(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let stats = leds.controller.take_turn()?.stats();
    Ok(writeln!(
        out,
        "errors={} retries={} resets={}",
        stats.errors, stats.retries, stats.incidents.resets
    )?)
}

fn write_dot(leds: &LedSet, out: &mut TextBuffer<'_>, dot: usize, label: Label<'_>) -> Result {
    let detection = leds.controller.family().detection().ok_or(ENODEV)?;
    let (line, sink) = detection.position(dot);
    Ok(write!(out, "dot={dot} line={line} sink={sink} {label}")?)
}

fn show_faulty(leds: &LedSet, fault: Fault, out: &mut TextBuffer<'_>) -> Result {
    let findings = leds.controller.take_turn()?.detect()?;
    for dot in findings.faulty().with(fault).iter() {
        let mut is_declared = false;
        leds.each_channel(|_, channel, label| {
            if usize::from(channel.output) != dot {
                return Ok(());
            }
            is_declared = true;
            write_dot(leds, out, dot, label)
        })?;
        if !is_declared {
            write_dot(leds, out, dot, Label::default())?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn show_dots(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let findings = leds.controller.take_turn()?.detect()?;
    leds.each_channel(|_, channel, label| {
        let status = match findings.verdict(channel.output.into()) {
            Verdict::Ok => "ok",
            Verdict::Open => "open",
            Verdict::Short => "short",
            Verdict::Untested => "untested",
        };
        write_dot(leds, out, channel.output.into(), label)?;
        Ok(writeln!(out, " status={status}")?)
    })
}

fn store_clear_faults(leds: &LedSet, name: &CStr, text: &[u8]) -> Result {
    parse(leds, name, text, Accepted::range(1..=1))?;
    leds.controller.take_turn()?.clear_faults()
}

fn store_self_test(leds: &LedSet, name: &CStr, text: &[u8]) -> Result {
    parse(leds, name, text, Accepted::range(1..=1))?;
    leds.controller.take_turn()?.self_test()
}

fn show_self_test(leds: &LedSet, _: &CStr, out: &mut TextBuffer<'_>) -> Result {
    let report = leds.controller.fault_report()?;
    let count = |verdict| {
        let dots = leds
            .controller
            .board()
            .channels
            .iter()
            .map(|channel| channel.output.into());
        dots.filter(|&dot| report.findings.verdict(dot) == verdict)
            .count()
    };
    let ok = count(Verdict::Ok);
    let open = count(Verdict::Open);
    let short = count(Verdict::Short);
    let untested = count(Verdict::Untested);

    let result = match report.self_test {
        None => "none",
        Some(vsync) if open + short != 0 || vsync == VsyncVerdict::Dead => "fail",
        Some(vsync) if untested != 0 || vsync == VsyncVerdict::Untested => "incomplete",
        Some(_) => "pass",
    };
    writeln!(
        out,
        "result={result} ok={ok} open={open} short={short} untested={untested}"
    )?;
    match report.self_test {
        Some(VsyncVerdict::Dead) => writeln!(out, "vsync=fail")?,
        Some(VsyncVerdict::Untested) => writeln!(out, "vsync=untested")?,
        Some(VsyncVerdict::Ok) | None => {}
    }
    Ok(())
}
