//! What a bench sends, and what the library's own codecs and arithmetic say must come out. No netlist has a part in it.

use anyhow::Result;
use codeword::algebra::{self, Field, Matrix, Polynomial};
use codeword::internal::Link;
use codeword::{Code, Crc, Decoded};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::index;

use super::text::{Bits, bits_of, packed};
use super::wide::Lanes;
use crate::{Design, Purpose};

/// Words are added until a bench has about so many beats.
const BEATS: usize = 1500;
const FEWEST_WORDS: usize = 3;
/// Those that may go to trying each entry of a detector.
const DETECTOR_BEATS: usize = 50_000;

/// Each beat has the bits of all its ports, in their order. A bit that may be anything is `None`.
#[derive(Default)]
pub(super) struct Vectors {
    pub inputs: Vec<Bits>,
    pub outputs: Vec<Vec<Option<bool>>>,
}

impl Vectors {
    fn wants_more(&self, words: usize) -> bool {
        words < FEWEST_WORDS || self.inputs.len() < BEATS
    }
}

/// With a fixed seed, so that a bench is the same each time.
struct Source(Xoshiro256PlusPlus);

impl Source {
    fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(0))
    }

    fn symbols(&mut self, field: &Field, count: usize) -> Vec<u16> {
        (0..count).map(|_| self.0.random_range(0..field.order()) as u16).collect()
    }

    /// The first word has the whole length, and each second one after it is shorter by some steps.
    fn length(&mut self, word: usize, whole: usize, step: usize) -> usize {
        whole - word % 2 * step * self.0.random_range(0..whole.div_ceil(step))
    }

    fn damaged(&mut self, code: &Code, errors: usize) -> Result<(Vec<u16>, Vec<u16>)> {
        let codeword = code.encode(&self.symbols(code.field(), code.dimension()))?;
        let mut word = codeword.clone();
        for position in index::sample(&mut self.0, word.len(), errors.min(word.len())) {
            word[position] ^= self.0.random_range(1..code.field().order()) as u16;
        }
        Ok((codeword, word))
    }
}

fn known(bits: Bits) -> Vec<Option<bool>> {
    bits.into_iter().map(Some).collect()
}

fn known_if(is_known: bool, bits: Bits) -> Vec<Option<bool>> {
    bits.into_iter().map(|bit| is_known.then_some(bit)).collect()
}

/// A message that may be short, and its codeword, both in the order of the clocks.
fn shortened(design: &Design, code: &Code, source: &mut Source, length: usize) -> Result<(Vec<u16>, Vec<u16>)> {
    let (message, missing) = (source.symbols(code.field(), length), code.dimension() - length);
    let codeword = code.encode(&design.in_time(&[vec![0; missing], message.clone()].concat()))?;
    Ok((message, design.in_time(&codeword).split_off(missing)))
}

/// The errors with which a decoder is tried. Past its radius, only a bounded one has a result to agree on.
fn most_errors(code: &Code) -> Result<usize> {
    let is_bounded = Link::new(code, 1)?.guarantee().is_some_and(|(.., is_bounded)| is_bounded);
    Ok(code.radius().unwrap_or(0) + if is_bounded { 2 } else { 0 })
}

/// The patterns within a decoder's radius that have an error in the symbol that enters first, or an even choice of them.
fn leading_errors(code: &Code) -> Vec<Vec<(usize, u16)>> {
    let (length, values) = (code.length(), || (1..code.field().order()).map(|value| value as u16));
    let mut patterns: Vec<_> = values().map(|value| vec![(0, value)]).collect();
    let mut next = 0;
    while let Some(shorter) = patterns.get(next).filter(|pattern| Some(pattern.len()) < code.radius()).cloned() {
        for place in shorter[shorter.len() - 1].0 + 1..length {
            patterns.extend(values().map(|value| [&shorter[..], &[(place, value)]].concat()));
        }
        next += 1;
    }
    let step = (patterns.len() * length).div_ceil(DETECTOR_BEATS);
    patterns.into_iter().step_by(step).collect()
}

/// The lowest terms of a polynomial, the highest of them first.
fn terms(polynomial: &Polynomial, count: usize) -> Vec<u16> {
    (0..count).rev().map(|degree| polynomial.coefficients().get(degree).copied().unwrap_or(0)).collect()
}

