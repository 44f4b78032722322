// SPDX-License-Identifier: GPL-2.0

//! What is known of a chip's open and shorted dots. Tells user space when that changes.

use crate::{
    abstractions::{device::Notifier, lock::IrqLock},
    label::Label,
    model::{
        board::Board,
        detection::{Fault, Findings, VsyncVerdict},
    },
    ratelimit::RateLimit,
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    static_lock_class,
    str::CString,
    sync::{aref::ARef, new_mutex, Mutex},
};

// The sysfs files that `poll()` wakes on.
pub(crate) const FAULTS_FILE: &CStr = c"faults";
pub(crate) const OPEN_FILE: &CStr = c"fault_open";
pub(crate) const SHORT_FILE: &CStr = c"fault_short";

/// How many new faults of a chip are logged in one interval of the rate limit.
const FAULTS_LOGGED: u8 = 10;

#[derive(Clone, Copy)]
pub(crate) struct Report {
    pub(crate) findings: Findings,
    /// If the findings go back to a self-test that ran to its end, what that made of VSYNC.
    pub(crate) self_test: Option<VsyncVerdict>,
}

impl Report {
    pub(crate) fn count(&self, fault: Fault) -> usize {
        self.findings.faulty().with(fault).count()
    }
}

#[derive(Default)]
struct FaultLog {
    /// The name of each LED that is registered.
    names: KVec<Option<CString>>,
    limit: RateLimit,
}

/// Anybody may read the report. Only the owner of the chip's turn changes it.
#[pin_data]
pub(super) struct Faults {
    dev: ARef<Device>,
    notifier: Notifier,
    #[pin]
    report: IrqLock<Report>,
    #[pin]
    log: Mutex<FaultLog>,
}

impl Faults {
    pub(super) fn new(dev: &Device<Bound>) -> Result<Pin<KBox<Self>>> {
        let notifier = Notifier::new(dev)?;
        let report = Report {
            findings: Findings::NONE,
            self_test: None,
        };
        let this = pin_init!(Self {
            dev: dev.into(),
            notifier,
            report <- IrqLock::new(report, c"fault report", static_lock_class!()),
            log <- new_mutex!(FaultLog::default(), "fault log"),
        });
        KBox::pin_init(this, GFP_KERNEL)
    }

    pub(super) fn report(&self) -> Report {
        self.report.with(|report| *report)
    }

    /// Takes the name of each LED, for the log.
    pub(super) fn name_leds(&self, names: &mut dyn Iterator<Item = Option<&CStr>>) -> Result {
        let mut copies = KVec::new();
        for name in names {
            copies.push(name.map(CString::try_from).transpose()?, GFP_KERNEL)?;
        }
        self.log.lock().names = copies;
        Ok(())
    }

    /// Changes the report. If it now has other faults, logs the new ones and tells user space.
    pub(super) fn update(&self, board: Board<'_>, change: impl FnOnce(&mut Report)) {
        let before = self.report();
        let mut after = before;
        change(&mut after);
        self.report.with(|report| *report = after);

        if after.findings.faulty() != before.findings.faulty() {
            self.log_new_faults(board, &before, &after);
            if let Err(error) = self.notify(&after) {
                dev_warn!(
                    self.dev,
                    "cannot announce a change of faults ({:?})\n",
                    error
                );
            }
        }
    }

    fn log_new_faults(&self, board: Board<'_>, before: &Report, after: &Report) {
        let FaultLog { names, limit } = &mut *self.log.lock();
        for (fault, word) in [(Fault::Open, "open"), (Fault::Short, "shorted")] {
            let mut new = *after.findings.faulty().with(fault);
            new.remove_set(before.findings.faulty().with(fault));
            for dot in new.iter().take_while(|_| limit.allows(FAULTS_LOGGED)) {
                let label = board.find_output(dot).map(|(index, led, nth, channel)| {
                    let name = names.get(index).and_then(Option::as_deref);
                    Label::new(name, led, nth, channel)
                });
                let label = label.unwrap_or_default();
                dev_warn!(
                    self.dev,
                    "{}\n",
                    format_args!("an LED is {word}: dot={dot} {label}")
                );
            }
        }
    }

    fn notify(&self, report: &Report) -> Result {
        let open = CString::try_from_fmt(fmt!("LP5XXX_OPEN={}", report.count(Fault::Open)))?;
        let short = CString::try_from_fmt(fmt!("LP5XXX_SHORT={}", report.count(Fault::Short)))?;
        self.notifier
            .changed(&[FAULTS_FILE, OPEN_FILE, SHORT_FILE], &open, &short)
    }
}
