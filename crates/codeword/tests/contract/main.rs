//! One contract, for every family of block codes and every decoder.

#[cfg(feature = "analysis")]
mod analysis;
mod codes;
#[path = "../common/mod.rs"]
mod common;
mod working;

use std::collections::HashSet;

use codes::{Beyond, CODES, SMALL};
use codeword::algebra::Bits;
use codeword::spec::{Kind, families};
use codeword::stream::{Decoder, Format};
use codeword::{Code, Error, Word};
use common::{code, random_symbols, seeded, send};
use rand::prelude::*;

/// Up to so many patterns or codewords, all are tried.
const FEW: usize = 13_000;

struct Case {
    spec: String,
    code: Code,
    errors: usize,
    span: usize,
    beyond: Beyond,
    /// If they are few.
    codewords: Option<Vec<Vec<u16>>>,
}

/// The guarantee that `info` states.
fn stated(code: &Code) -> (usize, usize) {
    let (_, fact) = code.describe().into_iter().find(|(heading, _)| *heading == "sure to correct").unwrap();
    let span = fact.split_once("erasures ≤ ").map_or(0, |(_, span)| span.parse().unwrap());
    (code.radius().unwrap(), span)
}

fn cases() -> impl Iterator<Item = Case> {
    let listed = CODES.iter().map(|&(spec, errors, span, beyond)| (spec.to_owned(), Some((errors, span)), beyond));
    let shared = SMALL.iter().flat_map(|start| {
        [("nearest", Beyond::Nearest), ("complete", Beyond::Complete), ("auto", Beyond::Varies)]
            .map(|(decoder, beyond)| (format!("{start},decoder={decoder})"), None, beyond))
    });
    let binary = SMALL.iter().filter(|start| code(&format!("{start})")).field().order() == 2);
    let soft = binary.chain(&["golay(24", "parity(4"]).flat_map(|start| {
        let is_linear = !start.starts_with("preparata") && !start.starts_with("words");
        let decoders = ["chase", "osd"].into_iter().take(1 + usize::from(is_linear));
        decoders.map(move |decoder| (format!("{start},decoder={decoder})"), None, Beyond::Varies))
    });
    listed.chain(shared).chain(soft).map(|(spec, promise, beyond)| {
        let code = code(&spec);
        let (errors, span) = promise.unwrap_or_else(|| stated(&code));
        let (order, dimension) = (code.field().order() as usize, code.dimension() as u32);
        let message = |number: usize| (0..dimension).rev().map(move |place| (number / order.pow(place) % order) as u16);
        let count = order.checked_pow(dimension).filter(|&count| count <= FEW / 2);
        let encode = |number| code.encode(&message(number).collect::<Vec<_>>()).ok();
        let codewords = count.map(|count| (0..count).filter_map(encode).collect());
        Case { spec, code, errors, span, beyond, codewords }
    })
}

impl Case {
    fn order(&self) -> u32 {
        self.code.field().order()
    }

    fn covers(&self, errors: usize, erasures: usize) -> bool {
        errors <= self.errors && (erasures == 0 || 2 * errors + erasures <= self.span)
    }

    fn any_message(&self, random: &mut impl Rng) -> (Vec<u16>, Vec<u16>) {
        loop {
            let message = random_symbols(random, self.code.field(), self.code.dimension());
            if let Ok(codeword) = self.code.encode(&message) {
                return (message, codeword);
            }
        }
    }

    /// An erased symbol holds anything.
    fn damaged(&self, random: &mut impl Rng, codeword: &[u16], errors: usize, erasures: usize) -> Word {
        let places =
            rand::seq::index::sample(random, codeword.len(), (errors + erasures).min(codeword.len())).into_vec();
        let (mut symbols, erased) = (codeword.to_vec(), &places[errors.min(places.len())..]);
        for place in &places {
            let change = random.random_range(u32::from(!erased.contains(place))..self.order());
            symbols[*place] = ((u32::from(symbols[*place]) + change) % self.order()) as u16;
        }
        let mut word = Word::from(symbols);
        erased.iter().for_each(|&place| word.erase(place).unwrap());
        word
    }

    /// Every damaged word within the guarantee, unless there are many.
    fn within(&self, codeword: &[u16]) -> Option<Vec<Word>> {
        let mut words = vec![(vec![], 0, 0)];
        for &sent in codeword {
            let symbols = (0..self.order()).map(|symbol| Some(symbol as u16)).chain([None]);
            let grow = |(start, errors, erasures): &(Vec<_>, usize, usize), symbol: Option<u16>| {
                let (errors, erasures) = (
                    errors + usize::from(symbol.is_some_and(|symbol| symbol != sent)),
                    erasures + usize::from(symbol.is_none()),
                );
                self.covers(errors, erasures).then(|| ([&start[..], &[symbol]].concat(), errors, erasures))
            };
            words = words
                .iter()
                .flat_map(|word| symbols.clone().filter_map(|symbol| grow(word, symbol)))
                .take(FEW + 1)
                .collect();
            if words.len() > FEW || words.len() * codeword.len() > 30 * FEW {
                return None;
            }
        }
        Some(words.into_iter().map(|(symbols, ..)| symbols.into_iter().collect()).collect())
    }

