// SPDX-License-Identifier: GPL-2.0

//! Things that exist once for each GPIO line, however many chips name it.

use crate::abstractions::{global::Global, gpio::LineId};
use core::ops::Deref;
use kernel::{prelude::*, sync::Arc};

struct Entry<T> {
    line: LineId,
    users: usize,
    value: Arc<T>,
}

/// The `T` of each line that is in use.
pub(crate) struct Registry<T>(Global<KVec<Entry<T>>>);

impl<T: Send + Sync> Registry<T> {
    pub(crate) const fn new() -> Self {
        Self(Global::new(KVec::new()))
    }

    /// The `T` of `line`, which `make` makes for its first user. An unknown line is never shared.
    pub(crate) fn get(
        &'static self,
        line: Option<LineId>,
        make: impl FnOnce() -> Result<Arc<T>>,
    ) -> Result<Shared<T>> {
        let Some(line) = line else {
            return make().map(|value| Shared { value, _use: None });
        };
        let value = self.0.with(|entries| -> Result<_> {
            if let Some(entry) = entries.iter_mut().find(|entry| entry.line == line) {
                entry.users += 1;
                return Ok(entry.value.clone());
            }
            let value = make()?;
            let entry = Entry {
                line,
                users: 1,
                value: value.clone(),
            };
            entries.push(entry, GFP_KERNEL)?;
            Ok(value)
        })?;
        let _use = Some(Use(self, line));
        Ok(Shared { value, _use })
    }
}

/// One user's hold on the `T` of a line.
pub(crate) struct Shared<T: 'static> {
    /// First, so that the last reference goes under the registry's lock, where nobody can find the
    /// line unlisted but still requested.
    value: Arc<T>,
    _use: Option<Use<T>>,
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

struct Use<T: 'static>(&'static Registry<T>, LineId);

impl<T> Drop for Use<T> {
    fn drop(&mut self) {
        let Self(registry, line) = self;
        registry.0.with(|entries| {
            entries.retain(|entry| {
                entry.users -= usize::from(entry.line == *line);
                entry.users != 0
            });
            // Nothing frees a static when the module goes.
            if entries.is_empty() {
                *entries = KVec::new();
            }
        });
    }
}
