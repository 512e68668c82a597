//! Chains without a marker, in every format.

mod common;

use codeword::algebra::{Field, Matrix};
use codeword::stream::Format;
use codeword::{Code, Error, Word};
use common::{code, decode, gaussian, modulate, random_bytes, random_symbols, seeded, send};
use rand::prelude::*;

const STAGES: &[&str] = &[
    "rs(15,11)",
    "rs(40,30,m=8)",
    "rs(7,3,systematic=false)",
    "rs(20,12,m=10) | interleave(3,message=interleaved)",
    "linear(G=[1000110;0100101;0010011;0001111])",
    "rs(12,8,m=8) | interleave(4)",
    "rs(7,5) | delay(2)",
    "conv(3,[7,5])",
    "conv(3,[7,5],invert=[1,0],termination=truncate) | interleave(40)",
    "conv(7,[171,133],puncture=[110;101],invert=[0,1],termination=stream)",
    "conv(4,[13,15],feedback=13)",
    "conv(5,[23,35],termination=tailbite)",
    "conv(5,[23,35],frame=21,termination=tailbite) | delay(1)",
    "conv([3,2],[5,7,0;1,2,3],frame=10)",
    "conv(6,[45,73,51,67],inputs=3)",
    "conv(4,[15,13],decoder=truncated,window=7)",
    "conv(4,[15,13],decoder=exhaustive,window=3)",
    "scramble(ccsds)",
    "scramble(1+x^12+x^17,additive=false)",
    "nrzm",
    "scramble(1+x^14+x^15,init=0xa9,skip=7,frame=96,spare=[8,24])",
    "rs(15,11) | xor(0b101,frame=7)",
    "hamming(3) | pad(before=0b1,after=0x0f)",
    "rs(15,11) | permute([2,0,1])",
    "golay(24) | reverse(8,bits=1)",
    "rs(12,8,m=8) | delay([1,0,3])",
    "rs(12,8,m=8) | interleave(3,places=5,bits=2)",
    "checks(rs(12,8,m=8),[0,3,4,9])",
];

fn symbols(code: &Code, text: &str) -> String {
    Word::from(code.encode(Word::parse(text, code.message_field()).unwrap().symbols()).unwrap()).to_text(code.field())
}

#[test]
fn any_stream_comes_back_through_any_chain_in_any_format() {
    let random = &mut seeded(1);
    for round in 0..900 {
        let count = random.random_range(1..=3);
        let spec = STAGES.sample(random, count).copied().collect::<Vec<_>>().join(" | ");
        let frame = code(&spec).length() * code(&spec).field().degree() as usize;
        let is_framed = round % 5 == 0 && frame < 5000;
        let spec = if is_framed {
            format!("{spec} | sync(0x1ACFFC1D,frame={})", frame * 100usize.div_ceil(frame))
        } else {
            spec
        };
        let code = code(&spec);
        assert_eq!(common::code(&code.to_string()).to_string(), code.to_string());
        let format = [Format::Bytes, Format::Bits, Format::I8, Format::U8, Format::F32, Format::Llr][round % 6];
        let length = random.random_range(0..[4, 40, 300][round / 6 % 3]);
        let mut message = random_bytes(random, length);
        let (coded, padding) = send(random, &code, format, &message);
        message.resize(length + padding, 0);
        let reception = decode(random, &code, format, &coded);
        assert_eq!(reception.message, message, "{spec} as {format:?}, {length} bytes");
        assert_eq!(
            (reception.summary.corrected, reception.summary.failed),
            (0, 0),
            "{spec} as {format:?}, {length} bytes"
        );
    }
}

#[test]
fn a_terminated_code_after_a_systematic_one_adds_no_padding() {
    let random = &mut seeded(2);
    for spec in
        ["conv(7,[171,133])", "rs(255,223) | scramble(ccsds) | nrzm | conv(7,[171,133],puncture=[1000101;1111010])"]
    {
        for length in (0..20).chain([223, 500]) {
            let message = random_bytes(random, length);
            let (coded, padding) = send(random, &code(spec), Format::Bytes, &message);
            // A channel turns the zeros that fill the last byte into soft values too.
            let bits: Vec<_> = coded.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect();
            let soft = modulate(random, &bits, 8.0);
            assert_eq!((decode(random, &code(spec), Format::I8, &soft).message, padding), (message, 0));
        }
    }
}

