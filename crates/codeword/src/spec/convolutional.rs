//! `conv(K,[…])`.

use alloc::format;
use alloc::vec::Vec;

use super::{Arguments, Chain, Family, Kind};
use crate::algebra::Field;
use crate::chain::ConvolutionalStage;
use crate::codes::convolutional::Algorithm;
use crate::notation::{self, Fault, Parsed, quoted};
use crate::{ConvolutionalBuilder, Termination};

pub(super) const FAMILY: Family = Family {
    kind: Kind::Code,
    usage: "conv(K,[generators])",
    summary: "convolutional: constraint length and octal generators, or only polynomials in x or D",
    example: "conv(7,[171,133],puncture=[110;101])",
    positional: &["K", "generators"],
    keys: &[
        ("termination", "tail (default), truncate, tailbite, or stream: the decoder knows neither end"),
        ("frame", "the message bits in a frame; by default the whole message is one word"),
        ("puncture", "a row for each generator and a column for each tick; 0 drops the bit"),
        ("invert", "a flag for each generator: [0,1] inverts the second output"),
        ("feedback", "the feedback taps; a generator that equals them sends the input itself"),
        ("inputs", "the message bits shifted into the one register each tick; default 1"),
        ("window", "the ticks after which a bit is decided; viterbi needs none"),
    ],
    decoders: &[
        ("auto", "the same as viterbi"),
        ("viterbi", "maximum likelihood, hard or soft"),
        ("truncated", "Viterbi's walks cut to a window, with ties shown"),
        ("exhaustive", "all walks of a window from the last decision, with ties shown"),
    ],
    build,
};

/// Taps as they were typed.
#[derive(Clone, Copy)]
enum Taps {
    /// The top bit of the register taps the newest input.
    Number(u32),
    /// Bit j taps the input of j ticks ago.
    Polynomial(u32),
}

impl Taps {
    fn read(text: &str) -> Parsed<'_, Self> {
        let too_wide = || Fault::new(text, format!("{} is too wide for any constraint length", quoted(text)));
        if text.bytes().all(|digit| digit.is_ascii_digit()) {
            if text.contains(['8', '9']) {
                return Err(Fault::new(
                    text,
                    format!("generators are octal, and {} has a digit above 7", quoted(text)),
                ));
            }
            return u32::from_str_radix(text, 8).map(Self::Number).map_err(|_| too_wide());
        }
        if let Ok(number) = notation::integer(text) {
            return number.try_into().map(Self::Number).map_err(|_| too_wide());
        }
        let polynomial = notation::polynomial(text, &Field::prime(2))?;
        let coefficients =
            Some(polynomial.coefficients()).filter(|coefficients| coefficients.len() < 32).ok_or_else(too_wide)?;
        Ok(Self::Polynomial(coefficients.iter().rfold(0, |taps, &coefficient| taps << 1 | u32::from(coefficient))))
    }

    /// Among polynomials, 1 is the polynomial.
    fn among(self, has_polynomials: bool) -> Self {
        match self {
            Self::Number(constant @ (0 | 1)) if has_polynomials => Self::Polynomial(constant),
            _ => self,
        }
    }

    fn length(self) -> Option<usize> {
        if let Self::Polynomial(taps) = self { Some((32 - taps.leading_zeros()) as usize) } else { None }
    }

    /// A polynomial that does not fit comes out too wide.
    fn number(self, length: usize) -> u32 {
        match self {
            Self::Polynomial(taps) if self.length() <= Some(length) => {
                taps.reverse_bits().unbounded_shr(32 - length.min(32) as u32)
            }
            Self::Number(taps) | Self::Polynomial(taps) => taps,
        }
    }
}

fn registers<'a>(arguments: &Arguments<'a>) -> Parsed<'a, ConvolutionalBuilder> {
    let (lengths, generators) = match (arguments.get("K"), arguments.get("generators")) {
        (lengths, Some(generators)) => (lengths, generators),
        (Some(generators), None) if generators.starts_with('[') => (None, generators),
        _ => return Err(arguments.missing("the list of generators")),
    };
    let mut rows = notation::table(generators, Taps::read)?;
    let mut feedback = arguments.read("feedback", |text| notation::list(text, Taps::read))?;
    let has_polynomials = rows.iter().flatten().chain(feedback.iter().flatten()).any(|taps| taps.length().is_some());
    rows.iter_mut().chain(&mut feedback).flatten().for_each(|taps| *taps = taps.among(has_polynomials));
    let lengths: Vec<usize> = match lengths {
        Some(text) => notation::list(text, notation::integer)?
            .into_iter()
            .map(|length| length.try_into().unwrap_or(usize::MAX))
            .collect(),
        None => {
            let length = |(index, row): (usize, &Vec<Taps>)| {
                let mut taps = row.iter().chain(feedback.iter().filter_map(|feedback| feedback.get(index)));
                taps.try_fold(1, |longest, taps| Some(taps.length()?.max(longest)))
            };
            let message = "octal generators need their constraint length first, as in conv(7,[171,133])";
            rows.iter().enumerate().map(length).collect::<Option<_>>().ok_or_else(|| Fault::new(generators, message))?
        }
    };
    let number = |index: usize, taps: &Taps| taps.number(lengths.get(index).copied().unwrap_or(0));
    let rows =
        rows.iter().enumerate().map(|(index, row)| row.iter().map(|taps| number(index, taps)).collect()).collect();
    let feedback: Option<Vec<_>> =
        feedback.map(|all| all.iter().enumerate().map(|(index, taps)| number(index, taps)).collect());
    let builder = ConvolutionalBuilder::new(lengths, rows);
    Ok(if let Some(taps) = feedback { builder.feedback(&taps) } else { builder })
}

fn build<'a>(arguments: &Arguments<'a>, chain: &mut Chain) -> Parsed<'a, ()> {
    let bits = |text| notation::matrix(text, &Field::prime(2));
    let decoder = arguments.decoder()?;
    let mut builder = registers(arguments)?
        .termination(
            arguments.choice("termination", &Termination::ALL.map(|value| (value.name(), value)))?.unwrap_or_default(),
        )
        .algorithm(
            Algorithm::ALL.into_iter().find(|algorithm| algorithm.name() == decoder).unwrap_or(Algorithm::Viterbi),
        );
    if let Some(pattern) = arguments.read("puncture", bits)? {
        builder = builder
            .puncture(&pattern.rows().map(|row| row.iter().map(|&flag| flag as u8).collect()).collect::<Vec<Vec<_>>>());
    }
    if let Some(flags) = arguments.read("invert", bits)? {
        builder = builder.invert(&flags.rows().flatten().map(|&flag| flag == 1).collect::<Vec<_>>());
    }
    let numbers: [(_, fn(_, _) -> _); 3] = [
        ("inputs", ConvolutionalBuilder::inputs),
        ("frame", ConvolutionalBuilder::frame),
        ("window", ConvolutionalBuilder::window),
    ];
    for (key, set) in numbers {
        if let Some(value) = arguments.number(key)? {
            builder = set(builder, value);
        }
    }
    let code = builder.build().map_err(|error| arguments.blame(error))?;
    if code.is_catastrophic() {
        chain
            .warnings
            .push("this convolutional code is catastrophic: a few errors can spoil the message without end".into());
    }
    if code.is_ambiguous() {
        chain.warnings.push(
            "two messages of this frame length have the same codeword, so even a clean frame may decode wrongly".into(),
        );
    }
    chain.push(arguments, Ok(ConvolutionalStage::new(code)))
}
