//! Typed words, and the commands that describe.

use serde_json::json;

use crate::{Desk, Run};

#[test]
fn words_encode_and_decode_as_libfec_has_them() {
    let desk = Desk::new();
    assert_eq!(desk.run("encode rs(7,3,fcr=0) --word 123 --word 000").exits(0).text(), "1237645\n0000000\n");
    let expected =
        json!({"status": "corrected", "message": [1, 2, 3], "codeword": [1, 2, 3, 7, 6, 4, 5], "errors": [0, 2, 6]});
    assert_eq!(desk.run("decode rs(7,3,fcr=0) --word ?23764? --erasures 2 --json").exits(0).json(), expected);
    let text = "status    corrected\nmessage   123\ncodeword  1237645\nerrors    at 1, 3\n";
    assert_eq!(desk.run("decode rs(7,3,fcr=0) --word 1030645").exits(0).text(), text);
}

#[test]
fn one_failed_word_among_several_makes_the_status_1() {
    let run = Desk::new().run("decode rs(7,3,fcr=0) --json --word ?????45 --word 1237645").exits(1);
    let lines: Vec<_> = run.text().lines().collect();
    assert_eq!(lines[0], r#"{"status":"failed"}"#);
    assert!(lines[1].starts_with(r#"{"status":"clean","message":[1,2,3]"#) && lines.len() == 2);
}

#[test]
fn errors_point_at_the_fault() {
    let desk = Desk::new();
    let pointer = "rs(255,223,fcrr=0)\n  |            ^^^^";
    desk.run("info rs(255,223,fcrr=0)").says(pointer).refuses("did you mean `fcr`?");
    desk.run("encode rs(7,3) --word 129").says("129\n  |   ^").refuses("not in GF(8)");
    desk.run("encode rs(7,3) --word 1?2").refuses("erased");
    desk.run("decode rs(7,3) --word 12").refuses("length 7");
    desk.run("decode rs(7,3) --word 0000000 --erasures 5-99999999999999").refuses("past the end");
    desk.run("decode rs(7,3) --word 0000000 -o out").refuses("cannot be used with");
}

#[test]
fn the_spec_that_info_prints_names_the_same_code() {
    let desk = Desk::new();
    let info = desk.run("info rs(204,188,fcr=0) --json").exits(0).json();
    assert_eq!([&info["n"], &info["k"], &info["q"], &info["d"]], [204, 188, 256, 17]);
    assert_eq!(desk.run(&format!("info {} --json", info["spec"].as_str().unwrap())).json(), info);
}

#[test]
fn every_listed_example_works() {
    let desk = Desk::new();
    let (list, text) = (desk.run("list --json").exits(0).json(), desk.run("list").exits(0));
    let examples = |kind: &str| list[kind].as_array().unwrap().iter().map(|entry| entry["example"].as_str().unwrap());
    for example in examples("families") {
        desk.run(&format!("info {}", example.replace(' ', ""))).exits(0);
        assert!(text.text().contains(example));
    }
    for example in examples("channels") {
        desk.pipe(&format!("channel {example} -o out"), [0; 100]).exits(0);
    }
    assert!(desk.run("list RS").exits(0).text().contains("fcr="));
}

#[test]
fn an_erasure_that_no_code_fills_is_a_failure() {
    assert_eq!(Desk::new().run("decode scramble(ccsds) --word 1?01 --json").exits(1).json()["status"], "failed");
}

#[test]
fn the_version_names_the_kernel_that_the_variable_allows() {
    let version = |cap| Run::from(Desk::new().command("--version").env("CODEWORD_KERNEL", cap).output().unwrap());
    assert!(version("portable").exits(0).text().contains("kernel: portable"));
    version("avx3").refuses("CODEWORD_KERNEL");
}

#[test]
fn info_shows_the_trellis_and_warns_of_a_catastrophe() {
    let desk = Desk::new();
    let info = desk.run("info conv(3,[7,5]) --show states,windows,spectrum,properties --json").exits(0).json();
    assert_eq!(info["states"][1], json!({"state": 1, "next": [0, 2], "outputs": [3, 0]}));
    assert_eq!(
        [&info["d"], &info["windows"], &info["paths"][9], &info["catastrophic"]],
        [&json!(5), &json!([2, 6]), &json!("512"), &json!(false)]
    );
    desk.run("encode conv(3,[6,5]) --word 1").exits(0).says("warning: this convolutional code is catastrophic");
    desk.run("info conv(3,[6,5]) --show spectrum").refuses("catastrophic, so");
    desk.run("info ccsds --show states").refuses("only for a convolutional code");
}
