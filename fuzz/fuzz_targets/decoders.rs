//! A decoder returns only codewords and corrects all that it promises, by words, in batches and in streams.
//!
//! The input is a spec, a line feed, and the choices of a message and its damage.

#![no_main]

use std::cell::RefCell;
use std::collections::HashMap;

use arbitrary::{Arbitrary, Unstructured};
use codeword::stream::{Decoder, Encoder, Format};
use codeword::{Code, Error, Termination, Word};
use codeword_fuzz::damage::Damage;
use codeword_fuzz::mutation::mutate;
use codeword_fuzz::{accepted, kept_if_quick, random_symbols};
use fastrand::Rng;
use libfuzzer_sys::Corpus;

#[derive(Arbitrary)]
enum Case {
    /// After the random damage come places with their symbols, or none for an erasure.
    Word {
        errors: u8,
        erasures: u8,
        chosen: Vec<(u16, Option<u16>)>,
    },
    Batch {
        count: u8,
        errors: u8,
        erasures: u8,
    },
    Soft {
        wrong: u8,
        chosen: Vec<(u16, i8)>,
    },
    Stream {
        format: u8,
        length: u16,
        damage: Vec<Damage>,
    },
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| { mutate(data, size, most, seed) });

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |input: &[u8]| -> Corpus {
    let (spec, choices) = input.split_at(input.iter().position(|&byte| byte == b'\n').unwrap_or(input.len()));
    let choices = Unstructured::new(choices.get(1..).unwrap_or_default());
    let (Ok(spec), Ok((seed, case))) = (str::from_utf8(spec), <(u8, Case)>::arbitrary_take_rest(choices)) else {
        return Corpus::Reject;
    };
    let mut is_code = false;
    let verdict = kept_if_quick(|| {
        is_code = remembered(spec).map(|code| check(&code, case, &mut Rng::with_seed(seed.into()))).is_some();
    });
    if is_code { verdict } else { Corpus::Reject }
});

/// Tables are filled once for many inputs.
fn remembered(spec: &str) -> Option<Code> {
    thread_local!(static CODES: RefCell<HashMap<String, Code>> = RefCell::default());
    CODES.with_borrow_mut(|codes| {
        if codes.len() == 32 {
            codes.clear();
        }
        if !codes.contains_key(spec) {
            codes.insert(spec.into(), codeword_fuzz::code(spec).filter(|code| code.length() <= 1 << 15)?);
        }
        codes.get(spec).cloned()
    })
}

fn check(code: &Code, case: Case, random: &mut Rng) {
    let is_unframed = code.as_convolutional().is_some_and(|code| code.frame().is_none());
    let length = code.dimension() * if is_unframed { random.usize(1..100) } else { 1 };
    let message = random_symbols(random, code.message_field(), length);
    let Some(sent) = accepted(code.encode(&message)) else { return };
    check_clean(code, &message, &sent);
    match case {
        Case::Word { errors, erasures, chosen } => {
            let mut symbols: Vec<_> = damaged(code, &sent, errors, erasures, random).iter().collect();
            for (place, symbol) in chosen {
                let symbol = symbol.map(|symbol| (u32::from(symbol) % code.field().order()) as u16);
                symbols[usize::from(place) % sent.len()] = symbol;
            }
            check_word(code, &message, &sent, &symbols.into_iter().collect());
        }
        Case::Batch { count, errors, erasures } => {
            let count = usize::from(count).min((1 << 15) / sent.len()) + 1;
            let word = |_| damaged(code, &sent, random.u8(..=errors), random.u8(..=erasures), random);
            check_batch(code, length, &(0..count).map(word).collect::<Vec<_>>());
        }
        Case::Soft { wrong, chosen } if code.field().characteristic() == 2 => {
            let mut values: Vec<_> = bits(code, &sent).map(|sign| sign * random.i8(1..)).collect();
            let count = values.len();
            (0..wrong).for_each(|_| values[random.usize(..count)] /= -2);
            chosen.into_iter().for_each(|(place, value)| values[usize::from(place) % count] = value);
            check_soft(code, &message, &sent, &values);
        }
        Case::Soft { .. } => {}
        Case::Stream { format, length, damage } => {
            let formats =
                [Format::Bytes, Format::Bits, Format::I8, Format::U8, Format::F32, Format::Llr, Format::SoftText];
            let length = usize::from(length).min((4096.0 * code.rate()) as usize);
            let data: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
            check_stream(code, formats[usize::from(format) % formats.len()], &data, &damage, random);
        }
    }
}

