//! The integer types that hold symbols.

use alloc::format;

use crate::Error;
use crate::algebra::Field;

/// `u8`, for fields of up to 256 elements, or `u16`, for any field. No other type can implement it.
pub trait Symbol: sealed::Sealed {}

impl Symbol for u8 {}
impl Symbol for u16 {}

mod sealed {
    pub trait Sealed: Copy + Ord + Send + Sync + Into<u16> {
        /// An element that is known to fit.
        #[doc(hidden)]
        fn narrow(element: u16) -> Self;

        #[doc(hidden)]
        fn as_bytes(_symbols: &[Self]) -> Option<&[u8]> {
            None
        }

        #[doc(hidden)]
        fn as_mut_bytes(_symbols: &mut [Self]) -> Option<&mut [u8]> {
            None
        }
    }

    impl Sealed for u8 {
        fn narrow(element: u16) -> Self {
            element as u8
        }

        fn as_bytes(symbols: &[Self]) -> Option<&[u8]> {
            Some(symbols)
        }

        fn as_mut_bytes(symbols: &mut [Self]) -> Option<&mut [u8]> {
            Some(symbols)
        }
    }

    impl Sealed for u16 {
        fn narrow(element: u16) -> Self {
            element
        }
    }
}

impl Field {
    /// Refuses a type that cannot hold every element.
    pub(crate) fn check_fit<T: Symbol>(&self) -> Result<(), Error> {
        if self.symbol_bits() > 8 * size_of::<T>() {
            return Err(Error::parameter("q", format!("symbols of {self} do not fit in u8; pass u16")));
        }
        Ok(())
    }
}

/// How many of a `unit` there are in a batch.
pub(crate) fn count_whole(what: &'static str, unit: usize, found: usize) -> Result<usize, Error> {
    if found.is_multiple_of(unit) { Ok(found / unit) } else { Err(Error::Batch { what, unit, found }) }
}

/// Copies symbols from one type to another, over the shorter of the two.
pub(super) fn convert<From: Symbol, To: Symbol>(source: &[From], target: &mut [To]) {
    target.iter_mut().zip(source).for_each(|(target, &source)| *target = To::narrow(source.into()));
}