#[test]
fn plain_stages_do_what_their_definitions_say() {
    let after_identity = |stage| code(&format!("linear(G=[100;010;001],q=7) | {stage}"));
    assert_eq!(symbols(&after_identity("interleave(2)"), "123 456 111"), "142536101010");
    assert_eq!(symbols(&after_identity("interleave(2,message=interleaved)"), "123 456"), "123456");
    assert_eq!(symbols(&after_identity("delay(1)"), "123 456"), "100420053006");
    assert_eq!(symbols(&code("nrzm"), "1011001"), "1101110");
    let random = &mut seeded(3);
    assert_eq!(
        send(random, &code("scramble(ccsds,frame=40)"), Format::Bytes, &[0; 7]).0,
        [0xff, 0x48, 0x0e, 0xc0, 0x9a, 0xff, 0x48]
    );
    // The start of the energy dispersal sequence of DVB.
    assert_eq!(
        send(random, &code("scramble(1+x^14+x^15,init=0b000000010101001,skip=15)"), Format::Bytes, &[0; 2]).0,
        [0x03, 0xf6]
    );

    let message = random_bytes(random, 40);
    let scrambled = send(random, &code("scramble(1+x^2+x^63,additive=false)"), Format::Bits, &message).0;
    let earlier = |place: usize, delay: usize| place.checked_sub(delay).map_or(0, |place| scrambled[place]);
    assert!(
        (0..320).all(|place| scrambled[place]
            == message[place / 8] >> (7 - place % 8) & 1 ^ earlier(place, 2) ^ earlier(place, 63))
    );
}

#[test]
fn failed_inner_words_reach_the_outer_code_as_erasures() {
    let (random, code) = (&mut seeded(4), code("rs(28,24) | delay(4) | rs(32,28,correct=1)"));
    let message = random_bytes(random, 24 * 200);
    let coded = send(random, &code, Format::Bytes, &message).0;
    for (words, is_whole) in [(16, true), (17, false)] {
        let mut damaged = coded.clone();
        damaged[32 * 120..32 * (120 + words)].iter_mut().for_each(|byte| *byte ^= random.random_range(1..=255));
        let reception = decode(random, &code, Format::Bytes, &damaged);
        assert_eq!((reception.message == message, reception.failures.is_empty()), (is_whole, is_whole));
    }
}

#[test]
fn soft_values_keep_their_worth_through_the_stages_before_a_viterbi_decoder() {
    let (random, code) =
        (&mut seeded(5), code("conv(7,[171,133],frame=994) | scramble(ccsds) | interleave(2) | delay(0)"));
    let message = random_bytes(random, 994 * 4);
    let bits = send(random, &code, Format::Bits, &message).0;
    let soft = modulate(random, &bits, 25.0);
    assert!(decode(random, &code, Format::I8, &soft).message == message);
    let hard: Vec<_> = soft.iter().map(|&value| u8::from(value as i8 > 0)).collect();
    assert!(decode(random, &code, Format::Bits, &hard).message != message);
}