    /// Words from clean to far beyond the guarantee.
    fn any_word(&self, random: &mut impl Rng) -> Word {
        let erasures = if random.random_ratio(2, 3) { 0 } else { random.random_range(0..=self.span + 1) };
        let errors = (self.span.saturating_sub(erasures) / 2 + random.random_range(0..5)).saturating_sub(2);
        let (codeword, errors) =
            (self.any_message(random).1, if random.random_ratio(1, 8) { usize::MAX / 2 } else { errors });
        let errors = errors.min(random.random_range(codeword.len() / 2..=codeword.len()));
        self.damaged(random, &codeword, errors, erasures)
    }

    fn trials(&self) -> usize {
        (20_000 / self.code.length()).clamp(20, 300)
    }
}

fn errors(word: &Word, codeword: &[u16]) -> usize {
    word.iter().zip(codeword).filter(|(symbol, sent)| symbol.is_some_and(|symbol| symbol != **sent)).count()
}

#[test]
fn every_family_is_tested_with_every_decoder() {
    let canonical: Vec<_> = cases().map(|case| (case.spec, case.code.to_string())).collect();
    for family in families().iter().filter(|family| matches!(family.kind(), Kind::Code | Kind::Construction)) {
        for (decoder, _) in family.decoders().filter(|_| family.name() != "conv") {
            let is_tested = |(typed, canonical): &(String, String)| {
                [typed, canonical].iter().any(|spec| {
                    spec.starts_with(&format!("{}(", family.name())) && spec.ends_with(&format!("decoder={decoder})"))
                })
            };
            assert!(canonical.iter().any(is_tested), "{} with {decoder}", family.name());
        }
    }
}