pub(super) fn serial(design: &Design) -> Result<Vectors> {
    let (netlist, field) = (&design.netlist, &design.netlist.field);
    let (width, mut source, mut vectors) = (field.degree() as usize, Source::new(), Vectors::default());
    let from_highest = |word: &[u16]| {
        Polynomial::new(field, word.iter().rev().map(|&symbol| netlist.element(symbol)).collect::<Vec<_>>())
    };
    let sent = |elements: &[u16]| elements.iter().map(|&element| netlist.symbol(element)).collect::<Vec<_>>();
    let mut patterns =
        if let Purpose::Correction(code, _) = &design.purpose { leading_errors(code) } else { Vec::new() };
    for word in 0.. {
        if !vectors.wants_more(word) && patterns.is_empty() {
            break;
        }
        // What goes in; what comes out, if that is settled; and the results beside its last beat.
        let (input, output, is_known, results): (Vec<u16>, Vec<u16>, bool, Bits) = match &design.purpose {
            Purpose::Product(factor) => {
                let length = source.length(word, 40, 1);
                let other = source.symbols(field, length);
                let product = Polynomial::new(field, other.clone())?.multiply(factor)?;
                (
                    other,
                    terms(&product, length + factor.coefficients().len() - 1).into_iter().rev().collect(),
                    true,
                    vec![],
                )
            }
            Purpose::Quotient(_) | Purpose::Remainder(..) => {
                let divisor = design.taps().map(|(_, divisor)| divisor).expect("a divider has taps");
                let degree = divisor.coefficients().len() - 1;
                let dividend = match &design.purpose {
                    Purpose::Remainder(code, _) => design.in_time(&source.damaged(code, word % 3)?.1),
                    _ => {
                        let length = source.length(word, degree + 40, 1);
                        source.symbols(field, length)
                    }
                };
                let (quotient, remainder) = from_highest(&dividend)?.divide(divisor)?;
                let quotient = sent(&terms(&quotient, dividend.len()));
                (dividend, quotient, true, packed(&terms(&remainder, degree), width))
            }
            Purpose::Checks(code, _, check) => {
                let received = design.in_time(&source.damaged(code, word % 3)?.1);
                let product = terms(&from_highest(&received)?.multiply(check)?, code.length());
                (received, sent(&product[..code.length() - code.dimension()]), true, vec![])
            }
            Purpose::Codeword(code, _) => {
                let length = source.length(word, code.dimension(), 1);
                let (message, codeword) = shortened(design, code, &mut source, length)?;
                (message, codeword, true, vec![])
            }
            Purpose::Convolution(code, _) => {
                let frame = code.as_convolutional().and_then(|code| code.frame());
                let length = frame.unwrap_or_else(|| source.length(word, 60 * netlist.inputs(), netlist.inputs()));
                let message = source.symbols(field, length);
                (design.feed(&message), code.encode(&message)?, true, vec![])
            }
            // A word that ends too soon must be flagged, and must not harm the next.
            Purpose::Correction(code, _) if word == 1 => {
                (vec![0; code.length() - 1], vec![0; code.length()], false, vec![false, true])
            }
            Purpose::Correction(code, _) => {
                let (codeword, mut received) = source.damaged(code, word % (most_errors(code)? + 1))?;
                if !vectors.wants_more(word) {
                    received = design.in_time(&codeword);
                    patterns.pop().into_iter().flatten().for_each(|(place, value)| received[place] ^= value);
                    received = design.in_time(&received);
                }
                let decoded = code.decode(&received.clone().into()).ok();
                let flags =
                    vec![decoded.as_ref().is_some_and(|decoded| !decoded.errors().is_empty()), decoded.is_none()];
                let output = design.in_time(decoded.as_ref().map_or(&codeword, Decoded::codeword));
                (design.in_time(&received), output, decoded.is_some(), flags)
            }
            Purpose::Checksum(_) => unreachable!("a checksum has a wide module"),
        };
        let beats = input.chunks(netlist.inputs());
        let count = beats.len();
        vectors.inputs.extend(beats.zip(1..).map(|(beat, index)| [packed(beat, width), vec![index == count]].concat()));
        let (mut symbols, all) = (output.into_iter().peekable(), vec![true; netlist.outputs()]);
        for tick in 0.. {
            let kept = netlist.kept.get(tick % netlist.kept.len().max(1)).unwrap_or(&all);
            let symbol = |&is_kept: &bool| {
                known_if(
                    is_kept && is_known,
                    bits_of(is_kept.then(|| symbols.next()).flatten().unwrap_or(0).into(), width),
                )
            };
            let data: Vec<_> = kept.iter().flat_map(symbol).collect();
            let (keep, is_last) =
                (if netlist.kept.is_empty() { vec![] } else { kept.clone() }, symbols.peek().is_none());
            vectors.outputs.push([data, known(keep), vec![Some(is_last)], known_if(is_last, results.clone())].concat());
            if is_last {
                break;
            }
        }
    }
    Ok(vectors)
}

