//! Real signals, which are not part of the project. `CODEWORD_DATA` names their directory, and
//! `cargo test -- --ignored` runs these tests.

use std::path::Path;

use serde_json::Value;

use crate::Desk;

const CCSDS: &str = "field=0x187,fcr=112,prim=11";

fn data(name: &str) -> Vec<u8> {
    let directory = std::env::var_os("CODEWORD_DATA").expect("CODEWORD_DATA names the directory of recordings");
    std::fs::read(Path::new(&directory).join(name)).unwrap()
}

/// The rows of a table, without its header.
fn table(name: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(data(name)).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn hex(bytes: &[u8]) -> String {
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
