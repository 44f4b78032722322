// SPDX-License-Identifier: GPL-2.0

//! What is known of a chip's open and shorted dots. Tells user space when that changes.

use crate::{
    abstractions::{device::Notifier, lock::IrqLock},
    model::detection::{Fault, Findings, VsyncVerdict},
};
use kernel::{
    device::{Bound, Device},
    prelude::*,
    static_lock_class,
    str::CString,
    sync::aref::ARef,
};

/// The sysfs file that `poll()` wakes on.
pub(crate) const FAULTS_FILE: &CStr = c"faults";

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

/// Anybody may read the report. Only the owner of the chip's turn changes it.
#[pin_data]
pub(super) struct Faults {
    dev: ARef<Device>,
    notifier: Notifier,
    #[pin]
    report: IrqLock<Report>,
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
        });
        KBox::pin_init(this, GFP_KERNEL)
    }

    pub(super) fn report(&self) -> Report {
        self.report.with(|report| *report)
    }

    /// Changes the report, and tells user space if it now has other faults.
    pub(super) fn update(&self, change: impl FnOnce(&mut Report)) {
        let before = self.report();
        let mut after = before;
        change(&mut after);
        self.report.with(|report| *report = after);

        if after.findings.faulty() != before.findings.faulty() {
            if let Err(error) = self.notify(&after) {
                dev_warn!(
                    self.dev,
                    "cannot announce a change of faults ({:?})\n",
                    error
                );
            }
        }
    }

    fn notify(&self, report: &Report) -> Result {
        let open = CString::try_from_fmt(fmt!("LP5XXX_OPEN={}", report.count(Fault::Open)))?;
        let short = CString::try_from_fmt(fmt!("LP5XXX_SHORT={}", report.count(Fault::Short)))?;
        self.notifier.changed(FAULTS_FILE, &open, &short)
    }
}
