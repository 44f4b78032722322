// SPDX-License-Identifier: GPL-2.0

//! Register access over I2C, on whatever the adapter can do.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use super::{bindings, lease::Lease};
use core::ptr;
use kernel::{
    device::Bound,
    error::{from_err_ptr, to_result},
    i2c::I2cClient,
    prelude::*,
    static_lock_class,
    sync::aref::ARef,
};

const SMBUS_BLOCK: usize = bindings::I2C_SMBUS_BLOCK_MAX as usize;

/// `I2C_AQ_COMB` and `I2C_AQ_NO_REP_START`, which bindgen cannot evaluate.
const QUIRK_COMBINED: u64 = 1 << 0;
const QUIRK_NO_REPEATED_START: u64 = 1 << 7;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// A read is one transfer with a repeated start.
    Combined,
    /// A read is two transfers.
    Separate,
    SmbusBlock,
    SmbusByte,
}

/// A message of so many bytes.
#[derive(Clone, Copy)]
enum Message {
    Write(usize),
    Read(usize),
}

/// How an adapter moves data in one direction, and the most bytes at a time.
#[derive(Clone, Copy)]
struct Direction {
    method: Method,
    max: usize,
}

impl Direction {
    fn smbus(functions: u32, block: u32, byte: u32, max: usize) -> Result<Self> {
        let (method, max) = match functions {
            _ if functions & block != 0 => (Method::SmbusBlock, max.min(SMBUS_BLOCK)),
            _ if functions & byte != 0 => (Method::SmbusByte, max.min(1)),
            _ => return Err(EOPNOTSUPP),
        };
        Ok(Self { method, max })
    }
}

fn as_raw(client: &I2cClient) -> *mut bindings::i2c_client {
    // CAST: `I2cClient` is a transparent wrapper of an `Opaque<bindings::i2c_client>`.
    ptr::from_ref(client).cast_mut().cast()
}

/// The 8-bit registers of a device that answers at one address or at several neighbouring ones.
///
/// # Examples
///
/// ```
/// fn write_three(client: &I2cClient<Bound>) -> Result {
///     let mut registers = Registers::new(client, 1, 32)?;
///     registers.write(0, 0x10, &[1, 2, 3])
/// }
/// ```
pub(crate) struct Registers {
    client: Lease<ARef<I2cClient>>,
    address: u16,
    addresses: u16,
    flags: u16,
    write: Direction,
    read: Direction,
    /// From `kmalloc()`, and so fit for DMA. It has room for a register number and the data.
    buffer: KVec<u8>,
}

/// The address that the client is at.
pub(crate) fn address(client: &I2cClient) -> u16 {
    // SAFETY: The client is valid, and its address does not change once it is registered.
    unsafe { (*as_raw(client)).addr }
}

/// Tells the client's adapter from all others that are registered.
pub(crate) fn adapter_id(client: &I2cClient<Bound>) -> usize {
    // SAFETY: The client is valid, and its adapter never changes.
    unsafe { (*as_raw(client)).adapter }.addr()
}

/// As [`adapter_id`], for the adapter above any multiplexers, whose wires all its channels share.
pub(crate) fn root_adapter_id(client: &I2cClient<Bound>) -> usize {
    // SAFETY: A bound client has a registered adapter, whose parents are registered too.
    unsafe { bindings::lp5xxx_i2c_root_adapter((*as_raw(client)).adapter) }.addr()
}

