// SPDX-License-Identifier: GPL-2.0

//! Generated device trees, against the validator and all that comes after it.

use crate::{
    fwnode::{read_config, LedReader, Log, Node, Severity},
    model::{
        board::{Board, Channel, Kind, Led},
        config::Config,
        levels::Levels,
        lp586x::Mode,
        part::Part,
        shadow::Shadow,
    },
    support::{for_all, MATRIX_PARTS, RGB_PARTS},
};
use proptest::{prelude::*, sample::select};
use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, BTreeSet},
    ffi::CStr,
    fmt,
};

type Properties = BTreeMap<&'static CStr, Vec<u8>>;

#[derive(Clone, Debug)]
struct TestNode {
    properties: Properties,
    children: Vec<TestNode>,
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

#[derive(Default)]
struct Errors(RefCell<Vec<String>>);

impl Log for Errors {
    fn log(&self, severity: Severity, message: fmt::Arguments<'_>) {
        let message = message.to_string();
        assert!(message.starts_with("node") && message.len() < 500 && !message.contains('\n'));
        if severity == Severity::Error {
            self.0.borrow_mut().push(message);
        }
    }
}

/// A refusal is about one of these.
const WIRING: [&str; 7] = [
    ": reg ",
    ": color ",
    "does not exist",
    "claimed twice",
    "not scanned",
    "sub-LEDs are",
    "vendor binding",
];

impl Errors {
    /// A refusal has one error, and a success none.
    fn check<T, E>(&self, result: Result<T, E>) -> Option<T> {
        let errors = self.0.take();
        assert_eq!(errors.len(), usize::from(result.is_err()));
        for error in errors {
            assert!(WIRING.iter().any(|word| error.contains(word)), "{error}");
        }
        result.ok()
    }
}

fn cells(value: impl Strategy<Value = u32> + 'static, most: usize) -> BoxedStrategy<Vec<u8>> {
    let value = prop_oneof![30 => value, 1 => any::<u32>(), 1 => Just(u32::MAX)];
    let count = prop_oneof![6 => Just(1), 1 => 1..=most];
    (prop::collection::vec(value, most), count)
        .prop_map(|(cells, count)| {
            cells[..count]
                .iter()
                .flat_map(|c| c.to_be_bytes())
                .collect()
        })
        .boxed()
}

fn word(words: &'static [&'static str]) -> BoxedStrategy<Vec<u8>> {
    select(words)
        .prop_map(|word| [word.as_bytes(), &[0]].concat())
        .boxed()
}

