//! Convolutional codes against a shift register written out, and against brute force.

mod common;

use codeword::algebra::Bits;
use codeword::{Convolutional, Error, Termination, Word};
use common::{code, seeded};
use rand::prelude::*;

/// An encoder as the diagram has it: a register for each input.
#[derive(Debug)]
struct Diagram {
    lengths: Vec<usize>,
    generators: Vec<Vec<u32>>,
    feedback: Option<Vec<u32>>,
    inverted: Vec<bool>,
    puncturing: Vec<Vec<u8>>,
    termination: Termination,
}

impl Diagram {
    fn random(random: &mut impl Rng) -> Self {
        let inputs = *[1, 1, 1, 2, 3].choose(random).unwrap();
        let lengths: Vec<usize> = (0..inputs).map(|_| random.random_range(2..=[0, 7, 4, 3][inputs])).collect();
        let (outputs, period) = (inputs + random.random_range(1..=2), random.random_range(1..=4));
        let generators =
            lengths.iter().map(|length| (0..outputs).map(|_| random.random_range(1..1 << length)).collect()).collect();
        let feedback = lengths.iter().map(|length| random.random_range(1 << (length - 1)..1 << length)).collect();
        let mut puncturing = vec![vec![1; period]; outputs];
        (1..period).for_each(|tick| puncturing[random.random_range(0..outputs)][tick] = 0);
        let terminations = [Termination::Tail, Termination::Truncate, Termination::TailBite, Termination::Stream];
        let (inverted, termination) =
            ((0..outputs).map(|_| random.random()).collect(), *terminations.choose(random).unwrap());
        Self {
            lengths,
            generators,
            feedback: random.random_ratio(1, 3).then_some(feedback),
            inverted,
            puncturing,
            termination,
        }
    }

    fn code(&self) -> Convolutional {
        let first = Convolutional::builder(self.lengths[0], &self.generators[0]);
        let builder = self
            .lengths
            .iter()
            .zip(&self.generators)
            .skip(1)
            .fold(first, |builder, (&length, row)| builder.register(length, row));
        let builder = self.feedback.iter().fold(builder, |builder, taps| builder.feedback(taps));
        builder.invert(&self.inverted).puncture(&self.puncturing).termination(self.termination).build().unwrap()
    }

    fn states(&self) -> u32 {
        1 << self.lengths.iter().map(|length| length - 1).sum::<usize>()
    }

    /// The next state and the outputs. With no inputs, each register takes whatever empties it.
    fn tick(&self, mut state: u32, inputs: Option<&[bool]>) -> (u32, Vec<bool>) {
        let (mut next, mut place, mut outputs) = (0, 0, self.inverted.clone());
        for (index, length) in self.lengths.iter().enumerate() {
            let cells = state % (1 << (length - 1));
            let feedback = self.feedback.as_ref().map_or(0, |taps| (taps[index] & cells).count_ones() % 2);
            let content = inputs.map_or(0, |inputs| u32::from(inputs[index]) ^ feedback) << (length - 1) | cells;
            outputs
                .iter_mut()
                .zip(&self.generators[index])
                .for_each(|(output, taps)| *output ^= (taps & content).count_ones() % 2 == 1);
            (next, place, state) = (next | content >> 1 << place, place + length - 1, state >> (length - 1));
        }
        (next, outputs)
    }

    fn sent(&self, tick: usize, outputs: Vec<bool>) -> impl Iterator<Item = bool> {
        outputs.into_iter().zip(&self.puncturing).filter(move |(_, row)| row[tick % row.len()] == 1).map(|(bit, _)| bit)
    }

    /// Every word that the decoder must take for this message.
    fn words(&self, message: &[bool]) -> Vec<Vec<bool>> {
        let starts =
            if matches!(self.termination, Termination::TailBite | Termination::Stream) { self.states() } else { 1 };
        let tail = if self.termination == Termination::Tail { self.lengths.iter().max().unwrap() - 1 } else { 0 };
        let word = |start: u32| {
            let (mut state, mut word) = (start, Vec::new());
            for (tick, inputs) in message.chunks(self.lengths.len()).map(Some).chain(vec![None; tail]).enumerate() {
                let outputs;
                (state, outputs) = self.tick(state, inputs);
                word.extend(self.sent(tick, outputs));
            }
            (self.termination != Termination::TailBite || state == start).then_some(word)
        };
        (0..starts).filter_map(word).collect()
    }
}

fn bits_of(number: u32, count: usize) -> Vec<bool> {
    (0..count).rev().map(|bit| number >> bit & 1 == 1).collect()
}

fn all_messages(bits: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1 << bits).map(move |number| bits_of(number, bits))
}