impl Registers {
    /// Claims `addresses` addresses from the client's own on. No access is longer than `max` bytes.
    pub(crate) fn new(client: &I2cClient<Bound>, addresses: u16, max: usize) -> Result<Self> {
        let raw = as_raw(client);
        // SAFETY: The client is valid. Its adapter and its flags were set before it was registered.
        let adapter = unsafe { (*raw).adapter };
        // SAFETY: As above.
        let flags = unsafe { (*raw).flags };
        // SAFETY: A bound client's adapter is registered.
        let functions = unsafe { bindings::lp5xxx_i2c_functionality(adapter) };
        // SAFETY: Its quirks are NULL or valid, and were set before it was registered.
        let quirks = unsafe { (*adapter).quirks.as_ref() };
        // An adapter that declares none is as one that declares all zeros.
        let quirks = quirks.copied().unwrap_or_default();

        let limit = |length: u16| usize::from(if length == 0 { u16::MAX } else { length });
        let max_write = max.min(limit(quirks.max_write_len) - 1);
        let max_plain_read = max.min(limit(quirks.max_read_len));
        // The core checks only the second limit in a combined read, but adapters mean both.
        let max_read = match quirks.flags & QUIRK_COMBINED {
            0 => max_plain_read,
            _ => max_plain_read.min(limit(quirks.max_comb_2nd_msg_len)),
        };

        let (write, read) = if functions & bindings::I2C_FUNC_I2C == 0 {
            use bindings::{
                I2C_FUNC_SMBUS_READ_BYTE_DATA as READ_BYTE,
                I2C_FUNC_SMBUS_READ_I2C_BLOCK as READ_BLOCK,
                I2C_FUNC_SMBUS_WRITE_BYTE_DATA as WRITE_BYTE,
                I2C_FUNC_SMBUS_WRITE_I2C_BLOCK as WRITE_BLOCK,
            };
            (
                Direction::smbus(functions, WRITE_BLOCK, WRITE_BYTE, max_write)?,
                Direction::smbus(functions, READ_BLOCK, READ_BYTE, max_read)?,
            )
        } else {
            let (method, max_read) = match quirks.flags & QUIRK_NO_REPEATED_START {
                0 if quirks.max_num_msgs != 1 => (Method::Combined, max_read),
                _ => (Method::Separate, max_plain_read),
            };
            let direction = |max| Direction { method, max };
            (direction(max_write), direction(max_read))
        };
        if write.max == 0 {
            return Err(EOPNOTSUPP);
        }

        let address = address(client);
        for offset in 1..addresses {
            let other = address.checked_add(offset).ok_or(EINVAL)?;
            // SAFETY: The client is bound, so it takes managed resources and its adapter is valid.
            from_err_ptr(unsafe {
                bindings::devm_i2c_new_dummy_device(&raw mut (*raw).dev, adapter, other)
            })?;
        }

        Ok(Self {
            client: Lease::new(client.as_ref(), client.into(), c"i2c", static_lock_class!())?,
            address,
            addresses,
            flags,
            write,
            read,
            buffer: KVec::from_elem(0, 1 + write.max.max(read.max), GFP_KERNEL)?,
        })
    }

    pub(crate) fn max_write(&self) -> usize {
        self.write.max
    }

    pub(crate) fn max_read(&self) -> usize {
        self.read.max
    }

    /// Writes from `register` on, at the address that is `page` above the client's.
    pub(crate) fn write(&mut self, page: u16, register: u8, values: &[u8]) -> Result {
        let address = self.check(page, values.len(), self.write)?;
        if matches!(self.write.method, Method::SmbusBlock | Method::SmbusByte) {
            return self.smbus(address, register, values, None);
        }

        let (first, rest) = self.buffer.split_first_mut().ok_or(EINVAL)?;
        *first = register;
        let data = rest.get_mut(..values.len()).ok_or(EINVAL)?;
        data.copy_from_slice(values);
        self.transfer(address, &[Message::Write(1 + values.len())])
    }

    /// Reads from `register` on, at the address that is `page` above the client's.
    pub(crate) fn read(&mut self, page: u16, register: u8, values: &mut [u8]) -> Result {
        let address = self.check(page, values.len(), self.read)?;
        let select = Message::Write(1);
        let fetch = Message::Read(values.len());
        *self.buffer.first_mut().ok_or(EINVAL)? = register;

        if self.read.method == Method::Combined {
            match self.transfer(address, &[select, fetch]) {
                // It cannot be the length, so the adapter has no repeated start and has not said so.
                Err(error) if error == EOPNOTSUPP && values.len() == 1 => {
                    self.read.method = Method::Separate
                }
                result => result?,
            }
        }
        match self.read.method {
            Method::Combined => {}
            Method::Separate => {
                self.transfer(address, &[select])?;
                self.transfer(address, &[fetch])?;
            }
            _ => return self.smbus(address, register, &[], Some(values)),
        }
        values.copy_from_slice(self.buffer.get(1..1 + values.len()).ok_or(EINVAL)?);
        Ok(())
    }

