// SPDX-License-Identifier: GPL-2.0

//! LED class devices, of one colour or several.
//!
//! C changes most of a `led_classdev` and its sub-LEDs whenever it likes, so no reference to them
//! is ever made: they are `Opaque`, and the fields that both sides use are accessed atomically.
//!
//! C headers: [`include/linux/leds.h`](srctree/include/linux/leds.h),
//! [`include/linux/led-class-multicolor.h`](srctree/include/linux/led-class-multicolor.h)

use super::{bindings, device, fwnode, global::Global, lease::Lease};
use core::ptr;
use kernel::{
    device::{property::FwNode, Bound, Device},
    error::{from_result, to_result},
    prelude::*,
    static_lock_class,
    str::CString,
    sync::{
        aref::ARef,
        atomic::{Atomic, Relaxed},
    },
    types::Opaque,
};

/// The name of a `LED_COLOR_ID_*`.
pub(crate) fn color_name(color: u8) -> Option<&'static CStr> {
    // SAFETY: The function takes any number.
    let name = unsafe { bindings::lp5xxx_led_color_name(color) };
    // SAFETY: If not NULL, it is a string constant of the LED core, which this module depends on.
    (!name.is_null()).then(|| unsafe { CStr::from_char_ptr(name) })
}

/// The most colours that the core lets one LED have.
pub(crate) const MAX_COLORS: usize = bindings::LED_COLOR_ID_MAX as usize;

/// The longest name of an LED.
pub(crate) const MAX_NAME: usize = bindings::LED_MAX_NAME_SIZE as usize - 1;

/// The name that the core makes from `node`, before it looks whether that is taken.
pub(crate) fn compose_name<'a>(
    dev: &Device,
    node: &FwNode,
    buffer: &'a mut [u8; MAX_NAME + 1],
) -> Result<&'a mut [u8]> {
    // SAFETY: The device and the node are valid, and the buffer has `LED_MAX_NAME_SIZE` bytes.
    to_result(unsafe {
        let name = buffer.as_mut_ptr().cast();
        bindings::lp5xxx_led_compose_name(device::as_raw(dev), fwnode::as_raw(node), name)
    })?;
    buffer.split_mut(|&byte| byte == 0).next().ok_or(EINVAL)
}

/// Whether an LED that was registered through [`Leds`] has this name.
pub(crate) fn is_name_taken(name: &CStr) -> bool {
    // SAFETY: `name` is a C string.
    unsafe { bindings::lp5xxx_led_name_is_taken(name.as_char_ptr()) }
}

/// What a driver does for one LED.
pub(crate) trait LedOps: Send + Sync + Unpin + 'static {
    /// Takes a new brightness, or the same one and new intensities. Must not sleep.
    ///
    /// The core does not always keep either within the LED's limits.
    fn brightness_set(&self, brightness: u32, sub_leds: &[SubLed]);

    /// The same, but returns when the hardware shows it.
    fn brightness_set_blocking(&self, brightness: u32, sub_leds: &[SubLed]) -> Result;
}

/// One colour of a multicolour LED.
///
/// # Invariants
///
/// It is initialised, and its colour has a name.
#[repr(transparent)]
pub(crate) struct SubLed(Opaque<bindings::mc_subled>);

impl SubLed {
    pub(crate) fn new(color: u8, intensity: u8, max_intensity: u8) -> Result<Self> {
        color_name(color).ok_or(EINVAL)?;
        Ok(Self(Opaque::new(bindings::mc_subled {
            color_index: color.into(),
            intensity: intensity.into(),
            max_intensity: max_intensity.into(),
            ..Default::default()
        })))
    }

    fn atomic(&self) -> &Atomic<u32> {
        // SAFETY: The field is initialised, aligned and lives as long as `self`. Rust accesses it
        // through this only, and C loads and stores it whole, which the kernel's memory model
        // treats as relaxed accesses.
        unsafe { Atomic::from_ptr(&raw mut (*self.0.get()).intensity) }
    }

    pub(crate) fn intensity(&self) -> u32 {
        self.atomic().load(Relaxed)
    }

    /// Changes what `multi_intensity` says, without a call to the driver.
    pub(crate) fn set_intensity(&self, intensity: u32) {
        self.atomic().store(intensity, Relaxed);
    }
}

/// What the callbacks reach. It is pinned on the heap, and `raw` is first so that they find it.
#[repr(C)]
struct Inner<T> {
    raw: Opaque<bindings::lp5xxx_led>,
    sub_leds: KVec<SubLed>,
    ops: T,
    /// The core points to the node and its `linux,default-trigger`, but takes no reference.
    node: Option<ARef<FwNode>>,
    /// The core points to this too.
    name: Option<CString>,
}

