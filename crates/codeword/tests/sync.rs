//! The frame synchroniser, on signals with every trouble that a receiver meets.

mod common;

use codeword::Code;
use codeword::stream::{Decoder, Format};
use common::{Reception, code, decode, gaussian, modulate, random_bytes, receive, seeded, send};
use rand::prelude::*;

const FRAMES: usize = 8;

/// Each with the deviation of noise that it bears with ease.
const LINKS: &[(&str, f32)] = &[
    ("ccsds", 22.0),
    ("ccsds(conv=false)", 12.0),
    ("ccsds(depth=2,k=100,e=8)", 20.0),
    ("voyager", 22.0),
    ("rs(255,223) | sync(0x1ACFFC1D)", 12.0),
    ("ccsds(basis=conventional,conv=false) | nrzm | conv(7,[171,133],termination=stream)", 20.0),
    ("ccsds(conv=false) | conv(7,[171,133],puncture=[101;110],termination=stream)", 14.0),
    ("ccsds(conv=false) | conv(5,[27,31])", 16.0),
    ("rs(64,40,m=8) | sync(0xEB90) | linear(G=[1000110;0100101;0010011;0001111])", 12.0),
    ("rs(120,96,m=8) | conv(7,[171,133],frame=960) | scramble(ccsds) | sync(0x034776C7272895B0)", 18.0),
];

struct Link {
    code: Code,
    message: Vec<u8>,
    signal: Vec<u8>,
    /// The values of the signal in a frame.
    period: usize,
    deviation: f32,
}

impl Link {
    fn new(random: &mut impl Rng, (spec, deviation): (&str, f32)) -> Self {
        let code = code(spec);
        let frame = send(random, &code, Format::Bits, &[0]).1 + 1;
        let message = random_bytes(random, FRAMES * frame);
        let bits = send(random, &code, Format::Bits, &message).0;
        Self { code, message, signal: modulate(random, &bits, deviation), period: bits.len() / FRAMES, deviation }
    }

    fn receive(&self, random: &mut impl Rng, signal: &[u8]) -> Reception {
        decode(random, &self.code, Format::I8, signal)
    }

    /// The numbers of the frames that come out, and the count of those that failed.
    #[track_caller]
    fn frames(&self, random: &mut impl Rng, signal: &[u8]) -> (Vec<usize>, u64) {
        let (reception, size) = (self.receive(random, signal), self.message.len() / FRAMES);
        let number = |frame: &[u8]| self.message.chunks(size).position(|sent| sent == frame);
        let numbers: Option<Vec<_>> = reception.message.chunks(size).map(number).collect();
        assert_eq!(reception.failures.len() as u64, reception.summary.failed);
        (
            numbers.unwrap_or_else(|| panic!("{}: a frame came out that was never sent", self.code)),
            reception.summary.failed,
        )
    }

    fn noise(&self, random: &mut impl Rng, count: usize) -> Vec<u8> {
        (0..count).map(|_| (2.0 * self.deviation * gaussian(random)) as i8 as u8).collect()
    }
}

fn negated(signal: &[u8]) -> Vec<u8> {
    signal.iter().map(|&value| (value as i8).saturating_neg() as u8).collect()
}

fn all_but(lost: &[usize]) -> Vec<usize> {
    (0..FRAMES).filter(|frame| !lost.contains(frame)).collect()
}

fn for_each_link(seed: u64, check: impl Fn(&mut rand::rngs::Xoshiro256PlusPlus, &Link)) {
    let random = &mut seeded(seed);
    for &link in LINKS.iter().cycle().take(3 * LINKS.len()) {
        let link = Link::new(random, link);
        check(random, &link);
    }
}

#[test]
fn polarity_and_phase_are_found_and_noise_yields_nothing() {
    for_each_link(1, |random, link| {
        let [before, between, after] =
            [(); 3].map(|()| random.random_range(0..30_000)).map(|count| link.noise(random, count));
        let signal = [&before[..], &link.signal, &between, &negated(&link.signal), &after].concat();
        assert_eq!(link.frames(random, &signal), ([all_but(&[]), all_but(&[])].concat(), 0), "{}", link.code);
    });
}

