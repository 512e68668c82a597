//! Weight distributions.

mod census;
mod formulas;
mod span;

use alloc::vec::Vec;
use alloc::{format, vec};

use census::{Census, sum, take_odd};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::Analysis;
use super::numbers::{check_digits, power};
use super::systematic::weight;
use super::watch::Meter;
use crate::Error;

/// So that the steps of a part can be numbered.
const MOST_PARTS: u64 = 1 << 40;

impl Analysis {
    /// The number of codewords of each weight from 0 to n.
    pub fn weights(&self) -> Result<Vec<BigUint>, Error> {
        let (code, zero) = (self.code(), self.code().codeword(&self.code().message(0)));
        match self.words() {
            _ if weight(&zero) == 0 && self.is_distance_invariant() => self.distances_from_word(),
            Ok(words) => {
                let mut counts = vec![BigUint::zero(); code.length() + 1];
                words.rows().for_each(|word| counts[weight(word)] += 1u8);
                Ok(counts)
            }
            Err(refusal) if self.twin.is_none() => Err(refusal),
            Err(_) => self.coset_weights(zero),
        }
    }

    /// The number of codewords at each distance from a codeword, unless that may depend on the codeword.
    ///
    /// These are the errors that go undetected. They differ from the [`weights`](Self::weights) where
    /// zero is no codeword, as with a CRC whose register does not start at zero.
    pub fn distance_distribution(&self) -> Result<Option<Vec<BigUint>>, Error> {
        self.is_distance_invariant().then(|| self.distances_from_word()).transpose()
    }

    fn is_distance_invariant(&self) -> bool {
        self.twin.is_some() || self.preparata_order().is_some()
    }

    fn distances_from_word(&self) -> Result<Vec<BigUint>, Error> {
        if let Some(counts) = self.spectrum.get() {
            return Ok(counts.clone());
        }
        let (code, least) = (self.code(), self.least_distance());
        let (order, length, redundancy) = (code.field().order(), code.length(), code.redundancy());
        check_digits(length + 1, order, code.dimension())?;
        let counts = match self.preparata_order() {
            Some(order) => formulas::preparata(order, !length.is_power_of_two(), &self.watch)?,
            _ if least > redundancy => formulas::separable(order, length, least),
            // The dual of a Hamming code has a single weight.
            _ if self.is_hamming() => {
                let cosets = u64::from(order).pow(redundancy as u32);
                let simplex = [(0, 1), ((cosets / u64::from(order)) as usize, cosets - 1)];
                formulas::from_few(order, (length, redundancy), &simplex, &self.watch)?
            }
            _ => self.combine_weights([self.count_part(0, 1)?])?,
        };
        Ok(self.spectrum.get_or_init(|| counts).clone())
    }

    fn is_hamming(&self) -> bool {
        let (code, order) = (self.code(), u64::from(self.code().field().order()));
        self.least_distance() >= 3
            && order.saturating_pow(code.redundancy() as u32) == 1 + code.length() as u64 * (order - 1)
    }

    /// About the seconds of one core that all [parts](Self::weights_part) take, unless the weights have a formula
    /// or cannot be counted in parts.
    #[doc(hidden)]
    pub fn seconds_in_parts(&self) -> Option<f64> {
        let has_formula = self.least_distance() > self.code().redundancy() || self.is_hamming();
        (self.require_linear("parts").is_ok() && !has_formula).then(|| self.counting_work() / 1e9)
    }

    /// Whether the words that are counted are those of the dual code, since it has fewer.
    pub fn counts_dual(&self) -> bool {
        self.code().redundancy() < self.code().dimension()
    }

    /// Part number `part` of `parts`, from 1, of the count behind the weights of a linear code.
    ///
    /// The parts add up to the weights of the code, or of its dual if it [counts that](Self::counts_dual).
    /// [`combine_weights`](Self::combine_weights) finishes the job. Use one release for all parts.
    pub fn weights_part(&self, part: u64, parts: u64) -> Result<Vec<BigUint>, Error> {
        if !(1..=parts).contains(&part) || parts > MOST_PARTS {
            let message =
                format!("there is no part {part} of {parts}: parts count from 1, and at most {MOST_PARTS} can be");
            return Err(Error::parameter("part", message));
        }
        self.require_linear("count in parts")?;
        self.count_part(part - 1, parts)
    }

