//! The canonical form of a code or a channel parses back to the same one.

#![no_main]

use codeword::Code;
use codeword_fuzz::mutation::mutate;
use codeword_fuzz::{accepted, code, kept_if_quick, random_symbols, seeded};
use codeword_lab::Channel;
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| { mutate(data, size, most, seed) });

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |spec: &str| -> Corpus {
    kept_if_quick(|| check(spec))
});

fn check(spec: &str) {
    if let Ok(channel) = spec.parse::<Channel>() {
        assert_eq!(channel.to_string().parse(), Ok(channel));
    }
    let Some(code) = code(spec) else { return };
    let canonical = code.to_string();
    let again: Code = canonical.parse().unwrap_or_else(|error| panic!("{canonical}: {error}"));
    assert_eq!(again.to_string(), canonical);
    assert_eq!((again.length(), again.dimension(), again.field()), (code.length(), code.dimension(), code.field()));
    assert!(code.rate().is_finite() && code.rate() >= 0.0, "{canonical}");
    if code.length() <= 1 << 12 {
        let message = random_symbols(&mut seeded(spec.as_bytes()), code.message_field(), code.dimension());
        assert_eq!(accepted(code.encode(&message)), accepted(again.encode(&message)), "{canonical}");
    }
    if code.length() <= 32 {
        assert_eq!((again.least_distance(), again.radius()), (code.least_distance(), code.radius()), "{canonical}");
        assert!(code.describe().iter().all(|(heading, _)| !heading.is_empty()));
    }
}
