//! Each family and construction is the code that its definition or its published figures say.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use codeword::algebra::{Bits, Field, Polynomial};
use codeword::stream::{Decoder, Format};
use codeword::{Code, Word};
use common::{code, modulate, random_symbols, receive, seeded, send};
use rand::prelude::*;

type Words = BTreeSet<Vec<u16>>;

fn all_words(order: u32, length: usize) -> impl Iterator<Item = Vec<u16>> {
    (0..order.pow(length as u32))
        .map(move |number| (0..length as u32).map(|place| (number / order.pow(place) % order) as u16).collect())
}

fn codewords(spec: &str) -> Words {
    let code = code(spec);
    all_words(code.field().order(), code.dimension()).filter_map(|message| code.encode(&message).ok()).collect()
}

fn dot(field: &Field, one: &[u16], other: &[u16]) -> u16 {
    one.iter().zip(other).fold(0, |sum, (&a, &b)| field.add(sum, field.multiply(a, b).unwrap()).unwrap())
}

fn decode(code: &Code, word: &[u16]) -> Option<Vec<u16>> {
    code.decode(&Word::from(word.to_vec())).ok().map(|decoded| decoded.codeword().into())
}

#[test]
fn weights_are_the_published_ones() {
    for (spec, expected) in [
        ("golay(24,layout=matrix)", &[(0, 1), (8, 759), (12, 2576), (16, 759), (24, 1)][..]),
        ("qr(23)", &[(0, 1), (7, 253), (8, 506), (11, 1288), (12, 1288), (15, 506), (16, 253), (23, 1)]),
        ("golay(12)", &[(0, 1), (6, 264), (9, 440), (12, 24)]),
        ("qr(11,q=3)", &[(0, 1), (5, 132), (6, 132), (8, 330), (9, 110), (11, 24)]),
        ("extend(qr(5,q=4))", &[(0, 1), (4, 45), (6, 18)]),
        ("preparata(3)", &[(0, 1), (6, 112), (8, 30), (10, 112), (16, 1)]),
        ("simplex(3,q=4)", &[(0, 1), (16, 63)]),
        ("bch(63,10)", &[(0, 1), (27, 196), (28, 252), (31, 63), (32, 63), (35, 252), (36, 196), (63, 1)]),
    ] {
        let mut weights = BTreeMap::new();
        codewords(spec)
            .iter()
            .for_each(|word| *weights.entry(word.iter().filter(|&&symbol| symbol != 0).count()).or_insert(0) += 1);
        assert_eq!(Vec::from_iter(weights), expected, "{spec}");
    }
    for (spec, distance) in [("qr(31)", 7), ("qr(41)", 9), ("qr(47)", 11), ("qr(23,q=3)", 8), ("extend(bch(63,45))", 8)]
    {
        assert_eq!(code(spec).distance(), Some(distance), "{spec}");
    }
}

