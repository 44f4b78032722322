// SPDX-License-Identifier: GPL-2.0

//! Things that exist once for each GPIO line, however many chips name it.

use crate::abstractions::{global::Global, gpio::LineId};
use core::{
    any::{Any, TypeId},
    ops::Deref,
};
use kernel::{prelude::*, sync::Arc};

/// A line, and the type of a thing that belongs to it.
type Key = (LineId, TypeId);

/// An `Arc` of that type.
type Value = KBox<dyn Any + Send>;

struct Entry {
    key: Key,
    users: usize,
    value: Value,
}

static ENTRIES: Global<KVec<Entry>> = Global::new(KVec::new());

/// One user's hold on the `T` of a line.
pub(crate) struct Shared<T> {
    /// First, so that the last reference goes under the list's lock, where nobody can find the line
    /// unlisted but still requested.
    value: Arc<T>,
    _use: Option<Use>,
}

impl<T: Send + Sync + 'static> Shared<T> {
    /// The `T` of `line`, which `make` makes for its first user. An unknown line is never shared.
    pub(crate) fn get(line: Option<LineId>, make: &dyn Fn() -> Result<Arc<T>>) -> Result<Self> {
        let Some(line) = line else {
            return make().map(|value| Self { value, _use: None });
        };
        let mut value = None;
        let _use = Some(Use::new(
            (line, TypeId::of::<T>()),
            &|| Ok(KBox::new(make()?, GFP_KERNEL)?),
            &mut |found| value = found.downcast_ref().cloned(),
        )?);
        Ok(Self {
            value: value.ok_or(EINVAL)?,
            _use,
        })
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// Counts among the users of an entry.
struct Use(Key);

impl Use {
    /// Finds the entry or makes it, and shows its value to `take`.
    fn new(
        key: Key,
        make: &dyn Fn() -> Result<Value>,
        take: &mut dyn FnMut(&dyn Any),
    ) -> Result<Self> {
        ENTRIES.with(|entries| {
            let index = entries.iter().position(|entry| entry.key == key);
            let index = index.unwrap_or(entries.len());
            if index == entries.len() {
                let (users, value) = (0, make()?);
                entries.push(Entry { key, users, value }, GFP_KERNEL)?;
            }
            let entry = entries.get_mut(index).ok_or(EINVAL)?;
            entry.users += 1;
            take(&*entry.value);
            Ok(Self(key))
        })
    }
}

impl Drop for Use {
    fn drop(&mut self) {
        ENTRIES.with(|entries| {
            entries.retain(|entry| {
                entry.users -= usize::from(entry.key == self.0);
                entry.users != 0
            });
            // Nothing frees a static when the module goes.
            if entries.is_empty() {
                *entries = KVec::new();
            }
        });
    }
}
