// SPDX-License-Identifier: GPL-2.0

//! The children of a chip's node: its LEDs.

use super::{
    order,
    places::{self, Place},
    properties::{INTENSITY, SOURCES},
    sources, Binding, Claims, Log, Multicolor, Node, Reader, Refused, COLORS,
};
use crate::model::{
    board::{Channel, Dimmer, Kind, Led},
    bug::OrBug,
    image::Image,
};

/// `LED_COLOR_ID_MULTI` and `LED_COLOR_ID_RGB`.
const MULTICOLORS: [u8; 2] = [8, 9];

const LAST_COLOR: u8 = COLORS as u8 - 1;

/// What the kernel's LED core accepts. Both limits are lower on older kernels.
pub(crate) struct CoreLimits {
    /// The last colour that the core can name in `multi_index`.
    pub(crate) last_named_color: u8,
    /// The most sub-LEDs that one LED may have.
    pub(crate) max_sub_leds: usize,
}

/// Reads the LEDs of one chip, one node after another.
pub(crate) struct LedReader<'a> {
    part: &'a str,
    binding: &'a dyn Binding,
    log: &'a dyn Log,
    core: CoreLimits,
    claims: Claims<'a>,
    channel_count: u8,
}

impl<'a> LedReader<'a> {
    pub(crate) fn new(
        part: &'a str,
        binding: &'a dyn Binding,
        core: CoreLimits,
        log: &'a dyn Log,
    ) -> Self {
        Self {
            part,
            binding,
            log,
            core,
            claims: Claims::new(part, binding),
            channel_count: 0,
        }
    }

    /// Reads the LED in `node`, and puts its channels at its span of `channels`, which has an element
    /// for each output of the chip. A refused node claims nothing.
    pub(crate) fn read<N: Node>(
        &mut self,
        node: &N,
        channels: &mut [Channel],
    ) -> Result<Led, Refused> {
        let mut slots: [Option<N>; COLORS] = Default::default();
        let sub_led_count = node.children(&mut slots);
        let mut ranks = [None; COLORS];
        order::sort(Some(node), &mut slots, &mut ranks, self.log);
        let node = Reader::new(node, self.log);
        let readers = sub_led_readers(&node, &slots);
        let sub_leds = readers.get(..sub_led_count.min(COLORS)).or_bug();

        let place = match sub_led_count {
            0 => Place::Single,
            _ => Place::Multicolor,
        };
        places::check(&node, place, self.part, self.binding)?;
        check_name(&node);
        let has_reg = !sources::are_used(&node, sub_leds);
        let mut led = read_led(&node, has_reg);
        let own = Channel {
            color: node.choice(c"color", 0..=LAST_COLOR),
            ..self
                .binding
                .read_channel(&node, self.part, &Channel::default())
        };
        let max_intensity = self.binding.max_intensity(&led);
        let mut claims = self.claims;

        let limit = if has_reg {
            self.binding.max_sub_leds()
        } else {
            COLORS
        };
        if sub_led_count > limit {
            return node.refuse(format_args!(
                "{sub_led_count} sub-LEDs are too many: an LED on {} has at most {limit}",
                self.part
            ));
        }
        if sub_led_count > self.core.max_sub_leds {
            return node.refuse(format_args!(
                "{sub_led_count} sub-LEDs are too many: an LED on this kernel has at most {}",
                self.core.max_sub_leds
            ));
        }

        // One element for each colour. In an LED that has a `reg`, these are its channels.
        let mut colors = [own; COLORS];
        let colors = colors.get_mut(..sub_led_count.max(1)).or_bug();
        if sub_led_count == 0 {
            check_single(&node, &own)?;
            colors.fill(Channel {
                default_intensity: max_intensity,
                ..own
            });
        } else {
            led.kind = Kind::Multicolor;
            let parent = Channel {
                default_intensity: if has_reg { 0 } else { max_intensity },
                ..own
            };
            for (child, color) in slots.iter().flatten().zip(colors.iter_mut()) {
                *color = self.read_sub_led(&node, child, &parent, max_intensity)?;
            }
        }

        let room = channels.get_mut(self.channel_count.into()..).or_bug();
        let multicolor = Multicolor {
            node: &node,
            sub_leds,
            ranks: &ranks,
        };
        let channel_count = if has_reg {
            led.kind = self.claim_by_reg(&mut claims, &multicolor, colors)?;
            let filled = room.iter_mut().zip(&*colors);
            filled.map(|(channel, color)| *channel = *color).count()
        } else {
            if sub_led_count != 0 && node.has(SOURCES) {
                node.warn(format_args!(
                    "led-sources is ignored here: put it on each sub-LED"
                ));
            }
            // The node of a single-colour LED's one colour is the LED's own.
            let nodes = readers.get(..colors.len()).or_bug();
            sources::claim(&mut claims, nodes, colors, &ranks, room)?
        };
        warn_if_dark(&node, &led, colors);

        // Each channel has claimed an output, so there are no more of them than fit in a `u8`.
        led.first_channel = self.channel_count;
        led.channel_count = channel_count as u8;
        led.color_count = colors.len() as u8;
        self.channel_count += led.channel_count;
        self.claims = claims;
        Ok(led)
    }