#[test]
fn a_frame_cut_off_at_either_end_is_no_error() {
    for_each_link(2, |random, link| {
        let (start, cut) =
            (random.random_range(link.period / 20..link.period - 20), random.random_range(200..link.period));
        assert_eq!(
            link.frames(random, &link.signal[start..link.signal.len() - cut]),
            (all_but(&[0, 7]), 0),
            "{}",
            link.code
        );
    });
}

#[test]
fn the_copy_of_the_marker_in_every_voyager_frame_misleads_nobody() {
    let random = &mut seeded(3);
    let (mut link, marker) = (Link::new(random, LINKS[3]), 0x0391_5ed3u32.to_be_bytes());
    link.message
        .chunks_mut(828)
        .for_each(|frame| [0, 8].into_iter().for_each(|start| frame[start..start + 4].copy_from_slice(&marker)));
    let signal = send(random, &link.code, Format::I8, &link.message).0;
    assert_eq!(link.frames(random, &signal), (all_but(&[]), 0));
    assert_eq!(link.frames(random, &signal[70..]), (all_but(&[0]), 0));
}

#[test]
fn a_missed_marker_loses_no_frame() {
    for_each_link(4, |random, link| {
        let mut signal = link.signal.clone();
        for frame in [0, 2, 4, 5, 7] {
            signal[frame * link.period..][..24].copy_from_slice(&link.noise(random, 24));
        }
        assert_eq!(link.frames(random, &signal), (all_but(&[]), 0), "{}", link.code);
    });
}

#[test]
fn a_slip_or_a_turn_of_polarity_costs_one_frame() {
    for_each_link(5, |random, link| {
        let (head, tail) =
            link.signal.split_at(3 * link.period + random.random_range(link.period / 3..link.period / 2));
        let (lost, extra) = (random.random_range(2..link.period / 3), link.noise(random, 1));
        for rest in [tail[1..].into(), [&extra, tail].concat(), tail[lost..].into(), negated(&tail[1..])] {
            assert_eq!(link.frames(random, &[head, &rest].concat()), (all_but(&[3]), 1), "{}", link.code);
        }
    });
}

#[test]
fn a_fade_fails_each_frame_in_it_and_keep_failed_keeps_their_places() {
    for_each_link(6, |random, link| {
        let (fade, size) = (link.period + 150..5 * link.period - 150, link.message.len() / FRAMES);
        for filling in [vec![0; fade.len()], vec![100; fade.len()], link.noise(random, fade.len())] {
            let mut signal = link.signal.clone();
            signal[fade.clone()].copy_from_slice(&filling);
            assert_eq!(link.frames(random, &signal), (all_but(&[1, 2, 3, 4]), 4), "{}", link.code);
            let kept = receive(random, Decoder::keep_failed(&link.code, Format::I8).unwrap(), &signal);
            assert!(kept.message[5 * size..] == link.message[5 * size..]);
            assert!(
                kept.failures
                    .iter()
                    .map(|failure| failure.output_offset)
                    .eq((1..5).map(|frame| Some(frame * size as u64)))
            );
        }
    });
}

#[test]
fn an_idle_line_is_no_frame_although_it_decodes() {
    for_each_link(7, |random, link| {
        for pattern in [&[0u8][..], &[100], &[156], &[100, 156], &[100, 100, 156]] {
            let idle = pattern.repeat(3 * link.period / pattern.len() + 77);
            let signal = [&idle[..], &link.signal, &idle].concat();
            assert_eq!(link.frames(random, &signal), (all_but(&[]), 0), "{} {pattern:?}", link.code);
        }
    });
}

#[test]
fn a_frame_that_is_some_bytes_off_never_passes_for_its_cyclic_shift() {
    let random = &mut seeded(8);
    let link = Link::new(random, LINKS[4]);
    let (head, tail) = link.signal.split_at(3 * link.period);
    for bytes in 1..=16 {
        let late = [head, &link.noise(random, 8 * bytes), tail].concat();
        assert_eq!(link.frames(random, &late), (all_but(&[]), 0));
    }
    // Noise that looks like a marker, right before the first frame.
    let mut near_marker = link.signal[..32].to_vec();
    near_marker[5] = near_marker[5].wrapping_neg();
    assert_eq!(link.frames(random, &[near_marker, link.signal.clone()].concat()), (all_but(&[]), 0));
}

