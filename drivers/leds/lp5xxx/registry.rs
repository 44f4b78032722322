// SPDX-License-Identifier: GPL-2.0

//! Things that several devices share, such as a GPIO line, found by a key.

use crate::abstractions::global::Global;
use core::ops::Deref;
use kernel::{prelude::*, sync::Arc};

struct Entry<K, T> {
    key: K,
    users: usize,
    value: Arc<T>,
}

/// The `T` of each key that is in use.
pub(crate) struct Registry<K, T>(Global<KVec<Entry<K, T>>>);

impl<K: Copy + PartialEq, T> Registry<K, T> {
    pub(crate) const fn new() -> Self {
        Self(Global::new(KVec::new()))
    }

    /// The `T` of `key`, which `make` makes for its first user. Without a key it is never shared.
    ///
    /// Neither `make` nor dropping a `T` may use a registry.
    pub(crate) fn get(
        &'static self,
        key: Option<K>,
        make: impl FnOnce() -> Result<Arc<T>>,
    ) -> Result<Shared<K, T>> {
        let Some(key) = key else {
            return Ok(Shared {
                value: make()?,
                _user: None,
            });
        };
        let value = self.0.with(|entries| -> Result<Arc<T>> {
            if let Some(entry) = entries.iter_mut().find(|entry| entry.key == key) {
                entry.users += 1;
                return Ok(entry.value.clone());
            }
            let value = make()?;
            let entry = Entry {
                key,
                users: 1,
                value: value.clone(),
            };
            entries.push(entry, GFP_KERNEL)?;
            Ok(value)
        })?;
        Ok(Shared {
            value,
            _user: Some(User {
                registry: self,
                key,
            }),
        })
    }
}

/// One user's reference to a `T` in a [`Registry`].
pub(crate) struct Shared<K: PartialEq + 'static, T: 'static> {
    /// Dropped before `_user`, so that the last reference goes under the registry's lock. Otherwise
    /// another device could find a GPIO line unlisted but still requested.
    value: Arc<T>,
    _user: Option<User<K, T>>,
}

impl<K: PartialEq, T> Deref for Shared<K, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

struct User<K: PartialEq + 'static, T: 'static> {
    registry: &'static Registry<K, T>,
    key: K,
}

impl<K: PartialEq, T> Drop for User<K, T> {
    fn drop(&mut self) {
        self.registry.0.with(|entries| {
            if let Some(entry) = entries.iter_mut().find(|entry| entry.key == self.key) {
                entry.users -= 1;
            }
            entries.retain(|entry| entry.users != 0);
            // Nothing frees a static when the module is unloaded.
            if entries.is_empty() {
                *entries = KVec::new();
            }
        });
    }
}
