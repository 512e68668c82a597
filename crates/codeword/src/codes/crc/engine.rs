//! The register of a CRC on its way through bytes: by folding where the kernel can, else by table.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

use super::Model;
use crate::kernel::Kernel;
use crate::kernel::carryless::Multiplier;
use crate::kernel::carryless::crc::Keys;
use crate::kernel::carryless::sparse::Lags;

/// The register lies where bits enter it: at the top of 128 bits, or reflected at the bottom.
pub(super) struct Engine {
    /// Without its leading term, laid out as the register is.
    polynomial: u128,
    width: usize,
    is_reflected: bool,
    /// Up to 64 bits: the widest folder and one for what that leaves, and their keys.
    folders: [Option<&'static Multiplier>; 2],
    keys: Option<Keys>,
    /// A faster way through long messages, which is looked for once enough of them have come to repay that.
    lags: OnceBox<Option<Lags>>,
    long_bytes: AtomicUsize,
    /// What a byte adds to the register; and up to 64 bits the same with 0 to 7 bytes after it, the
    /// register's bytes in the order in which they leave it.
    table: OnceBox<[u128; 256]>,
    slices: OnceBox<[[u64; 256]; 8]>,
}

impl Engine {
    pub(super) fn new(model: &Model, kernel: &dyn Kernel) -> Self {
        let (top, is_reflected) = (model.polynomial << (128 - model.width), model.reflects_input);
        Self {
            polynomial: if is_reflected { top.reverse_bits() } else { top },
            width: model.width,
            is_reflected,
            folders: kernel.multipliers(),
            keys: (model.width <= 64).then(|| Keys::new((top >> 64) as u64, is_reflected)),
            lags: OnceBox::new(),
            long_bytes: AtomicUsize::new(0),
            table: OnceBox::new(),
            slices: OnceBox::new(),
        }
    }

    /// Takes the low `count` bits of `value`: the lowest first if input is reflected, else the highest.
    pub(super) fn take_bits(&self, register: u128, value: u8, count: usize) -> u128 {
        if self.is_reflected {
            (0..count)
                .fold(register ^ u128::from(value), |register, _| (register >> 1) ^ (self.polynomial * (register & 1)))
        } else {
            let entered = register ^ u128::from(value).unbounded_shl(128 - count as u32);
            (0..count).fold(entered, |register, _| (register << 1) ^ (self.polynomial * (register >> 127)))
        }
    }

    #[inline]
    pub(super) fn take(&self, register: u128, bytes: &[u8]) -> u128 {
        let Some(keys) = &self.keys else { return self.take_by_table(register, bytes) };
        let short = self.take_short(keys, if self.is_reflected { register } else { register >> 64 } as u64, bytes);
        if self.is_reflected { short.into() } else { u128::from(short) << 64 }
    }

    pub(super) fn keys(&self) -> Option<&Keys> {
        self.keys.as_ref()
    }

    /// The same for a register of up to 64 bits. Whole vectors go straight to the kernel.
    #[inline]
    pub(super) fn take_short(&self, keys: &Keys, register: u64, bytes: &[u8]) -> u64 {
        match self.folders[0] {
            Some(folder)
                if (1..Lags::SHORTEST_MESSAGE).contains(&bytes.len()) && bytes.len() & (folder.width - 1) == 0 =>
            {
                folder.fold(self.is_reflected, keys, register, bytes)
            }
            _ => self.take_in_parts(keys, register, bytes),
        }
    }

    /// `None` until so many bytes have come in long messages that the search is a small part of the work.
    fn lags(&self, bytes: usize) -> Option<&Lags> {
        if bytes < Lags::SHORTEST_MESSAGE || self.width > Lags::WIDEST || !self.folders[0]?.sums_are_faster {
            return None;
        }
        if self.lags.get().is_none()
            && self.long_bytes.fetch_add(bytes, Ordering::Relaxed) + bytes < 1 << (self.width.max(28) - 4)
        {
            return None;
        }
        self.find_lags()
    }

    pub(super) fn find_lags(&self) -> Option<&Lags> {
        let top = if self.is_reflected { self.polynomial.reverse_bits() } else { self.polynomial };
        self.lags.get_or_init(|| Box::new(Lags::find((top >> 64) as u64, self.width))).as_ref()
    }

    fn take_in_parts(&self, keys: &Keys, mut register: u64, mut bytes: &[u8]) -> u64 {
        if let Some((lags, folder)) = self.lags(bytes.len()).zip(self.folders[0]) {
            // Loads that straddle cache lines would cost a sixth of the speed.
            let (head, aligned) = bytes.split_at(bytes.as_ptr().addr().wrapping_neg() % 64);
            let register = self.take_short(keys, register, head);
            let first = if self.is_reflected { register.to_le_bytes() } else { register.to_be_bytes() };
            return self.take_short(keys, 0, &folder.shorten(lags, first, aligned));
        }
        for folder in self.folders.iter().flatten() {
            let (vectors, rest) = bytes.split_at(bytes.len() & folder.width.wrapping_neg());
            if !vectors.is_empty() {
                (register, bytes) = (folder.fold(self.is_reflected, keys, register, vectors), rest);
            }
        }
        if bytes.is_empty() { register } else { self.take_by_slices(register, bytes) }
    }

    fn take_by_table(&self, register: u128, bytes: &[u8]) -> u128 {
        let table = self.table.get_or_init(|| Box::new(core::array::from_fn(|byte| self.take_bits(0, byte as u8, 8))));
        bytes.iter().fold(register, |register, byte| match self.is_reflected {
            true => register >> 8 ^ table[usize::from(register as u8 ^ byte)],
            false => register << 8 ^ table[usize::from((register >> 120) as u8 ^ byte)],
        })
    }

    fn take_by_slices(&self, register: u64, bytes: &[u8]) -> u64 {
        let in_order = |register: u64| if self.is_reflected { register } else { register.swap_bytes() };
        let slices = self.slices.get_or_init(|| {
            let mut slices = Box::new([[0; 256]; 8]);
            for byte in 0..256 {
                let mut register = self.take_bits(0, byte as u8, 8);
                for slice in &mut *slices {
                    slice[byte] = in_order((register | register >> 64) as u64);
                    register = self.take_bits(register, 0, 8);
                }
            }
            slices
        });
        let (eights, rest) = bytes.as_chunks::<8>();
        let take_eight = |register: u64, eight: &[u8; 8]| {
            let terms = (register ^ u64::from_le_bytes(*eight)).to_be_bytes().into_iter().zip(slices);
            terms.fold(0, |sum, (byte, slice)| sum ^ slice[usize::from(byte)])
        };
        let register = eights.iter().fold(in_order(register), take_eight);
        in_order(
            rest.iter().fold(register, |register, byte| register >> 8 ^ slices[0][usize::from(register as u8 ^ byte)]),
        )
    }

    /// The register after so many zero bits.
    pub(super) fn take_zeros(&self, register: u128, bits: u128) -> u128 {
        let width = self.width;
        let at_top = |value: u128| if self.is_reflected { value.reverse_bits() } else { value };
        let times_x = |value: u128| (value << 1) ^ (at_top(self.polynomial) * (value >> 127));
        let multiply = |a: u128, b: u128| (0..width).fold(0, |sum, term| times_x(sum) ^ (b * (a << term >> 127)));
        let square_and_step = |power: u128, bit: u32| {
            let square = multiply(power, power);
            if bits >> bit & 1 == 1 { times_x(square) } else { square }
        };
        let power = (0..128 - bits.leading_zeros()).rev().fold(1 << (128 - width), square_and_step);
        at_top(multiply(at_top(register), power))
    }
}
