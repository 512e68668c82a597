//! Distances, weights, cosets and equivalence.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::time::Duration;

use codeword::Error;
use codeword::algebra::Field;
use codeword::analysis::{Analysis, BigUint, Watch};
use rand::prelude::*;

use crate::common::{code, seeded};
use crate::{analysis, numbers, random_rows, spec_of, weight};

/// By adding each multiple of each row to every word so far, depth first.
fn count(field: &Field, rows: &[&[u16]], word: &[u16], counts: &mut [u64]) {
    let Some((row, rest)) = rows.split_first() else { return counts[weight(word)] += 1 };
    for factor in 0..field.order() {
        let term = |(&a, &b): (&u16, &u16)| field.add(a, field.multiply(factor as u16, b).unwrap()).unwrap();
        count(field, rest, &word.iter().zip(*row).map(term).collect::<Vec<_>>(), counts);
    }
}

#[test]
fn weights_and_their_parts_are_those_of_plain_counting() {
    let mut random = seeded(1);
    let shapes = [
        (2, 40, 19),
        (2, 30, 17),
        (2, 255, 14),
        (2, 300, 13),
        (3, 26, 12),
        (3, 260, 8),
        (4, 20, 9),
        (5, 12, 7),
        (7, 14, 6),
        (9, 40, 5),
        (13, 9, 5),
        (16, 10, 4),
        (17, 9, 4),
        (49, 8, 3),
        (256, 30, 2),
    ];
    for (order, length, dimension) in shapes {
        let mut rows = random_rows(&mut random, order, length, dimension);
        // A light row and one of ones give weights far from the middle.
        (rows[0], rows[1]) = ((0..length).map(|position| (position < 3).into()).collect(), vec![1; length]);
        rows.rotate_left(random.random_range(0..2));
        let (spec, mut counts) = (spec_of("linear(G=", &rows, order), vec![0; length + 1]);
        let (found, generator) = (analysis(&spec), analysis(&spec).generator().unwrap());
        count(generator.field(), &generator.rows().collect::<Vec<_>>(), &vec![0; length], &mut counts);
        assert_eq!(found.weights().unwrap(), numbers(&counts), "{order} {length} {dimension}");
        let parts: Vec<_> = (1..=5).map(|part| found.weights_part(part, 5).unwrap()).collect();
        assert_eq!(found.combine_weights(parts.clone()).unwrap(), numbers(&counts));
        assert!(found.combine_weights(parts[..4].to_vec()).is_err());
    }
}

#[test]
fn the_search_and_the_weights_agree_on_the_distance() {
    let mut random = seeded(2);
    let shapes = [
        (2, 56, 26),
        (2, 70, 48),
        (2, 100, 22),
        (3, 32, 15),
        (4, 26, 12),
        (5, 22, 10),
        (8, 16, 8),
        (31, 12, 7),
        (257, 9, 6),
    ];
    let random =
        shapes.map(|(order, length, rows)| spec_of("linear(G=", &random_rows(&mut random, order, length, rows), order));
    let cyclic = [
        "bch(63,39)",
        "bch(127,22)",
        "extend(qr(47))",
        "qr(23,q=3)",
        "extend(qr(23,q=3))",
        "qr(17,q=4)",
        "dual(bch(255,239))",
    ];
    for spec in random.iter().map(String::as_str).chain(cyclic) {
        // As a bare matrix, nothing is known of it.
        let rows: Vec<_> = analysis(spec).generator().unwrap().rows().map(Vec::from).collect();
        let bare = spec_of("linear(G=", &rows, code(spec).field().order());
        let (found, weights) = (analysis(&bare).minimum_distance().unwrap(), analysis(&bare).weights().unwrap());
        let (distance, [_, word]) = (found.exact().unwrap(), found.witnesses.unwrap());
        assert_eq!(weights.iter().skip(1).position(|count| *count != BigUint::ZERO), Some(distance - 1), "{spec}");
        let checks = analysis(&bare).parity_check().unwrap().transpose();
        assert_eq!((weight(&word), weight(&checks.combine_rows(&word).unwrap())), (distance, 0), "{spec}");
    }
}

