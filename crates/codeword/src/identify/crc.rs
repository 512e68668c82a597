//! CRCs at the end of the words: first those of the catalogue, and then any other.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Samples;
use super::divisors::{PROBES, Sample, divisors, low_bits, without_x};
use super::evidence::{Budget, CONVINCING, Proposal};
use super::samples::{part, unpacked};
use crate::algebra::{Bits, Field, Span, packing};
use crate::codes::crc::{CrcCode, Endian, Model, Trailer};
use crate::{Crc, CrcBuilder};

/// The bits that it takes to choose a model of the catalogue, and a layout for any other.
const CATALOGUE_COST: f64 = 8.0;
const LAYOUT_COST: f64 = 6.0;
const COMMON_WIDTHS: [usize; 4] = [16, 32, 8, 24];

/// Where the bits of a message and of its checksum lie in a word.
#[derive(Clone, Copy)]
struct Layout {
    width: usize,
    reflects_input: bool,
    reflects_output: bool,
    endian: Option<Endian>,
}

impl Layout {
    fn of(model: &Model, endian: Option<Endian>) -> Self {
        Self {
            width: model.width,
            reflects_input: model.reflects_input,
            reflects_output: model.reflects_output,
            endian,
        }
    }

    /// The message's length and the number that is sent after it.
    fn split(self, word: &Bits) -> Option<(usize, u128)> {
        let trailer = Trailer::new(self.width, self.reflects_output, self.endian);
        let start = word.len().checked_sub(trailer.bits).filter(|&start| start > 0)?;
        let bit = |(place, position)| u128::from(packing::read(word.as_bytes(), position, 1)) << place;
        Some((start, trailer.places().zip(start..).map(bit).sum()))
    }

    /// The word as the register takes it, unless it is too short or its checksum too wide.
    fn polynomial(self, field: &Field, word: &Bits) -> Option<Sample> {
        let (length, sent) = self.split(word).filter(|(_, sent)| sent.unbounded_shr(self.width as u32) == 0)?;
        let mut bits = unpacked(&part(word, 0..length), 1);
        bits.chunks_mut(8).filter(|_| self.reflects_input).for_each(<[u16]>::reverse);
        bits.extend(
            (0..self.width)
                .map(|index| (sent >> if self.reflects_output { index } else { self.width - 1 - index } & 1) as u16),
        );
        Some(Sample::new(field, bits))
    }

    /// The message's length, and what the word's checksum differs by from that of this CRC.
    fn syndrome(self, crc: &Crc, word: &Bits) -> Option<(usize, u128)> {
        self.split(word).map(|(length, sent)| (length, checksum(crc, &part(word, 0..length)) ^ sent))
    }

    /// The orders in which its checksum could follow messages of whole bytes, or in the plain order any messages.
    fn endians(width: usize, reflections: [bool; 2], samples: &Samples) -> impl Iterator<Item = Option<Endian>> {
        let (length, is_whole) = (samples.length(), width.is_multiple_of(8));
        let own = (reflections == [false; 2] || length % 8 == width % 8).then_some(None);
        let is_other = move |endian: &Endian| !is_whole || width > 8 && reflections[1] != (*endian == Endian::Little);
        let others = [Endian::Big, Endian::Little].into_iter().take(if width <= 8 { 1 } else { 2 }).filter(is_other);
        own.into_iter().chain(others.filter(move |_| length.is_multiple_of(8)).map(Some))
    }
}

fn checksum(crc: &Crc, message: &Bits) -> u128 {
    let mut digest = crc.digest();
    digest.update_bits(message);
    digest.value()
}

