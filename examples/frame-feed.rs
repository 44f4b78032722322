// SPDX-License-Identifier: GPL-2.0

//! Shows frames from another program on a chip's `frame` or `panel_frame`.
//!
//! It needs no crate. Build it with:
//!
//! ```sh
//! rustc --edition 2021 -O frame-feed.rs
//! ```
//!
//! `frame-feed FILE` reads raw frames, each as long as FILE, from its standard input.
//! `frame-feed FILE --ddp [ADDRESS:PORT]` receives them by the Distributed Display Protocol.
//!
//! One thread receives frames and another writes them. A frame that is still waiting when the next
//! one arrives is dropped, so a slow bus lowers the frame rate but builds up no delay.

use std::{
    collections::HashSet,
    env,
    fs::File,
    io::{self, Read},
    net::{Ipv4Addr, SocketAddr, UdpSocket},
    os::unix::fs::FileExt,
    process::ExitCode,
    sync::{Arc, Condvar, Mutex},
    thread,
};

const USAGE: &str = "usage: frame-feed FILE [--ddp [ADDRESS:PORT]]";

/// What the receiving thread has for the writing thread.
#[derive(Default)]
struct Pending {
    frame: Option<Vec<u8>>,
    is_closed: bool,
}

/// Passes frames between the two threads, and keeps only the newest.
#[derive(Default)]
struct Mailbox {
    pending: Mutex<Pending>,
    changed: Condvar,
}

impl Mailbox {
    fn put(&self, frame: Vec<u8>) {
        self.pending.lock().unwrap().frame = Some(frame);
        self.changed.notify_one();
    }

    fn close(&self) {
        self.pending.lock().unwrap().is_closed = true;
        self.changed.notify_one();
    }

    /// Waits for a frame. Returns `None` once the mailbox is closed and empty.
    fn take(&self) -> Option<Vec<u8>> {
        let is_idle = |pending: &mut Pending| pending.frame.is_none() && !pending.is_closed;
        let pending = self
            .changed
            .wait_while(self.pending.lock().unwrap(), is_idle);
        pending.unwrap().frame.take()
    }
}

/// A DDP packet that writes to a display.
///
/// Its header has a byte each for the flags, a sequence number, a data type and a destination.
/// The data's offset in the frame (four bytes) and length (two bytes) follow, both big-endian.
///
/// The sequence number is ignored, because some senders count frames and others count packets.
/// So is the data type, because senders have several different codes for 8-bit RGB.
struct Packet<'a> {
    offset: usize,
    data: &'a [u8],
    /// Whether the frame is complete, and is to be shown now.
    push: bool,
}

impl<'a> Packet<'a> {
    const PORT: u16 = 4048;
    const HEADER_BYTES: usize = 10;
    const TIMECODE_BYTES: usize = 4;

    const VERSION_MASK: u8 = 0xc0;
    const VERSION_1: u8 = 0x40;
    const TIMECODE: u8 = 0x10;
    const STORAGE: u8 = 0x08;
    const REPLY: u8 = 0x04;
    const QUERY: u8 = 0x02;
    const PUSH: u8 = 0x01;

    const DEFAULT_DISPLAY: u8 = 1;
    const ALL_DEVICES: u8 = 255;