#[test]
fn known_distances_are_found_with_their_words() {
    let known = [
        ("qr(71)", 11),
        ("qr(73)", 13),
        ("extend(qr(79))", 16),
        ("qr(89)", 17),
        ("qr(103)", 19),
        ("qr(37,q=3)", 10),
        ("qr(47,q=3)", 14),
        ("bch(127,43)", 31),
        ("bch(255,191)", 17),
        ("bch(1023,973)", 11),
        ("hamming(12)", 3),
        ("rm(4,9)", 32),
        ("preparata(7)", 6),
        ("rs(255,223,basis=dual,field=0x187)", 33),
        ("crc(CRC-32,k=2974)", 5),
        ("crc(CRC-32,k=2975)", 4),
        ("crc(CRC-16/DNP,k=135)", 6),
        ("crc(CRC-12/UMTS,k=2100)", 2),
        ("crc(width=9,poly=0x0a6,refin=true,k=300)", 2),
        ("conv(3,[7,5],frame=40)", 5),
    ];
    for (spec, distance) in known {
        let (code, found) = (code(spec), analysis(spec).minimum_distance().unwrap());
        let [one, other] = found.witnesses.clone().expect(spec);
        assert_eq!(
            (found.exact(), one.iter().zip(&other).filter(|(a, b)| a != b).count()),
            (Some(distance), distance),
            "{spec}"
        );
        assert!([one, other].into_iter().all(|word| code.decode(&word.into()).unwrap().errors().is_empty()), "{spec}");
    }
}

#[test]
fn formulas_agree_with_counting() {
    for spec in ["rs(15,9)", "rs(12,4,q=13)", "parity(9,q=5)", "hamming(6)", "hamming(3,q=4)", "repetition(7,q=4)"] {
        let found = analysis(spec);
        assert_eq!(found.weights(), found.combine_weights([found.weights_part(1, 1).unwrap()]), "{spec}");
    }
    let preparata = analysis("preparata(5)").weights().unwrap();
    assert_eq!((preparata.iter().sum::<BigUint>(), &preparata[6]), (BigUint::from(1u64 << 52), &41_664u32.into()));
    assert_eq!(analysis("preparata(5)").covering().unwrap().cosets().unwrap(), numbers(&[1, 64, 2016, 1984, 31]));
    assert_eq!(analysis("hamming(11)").weights().unwrap()[3], (2047u32 * 2046 / 6).into());
}

#[test]
fn the_weights_of_an_affine_code_come_from_either_side() {
    for (spec, bits) in
        [("crc(width=5,poly=0x5,init=0x1f,k=21)", 21), ("crc(width=24,poly=0x5d6dcb,xorout=0x1,k=21)", 21)]
    {
        let (code, mut counts) = (code(spec), vec![0; code(spec).length() + 1]);
        let pack = |word: &[u16]| word.iter().fold(0u64, |number, &bit| number << 1 | u64::from(bit));
        let rows: Vec<_> = analysis(spec).generator().unwrap().rows().map(pack).collect();
        (1..=1u64 << bits).fold(pack(&code.encode(&vec![0; bits]).unwrap()), |word, step| {
            counts[word.count_ones() as usize] += 1;
            word ^ rows[step.trailing_zeros() as usize % bits]
        });
        assert_eq!(analysis(spec).weights().unwrap(), numbers(&counts), "{spec}");
    }
}

#[test]
fn larger_tables_of_cosets_give_the_known_radii() {
    for (spec, radius) in [
        ("bch(63,45)", 5),
        ("rm(2,5)", 6),
        ("bch(31,11)", 7),
        ("extend(qr(13,q=3))", 4),
        ("rs(15,11)", 4),
        ("rs(10,6,q=11)", 4),
    ] {
        let (found, redundancy) = (analysis(spec), code(spec).length() - code(spec).dimension());
        let cosets = found.covering().unwrap().cosets().unwrap();
        assert_eq!(cosets.iter().sum::<BigUint>(), BigUint::from(code(spec).field().order()).pow(redundancy as u32));
        assert_eq!(cosets.len() - 1, radius, "{spec}");
    }
    // The decoder's table is built in another way, breadth first.
    for spec in ["bch(31,16)", "rs(12,9,q=25)", "rs(6,2,q=7)", "bch(26,17,q=3)"] {
        let (table, mut counts) = (analysis(spec).syndrome_table().unwrap(), vec![0; 9]);
        table.iter().for_each(|coset| counts[weight(&coset.leader)] += 1);
        counts.retain(|&count| count > 0);
        assert_eq!(analysis(spec).covering().unwrap().cosets().unwrap(), numbers(&counts), "{spec}");
    }
}