pub(super) fn propose(samples: &Samples, budget: &mut Budget, proposals: &mut Vec<Proposal>) {
    let probes: Vec<_> = samples.spread(PROBES, None).into_iter().map(|index| &samples.words[index]).collect();
    let (before, mut models): (_, Vec<_>) = (proposals.len(), Model::named().map(|(_, model)| model).collect());
    models.dedup();
    for (model, crc) in models.iter().filter_map(|model| Some((model, CrcBuilder(*model).build().ok()?))) {
        for layout in Layout::endians(model.width, [model.reflects_input, model.reflects_output], samples)
            .map(|endian| Layout::of(model, endian))
        {
            if 3 * probes.iter().filter(|word| matches!(layout.syndrome(&crc, word), Some((_, 0)))).count()
                > probes.len()
            {
                proposals.push(weigh(samples, model, &crc, layout, CATALOGUE_COST));
            }
        }
    }
    let is_settled =
        |proposal: &Proposal| proposal.is_certain() && proposal.check_bits >= 16.0 && proposal.matched == samples.len();
    if proposals[before..].iter().any(is_settled) || probes.len() < 2 {
        return;
    }
    let (field, rest) = (Field::prime(2), (1..=128).filter(|width| !COMMON_WIDTHS.contains(width)));
    for width in COMMON_WIDTHS
        .into_iter()
        .chain(rest)
        .filter(|&width| width < samples.length() && (width <= 64 || width % 8 == 0))
    {
        for reflections @ [reflects_input, reflects_output] in [[false; 2], [true; 2], [false, true], [true, false]] {
            for layout in Layout::endians(width, reflections, samples).map(|endian| Layout {
                width,
                reflects_input,
                reflects_output,
                endian,
            }) {
                // In the plain order one search finds every width, and only words of several lengths need it here.
                let is_plain = reflections == [false; 2] && layout.endian.is_none();
                let is_narrow =
                    |word: &&&Bits| layout.split(word).is_some_and(|(_, sent)| sent.unbounded_shr(width as u32) == 0);
                let bits: usize = probes.iter().map(|word| word.len()).sum();
                if is_plain && width != COMMON_WIDTHS[0]
                    || 10 * probes.iter().filter(is_narrow).count() < 8 * probes.len()
                    || !budget.allows(4.0 * bits as f64)
                {
                    continue;
                }
                let some: Vec<_> = probes.iter().filter_map(|word| layout.polynomial(&field, word)).collect();
                let share = if COMMON_WIDTHS.contains(&width) && reflects_input == reflects_output { 3e7 } else { 4e6 };
                let wanted = |degree| if is_plain { (1..=128).contains(&degree) } else { degree == width };
                for generator in divisors(&some, wanted, share, budget).iter().take(if is_plain { 4 } else { 2 }) {
                    let (width, checks) =
                        (generator.coefficients().len() - 1, without_x(generator).coefficients().len() - 1);
                    let polynomial = low_bits(generator) & u128::MAX >> (128 - width);
                    let model = Model { width, polynomial, initial: 0, reflects_input, reflects_output, final_xor: 0 };
                    // Each factor x only says that a last bit is constant.
                    if 2 * checks > width {
                        proposals.extend(with_constants(
                            samples,
                            &probes,
                            model,
                            Layout { width, ..layout },
                            width - checks,
                        ));
                    }
                }
            }
        }
    }
}

