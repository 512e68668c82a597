//! The compact disc: CIRC, its line code, concealment and the sectors of a CD-ROM.

mod common;

use std::ops::Range;

use codeword::Crc;
use codeword::algebra::Field;
use codeword::stream::{Decoder, Format};
use common::{Reception, code, decode, random_bytes, seeded, send};
use rand::prelude::*;

const FRAME: usize = 588;
const SYNC: &[u8] = &[1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0];
const SECTOR: usize = 2352;

/// Two tones, with a little noise so that no two frames are alike.
fn music(random: &mut impl Rng, ticks: usize) -> Vec<u8> {
    let mut sample =
        |tick: usize, pitch: f32| ((tick as f32 * pitch).sin() * 9000.0) as i16 + random.random_range(0..8);
    (0..ticks).flat_map(|tick| [sample(tick, 0.01), sample(tick, 0.023)]).flat_map(i16::to_le_bytes).collect()
}

fn samples(bytes: &[u8]) -> impl Iterator<Item = i32> {
    bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair).into())
}

/// In turn: no signal, all ones, noise, and noise with legal runs.
fn scratch(random: &mut impl Rng, bits: &mut [u8], kind: usize) {
    let mut zeros = 0;
    bits.fill_with(|| match kind % 4 {
        2 => random.random_range(0..2),
        3 => {
            zeros = if zeros == 0 { random.random_range(2..7) } else { zeros - 1 };
            u8::from(zeros == 0)
        }
        constant => constant as u8,
    });
}

/// Whether the word, from its highest degree, vanishes at the first powers of α.
fn has_roots(word: impl Iterator<Item = u8> + Clone, count: u64) -> bool {
    let field = Field::new(256).unwrap();
    let value = |root| word.clone().fold(0, |sum, byte| field.multiply(sum, root).unwrap() ^ u16::from(byte));
    (0..count).all(|exponent| value(field.alpha_power(exponent)) == 0)
}

#[test]
fn frames_hold_the_words_and_samples_where_the_standard_puts_them() {
    let random = &mut seeded(1);
    let audio = random_bytes(random, 24 * 150);
    let frames = send(random, &code("cd-audio"), Format::Bytes, &audio).0;
    assert_eq!(frames.len(), 32 * (150 + 111));
    let c1 = |time: usize, place: usize| frames[32 * (time + 1 - place % 2) + place] ^ (place % 16 / 12 * 255) as u8;
    let c2 = |time: usize, place: usize| c1(time + 4 * place, place);
    for time in 0..150 {
        assert!(has_roots((0..32).map(|place| c1(time, place)), 4));
        assert!(has_roots((0..28).map(|place| c2(time, place)), 4));
        for (tick, channel) in (0..6).flat_map(|tick| [(tick, 0), (tick, 1)]) {
            let (late, place) = if tick % 2 == 0 { (2, tick + 6 * channel) } else { (0, 15 + tick + 6 * channel) };
            let sent = [c2(time + late, place + 1), c2(time + late, place)];
            assert_eq!(sent, audio[24 * time + 4 * tick + 2 * channel..][..2]);
        }
    }
}

#[test]
fn channel_bits_keep_their_runs_legal_and_their_level_low() {
    let random = &mut seeded(2);
    let pairs: Vec<_> = (0..=u16::MAX).flat_map(u16::to_le_bytes).collect();
    for (bytes, most_drift) in [(random_bytes(random, 64_000), 100), (vec![0; 6400], 100), (pairs, i32::MAX)] {
        let bits = send(random, &code("efm"), Format::Bits, &bytes).0;
        assert_eq!(bits.len(), bytes.len() / 32 * FRAME);
        let ones: Vec<_> = (0..bits.len()).filter(|&place| bits[place] == 1).collect();
        assert!(ones.windows(2).all(|pair| (3..=11).contains(&(pair[1] - pair[0]))));
        assert!(bits.windows(23).enumerate().all(|(place, part)| (part == &SYNC[..23]) == (place % FRAME == 0)));
        let (mut level, mut sum) = (1, 0i32);
        for &bit in &bits {
            level *= 1 - 2 * i32::from(bit);
            sum += level;
            assert!(sum.abs() <= most_drift);
        }
        assert_eq!(decode(random, &code("efm"), Format::Bits, &bits).message, bytes);
    }
}

