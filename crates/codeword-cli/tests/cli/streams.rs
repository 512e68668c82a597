//! Streams through `encode`, `channel`, `decode` and `transmit`.

use crate::{Desk, random_bytes};

#[test]
fn data_comes_back_through_a_noisy_pipe_on_any_number_of_threads() {
    let (desk, data) = (Desk::new(), random_bytes(3_000_001));
    let coded = desk.pipe("encode rs(255,223)", &data).data();
    let damaged = desk.pipe("channel bsc:0.001 --seed 1", &coded).says("(seed 1)").data();
    let errors = coded.iter().zip(&damaged).filter(|(sent, received)| sent != received).count();
    for threads in [1, 3] {
        let run = desk.pipe(&format!("decode rs(255,223) --threads {threads}"), &damaged);
        assert!(run.says("13453 words: ").says(&format!("({errors} symbols), 0 failed")).data() == data);
    }
}

#[test]
fn a_failed_word_passes_as_received_and_is_named() {
    let (desk, mut data) = (Desk::new(), random_bytes(1000));
    let mut coded = desk.pipe("encode rs(255,223)", &data).data();
    coded[510..550].fill(0);
    data[446..486].fill(0);
    let run = desk.pipe("decode rs(255,223) -o out --json --quiet", &coded).exits(1);
    assert_eq!(run.stderr, "word 2 could not be corrected: input offset 510, output offset 446\n");
    let summary = run.json();
    assert_eq!([&summary["words"], &summary["clean"], &summary["failed"], &summary["bytes_out"]], [5, 4, 1, 1000]);
    assert_eq!((&summary["status"], desk.read("out")), (&"failed".into(), data));
}

#[test]
fn erasures_by_position_count_symbols_through_the_stream() {
    let (desk, data) = (Desk::new(), random_bytes(20));
    desk.write("list", "# both sides of a boundary\r\n11 12\r\n13;14\r\n15-18\r\n");
    for (format, bits_a_byte) in [("bytes", 8), ("bits", 1)] {
        let mut coded = desk.pipe(&format!("encode rs(15,11) --format {format}"), &data).data();
        (44..76).for_each(|bit| coded[bit / bits_a_byte] ^= 1 << (bits_a_byte - 1 - bit % bits_a_byte));
        desk.pipe(&format!("decode rs(15,11) --format {format}"), &coded).exits(1);
        for erasures in ["11-18", "18,11-17,12", "@list"] {
            let run = desk.pipe(&format!("decode rs(15,11) --format {format} --erasures {erasures}"), &coded);
            assert_eq!(run.says("2 corrected (8 symbols)").data(), data);
        }
        desk.pipe(&format!("decode rs(15,11) --format {format} --erasures 56"), &coded).refuses("has 56 symbols");
    }
    desk.run("decode rs(15,11) --erasures 9-3").refuses("neither a position nor a range");
    desk.run("decode rs(15,11) --erasures nothing").refuses("cannot read nothing");
}

#[test]
fn the_mask_of_the_erasure_channel_doubles_what_is_corrected() {
    let (desk, data) = (Desk::new(), random_bytes(1_500_000));
    let coded = desk.pipe("encode rs(255,223)", &data).data();
    desk.pipe("channel erasure:0.05 --seed 2 -o lossy", &coded).exits(0).says("lossy.mask");
    desk.run("decode rs(255,223) lossy").exits(1);
    assert!(desk.run("decode rs(255,223) lossy --erasures lossy.mask").data() == data);
    desk.write("short", [0; 9]);
    desk.run("decode rs(255,223) lossy --erasures short").refuses("shorter");
    desk.run("decode rs(255,223) short --erasures lossy.mask").refuses("longer");
    desk.pipe("channel erasure:0.05", &coded).refuses("--mask");
}

#[test]
fn padding_is_announced_and_length_trims_it() {
    let desk = Desk::new();
    let coded =
        desk.pipe("encode rs(20,10,m=8,systematic=false)", "abc").says("7 zero bytes").says("--length 3").data();
    assert_eq!(desk.pipe("decode rs(20,10,m=8,systematic=false) --length 3", &coded).data(), b"abc");
    desk.pipe("decode rs(20,10,m=8,systematic=false) --length 11", &coded).exits(1).says("1 byte short");
}