#[test]
fn bursts_by_ranks_are_those_by_polynomials() {
    for spec in [
        "shorten(cyclic(279,g=1+x^2+x^5+x^9+x^11+x^14),200)",
        "shorten(bch(127,99),40)",
        "shorten(bch(80,64,q=3),30)",
        "crc(CRC-16/ARC,k=64)",
        "crc(CRC-16/KERMIT,k=93)",
        "crc(CRC-16/DNP,k=120,endian=big,xorout=0)",
        "crc(CRC-24/BLE,k=200,init=0)",
        "crc(CRC-12/UMTS,k=75)",
        "crc(CRC-16/XMODEM,k=40,endian=little)",
    ] {
        let rows: Vec<_> = analysis(spec).generator().unwrap().rows().map(Vec::from).collect();
        let bare = analysis(&spec_of("linear(G=", &rows, code(spec).field().order()));
        assert_eq!(bare.bursts(), analysis(spec).bursts(), "{spec}");
    }
}

#[test]
fn a_shuffled_code_is_matched_and_a_different_one_is_not() {
    let mut random = seeded(3);
    for spec in [
        "golay(24)",
        "hamming(5)",
        "rm(1,5)",
        "golay(11)",
        "rs(7,4)",
        "rs(6,2,q=7)",
        "preparata(3)",
        "bch(31,11)",
        "repetition(9)",
    ] {
        let (first, field, is_linear) = (analysis(spec), code(spec).field().clone(), spec != "preparata(3)");
        let mut places: Vec<_> =
            (0..code(spec).length()).map(|place| (place, random.random_range(1..field.order()) as u16)).collect();
        places.shuffle(&mut random);
        let apply = |word: &[u16], places: &[(usize, u16)]| {
            places.iter().map(|&(place, scale)| field.multiply(word[place], scale).unwrap()).collect()
        };
        let words = if is_linear {
            first.generator().unwrap().rows().map(Vec::from).collect()
        } else {
            first.codewords().unwrap()
        };
        let shuffled: Vec<Vec<_>> = words.iter().map(|word| apply(word, &places)).collect();
        let other = code(&spec_of(if is_linear { "linear(G=" } else { "words(" }, &shuffled, field.order()));
        let found = first.equivalence(&Analysis::new(&other).unwrap()).unwrap().expect(spec);
        let places: Vec<_> = found.permutation.iter().copied().zip(found.scales).collect();
        assert_eq!(found.permutation.iter().collect::<HashSet<_>>().len(), places.len());
        assert!(
            words.iter().all(|word| other.decode(&apply(word, &places).into()).unwrap().errors().is_empty()),
            "{spec}"
        );
    }
    // The first two pairs have the same weights.
    let twice = "linear(G=[1111000000000000;0011110000000000;0000111100000000;0101010100000000;0000000011110000;0000000000111100;0000000000001111;0000000001010101])";
    let chained = "linear(G=[1111000000000000;0011110000000000;0000111100000000;0000001111000000;0000000011110000;0000000000111100;0000000000001111;0101010101010101])";
    for (a, b) in [
        (twice, chained),
        ("linear(G=[110000;001100;000011])", "linear(G=[110000;101000;111111])"),
        ("hamming(3)", "simplex(3)"),
    ] {
        assert_eq!(analysis(a).equivalence(&analysis(b)), Ok(None));
    }
}

#[test]
fn endless_work_is_refused_or_stopped_with_its_bounds() {
    let spec = spec_of("linear(G=", &random_rows(&mut seeded(4), 2, 400, 200), 2);
    for refusal in [
        analysis(&spec).weights().map(drop),
        analysis(&spec).covering().map(drop),
        analysis(&spec).codewords().map(drop),
    ] {
        assert!(matches!(refusal, Err(Error::TooLarge { .. })));
    }
    let until_six = |progress: &codeword::analysis::Progress| match progress.bounds {
        Some((6.., _)) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let found = analysis(&spec).watched(Watch::default().observer(until_six)).minimum_distance().unwrap();
    assert_eq!((found.lower, found.upper, found.exact()), (6, weight(&found.witnesses.clone().unwrap()[1]), None));
    assert_eq!(analysis("bch(63,30)").watched(Watch::default().timeout(Duration::ZERO)).weights(), Err(Error::Stopped));
}
