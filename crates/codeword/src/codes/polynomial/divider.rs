//! Division of packed bits by a binary polynomial: by carry-less products where the kernel has them, else by table.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use smallvec::{SmallVec, smallvec};

use crate::Error;
use crate::algebra::Polynomial;
use crate::kernel::carryless::Multiplier;
use crate::kernel::carryless::long::{Keys, clock};
use crate::kernel::{self, Kernel};

/// The most bytes that the factors of a kernel may take.
const LARGEST_KEYS: usize = 1 << 22;
/// A dividend of fewer bits repays no table.
const SHORTEST: usize = 32;

/// A remainder, with its highest term in the highest bit of the first limb.
pub(crate) type Register = SmallVec<[u64; 16]>;

pub(crate) struct Divider {
    /// The divisor without its leading term, laid out as a [`Register`].
    taps: Vec<u64>,
    longest: usize,
    /// Whether each byte of a dividend begins with its lowest bit.
    is_reflected: bool,
    kernel: &'static dyn Kernel,
    multiplier: Option<&'static Multiplier>,
    keys: OnceBox<Keys>,
    /// For each of four bytes in a row and each of its values, what it adds to the register.
    slices: OnceBox<Vec<u64>>,
}

impl Divider {
    /// For a divisor of positive degree, and dividends of up to `bits`.
    pub(crate) fn new(divisor: &Polynomial, bits: usize, is_reflected: bool) -> Result<Self, Error> {
        Ok(Self::on(kernel::selected()?, divisor, bits, is_reflected))
    }

    pub(crate) fn on(kernel: &'static dyn Kernel, divisor: &Polynomial, bits: usize, is_reflected: bool) -> Self {
        let terms = &divisor.coefficients()[..divisor.coefficients().len() - 1];
        let limb = |terms: &[u16]| terms.iter().fold(0, |limb, &term| limb >> 1 | u64::from(term) << 63);
        let (taps, longest): (Vec<_>, _) = (terms.rchunks(64).map(limb).collect(), bits / 8);
        let multiplier = kernel.multipliers().into_iter().flatten().next();
        let multiplier = multiplier.filter(|_| taps.len().saturating_mul(longest + 64) <= LARGEST_KEYS);
        Self { taps, longest, is_reflected, kernel, multiplier, keys: OnceBox::new(), slices: OnceBox::new() }
    }

    pub(crate) fn kernel(&self) -> &'static dyn Kernel {
        self.kernel
    }

    /// x^r times the first `bits` of the dividend, modulo the divisor.
    #[inline]
    pub(crate) fn shifted_remainder(&self, dividend: &[u8], bits: usize) -> Register {
        let mut register: Register = smallvec![0; self.taps.len()];
        let done = match self.multiplier {
            _ if bits < SHORTEST => 0,
            Some(multiplier) => {
                let keys = self.keys.get_or_init(|| Box::new(Keys::new(&self.taps, self.longest, self.is_reflected)));
                multiplier.divide(self.is_reflected, keys, &dividend[..bits / 8], &mut register);
                bits / 8
            }
            None => self.take_by_slices(&dividend[..bits / 32 * 4], &mut register),
        };
        for index in 8 * done..bits {
            let place = if self.is_reflected { index % 8 } else { 7 - index % 8 };
            clock(&mut register, &self.taps, u64::from(dividend[index / 8] >> place & 1));
        }
        register
    }

    fn slices(&self) -> Vec<u64> {
        let (limbs, mut power) = (self.taps.len(), self.taps.clone());
        let mut slices = vec![0; 4 * 256 * limbs];
        for slice in slices.chunks_mut(256 * limbs) {
            for bit in 0..8 {
                let (known, new) = slice.split_at_mut(limbs << bit);
                new.iter_mut()
                    .zip(known)
                    .zip(power.iter().cycle())
                    .for_each(|((new, known), power)| *new = *known ^ power);
                clock(&mut power, &self.taps, 0);
            }
        }
        slices
    }

    /// Returns the number of bytes.
    fn take_by_slices(&self, bytes: &[u8], register: &mut [u64]) -> usize {
        // A register of known size stays in the processor's own.
        match register.len() {
            1 => self.take_fours(bytes, &mut register[..1]),
            2 => self.take_fours(bytes, &mut register[..2]),
            3 => self.take_fours(bytes, &mut register[..3]),
            4 => self.take_fours(bytes, &mut register[..4]),
            _ => self.take_fours(bytes, register),
        }
        bytes.len()
    }

    #[inline(always)]
    fn take_fours(&self, bytes: &[u8], register: &mut [u64]) {
        let (limbs, slices) = (register.len(), self.slices.get_or_init(|| Box::new(self.slices())));
        let slices = &slices[..4 * 256 * limbs];
        for &four in bytes.as_chunks::<4>().0 {
            let input =
                if self.is_reflected { u32::from_le_bytes(four).reverse_bits() } else { u32::from_be_bytes(four) };
            let feedback = (input ^ (register[0] >> 32) as u32).to_le_bytes();
            let rows: [&[u64]; 4] =
                core::array::from_fn(|byte| &slices[(256 * byte + usize::from(feedback[byte])) * limbs..][..limbs]);
            for limb in 0..limbs {
                let shifted = register[limb] << 32 | register.get(limb + 1).map_or(0, |next| next >> 32);
                register[limb] = rows.iter().fold(shifted, |sum, row| sum ^ row[limb]);
            }
        }
    }
}
