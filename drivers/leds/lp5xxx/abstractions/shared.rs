// SPDX-License-Identifier: GPL-2.0

//! Things that exist once for each GPIO line, however many devices name it.
//!
//! `global_lock!` would need an `unsafe` call for each registry as the module starts. These share
//! one mutex, which C initialises at build time.

use super::{bindings, gpio::LineId};
use core::{cell::UnsafeCell, marker::PhantomData, ops::Deref};
use kernel::{device::Device, prelude::*, sync::Arc};

/// A value whose type only its [`Registry`] knows, so that all registries share their code.
type Value = Arc<dyn Send + Sync>;

struct Entry {
    line: LineId,
    users: usize,
    value: Value,
}

struct List(UnsafeCell<KVec<Entry>>);

// SAFETY: The mutex gives one thread at a time access to the entries, which are `Send`.
unsafe impl Sync for List {}

impl List {
    /// Runs `f` with the mutex held. Using a registry inside it deadlocks.
    fn with<R>(&self, f: impl FnOnce(&mut KVec<Entry>) -> R) -> R {
        // SAFETY: The mutex is static, and initialised.
        unsafe { bindings::lp5xxx_globals_lock() };
        // SAFETY: The mutex is held, and the reference cannot escape from `f`.
        let result = f(unsafe { &mut *self.0.get() });
        // SAFETY: This thread took the mutex above.
        unsafe { bindings::lp5xxx_globals_unlock() };
        result
    }

    fn hold(
        &'static self,
        line: Option<LineId>,
        make: fn(&Device) -> Result<Value>,
        dev: &Device,
    ) -> Result<Hold> {
        let Some(line) = line else {
            return make(dev).map(|value| Hold { value, _use: None });
        };
        self.with(|entries| {
            let index = entries
                .iter()
                .take_while(|entry| entry.line != line)
                .count();
            if index == entries.len() {
                let (users, value) = (0, make(dev)?);
                entries.push(Entry { line, users, value }, GFP_KERNEL)?;
            }
            let entry = entries.get_mut(index).ok_or(EINVAL)?;
            entry.users += 1;
            Ok(Hold {
                value: entry.value.clone(),
                _use: Some(Use(self, line)),
            })
        })
    }
}

/// What a line has one of.
pub(crate) trait PerLine: Send + Sync + 'static {
    /// Makes it for the first device that names the line.
    fn make(dev: &Device) -> Result<Arc<Self>>;
}

/// The `T` of each line that is in use.
///
/// # Invariants
///
/// Every value in the list is a `T`.
pub(crate) struct Registry<T>(List, PhantomData<fn(T) -> T>);

impl<T: PerLine> Registry<T> {
    pub(crate) const fn new() -> Self {
        Self(List(UnsafeCell::new(KVec::new())), PhantomData)
    }

    /// The `T` of `line`, which `dev` names. An unknown line is never shared.
    pub(crate) fn get(&'static self, dev: &Device, line: Option<LineId>) -> Result<Shared<T>> {
        // INVARIANT: Only this adds to the list. The value is from the list, or is new.
        let hold = self.0.hold(line, |dev| Ok(T::make(dev)?), dev)?;
        Ok(Shared(hold, PhantomData))
    }
}

/// One user's hold on the `T` of a line.
///
/// # Invariants
///
/// The value is a `T`.
pub(crate) struct Shared<T>(Hold, PhantomData<Arc<T>>);

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: By the invariant.
        unsafe { &*core::ptr::from_ref(&*self.0.value).cast() }
    }
}

struct Hold {
    /// First, so that the last reference goes under the mutex, where nobody can find the line
    /// unlisted but still requested.
    value: Value,
    _use: Option<Use>,
}

struct Use(&'static List, LineId);

impl Drop for Use {
    fn drop(&mut self) {
        self.0.with(|entries| {
            entries.retain(|entry| {
                entry.users -= usize::from(entry.line == self.1);
                entry.users != 0
            });
            // Nothing frees a static when the module goes.
            if entries.is_empty() {
                *entries = KVec::new();
            }
        });
    }
}
