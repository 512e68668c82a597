//! Verilog under Icarus, Verilator and Yosys. `cargo test -- --ignored hardware` needs all three.

use std::process::Command;

use rayon::prelude::*;

use crate::{Desk, Run};

const CIRCUITS: [&str; 52] = [
    "multiply 1+x+x^3",
    "multiply 3 --q 4",
    "divide x^5+x+1",
    "divide 3x^2+x --q 16",
    "syndrome bch(15,7)",
    "syndrome rs(7,3) --by h",
    "encoder hamming(3)",
    "encoder parity(4) --form combinational",
    "encoder cyclic(5,g=1+x)",
    "encoder cyclic(5,g=1+x) --width 3",
    "encoder cyclic(7,g=1+x+x^3,order=asc) --width 2",
    "encoder golay(23) --width 12",
    "encoder golay(23) --width 64",
    "encoder bch(63,45,systematic=false)",
    "encoder bch(63,45,systematic=false) --width 16",
    "encoder bch(255,223) --width 8",
    "encoder bch(255,191) --width 13",
    "encoder bch(1023,983) --width 512",
    "encoder bch(m=9,t=4,k=256,swap=true,mask=true) --width 32",
    "encoder bch(m=7,t=3,k=64,flash=true)",
    "encoder nand(4) --width 8",
    "encoder rs(7,3)",
    "encoder rs(15,11,order=asc,systematic=false)",
    "encoder rs(204,188,fcr=0)",
    "encoder rs(255,223,field=0x187,fcr=112,prim=11,basis=dual)",
    "encoder rs(544,514,field=0x409,fcr=0)",
    "encoder conv(7,[171,133],invert=[0,1])",
    "encoder conv(7,[171,133],puncture=[110;101],frame=60)",
    "encoder conv(4,[13,15],feedback=13)",
    "encoder conv([5,4],[23,35,0;0,5,13])",
    "encoder conv([2,4],[3,1,2;5,13,17],feedback=[3,15],termination=truncate)",
    "encoder conv([1+D^3,1+D+D^3,D+D^2+D^3],inputs=2)",
    "encoder lte(40)",
    "encoder CRC-32",
    "encoder CRC-32 --width 8",
    "encoder CRC-32 --width 64",
    "encoder CRC-32/MPEG-2 --width 512",
    "encoder CRC-5/USB --width 11",
    "encoder CRC-12/UMTS --width 24",
    "encoder CRC-82/DARC --width 16",
    "encoder crc(width=1,poly=1) --width 4",
    "encoder crc(width=8,poly=0x06,init=0x12) --width 2",
    "encoder secded(72,64)",
    "decoder hamming(3)",
    "decoder hamming(4,layout=positional)",
    "decoder hamming(4,systematic=false)",
    "decoder secded(72,64)",
    "decoder crc(CRC-8/SMBUS,init=0xff,k=32,correct=1)",
    "decoder hamming(4,decoder=meggitt)",
    "decoder bch(26,16)",
    "decoder golay(23)",
    "decoder rs(7,3)",
];

fn tool(desk: &Desk, program: &str, arguments: &[&str]) -> String {
    let run = Run::from(Command::new(program).args(arguments).current_dir(desk.path("")).output().expect(program));
    format!("{}{}{}", run.text(), run.stderr, if run.status == Some(0) { "" } else { "(failed)" })
}

fn simulate(desk: &Desk) -> String {
    tool(desk, "iverilog", &["-g2005", "-Wall", "-o", "bench", "unit.v", "bench.v"]) + &tool(desk, "vvp", &["bench"])
}

fn written(circuit: &str) -> Desk {
    let desk = Desk::new();
    desk.run(&format!("circuit {circuit} --verilog unit.v --testbench bench.v")).exits(0);
    desk
}

#[test]
#[ignore = "needs iverilog, verilator and yosys"]
fn each_circuit_passes_its_bench_and_lint_and_has_no_latch() {
    let faults = |circuit: &&str| {
        let desk = written(circuit);
        let script = "synth -top unit -noabc; check -assert; select -assert-none t:$_DLATCH* t:$_SR_*";
        let lint = tool(&desk, "verilator", &["--lint-only", "-Wall", "unit.v"]);
        let said = simulate(&desk) + &lint + &tool(&desk, "yosys", &["-q", "-p", script, "unit.v"]);
        (said != "PASS\n").then(|| format!("{circuit}: {said}"))
    };
    let faults: Vec<_> = CIRCUITS.par_iter().filter_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs iverilog"]
fn a_bench_fails_when_one_tap_or_handshake_is_changed() {
    let changes = [
        ("encoder hamming(3)", "remainder[0] ^ feedback", "remainder[0]"),
        ("encoder rs(7,3)", "remainder[2:0] ^ times_2", "remainder[2:0] ^ times_3"),
        ("encoder CRC-32 --width 8", "excess & 8'h41", "excess & 8'h43"),
        ("encoder conv(3,[7,5])", "history_next[1] ^ ", ""),
        ("decoder golay(23)", "detected = 1'd1", "detected = 1'd0"),
        ("decoder hamming(3)", "syndrome == 3'h5", "syndrome == 3'h4"),
        ("encoder hamming(3)", "!out_valid || out_ready", "1'b1"),
        ("encoder hamming(3)", "(in_valid || !takes)", "1'b1"),
        ("encoder golay(23) --width 8", "if (rst) begin", "if (rst && left === 5'bx) begin"),
    ];
    for (circuit, right, wrong) in changes {
        let desk = written(circuit);
        let source = String::from_utf8(desk.read("unit.v")).unwrap();
        assert!(source.contains(right), "{right}\n{source}");
        desk.write("unit.v", source.replacen(right, wrong, 1));
        let said = simulate(&desk);
        assert!(said.starts_with("FAIL") && !said.contains("PASS"), "{circuit}, {wrong}: {said}");
    }
}