#[test]
fn constructions_give_the_words_of_their_definitions() {
    let parents = ["hamming(3,order=asc)", "hamming(10,6)", "rm(1,3)", "simplex(3)", "rs(3,2,fcr=0)", "rs(4,2,m=3)"];
    let more = ["hamming(2,q=3)", "grs(2,points=[0,1,2,3],q=4)", "cyclic(6,g=1+x^3,q=3)", "crc(CRC-3/GSM,k=5)"];
    for spec in parents.into_iter().chain(more) {
        let (parent, words) = (code(spec), codewords(spec));
        let (field, length) = (parent.field(), parent.length());
        let sum = |word: &[u16]| dot(field, word, &vec![1; length]);
        let check = |name: &str, more: &str, expected: Words| match format!("{name}({spec}{more})").parse::<Code>() {
            Ok(derived) => assert_eq!(codewords(&derived.to_string()), expected, "{derived}"),
            Err(error) => assert!(
                expected.len() < 2 || name == "puncture" && expected.len() < words.len(),
                "{name}({spec}): {error}"
            ),
        };
        let is_orthogonal = |word: &Vec<u16>| words.iter().all(|other| dot(field, word, other) == 0);
        check("dual", "", all_words(field.order(), length).filter(is_orthogonal).collect());
        check(
            "extend",
            "",
            words.iter().map(|word| [&word[..], &[field.subtract(0, sum(word)).unwrap()]].concat()).collect(),
        );
        check("expurgate", "", words.iter().filter(|word| sum(word) == 0).cloned().collect());
        let moved = |word: &Vec<u16>, constant: u32| {
            word.iter().map(|&symbol| field.add(symbol, constant as u16).unwrap()).collect()
        };
        check(
            "augment",
            "",
            words.iter().flat_map(|word| (0..field.order()).map(|constant| moved(word, constant))).collect(),
        );
        let is_inside = |word: &&Vec<u16>| word.iter().all(|&symbol| u32::from(symbol) < field.characteristic());
        check("subfield", "", words.iter().filter(is_inside).cloned().collect());
        for position in 0..length {
            let cut = |word: &Vec<u16>| [&word[..position], &word[position + 1..]].concat();
            check("puncture", &format!(",[{position}]"), words.iter().map(cut).collect());
            check(
                "shorten",
                &format!(",[{position}]"),
                words.iter().filter(|word| word[position] == 0).map(cut).collect(),
            );
        }
    }
    assert_eq!(codewords("plotkin(rm(2,3),rm(1,3))"), codewords("rm(2,4)"));
    assert_eq!(codewords("dual(rm(1,4,layout=canonical))"), codewords("rm(2,4)"));
    for position in [0, 6] {
        let [punctured, shortened] =
            ["puncture", "shorten"].map(|name| move |spec: &str| format!("{name}({spec},[{position}])"));
        assert_eq!(codewords(&format!("dual({})", punctured("hamming(3)"))), codewords(&shortened("simplex(3)")));
        assert_eq!(codewords(&format!("dual({})", shortened("hamming(3)"))), codewords(&punctured("simplex(3)")));
    }
    assert_eq!(codewords("dual(hamming(2,q=5))"), codewords("simplex(2,q=5)"));
    assert_eq!(code("product(parity(3),repetition(2))").encode(&[1, 0]).unwrap(), [1, 1, 0, 0, 1, 1]);
    assert_eq!(code("binary(rs(3,1),parity=true)").encode(&[1, 0]).unwrap(), [1, 0, 1, 1, 0, 1, 1, 0, 1]);
}

/// Every binary cyclic code of these lengths, as its generator.
fn generators() -> impl Iterator<Item = (usize, u32)> {
    let divides = |length: usize, generator: u32| {
        let step = |rest: u32, _| Some(rest << 1).map(|rest| rest.min(rest ^ generator));
        (0..length).try_fold(1, step) == Some(1)
    };
    let of_length =
        move |length| (3..1u32 << length).step_by(2).filter(move |&g| divides(length, g)).map(move |g| (length, g));
    [7, 9, 12, 14, 15].into_iter().flat_map(of_length)
}

#[test]
fn burst_trapping_corrects_every_burst_up_to_the_true_limit() {
    for ((length, generator), shortening) in generators().flat_map(|code| [(code, 0), (code, 1)]) {
        let spec = format!("cyclic({length},g={generator:#x},decoder=burst)");
        let (cyclic, words) = (code(&spec), codewords(&spec));
        let burst = |start: usize, pattern: usize| {
            (0..length).map(|place| (pattern >> ((place + length - start) % length) & 1) as u16).collect()
        };
        let bursts = |longest: usize| -> Words {
            (0..length).flat_map(|start| (0..1 << longest).map(move |pattern| burst(start, pattern))).collect()
        };
        let add = |one: &Vec<u16>, other: &Vec<u16>| one.iter().zip(other).map(|(a, b)| a ^ b).collect::<Vec<_>>();
        let is_corrected = |longest: &usize| {
            let first = (0..1 << longest).map(|pattern| burst(0, pattern));
            first
                .into_iter()
                .all(|one| bursts(*longest).iter().all(|other| one == *other || !words.contains(&add(&one, other))))
        };
        let limit = (0..=length.min(12) / 2 + 1).take_while(is_corrected).last().unwrap();
        assert!(cyclic.to_string().contains(&format!("burst={limit},")), "{cyclic} {limit}");
        let Ok(code) = format!("shorten({spec},{shortening})").parse::<Code>() else { continue };
        let sent = code.encode(&vec![1; code.dimension()]).unwrap();
        for errors in bursts(limit).iter().filter(|errors| !errors[..shortening].contains(&1)) {
            assert_eq!(decode(&code, &add(&sent, &errors[shortening..].into())), Some(sent.clone()), "{code}");
        }
    }
}

