//! Real signals and published tables, which are not part of the project. `CODEWORD_DATA` names their directory, and
//! `cargo test -- --ignored` runs these tests.

use std::path::Path;

use serde_json::{Value, json};

use crate::{Desk, random_bytes};

const CCSDS: &str = "field=0x187,fcr=112,prim=11";

pub fn data(name: &str) -> Vec<u8> {
    let directory = std::env::var_os("CODEWORD_DATA").expect("CODEWORD_DATA names the directory of recordings");
    std::fs::read(Path::new(&directory).join(name)).unwrap()
}

/// The rows of a table, without its header.
pub fn table(name: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(data(name)).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn words_with_natural_errors_give_the_listed_outcomes() {
    let desk = Desk::new();
    for (name, basis, failed) in [("meteor_m22_weak", "conventional", 16), ("queqiao", "dual", 250)] {
        let (received, corrected) =
            (data(&format!("ccsds/{name}.received.bin")), data(&format!("ccsds/{name}.corrected.bin")));
        let command = format!("decode rs(255,223,{CCSDS},basis={basis})");
        let stream = desk.pipe(&command, &received).exits(1).says(&format!(", {failed} failed"));
        assert!(stream.stdout.chunks(223).eq(corrected.chunks(255).map(|word| &word[..223])));

        let words: String = received.chunks(255).map(|word| format!(" --word hex:{}", hex(word))).collect();
        let (typed, rows) =
            (desk.run(&format!("{command} --json{words}")).exits(1), table(&format!("ccsds/{name}.tsv")));
        assert_eq!(typed.text().lines().count(), rows.len());
        for ((line, row), word) in typed.text().lines().zip(rows).zip(corrected.chunks(255)) {
            let (result, [.., count, positions]): (Value, _) = (line.parse().unwrap(), &row[..]) else { panic!() };
            assert_eq!(result["status"] == "failed", count == "fail");
            assert_eq!(stream.stderr.contains(&format!("word {} could", row[0])), count == "fail");
            if count != "fail" {
                assert_eq!(result["errors"].to_string(), format!("[{}]", positions.trim_matches('-')));
                assert_eq!(result["codeword"], Value::from(word));
            }
        }
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn a_correction_in_the_padding_of_a_shortened_word_is_a_failure() {
    let cut: Vec<_> = data("ccsds/queqiao.received.bin").chunks(255).flat_map(|word| &word[3..]).copied().collect();
    let run = Desk::new().pipe(&format!("decode rs(252,220,{CCSDS},basis=dual)"), cut);
    run.exits(1).says("372 words: 0 clean, 0 corrected, 372 failed");
}

/// Each with its spec, as docs/recipes.md has it.
const DOWNLINKS: &[(&str, &str)] = &[
    ("ks1q", "ccsds"),
    ("trisat", "ccsds(conv=false) | conv(7,[133,171],invert=[1,0],termination=stream)"),
    ("by701", "ccsds(k=114,basis=conventional,conv=false) | nrzm | conv(7,[171,133],invert=[0,1],termination=stream)"),
    ("astrocast", "ccsds(depth=5,conv=false)"),
    ("meteor_m2", "meteor"),
    ("meteor_m22", "meteor(nrzm=true)"),
    ("voyager1_a", "voyager"),
    ("voyager1_b", "voyager"),
    ("ao73", "ao-40"),
];

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn spacecraft_recordings_decode_to_their_frames_however_they_begin() {
    let desk = Desk::new();
    for (name, spec) in DOWNLINKS {
        let stem = if *name == "ao73" { "ao73.interleaved" } else { name };
        let (signal, mut frames) = (data(&format!("ccsds/{stem}.i8")), data(&format!("ccsds/{name}.frames.bin")));
        if *spec == "voyager" {
            frames = frames.chunks(956).flat_map(|frame| &frame[..828]).copied().collect();
        }
        let flipped: Vec<_> = signal.iter().map(|&value| (value as i8).saturating_neg() as u8).collect();
        let after_noise = |count, signal: &[u8]| [&random_bytes(count), signal].concat();
        let variants = [
            signal.clone(),
            flipped.clone(),
            if *name == "ao73" { after_noise(1, &signal) } else { signal[1..].into() },
            after_noise(5000, &signal),
            after_noise(300_001, &flipped),
        ];
        for (index, variant) in variants.iter().enumerate() {
            let decoded =
                desk.pipe(&format!("decode {} --format i8", spec.replace(' ', "")), variant).says(", 0 failed").data();
            assert!(decoded == frames, "{name}, variant {index}");
        }
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn free_distances_and_spectra_are_those_of_the_tables() {
    let desk = Desk::new();
    for row in table("tables/conv_free_distance.tsv") {
        assert_eq!(
            desk.run(&format!("info conv({},[{}]) --show distance --json", row[1], row[2])).json()["d"].to_string(),
            row[3]
        );
    }
    for row in table("tables/conv_spectra.tsv") {
        let info = desk
            .run(&format!(
                "info conv({},[{}],puncture=[{}]) --show spectrum --json",
                row[1],
                row[2],
                row[3].replace(',', ";")
            ))
            .json();
        let first_ten = |terms: &str| terms.split(',').take(10).collect::<Value>();
        assert_eq!(
            (info["d"].to_string(), &info["paths"], &info["bit_errors"]),
            (row[4].clone(), &first_ten(&row[5]), &first_ten(&row[6]))
        );
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn published_distances_of_crcs_are_reproduced() {
    let desk = Desk::new();
    for rows in table("crc/hamming_distance.tsv").chunk_by(|a, b| a[0] == b[0]) {
        let (width, whole) = (&rows[0][1], u64::from_str_radix(&rows[0][2][2..], 16).unwrap());
        let crc = format!("crc(width={width},poly={:#x})", whole ^ 1 << whole.ilog2());
        let found = desk.run(&format!("info {crc} --show distance --json")).exits(0).json();
        let row =
            |row: &Vec<String>| json!({ "d": row[4].parse::<u8>().unwrap(), "message_bits": row[5], "exact": true });
        assert_eq!(found["distance_by_length"], rows.iter().map(row).collect::<Value>(), "{}", rows[0][0]);
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn published_weights_are_reproduced() {
    let desk = Desk::new();
    for row in table("tables/weight_distributions.tsv") {
        let spec = match &row[0][..] {
            "golay" | "golay-extended" => format!("golay({})", row[1]),
            "bch" | "qr" => format!("cyclic({},g={})", row[1], row[4]),
            "bch-extended" => format!("extend(bch(127,{}))", row[2]),
            spec => spec.into(),
        };
        let found = desk.run(&format!("info {spec} --show distance,weights --json")).exits(0).json();
        let counts = found["weights"].as_array().unwrap().iter().enumerate().filter(|(_, count)| *count != "0");
        let counts: Vec<_> = counts.map(|(weight, count)| format!("{weight}:{}", count.as_str().unwrap())).collect();
        assert_eq!((found["d"].to_string(), counts.join(",")), (row[3].clone(), row[6].clone()), "{spec}");
    }
}
