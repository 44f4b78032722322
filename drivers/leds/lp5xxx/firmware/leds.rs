// SPDX-License-Identifier: GPL-2.0

//! The children of a chip's node: its LEDs.

use super::{outputs::Outputs, reader::Reader, Log, Node, Refused, COLORS};
use crate::chip::{
    board::{Channel, Kind, Led},
    family::Model,
    lp50xx::OUTPUTS_PER_MODULE,
    lp586x::DIMMING_GROUPS,
    part::Part,
};
use core::{ffi::CStr, num::NonZeroU32};

/// `LED_COLOR_ID_MULTI` and `LED_COLOR_ID_RGB`.
const MULTICOLORS: [u8; 2] = [8, 9];

/// `LED_MAX_NAME_SIZE`, less the NUL.
const MAX_NAME: usize = 63;

const GROUP: &CStr = c"ti,dimming-group";
const MICROAMP: &CStr = c"led-max-microamp";

/// Reads the LEDs of one chip, one node after another.
pub(crate) struct LedReader<'a> {
    part: &'a Part,
    model: &'a Model,
    log: &'a dyn Log,
    outputs: Outputs<'a>,
    channel_count: u8,
    /// The channels of the LED that was read last.
    channels: [Channel; COLORS],
}

impl<'a> LedReader<'a> {
    pub(crate) fn new(part: &'a Part, model: &'a Model, log: &'a dyn Log) -> Self {
        Self {
            part,
            model,
            log,
            outputs: Outputs::new(part.name, model),
            channel_count: 0,
            channels: Default::default(),
        }
    }

    /// The LED in `node`, and the channels to append for it. A refused node claims nothing.
    pub(crate) fn read<N: Node>(&mut self, node: &N) -> Result<(Led, &[Channel]), Refused> {
        let mut slots: [Option<N>; COLORS] = Default::default();
        let sub_led_count = node.children(&mut slots);
        let node = Reader::new(node, self.log);
        let sub_leds = slots.iter().flatten().map(|child| node.child(child));

        node.check_binding()?;
        check_name(&node)?;
        let mut led = read_led(&node)?;
        let own = self.read_channel(&node, &Channel::default())?;
        let max_intensity = self.model.family().max_intensity(&led);
        let mut outputs = self.outputs;

        let limit = self.model.matrix().map_or(OUTPUTS_PER_MODULE, |_| COLORS);
        if sub_led_count > limit {
            return node.refuse(format_args!(
                "{sub_led_count} sub-LEDs are too many: an LED on {} has at most {limit}",
                self.part.name
            ));
        }

        let mut all = [own; COLORS];
        let channels = all.get_mut(..sub_led_count.max(1)).unwrap_or_default();
        if sub_led_count == 0 {
            check_single(&node, &own)?;
            channels.fill(Channel {
                output: outputs.claim_reg(&node)?,
                default_intensity: max_intensity,
                ..own
            });
        } else {
            for (sub_led, channel) in sub_leds.clone().zip(channels.iter_mut()) {
                sub_led.check_binding()?;
                *channel = self.read_channel(&sub_led, &own)?;
                sub_led.required(c"color", channel.color)?;
                let intensity = sub_led.number(c"default-intensity", 0..=max_intensity)?;
                channel.default_intensity = intensity.unwrap_or(0);
            }
            led.kind = outputs.claim_multicolor(&node, sub_leds, channels)?;
        }
        warn_if_dark(&node, &led, channels)?;

        // Each channel has claimed an output, so there are no more of them than fit in a `u8`.
        led.first_channel = self.channel_count;
        led.channel_count = channels.len() as u8;
        self.channel_count += led.channel_count;
        self.outputs = outputs;
        self.channels = all;
        let channels = self.channels.get(..led.span().len()).unwrap_or_default();
        Ok((led, channels))
    }

    /// What `node` says of a channel. Its limit and its group default to those of `parent`.
    fn read_channel<N: Node>(
        &self,
        node: &Reader<'_, N>,
        parent: &Channel,
    ) -> Result<Channel, Refused> {
        let mut channel = Channel {
            color: node.number(c"color", 0..=COLORS as u8 - 1)?,
            ..*parent
        };
        let Some(chip) = self.model.matrix() else {
            node.ignore(&[GROUP], self.part.name);
            return Ok(channel);
        };

        if let Some(group) = node.number(GROUP, 1..=DIMMING_GROUPS)? {
            channel.group = group;
        }
        if let Some(asked) = node.cell(MICROAMP)? {
            let limit = *chip.max_microamp.last().unwrap_or(&0);
            if asked == 0 {
                return node.refuse(format_args!(
                    "led-max-microamp 0 is out of range: it must be 1-{limit}"
                ));
            } else if asked > limit {
                node.warn(format_args!(
                    "led-max-microamp {asked} is clamped: {} sinks at most {limit}",
                    self.part.name
                ));
            }
            channel.max_microamp = NonZeroU32::new(asked.min(limit));
        }
        Ok(channel)
    }
}

/// What single-colour and multicolour LEDs have in common.
fn read_led<N: Node>(node: &Reader<'_, N>) -> Result<Led, Refused> {
    // The LED core takes 0 for 255.
    let max_brightness = node.number(c"max-brightness", 0..=u8::MAX)?;
    let max_brightness = max_brightness.filter(|&max| max != 0).unwrap_or(u8::MAX);
    let when_on = node.number(c"default-brightness", 0..=max_brightness)?;

    Ok(Led {
        kind: Kind::Single,
        first_channel: 0,
        channel_count: 0,
        max_brightness,
        default_brightness: match node.word(c"default-state", &["off", "on", "keep"])? {
            None | Some(0) => Some(0),
            Some(1) => Some(when_on.unwrap_or(max_brightness)),
            Some(_) => None,
        },
        retain_suspended: node.flag(c"retain-state-suspended")?,
        retain_shutdown: node.flag(c"retain-state-shutdown")?,
    })
}

/// Checks the properties from which the LED core makes a name.
fn check_name<N: Node>(node: &Reader<'_, N>) -> Result<(), Refused> {
    node.string(c"function")?;
    node.cell(c"function-enumerator")?;
    match node.string(c"label")? {
        Some(label @ (b"" | b"." | b"..")) => node.refuse(format_args!(
            "label \"{}\" cannot be a file's name",
            label.escape_ascii()
        )),
        Some(label) if label.len() > MAX_NAME => node.refuse(format_args!(
            "label is {} characters long: the limit is {MAX_NAME}",
            label.len()
        )),
        _ => Ok(()),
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

fn warn_if_dark<N: Node>(
    node: &Reader<'_, N>,
    led: &Led,
    channels: &[Channel],
) -> Result<(), Refused> {
    let trigger = node.string(c"linux,default-trigger")?;
    let asks_for_light = trigger.is_some_and(|trigger| trigger != b"none")
        || led.default_brightness.is_some_and(|level| level != 0);
    if asks_for_light && channels.iter().all(|c| c.default_intensity == 0) {
        node.warn(format_args!(
            "asks to be lit, but every intensity is 0: give a sub-LED a default-intensity"
        ));
    }
    Ok(())
}