#[test]
fn error_trapping_corrects_exactly_the_patterns_that_fit_in_the_check_places() {
    let (golay, mut random) = (code("golay(23,decoder=trapping)"), seeded(1));
    for _ in 0..2000 {
        let (places, mut word) = (rand::seq::index::sample(&mut random, 23, 3), vec![0; 23]);
        places.iter().for_each(|place| word[place] = 1);
        let fits = places.iter().any(|start| places.iter().all(|place| (place + 23 - start) % 23 < 11));
        assert_eq!(decode(&golay, &word), fits.then(|| vec![0; 23]), "{word:?}");
    }
}

#[test]
fn an_extension_detects_what_its_parent_would_miscorrect() {
    for decoder in ["auto", "trapping", "burst", "meggitt"] {
        assert_eq!(decode(&code(&format!("extend(hamming(3,decoder={decoder}))")), &[1, 0, 0, 1, 0, 0, 0, 0]), None);
    }
}

#[test]
fn all_algebraic_decoders_give_the_same_result() {
    let mut random = seeded(2);
    for _ in 0..150 {
        let order: usize = *[4, 5, 7, 8, 9, 16, 25, 27, 32, 49, 64].choose(&mut random).unwrap();
        let (length, first) = (random.random_range(3..order), random.random_range(0..order));
        let layout = format!("fcr={first},order={}", ["asc", "desc"].choose(&mut random).unwrap());
        let start = match Field::new(order as u32).unwrap().characteristic() {
            prime if random.random() => format!("bch({},t={},q={prime},{layout}", 2 * length + 3, 1 + length / 12),
            _ => format!("rs({length},{},q={order},{layout}", random.random_range(1..length)),
        };
        let (usual, names) =
            (code(&format!("{start})")), ["peterson", "berlekamp-massey", "euclid", "transform", "welch"]);
        let names = &names[..4 + usize::from(start.starts_with("rs"))];
        for other in names.iter().map(|name| code(&format!("{start},decoder={name})"))) {
            for _ in 0..10 {
                let sent = usual.encode(&random_symbols(&mut random, usual.field(), usual.dimension())).unwrap();
                let mut word: Vec<_> = sent.into_iter().map(Some).collect();
                for _ in 0..random.random_range(0..=2 * usual.radius().unwrap() + 1) {
                    let symbol = random.random_ratio(2, 3).then(|| random_symbols(&mut random, usual.field(), 1)[0]);
                    *word.choose_mut(&mut random).unwrap() = symbol;
                }
                let word = Word::from_iter(word);
                assert_eq!(other.decode(&word), usual.decode(&word), "{other}: {word:?}");
            }
        }
    }
}

#[test]
fn the_fourier_transform_is_evaluation_at_the_roots_of_unity() {
    let mut random = seeded(3);
    for field in [2, 7, 16, 25, 64, 81, 127, 256].map(|order| Field::new(order).unwrap()) {
        let period = u64::from(field.order() - 1);
        for length in (1..=period).filter(|length| period.is_multiple_of(*length)) {
            let values = random_symbols(&mut random, &field, length as usize);
            let polynomial = Polynomial::new(&field, values.clone()).unwrap();
            let points: Vec<_> = (0..length).map(|index| field.alpha_power(index * period / length)).collect();
            let spectrum: Vec<_> = points.iter().map(|&point| polynomial.evaluate(point).unwrap()).collect();
            assert_eq!(field.transform(&values).unwrap(), spectrum);
            assert_eq!(field.inverse_transform(&spectrum).unwrap(), values);
            assert_eq!(Polynomial::interpolate(&field, &points, &spectrum).unwrap(), polynomial);
        }
        assert!(field.transform(&[]).is_err() && Polynomial::interpolate(&field, &[1, 1], &[0, 0]).is_err());
    }
}

