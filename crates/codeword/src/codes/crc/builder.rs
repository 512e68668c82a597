//! The parameters of a CRC, and their checks.

use alloc::format;
use alloc::sync::Arc;

use super::{Crc, Engine, Inner, Model};
use crate::Error;
use crate::kernel::{self, Kernel};

/// Chooses a [`Crc`] by its parameters. By default nothing is reflected, and both values are 0.
///
/// ```
/// let modbus = codeword::Crc::builder(16, 0x8005).initial(0xffff).reflect_input(true).reflect_output(true).build()?;
/// assert_eq!((modbus.checksum(b"123456789"), modbus.name()), (0x4b37, Some("CRC-16/MODBUS")));
/// # Ok::<(), codeword::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CrcBuilder(pub(crate) Model);

impl CrcBuilder {
    /// The register before the first bit, not reflected.
    pub fn initial(self, initial: u128) -> Self {
        Self(Model { initial, ..self.0 })
    }

    /// Takes the bits of each byte from the lowest.
    pub fn reflect_input(self, reflects_input: bool) -> Self {
        Self(Model { reflects_input, ..self.0 })
    }

    /// Reads the register backwards at the end.
    pub fn reflect_output(self, reflects_output: bool) -> Self {
        Self(Model { reflects_output, ..self.0 })
    }

    /// What is added to the result, after any reflection.
    pub fn final_xor(self, final_xor: u128) -> Self {
        Self(Model { final_xor, ..self.0 })
    }

    /// Checks the parameters.
    pub fn build(&self) -> Result<Crc, Error> {
        self.build_for(kernel::selected()?)
    }

    pub(super) fn build_for(&self, kernel: &dyn Kernel) -> Result<Crc, Error> {
        let model @ Model { width, polynomial, initial, final_xor, .. } = self.0;
        if !(1..=128).contains(&width) {
            return Err(Error::parameter("width", format!("the width must be between 1 and 128 bits, not {width}")));
        }
        for (name, value) in [("poly", polynomial), ("init", initial), ("xorout", final_xor)] {
            if value.unbounded_shr(width as u32) != 0 {
                let hint = if name == "poly" { "; leave out its leading term" } else { "" };
                return Err(Error::parameter(name, format!("{name} = {value:#x} is too wide for {width} bits{hint}")));
            }
        }
        let start =
            if model.reflects_input { (initial << (128 - width)).reverse_bits() } else { initial << (128 - width) };
        let quick =
            (width <= 64 && model.reflects_input == model.reflects_output).then(|| match model.reflects_input {
                true => (start as u64, 0),
                false => ((start >> 64) as u64, 64 - width as u32),
            });
        Ok(Crc(Arc::new(Inner { model, start, quick, engine: Engine::new(&model, kernel) })))
    }
}
