// SPDX-License-Identifier: GPL-2.0

//! Usage: ddp-send PORT FRAME_BYTES [OFFSET [TIMECODE]]
//!
//! Sends the frames on its standard input to a port on loopback. The `ddp-rs` crate makes every
//! packet, so the example is not tested against our own reading of the protocol.

use ddp_rs::protocol::{timecode::TimeCode, FrameBuilder, Header, PixelConfig, ID};
use std::{
    env,
    error::Error,
    io::{self, Read},
    net::{Ipv4Addr, UdpSocket},
};

fn main() -> Result<(), Box<dyn Error>> {
    let numbers = env::args().skip(1).map(|text| text.parse());
    let numbers: Vec<u32> = numbers.collect::<Result<_, _>>()?;
    let [port, frame_bytes, ref optional @ ..] = numbers[..] else {
        return Err("usage: ddp-send PORT FRAME_BYTES [OFFSET [TIMECODE]]".into());
    };
    let offset = optional.first().copied().unwrap_or(0);
    let timecode = optional.get(1).copied();

    let mut header = Header {
        id: ID::Default,
        time_code: TimeCode(timecode),
        ..Header::default()
    };
    header.packet_type.timecode = timecode.is_some();

    let socket = UdpSocket::bind((Ipv4Addr::LOCALHOST, 0))?;
    let receiver = (Ipv4Addr::LOCALHOST, u16::try_from(port)?);
    let mut builder = FrameBuilder::new(PixelConfig::default(), ID::Default);
    let mut frames = Vec::new();
    io::stdin().read_to_end(&mut frames)?;
    for frame in frames.chunks(frame_bytes as usize) {
        builder.frames_with(header, frame, offset, &mut [0; 1500], |packet| {
            socket.send_to(packet, receiver).map(drop)
        })?;
    }
    Ok(())
}