#[test]
fn no_slip_or_turn_or_idle_line_anywhere_in_a_frame_gives_wrong_data() {
    let random = &mut seeded(11);
    for &link in &LINKS[..5] {
        let link = Link::new(random, link);
        let byte = if link.code.to_string().contains("conv(") { 16 } else { 8 };
        for place in (0..22).map(|bytes| bytes * byte).chain([link.period / 2, link.period - 5 * byte]) {
            let (head, tail) = link.signal.split_at(3 * link.period + place + random.random_range(0..2) * byte / 2);
            let (extra, idle) = (link.noise(random, 2 * byte), [100, 156].repeat(link.period));
            // Right after a marker, a turn or an idle line gives a perfect frame, which nobody could tell from a true one.
            if head.len() == 3 * link.period + 4 * byte {
                continue;
            }
            for rest in [tail[byte..].into(), [&extra, tail].concat(), negated(tail), idle, vec![100; 2 * link.period]]
            {
                let (frames, _) = link.frames(random, &[head, &rest].concat());
                assert!(frames.starts_with(&[0, 1, 2]) || place == 0 && frames.starts_with(&[0, 1]), "{}", link.code);
                assert!(rest.len() == 2 * link.period || frames.ends_with(&[4, 5, 6, 7]), "{}", link.code);
            }
        }
    }
}

#[test]
fn weak_markers_in_noise_or_before_an_idle_line_are_no_frames() {
    let random = &mut seeded(12);
    for marker in ["0x47", "0xEB90", "0x1ACFFC1D,errors=8"].repeat(6) {
        let link = Link::new(random, (&format!("rs(255,223) | sync({marker})"), 10.0));
        let signal = [link.noise(random, 100_000), link.signal.clone(), vec![156; 3 * link.period]].concat();
        assert_eq!(link.frames(random, &signal), (all_but(&[]), 0), "{marker}");
    }
}

#[test]
fn frames_of_zeros_are_frames() {
    let (random, code) = (&mut seeded(13), code(LINKS[4].0));
    let bits = send(random, &code, Format::Bits, &[0; 3 * 223]).0;
    let signal = modulate(random, &bits, 14.0);
    assert_eq!(decode(random, &code, Format::I8, &signal).message, [0; 3 * 223]);
}

#[test]
fn a_frame_comes_out_without_waiting_for_the_next() {
    let random = &mut seeded(9);
    let link = Link::new(random, LINKS[0]);
    let (mut decoder, mut message) = (Decoder::new(&link.code, Format::I8).unwrap(), Vec::new());
    let signal = [link.noise(random, 5001), link.signal.clone()].concat();
    for (frame, piece) in [&signal[..5001 + link.period + 400], &signal[5001 + link.period + 400..][..link.period]]
        .into_iter()
        .enumerate()
    {
        assert!(decoder.push(piece, &mut message).unwrap().is_empty());
        assert_eq!(message, link.message[..223 * (frame + 1)]);
    }
}

#[test]
fn frames_without_a_code_are_known_by_their_markers_and_spacing() {
    let random = &mut seeded(10);
    for spec in ["sync(0x1ACFFC1D,frame=800)", "rs(20,12,m=8) | delay(1) | sync(0x1ACFFC1D)"] {
        let (code, message) = (code(spec), random_bytes(random, 600));
        let mut bits = send(random, &code, Format::Bits, &message).0;
        let period = code.length() * code.field().degree() as usize;
        bits[..3].iter_mut().for_each(|bit| *bit ^= 1);
        bits[2 * period..][..32].fill(0);
        let noise: Vec<_> = (0..200_000).map(|_| random.random_range(0..2)).collect();
        let reception = decode(random, &code, Format::Bits, &[&noise[..], &bits, &noise].concat());
        assert_eq!((reception.message, reception.summary.failed), (message, 0), "{spec}");
    }
}

#[test]
fn data_that_a_marker_would_overwrite_for_good_is_refused() {
    let mut encoding =
        code("sync(0xEB90,frame=32,inside=true)").encoder(&b"\xeb\x90ok, and not"[..], Format::Bytes).unwrap();
    assert!(
        std::io::copy(&mut encoding, &mut std::io::sink()).unwrap_err().to_string().contains("must begin with 0xEB90")
    );
}