/// Each property with its odds of being there. Now and then its value is noise.
fn properties(all: Vec<(&'static CStr, f64, BoxedStrategy<Vec<u8>>)>) -> BoxedStrategy<Properties> {
    let optional = |(name, odds, value)| {
        let value = prop_oneof![50 => value, 1 => prop::collection::vec(any::<u8>(), 0..80)];
        prop::option::weighted(odds, (Just(name), value))
    };
    let all: Vec<_> = all.into_iter().map(optional).collect();
    all.prop_map(|all| all.into_iter().flatten().collect())
        .boxed()
}

fn led_properties(reg: BoxedStrategy<Vec<u8>>, color_odds: f64) -> BoxedStrategy<Properties> {
    properties(vec![
        (c"reg", 0.95, reg),
        (c"color", color_odds, cells(0..16_u32, 1)),
        (c"label", 0.2, word(&["a", "b c", "d", "e", ""])),
        (c"max-brightness", 0.2, cells(0..270_u32, 1)),
        (c"default-state", 0.4, word(&["on", "off", "keep"])),
        (c"default-brightness", 0.1, cells(0..200_u32, 1)),
        (c"default-intensity", 0.2, cells(0..200_u32, 1)),
        (c"led-max-microamp", 0.03, cells(0..130_000_u32, 1)),
        (c"ti,dimming-group", 0.1, cells(1..4_u32, 1)),
        (c"rgb-map", 0.01, cells(0..3_u32, 1)),
    ])
}

fn trees(led_reg: u32, sub_led_reg: u32) -> impl Strategy<Value = TestNode> {
    let node = |(properties, children)| TestNode {
        properties,
        children,
    };
    let sub_led = (led_properties(cells(0..sub_led_reg, 1), 0.98), Just(vec![])).prop_map(node);
    let sub_leds = prop_oneof![
        40 => prop::collection::vec(sub_led.clone(), 0..4),
        1 => prop::collection::vec(sub_led, 4..18),
    ];
    let led = (led_properties(cells(0..led_reg, 4), 0.5), sub_leds).prop_map(node);
    let settings = properties(vec![
        (c"vsync-gpios", 0.5, cells(0..9_u32, 3)),
        (c"ti,pwm-bits", 0.2, cells(select(&[8, 16][..]), 1)),
        (c"ti,scan-lines", 0.1, cells(0..12_u32, 1)),
        (c"ti,low-brightness-compensation", 0.03, cells(0..4_u32, 3)),
        (c"ti,up-deghost", 0.1, word(&["off", "gnd", "vled-3v"])),
    ]);
    (settings, prop::collection::vec(led, 0..8)).prop_map(node)
}

fn cells_of(node: &TestNode, name: &CStr) -> Vec<u32> {
    let bytes = node.properties.get(name).into_iter();
    let cells = bytes.flat_map(|bytes| bytes.chunks_exact(4));
    cells
        .map(|cell| u32::from_be_bytes(cell.try_into().unwrap()))
        .collect()
}

fn regs(node: &TestNode) -> Vec<usize> {
    cells_of(node, c"reg")
        .into_iter()
        .map(|cell| cell as usize)
        .collect()
}

/// The outputs that an accepted node names, by the rules of the bindings.
fn declared(config: &Config, led: &TestNode) -> Vec<usize> {
    if led.children.is_empty() {
        return regs(led);
    }
    let sub_leds = led.children.iter().enumerate();
    let outputs = sub_leds.flat_map(|(index, sub_led)| match config {
        Config::Lp586x(_) => regs(sub_led)[..1].to_vec(),
        Config::Lp50xx(_) => {
            let position = regs(sub_led).first().map_or(index, |reg| reg % 3);
            regs(led)
                .iter()
                .map(|module| 3 * module + position)
                .collect()
        }
    });
    outputs.collect()
}

/// The outputs that these registers light, by the datasheets.
fn lit(config: &Config, shadow: &Shadow) -> BTreeSet<usize> {
    let set = |register| shadow.get(register) != 0;
    match config {
        Config::Lp586x(chip) if chip.mode == Mode::Vsync16 => (0..198)
            .filter(|dot| set(0x200 + 2 * dot) || set(0x201 + 2 * dot))
            .collect(),
        Config::Lp586x(_) => (0..396).filter(|dot| set(0x200 + dot)).collect(),
        Config::Lp50xx(chip) => {
            let (bank, out0) = [(3, 0x0b), (3, 0x0f), (4, 0x14)][(chip.modules() - 1) / 4];
            let banked = |module: usize| shadow.get(2 + module / 8) & (1 << (module % 8)) != 0;
            let is_lit = |&output: &usize| match banked(output / 3) {
                false => set(bank + 4 + output / 3) && set(out0 + output),
                true => set(bank) && set(bank + 1 + output % 3),
            };
            (0..3 * chip.modules()).filter(is_lit).collect()
        }
    }
}

/// Each accepted LED lights just the outputs that it declares. Returns how many there were.
fn check_tree(part: &Part, tree: &TestNode) -> usize {
    let errors = Errors::default();
    let has_vsync = tree.properties.contains_key(c"vsync-gpios");
    let Some(config) = errors.check(read_config(part, &tree, has_vsync, &errors)) else {
        return 0;
    };
    let family = config.family();
    let mut reader = LedReader::new(part, &config, crate::fwnode::COLORS as u8 - 1, &errors);
    let (mut leds, mut channels, mut outputs) = (Vec::<Led>::new(), Vec::<Channel>::new(), vec![]);
    for child in &tree.children {
        if let Some((led, its_channels)) = errors.check(reader.read(&child)) {
            assert_eq!(
                led.span(),
                channels.len()..channels.len() + its_channels.len()
            );
            assert_eq!(led.kind == Kind::Single, child.children.is_empty());
            leds.push(led);
            channels.extend(its_channels);
            outputs.push(declared(&config, child));
        }
    }
    let all = BTreeSet::from_iter(outputs.concat());
    assert_eq!(all.len(), outputs.concat().len(), "an output has two LEDs");

    let (leds, channels) = (&leds[..], &channels[..]);
    let board = Board { leds, channels };
    let mut shadow = Shadow::new();
    config.configure(board, &mut shadow);
    let mut levels = Levels::new(board);
    (0..leds.len()).for_each(|index| levels.changed.insert(index));
    family.render_leds(board, &levels, &mut shadow);
    assert!(lit(&config, &shadow).is_subset(&all));

    for (chosen, outputs) in outputs.into_iter().enumerate() {
        for (index, led) in leds.iter().enumerate() {
            let full = std::iter::repeat(family.max_intensity(led));
            levels.set_intensities(index, led, full);
            levels.set_brightness(index, u8::from(index == chosen) * led.max_brightness);
        }
        family.render_leds(board, &levels, &mut shadow);
        assert_eq!(lit(&config, &shadow), BTreeSet::from_iter(outputs));
    }
    leds.len()
}

fn check_trees(parts: &[&Part], trees: impl Strategy<Value = TestNode>) {
    const CASES: u32 = 25_000;
    let accepted = Cell::new(0);
    for_all(CASES, (0..parts.len(), trees), |(part, tree)| {
        accepted.set(accepted.get() + check_tree(parts[part], &tree));
    });
    assert!(
        accepted.get() > CASES as usize / 4,
        "only {accepted:?} LEDs were accepted"
    );
}

#[test]
fn rgb_trees_light_only_what_they_declare() {
    check_trees(&RGB_PARTS, trees(10, 7));
}

#[test]
fn matrix_trees_light_only_what_they_declare() {
    check_trees(&MATRIX_PARTS, trees(40, 60));
}
