//! Every kernel against a plain Viterbi decoder that has no pieces, no tags and wide metrics.

use alloc::vec;
use alloc::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::{Convolutional, ConvolutionalBuilder, Decoding, Termination};
use crate::algebra::Bits;
use crate::kernel::{self, Kernel};

fn kernels() -> impl Iterator<Item = &'static dyn Kernel> {
    kernel::available().into_iter().chain([&kernel::Wide as &dyn Kernel])
}

/// For a code of rate 1/n. With a window, each block is traced from the end of the next.
fn plain_viterbi(code: &Convolutional, soft: &[i8], window: usize) -> Bits {
    let (register, largest) = (&code.0.register, i32::from(code.viterbi().plan().largest));
    let (states, steps) = (1 << register.memory, soft.len() / code.outputs());
    let far = if code.termination() == Termination::Stream { 0 } else { 1 << 40 };
    let (mut metrics, mut decisions, mut best) = (vec![far; states], Vec::new(), Vec::new());
    let sent: Vec<_> = (0..2 * states).map(|content| register.outputs(content as u32) ^ register.inverted).collect();
    metrics[0] = 0i64;
    for symbols in soft.chunks(code.outputs()) {
        let size = |value: i8| i64::from((i32::from(value).abs().min(127) * (largest + largest % 2) + 127) / 128);
        let miss = |content: usize, (output, &value): (usize, &i8)| {
            size(value) * i64::from((sent[content] >> output & 1 == 1) != (value > 0))
        };
        let arrival = |content: usize| {
            metrics[content >> 1] + symbols.iter().enumerate().map(|symbol| miss(content, symbol)).sum::<i64>()
        };
        let pairs: Vec<_> = (0..states).map(|state| (arrival(state), arrival(state + states))).collect();
        decisions.push(pairs.iter().map(|(low, high)| high < low).collect::<Vec<_>>());
        metrics = pairs.iter().map(|&(low, high)| low.min(high)).collect();
        best.push((0..states).min_by_key(|&state| (metrics[state], state.reverse_bits())).unwrap());
    }
    if code.termination() == Termination::Tail {
        best[steps - 1] = 0;
    }
    let mut path = vec![false; steps];
    for start in (0..steps).step_by(window) {
        let end = steps.min(start + 2 * window);
        let mut state = best[end - 1];
        for step in (start..end).rev() {
            path[step] = state & 1 == 1;
            state = (state + states * usize::from(decisions[step][state])) >> 1;
        }
    }
    path[..steps - code.tail()].iter().copied().collect()
}

fn random_code(random: &mut impl Rng, length: usize, outputs: usize) -> ConvolutionalBuilder {
    let ends = if random.random() { 1 | 1 << (length - 1) } else { 0 };
    let mut generators: Vec<_> = (0..outputs).map(|_| random.random_range(1..1 << length) | ends).collect();
    generators[0] |= 1 << (length - 1);
    let inverted: Vec<_> = (0..outputs).map(|_| random.random()).collect();
    let termination = *[Termination::Tail, Termination::Truncate, Termination::Stream].choose(random).unwrap();
    Convolutional::builder(length, &generators).invert(&inverted).termination(termination)
}

/// Noise, ties, and the extremes that drive the metrics furthest apart, in stretches.
fn hostile_signal(random: &mut impl Rng, code: &Convolutional, bits: usize) -> Vec<i8> {
    let is_ones = random.random_ratio(1, 3);
    let sent = code.encode(&(0..bits).map(|_| is_ones || random.random()).collect()).unwrap();
    let mut kind = 0;
    let receive = |bit: bool| {
        kind = if random.random_ratio(1, 150) { random.random_range(0..5) } else { kind };
        let value = match kind {
            0 => [-128, 127][usize::from(bit)],
            1 => random.random(),
            2 => [-128, 127][random.random_range(0..2usize)],
            3 => [-1, 1][usize::from(bit ^ random.random_ratio(1, 8))],
            _ => [-40, 40][usize::from(bit)] + random.random_range(-70..=70i8),
        };
        if value == 0 { 1 } else { value }
    };
    sent.iter().map(receive).collect()
}

/// It has its own seed, so that the cases do not depend on how many kernels a machine has.
fn in_pieces(code: &Convolutional, soft: &[i8]) -> Bits {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(soft.len() as u64);
    let (mut decoding, mut message, mut start, mut end) = (Decoding::new(code), Bits::new(), 0, 0);
    while start < soft.len() {
        end = soft.len().min(end + random.random_range(1..3000));
        let stretch = decoding.advance(&soft[start..end], end == soft.len(), false);
        message.append(&stretch.message);
        start += stretch.symbols;
    }
    message
}

