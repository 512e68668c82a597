//! The finite Fourier transform.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::integers::prime_factors;
use super::{Arithmetic, Field};
use crate::Error;

impl Field {
    /// The finite Fourier transform of n values, where n divides q − 1: entry j is Σ vᵢ·ω^(ij), with
    /// ω = α^((q−1)/n). These are the values at the powers of ω of the polynomial with those coefficients.
    ///
    /// ```
    /// let field = codeword::algebra::Field::new(5)?;
    /// assert_eq!(field.transform(&[4, 2, 0, 0])?, [1, 3, 2, 0]);
    /// assert_eq!(field.inverse_transform(&[1, 3, 2, 0])?, [4, 2, 0, 0]);
    /// # Ok::<(), codeword::Error>(())
    /// ```
    pub fn transform(&self, values: &[u16]) -> Result<Vec<u16>, Error> {
        Ok(transform(self.arithmetic(), self.root_of_unity(values)?, values))
    }

    /// Undoes [`transform`](Self::transform).
    pub fn inverse_transform(&self, spectrum: &[u16]) -> Result<Vec<u16>, Error> {
        Ok(inverse_transform(self.arithmetic(), self.root_of_unity(spectrum)?, spectrum))
    }

    /// The logarithm of ω.
    fn root_of_unity(&self, values: &[u16]) -> Result<usize, Error> {
        self.check(values)?;
        let (period, length) = (self.arithmetic().period(), values.len());
        if !period.is_multiple_of(length) {
            let message = format!("a transform over {self} needs a length that divides {period}, not {length}");
            return Err(Error::parameter("n", message));
        }
        Ok(period / length % period)
    }
}

/// By Cooley and Tukey's splitting. α^`step` has the order of the length.
fn transform(field: &Arithmetic, step: usize, values: &[u16]) -> Vec<u16> {
    let Some(&radix) = prime_factors(values.len() as u32).first() else { return values.into() };
    let (radix, mut terms) = (radix as usize, vec![0; radix as usize]);
    let part = |start| values[start..].iter().copied().step_by(radix).collect::<Vec<_>>();
    let parts: Vec<_> = (0..radix).map(|start| transform(field, step * radix % field.period(), &part(start))).collect();
    let entry = |index: usize| {
        terms.iter_mut().zip(&parts).for_each(|(term, part)| *term = part[index % part.len()]);
        field.evaluate(&terms, field.alpha_power(step as u64 * index as u64))
    };
    (0..values.len()).map(entry).collect()
}

pub(crate) fn inverse_transform(field: &Arithmetic, step: usize, spectrum: &[u16]) -> Vec<u16> {
    let mut values = transform(field, (field.period() - step) % field.period(), spectrum);
    let length = field.times(field.one(), spectrum.len());
    values.iter_mut().for_each(|value| *value = field.divide(*value, length));
    values
}
