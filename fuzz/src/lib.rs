//! What the fuzz targets share.

pub mod damage;
pub mod mutation;

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use codeword::algebra::Field;
use codeword::{Code, Error};
use fastrand::Rng;
use libfuzzer_sys::Corpus;

/// The libraries then work on the fuzzer's own thread, and an input takes the same path each time.
pub fn use_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// A large code may rightly take seconds. Its mutants would take all the fuzzer's time, so it stays out of the corpus.
pub fn kept_if_quick(check: impl FnOnce()) -> Corpus {
    let start = Instant::now();
    check();
    if start.elapsed() < Duration::from_millis(100) { Corpus::Keep } else { Corpus::Reject }
}

/// The field that the first byte chooses, and the other bytes.
pub fn field_and_rest(input: &[u8]) -> Option<(&'static Field, &[u8])> {
    static FIELDS: LazyLock<[Field; 12]> =
        LazyLock::new(|| [2, 3, 4, 7, 8, 9, 11, 16, 256, 257, 929, 65536].map(|order| Field::new(order).unwrap()));
    let (first, rest) = input.split_first()?;
    Some((&FIELDS[usize::from(first.wrapping_sub(b'a')) % FIELDS.len()], rest))
}

/// A generator of which the input is the seed.
pub fn seeded(input: &[u8]) -> Rng {
    Rng::with_seed(u64::from_le_bytes(*blake3::hash(input).as_bytes().first_chunk().unwrap()))
}

pub fn random_symbols(random: &mut Rng, field: &Field, count: usize) -> Vec<u16> {
    (0..count).map(|_| random.u32(..field.order()) as u16).collect()
}

/// The value, if there is one. A refusal must have a message, and point at a part of the text.
pub fn accepted<T>(outcome: Result<T, Error>) -> Option<T> {
    if let Err(error) = &outcome {
        assert!(!error.to_string().is_empty());
        if let Error::Syntax(fault) = error {
            assert!(fault.text().get(fault.span()).is_some(), "{fault:?}");
        }
    }
    outcome.ok()
}

/// The code of a spec that names no file.
pub fn code(spec: &str) -> Option<Code> {
    if spec.contains('@') { None } else { accepted(spec.parse()) }
}