    /// Claims the outputs that the `reg` of an LED and of any sub-LEDs name, and puts them into
    /// `channels`.
    fn claim_by_reg(
        &self,
        claims: &mut Claims<'_>,
        led: &Multicolor<'_>,
        channels: &mut [Channel],
    ) -> Result<Kind, Refused> {
        if let ([], [channel]) = (led.sub_leds, &mut *channels) {
            channel.output = claims.claim_single(led.node)?;
            return Ok(Kind::Single);
        }
        self.binding.claim_multicolor(claims, led, channels)
    }

    fn read_sub_led<N: Node>(
        &self,
        led: &Reader<'_>,
        child: &N,
        parent: &Channel,
        max_intensity: u8,
    ) -> Result<Channel, Refused> {
        let node = &led.child(child);
        places::check(node, Place::SubLed, self.part, self.binding)?;
        if child.children(&mut []) != 0 {
            node.warn(format_args!("its children are ignored: a sub-LED has none"));
        }
        Ok(Channel {
            color: Some(node.wiring(c"color", 0..=self.core.last_named_color.into())? as u8),
            default_intensity: node
                .level(INTENSITY, max_intensity)
                .unwrap_or(parent.default_intensity),
            ..self.binding.read_channel(node, self.part, parent)
        })
    }
}

/// A reader for each of the `children` of `led`. The elements after those are copies of `led`.
fn sub_led_readers<'a, N: Node>(
    led: &Reader<'a>,
    children: &'a [Option<N>; COLORS],
) -> [Reader<'a>; COLORS] {
    let mut readers = [*led; COLORS];
    for (reader, child) in readers.iter_mut().zip(children.iter().flatten()) {
        *reader = led.child(child);
    }
    readers
}

/// Warns if a chip that holds `image` does not give the LED in `node` what it asks for.
pub(crate) fn check_led<N: Node>(
    binding: &dyn Binding,
    node: &N,
    channels: &[Channel],
    image: &Image,
    log: &dyn Log,
) {
    let mut children: [Option<N>; COLORS] = Default::default();
    let count = node.children(&mut children).min(COLORS);
    let node = Reader::new(node, log);
    let readers = sub_led_readers(&node, &children);
    binding.check_led(&node, readers.get(..count).or_bug(), channels, image);
}

/// Reads the properties that single-colour and multicolour LEDs have in common.
fn read_led(node: &Reader<'_>, has_reg: bool) -> Led {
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
        color_count: 0,
        has_reg,
        dimmer: Dimmer::Outputs,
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
fn check_name(node: &Reader<'_>) {
    node.string(c"label");
    node.string(c"function");
    if node.cell(c"function-enumerator").is_some() && !node.has(c"function") {
        node.warn(format_args!(
            "function-enumerator is ignored: it needs function"
        ));
    }
}

/// Refuses a multicolour LED whose sub-LEDs are all disabled. It must not be taken for a
/// single-colour LED, because its `reg` is not an output.
fn check_single(node: &Reader<'_>, own: &Channel) -> Result<(), Refused> {
    let multicolor = match own.color {
        Some(color) => MULTICOLORS.contains(&color),
        None => node.name().starts_with(b"multi-led") || node.has(c"#address-cells"),
    };
    if multicolor {
        return node.refuse(format_args!(
            "0 sub-LEDs are enabled: a multicolour LED needs at least 1"
        ));
    }
    Ok(())
}

fn warn_if_dark(node: &Reader<'_>, led: &Led, channels: &[Channel]) {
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