fn damaged(code: &Code, sent: &[u16], errors: u8, erasures: u8, random: &mut Rng) -> Word {
    let mut symbols = sent.to_vec();
    (0..errors).for_each(|_| symbols[random.usize(..sent.len())] = random.u32(..code.field().order()) as u16);
    let mut word = Word::from(symbols);
    (0..erasures).for_each(|_| word.erase(random.usize(..sent.len())).unwrap());
    word
}

fn errors(word: &Word, codeword: &[u16]) -> usize {
    word.iter().zip(codeword).filter(|(symbol, sent)| symbol.is_some_and(|symbol| symbol != **sent)).count()
}

/// As ±1.
fn bits(code: &Code, symbols: &[u16]) -> impl Iterator<Item = i8> {
    let width = code.field().degree();
    symbols.iter().flat_map(move |symbol| (0..width).rev().map(move |bit| 2 * (symbol >> bit & 1) as i8 - 1))
}

/// By the guarantee that `info` states for a block code.
fn is_promised(code: &Code, errors: usize, erasures: usize) -> bool {
    let span = || {
        let (_, fact) = code.describe().into_iter().find(|(heading, _)| *heading == "sure to correct").unwrap();
        fact.split_once("erasures ≤ ").map_or(0, |(_, span)| span.parse().unwrap())
    };
    code.radius().is_some_and(|radius| errors <= radius && (erasures == 0 || 2 * errors + erasures <= span()))
}

/// Whether it is Viterbi's decoder, with no window, on whole words that start in a state which the message fixes.
fn finds_likeliest(code: &Code) -> bool {
    let spec = code.to_string();
    code.as_convolutional().is_some_and(|code| code.termination() != Termination::Stream)
        && spec.ends_with("decoder=viterbi)")
        && !spec.contains("window=")
}

/// Whether two messages may give what a receiver takes for the same word.
fn may_be_ambiguous(code: &Code) -> bool {
    let spec = code.to_string();
    let is_loose = ["=stream", "=truncate", "window="].iter().any(|key| spec.contains(key));
    spec.contains("conv(") && (is_loose || !code.warnings().is_empty())
}

/// Through any chain, an undamaged word gives its message or fails.
fn check_clean(code: &Code, message: &[u16], sent: &[u16]) {
    if may_be_ambiguous(code) {
        return;
    }
    let word = Word::from(sent.to_vec());
    let decoded = accepted(code.decode(&word));
    assert!(decoded.is_none_or(|decoded| decoded.message().symbols().starts_with(message)), "{code}");
    check_batch(code, message.len(), &[word]);
}

fn check_word(code: &Code, message: &[u16], sent: &[u16], word: &Word) {
    let (outcome, about) = (code.decode(word), || format!("{code}: {}", word.to_text(code.field())));
    if is_promised(code, errors(word, sent), word.erasures().len()) {
        assert_eq!(outcome.as_ref().map(|decoded| decoded.message().symbols()), Ok(message), "{}", about());
    }
    if sent.len() <= 64 && matches!(outcome, Ok(_) | Err(Error::Uncorrectable)) {
        // The working of a large code may be refused.
        let explained = accepted(code.explain_decoding(word));
        assert!(explained.is_none_or(|(decoded, _)| decoded.as_ref() == outcome.as_ref().ok()), "{}", about());
    }
    let Some(decoded) = accepted(outcome) else { return };
    if code.radius().is_some() || finds_likeliest(code) {
        assert_eq!(code.encode(decoded.message().symbols()).as_deref(), Ok(decoded.codeword()), "{}", about());
        assert_eq!(decoded.errors().len(), errors(word, decoded.codeword()) + word.erasures().len(), "{}", about());
    }
    assert!(!finds_likeliest(code) || errors(word, decoded.codeword()) <= errors(word, sent), "{}", about());
}