#[test]
fn a_word_outside_the_table_is_an_erasure() {
    let (random, code) = (&mut seeded(3), code("rs(32,28) | efm"));
    let message = random_bytes(random, 28 * 5);
    let mut bits = send(random, &code, Format::Bits, &message).0;
    for (frame, count) in [(1, 1), (2, 4), (3, 5)] {
        // The outer code keeps some checks in hand, but four errors it could never correct.
        (0..count).for_each(|index| bits[frame * FRAME + 44 + 17 * 3 * index..][..14].fill(1));
    }
    let failures = decode(random, &code, Format::Bits, &bits).failures;
    assert!(failures.iter().all(|failure| failure.word > 1) && failures.iter().any(|failure| failure.word == 3));
    assert_eq!(decode(random, &common::code("efm"), Format::Bits, &bits).summary.failed, 3);
}

fn scratched(random: &mut impl Rng, clean: &[u8], burst: Range<usize>, kind: usize) -> Reception {
    let mut bits = clean.to_vec();
    scratch(random, &mut bits[burst], kind);
    decode(random, &code("cd-audio | efm"), Format::Bits, &bits)
}

#[test]
fn a_scratch_of_fourteen_frames_leaves_the_samples_exact() {
    let random = &mut seeded(4);
    let audio = music(random, 6 * 130);
    let clean = send(random, &code("cd-audio | efm"), Format::Bits, &audio).0;
    let last = clean.len() - 14 * FRAME;
    for round in 0..600 {
        let start = [0, 1, 300, last, last - 1, last - 300].get(round / 4).copied();
        let start = start.unwrap_or_else(|| random.random_range(0..last));
        let reception = scratched(random, &clean, start..start + 14 * FRAME, round);
        assert!(reception.message == audio && reception.summary.failed == 0, "kind {} at {start}", round % 4);
    }
}

#[test]
fn a_longer_scratch_is_concealed_and_counted() {
    let random = &mut seeded(5);
    let audio = music(random, 6 * 400);
    let clean = send(random, &code("cd-audio | efm"), Format::Bits, &audio).0;
    for round in 0..40 {
        let start = random.random_range(130 * FRAME..300 * FRAME);
        let Reception { message, summary, .. } = scratched(random, &clean, start..start + 44 * FRAME, round);
        let errors: Vec<_> = samples(&message).zip(samples(&audio)).map(|(a, b)| a.abs_diff(b)).collect();
        assert!(summary.failed > 0 && summary.longest_gap == 1, "{summary:?}");
        assert!(errors.len() == 4800 && errors.iter().all(|&error| error < 16));
        assert!((1..=summary.concealed as usize).contains(&errors.iter().filter(|&&error| error > 0).count()));
    }
    let lost = scratched(random, &clean, 130 * FRAME..330 * FRAME, 0);
    assert!(lost.summary.longest_gap > 64 && samples(&lost.message).skip(12 * 150).take(100).all(|sample| sample == 0));
}

#[test]
fn the_decoder_joins_anywhere_and_rides_out_slips() {
    let (random, code) = (&mut seeded(6), code("cd-audio | efm | nrzm"));
    let audio = music(random, 6 * 300);
    let clean = send(random, &code, Format::Bits, &audio).0;
    for _ in 0..60 {
        let (mut bits, place, count) =
            (clean.clone(), random.random_range(5 * FRAME..390 * FRAME), random.random_range(1..200));
        if random.random() {
            bits.drain(place..place + count);
        } else {
            bits.splice(place..place, vec![0; count]);
        }
        let skipped = random.random_range(0..3 * FRAME);
        let reception = decode(random, &code, Format::Bits, &bits[skipped..]);
        assert!(reception.message == audio[24 * skipped.div_ceil(FRAME)..], "{count} at {place}, from {skipped}");
    }
}

#[test]
fn frames_too_few_for_a_sample_are_a_failure() {
    let (random, disc) = (&mut seeded(10), code("cd-audio | efm"));
    let bits = send(random, &disc, Format::Bits, &[7; 24]).0;
    for (frames, failed, bytes) in [(1, 1, 0), (110, 1, 0), (111, 0, 0), (112, 0, 24)] {
        let reception = decode(random, &disc, Format::Bits, &bits[..frames * FRAME]);
        assert_eq!((reception.summary.failed, reception.message.len()), (failed, bytes), "{frames}");
    }
}