    /// The weights, from every one of the parts.
    pub fn combine_weights(&self, parts: impl IntoIterator<Item = Vec<BigUint>>) -> Result<Vec<BigUint>, Error> {
        let (order, mut counts) = (self.code().field().order(), vec![BigUint::zero(); self.code().length() + 1]);
        for part in parts {
            Error::check_length("list of counts", counts.len(), part.len())?;
            counts.iter_mut().zip(part).for_each(|(count, more)| *count += more);
        }
        let (total, size) = (counts.iter().sum::<BigUint>(), power(order, self.counted_dimension()));
        if total != size || counts[0] != 1u8.into() {
            let message =
                format!("the parts hold {total} words, and not the {size} with one zero word; give each part once");
            return Err(Error::parameter("parts", message));
        }
        if !self.counts_dual() {
            return Ok(counts);
        }
        let dual: Vec<_> = counts.into_iter().map(BigInt::from).collect();
        formulas::from_dual(order, self.counted_dimension(), &dual, &self.watch)
    }

    fn counted_dimension(&self) -> usize {
        self.code().dimension().min(self.code().redundancy())
    }

    /// In nanoseconds; infinite if the result would be too large.
    pub(super) fn counting_work(&self) -> f64 {
        let (order, length) = (self.code().field().order(), self.code().length());
        let words = f64::from(order).powi(self.counted_dimension() as i32) / f64::from(order - 1);
        let fits = check_digits(length + 1, order, self.code().dimension()).is_ok();
        if fits { words * span::word_cost(order, length) } else { f64::INFINITY }
    }

    pub(super) fn least_counted_weight(&self) -> Result<usize, Error> {
        Ok(1 + self.distances_from_word()?[1..].iter().take_while(|count| count.is_zero()).count())
    }

    fn admit_count(&self, parts: u64) -> Result<Meter<'_>, Error> {
        let (order, work) = (self.code().field().order(), self.counting_work());
        check_digits(self.code().length() + 1, order, self.code().dimension())?;
        let whose = if self.counts_dual() { "dual code" } else { "code" };
        let share = if parts > 1 { format!(", even in {parts} parts,") } else { Default::default() };
        let size = || format!("the {order}^{} words of the {whose}{share}", self.counted_dimension());
        let word = span::word_cost(order, self.code().length()) / f64::from(order - 1);
        let most = (1..).take_while(|&rows| self.watch.allows(f64::from(order).powi(rows) * word)).count();
        let needed = (0..=20).map(|power| 1u64 << power).find(|&parts| self.watch.allows(work / parts as f64));
        let spread = needed.map(|parts| format!("; or allow a longer timeout, or cut it into {parts} parts"));
        let advice = format!("k or n − k up to {most} can be counted{}", spread.unwrap_or_default());
        self.watch.admit("weights", work / parts as f64, size, &advice)
    }

    fn counted_rows(&self) -> Result<Vec<Vec<u16>>, Error> {
        Ok(if self.counts_dual() { self.form()?.dual().basis() } else { self.form()?.basis() })
    }

    fn count_part(&self, part: u64, parts: u64) -> Result<Vec<BigUint>, Error> {
        let (meter, zero) = (self.admit_count(parts)?, vec![0; self.code().length()]);
        Census::new(self.code().field(), zero, self.counted_rows()?).count(part, parts, &meter)
    }

    /// Of a binary affine code.
    fn coset_weights(&self, offset: Vec<u16>) -> Result<Vec<BigUint>, Error> {
        let (field, meter, mut rows) = (self.code().field(), self.admit_count(1)?, self.counted_rows()?);
        if !self.counts_dual() {
            return Census::new(field, offset, rows).count(0, 1, &meter);
        }
        let odd = take_odd(&mut rows, |row| row.iter().zip(&offset).fold(0, |sum, (a, b)| sum ^ a & b) == 1);
        let (zero, mut signed) = (sum(&offset, &offset), vec![BigInt::zero(); offset.len() + 1]);
        for (start, sign) in [(zero, 1)].into_iter().chain(odd.map(|odd| (odd, -1))) {
            let counts = Census::new(field, start, rows.clone()).count(0, 1, &meter)?;
            signed.iter_mut().zip(counts).for_each(|(sum, count)| *sum += BigInt::from(count) * sign);
        }
        formulas::from_dual(2, self.counted_dimension(), &signed, &self.watch)
    }
}
