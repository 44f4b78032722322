// SPDX-License-Identifier: GPL-2.0

//! The children of a chip's node: its LEDs.

use super::{
    currents, order,
    outputs::Outputs,
    places::{self, Place},
    properties::{GROUP, INTENSITY},
    reader::Reader,
    Log, Node, Refused, COLORS,
};
use crate::model::{
    board::{Channel, Kind, Led},
    bug::OrBug,
    config::Config,
    lp50xx::OUTPUTS_PER_MODULE,
    lp586x::DIMMING_GROUPS,
    part::Part,
};

/// `LED_COLOR_ID_MULTI` and `LED_COLOR_ID_RGB`.
const MULTICOLORS: [u8; 2] = [8, 9];

const LAST_COLOR: u8 = COLORS as u8 - 1;

/// Reads the LEDs of one chip, one node after another.
pub(crate) struct LedReader<'a> {
    part: &'a Part,
    config: &'a Config,
    log: &'a dyn Log,
    /// The last colour that the kernel can name in `multi_index`. Older kernels have fewer.
    last_named_color: u8,
    outputs: Outputs<'a>,
    channel_count: u8,
    /// The channels of the LED that was read last.
    channels: [Channel; COLORS],
}

impl<'a> LedReader<'a> {
    pub(crate) fn new(
        part: &'a Part,
        config: &'a Config,
        last_named_color: u8,
        log: &'a dyn Log,
    ) -> Self {
        Self {
            part,
            config,
            log,
            last_named_color,
            outputs: Outputs::new(part.name, config),
            channel_count: 0,
            channels: [Channel::default(); COLORS],
        }
    }

    /// The LED in `node`, and the channels to append for it. A refused node claims nothing.
    pub(crate) fn read<N: Node>(&mut self, node: &N) -> Result<(Led, &[Channel]), Refused> {
        let mut slots: [Option<N>; COLORS] = Default::default();
        let sub_led_count = node.children(&mut slots);
        let mut ranks = [None; COLORS];
        order::sort(Some(node), &mut slots, &mut ranks, self.log);
        let node = Reader::new(node, self.log);
        let mut readers = [node; COLORS];
        for (reader, child) in readers.iter_mut().zip(slots.iter().flatten()) {
            *reader = node.child(child);
        }
        let sub_leds = readers.get(..sub_led_count.min(COLORS)).or_bug();

        let place = match sub_led_count {
            0 => Place::Single,
            _ => Place::Multicolor,
        };
        places::check(&node, place, self.part)?;
        check_name(&node);
        let mut led = read_led(&node);
        let own = Channel {
            color: node.choice(c"color", 0..=LAST_COLOR),
            ..self.read_channel(&node, &Channel::default())
        };
        let max_intensity = self.config.family().max_intensity(&led);
        let mut outputs = self.outputs;

        let limit = self.config.matrix().map_or(OUTPUTS_PER_MODULE, |_| COLORS);
        if sub_led_count > limit {
            return node.refuse(format_args!(
                "{sub_led_count} sub-LEDs are too many: an LED on {} has at most {limit}",
                self.part.name
            ));
        }

        let mut all = [own; COLORS];
        let channels = all.get_mut(..sub_led_count.max(1)).or_bug();
        if sub_led_count == 0 {
            check_single(&node, &own)?;
            channels.fill(Channel {
                output: outputs.claim_single(&node)?,
                default_intensity: max_intensity,
                ..own
            });
        } else {
            for (sub_led, channel) in sub_leds.iter().zip(channels.iter_mut()) {
                *channel = self.read_sub_led(sub_led, &own, max_intensity)?;
            }
            led.kind = outputs.claim_multicolor(&node, sub_leds, &ranks, channels)?;
        }
        warn_if_dark(&node, &led, channels);

        // Each channel has claimed an output, so there are no more of them than fit in a `u8`.
        led.first_channel = self.channel_count;
        led.channel_count = channels.len() as u8;
        self.channel_count += led.channel_count;
        self.outputs = outputs;
        self.channels = all;
        let channels = self.channels.get(..led.channel_count.into()).or_bug();
        Ok((led, channels))
    }