#[test]
fn the_stated_guarantee_and_distance_are_right() {
    let mut wrong = Vec::new();
    for case in cases() {
        if stated(&case.code) != (case.errors, case.span) {
            wrong.push(format!("{}: {:?}", case.spec, stated(&case.code)));
        }
        let Some(codewords) = &case.codewords else { continue };
        // Where they are many the code is linear, and one codeword is as good as any.
        let centres = codewords.iter().take(if codewords.len() <= 256 { 256 } else { 2 }).enumerate();
        let distances = centres.flat_map(|(index, centre)| {
            let centre = Word::from(centre.clone());
            codewords[index + 1..].iter().map(move |other| errors(&centre, other))
        });
        assert_eq!(case.code.distance(), distances.min(), "{}", case.spec);
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn encoding_is_injective_and_the_canonical_spec_is_the_same_code() {
    let mut random = seeded(1);
    for case in cases() {
        let (spec, again) = (&case.spec, code(&case.code.to_string()));
        assert_eq!(again.to_string(), case.code.to_string(), "{spec}");
        assert_eq!(stated(&again), stated(&case.code), "{spec}");
        let codewords = case.codewords.as_deref().unwrap_or_default();
        assert_eq!(codewords.iter().collect::<HashSet<_>>().len(), codewords.len(), "{spec}");
        for _ in 0..10 {
            let ((message, codeword), word) = (case.any_message(&mut random), case.any_word(&mut random));
            assert_eq!(again.encode(&message).unwrap(), codeword, "{spec}");
            assert_eq!(again.decode(&word), case.code.decode(&word), "{spec}");
            assert_eq!(case.code.decode(&codeword.into()).unwrap().message().symbols(), message, "{spec}");
        }
    }
}

#[test]
fn every_pattern_within_the_guarantee_is_corrected() {
    let mut random = seeded(2);
    for case in cases() {
        let (message, codeword) = case.any_message(&mut random);
        let words = case.within(&codeword).unwrap_or_else(|| {
            let at_the_edge = |trial: usize| {
                let errors = if trial.is_multiple_of(3) { case.errors } else { random.random_range(0..=case.errors) };
                let erasures = if trial.is_multiple_of(2) { 0 } else { case.span.saturating_sub(2 * errors) };
                case.damaged(&mut random, &codeword, errors, erasures)
            };
            (0..case.trials()).map(at_the_edge).collect()
        });
        for word in words {
            let decoded = case
                .code
                .decode(&word)
                .map(|decoded| (decoded.message().symbols() == message, decoded.codeword() == codeword));
            assert_eq!(decoded, Ok((true, true)), "{}: {}", case.spec, word.to_text(case.code.field()));
        }
    }
}

#[test]
fn only_a_codeword_comes_back_and_only_where_the_decoder_says() {
    let mut random = seeded(3);
    for case in cases() {
        for _ in 0..case.trials() {
            let word = case.any_word(&mut random);
            let (decoded, erasures) = (case.code.decode(&word), word.erasures().len());
            let about = || format!("{}: {}", case.spec, word.to_text(case.code.field()));
            match &decoded {
                Ok(decoded) => {
                    assert_eq!(
                        case.code.encode(decoded.message().symbols()).unwrap(),
                        decoded.codeword(),
                        "{}",
                        about()
                    );
                    let changed = errors(&word, decoded.codeword());
                    assert!(case.beyond != Beyond::Fails || case.covers(changed, erasures), "{}", about());
                }
                Err(error) => assert_eq!(*error, Error::Uncorrectable, "{}", about()),
            }
            let Some(codewords) = &case.codewords else { continue };
            let distances: Vec<_> = codewords.iter().map(|codeword| errors(&word, codeword)).collect();
            let least = *distances.iter().min().unwrap();
            let succeeds = match case.beyond {
                Beyond::Fails => case.covers(least, erasures),
                Beyond::Nearest => distances.iter().filter(|&&distance| distance == least).count() == 1,
                Beyond::Complete => true,
                Beyond::Varies => continue,
            };
            assert_eq!(
                decoded.ok().map(|decoded| errors(&word, decoded.codeword())),
                succeeds.then_some(least),
                "{}",
                about()
            );
        }
    }
}

fn packed(symbols: impl Iterator<Item = u16>, width: u32) -> Vec<u8> {
    symbols
        .flat_map(|symbol| (0..width).rev().map(move |bit| symbol >> bit & 1 == 1))
        .collect::<Bits>()
        .as_bytes()
        .into()
}

#[test]
fn streams_agree_with_single_words() {
    let mut random = seeded(4);
    for case in cases().filter(|case| Decoder::new(&case.code, Format::Bytes).is_ok()) {
        let (spec, width, count) = (&case.spec, case.order().ilog2(), case.trials() / 8 * 8);
        let (messages, codewords): (Vec<_>, Vec<_>) = (0..count).map(|_| case.any_message(&mut random)).unzip();
        let sent = send(&mut random, &case.code, Format::Bytes, &packed(messages.concat().into_iter(), width)).0;
        assert_eq!(sent, packed(codewords.concat().into_iter(), width), "{spec}");
        // The second time, enough words come at once to repay any table.
        for (has_erasures, repeats) in [(true, 1), (false, if case.code.length() <= 128 { 30 } else { 1 })] {
            let any_word = |_| {
                Some(case.any_word(&mut random))
                    .map(|word| if has_erasures { word } else { word.symbols().to_vec().into() })
            };
            let words: Vec<Word> = (0..count).filter_map(any_word).collect();
            let stream = packed(words.iter().flat_map(|word| word.symbols().to_vec()), width).repeat(repeats);
            let mask = packed(words.iter().flat_map(|word| word.iter().map(|symbol| symbol.is_none().into())), width)
                .repeat(repeats);
            let (mut decoder, mut output) = (Decoder::new(&case.code, Format::Bytes).unwrap(), Vec::new());
            let mut failures = decoder.push_with_erasures(&stream, &mask, &mut output).unwrap().to_vec();
            failures.extend(&*decoder.finish(&mut output).unwrap());
            let (failed, mut changed) =
                (failures.iter().map(|failure| failure.word as usize).collect::<HashSet<_>>(), 0);
            let (output, bits) = (Bits::from(output), case.code.dimension() * width as usize);
            for (index, word) in words.iter().enumerate() {
                let decoded = case.code.decode(word).ok();
                assert_eq!(decoded.is_none(), failed.contains(&index), "{spec}: {}", word.to_text(case.code.field()));
                let Some(decoded) = decoded else { continue };
                let message: Bits = (index * bits..(index + 1) * bits).map(|bit| output.get(bit).unwrap()).collect();
                assert_eq!(message.as_bytes(), packed(decoded.message().symbols().iter().copied(), width), "{spec}");
                changed += decoded.errors().len() * repeats;
            }
            assert_eq!(decoder.summary().symbols, changed as u64, "{spec}");
        }
    }
}

#[test]
fn any_data_comes_back_through_a_stream_and_a_chain() {
    let mut random = seeded(5);
    for case in cases().filter(|case| Decoder::new(&case.code, Format::Bytes).is_ok()) {
        for chain in [case.code.clone(), code(&format!("{} | interleave(3) | repetition(3)", case.spec))] {
            let length = random.random_range(0..200);
            let data = common::random_bytes(&mut random, length);
            let (sent, padding) = send(&mut random, &chain, Format::Bytes, &data);
            let received = common::receive(&mut random, Decoder::new(&chain, Format::Bytes).unwrap(), &sent);
            assert_eq!((received.message, received.summary.failed), ([data, vec![0; padding]].concat(), 0), "{chain}");
        }
    }
}
