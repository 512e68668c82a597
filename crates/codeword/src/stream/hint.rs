//! Tells from the start of a stream that it is not in the format that it is read in.

use alloc::vec::Vec;

use super::Format;
use crate::notation::{MINUS, text};

/// The bytes that are looked at.
pub(super) const SAMPLE_BYTES: usize = 1 << 14;
/// Fewer values could look like anything.
const FEWEST: usize = 16;
/// The same for the shape of a histogram.
const FEWEST_COUNTED: usize = 512;
const ONE_SIDED: &str =
    "the values have one sign, and so stand for one bit; subtract the level that lies between the bits";

/// What a stream looks like, and the way out. If it `decodes_well`, only what leaves no doubt counts.
pub fn format_hint(format: Format, sample: &[u8], decodes_well: bool) -> Option<&'static str> {
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    // The message of a systematic code shows through, and may itself be text or floats.
    if decodes_well && !format.is_soft() || sample.len() < FEWEST {
        return None;
    }
    match layout(sample) {
        Some((formats, _)) if formats.contains(&format) => {
            matches!(format, Format::F32 | Format::Llr).then(|| one_sided(sample)).flatten()
        }
        // A fault in such text has advice of its own.
        Some((formats, _)) if format == Format::Text && formats.contains(&Format::SoftText) => None,
        Some((_, hint)) => Some(hint),
        None => match format {
            Format::F32 | Format::Llr => not_floats(sample),
            Format::I8 => Histogram::of(sample, 0).doubt(decodes_well, "the values look unsigned; try the format u8"),
            Format::U8 => Histogram::of(sample, 0x80).doubt(decodes_well, "the values look signed; try the format i8"),
            Format::Bytes | Format::Bits => Histogram::of(sample, 0)
                .has_two_humps()
                .then_some("the stream looks like a soft value in each byte; try the format i8 or u8"),
            _ => None,
        },
    }
}

/// For floats that were probabilities, or had an offset.
pub(super) fn one_sided(floats: &[u8]) -> Option<&'static str> {
    let values = || floats.as_chunks().0.iter().map(|&float| f32::from_le_bytes(float));
    let (largest, is_signed) = (values().fold(0.0, f32::max), values().any(|value| value < 0.0));
    let small = values().filter(|&value| value < largest / 4.0).count();
    (!is_signed && small >= FEWEST && small >= floats.len() / 4 / 8).then_some(ONE_SIDED)
}

/// The layouts that can be told for certain, each with the formats that read it.
fn layout(sample: &[u8]) -> Option<(&'static [Format], &'static str)> {
    let is_float = |size, top, other| exponents(sample, size, top) > 0.9 && exponents(sample, size, other) < 0.6;
    Some(if sample.starts_with(b"\x93NUMPY") {
        (&[], "this is a NumPy file with a header; save the values by astype('float32').tofile(…), for the format f32")
    } else if sample.starts_with(b"RIFF") && sample[8..].starts_with(b"WAVE") {
        (&[], "this is a WAV file; demodulate it, and save the values with no header")
    } else if let Some(is_soft) = numbers(sample) {
        match is_soft {
            true => (&[Format::SoftText, Format::LlrText], "the stream looks like text; try the format soft-text"),
            false => {
                (&[Format::Text, Format::SoftText, Format::LlrText], "the stream looks like text; try the format text")
            }
        }
    } else if sample.iter().all(|&byte| byte <= 1) && sample.contains(&0) && sample.contains(&1) {
        (&[Format::Bits], "every byte is 0 or 1; try the format bits")
    } else if is_float(8, 7, 3) {
        (&[], "the stream looks like floats of 64 bits; convert them to 32, for the format f32")
    } else if is_float(4, 3, 0) {
        (&[Format::F32, Format::Llr], "the stream looks like floats; try the format f32 or llr")
    } else if is_float(4, 0, 3) || is_float(4, 1, 2) || is_float(4, 2, 1) {
        (&[], "the stream looks like floats that are big-endian, or out of step; f32 is little-endian, with no header")
    } else {
        return None;
    })
}

/// If the sample is text that is mostly numbers: whether any has a sign or a fraction.
fn numbers(sample: &[u8]) -> Option<bool> {
    let text = text::decode(&sample[..sample.len() / 2 * 2]).ok()?;
    let rows: Vec<_> = text.lines().map(text::content).filter(|line| !text::is_title(line)).collect();
    let count = |is_counted: fn(char) -> bool| rows.iter().map(|row| row.matches(is_counted).count()).sum::<usize>();
    let (digits, all) = (count(|c| c.is_ascii_digit()), count(|c| !c.is_whitespace()));
    let others = count(|c| !c.is_ascii_graphic() && !c.is_whitespace() && !MINUS.contains(&c));
    let is_soft = count(|c| MINUS.contains(&c)) > 0;
    (digits >= FEWEST / 2 && 4 * digits >= all && others <= 1).then_some(is_soft)
}

/// The share of the values of `size` bytes, zeros aside, whose byte at `place` could head a float from 2^-31 to 2^33.
fn exponents(sample: &[u8], size: usize, place: usize) -> f32 {
    let values = sample.chunks_exact(size).filter(|value| value.iter().any(|&byte| byte & 0x7f != 0));
    match values.clone().count() {
        ..FEWEST => 0.0,
        count => values.filter(|value| (0x30..0x50).contains(&(value[place] & 0x7f))).count() as f32 / count as f32,
    }
}