#[test]
fn soft_hadamard_decoding_finds_the_likeliest_codeword() {
    let (mut random, spec) = (seeded(4), "rm(1,5,decoder=hadamard)");
    let (code, words, message) = (code(spec), codewords(spec), common::random_bytes(&mut seeded(5), 600));
    let bits = send(&mut random, &code, Format::Bits, &message).0;
    let soft = modulate(&mut random, &bits, 55.0);
    let received = receive(&mut random, Decoder::new(&code, Format::I8).unwrap(), &soft);
    let decoded = send(&mut random, &code, Format::Bits, &received.message).0;
    for (index, (values, found)) in soft.chunks(32).zip(decoded.chunks(32)).enumerate() {
        let score = |word: &[u16]| {
            word.iter()
                .zip(values)
                .map(|(&bit, &value)| i32::from(bit) * i32::from((value as i8).max(-127)))
                .sum::<i32>()
        };
        let best = words.iter().map(|word| score(word)).max();
        let is_tied = words.iter().filter(|word| Some(score(word)) == best).count() > 1;
        assert_eq!(received.failures.iter().any(|failure| failure.word == index as u64), is_tied);
        assert!(is_tied || Some(score(&found.iter().map(|&bit| bit.into()).collect::<Vec<_>>())) == best);
    }
    // Through a chain the values stay soft: their signs alone lose far more.
    let chain = self::code(&format!("{spec} | interleave(4) | scramble(ccsds)"));
    let bits = send(&mut random, &chain, Format::Bits, &message).0;
    let soft = modulate(&mut random, &bits, 50.0);
    let signs: Vec<_> = soft.iter().map(|&value| u8::from(value as i8 > 0)).collect();
    let [soft, hard] = [(Format::I8, soft), (Format::Bits, signs)].map(|(format, stream)| {
        let received = receive(&mut random, Decoder::new(&chain, format).unwrap(), &stream).message;
        Bits::from(received).distance(&Bits::from(message.clone())).unwrap()
    });
    assert!(3 * soft < hard, "{soft} {hard}");
}

#[test]
fn a_faded_stretch_of_a_word_stays_weak() {
    let (mut random, code) = (seeded(8), code("rm(1,10,decoder=hadamard)"));
    let bits = send(&mut random, &code, Format::Bits, b"AAAAAAAAAAA").0;
    // At full weight, the wrong last quarter and one more error would favour another codeword.
    let value = |(index, &bit): (usize, &u8)| {
        let size = if index % 1024 >= 768 {
            -0.001
        } else if index % 1024 == 512 {
            -1.0
        } else {
            1.0
        };
        (size * (2.0 * f32::from(bit) - 1.0)).to_le_bytes()
    };
    let floats: Vec<_> = bits.iter().enumerate().flat_map(value).collect();
    assert_eq!(receive(&mut random, Decoder::new(&code, Format::F32).unwrap(), &floats).message, b"AAAAAAAAAAA");
}

#[test]
fn a_code_of_unknown_distance_decodes_as_far_as_its_parent_and_a_weak_decoder_warns() {
    let augmented = code("augment(rs(200,180))");
    let (sent, mut word) = (vec![7; 200], vec![7; 200]);
    word[20..30].fill(0);
    assert_eq!(decode(&augmented, &word), Some(sent));
    assert!(code("simplex(2,q=1024)").warnings()[0].contains("corrects 1 errors, and the code 511"));
    assert_eq!(code("qr(47)").warnings(), [""; 0]);
}