impl<T: LedOps> Inner<T> {
    /// # Safety
    ///
    /// `led` must be the `raw` of an `Inner<T>` that lives until this returns.
    unsafe extern "C" fn set(led: *mut c_void, brightness: u32) {
        // SAFETY: By the caller's promise, and `raw` is at offset 0.
        let this = unsafe { &*led.cast::<Self>() };
        this.ops.brightness_set(brightness, &this.sub_leds);
    }

    /// # Safety
    ///
    /// As for [`Self::set`].
    unsafe extern "C" fn set_blocking(led: *mut c_void, brightness: u32) -> c_int {
        // SAFETY: By the caller's promise, and `raw` is at offset 0.
        let this = unsafe { &*led.cast::<Self>() };
        from_result(|| {
            this.ops
                .brightness_set_blocking(brightness, &this.sub_leds)
                .map(|()| 0)
        })
    }
}

/// An LED that is registered until it is dropped.
///
/// # Invariants
///
/// `lp5xxx_led_register()` has succeeded on `raw`.
pub(crate) struct Led<T>(Pin<KBox<Inner<T>>>);

// SAFETY: Any thread may unregister an LED and put a firmware node, and `T` is `Send`.
unsafe impl<T: LedOps> Send for Led<T> {}

// SAFETY: The methods access the LED atomically, or through the core, which any thread may call.
// `T` is `Sync`.
unsafe impl<T: LedOps> Sync for Led<T> {}

impl<T> Led<T> {
    fn cdev(&self) -> *mut bindings::led_classdev {
        // SAFETY: `raw` is valid.
        unsafe { &raw mut (*self.0.raw.get()).mc.led_cdev }
    }

    /// The name in `/sys/class/leds`.
    pub(crate) fn name(&self) -> &CStr {
        // SAFETY: By the invariant the LED has a class device, until `self` is dropped.
        let dev: &Device = unsafe { Device::from_raw((*self.cdev()).dev) };
        dev.name()
    }

    pub(crate) fn ops(&self) -> &T {
        &self.0.ops
    }

    /// Empty for a single-colour LED.
    pub(crate) fn sub_leds(&self) -> &[SubLed] {
        &self.0.sub_leds
    }

    pub(crate) fn brightness(&self) -> u32 {
        // SAFETY: As in `SubLed::atomic`.
        unsafe { Atomic::from_ptr(&raw mut (*self.cdev()).brightness) }.load(Relaxed)
    }

    /// Sets the brightness as a user would, which may call [`LedOps::brightness_set`].
    ///
    /// An LED that has a trigger ignores a 0, which the core would take as an order to stop it.
    pub(crate) fn set_brightness(&self, brightness: u32) {
        // SAFETY: The LED is registered.
        unsafe { bindings::lp5xxx_led_set_brightness(self.0.raw.get(), brightness) };
    }

    /// Runs `change` so that it does not mix with a write to the LED's own files, or gives up and
    /// returns false if that needs a sleep. `change` may have run all the same.
    ///
    /// Those writes hold `led_access`, so this tries to take that lock. A write to `trigger`, or a
    /// write to `brightness` that stops a trigger, holds both `led_access` and `trigger_lock` for
    /// an RCU grace period. That is too long to wait, so in that case `change` runs without the
    /// lock. It then succeeds only if, afterwards, the holder of `led_access` has `trigger_lock`
    /// too, and `is_intact` finds nothing overwritten.
    ///
    /// Any other write to `brightness` may also take `trigger_lock` for a moment, and so be
    /// mistaken for such a write. That does no harm. It writes no intensity, and has not yet set
    /// its brightness, so the LED ends up as if `change` had come first.
    pub(crate) fn try_change(
        &self,
        change: impl FnOnce(),
        is_intact: impl FnOnce() -> bool,
    ) -> bool {
        let raw = self.0.raw.get();
        // SAFETY: The LED is registered, so its locks are initialised.
        if unsafe { bindings::lp5xxx_led_trylock(raw) } {
            change();
            // SAFETY: This thread took the lock above.
            unsafe { bindings::lp5xxx_led_unlock(raw) };
            return true;
        }

        // SAFETY: The LED is registered, so its locks are initialised.
        let has_trigger_lock = || unsafe { bindings::lp5xxx_led_holder_has_trigger_lock(raw) };
        if !has_trigger_lock() {
            return false;
        }
        change();
        has_trigger_lock() && is_intact()
    }
}

impl<T> Drop for Led<T> {
    fn drop(&mut self) {
        // SAFETY: The LED is registered. When the helper returns, the core has no file, trigger,
        // timer or work left that could reach the LED. A consumer driver that got the LED from
        // `led_get()` still could, and the core gives an LED driver no way to revoke that
        // reference. Instead, the core relies on a device link to unbind the consumer first.
        // fw_devlink makes that link for a `leds` property, on kernels where it knows that
        // property.
        unsafe { bindings::lp5xxx_led_unregister(self.0.raw.get()) };
    }
}

