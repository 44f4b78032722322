// SPDX-License-Identifier: GPL-2.0

//! Device-tree nodes in memory, and what the driver reads from them.

use crate::{
    families::{Config, Part},
    fwnode::{
        check_led, read_settings, sort, Connections, CoreLimits, LedReader, Log, Node, Refused,
        COLORS,
    },
    model::{
        board::{Board, Channel, Led},
        family::{assign_dimmers, configure},
        shadow::Shadow,
    },
};
use std::{collections::BTreeMap, ffi::CStr};

pub type Properties = BTreeMap<&'static CStr, Vec<u8>>;

#[derive(Clone, Debug, Default)]
pub struct TestNode {
    pub properties: Properties,
    pub children: Vec<TestNode>,
}

impl Node for &TestNode {
    fn name(&self) -> &[u8] {
        b"node"
    }

    fn has(&self, name: &CStr) -> bool {
        self.properties.contains_key(name)
    }

    fn length(&self, name: &CStr) -> Option<usize> {
        self.properties.get(name).map(Vec::len)
    }

    fn cells(&self, name: &CStr, room: &mut [u32]) -> usize {
        let cells = cells_of(self, name);
        room.iter_mut()
            .zip(&cells)
            .for_each(|(slot, cell)| *slot = *cell);
        cells.len()
    }

    fn string(&self, name: &CStr) -> Option<&[u8]> {
        let string = CStr::from_bytes_until_nul(self.properties.get(name)?);
        string.ok().map(CStr::to_bytes)
    }

    fn children(&self, slots: &mut [Option<Self>]) -> usize {
        for (slot, child) in slots.iter_mut().zip(&self.children) {
            *slot = Some(child);
        }
        self.children.len()
    }
}

pub fn cells_of(node: &TestNode, name: &CStr) -> Vec<u32> {
    let bytes = node.properties.get(name).into_iter();
    let cells = bytes.flat_map(|bytes| bytes.chunks_exact(4));
    cells
        .map(|cell| u32::from_be_bytes(cell.try_into().unwrap()))
        .collect()
}

impl TestNode {
    pub fn with(mut self, name: &'static CStr, cells: &[u32]) -> Self {
        let bytes = cells.iter().flat_map(|cell| cell.to_be_bytes());
        self.properties.insert(name, bytes.collect());
        self
    }

    pub fn with_string(mut self, name: &'static CStr, string: &str) -> Self {
        self.properties
            .insert(name, [string.as_bytes(), &[0]].concat());
        self
    }
}

/// What probe makes of a chip's node.
pub struct Probed<'a> {
    pub config: Config,
    pub leds: Vec<Led>,
    pub channels: Vec<Channel>,
    /// The node of each LED.
    pub nodes: Vec<&'a TestNode>,
    pub shadow: Shadow,
}

impl<'a> Probed<'a> {
    /// `judge` is told after each node whether that was refused.
    pub fn new(
        part: &Part,
        tree: &'a TestNode,
        log: &dyn Log,
        judge: impl Fn(bool),
    ) -> Result<Self, Refused> {
        let connections = Connections {
            has_vsync: tree.properties.contains_key(c"vsync-gpios"),
            is_readable: true,
        };
        let mut config = part.config;
        let result = read_settings(part.name, config.binding_mut(), &tree, connections, log);
        judge(result.is_err());
        result?;

        let mut children: Vec<_> = tree.children.iter().map(Some).collect();
        sort(
            None,
            &mut children,
            &mut vec![None; tree.children.len()],
            log,
        );
        let (mut leds, mut nodes, mut channel_count) = (vec![], vec![], 0);
        let mut channels = vec![Channel::default(); config.family().outputs()];
        let core = CoreLimits {
            last_named_color: COLORS as u8 - 1,
            max_sub_leds: COLORS,
        };
        let mut reader = LedReader::new(part.name, config.binding(), core, log);
        for child in children.into_iter().flatten() {
            let result = reader.read(&child, &mut channels);
            judge(result.is_err());
            if let Ok(led) = result {
                assert_eq!(led.span().start, channel_count);
                channel_count = led.span().end;
                leds.push(led);
                nodes.push(child);
            }
        }
        channels.truncate(channel_count);
        assign_dimmers(config.family(), &mut leds, &channels);

        let mut shadow = Shadow::new();
        let board = Board {
            leds: &leds,
            channels: &channels,
        };
        configure(config.family(), board, &mut shadow);
        for (led, node) in leds.iter().zip(&nodes) {
            check_led(config.binding(), node, board.channels_of(led), &shadow, log);
        }
        Ok(Self {
            config,
            leds,
            channels,
            nodes,
            shadow,
        })
    }

    pub fn board(&self) -> Board<'_> {
        Board {
            leds: &self.leds,
            channels: &self.channels,
        }
    }
}
