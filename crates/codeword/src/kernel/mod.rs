//! Vector code, chosen at run time. This is the only module with `unsafe`.
//!
//! A kernel is a value whose existence proves that the processor has its instructions. Its
//! portable twin is the scalar code that a codec falls back on when the kernel declines a job.

#![allow(unsafe_code)]
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code, unused_imports))]

pub(crate) mod carryless;
#[cfg(test)]
mod edges;
#[cfg(feature = "analysis")]
pub(crate) mod hamming;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
pub(crate) mod reed_solomon;
pub(crate) mod shards;
pub(crate) mod sieve;
mod vector;
pub(crate) mod viterbi;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use carryless::Multiplier;
use reed_solomon::{ByteCodec, Layout};
use shards::Mixer;
use viterbi::{Sweeper, Trellis};

use crate::Error;
use crate::algebra::Matrix;

/// The jobs that a set of vector instructions can take over.
pub(crate) trait Kernel: Sync {
    fn name(&self) -> &'static str;

    /// A codec for a Reed–Solomon code over GF(2^m), m ≤ 8. Its layout is worked out only if wanted.
    fn reed_solomon<'a>(&self, _layout: &dyn Fn() -> Layout<'a>) -> Option<Box<dyn ByteCodec>> {
        None
    }

    /// The product of a matrix over GF(256) with shards.
    fn own_mixer(&self, _matrix: &Matrix) -> Option<Box<dyn Mixer>> {
        None
    }

    /// The widest carry-less multiplier, and a narrow one for the bytes that it leaves.
    fn multipliers(&self) -> [Option<&'static Multiplier>; 2] {
        [None; 2]
    }

    /// Finds the places at which a locator is zero.
    fn sieve(&self, planes: sieve::Planes, blocks: usize, found: &mut dyn FnMut(usize)) {
        planes.sift(blocks, found);
    }

    /// Distances from some words to many.
    #[cfg(feature = "analysis")]
    fn hamming(&self) -> &dyn hamming::Hamming {
        &hamming::Scalar
    }

    /// The forward pass of Viterbi's algorithm.
    fn own_viterbi(&self, _trellis: &Trellis) -> Option<Box<dyn Sweeper>> {
        None
    }
}

/// Outside the trait, so that a firmware links the portable code only for the jobs that it has.
impl dyn Kernel + '_ {
    pub(crate) fn mixer(&self, matrix: &Matrix) -> Box<dyn Mixer> {
        self.own_mixer(matrix).unwrap_or_else(|| shards::portable(matrix))
    }

    pub(crate) fn viterbi(&self, trellis: &Trellis) -> Box<dyn Sweeper> {
        self.own_viterbi(trellis).unwrap_or_else(|| viterbi::on(portable::Array::<8>, trellis))
    }
}

/// Leaves every job to portable code.
pub(crate) struct Portable;

impl Kernel for Portable {
    fn name(&self) -> &'static str {
        "portable"
    }
}

/// Portable code with as many lanes as the widest kernel, so that any machine tests its layout.
#[cfg(test)]
pub(crate) struct Wide;

#[cfg(test)]
impl Kernel for Wide {
    fn name(&self) -> &'static str {
        "wide"
    }

    fn own_viterbi(&self, trellis: &Trellis) -> Option<Box<dyn Sweeper>> {
        Some(viterbi::on(portable::Array::<32>, trellis))
    }
}

/// The kernels that this processor can run, slowest first.
pub(crate) fn available() -> Vec<&'static dyn Kernel> {
    #[allow(unused_mut, reason = "some targets have only the portable kernel")]
    let mut kernels: Vec<&dyn Kernel> = vec![&Portable];
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    kernels.extend(x86::available());
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    kernels.push(&neon::Neon);
    kernels
}

/// Kernels of one vector width rank alike, so that one setting serves machines of any kind.
#[cfg(any(feature = "std", test))]
fn rank(name: &str) -> Option<u8> {
    let ranks = [("portable", 0), ("ssse3", 1), ("neon", 1), ("avx2", 2), ("avx512", 3), ("auto", 3), ("", 3)];
    ranks.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim())).map(|&(_, rank)| rank)
}

#[cfg(any(feature = "std", test))]
fn fastest_up_to(cap: &str) -> Result<&'static dyn Kernel, Error> {
    let limit = rank(cap).ok_or_else(|| {
        let message = alloc::format!("CODEWORD_KERNEL is `{cap}`; set it to portable, ssse3, neon, avx2 or avx512");
        Error::parameter("CODEWORD_KERNEL", message)
    })?;
    Ok(available().into_iter().rfind(|kernel| rank(kernel.name()) <= Some(limit)).unwrap_or(&Portable))
}

/// The kernel that new codecs use.
#[cfg(feature = "std")]
pub(crate) fn selected() -> Result<&'static dyn Kernel, Error> {
    static SELECTED: std::sync::LazyLock<Result<&dyn Kernel, Error>> = std::sync::LazyLock::new(|| {
        fastest_up_to(&std::env::var_os("CODEWORD_KERNEL").unwrap_or_default().to_string_lossy())
    });
    SELECTED.clone()
}

/// The kernel that new codecs use.
#[cfg(not(feature = "std"))]
pub(crate) fn selected() -> Result<&'static dyn Kernel, Error> {
    Ok(available().pop().unwrap_or(&Portable))
}

/// The name of the vector kernel in use: `avx512` (with GFNI), `avx2`, `ssse3`, `neon` or `portable`.
///
/// It is the fastest that the processor has, unless the environment variable `CODEWORD_KERNEL`
/// names a slower one. All give the same results. An unknown name is an error, here and when a
/// code is built.
pub fn kernel() -> Result<&'static str, Error> {
    Ok(selected()?.name())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cap_picks_that_kernel_or_a_slower_one() {
        for kernel in available() {
            assert_eq!(fastest_up_to(kernel.name()).unwrap().name(), kernel.name());
        }
        assert_eq!(fastest_up_to("AVX512").unwrap().name(), available().last().unwrap().name());
        assert!(fastest_up_to("avx3").is_err());
    }
}
