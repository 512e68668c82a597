//! The table of docs/limits.md: what lies at a limit works, and what lies past it is refused with the limit.

use std::fs::File;

use crate::Desk;

const PAGE: &str = include_str!("../../../../docs/limits.md");

/// The refusal and the manual both give the limit.
#[track_caller]
fn check_refusal(desk: &Desk, command: &str, limit: usize) {
    desk.run(command).refuses(&limit.to_string());
    let page = PAGE.replace(',', "");
    let spellings = [format!(" {limit}"), format!("2^{}", limit.ilog2()), format!(" {} MiB", limit >> 20)];
    let count = if limit.is_power_of_two() { spellings.len() } else { 1 };
    assert!(spellings[..count].iter().any(|text| page.contains(text)), "the manual lacks {limit}, for {command}");
}

#[test]
fn a_number_may_reach_its_limit_and_no_further() {
    let desk = Desk::new();
    desk.write("data", "some data");
    for (command, limit) in [
        ("info parity(#)", 1 << 20),
        ("info rm(1,#)", 20),
        ("info rs(#,65533)", 65_535),
        ("info bch(#,t=1)", 65_535),
        ("info parity(3,q=#)", 1 << 16),
        ("info crc(CRC-32,k=#,correct=0)|nrzm", 1 << 20),
        ("crc crc(width=#,poly=1) data", 128),
        ("info conv(#,[7,5])|nrzm", 24),
        ("decode conv(#,[171,133],termination=truncate) --word 00", 16),
        ("info conv(3,[7,5],frame=#)", 1 << 22),
        ("info conv(3,[7,5],window=#)", 1 << 16),
        ("info parity(2)|reverse(#)", 1 << 22),
        ("info parity(2)|interleave(#,places=1)", 1 << 22),
        ("poly evaluate x^# 1 --json", 1 << 20),
        ("bounds # 3", 1 << 18),
        ("circuit encoder CRC-8 --width # --verilog crc8.v", 512),
    ] {
        desk.run(&command.replace('#', &limit.to_string())).exits(0);
        check_refusal(&desk, &command.replace('#', &(limit + 1).to_string()), limit);
    }
}

#[test]
fn a_spec_may_be_so_deep_and_so_long() {
    let desk = Desk::new();
    let nested = |depth: usize| format!("info {}parity(3{}", "dual(".repeat(depth - 1), ")".repeat(depth));
    let chain = |stages: usize| format!("info parity(3){}", "|nrzm".repeat(stages - 1));
    let outputs = |count: usize| format!("info conv(3,[7{}])", ",5".repeat(count - 1));
    for (command, limit) in [(&nested as &dyn Fn(usize) -> String, 32), (&chain, 32), (&outputs, 16)] {
        desk.run(&command(limit)).exits(0);
        check_refusal(&desk, &command(limit + 1), limit);
    }
}

#[test]
fn tables_and_searches_that_would_not_fit_are_refused() {
    let desk = Desk::new();
    desk.write("data", "some data");
    for (command, limit) in [
        ("info parity(4097) --show generator", 1 << 24),
        ("info bch(65535,t=500) --show burst", 1 << 26),
        ("info repetition(1048576)|repetition(65)", 1 << 26),
        ("cyclic 65537", 1 << 16),
        ("circuit divide x^65537+1 --verilog divider.v", 1 << 16),
        ("simulate parity(3) --ebn0 0:1:0.0001", 1000),
        ("split data --data 250 --parity 6", 255),
    ] {
        check_refusal(&desk, command, limit);
    }
    desk.run("info bch(63,30) --show cosets").refuses("at most 30");
    desk.run("decode bch(255,131,decoder=nearest) data").refuses("too many to search");
    desk.run("info bch(255,131) --show weights").refuses("would take");
}

#[test]
fn files_that_are_too_large_are_refused() {
    let desk = Desk::new();
    for (command, limit) in [
        ("info linear(G=@file)", 1 << 27),
        ("info permute(@file)", 1 << 27),
        ("crc CRC-32 --check file", 1 << 27),
        ("decode parity(3) --erasures @file", 1 << 25),
    ] {
        File::create(desk.path("file")).unwrap().set_len(limit as u64 + 1).unwrap();
        check_refusal(&desk, command, limit);
    }
    desk.write("line", "1".repeat((1 << 25) + 1));
    check_refusal(&desk, "decode parity(3) --format text line", 1 << 25);
    desk.write("wide", "1".repeat(1 << 12) + &"\n1".repeat(1 << 12));
    check_refusal(&desk, "info linear(G=@wide)", 1 << 24);
    desk.write("tall", format!("[{}]", "1;".repeat((1 << 20) + 1)));
    check_refusal(&desk, "info words(@tall)", 1 << 20);
}