#[test]
fn floats_of_any_amplitude_decode_as_well_as_bytes() {
    let (random, code) = (&mut seeded(6), code("conv(7,[171,133])"));
    let message = random_bytes(random, 10_000);
    let bits = send(random, &code, Format::Bits, &message).0;
    let values: Vec<_> = bits.iter().map(|&bit| 2.0 * f32::from(bit) - 1.0 + 0.8 * gaussian(random)).collect();
    let mut decode = |format, coded: Vec<u8>| decode(random, &code, format, &coded).message;
    let wrong = |decoded: &[u8]| decoded.iter().zip(&message).map(|(a, b)| (a ^ b).count_ones()).sum::<u32>();
    let floats = |change: &dyn Fn(usize, f32) -> f32| {
        values.iter().enumerate().flat_map(|(place, &value)| change(place, value).to_le_bytes()).collect()
    };

    let reference = wrong(&decode(Format::I8, values.iter().map(|value| (value * 32.0).round() as i8 as u8).collect()));
    assert!((200..900).contains(&reference), "{reference}");
    let unscaled = decode(Format::F32, floats(&|_, value| value));
    assert_eq!(decode(Format::Llr, floats(&|_, value| -1024.0 * value)), unscaled);
    let sure = |place: usize, size: f32| size * (2.0 * f32::from(bits[place]) - 1.0);
    let changes: [&dyn Fn(usize, f32) -> f32; 5] = [
        &|_, value| value * 1e-30,
        &|_, value| value * 3e37,
        &|place, value| value * [1.0, 1e4, 1e-3][place / 40_001 % 3],
        &|place, value| if place % 97 == 0 { sure(place, [f32::INFINITY, 1e30][place % 2]) } else { value },
        &|place, value| if place % 997 == 0 { f32::NAN } else { value },
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let errors = wrong(&decode(Format::F32, floats(change)));
        assert!(errors < reference * 6 / 5, "change {index}: {errors} against {reference}");
    }
}

#[test]
fn a_dropout_is_never_taken_for_zeros() {
    let random = &mut seeded(7);
    for spec in ["conv(7,[171,133])", "conv(7,[171,133],frame=800)", "rs(255,223) | conv(7,[171,133])", "rs(255,223)"] {
        let message = random_bytes(random, 1000);
        let mut soft = send(random, &code(spec), Format::I8, &message).0;
        soft[2000..8300].fill(0);
        let reception = decode(random, &code(spec), Format::I8, &soft);
        assert!(reception.summary.failed > 0 && reception.failures[0].output_offset <= Some(250), "{spec}");
    }
}

#[test]
fn a_dropout_is_filled_in_only_while_checks_remain_to_vouch_for_it() {
    let (random, code) = (&mut seeded(11), code("rs(255,223) | conv(7,[171,133])"));
    let message = random_bytes(random, 223);
    let bits = send(random, &code, Format::Bits, &message).0;
    for round in 0..400 {
        let (mut soft, bytes) = (modulate(random, &bits, if round < 24 { 5.0 } else { 30.0 }), round % 36 + 1);
        soft[803..][..16 * bytes].fill(0);
        let reception = decode(random, &code, Format::I8, &soft);
        assert!(
            if reception.failures.is_empty() { reception.message == message } else { round >= 24 },
            "{bytes} bytes"
        );
    }
}

#[test]
fn soft_zeros_erase_a_symbol_only_if_all_its_bits_are() {
    let (random, code) = (&mut seeded(8), code("rs(255,223)"));
    let mut soft = send(random, &code, Format::I8, &[0x7f; 223]).0;
    soft[..8 * 32].fill(0);
    (40..200).for_each(|symbol| soft[8 * symbol] = 0);
    assert_eq!(decode(random, &code, Format::I8, &soft).message, [0x7f; 223]);
}

#[test]
fn a_stream_that_no_message_gives_is_a_failure() {
    let random = &mut seeded(9);
    for spec in ["rs(15,11) | interleave(4)", "rs(12,8,m=8) | delay(1)", "conv(3,[7,5])", "conv(3,[7,5],frame=16)"] {
        let coded = send(random, &code(spec), Format::Bits, &[1; 88]).0;
        for length in [3, coded.len() - 1] {
            assert!(!decode(random, &code(spec), Format::Bits, &coded[..length]).failures.is_empty(), "{spec}");
        }
    }
}