    /// Fails with the reason why the datagram is of no use.
    fn parse(datagram: &'a [u8]) -> Result<Self, &'static str> {
        let (header, rest) = datagram
            .split_first_chunk::<{ Packet::HEADER_BYTES }>()
            .ok_or("it is shorter than a header of 10 bytes")?;
        let [flags, _sequence, _data_type, destination, offset @ .., high, low] = *header;

        if flags & Self::VERSION_MASK != Self::VERSION_1 {
            return Err("it is not of DDP version 1");
        }
        if flags & (Self::STORAGE | Self::REPLY | Self::QUERY) != 0 {
            return Err("it is a query, a reply or a request for stored data");
        }
        if ![Self::DEFAULT_DISPLAY, Self::ALL_DEVICES].contains(&destination) {
            return Err("its destination is neither 1 nor 255");
        }

        // A timecode says when to show the frame. It is skipped, since no clock is shared.
        let has_timecode = flags & Self::TIMECODE != 0;
        let start = if has_timecode {
            Self::TIMECODE_BYTES
        } else {
            0
        };
        let length = usize::from(u16::from_be_bytes([high, low]));
        Ok(Self {
            offset: u32::from_be_bytes(offset) as usize,
            data: rest
                .get(start..start + length)
                .ok_or("it is shorter than its header says")?,
            push: flags & Self::PUSH != 0,
        })
    }

    /// Copies as much of the data as fits into `frame`, and returns whether that was all of it.
    fn copy_into(&self, frame: &mut [u8]) -> bool {
        let room = frame.get_mut(self.offset..).unwrap_or_default();
        let length = self.data.len().min(room.len());
        room[..length].copy_from_slice(&self.data[..length]);
        length == self.data.len()
    }
}

/// Builds frames from packets for ever. Bytes that no packet sets keep their value in `frame`.
fn receive_ddp(address: SocketAddr, mut frame: Vec<u8>, mailbox: &Mailbox) -> Result<(), String> {
    let describe = |error: io::Error| format!("{address}: {error}");
    let socket = UdpSocket::bind(address).map_err(describe)?;
    let mut buffer = vec![0; u16::MAX.into()];
    // Each kind of fault is reported once, so that a sender cannot flood the log.
    let mut reported = HashSet::new();

    loop {
        let (length, sender) = match socket.recv_from(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => result.map_err(describe)?,
        };
        match Packet::parse(&buffer[..length]) {
            Ok(packet) => {
                if !packet.copy_into(&mut frame) && reported.insert("too long") {
                    let size = frame.len();
                    eprintln!(
                        "frame-feed: ignoring what {sender} sends past the frame's {size} bytes"
                    );
                }
                if packet.push {
                    mailbox.put(frame.clone());
                }
            }
            Err(reason) if reported.insert(reason) => {
                let header = &buffer[..length.min(Packet::HEADER_BYTES)];
                eprintln!("frame-feed: dropped the packet {header:02x?} from {sender}: {reason}");
            }
            Err(_) => {}
        }
    }
}

/// Reads frames of `size` bytes until the standard input ends.
fn receive_raw(size: usize, mailbox: &Mailbox) -> Result<(), String> {
    loop {
        let mut frame = Vec::with_capacity(size);
        match io::stdin().take(size as u64).read_to_end(&mut frame) {
            Ok(0) => return Ok(()),
            Ok(length) if length == size => mailbox.put(frame),
            Ok(length) => return Err(format!("the last frame has {length} of {size} bytes")),
            Err(error) => return Err(format!("standard input: {error}")),
        }
    }
}

/// Writes a whole frame. sysfs takes one page in a write, so a large panel needs several.
fn write_frame(file: &File, frame: &[u8]) -> io::Result<()> {
    const SMALLEST_PAGE: usize = 4096;
    let mut result = Ok(());
    let mut offset = 0;

    while offset < frame.len() {
        match file.write_at(&frame[offset..], offset as u64) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(length) => offset += length,
            // One chip that fails must not freeze the chips on the later pages.
            Err(error) => (result, offset) = (Err(error), offset + SMALLEST_PAGE),
        }
    }
    result
}

/// Writes frames until the mailbox is closed, and returns how the last write went.
///
/// It carries on after a bus error, because the driver sends the frame again by itself.
fn show_frames(file: &File, mailbox: &Mailbox) -> io::Result<()> {
    /// The chip has been unbound.
    const ENODEV: i32 = 19;
    /// Another chip has left the panel, so the frames no longer fit.
    const EFBIG: i32 = 27;
    let mut last = Ok(());

    while let Some(frame) = mailbox.take() {
        let result = write_frame(file, &frame);
        match &result {
            Err(error) if matches!(error.raw_os_error(), Some(ENODEV | EFBIG)) => return result,
            Err(error) if last.is_ok() => eprintln!("frame-feed: carrying on after: {error}"),
            _ => {}
        }
        last = result;
    }
    last
}

/// Returns the file's path and, for DDP, the address to listen on.
fn parse_arguments(arguments: &[String]) -> Result<(&str, Option<SocketAddr>), String> {
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        [path] if !path.starts_with('-') => Ok((path, None)),
        // DDP has no authentication, so other hosts can send only if the user asks for that.
        [path, "--ddp"] => Ok((path, Some((Ipv4Addr::LOCALHOST, Packet::PORT).into()))),
        [path, "--ddp", address] => match address.parse() {
            Ok(address) => Ok((path, Some(address))),
            Err(_) => Err(format!("\"{address}\" is not like 127.0.0.1:4048")),
        },
        _ => Err(USAGE.into()),
    }
}

fn run(arguments: &[String]) -> Result<(), String> {
    let (path, address) = parse_arguments(arguments)?;
    let describe = |error: io::Error| format!("{path}: {error}");

    // The file declares no size, so reading it is the way to learn how long a frame is.
    let mut file = File::options()
        .read(true)
        .write(true)
        .open(path)
        .map_err(describe)?;
    let mut shown = Vec::new();
    if file.read_to_end(&mut shown).map_err(describe)? == 0 {
        return Err(format!("{path} is empty, so there is no LED to draw on"));
    }

    let mailbox = Arc::new(Mailbox::default());
    let receiver = thread::spawn({
        let mailbox = Arc::clone(&mailbox);
        move || {
            let result = match address {
                Some(address) => receive_ddp(address, shown, &mailbox),
                None => receive_raw(shown.len(), &mailbox),
            };
            mailbox.close();
            result
        }
    });
    show_frames(&file, &mailbox).map_err(describe)?;
    receiver.join().unwrap()
}

fn main() -> ExitCode {
    match run(&env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("frame-feed: {message}");
            ExitCode::FAILURE
        }
    }
}
