// SPDX-License-Identifier: GPL-2.0

//! Reads properties as the kernel's own drivers do, and warns of each that is odd.
//!
//! Only wiring is ever refused. Any other value is clamped, cut short or ignored.

use super::{Log, Node, Refused, Severity};
use crate::model::bug::OrBug;
use core::{ffi::CStr, fmt, ops::RangeInclusive};

/// Text from the tree, made safe and short enough for a log line.
pub(super) struct Shown<'a>(pub(super) &'a [u8]);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.get(..64) {
            Some(start) => write!(f, "{}...", start.escape_ascii()),
            None => write!(f, "{}", self.0.escape_ascii()),
        }
    }
}

pub(super) fn shown(name: &CStr) -> Shown<'_> {
    Shown(name.to_bytes())
}

/// A node, and the place where complaints about it go.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    node: &'a dyn Node,
    /// For a sub-LED, its LED. Messages name both, because many sub-LEDs have the same name.
    parent: Option<&'a dyn Node>,
    log: &'a dyn Log,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(node: &'a dyn Node, log: &'a dyn Log) -> Self {
        Self {
            node,
            parent: None,
            log,
        }
    }

    pub(crate) fn child(&self, node: &'a dyn Node) -> Self {
        Self {
            node,
            parent: Some(self.node),
            log: self.log,
        }
    }

    pub(crate) fn log(&self, severity: Severity, message: fmt::Arguments<'_>) {
        let parent = Shown(self.parent.map_or(b"", Node::name));
        let slash = if self.parent.is_some() { "/" } else { "" };
        let name = Shown(self.node.name());
        self.log
            .log(severity, format_args!("{parent}{slash}{name}: {message}"));
    }

    pub(crate) fn warn(&self, message: fmt::Arguments<'_>) {
        self.log(Severity::Warning, message);
    }

    pub(crate) fn refuse<T>(&self, message: fmt::Arguments<'_>) -> Result<T, Refused> {
        self.log(Severity::Error, message);
        Err(Refused)
    }

    /// Says that `name` is not what is `wanted`, and what comes of that.
    pub(crate) fn malformed(
        &self,
        severity: Severity,
        name: &CStr,
        wanted: fmt::Arguments<'_>,
        outcome: &str,
    ) {
        let length = self.node.length(name);
        let name = shown(name);
        match length {
            Some(length) => self.log(
                severity,
                format_args!("{name} is {length} bytes long: it must be {wanted}{outcome}"),
            ),
            None => self.log(severity, format_args!("{name} must be {wanted}{outcome}")),
        }
    }

    pub(crate) fn has(&self, name: &CStr) -> bool {
        self.node.has(name)
    }

    pub(crate) fn name(&self) -> &[u8] {
        self.node.name()
    }

    /// See [`Node::cells`].
    pub(crate) fn cells(&self, name: &CStr, room: &mut [u32]) -> usize {
        self.node.cells(name, room)
    }

    pub(crate) fn flag(&self, name: &CStr) -> bool {
        if self.node.length(name).is_some_and(|length| length != 0) {
            let wanted = format_args!("a flag with no value");
            self.malformed(Severity::Warning, name, wanted, ", and counts as set");
        }
        self.has(name)
    }

    /// The cells of a property that is nothing but cells, if they fit in `room`.
    pub(crate) fn exact_cells<'r>(&self, name: &CStr, room: &'r mut [u32]) -> Option<&'r [u32]> {
        let count = self.node.cells(name, room);
        let is_whole = self.node.length(name).is_none_or(|length| length % 4 == 0);
        room.get(..count).filter(|_| count != 0 && is_whole)
    }

    /// The first cell.
    pub(crate) fn cell(&self, name: &CStr) -> Option<u32> {
        let mut room = [0];
        if self.has(name) && self.exact_cells(name, &mut room).is_none() {
            let is_read = self.node.cells(name, &mut room) != 0;
            let outcome = if is_read { FIRST_IS_READ } else { IS_IGNORED };
            self.malformed(Severity::Warning, name, format_args!("one cell"), outcome);
            return is_read.then_some(room[0]);
        }
        self.has(name).then_some(room[0])
    }

    /// The first cell of a property that says how an LED is wired, and is in `range`.
    pub(crate) fn wiring(&self, name: &CStr, range: RangeInclusive<u32>) -> Result<u32, Refused> {
        if self.node.cells(name, &mut []) == 0 {
            return Err(self.wrong_shape(name, format_args!("one cell")));
        }
        match self.cell(name).or_bug() {
            value if range.contains(&value) => Ok(value),
            value => {
                let outcome = format_args!("is out of range");
                self.out_of_range(Severity::Error, name, value, range, outcome);
                Err(Refused)
            }
        }
    }

    /// Refuses the node unless `part`, which has `count` of `noun`, has the one called `number`.
    pub(crate) fn exists(
        &self,
        noun: &str,
        number: u32,
        part: &str,
        count: usize,
    ) -> Result<usize, Refused> {
        match usize::try_from(number) {
            Ok(number) if number < count => Ok(number),
            _ => self.refuse(format_args!(
                "{noun} {number} does not exist: {part} has {noun}s 0-{}",
                count.saturating_sub(1)
            )),
        }
    }

    /// Says that the value of a property is not in `range`, and what comes of that.
    fn out_of_range(
        &self,
        severity: Severity,
        name: &CStr,
        value: u32,
        range: RangeInclusive<u32>,
        outcome: fmt::Arguments<'_>,
    ) {
        let name = shown(name);
        let (min, max) = range.into_inner();
        self.log(
            severity,
            format_args!("{name} {value} {outcome}: it must be {min}-{max}"),
        );
    }

    /// Refuses the node, since `name` is missing or not what is `wanted`.
    pub(crate) fn wrong_shape(&self, name: &CStr, wanted: fmt::Arguments<'_>) -> Refused {
        if self.has(name) {
            self.malformed(Severity::Error, name, wanted, "");
        } else {
            self.log(Severity::Error, format_args!("{} is missing", shown(name)));
        }
        Refused
    }

    /// `value`, from the property `name`, clamped to `range`.
    pub(crate) fn clamp(&self, name: &CStr, value: u32, range: RangeInclusive<u8>) -> u8 {
        let min = u32::from(*range.start());
        let max = u32::from(*range.end());
        let clamped = value.min(max).max(min);
        if clamped != value {
            self.out_of_range(
                Severity::Warning,
                name,
                value,
                min..=max,
                format_args!("is clamped to {clamped}"),
            );
        }
        clamped as u8
    }

    /// A level of at most `max`.
    pub(crate) fn level(&self, name: &CStr, max: u8) -> Option<u8> {
        Some(self.clamp(name, self.cell(name)?, 0..=max))
    }

    /// A number that selects one of `range`. Any other is ignored, because clamping it would select
    /// something that the tree does not ask for.
    pub(crate) fn choice(&self, name: &CStr, range: RangeInclusive<u8>) -> Option<u8> {
        let value = self.cell(name)?;
        let range = u32::from(*range.start())..=u32::from(*range.end());
        if range.contains(&value) {
            return Some(value as u8);
        }
        self.out_of_range(
            Severity::Warning,
            name,
            value,
            range,
            format_args!("is ignored"),
        );
        None
    }

    /// Reads a cell that must be `usual` or `other`, and returns whether it is `other`.
    pub(crate) fn either(&self, name: &CStr, usual: u32, other: u32) -> bool {
        let value = self.cell(name).unwrap_or(usual);
        if value != usual && value != other {
            self.warn(format_args!(
                "{} {value} is ignored: it must be {usual} or {other}",
                shown(name)
            ));
        }
        value == other
    }

    /// The first string.
    pub(crate) fn string(&self, name: &CStr) -> Option<&'a [u8]> {
        let string = self.node.string(name);
        let outcome = match (string, self.node.length(name)) {
            (None, _) if self.has(name) => IS_IGNORED,
            (Some(string), Some(length)) if length != string.len() + 1 => FIRST_IS_READ,
            _ => return string,
        };
        self.malformed(Severity::Warning, name, format_args!("one string"), outcome);
        string
    }

    /// Reads a string that must be one of `words`, and returns its index among them.
    pub(crate) fn word(&self, name: &CStr, words: &[&str]) -> Option<u8> {
        let string = self.string(name)?;
        let index = words.iter().position(|word| word.as_bytes() == string);
        if index.is_none() {
            self.warn(format_args!(
                "{} \"{}\" is ignored: it must be one of {words:?}",
                shown(name),
                Shown(string)
            ));
        }
        index.map(|index| index as u8)
    }
}

pub(crate) const IS_IGNORED: &str = ", and is ignored";
const FIRST_IS_READ: &str = ", and only the first is read";