/// An LED that is yet to be registered.
pub(crate) struct Description<T> {
    /// Gives the default trigger, and the name if there is no other.
    pub(crate) node: Option<ARef<FwNode>>,
    pub(crate) name: Option<CString>,
    pub(crate) brightness: u8,
    pub(crate) max_brightness: u8,
    /// Empty for a single-colour LED.
    pub(crate) sub_leds: KVec<SubLed>,
    pub(crate) ops: T,
}

static NAMING: Global<()> = Global::new(());

/// The LEDs of one device, in numbered slots. They never outlast its binding, which the core
/// relies on.
///
/// # Examples
///
/// ```
/// fn light_two<T: LedOps>(dev: &Device<Bound>, describe: fn(usize) -> Result<Description<T>>) -> Result {
///     let leds = Leds::register(dev, 2, describe, |_, error| Err(error))?;
///     leds.with(|slots| {
///         slots.iter().flatten().for_each(|led| led.set_brightness(1));
///         Ok(())
///     })
/// }
/// ```
pub(crate) struct Leds<T: LedOps>(Lease<KVec<Option<Led<T>>>>);

impl<T: LedOps> Leds<T> {
    /// Registers `count` LEDs under `dev`.
    ///
    /// `describe` must not use a [`Global`].
    ///
    /// `failed` is told the slot of one that the core turns down, and by its result decides whether
    /// to go on with that slot empty.
    pub(crate) fn register(
        dev: &Device<Bound>,
        count: usize,
        describe: impl Fn(usize) -> Result<Description<T>>,
        mut failed: impl FnMut(usize, Error) -> Result,
    ) -> Result<Self> {
        let mut slots = KVec::with_capacity(count, GFP_KERNEL)?;
        for slot in 0..count {
            // The core looks for a free name and takes it in two steps, with no lock. Two devices
            // that probe at once would both pick the same, and one would fail with `EEXIST`.
            let result =
                NAMING.with(|()| describe(slot).map(|led| Self::register_one(dev, led)))?;
            let led = match result {
                Ok(led) => Some(led),
                Err(error) => failed(slot, error).map(|()| None)?,
            };
            slots.push_within_capacity(led)?;
        }
        Lease::new(dev, slots, c"leds", static_lock_class!()).map(Self)
    }

    fn register_one(dev: &Device<Bound>, led: Description<T>) -> Result<Led<T>> {
        let inner = KBox::pin(
            Inner {
                raw: Opaque::zeroed(),
                sub_leds: led.sub_leds,
                ops: led.ops,
                node: led.node,
                name: led.name,
            },
            GFP_KERNEL,
        )?;
        let colors = inner.sub_leds.len().try_into()?;
        let node = inner
            .node
            .as_deref()
            .map_or(ptr::null_mut(), fwnode::as_raw);
        let name = inner.name.as_ref().map_or(ptr::null(), |n| n.as_char_ptr());
        if node.is_null() && name.is_null() {
            return Err(EINVAL);
        }
        // The pointer is derived from the whole `Inner`, and not from its `raw` field, because the
        // callbacks use it to reach the other fields.
        let raw: *mut bindings::lp5xxx_led = ptr::from_ref(&*inner).cast_mut().cast();

        // SAFETY: `raw` is all zeros, which is valid, and nothing else has it yet. It is in an
        // `Inner<T>`, as the callbacks need. That, the `colors` sub-LEDs, which are `Opaque`, the
        // node and the name, of which there is at least one, all stay in place until `Led::drop`
        // has unregistered the LED. If registering fails, the core keeps nothing.
        to_result(unsafe {
            (*raw).set = Some(Inner::<T>::set);
            (*raw).set_blocking = Some(Inner::<T>::set_blocking);
            (*raw).mc.led_cdev.brightness = led.brightness.into();
            (*raw).mc.led_cdev.max_brightness = led.max_brightness.into();
            (*raw).mc.led_cdev.name = name;
            (*raw).mc.num_colors = colors;
            (*raw).mc.subled_info = inner.sub_leds.as_ptr().cast_mut().cast();
            bindings::lp5xxx_led_register(device::as_raw(dev), raw, node)
        })?;

        // INVARIANT: It has just succeeded.
        Ok(Led(inner))
    }

    /// Runs `f` on the slots, beside any other caller. Fails with `ENODEV` once the device is unbound.
    pub(crate) fn with<R>(&self, f: impl FnOnce(&[Option<Led<T>>]) -> Result<R>) -> Result<R> {
        self.0.with(|slots| f(slots))
    }
}
