//! Changes that leave a spec well formed. Changes of its bytes seldom give another code.

use codeword::spec::{Kind, families};
use fastrand::Rng;
use libfuzzer_sys::fuzzer_mutate;

const VALUES: &[&str] = &[
    "true",
    "false",
    "asc",
    "dual",
    "positional",
    "matrix",
    "canonical",
    "truncate",
    "tailbite",
    "stream",
    "[0,1]",
    "0b101",
];

/// For `fuzz_mutator!`, on an input whose first line is a spec.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let (line, rest) = data[..size].split_at(data[..size].iter().position(|&byte| byte == b'\n').unwrap_or(size));
    let spec = str::from_utf8(line).ok().filter(|_| random.bool()).and_then(|spec| changed(spec, &mut random));
    match spec.map(|spec| [spec.as_bytes(), if rest.is_empty() { b"\n" } else { rest }].concat()) {
        Some(input) if input.len() <= most => {
            data[..input.len()].copy_from_slice(&input);
            input.len()
        }
        _ => fuzzer_mutate(data, size, most),
    }
}

fn number(random: &mut Rng) -> u128 {
    match random.u8(..8) {
        0 => (1 << random.u8(..=64)) + random.u128(..3) - 1,
        1 => random.u128(..300),
        2 | 3 => random.u128(..34),
        _ => random.u128(..9),
    }
}

fn changed(spec: &str, random: &mut Rng) -> Option<String> {
    let other = random.choice(families())?.example();
    Some(match random.u8(..8) {
        0..3 => {
            let is_digit = |c: char| c.is_ascii_digit();
            let (digit, _) = random.choice(spec.match_indices(is_digit).collect::<Vec<_>>())?;
            let (before, after) =
                (spec[..digit].trim_end_matches(is_digit), spec[digit..].trim_start_matches(is_digit));
            format!("{before}{}{after}", number(random))
        }
        3..6 => {
            let named = families().iter().filter(|family| spec.contains(family.name()));
            let family = random.choice(named.collect::<Vec<_>>())?;
            let (key, _) = random.choice(family.keys().chain([("decoder", "")]).collect::<Vec<_>>())?;
            let value = match key {
                "decoder" => random.choice(family.decoders().collect::<Vec<_>>())?.0.into(),
                _ if random.bool() => number(random).to_string(),
                _ => random.choice(VALUES)?.to_string(),
            };
            let (end, _) = random.choice(spec.match_indices(')').collect::<Vec<_>>())?;
            format!("{},{key}={value}{}", &spec[..end], &spec[end..])
        }
        6 => {
            let constructions = families().iter().filter(|family| family.kind() == Kind::Construction);
            let name = random.choice(constructions.collect::<Vec<_>>())?.name();
            let second =
                [String::new(), format!("[{}]", number(random)), number(random).to_string(), spec.into(), other.into()];
            format!("{name}({spec},{})", random.choice(second)?)
        }
        _ if random.bool() => format!("{spec} | {other}"),
        _ => format!("{other} | {spec}"),
    })
}