#[test]
fn the_encoder_and_the_state_table_follow_the_diagram() {
    let random = &mut seeded(1);
    for _ in 0..400 {
        let diagram = Diagram::random(random);
        let (code, inputs) = (diagram.code(), diagram.lengths.len());
        let message: Vec<bool> = (0..inputs * random.random_range(1..70)).map(|_| random.random()).collect();
        let (words, sent) = (diagram.words(&message), code.encode(&message.iter().copied().collect()));
        if diagram.termination == Termination::TailBite && words.len() != 1 {
            assert!(sent.unwrap_err().to_string().contains("no unique start state"), "{code}");
        } else {
            assert_eq!(sent.unwrap().iter().collect::<Vec<_>>(), words[0], "{code}");
            assert_eq!(code.word_length(message.len()), words[0].len(), "{code}");
        }
        let (state, input) = (random.random_range(0..diagram.states()), random.random_range(0..1 << inputs));
        let (next, outputs) = code.transition(state, input).unwrap();
        assert_eq!(
            (next, bits_of(outputs, code.outputs())),
            diagram.tick(state, Some(&bits_of(input, inputs))),
            "{code}"
        );
        assert_eq!(common::code(&code.to_string()).to_string(), code.to_string());
    }
}

#[test]
fn viterbi_finds_as_good_a_word_as_brute_force_for_every_termination() {
    let (random, mut checked) = (&mut seeded(2), [0; 4]);
    for round in 0..500 {
        let diagram = Diagram::random(random);
        let (code, inputs) = (diagram.code(), diagram.lengths.len());
        let bits = inputs * random.random_range(1..=7 / inputs);
        let Ok(word) = code.encode(&Bits::from_iter(vec![false; bits])) else { continue };
        let values: &[i8] = if round % 2 == 0 { &[-1, 1, -1, 1, 0] } else { &[-127, -90, -33, -5, 0, 7, 41, 100, 127] };
        let soft: Vec<_> = (0..word.len()).map(|_| *values.choose(random).unwrap()).collect();
        let agreement = |word: Vec<bool>| {
            word.iter().zip(&soft).map(|(&bit, &value)| i32::from(value) * if bit { 1 } else { -1 }).sum::<i32>()
        };
        let best = |message: Vec<bool>| diagram.words(&message).into_iter().map(agreement).max();
        if let Ok(decoded) = code.decode_soft(&soft) {
            assert_eq!(best(decoded.iter().collect()), all_messages(bits).filter_map(best).max(), "{code} on {soft:?}");
            checked[diagram.termination as usize] += 1;
        }
    }
    assert!(checked.iter().all(|&count| count > 70), "{checked:?}");
}

#[test]
fn the_textbook_decoders_show_the_digits_on_which_the_closest_walks_agree() {
    let random = &mut seeded(3);
    for _ in 0..150 {
        let diagram = Diagram { termination: Termination::Truncate, ..Diagram::random(random) };
        let (inputs, spec) = (diagram.lengths.len(), diagram.code().to_string());
        let ticks = 9 / inputs;
        let (window, length) = (random.random_range(1..=ticks), diagram.words(&vec![false; ticks * inputs])[0].len());
        let received: Vec<bool> = (0..length).map(|_| random.random()).collect();
        // The digits of `tick` among the walks that begin with `known` and end a window later.
        let decide = |known: &[bool], tick: usize| {
            let walks: Vec<_> =
                all_messages((tick + window) * inputs - known.len()).map(|rest| [known, &rest].concat()).collect();
            let distance =
                |walk: &Vec<bool>| diagram.words(walk)[0].iter().zip(&received).filter(|(a, b)| a != b).count();
            let least = walks.iter().map(distance).min();
            let closest: Vec<_> = walks.iter().filter(|walk| Some(distance(walk)) == least).collect();
            let digit = |place: usize| {
                closest.iter().all(|walk| walk[place] == closest[0][place]).then(|| u16::from(closest[0][place]))
            };
            (tick * inputs..(tick + 1) * inputs).map(digit).collect::<Vec<_>>()
        };
        for decoder in ["truncated", "exhaustive"] {
            let mut expected: Vec<Option<u16>> = Vec::new();
            for tick in 0..=ticks - window {
                let known: Vec<_> =
                    expected.iter().filter(|_| decoder == "exhaustive").map(|&digit| digit == Some(1)).collect();
                expected.extend(decide(&known, tick));
            }
            let code = code(&spec.replace("decoder=viterbi", &format!("window={window},decoder={decoder}")));
            let decoded = code.decode(&received.iter().map(|&bit| Some(u16::from(bit))).collect()).unwrap();
            assert_eq!(decoded.message().iter().collect::<Vec<_>>(), expected, "{code}");
        }
    }
}

