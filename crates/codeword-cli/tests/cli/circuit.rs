//! `codeword circuit`, without the tools that run its Verilog.

use serde_json::json;

use crate::Desk;

#[test]
fn a_trace_takes_symbols_or_a_polynomial() {
    let desk = Desk::new();
    let trace = desk.run("circuit divide x^5+x+1 --trace x^8+x^7+x^5+x+1 --json").exits(0).json();
    assert_eq!(trace, desk.run("circuit divide x^5+x+1 --trace 110100011 --json").json());
    assert_eq!([&trace["quotient"], &trace["remainder"]], [&json!([1, 0, 1, 1]), &json!([0, 0, 1, 0, 1])]);
    assert_eq!(trace, desk.run("circuit divide x^5+x+1 --trace 0x1a3 --json").json());
    let hex = desk.run("circuit multiply x+1 --q 16 --trace 0x1,0xD --json").exits(0).json();
    assert_eq!(hex["product"], json!([1, 12, 13]));
    assert_eq!(trace["clocks"][5]["registers"], json!([1, 1, 1, 0, 1]));
    assert_eq!(
        desk.run("circuit decoder bch(15,7) --trace 111100000000000 --json").exits(1).json()["status"],
        "failed"
    );
}

#[test]
fn a_picture_shows_the_registers_at_its_clock() {
    let desk = Desk::new();
    for (clock, held) in [(0, "000"), (1, "110"), (3, "001")] {
        desk.run(&format!("circuit encoder hamming(3) --trace 1010 --svg a.svg --clock {clock}")).exits(0);
        let picture = String::from_utf8(desk.read("a.svg")).unwrap();
        let values = picture.split(r##"fill="#1f5fa8" text-anchor="middle">"##).skip(1).map(|rest| &rest[..1]);
        assert_eq!(values.collect::<String>(), held);
    }
}

#[test]
fn a_module_is_named_by_its_user_or_its_file() {
    let desk = Desk::new();
    let name =
        |flags: &str| desk.run(&format!("circuit encoder CRC-32 --json {flags}")).exits(0).json()["module"].clone();
    assert_eq!([name("--verilog fcs.v"), name("--verilog a.v --module Fcs_2")], ["fcs", "Fcs_2"]);
    assert_eq!([name("--verilog my-crc.v"), name("--verilog wire.v")], ["crc_32_encoder"; 2]);
    for (name, cause) in
        [("a;endmodule", "letters"), ("2x", "digit"), ("logic", "keyword"), ("clk", "signal"), ("", "letters")]
    {
        desk.run(&format!("circuit encoder CRC-32 --verilog b.v --module={name}")).refuses(cause);
    }
    assert!(!desk.path("b.v").exists());
}

#[test]
fn a_circuit_too_large_for_a_bench_still_has_its_verilog() {
    let source = Desk::new().run("circuit divide x^9000+x+1 --verilog -").data();
    assert!(String::from_utf8(source).unwrap().contains("output reg  [8999:0] out_remainder"));
}

#[test]
fn what_has_no_circuit_is_refused_with_what_has_one() {
    let desk = Desk::new();
    for rest in
        ["encoder ccsds", "decoder conv(3,[7,5])", "decoder golay(24)", "encoder preparata(3)", "syndrome rm(1,3)"]
    {
        desk.run(&format!("circuit {rest} --verilog a.v")).refuses("these have circuits");
    }
    let refusals = [
        ("decoder rs(255,223) --verilog a.v", "too many"),
        ("encoder rs(7,3) --width 8 --verilog a.v", "other widths"),
        ("encoder CRC-32 --width 513 --verilog a.v", "1 to 512"),
        ("encoder golay(11) --verilog a.v --svg a.svg", "GF(2^m)"),
        ("encoder hamming(3) --trace 101", "4 symbols"),
        ("encoder hamming(3) --trace 1010 --svg a.svg --clock 8", "7 clocks"),
        ("encoder hamming(3) --verilog a.v --testbench a.v", "two files"),
        ("divide 1", "degree"),
        ("encoder cyclic(7,g=1) --verilog a.v", "no check symbols"),
        ("encoder CRC-33 --verilog a.v", "no CRC"),
        ("encoder hamming(3) --verilog - --trace 1010", "standard output"),
        ("divide x^9000+x+1 --verilog a.v --testbench b.v", "too long for a bench"),
        ("syndrome bch(26,16) --by h", "shortened"),
    ];
    refusals.into_iter().for_each(|(rest, cause)| desk.run(&format!("circuit {rest}")).refuses(cause));
    assert_eq!(desk.names(), [""; 0]);
}