#[test]
fn every_kernel_finds_the_path_of_a_plain_decoder() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let small = (0..90).map(|round| (2 + round % 9, [2, 2, 3, 4, 2, 5, 2, 8, 3, 16][round % 10]));
    for (length, outputs) in small.chain([(11, 2), (12, 3), (13, 7), (15, 6), (16, 2), (16, 16)]) {
        let (builder, bits) =
            (random_code(random, length, outputs), random.random_range(1..3000.min(1 << (21 - length))));
        let portable = builder.build_for(&kernel::Portable).unwrap();
        // A very short stream settles a tie in its own way: for the start in state 0.
        let bits = bits + if portable.termination() == Termination::Stream { portable.viterbi().depth } else { 0 };
        let soft = hostile_signal(random, &portable, bits);
        let expected = plain_viterbi(&portable, &soft, usize::MAX / 4);
        for kernel in kernels() {
            let code = builder.build_for(kernel).unwrap();
            assert!(code.decode_soft(&soft).unwrap() == expected, "{} on {code}", kernel.name());
            assert!(in_pieces(&code, &soft) == expected, "{} on {code} in pieces", kernel.name());
        }
    }
}

#[test]
fn long_words_and_batches_of_frames_get_the_best_path_too() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for (length, generators) in [(3, [7, 5]), (4, [0o11, 0o16]), (7, [0o171, 0o133]), (9, [0o561, 0o753])] {
        for frame in [30_000, 10_000, 600, 5] {
            let builder = Convolutional::builder(length, &generators).frame(frame);
            let portable = builder.build_for(&kernel::Portable).unwrap();
            let (soft, mut expected) = (hostile_signal(random, &portable, 30_000.min(frame * 51)), Bits::new());
            soft.chunks(2 * (frame + length - 1))
                .for_each(|soft| expected.append(&plain_viterbi(&portable, soft, 1 << 20)));
            for kernel in kernels() {
                let decoded = builder.build_for(kernel).unwrap().decode_soft(&soft).unwrap();
                assert!(decoded == expected, "{} on {portable}", kernel.name());
            }
        }
    }
}

/// Bundles take these, with every count of empty lanes and steps left over.
#[test]
fn the_usual_codes_get_the_best_path_with_a_run_in_each_lane() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(5);
    for round in 0..22 {
        let (length, outputs) = if round < 4 { (7, 2) } else { (7 + round % 3, 2 + round / 3 % 3) };
        let mut generators: Vec<_> =
            (0..outputs).map(|_| random.random_range(0..1 << length) | 1 | 1 << (length - 1)).collect();
        if round < 4 {
            generators = [[0o171, 0o133], [0o133, 0o171]][round % 2].to_vec();
        }
        let (frame, frames) =
            if round % 4 < 2 { (random.random_range(40..500), random.random_range(5..45)) } else { (11_000, 1) };
        let inverted: Vec<_> = (0..outputs).map(|_| random.random()).collect();
        let builder = Convolutional::builder(length, &generators).invert(&inverted).frame(frame);
        let portable = builder.build_for(&kernel::Portable).unwrap();
        let (soft, mut expected) = (hostile_signal(random, &portable, frame * frames), Bits::new());
        soft.chunks(outputs * (frame + length - 1))
            .for_each(|soft| expected.append(&plain_viterbi(&portable, soft, 1 << 20)));
        for kernel in kernels() {
            let decoded = builder.build_for(kernel).unwrap().decode_soft(&soft).unwrap();
            assert!(decoded == expected, "{} on {portable}", kernel.name());
        }
    }
}

#[test]
fn a_window_gives_the_same_bits_on_every_kernel_and_for_any_pieces() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    for (length, window) in [(3, 1), (3, 9), (5, 4), (7, 35), (7, 100), (7, 500), (8, 13)] {
        let standard = Convolutional::builder(7, &[0o171, 0o133]);
        let builder = if window == 100 { standard } else { random_code(random, length, 2) }.window(window);
        let portable = builder.build_for(&kernel::Portable).unwrap();
        let soft = hostile_signal(random, &portable, 9000);
        let expected = plain_viterbi(&portable, &soft, window);
        for kernel in kernels() {
            let code = builder.build_for(kernel).unwrap();
            assert!(code.decode_soft(&soft).unwrap() == expected, "{} on {code}", kernel.name());
            assert!(in_pieces(&code, &soft) == expected, "{} on {code} in pieces", kernel.name());
        }
    }
}

#[test]
fn every_kernel_closes_the_same_loop_and_takes_punctured_inputs_alike() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(4);
    for round in 0..60 {
        let builder = match round % 3 {
            0 => random_code(random, 2 + round % 7, 3),
            1 => random_code(random, 3 + round % 7, 2).puncture(&[[1, 1, 0], [1, 0, 1]]),
            _ => Convolutional::builder(3, &[7, 1, 4]).register(4, &[2, 0o15, 0o17]),
        };
        let builder = builder.termination(Termination::TailBite);
        let portable = builder.build_for(&kernel::Portable).unwrap();
        let soft: Vec<_> =
            (0..portable.word_bits(2 + round as u64)).map(|_| [-2, -1, 1, 2][random.random_range(0..4usize)]).collect();
        for kernel in kernels() {
            let code = builder.build_for(kernel).unwrap();
            assert_eq!(code.decode_soft(&soft), portable.decode_soft(&soft), "{} on {code}", kernel.name());
        }
    }
}