#[test]
fn the_longest_codes_correct_all_they_promise() {
    let mut random = seeded(6);
    for (spec, errors) in [
        ("rm(1,16,decoder=hadamard)", 16383),
        ("rm(3,16,layout=canonical)", 4095),
        ("rm(12,16)", 7),
        ("preparata(15)", 2),
        ("hamming(16)", 1),
        ("hamming(3,q=256)", 1),
        ("simplex(16)", 16383),
        ("bch(65535,t=128)", 128),
        ("cyclic(65535,roots=[7,21,35])", 3),
        ("simplex(9,q=3)", 3280),
        ("cyclic(131071,roots=[1,3,5])", 3),
        ("cyclic(1048575,g=x^20+x^3+1)", 1),
        ("qr(199)", 2),
        ("product(rs(255,251),rs(255,251))", 12),
    ] {
        let code = code(spec);
        assert!(code.radius() >= Some(errors), "{spec}");
        let sent = code.encode(&random_symbols(&mut random, code.field(), code.dimension())).unwrap();
        let mut word = sent.clone();
        rand::seq::index::sample(&mut random, word.len(), code.radius().unwrap())
            .iter()
            .for_each(|place| word[place] = u16::from(word[place] == 0));
        assert!(decode(&code, &word) == Some(sent), "{spec}");
    }
}

#[test]
fn a_table_that_is_too_large_is_refused_with_a_decoder_that_does() {
    let (mut random, binary) = (seeded(7), Field::new(2).unwrap());
    let rows: Vec<_> =
        (0..50).map(|_| Word::from(random_symbols(&mut random, &binary, 100)).to_text(&binary)).collect();
    let (start, mut word) = (format!("linear(G=[{}]", rows.join(";")), vec![0; 100]);
    (word[3], word[50], word[99]) = (1, 1, 1);
    let refusal = |spec: &str| code(spec).decode(&vec![0; code(spec).length()].into()).unwrap_err().to_string();
    assert!(
        refusal(&format!("{start})")).contains("2^50 syndromes") && refusal(&format!("{start})")).contains("correct=3")
    );
    assert_eq!(decode(&code(&format!("{start},correct=3)")), &word), Some(vec![0; 100]));
    assert!(refusal("bch(127,64,decoder=nearest)").contains("decoder=auto corrects 10"));
    assert!(refusal("bch(127,64,decoder=meggitt)").contains("correct=4"));
}

#[test]
fn an_isbn_is_read_as_it_is_printed() {
    let isbn = code("isbn10");
    let read = |text| isbn.decode(&Word::parse(text, isbn.field()).unwrap()).map(|decoded| decoded.codeword().to_vec());
    assert_eq!(read("0-8044-29?7-X"), Ok(vec![0, 8, 0, 4, 4, 2, 9, 5, 7, 10]));
    assert!(read("0824786114").is_ok() && read("0827486114").is_err());
}

#[test]
fn the_subfield_codes_of_long_reed_solomon_codes_are_bch_codes() {
    for (derived, bch) in [("rs(65535,45535)", "bch(n=65535,t=10000)"), ("rs(728,528,q=729)", "bch(n=728,t=100,q=3)")] {
        let [derived, bch] = [&format!("subfield({derived})"), bch].map(|spec| spec.parse::<Code>().unwrap());
        let message = vec![1; bch.dimension()];
        assert_eq!(derived.encode(&message).unwrap(), bch.encode(&message).unwrap());
    }
    let error = "subfield(rs(32768,11))".parse::<Code>().unwrap_err();
    assert!(error.to_string().contains("only the zero word"), "{error}");
}

#[test]
fn the_dual_of_a_long_simplex_code_is_orthogonal_to_it() {
    let (simplex, dual, random) = (code("simplex(6,q=5)"), code("dual(simplex(6,q=5))"), &mut seeded(11));
    assert_eq!((dual.length(), dual.dimension()), (3906, 3900));
    for _ in 0..10 {
        let [a, b] =
            [&simplex, &dual].map(|code| code.encode(&random_symbols(random, code.field(), code.dimension())).unwrap());
        assert_eq!(a.iter().zip(&b).map(|(&a, &b)| u32::from(a * b)).sum::<u32>() % 5, 0);
    }
}

#[test]
fn error_trapping_serves_a_long_code_of_low_rate() {
    let (code, message) = (code("simplex(5,q=29,decoder=trapping)"), [1, 2, 3, 4, 28]);
    let mut word = code.encode(&message).unwrap();
    // A high place is trapped after a few shifts.
    word[2] = (word[2] + 1) % 29;
    assert_eq!(code.decode(&word.into()).unwrap().message().symbols(), message);
}
