// SPDX-License-Identifier: GPL-2.0

//! The files in `lp5xxx/<device>/`. See `Documentation/ABI/testing/debugfs-driver-lp5xxx`.

use crate::{
    abstractions::{
        debugfs::Dir,
        text::{Show, Store, TextFile},
    },
    chip::{
        faults::{Fault, Verdict},
        lp586x::SINKS,
    },
    panel::{Label, Panel},
    sysfs::parse,
};
use core::fmt::Write;
use kernel::{
    device::{Bound, Device},
    prelude::*,
    sync::Arc,
};

pub(crate) fn create(dev: &Device<Bound>, panel: &Arc<Panel>) -> Result<Dir> {
    let dir = Dir::new(dev, crate::NAME)?;
    let add = |name, show: Option<Show<Panel>>, store: Option<Store<Panel>>| {
        let file = TextFile {
            name,
            argument: 0,
            show,
            store,
        };
        dir.add(file, panel.clone())
    };

    add(c"registers", Some(show_registers), None)?;
    add(c"stats", Some(show_stats), None)?;
    if panel.controller.detector().is_some() {
        add(
            c"lod",
            Some(|panel, _, out| show_faulty(panel, Fault::Open, out)),
            None,
        )?;
        add(
            c"lsd",
            Some(|panel, _, out| show_faulty(panel, Fault::Short, out)),
            None,
        )?;
        add(c"dots", Some(show_dots), None)?;
        add(c"clear_faults", None, Some(store_clear_faults))?;
        add(c"self_test", Some(show_self_test), Some(store_self_test))?;
    }
    Ok(dir)
}

fn show_registers(panel: &Panel, _: usize, out: &mut dyn Write) -> Result {
    let controller = &panel.controller;
    let image = controller.inspect(&mut controller.io.lock(), |io| io.link.read_all())?;
    for register in controller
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

fn show_stats(panel: &Panel, _: usize, out: &mut dyn Write) -> Result {
    let io = panel.controller.io.lock();
    let (errors, retries, resets) = (io.errors, io.retries, io.link.resets);
    Ok(writeln!(
        out,
        "errors={errors} retries={retries} resets={resets}"
    )?)
}

fn write_dot(out: &mut dyn Write, dot: usize, label: Label<'_>) -> Result {
    let (line, sink) = (dot / SINKS, dot % SINKS);
    Ok(write!(out, "dot={dot} line={line} sink={sink} {label}")?)
}

fn show_faulty(panel: &Panel, fault: Fault, out: &mut dyn Write) -> Result {
    for dot in panel.controller.findings()?.dots(fault).iter() {
        let mut declared = false;
        panel.each_channel(|channel, label| {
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

const VERDICTS: [(Verdict, &str); 4] = [
    (Verdict::Ok, "ok"),
    (Verdict::Open, "open"),
    (Verdict::Short, "short"),
    (Verdict::Untested, "untested"),
];

fn show_dots(panel: &Panel, _: usize, out: &mut dyn Write) -> Result {
    let findings = panel.controller.findings()?;
    panel.each_channel(|channel, label| {
        let verdict = findings.verdict(channel.output.into());
        let (_, status) = VERDICTS.iter().find(|(v, _)| *v == verdict).ok_or(EINVAL)?;
        write_dot(out, channel.output.into(), label)?;
        Ok(writeln!(out, " status={status}")?)
    })
}

fn store_clear_faults(panel: &Panel, _: usize, text: &[u8]) -> Result {
    parse(panel, c"clear_faults", text, 1..=1, None)?;
    panel.controller.clear_faults()
}

fn store_self_test(panel: &Panel, _: usize, text: &[u8]) -> Result {
    parse(panel, c"self_test", text, 1..=1, None)?;
    panel.controller.self_test()
}

fn show_self_test(panel: &Panel, _: usize, out: &mut dyn Write) -> Result {
    let io = panel.controller.io.lock();
    let channels = panel.controller.board().channels;
    let count = |verdict| {
        let verdicts = channels
            .iter()
            .map(|c| io.findings.verdict(c.output.into()));
        verdicts.filter(|&v| v == verdict).count()
    };

    let result = match () {
        () if !io.self_tested => "none",
        () if count(Verdict::Open) + count(Verdict::Short) != 0 => "fail",
        () if count(Verdict::Untested) != 0 => "incomplete",
        () => "pass",
    };
    write!(out, "result={result}")?;
    for (verdict, name) in VERDICTS {
        write!(out, " {name}={}", count(verdict))?;
    }
    Ok(writeln!(out)?)
}