#[test]
fn a_linear_code_decodes_to_the_nearest_codeword_and_fails_on_a_tie() {
    let random = &mut seeded(10);
    for _ in 0..150 {
        let field = Field::new(*[2, 2, 3, 4, 5].choose(random).unwrap()).unwrap();
        let (order, rows) = (field.order() as usize, random.random_range(1..=if field.order() == 2 { 6 } else { 3 }));
        let length = rows + random.random_range(0..=if order == 2 { 12 } else { 7 });
        let generator: Vec<_> = (0..rows).map(|_| random_symbols(random, &field, length)).collect();
        let text: Vec<_> = generator.iter().map(|row| Word::from(row.clone()).to_text(&field)).collect();
        let spec = |decoder| format!("linear(G=[{}],q={order},decoder={decoder})", text.join(";"));
        let generator = Matrix::from_rows(&field, &generator).unwrap();
        if generator.rank() == 0 {
            continue;
        }
        let (nearest, complete) = (code(&spec("nearest")), code(&spec("complete")));
        assert_eq!((nearest.dimension(), nearest.warnings().len()), (generator.rank(), rows - generator.rank()));
        let digits =
            |number: usize| (0..rows).map(|row| (number / order.pow(row as u32) % order) as u16).collect::<Vec<_>>();
        let mut codewords: Vec<_> =
            (0..order.pow(rows as u32)).map(|number| generator.combine_rows(&digits(number)).unwrap()).collect();
        codewords.sort();
        codewords.dedup();
        for _ in 0..20 {
            let word: Word = random_symbols(random, &field, length)
                .into_iter()
                .map(|symbol| random.random_ratio(7, 8).then_some(symbol))
                .collect();
            let distance = |codeword: &[u16]| {
                word.iter().zip(codeword).filter(|(was, is)| was.is_some_and(|was| was != **is)).count()
            };
            let least = codewords.iter().map(|codeword| distance(codeword)).min().unwrap();
            let closest: Vec<_> = codewords.iter().filter(|codeword| distance(codeword) == least).collect();
            let expected = if let [only] = closest[..] { Ok(only.clone()) } else { Err(Error::Uncorrectable) };
            assert_eq!(nearest.decode(&word).map(|decoded| decoded.codeword().to_vec()), expected, "{nearest}");
            let chosen = complete.decode(&word).unwrap();
            assert!(closest.contains(&&complete.encode(chosen.message().symbols()).unwrap()), "{complete}");
        }
    }
}

#[test]
fn impossible_chains_say_why() {
    let refusals = [
        ("interleave(2)", "after a code"),
        ("rs(255,223) | interleave(0)", "between 1 and"),
        ("rs(255,223) | delay(9999)", "at most"),
        ("conv(3,[7,5]) | interleave(2,message=interleaved)", "block code"),
        ("rs(10,6,q=11) | conv(3,[7,5])", "GF(11)"),
        ("rs(10,6,q=11) | scramble(ccsds)", "have none"),
        ("scramble(ccsd)", "a scrambler is ccsds"),
        ("scramble(1+x^3,init=0)", "between 0x1 and 0x7"),
        ("sync(0x47)", "frame="),
        ("rs(15,11) | sync(1234)", "0x or 0b"),
        ("rs(15,11) | sync(0xEB90,frame=100)", "multiple of 60"),
        ("rs(15,11) | sync(0xEB90,errors=8)", "at most 4"),
        ("ccsds | sync(0xEB90)", "at most one"),
        ("ccsds(k=239)", "between 1 and 223"),
        ("rs(255,223) | rs(254,221) | rs(253,217) | rs(251,211)", "line up"),
        ("conv(3,[7,5],feedback=7,termination=tailbite,frame=9)", "no unique start"),
        ("conv(3,[7,5],decoder=truncated)", "window="),
        ("conv(3,[7,5],puncture=[10;10])", "each column"),
        ("conv(3,[1+x^3,1+x])", "too wide"),
    ];
    for (spec, cause) in refusals {
        let message = spec.parse::<Code>().unwrap_err().to_string();
        assert!(message.contains(cause), "{spec}: {message}");
    }
    for (frame, count) in [(8, 1), (9, 0), (9000, 0)] {
        assert_eq!(
            code(&format!("conv(5,[23,35],puncture=[110;101],termination=tailbite,frame={frame})")).warnings().len(),
            count
        );
    }
    assert!(code("ccsds(conv=false) | rs(255,223)").warnings()[0].contains("lined up"));
    assert!(code("conv([1+x^3,1+x+x^2])").warnings()[0].contains("catastrophic"));
}
