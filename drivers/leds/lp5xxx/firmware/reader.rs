// SPDX-License-Identifier: GPL-2.0

//! Reads properties strictly: one of the wrong type, length or range is never taken for another.

use super::{Log, Node, Refused, Severity};
use core::{ffi::CStr, fmt, ops::RangeInclusive};

/// Properties of vendor bindings that use our compatibles but give `reg` another meaning.
const VENDOR_PROPERTIES: [&CStr; 3] = [c"ti,led-module", c"ti,led-bank", c"rgb-map"];

/// Text from the tree, made safe and short enough for a log line.
struct Shown<'a>(&'a [u8]);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.get(..64) {
            Some(start) => write!(f, "{}...", start.escape_ascii()),
            None => write!(f, "{}", self.0.escape_ascii()),
        }
    }
}

fn shown(name: &CStr) -> Shown<'_> {
    Shown(name.to_bytes())
}

/// A node, and the place where complaints about it go.
pub(super) struct Reader<'a, N> {
    pub(super) node: &'a N,
    /// The multicolour LED of a sub-LED, without which its name says little.
    parent: Option<&'a N>,
    log: &'a dyn Log,
}

impl<'a, N: Node> Reader<'a, N> {
    pub(super) fn new(node: &'a N, log: &'a dyn Log) -> Self {
        Self {
            node,
            parent: None,
            log,
        }
    }

    pub(super) fn child(&self, node: &'a N) -> Self {
        Self {
            node,
            parent: Some(self.node),
            log: self.log,
        }
    }

    fn log(&self, severity: Severity, message: fmt::Arguments<'_>) {
        let parent = Shown(self.parent.map_or(b"", N::name));
        let slash = if self.parent.is_some() { "/" } else { "" };
        let name = Shown(self.node.name());
        self.log
            .log(severity, format_args!("{parent}{slash}{name}: {message}"));
    }

    pub(super) fn warn(&self, message: fmt::Arguments<'_>) {
        self.log(Severity::Warning, message);
    }

    pub(super) fn refuse<T>(&self, message: fmt::Arguments<'_>) -> Result<T, Refused> {
        self.log(Severity::Error, message);
        Err(Refused)
    }

    fn malformed<T>(&self, name: &CStr, wanted: fmt::Arguments<'_>) -> Result<T, Refused> {
        let length = self.node.property(name).map_or(0, <[u8]>::len);
        self.refuse(format_args!(
            "{} is {length} bytes long: it must be {wanted}",
            shown(name)
        ))
    }

    pub(super) fn has(&self, name: &CStr) -> bool {
        self.node.property(name).is_some()
    }

    pub(super) fn check_binding(&self) -> Result<(), Refused> {
        match VENDOR_PROPERTIES.into_iter().find(|name| self.has(name)) {
            Some(name) => self.refuse(format_args!(
                "{} is from a vendor binding: only reg can say where an LED is wired",
                shown(name)
            )),
            None => Ok(()),
        }
    }

    /// Warns of each of `names` that is there, although `part` has no such feature.
    pub(super) fn ignore(&self, names: &[&CStr], part: &str) {
        for name in names.iter().filter(|name| self.has(name)) {
            self.warn(format_args!(
                "{} is ignored: {part} has no such setting",
                shown(name)
            ));
        }
    }

    pub(super) fn required<T>(&self, name: &CStr, value: Option<T>) -> Result<T, Refused> {
        match value {
            Some(value) => Ok(value),
            None => self.refuse(format_args!("{} is missing", shown(name))),
        }
    }

    pub(super) fn flag(&self, name: &CStr) -> Result<bool, Refused> {
        match self.node.property(name) {
            None => Ok(false),
            Some([]) => Ok(true),
            Some(_) => self.malformed(name, format_args!("a flag with no value")),
        }
    }

    /// A list of `count` cells.
    pub(super) fn cells(
        &self,
        name: &CStr,
        count: RangeInclusive<usize>,
    ) -> Result<Option<impl ExactSizeIterator<Item = u32> + 'a>, Refused> {
        let Some(bytes) = self.node.property(name) else {
            return Ok(None);
        };
        if bytes.len() % 4 != 0 || !count.contains(&(bytes.len() / 4)) {
            return match count.into_inner() {
                (1, 1) => self.malformed(name, format_args!("one cell")),
                (min, max) if min == max => self.malformed(name, format_args!("{max} cells")),
                (min, max) => self.malformed(name, format_args!("{min} to {max} cells")),
            };
        }
        Ok(Some((0..bytes.len() / 4).map(|index| {
            let cell = bytes.get(4 * index..).and_then(<[u8]>::first_chunk);
            cell.map_or(0, |&cell| u32::from_be_bytes(cell))
        })))
    }

    pub(super) fn cell(&self, name: &CStr) -> Result<Option<u32>, Refused> {
        Ok(self.cells(name, 1..=1)?.and_then(|mut cells| cells.next()))
    }

    /// Checks that `value`, from the property `name`, is in `range`.
    pub(super) fn within(
        &self,
        name: &CStr,
        value: u32,
        range: RangeInclusive<u8>,
    ) -> Result<u8, Refused> {
        match u8::try_from(value) {
            Ok(value) if range.contains(&value) => Ok(value),
            _ => self.refuse(format_args!(
                "{} {value} is out of range: it must be {}-{}",
                shown(name),
                range.start(),
                range.end()
            )),
        }
    }

    /// One cell whose value is in `range`.
    pub(super) fn number(
        &self,
        name: &CStr,
        range: RangeInclusive<u8>,
    ) -> Result<Option<u8>, Refused> {
        let value = self.cell(name)?;
        value.map(|v| self.within(name, v, range)).transpose()
    }

    /// One cell with one of two values: whether it is `other`, and not `usual` or absent.
    pub(super) fn either(&self, name: &CStr, usual: u32, other: u32) -> Result<bool, Refused> {
        match self.cell(name)?.unwrap_or(usual) {
            value if value == usual || value == other => Ok(value == other),
            value => self.refuse(format_args!(
                "{} {value} is not possible: it must be {usual} or {other}",
                shown(name)
            )),
        }
    }

    pub(super) fn string(&self, name: &CStr) -> Result<Option<&'a [u8]>, Refused> {
        match self.node.property(name).map(CStr::from_bytes_with_nul) {
            None => Ok(None),
            Some(Ok(string)) => Ok(Some(string.to_bytes())),
            Some(Err(_)) => self.malformed(name, format_args!("one string")),
        }
    }

    /// A string that is one of `words`: its index in them.
    pub(super) fn word(&self, name: &CStr, words: &[&str]) -> Result<Option<u8>, Refused> {
        let Some(string) = self.string(name)? else {
            return Ok(None);
        };
        match words.iter().position(|word| word.as_bytes() == string) {
            Some(index) => Ok(Some(index as u8)),
            None => self.refuse(format_args!(
                "{} \"{}\" is unknown: it must be one of {words:?}",
                shown(name),
                Shown(string)
            )),
        }
    }
}
