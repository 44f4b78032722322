// SPDX-License-Identifier: GPL-2.0

//! Prints in the ways that the driver does only when it panics, or not at all.

use kernel::{pr_cont, prelude::*};

module! {
    type: Say,
    name: "say",
    description: "Prints from Rust, to test a kernel without it",
    license: "GPL",
}

struct Say;

impl kernel::Module for Say {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        pr_notice!("{} is 100%s", 42);
        pr_cont!(" {:#x}\n", 42);
        pr_err!("{:x<2000}\n", "long ");
        // What was cut has lost its newline, and the log shows it only once another follows.
        pr_info!("done\n");
        Ok(Self)
    }
}