    fn read_sub_led<N: Node>(
        &self,
        node: &Reader<'_, N>,
        parent: &Channel,
        max_intensity: u8,
    ) -> Result<Channel, Refused> {
        places::check(node, Place::SubLed, self.part)?;
        if node.node.children(&mut []) != 0 {
            node.warn(format_args!("its children are ignored: a sub-LED has none"));
        }
        Ok(Channel {
            color: Some(node.wiring(c"color", 0..=self.last_named_color.into())? as u8),
            default_intensity: node.level(INTENSITY, max_intensity).unwrap_or(0),
            ..self.read_channel(node, parent)
        })
    }

    /// `parent`, with any limit and group that `node` has.
    fn read_channel<N: Node>(&self, node: &Reader<'_, N>, parent: &Channel) -> Channel {
        let Some(chip) = self.config.matrix() else {
            return *parent;
        };
        Channel {
            group: node
                .choice(GROUP, 1..=DIMMING_GROUPS)
                .unwrap_or(parent.group),
            max_microamp: currents::read_limit(node, chip, self.part.name, parent.max_microamp),
            ..*parent
        }
    }
}

/// What single-colour and multicolour LEDs have in common.
fn read_led<N: Node>(node: &Reader<'_, N>) -> Led {
    // The LED core takes 0 for 255.
    let max_brightness = match node.cell(c"max-brightness") {
        None => u8::MAX,
        Some(0) => {
            node.warn(format_args!(
                "max-brightness 0 is ignored: it must be 1-255"
            ));
            u8::MAX
        }
        Some(max) => node.clamp(c"max-brightness", max, 1..=u8::MAX),
    };
    let state = node.word(c"default-state", &["off", "on", "keep"]);
    if state != Some(1) && node.has(c"default-brightness") {
        node.warn(format_args!(
            "default-brightness is ignored: it needs default-state = \"on\""
        ));
    }

    Led {
        kind: Kind::Single,
        first_channel: 0,
        channel_count: 0,
        max_brightness,
        default_brightness: match state {
            None | Some(0) => Some(0),
            Some(1) => node
                .level(c"default-brightness", max_brightness)
                .or(Some(max_brightness)),
            Some(_) => None,
        },
        retain_suspended: node.flag(c"retain-state-suspended"),
        retain_shutdown: node.flag(c"retain-state-shutdown"),
    }
}

/// Warns of anything odd in the properties from which the LED core makes a name.
fn check_name<N: Node>(node: &Reader<'_, N>) {
    node.string(c"label");
    node.string(c"function");
    if node.cell(c"function-enumerator").is_some() && !node.has(c"function") {
        node.warn(format_args!(
            "function-enumerator is ignored: it needs function"
        ));
    }
}

/// A multicolour LED whose sub-LEDs are all disabled must not pass for a single one, since its
/// `reg` is not an output.
fn check_single<N: Node>(node: &Reader<'_, N>, own: &Channel) -> Result<(), Refused> {
    let multicolor = match own.color {
        Some(color) => MULTICOLORS.contains(&color),
        None => node.node.name().starts_with(b"multi-led") || node.has(c"#address-cells"),
    };
    if multicolor {
        return node.refuse(format_args!(
            "0 sub-LEDs are enabled: a multicolour LED needs at least 1"
        ));
    }
    Ok(())
}

fn warn_if_dark<N: Node>(node: &Reader<'_, N>, led: &Led, channels: &[Channel]) {
    let trigger = node.string(c"linux,default-trigger");
    if trigger.is_none() && node.has(c"led-pattern") {
        node.warn(format_args!(
            "led-pattern is ignored: it needs linux,default-trigger"
        ));
    }
    let asks_for_light = trigger.is_some_and(|trigger| trigger != b"none")
        || led.default_brightness.is_some_and(|level| level != 0);
    if asks_for_light && channels.iter().all(|c| c.default_intensity == 0) {
        node.warn(format_args!(
            "asks to be lit, but every intensity is 0: give a sub-LED a default-intensity"
        ));
    }
}