/// Finds the initial value and the final XOR that most of the words agree on.
fn with_constants(
    samples: &Samples,
    probes: &[&Bits],
    bare: Model,
    layout: Layout,
    constant_bits: usize,
) -> Option<Proposal> {
    let (crc, ones) = (CrcBuilder(bare).build().ok()?, u128::MAX >> (128 - bare.width));
    let syndromes: Vec<_> = probes.iter().filter_map(|word| layout.syndrome(&crc, word)).collect();
    let mut usual = Vec::from([0, ones]);
    let agreeing =
        |&(length, syndrome): &(usize, u128)| syndromes.iter().filter(|&&other| other == (length, syndrome)).count();
    let mut witnesses = syndromes.clone();
    witnesses.sort_by_key(|witness| (usize::MAX - agreeing(witness), *witness));
    witnesses.dedup();
    let has_lengths = witnesses.iter().any(|witness| witness.0 != witnesses[0].0);
    if !has_lengths && 2 * agreeing(witnesses.first()?) < probes.len() {
        return None;
    }
    let mut lengths: Vec<_> = witnesses.iter().map(|witness| witness.0).collect();
    lengths.sort_unstable();
    lengths.dedup();
    let units: Vec<_> = (0..bare.width)
        .filter_map(|bit| CrcBuilder(Model { reflects_input: false, initial: 1 << bit, ..bare }).build().ok())
        .collect();
    let columns = |length: usize| {
        let mut zeros = Bits::new();
        zeros.resize(length);
        units.iter().map(|crc| checksum(crc, &zeros)).collect::<Vec<_>>()
    };
    let columns: Vec<_> = lengths.iter().map(|&length| columns(length)).collect();
    let at = |length: usize| &columns[lengths.binary_search(&length).expect("it is a witness's")];
    let pairs = witnesses
        .iter()
        .enumerate()
        .flat_map(|(index, first)| witnesses[..index].iter().map(move |second| (first, second)));
    for (first, second) in pairs.filter(|(first, second)| first.0 != second.0).take(32) {
        let mut span = Span::default();
        at(first.0).iter().zip(at(second.0)).zip(0..).for_each(|((a, b), bit)| _ = span.insert(a ^ b, 1 << bit));
        usual.extend(span.label(first.1 ^ second.1));
    }
    let effect = |initial: u128, length| {
        at(length).iter().zip(0..).fold(0, |sum, (column, bit)| sum ^ (column * (initial >> bit & 1)))
    };
    let cost = |value: u128| {
        if value == 0 {
            1.0
        } else if value == ones {
            1.5
        } else {
            2.0 + bare.width as f64
        }
    };
    let mut best: Option<(f64, u128, u128)> = None;
    for initial in usual {
        let finals: Vec<_> = syndromes.iter().map(|&(length, syndrome)| syndrome ^ effect(initial, length)).collect();
        for &final_xor in finals.iter().filter(|&&value| value <= ones) {
            let worth = (finals.iter().filter(|&&other| other == final_xor).count() * bare.width) as f64
                - cost(initial)
                - cost(final_xor);
            best = best.filter(|best| best.0 >= worth).or(Some((worth, initial, final_xor)));
        }
    }
    let (_, initial, final_xor) = best?;
    let model = Model { initial, final_xor, ..bare };
    let cost = LAYOUT_COST + bare.width as f64 + cost(initial) + cost(final_xor);
    let mut proposal = weigh(samples, &model, &CrcBuilder(model).build().ok()?, layout, cost);
    proposal.evidence -= (constant_bits * proposal.independent) as f64;
    if !has_lengths && ![0, ones].contains(&final_xor) {
        proposal
            .doubts
            .push("at one length, any init has an xorout that fits; a message of another length would decide".into());
    }
    (proposal.evidence >= CONVINCING && 2 * proposal.matched >= samples.len()).then_some(proposal)
}

fn weigh(samples: &Samples, model: &Model, crc: &Crc, layout: Layout, cost: f64) -> Proposal {
    let syndromes: Vec<_> = samples.words.iter().map(|word| layout.syndrome(crc, word)).collect();
    let fits: Vec<_> = syndromes.iter().map(|syndrome| Some(matches!(syndrome, Some((_, 0))))).collect();
    let mut lengths: Vec<_> =
        syndromes.iter().flatten().filter(|(_, syndrome)| *syndrome == 0).map(|(length, _)| *length).collect();
    lengths.dedup();
    let dimension = if let [length] = lengths[..] { format!("{length}") } else { "any".into() };
    let endian = match layout.endian.filter(|&endian| !CrcCode::is_usual(crc, endian)) {
        Some(Endian::Big) => ",endian=big",
        Some(Endian::Little) => ",endian=little",
        None => "",
    };
    let bits = [model.width, lengths.iter().copied().max().unwrap_or(0)].map(|bits| bits as f64);
    let spec = format!("crc({}{endian},k={dimension})", crc.name().map_or_else(|| keys(model), String::from));
    Proposal::weigh(samples, bits, &fits).named(spec, cost + endian.len().min(1) as f64)
}

/// Those that differ from their defaults.
fn keys(&Model { width, polynomial, initial, reflects_input, reflects_output, final_xor }: &Model) -> String {
    let keys = [
        Some(format!("width={width},poly={polynomial:#x}")),
        (initial != 0).then(|| format!("init={initial:#x}")),
        reflects_input.then(|| "refin=true".into()),
        (reflects_output != reflects_input).then(|| format!("refout={reflects_output}")),
        (final_xor != 0).then(|| format!("xorout={final_xor:#x}")),
    ];
    keys.into_iter().flatten().collect::<Vec<_>>().join(",")
}
