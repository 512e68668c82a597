//! `info --show`, `equivalent` and `bounds`.

use serde_json::json;

use crate::Desk;

#[test]
fn a_designed_distance_is_told_from_a_proven_one() {
    let desk = Desk::new();
    assert!(desk.run("info bch(127,43)").text().contains("at least 29, the designed distance"));
    let (plain, searched) =
        (desk.run("info bch(127,43) --json").json(), desk.run("info bch(127,43) --show distance --json").json());
    assert_eq!([&plain["d"], &plain["designed_distance"], &searched["d"]], [&json!(null), &json!(29), &json!(31)]);
    assert_eq!(searched["witness"].as_array().unwrap().iter().filter(|&bit| bit == 1).count(), 31);
}

#[test]
fn a_timeout_reports_the_bounds_and_keeps_what_is_done() {
    let desk = Desk::new();
    let found = desk.run("info qr(401) --show distance --timeout 0.2 --json").exits(0).says("stopped").json();
    assert!(found["d"].is_null() && found["d_lower"].as_u64() < found["d_upper"].as_u64());
    let found = desk.run("info rs(255,223) --show burst,codewords --json").exits(2).says("too many").json();
    assert_eq!(found["burst"], 16);
    desk.run("info bch(255,131) --show weights").refuses("2^124 words");
}

#[cfg(unix)]
#[test]
fn an_interrupt_reports_the_bounds() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let mut child = Desk::new().command("info qr(401) --show distance --timeout 100 --json");
    let mut child = child.current_dir(".").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains("≤ d ≤")));
    std::process::Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    let found = crate::Run::from(child.wait_with_output().unwrap()).exits(130).json();
    assert!(found["d"].is_null() && found["d_upper"].is_u64());
}

#[test]
fn parts_add_up_only_when_all_are_there() {
    let desk = Desk::new();
    for part in 1..=3 {
        desk.write(&format!("{part}.json"), desk.run(&format!("info bch(63,39) --part {part}/3 --json")).data());
    }
    desk.write("both.json", [desk.read("1.json"), desk.read("3.json")].concat());
    let whole = desk.run("info bch(63,39) --show weights --json").json();
    assert_eq!(
        desk.run("info bch(63,39) --combine both.json 2.json 1.json --json").json()["weights"],
        whole["weights"]
    );
    desk.run("info bch(63,39) --combine both.json").refuses("missing: 2");
    desk.run("info bch(63,36) --combine both.json 2.json").refuses("another code");
    desk.write("2.json", String::from_utf8(desk.read("2.json")).unwrap().replacen("\"0\"]", "\"1\"]", 1));
    desk.run("info bch(63,39) --combine both.json 2.json").refuses("each part once");
    desk.run("info bch(63,39) --part 4/3").refuses("no part 4");
}

#[test]
fn a_nonlinear_code_has_tables_but_no_matrix() {
    let (desk, code) = (Desk::new(), "words([0000;1010;0111])");
    let found = desk
        .run(&format!("info {code} --show cosets,decoding-table,patterns,standard-array --crossover 0.1 --json"))
        .json();
    assert_eq!((&found["covering_radius"], &found["words_by_distance"]), (&json!(2), &json!(["3", "10", "3"])));
    assert_eq!([&found["decoding_table"][8]["codeword"], &found["decoding_table"][9]["codeword"]], [&json!(null); 2]);
    assert_eq!(found["corrected_patterns"], json!([[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]]));
    assert_eq!(found["standard_array"][0], json!([[0, 0, 0, 0], [1, 0, 1, 0], [0, 1, 1, 1]]));
    desk.run(&format!("info {code} --show generator")).refuses("not linear");
    desk.run(&format!("info {code} --show reliability")).refuses("--crossover");
}

#[test]
fn a_given_parity_check_matrix_is_the_one_that_is_used() {
    let (desk, code) = (Desk::new(), "linear(H=[0001111;0110011;1010101])");
    let found = desk.run(&format!("info {code} --show parity-check,syndrome-table --json")).json();
    assert_eq!(found["parity_check"][0], json!([0, 0, 0, 1, 1, 1, 1]));
    assert_eq!(
        found["syndrome_table"][3],
        json!({ "leader": [0, 0, 1, 0, 0, 0, 0], "syndrome": [0, 1, 1], "tied": false })
    );
    assert_eq!(desk.run(&format!("equivalent {code} hamming(3) --json")).json()["equivalent"], true);
    assert_eq!(desk.run(&format!("equivalent {code} simplex(3)")).text(), "not equivalent\n");
}

#[test]
fn a_constructed_code_is_a_spec() {
    let desk = Desk::new();
    let found = desk.run("bounds 15 5 --construct --json").json();
    let built = desk.run(&format!("info {} --json", found["spec"].as_str().unwrap())).json();
    assert_eq!((&built["k"], &built["d"]), (&found["gilbert_varshamov"], &json!(5)));
    desk.run("bounds 5 15").refuses("n comes first");
}

#[test]
fn a_free_distance_is_no_bound_for_frames_without_a_tail() {
    let found = Desk::new().run("info conv(3,[7,5],frame=4,termination=tailbite) --show weights --json").json();
    assert_eq!((&found["d_lower"], &found["weights"][2]), (&json!(null), &json!("2")));
}

#[test]
fn a_distance_near_the_length_is_constructed_at_once() {
    let desk = Desk::new();
    let spec = desk.run("bounds 40 38 --construct --json").json()["spec"].as_str().unwrap().replace(' ', "");
    assert_eq!(desk.run(&format!("info {spec} --show distance --json")).json()["d"], 40);
}

#[test]
fn a_code_in_the_dual_basis_has_distances_but_no_polynomials() {
    let (desk, code) = (Desk::new(), "rs(5,2,field=0x187,basis=dual)");
    desk.run(&format!("info {code} --show polynomials")).refuses("basis=conventional");
    let distance = |code: &str| desk.run(&format!("info extend({code}) --show distance --json")).json()["d"].clone();
    assert_eq!(distance(code), distance("rs(5,2,field=0x187)"));
}

#[test]
fn very_symmetric_codes_are_told_apart() {
    // Sums of the self-dual codes d(n)+, of which d(8)+ is Hamming's. All have the same weights.
    let sum = |lengths: &[usize]| {
        let (mut rows, mut start) = (Vec::new(), 0);
        for &length in lengths {
            let row = |part: String| format!("{:0<32}", "0".repeat(start) + &part);
            rows.extend((0..length / 2 - 1).map(|pair| row("00".repeat(pair) + "1111")));
            rows.push(row("10".repeat(length / 2)));
            start += length;
        }
        format!("linear(G=[{}])", rows.join(";"))
    };
    let compare = |a, b| Desk::new().run(&format!("equivalent {a} {b} --json")).json()["equivalent"].clone();
    assert_eq!(compare(sum(&[16, 8, 8]), sum(&[16, 16])), false);
    assert_eq!(compare(sum(&[16, 8, 8]), sum(&[8, 16, 8])), true);
    assert_eq!(compare("crc(CRC-8/AUTOSAR,k=32)".into(), "crc(CRC-8/AUTOSAR,k=32)".into()), true);
}