    /// Calls `f` with the adapter, which stays registered meanwhile since the client stays bound.
    fn with_adapter(&self, f: impl FnOnce(*mut bindings::i2c_adapter) -> Result) -> Result {
        self.client.with(|client| {
            // SAFETY: The client is valid, and its adapter never changes.
            let adapter = unsafe { (*as_raw(client)).adapter };
            f(adapter)
        })
    }

    /// The address of `page`, if it is ours and `length` bytes can be moved at once.
    fn check(&self, page: u16, length: usize, direction: Direction) -> Result<u16> {
        let allowed = page < self.addresses && (1..=direction.max).contains(&length);
        allowed.then(|| self.address + page).ok_or(EINVAL)
    }

    /// Sends one or two messages.
    ///
    /// A write comes from the start of the buffer. A read goes after the register number, which the
    /// core sends again if arbitration is lost. It is not offered for DMA, since the two share a
    /// cache line and it is not aligned.
    fn transfer(&mut self, address: u16, messages: &[Message]) -> Result {
        let mut raw = [bindings::i2c_msg::default(); 2];
        let raw = raw.get_mut(..messages.len()).ok_or(EINVAL)?;
        let capacity = self.buffer.len();
        let buf = self.buffer.as_mut_ptr();

        let flags = u32::from(self.flags) & bindings::I2C_M_TEN;
        for (raw, &message) in raw.iter_mut().zip(messages) {
            let (start, length, kind) = match message {
                Message::Read(length) => (1, length, bindings::I2C_M_RD),
                Message::Write(length) if messages.len() == 1 => {
                    (0, length, bindings::I2C_M_DMA_SAFE)
                }
                Message::Write(length) => (0, length, 0),
            };
            if length > capacity.saturating_sub(start) {
                return Err(EINVAL);
            }
            *raw = bindings::i2c_msg {
                addr: address,
                flags: (flags | kind) as u16,
                len: length.try_into()?,
                buf: buf.wrapping_add(start),
            };
        }

        let count = raw.len() as c_int;
        self.with_adapter(|adapter| {
            // SAFETY: The adapter is registered. Each of the `count` messages lies within the
            // buffer, which is borrowed exclusively.
            let done = unsafe { bindings::i2c_transfer(adapter, raw.as_mut_ptr(), count) };
            to_result(done)?;
            // Some adapters report a NACK as a short count.
            (done == count).then_some(()).ok_or(EIO)
        })
    }

    /// Reads into `input` if there is one, and else writes `output`.
    fn smbus(&self, address: u16, register: u8, output: &[u8], input: Option<&mut [u8]>) -> Result {
        let (direction, read_write, length) = match &input {
            Some(input) => (self.read, bindings::I2C_SMBUS_READ, input.len()),
            None => (self.write, bindings::I2C_SMBUS_WRITE, output.len()),
        };

        // A block has its length first. The union's single byte is in that place.
        let mut block = [0; SMBUS_BLOCK + 2];
        let (protocol, start) = match direction.method {
            Method::SmbusBlock => (bindings::I2C_SMBUS_I2C_BLOCK_DATA, 1),
            _ => (bindings::I2C_SMBUS_BYTE_DATA, 0),
        };
        if length > SMBUS_BLOCK {
            return Err(EINVAL);
        }
        block[0] = length as u8;
        let room = block.get_mut(start..start + output.len()).ok_or(EINVAL)?;
        room.copy_from_slice(output);

        let mut data = bindings::i2c_smbus_data { block };
        self.with_adapter(|adapter| {
            // SAFETY: The adapter is registered.
            // `data` is a whole union, and a length in it is no more than it can hold.
            to_result(unsafe {
                bindings::i2c_smbus_xfer(
                    adapter,
                    address,
                    self.flags,
                    read_write as u8,
                    register,
                    protocol as c_int,
                    &mut data,
                )
            })
        })?;

        if let Some(input) = input {
            // SAFETY: `block` spans the union, and all of it was initialised above.
            let block = unsafe { data.block };
            if start == 1 && usize::from(block[0]) != length {
                return Err(EIO);
            }
            input.copy_from_slice(block.get(start..start + length).ok_or(EINVAL)?);
        }
        Ok(())
    }
}