fn check_batch(code: &Code, length: usize, words: &[Word]) {
    let Some(batch) = accepted(code.batch(length)) else { return };
    let symbols: Vec<_> = words.iter().flat_map(Word::symbols).copied().collect();
    let erased: Vec<_> = words.iter().flat_map(Word::iter).map(|symbol| symbol.is_none()).collect();
    let mut messages = vec![0u16; words.len() * length];
    let Some(outcomes) = accepted(batch.decode(&symbols, &erased, &mut messages)) else { return };
    for ((outcome, message), word) in outcomes.iter().zip(messages.chunks(length)).zip(words) {
        let alone = code.decode(word);
        // The textbook decoders stop a window before the end of a single word.
        if code.as_convolutional().is_none() || code.to_string().contains("decoder=viterbi") {
            let alone = alone.as_ref().ok().map(|decoded| &decoded.message().symbols()[..length]);
            assert_eq!(outcome.ok().map(|_| message), alone, "{code}: {}", word.to_text(code.field()));
        }
    }
}

fn check_soft(code: &Code, message: &[u16], sent: &[u16], values: &[i8]) {
    let (Some(batch), mut found) = (accepted(code.batch(message.len())), vec![0; message.len()]) else { return };
    let Some(outcomes) = accepted(batch.decode_soft(values, &mut found)) else { return };
    let is_decoded = outcomes.total().is_ok();
    if code.radius().is_some() && bits(code, sent).zip(values).all(|(sign, value)| sign == value.signum()) {
        assert!(is_decoded && found == message, "{code}: {values:?}");
    }
    // With more outputs than this, the values may lose a bit.
    if is_decoded && finds_likeliest(code) && code.rate() > 1.0 / 8.0 && !values.contains(&i8::MIN) {
        let fit = |word| bits(code, word).zip(values).map(|(sign, &value)| i32::from(sign * value)).sum::<i32>();
        assert!(fit(&code.encode(&found).unwrap()) >= fit(sent), "{code}: {values:?}");
    }
}

fn check_stream(code: &Code, format: Format, data: &[u8], damage: &[Damage], random: &mut Rng) {
    let (Some(mut encoder), mut coded) = (accepted(Encoder::new(code, format)), Vec::new()) else { return };
    if accepted(encoder.push(data, &mut coded).and_then(|()| encoder.finish(&mut coded))).is_none() {
        return;
    }
    damage.iter().take(4).for_each(|damage| damage.apply(&mut coded));
    let receive = |size: usize| {
        let (mut decoder, mut output) = (Decoder::new(code, format)?, Vec::new());
        coded.chunks(size).try_for_each(|piece| decoder.push(piece, &mut output).map(drop))?;
        decoder.finish(&mut output).map(|_| (output, decoder.summary()))
    };
    let (whole, in_pieces) =
        (accepted(receive(usize::MAX)), accepted(receive(random.usize(1..=coded.len() / 4 + 1).max(coded.len() / 64))));
    // Where the paths of a catastrophic code stay apart, the best one at the end of a piece decides.
    let is_catastrophic = code.warnings().iter().any(|warning| warning.contains("catastrophic"));
    assert!(whole == in_pieces || is_catastrophic, "{code}: {format:?}");
    if damage.is_empty() && !may_be_ambiguous(code) {
        let passed = whole.filter(|(_, summary)| summary.failed == 0);
        assert!(passed.map_or(code.radius().is_none(), |(output, _)| output.starts_with(data)), "{code}: {format:?}");
    }
}
