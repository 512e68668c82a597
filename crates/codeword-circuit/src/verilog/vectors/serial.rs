//! Vectors of a symbol or a tick a beat.

use anyhow::{Result, ensure};
use codeword::algebra::Polynomial;
use codeword::{Code, Decoded};

use super::{Source, Vectors, flags, known, most_errors, shortened};
use crate::verilog::text::{Bits, bits_of, packed};
use crate::{Design, Netlist, Purpose};

/// The beats that may go to trying each entry of a detector.
const DETECTOR_BEATS: usize = 50_000;
/// The bits of one word's vectors, where a line of the bench counts as `LINE` more.
const LARGEST_WORD: usize = 1 << 25;
const LINE: usize = 64;

/// The places and values of some errors.
type Pattern = Vec<(usize, u16)>;

/// One word through a circuit.
struct Exchange {
    input: Vec<u16>,
    output: Vec<u16>,
    /// Whether the output is settled, as it is not for a word that fails.
    is_known: bool,
    /// What stands beside the last beat.
    results: Bits,
}

impl Exchange {
    fn new(input: Vec<u16>, output: Vec<u16>) -> Self {
        Self { input, output, is_known: true, results: Vec::new() }
    }

    fn add_to(self, vectors: &mut Vectors, netlist: &Netlist) -> Result<()> {
        let (width, beats) = (netlist.field.degree() as usize, self.input.chunks(netlist.inputs()));
        let count = beats.len();
        ensure!(
            count.saturating_mul(LINE + self.results.len()) <= LARGEST_WORD,
            "words of {count} clocks are too long for a bench of this circuit; leave --testbench out, or take shorter words"
        );
        vectors.inputs.extend(beats.zip(1..).map(|(beat, index)| [packed(beat, width), vec![index == count]].concat()));
        let (mut symbols, all) = (self.output.into_iter().peekable(), vec![true; netlist.outputs()]);
        for tick in 0.. {
            let kept = netlist.kept.get(tick % netlist.kept.len().max(1)).unwrap_or(&all);
            let symbol = |&is_kept: &bool| {
                let symbol = is_kept.then(|| symbols.next()).flatten().unwrap_or(0);
                known_if(is_kept && self.is_known, &bits_of(symbol.into(), width))
            };
            let data: Vec<_> = kept.iter().flat_map(symbol).collect();
            let keep = if netlist.kept.is_empty() { vec![] } else { kept.clone() };
            let is_last = symbols.peek().is_none();
            vectors.outputs.push([data, known(keep), vec![Some(is_last)], known_if(is_last, &self.results)].concat());
            if is_last {
                break;
            }
        }
        Ok(())
    }
}

fn known_if(is_known: bool, bits: &[bool]) -> Vec<Option<bool>> {
    bits.iter().map(|&bit| is_known.then_some(bit)).collect()
}

/// The patterns within a decoder's radius that have an error in the symbol that enters first, or an even choice of them.
fn leading_errors(code: &Code) -> Vec<Pattern> {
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

fn from_highest(netlist: &Netlist, word: &[u16]) -> Result<Polynomial> {
    let elements: Vec<_> = word.iter().rev().map(|&symbol| netlist.element(symbol)).collect();
    Ok(Polynomial::new(&netlist.field, elements)?)
}

fn at_port(netlist: &Netlist, elements: &[u16]) -> Vec<u16> {
    elements.iter().map(|&element| netlist.symbol(element)).collect()
}

fn division(netlist: &Netlist, dividend: Vec<u16>, divisor: &Polynomial) -> Result<Exchange> {
    let (quotient, remainder) = from_highest(netlist, &dividend)?.divide(divisor)?;
    let quotient = at_port(netlist, &terms(&quotient, dividend.len()));
    let results = packed(&terms(&remainder, divisor.coefficients().len() - 1), netlist.field.degree() as usize);
    Ok(Exchange { results, ..Exchange::new(dividend, quotient) })
}

/// A word with this pattern, or else with random errors.
fn correction(
    design: &Design,
    code: &Code,
    source: &mut Source,
    word: usize,
    pattern: Option<Pattern>,
) -> Result<Exchange> {
    let (codeword, mut received) = source.damaged(code, word % (most_errors(code)? + 1))?;
    if let Some(pattern) = pattern {
        received = design.in_time(&codeword);
        pattern.into_iter().for_each(|(place, value)| received[place] ^= value);
        received = design.in_time(&received);
    }
    let (input, decoded) = (design.in_time(&received), code.decode(&received.into()).ok());
    let output = design.in_time(decoded.as_ref().map_or(&codeword, Decoded::codeword));
    Ok(Exchange { input, output, is_known: decoded.is_some(), results: flags(decoded.as_ref()) })
}

pub fn serial(design: &Design) -> Result<Vectors> {
    let (netlist, field) = (&design.netlist, &design.netlist.field);
    let (mut source, mut vectors) = (Source::new(), Vectors::default());
    let mut patterns =
        if let Purpose::Correction(code, _) = &design.purpose { leading_errors(code) } else { Vec::new() };
    for word in 0.. {
        if !vectors.wants_more(word) && patterns.is_empty() {
            break;
        }
        let exchange = match &design.purpose {
            Purpose::Product(factor) => {
                let length = source.length(word, 40, 1);
                let other = source.symbols(field, length);
                let product = Polynomial::new(field, other.clone())?.multiply(factor)?;
                let product = terms(&product, length + factor.coefficients().len() - 1);
                Exchange::new(other, product.into_iter().rev().collect())
            }
            Purpose::Quotient(divisor) => {
                let length = source.length(word, divisor.coefficients().len() + 39, 1);
                division(netlist, source.symbols(field, length), divisor)?
            }
            Purpose::Remainder(code, multiples) => {
                division(netlist, design.in_time(&source.damaged(code, word % 3)?.1), &multiples.generator)?
            }
            Purpose::Checks(code, _, check) => {
                let received = design.in_time(&source.damaged(code, word % 3)?.1);
                let product = terms(&from_highest(netlist, &received)?.multiply(check)?, code.length());
                Exchange::new(received, at_port(netlist, &product[..code.length() - code.dimension()]))
            }
            Purpose::Codeword(code, _) => {
                let length = source.length(word, code.dimension(), 1);
                let (message, codeword) = shortened(design, code, &mut source, length)?;
                Exchange::new(message, codeword)
            }
            Purpose::Convolution(code, _) => {
                let frame = code.as_convolutional().and_then(|code| code.frame());
                let length = frame.unwrap_or_else(|| source.length(word, 60 * netlist.inputs(), netlist.inputs()));
                let message = source.symbols(field, length);
                Exchange::new(design.feed(&message), code.encode(&message)?)
            }
            // A word that ends too soon must be flagged, and must not harm the next.
            Purpose::Correction(code, _) if word == 1 => {
                let (input, output) = (vec![0; code.length() - 1], vec![0; code.length()]);
                Exchange { input, output, is_known: false, results: flags(None) }
            }
            Purpose::Correction(code, _) => {
                let pattern = if vectors.wants_more(word) { None } else { patterns.pop() };
                correction(design, code, &mut source, word, pattern)?
            }
            Purpose::Checksum(_) => unreachable!("a checksum has a wide module"),
        };
        exchange.add_to(&mut vectors, netlist)?;
    }
    Ok(vectors)
}