/// Floats of any amplitude have exponents that lie near each other, and that differ from their lowest bytes.
fn not_floats(sample: &[u8]) -> Option<&'static str> {
    let values = sample.as_chunks().0.iter().map(|&float| f32::from_le_bytes(float));
    let mut powers: Vec<_> =
        values.filter(|value| value.abs() > 0.0).map(|value| value.to_bits() >> 23 & 0xff).collect();
    powers.sort_unstable();
    let is_spread = powers.len() >= FEWEST && powers[powers.len() * 3 / 4] - powers[powers.len() / 4] > 40;
    let bytes_are_alike = (0..4).all(|place| exponents(sample, 4, place) > 0.9);
    (is_spread || bytes_are_alike).then_some("the stream does not look like floats; try the format i8, u8 or bytes")
}

/// How often each signed value comes.
struct Histogram<'a> {
    sample: &'a [u8],
    offset: u8,
    counts: [usize; 256],
}

impl<'a> Histogram<'a> {
    fn of(sample: &'a [u8], offset: u8) -> Self {
        let mut counts = [0; 256];
        sample.iter().for_each(|&byte| counts[usize::from(byte ^ offset)] += 1);
        Self { sample, offset, counts }
    }

    fn share(&self, values: impl IntoIterator<Item = i8>) -> f32 {
        let count: usize = values.into_iter().map(|value| self.counts[usize::from(value as u8)]).sum();
        count as f32 / self.sample.len() as f32
    }

    fn share_of_sizes(&self, least: i8, most: i8) -> f32 {
        self.share((least..=most).flat_map(|size| [size, -size]))
    }

    /// The shares of 16 equal ranges, from the most negative.
    fn bins(&self) -> [f32; 16] {
        core::array::from_fn(|bin| self.share((0..16).map(|step| (16 * bin as i32 - 128 + step) as i8)))
    }

    fn doubt(&self, decodes_well: bool, other_sign: &'static str) -> Option<&'static str> {
        let is_counted = !decodes_well && self.sample.len() >= FEWEST_COUNTED;
        let is_even = || self.bins().iter().all(|share| (0.04..0.09).contains(share));
        if is_counted && self.has_wide_values() {
            Some("the stream looks like integers of 16 bits; convert them to the format i8 or f32")
        } else if self.is_clipped_at_zero() || self.lacks_headroom() || is_counted && self.is_smooth_at_the_ends() {
            Some(other_sign)
        } else if self.has_both_bits_on_one_side() {
            Some(ONE_SIDED)
        } else {
            let is_unclipped = self.share([-128, -127, 127]) < 0.025;
            (is_counted && is_even() && is_unclipped)
                .then_some("the stream looks like packed bits; try the format bytes")
        }
    }

    /// With the wrong offset, the surest values of both signs lie side by side at zero.
    fn is_clipped_at_zero(&self) -> bool {
        let (below, above) = (self.share([-1]), self.share([0, 1]));
        if self.share_of_sizes(2, 127) + self.share([-128]) == 0.0 {
            // Signed bytes of ±1 are hard decisions.
            return below > 0.0 && above > 0.0 && (self.offset != 0 || self.share([1]) == 0.0);
        }
        let is_peak = below.min(above) > (1.5 * self.share_of_sizes(2, 3)).max(0.01);
        self.sample.len() >= FEWEST_COUNTED && is_peak && self.share_of_sizes(32, 127) > 0.1
    }

    /// With the wrong offset, the values pass from one end to the other as they should pass through zero.
    fn is_smooth_at_the_ends(&self) -> bool {
        let (ends, near_ends) = (self.share([-128, -127, 127]), self.share_of_sizes(119, 126));
        near_ends > 0.01
            && (near_ends / 16.0..near_ends / 3.0).contains(&ends)
            && self.share_of_sizes(1, 8) < near_ends / 3.0
    }

    /// Receivers clip their values or leave room above them. With the wrong offset, that room lies around zero.
    fn lacks_headroom(&self) -> bool {
        let distinct = self.counts.iter().filter(|&&count| count > 0).count();
        distinct >= FEWEST && self.share_of_sizes(76, 127) > 0.6 && self.share([-128, -127, 127]) < 0.002
    }

    /// As with values from 0 to 7.
    fn has_both_bits_on_one_side(&self) -> bool {
        let mut present = (i8::MIN..=i8::MAX).filter(|&value| self.share([value]) > 0.0);
        let (Some(least), Some(most)) = (present.next(), present.next_back()) else { return false };
        let quarter = (most.abs_diff(least) / 4) as i8;
        (least >= 0 || most <= 0)
            && self.sample.len() >= FEWEST_COUNTED
            && self.share(least..=least + quarter).min(self.share(most - quarter..=most)) > 0.2
    }

    /// Every second byte is little more than the sign of the one before.
    fn has_wide_values(&self) -> bool {
        let bytes = |start: usize| self.sample[start..].iter().step_by(2).map(|&byte| byte as i8);
        let mean = |start| {
            bytes(start).map(|value| usize::from(value.unsigned_abs())).sum::<usize>() / (self.sample.len() / 2)
        };
        mean(1) < 12 && mean(0) > 32 && bytes(1).any(|value| value < 0)
    }

    /// Check symbols fill every range, and other data is rarely as often positive as negative.
    fn has_two_humps(&self) -> bool {
        let bins = self.bins();
        let is_mirrored = (0..8).map(|bin| (bins[bin] - bins[15 - bin]).abs()).sum::<f32>() < 0.3;
        self.sample.len() >= FEWEST_COUNTED && is_mirrored && bins.iter().filter(|&&share| share < 0.001).count() >= 2
    }
}