#[test]
fn a_sector_has_the_header_and_checks_of_the_standard() {
    let random = &mut seeded(7);
    let data = random_bytes(random, 2 * 2048);
    let sectors = send(random, &code("cd-rom(start=44849)"), Format::Bytes, &data).0;
    let crc: Crc = "CRC-32/CD-ROM-EDC".parse().unwrap();
    for ((sector, data), address) in sectors.chunks(SECTOR).zip(data.chunks(2048)).zip([[9, 0x59, 0x74], [0x10, 0, 0]])
    {
        assert_eq!(sector[..16], [&[0][..], &[255; 10], &[0], &address, &[1]].concat());
        assert_eq!((&sector[16..2064], &sector[2068..2076]), (data, &[0; 8][..]));
        assert_eq!(sector[2064..2068], (crc.checksum(&sector[..2064]) as u32).to_le_bytes());
        for plane in 0..2 {
            let byte = |word: usize| sector[12 + 2 * word + plane];
            assert!((0..43).all(|column| has_roots((0..26).map(|row| byte(43 * row + column)), 2)));
            let diagonal =
                |q: usize| (0..43).map(move |index| (44 * index + 43 * q) % 1118).chain([1118 + q, 1144 + q]);
            assert!((0..26).all(|q| has_roots(diagonal(q).map(byte), 2)));
        }
    }
}

#[test]
fn sectors_are_repaired_or_reported_but_never_wrong() {
    let (random, code) = (&mut seeded(8), code("cd-rom"));
    let data = random_bytes(random, 300 * 2048);
    let clean = send(random, &code, Format::Bytes, &data).0;
    for (errors, failed) in [(1, 0..1), (20, 0..2), (60, 0..30), (130, 200..301), (600, 300..301)] {
        let mut sectors = clean.clone();
        for sector in sectors.chunks_mut(SECTOR) {
            let places = rand::seq::index::sample(random, SECTOR, errors);
            places.into_iter().for_each(|place| sector[place] ^= random.random_range(1..=255));
        }
        let Reception { message, summary, failures } = decode(random, &code, Format::Bytes, &sectors);
        assert!(failed.contains(&summary.failed), "{errors} errors: {summary:?}");
        for (index, (got, sent)) in (0..).zip(message.chunks(2048).zip(data.chunks(2048))) {
            assert!(got == sent || failures.iter().any(|failure| failure.word == index));
        }
    }
}

#[test]
fn erased_rows_of_a_sector_are_filled_in() {
    let (random, code) = (&mut seeded(9), code("cd-rom"));
    let data = random_bytes(random, 2048);
    let (mut sector, mut mask) = (send(random, &code, Format::Bytes, &data).0, [0; SECTOR]);
    sector[700..700 + 172].fill(0);
    mask[700..700 + 172].fill(1);
    let (mut decoder, mut message) = (Decoder::new(&code, Format::Bytes).unwrap(), Vec::new());
    assert!(decoder.push_with_erasures(&sector, &mask, &mut message).unwrap().is_empty());
    assert!(decoder.finish(&mut message).unwrap().is_empty() && message == data);
}

#[test]
fn the_small_scheme_of_the_textbook_gives_its_table() {
    let keys = "q=16,fcr=0,order=asc,systematic=false";
    let code = code(&format!("rs(8,4,{keys}) | delay(2) | rs(12,8,{keys})"));
    let powers = "4 - - 3 1 12 3 - - - 2 4 - - - 13 1 - - - - 3 2 - - - - - 4 4 - 1 - - - - - - - - 1 - - - - - - 0";
    let element = |power: &str| power.parse().map_or(0, |power| code.field().alpha_power(power));
    let sent = code.encode(&powers.split(' ').map(element).collect::<Vec<_>>()).unwrap();
    // The book writes the coefficient of 1 first.
    let row = |index: usize| {
        let symbols = sent[12 * index..][..12].iter().map(|symbol| format!("{:04b}", symbol.reverse_bits() >> 12));
        symbols.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(sent.len(), 12 * (12 + 14));
    assert_eq!(row(0), "0100 1110 1001 1101 1110 0000 0000 0000 0000 0000 0000 0000");
    assert_eq!(row(7), "0100 0110 1100 0010 0011 1100 1101 1110 0000 0000 0000 0000");
    assert_eq!(row(17), "0000 0000 0000 1111 0011 0111 0001 0010 1110 0001 1100 1011");
}