#[test]
fn text_carries_any_field_and_names_a_bad_line() {
    let desk = Desk::new();
    let utf16: Vec<_> = "\u{feff}1 2 3\r\n\r\n10,0,4".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let coded = desk.pipe("encode rs(10,3,q=11) --format text", utf16).data();
    let damaged = desk.pipe("channel qsc:0.2 --q 11 --format text --seed 4", &coded).data();
    assert_ne!(damaged, coded);
    assert_eq!(desk.pipe("decode rs(10,3,q=11) --format text", damaged).data(), b"1 2 3\n10 0 4\n");
    desk.pipe("encode rs(10,3,q=11) --format text", "1 2 3\n1 11 3\n").refuses("2 | 1 11 3");
    desk.pipe("encode rs(10,3,q=11) --format text", "#REF!,2,3 # lost\n").refuses("#REF!");
    assert_eq!(desk.pipe("encode rs(10,3,q=11) --format text", "1.0 2.000e+00 3 #one\n1.0E1 0 4").data(), coded);
    desk.pipe("encode rs(10,3,q=11)", "data").refuses("text");
    let run = desk.pipe("transmit rs(10,3,q=11) --format text --channel erasure:0.2 --seed 1", "1,2,3\n4 5 6");
    assert!(run.exits(0).text().contains("2 lines, identical"));
}

#[test]
fn transmit_succeeds_only_if_the_data_came_back() {
    let (desk, data) = (Desk::new(), random_bytes(50_000));
    for channel in ["bsc:0.002", "erasure:0.05", "burst:120,2040", "gilbert:0.0001,0.1"] {
        let report = desk.pipe(&format!("transmit rs(255,223) --channel {channel} --seed 1 -o out --json"), &data);
        assert_eq!((&report.exits(0).json()["status"], &desk.read("out")), (&"corrected".into(), &data), "{channel}");
    }
    assert!(desk.pipe("transmit rs(255,223) --channel bsc:0.1", &data).exits(1).text().contains("WRONG"));
    // Every word is taken for another, so only the comparison can tell.
    let report = desk.pipe("transmit rs(255,223) --channel bsc:1 --json", &data[..223]).exits(1).json();
    assert_eq!([&report["failed"], &report["data"]["wrong"]], [0, 223]);
}

#[test]
fn an_empty_stream_stays_empty() {
    let desk = Desk::new();
    for command in
        ["encode rs(255,223)", "decode rs(255,223)", "channel bsc:1", "transmit rs(7,3) --channel bsc:1 -o -"]
    {
        assert_eq!(desk.run(command).data(), b"");
    }
}

#[test]
fn soft_decisions_carry_data_through_gaussian_noise() {
    let (desk, data) = (Desk::new(), random_bytes(20_001));
    let coded = desk.pipe("encode conv(7,[171,133])", &data).data();
    let soft = desk.pipe("channel awgn:3.5 --seed 1", &coded).data();
    assert_eq!(soft.len(), 32 * coded.len());
    assert!(desk.pipe("decode conv(7,[171,133]) --format f32", &soft).says("1 corrected").data() == data);
    desk.pipe("decode conv(7,[171,133]) --format f32", &soft[1..]).refuses("not whole floats");
    desk.pipe("decode conv(7,[171,133])", &data).says("as many corrections as noise");
    for (level, status) in [("-0.5", 0), ("-2", 1)] {
        desk.pipe(&format!("transmit ccsds(depth=2) --channel awgn:{level} --seed 1"), &data).exits(status);
    }
}

#[test]
fn a_failed_frame_is_counted_and_left_out_unless_it_is_asked_for() {
    let (desk, data) = (Desk::new(), random_bytes(3 * 223));
    let mut coded = desk.pipe("encode ccsds(conv=false)", &data).data();
    coded[259 + 227..259 + 259].fill(0);
    let run = desk
        .pipe("decode ccsds(conv=false)", &coded)
        .exits(1)
        .says("frame 1 could not be corrected: input offset 259\n");
    assert_eq!(run.says("3 frames: 2 clean, 0 corrected, 1 failed").stdout, [&data[..223], &data[446..]].concat());
    assert_eq!(desk.pipe("decode ccsds(conv=false) --keep-failed", &coded).exits(1).stdout, data);
    assert_eq!(desk.pipe("decode ccsds --quiet", &data).exits(1).says("no frame was found").stdout, b"");
}

#[test]
fn an_erasure_that_no_code_fills_is_no_success() {
    let (desk, data) = (Desk::new(), random_bytes(64));
    for chain in [
        "nrzm",
        "conceal(2)",
        "scramble(1+x^3+x^7,init=1)",
        "sync(0x1ACFFC1D,frame=128)",
        "nrzm|sync(0x1ACFFC1D,frame=128)",
        "sync(0x1ACFFC1D,frame=128)|conv(3,[7,5])",
    ] {
        let coded = desk.pipe(&format!("encode {chain}"), &data).data();
        assert_eq!(desk.pipe(&format!("decode {chain}"), &coded).data(), data, "{chain}");
        let places = if chain.contains("conv") { "100-299" } else { "50" };
        let run = desk.pipe(&format!("decode {chain} --erasures {places}"), &coded);
        assert_eq!((run.status, run.stdout.len()), (Some(1), data.len()), "{chain}: {}", run.stderr);
    }
}
