//! The vector units of x86-64.

mod avx2;
mod avx512;
mod gfni;
mod gfni_batch;
mod ssse3;

use super::Kernel;

/// The kernels that this processor can run, slowest first.
pub(super) fn available() -> impl Iterator<Item = &'static dyn Kernel> {
    [ssse3::detect(), avx2::detect(), avx512::detect()].into_iter().flatten()
}
