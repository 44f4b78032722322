// SPDX-License-Identifier: GPL-2.0

//! Generated device trees, against the validator and all that comes after it.

use crate::{
    datasheet::Silicon,
    families::{Config, Part},
    fwnode::{Log, Severity},
    model::{board::Kind, image::Image, levels::Levels},
    nodes::{cells_of, Probed, Properties, TestNode},
    support::{for_all, MATRIX_PARTS, RGB_PARTS},
};
use proptest::{prelude::*, sample::select};
use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    ffi::CStr,
    fmt,
};

#[derive(Default)]
struct Messages {
    errors: RefCell<Vec<String>>,
    /// Every message that there has been.
    all: RefCell<String>,
}

impl Log for Messages {
    fn log(&self, severity: Severity, message: fmt::Arguments<'_>) {
        let message = message.to_string();
        assert!(message.starts_with("node") && message.len() < 500 && !message.contains('\n'));
        self.all.borrow_mut().push_str(&message);
        if severity == Severity::Error {
            self.errors.borrow_mut().push(message);
        }
    }
}

/// A refusal is about one of these.
const WIRING: [&str; 8] = [
    ": reg ",
    ": led-sources ",
    ": color ",
    "does not exist",
    "claimed twice",
    "not scanned",
    "sub-LEDs are",
    "vendor binding",
];

impl Messages {
    /// A refusal has one error, and a success none.
    fn check(&self, is_refused: bool) {
        let errors = self.errors.take();
        assert_eq!(errors.len(), usize::from(is_refused));
        for error in errors {
            assert!(WIRING.iter().any(|word| error.contains(word)), "{error}");
        }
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
        (
            c"led-max-microamp",
            0.03,
            cells(prop_oneof![0..100_u32, 0..130_000_u32], 1),
        ),
        (c"ti,order", 0.2, cells(0..6_u32, 1)),
        (c"led-sources", 0.03, cells(0..9_u32, 3)),
        (c"ti,dimming-group", 0.1, cells(1..4_u32, 1)),
        (c"rgb-map", 0.01, cells(0..3_u32, 1)),
    ])
}

/// `led` without any `reg`. Each of `lists` has cells for one colour, and a draw for its length.
fn with_sources(mut led: TestNode, length: usize, lists: &[(Vec<u32>, u8)]) -> TestNode {
    let rewire = |mut node: TestNode, (cells, draw): &(Vec<u32>, u8)| {
        node.properties.remove(c"reg");
        let length = if *draw < 8 {
            usize::from(*draw % 5)
        } else {
            length
        };
        node.with(c"led-sources", &cells[..length])
    };
    if led.children.is_empty() {
        return rewire(led, &lists[0]);
    }
    led.properties.remove(c"reg");
    led.children = led
        .children
        .into_iter()
        .zip(lists)
        .map(|(node, list)| rewire(node, list))
        .collect();
    led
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
    // Some LEDs have `led-sources` in place of `reg`, mostly with as many cells for each colour.
    let lists = prop::collection::vec(
        (
            prop::collection::vec(0..sub_led_reg.max(30), 4),
            any::<u8>(),
        ),
        18,
    );
    let sources = prop::option::weighted(0.3, (1..4_usize, lists));
    let led = (led, sources).prop_map(|(led, sources)| match sources {
        Some((length, lists)) => with_sources(led, length, &lists),
        None => led,
    });
    let settings = properties(vec![
        (c"vsync-gpios", 0.5, cells(0..9_u32, 3)),
        (c"ti,pwm-bits", 0.2, cells(select(&[8, 16][..]), 1)),
        (c"ti,scan-lines", 0.1, cells(0..12_u32, 1)),
        (c"ti,low-brightness-compensation", 0.03, cells(0..4_u32, 3)),
        (c"ti,up-deghost", 0.1, word(&["off", "gnd", "vled-3v"])),
    ]);
    (settings, prop::collection::vec(led, 0..8)).prop_map(node)
}

