//! Finite fields, and the polynomials, matrices and bit vectors over them.
//!
//! An element of GF(p^m) is a `u16`: a₀ + a₁x + a₂x² + … is the integer a₀ + a₁p + a₂p² + ….

mod arithmetic;
mod bits;
pub(crate) mod conway;
pub(crate) mod cyclotomic;
mod extension;
pub(crate) mod factoring;
mod field;
pub(crate) mod fourier;
mod hadamard;
pub(crate) mod integers;
mod matrix;
pub(crate) mod packing;
mod polynomial;
pub(crate) mod products;
mod quadratic;
mod span;

pub(crate) use arithmetic::Arithmetic;
pub use bits::Bits;
pub(crate) use extension::Extension;
pub use field::Field;
pub(crate) use field::{BINARY_POLYNOMIALS, LARGEST_ORDER};
pub(crate) use hadamard::hadamard;
pub use matrix::Matrix;
pub use polynomial::Polynomial;
pub(crate) use quadratic::Quadratic;
pub(crate) use span::Span;