#[test]
fn the_catastrophic_test_the_distance_and_the_windows_agree_with_the_state_diagram() {
    let (random, mut catastrophic) = (&mut seeded(4), 0);
    for _ in 0..300 {
        let mut diagram = Diagram::random(random);
        diagram.inverted.fill(false);
        let (code, states, period) = (diagram.code(), diagram.states() as usize, diagram.puncturing[0].len());
        // From node, to node, weight, and whether the input is not zero. A node is a tick and a state.
        let edges: Vec<_> = (0..period * states)
            .flat_map(|node| all_messages(diagram.lengths.len()).map(move |inputs| (node, inputs)))
            .map(|(node, inputs)| {
                let (next, outputs) = diagram.tick((node % states) as u32, Some(&inputs));
                let weight = diagram.sent(node / states, outputs).filter(|&bit| bit).count();
                (node, (node / states + 1) % period * states + next as usize, weight, inputs.contains(&true))
            })
            .collect();
        let mut silent: Vec<_> = edges.iter().filter(|edge| edge.2 == 0).collect();
        for _ in 0..states * period {
            let all = silent.clone();
            silent
                .retain(|edge| all.iter().any(|other| other.0 == edge.1) && all.iter().any(|other| other.1 == edge.0));
            if silent.len() == all.len() {
                break;
            }
        }
        assert_eq!(code.is_catastrophic(), silent.iter().any(|edge| edge.3), "{code}");
        catastrophic += usize::from(code.is_catastrophic());
        if silent.len() > period {
            assert!(code.spectrum(3).is_err() && code.windows().is_err());
            continue;
        }
        // The lightest walks of 1, 2, … ticks that leave state 0 at once.
        let (mut weights, mut lightest) = (vec![999; period * states], Vec::new());
        edges
            .iter()
            .filter(|edge| edge.0 % states == 0 && edge.3)
            .for_each(|edge| weights[edge.1] = weights[edge.1].min(edge.2));
        for _ in 0..400 {
            lightest.push(*weights.iter().min().unwrap());
            let before = std::mem::replace(&mut weights, vec![999; period * states]);
            edges.iter().for_each(|edge| weights[edge.1] = weights[edge.1].min(before[edge.0] + edge.2));
        }
        let distance = lightest[399];
        let windows: Vec<_> = (1..=(distance - 1) / 2)
            .map(|errors| 1 + lightest.partition_point(|&weight| weight <= 2 * errors))
            .collect();
        assert_eq!((code.free_distance(), code.windows()), (Ok(distance), Ok(windows)), "{code}");
        assert!(code.spectrum(2).unwrap()[0].paths > 0);
    }
    assert!((20..200).contains(&catastrophic), "{catastrophic}");
}

#[test]
fn spectra_have_their_published_values() {
    let spectrum = |spec| code(spec).as_convolutional().unwrap().spectrum(5).unwrap();
    let counts =
        |spec| spectrum(spec).iter().map(|term| (term.weight, term.paths, term.bit_errors)).collect::<Vec<_>>();
    // The transfer function is D⁵N / (1 − 2DN).
    assert_eq!(counts("conv(3,[7,5])"), [(5, 1, 1), (6, 2, 4), (7, 4, 12), (8, 8, 32), (9, 16, 80)]);
    assert_eq!(counts("conv(7,[133,171],puncture=[110;101])")[..3], [(5, 8, 42), (6, 31, 201), (7, 160, 1492)]);
    // Feedback changes the messages, and not the words.
    assert_eq!(counts("conv(3,[7,5],feedback=7)")[..2], [(5, 1, 3), (6, 2, 6)]);
}

#[test]
fn long_registers_encode_and_say_that_they_do_not_decode() {
    let code = Convolutional::new(24, &[0o5123_4567, 0o7000_0001]).unwrap();
    let sent = code.encode(&Bits::from_iter([true])).unwrap();
    assert!(
        sent.iter().step_by(2).eq(bits_of(0o5123_4567, 24))
            && sent.iter().skip(1).step_by(2).eq(bits_of(0o7000_0001, 24))
    );
    assert!(code.decode(&sent).unwrap_err().to_string().contains("the limit is 16"));
}

#[test]
fn a_bit_of_which_nothing_was_received_is_a_failure() {
    let code = code("conv(3,[7,5])");
    let decode = |text| {
        code.decode(&Word::parse(text, code.field()).unwrap()).map(|decoded| decoded.message().symbols().to_vec())
    };
    assert_eq!(decode("11 1? ?? ?? 00 10 11"), Ok(vec![1, 0, 1, 0, 1]));
    assert_eq!(decode("11 ?? ?? ?? 00 10 11"), Err(Error::Uncorrectable));
}
