//! How a word enters a circuit, and what its trace comes to.

use anyhow::{Result, bail, ensure};
use codeword::Termination;
use codeword::algebra::Polynomial;

use crate::{Design, Purpose, Trace};

/// One result of a trace.
pub enum Outcome {
    /// Symbols, as a code lays them out.
    Word(Vec<u16>),
    /// A polynomial.
    Polynomial(Polynomial),
    /// Anything else.
    Text(String),
}

impl Design {
    /// Turns a word into the order of the clocks, and back. A cyclic code goes from its highest degree.
    pub(crate) fn in_time(&self, word: &[u16]) -> Vec<u16> {
        let mut word = word.to_vec();
        match &self.purpose {
            Purpose::Checksum(checksum) if checksum.reflects_input => word.chunks_mut(8).for_each(<[_]>::reverse),
            _ => match self.multiples() {
                Some(multiples) if multiples.sector == Some(true) => word.chunks_mut(8).for_each(<[_]>::reverse),
                Some(multiples) if multiples.is_ascending => word.reverse(),
                _ => {}
            },
        }
        word
    }

    /// The symbols that enter for a word, clock by clock.
    pub(crate) fn feed(&self, word: &[u16]) -> Vec<u16> {
        match &self.purpose {
            Purpose::Convolution(_, taps) if taps.termination == Termination::TailBite => {
                let count = taps.memory * taps.registers.len();
                let start = word.len() - count % word.len();
                word.iter().cycle().skip(start).take(count + word.len()).copied().collect()
            }
            _ => self.in_time(word),
        }
    }

    /// The terms of a polynomial as a word for a multiplier or a divider.
    pub fn word_of(&self, polynomial: &Polynomial) -> Option<Vec<u16>> {
        let terms = if polynomial.is_zero() { &[0] } else { polynomial.coefficients() }.iter().copied();
        match self.purpose {
            Purpose::Product(_) => Some(terms.collect()),
            Purpose::Quotient(_) => Some(terms.rev().collect()),
            _ => None,
        }
    }

    fn check_word(&self, word: &[u16]) -> Result<()> {
        let (found, inputs) = (word.len(), self.netlist.inputs());
        ensure!(found > 0, "the word to trace is empty");
        let (what, wanted) = match &self.purpose {
            Purpose::Codeword(_, multiples) if multiples.sector.is_some() => {
                bail!(
                    "the checks of a flash sector are filled up and masked outside the register; trace it without flash=, swap= and mask="
                )
            }
            Purpose::Codeword(code, _) => ("message", code.dimension()),
            Purpose::Convolution(code, _) => (
                "message",
                code.as_convolutional().and_then(|code| code.frame()).unwrap_or(found.next_multiple_of(inputs)),
            ),
            _ => ("word", self.multiples().map_or(found, |multiples| multiples.length)),
        };
        ensure!(found == wanted, "this circuit takes a {what} of {wanted} symbols, not {found}");
        Ok(())
    }

    /// The clocks of a word of field elements, and what comes of it, each result under its key.
    pub fn trace(&self, word: &[u16]) -> Result<(Trace, Vec<(&'static str, Outcome)>)> {
        self.check_word(word)?;
        let mut trace = self.netlist.trace(&self.feed(word))?;
        let (output, held) = (trace.output(), trace.clocks[trace.clocks.len() - 1].registers[0].clone());
        let polynomial = |terms: Vec<u16>| Polynomial::new(&self.netlist.field, terms);
        let outcomes = match &self.purpose {
            Purpose::Product(_) => {
                // A word that ends in zeros has flushed the registers by itself.
                let product = polynomial(output)?;
                trace.clocks.truncate(word.len().max(product.coefficients().len()));
                vec![("product", Outcome::Polynomial(product))]
            }
            Purpose::Quotient(_) => vec![
                ("quotient", Outcome::Polynomial(polynomial(output.into_iter().rev().collect())?)),
                ("remainder", Outcome::Polynomial(polynomial(held)?)),
            ],
            Purpose::Codeword(..) | Purpose::Convolution(..) => {
                vec![("codeword", Outcome::Word(self.in_time(&output)))]
            }
            Purpose::Checksum(checksum) => {
                let width = held.len();
                let place = |degree: usize| if checksum.reflects_output { width - 1 - degree } else { degree };
                let add = |sum: u128, (degree, &bit): (usize, &u16)| sum ^ u128::from(bit) << place(degree);
                let value = held.iter().enumerate().fold(checksum.final_xor, add);
                vec![("crc", Outcome::Text(format!("{value:0digits$x}", digits = width.div_ceil(4))))]
            }
            Purpose::Remainder(..) => vec![("syndrome", Outcome::Polynomial(polynomial(held)?))],
            Purpose::Checks(..) => vec![("syndrome", Outcome::Word(output))],
            Purpose::Correction(..) if held.iter().any(|&term| term != 0) => {
                vec![("status", Outcome::Text("failed".into()))]
            }
            Purpose::Correction(..) => {
                let codeword = self.in_time(&output);
                let status = if codeword == word { "clean" } else { "corrected" };
                vec![("status", Outcome::Text(status.into())), ("codeword", Outcome::Word(codeword))]
            }
        };
        Ok((trace, outcomes))
    }
}