/// The data, the enables and the last flag of each beat of some bits. What `filler` gives fills the last one.
fn beats(bits: &[u16], lanes: Lanes, mut filler: impl FnMut() -> bool) -> Vec<Bits> {
    let count = bits.len().div_ceil(lanes.width).max(1);
    let beat = |index: usize| {
        let own = &bits[index * lanes.width..bits.len().min((index + 1) * lanes.width)];
        let mut data = packed(own, 1);
        data.resize_with(lanes.width, &mut filler);
        let mut keep: Bits = (0..lanes.enables().unwrap_or(0)).map(|byte| 8 * byte < own.len()).collect();
        if lanes.is_reflected {
            data.reverse();
            keep.reverse();
        }
        [data, keep, vec![index + 1 == count]].concat()
    };
    (0..count).map(beat).collect()
}

pub(super) fn checksum(design: &Design, crc: &Crc, lanes: Lanes) -> Vectors {
    let (mut source, mut vectors) = (Source::new(), Vectors::default());
    let check: Vec<u16> = b"123456789".iter().flat_map(|&byte| bits_of(byte.into(), 8)).map(u16::from).collect();
    let (grain, ends) = lanes.enables().map_or((lanes.width, 1), |count| (8, count));
    // The usual check value if it fits, then every length of the last beat, and an empty message if that can be said.
    let first = Some(design.in_time(&check)).filter(|check| check.len().is_multiple_of(grain));
    let mut messages = Vec::from_iter(first.into_iter().chain(lanes.enables().map(|_| Vec::new())));
    for word in 0..ends.max(24) {
        let length =
            lanes.width * source.0.random_range(0..3 + 2 * crc.width() / lanes.width) + grain * (1 + word % ends);
        messages.push(source.symbols(&design.netlist.field, length));
    }
    for message in messages {
        let mut digest = crc.digest();
        digest.update_bits(&design.in_time(&message).iter().map(|&bit| bit == 1).collect::<algebra::Bits>());
        vectors.inputs.extend(beats(&message, lanes, || source.0.random()));
        vectors.outputs.push(known(bits_of(digest.value(), crc.width())));
    }
    vectors
}

/// Messages are shortened by multiples of `grain`.
pub(super) fn wide(design: &Design, code: &Code, lanes: Lanes, grain: usize) -> Result<Vectors> {
    let (mut source, mut vectors, whole) = (Source::new(), Vectors::default(), code.dimension());
    // Short messages end at each byte of a beat.
    let ends = (0..=lanes.enables().unwrap_or(0)).map(|bytes| (whole - 1) % grain + 1 + grain * bytes);
    let mut lengths = [whole].into_iter().chain(ends.filter(|&length| length < whole));
    for word in 0..200 {
        let Some(length) =
            lengths.next().or_else(|| vectors.wants_more(word).then(|| source.length(word, whole, grain)))
        else {
            break;
        };
        let (message, codeword) = shortened(design, code, &mut source, length)?;
        vectors.inputs.extend(beats(&message, lanes, || source.0.random()));
        vectors.outputs.extend(beats(&codeword, lanes, || false).into_iter().map(known));
    }
    Ok(vectors)
}

pub(super) fn encoder(code: &Code) -> Result<Vectors> {
    let (mut source, mut vectors) = (Source::new(), Vectors::default());
    for _ in 0..100 {
        let message = source.symbols(code.field(), code.dimension());
        vectors.outputs.push(known(packed(&code.encode(&message)?, 1)));
        vectors.inputs.push(packed(&message, 1));
    }
    Ok(vectors)
}

/// An error at each position, and then none, one and more at random.
pub(super) fn decoder(code: &Code, checks: &Matrix) -> Result<Vectors> {
    let (mut source, mut vectors, most) = (Source::new(), Vectors::default(), most_errors(code)?);
    let (columns, zero) = (checks.transpose(), code.encode(&vec![0; code.dimension()])?);
    for word in 0..code.length() + 200 {
        let mut received = source.damaged(code, word.saturating_sub(code.length()) % (most + 1))?.1;
        received.get_mut(word).into_iter().for_each(|bit| *bit ^= 1);
        let decoded = code.decode(&received.clone().into()).ok();
        let message = decoded
            .as_ref()
            .map_or(vec![None; code.dimension()], |decoded| known(packed(decoded.message().symbols(), 1)));
        let syndrome =
            columns.combine_rows(&received.iter().zip(&zero).map(|(bit, zero)| bit ^ zero).collect::<Vec<_>>())?;
        let flags = vec![decoded.as_ref().is_some_and(|decoded| !decoded.errors().is_empty()), decoded.is_none()];
        let codeword = packed(decoded.as_ref().map_or(&received, Decoded::codeword), 1);
        vectors.outputs.push([message, known([codeword, packed(&syndrome, 1), flags].concat())].concat());
        vectors.inputs.push(packed(&received, 1));
    }
    Ok(vectors)
}