fn regs(node: &TestNode) -> Vec<usize> {
    cells_of(node, c"reg")
        .into_iter()
        .map(|cell| cell as usize)
        .collect()
}

/// The outputs that an accepted node names, by the rules of the bindings.
///
/// Sub-LEDs without a `reg` take the first outputs of their module, in whichever order.
fn declared(config: &Config, led: &TestNode) -> Vec<usize> {
    let colors = match &led.children[..] {
        [] => std::slice::from_ref(led),
        children => children,
    };
    if regs(led).is_empty() && regs(&colors[0]).is_empty() {
        let sources = colors
            .iter()
            .flat_map(|color| cells_of(color, c"led-sources"));
        return sources.map(|output| output as usize).collect();
    }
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
fn lit(part: &Part, image: &Image) -> BTreeSet<usize> {
    let light = Silicon::new(part, image).duties();
    (0..light.len())
        .filter(|&output| light[output] > 0.0)
        .collect()
}

/// Each accepted LED lights just the outputs that it declares. Returns how many there were.
fn check_tree(part: &Part, tree: &TestNode, messages: &Messages) -> usize {
    let Ok(probed) = Probed::new(part, tree, messages, |is_refused| {
        messages.check(is_refused)
    }) else {
        return 0;
    };
    let outputs: Vec<_> = probed
        .nodes
        .iter()
        .map(|node| declared(&probed.config, node))
        .collect();
    let all = BTreeSet::from_iter(outputs.concat());
    assert_eq!(all.len(), outputs.concat().len(), "an output has two LEDs");
    for (led, node) in probed.leds.iter().zip(&probed.nodes) {
        assert_eq!(led.kind == Kind::Single, node.children.is_empty());
    }

    let family = probed.config.family();
    let board = probed.board();
    let mut shadow = probed.shadow.clone();
    let mut levels = Levels::new(board);
    levels.changed = (0..board.leds.len()).collect();
    family.render_leds(board, &levels, &mut shadow);
    assert!(lit(part, &shadow).is_subset(&all));

    for (chosen, outputs) in outputs.into_iter().enumerate() {
        for (index, led) in board.leds.iter().enumerate() {
            let full = std::iter::repeat(family.max_intensity(led));
            levels.set_intensities(index, led, full);
            levels.set_brightness(index, u8::from(index == chosen) * led.max_brightness);
        }
        family.render_leds(board, &levels, &mut shadow);
        assert_eq!(lit(part, &shadow), BTreeSet::from_iter(outputs));
    }
    board.leds.len()
}

/// `expected` has parts of messages that show that the trees have reached each check.
fn check_trees(parts: &[&Part], trees: impl Strategy<Value = TestNode>, expected: &[&str]) {
    const CASES: u32 = 25_000;
    let accepted = Cell::new(0);
    let unseen = RefCell::new(expected.to_vec());
    for_all(CASES, (0..parts.len(), trees), |(part, tree)| {
        let messages = Messages::default();
        accepted.set(accepted.get() + check_tree(parts[part], &tree, &messages));
        unseen
            .borrow_mut()
            .retain(|text| !messages.all.borrow().contains(text));
    });
    assert!(
        accepted.get() > CASES as usize / 4,
        "only {accepted:?} LEDs were accepted"
    );
    assert!(unseen.borrow().is_empty(), "no tree has given {unseen:?}");
}

#[test]
fn rgb_trees_light_only_what_they_declare() {
    let expected = [
        "is used twice",
        "led-sources is ignored",
        "from a vendor binding",
        "as the LED's first colour has",
        "makes a bank",
    ];
    check_trees(&RGB_PARTS, trees(10, 7), &expected);
}

#[test]
fn matrix_trees_light_only_what_they_declare() {
    let expected = [
        "is used twice",
        "led-sources is ignored",
        "too far apart",
        "as the LED's first colour has",
    ];
    check_trees(&MATRIX_PARTS, trees(40, 60), &expected);
}
