//! What happens to files and pipes, whatever the code.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Stdio;

use crate::{Desk, Run, random_bytes};

#[test]
fn the_output_is_never_the_input() {
    let desk = Desk::new();
    desk.write("data", "precious");
    std::fs::hard_link(desk.path("data"), desk.path("link")).unwrap();
    for command in
        ["encode rs(7,3) data -o ./data", "channel bsc:1 data -o link", "decode rs(7,3) --erasures data -o data"]
    {
        desk.run(command).refuses("same file");
    }
    let appending = File::options().append(true).open(desk.path("data")).unwrap();
    Run::from(desk.command("encode rs(7,3) data").stdout(appending).output().unwrap()).refuses("same file");
    let reading = File::open(desk.path("data")).unwrap();
    Run::from(desk.command("encode rs(7,3) -o data").stdin(reading).output().unwrap()).refuses("same file");
    assert_eq!(desk.read("data"), b"precious");
}

#[test]
fn an_error_leaves_the_old_output_and_nothing_else() {
    let desk = Desk::new();
    desk.write("out", "old");
    let late_fault = [vec![0; 3_000_000], vec![2]].concat();
    desk.pipe("decode rs(255,223) --format bits -o out", late_fault).refuses("byte 3000000 is 2");
    desk.run("encode rs(7,3) absent -o out").refuses("cannot read absent");
    desk.run("encode rs(7,3) . -o out").refuses("directory");
    desk.run("encode rs(7,3) -o absent/out").refuses("cannot write absent");
    desk.run("encode rs(7,3) --json").refuses("-o");
    assert_eq!((desk.names(), desk.read("out")), (vec!["out".into()], b"old".into()));
}

#[test]
fn a_slow_pipe_gets_each_word_when_it_is_ready() {
    let desk = Desk::new();
    let mut child = desk.command("encode rs(255,223)").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    for round in 0..3 {
        let mut word = [0; 255];
        child.stdin.as_mut().unwrap().write_all(&[round; 223]).unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut word).unwrap();
        assert_eq!(word, [round; 255]);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_a_stream_quietly() {
    let desk = Desk::new();
    desk.write("data", random_bytes(8_000_000));
    desk.run("encode rs(255,223) data -o coded").exits(0);
    for command in ["encode rs(255,223) data", "decode rs(255,223) coded", "channel bsc:0.001 data"] {
        let mut child = desk.command(command).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_failure() {
    let desk = Desk::new();
    desk.write("data", random_bytes(1000));
    for command in ["transmit rs(255,223) --channel bsc:0.2 data", "decode rs(255,223) data -o out --json"] {
        let (_, writer) = std::io::pipe().unwrap();
        Run::from(desk.command(command).stdout(writer).output().unwrap()).exits(1);
    }
}

#[test]
fn a_simulation_that_nobody_reads_ends() {
    let (desk, (_, writer)) = (Desk::new(), std::io::pipe().unwrap());
    let run = desk.command("simulate hamming(3) --ebn0 0,40 --max-frames 1e15 --quiet").stdout(writer).output();
    assert_eq!(Run::from(run.unwrap()).exits(0).stderr, "");
}

#[test]
fn a_dash_never_names_a_file() {
    let desk = Desk::new();
    desk.write("data", "precious");
    for command in [
        "repair data -o -",
        "split data -o -",
        "join data -o -",
        "info hamming(3) --svg -",
        "decode conv(3,[7,5]) --word 111011 --svg -",
        "circuit encoder hamming(3) --svg -",
        "simulate hamming(3) --ebn0 0 --checkpoint -",
    ] {
        desk.run(command).refuses("not a pipe");
    }
    desk.run("simulate hamming(3) --ebn0 0 --csv - --json").refuses("needs a file");
    desk.run("circuit encoder hamming(3) --verilog - --json").refuses("name a file");
    assert_eq!(desk.names(), ["data"]);
}

#[test]
fn every_picture_is_a_png_if_it_is_named_so() {
    for command in
        ["info hamming(3)", "info conv(3,[7,5])", "decode conv(3,[7,5]) --word 111011", "circuit divide 1+x+x^3"]
    {
        let desk = Desk::new();
        assert!(desk.run(&format!("{command} --svg a.PNG --json")).exits(0).json().is_object());
        assert!(desk.read("a.PNG").starts_with(b"\x89PNG"), "{command}");
    }
}

#[test]
fn an_argument_in_the_wrong_place_is_told_its_own() {
    let desk = Desk::new();
    desk.write("photo.jpg", "");
    for command in ["decode photo.jpg", "encode photo.jpg rs(7,3)", "crc photo.jpg"] {
        desk.run(command).refuses("name the code first");
    }
    for command in ["encode hamming(3) 1011", "decode hamming(3) 10?1001", "crc CRC-32 hex:31"] {
        desk.run(command).refuses("write --word");
    }
    desk.run("list CRC-32").refuses("codeword info 'CRC-32'");
}

#[test]
fn two_outputs_never_share_a_file() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("sub")).unwrap();
    desk.run("channel erasure:0.1 --mask sub/../out -o out").refuses("same file");
    for (command, cause) in
        [("channel erasure:0.1 --mask out", "same file"), ("encode rs(7,3) --json -o out", "its own")]
    {
        let redirected = File::create(desk.path("out")).unwrap();
        Run::from(desk.command(command).stdout(redirected).output().unwrap()).refuses(cause);
    }
    desk.run("decode rs(7,3) --erasures @out -o out").refuses("same file");
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let desk = Desk::new();
    desk.write("private", "old");
    std::fs::set_permissions(desk.path("private"), PermissionsExt::from_mode(0o600)).unwrap();
    symlink("private", desk.path("link")).unwrap();
    desk.pipe("channel bsc:0 -o link", "new").exits(0);
    symlink("unborn", desk.path("dangling")).unwrap();
    desk.pipe("channel bsc:0 -o dangling", "new").exits(0);
    assert_eq!([desk.read("private"), desk.read("unborn")], [b"new"; 2]);
    assert_eq!(desk.path("private").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

/// Starts a stream with some signals ignored, sends it one, and then ends its input if it is to live on.
#[cfg(unix)]
fn signalled(ignored: &str, signal: &str, lives_on: bool) -> (Option<i32>, Vec<String>) {
    use std::process::Command;

    let (desk, script) = (Desk::new(), format!("trap '' {ignored}; exec \"$0\" encode 'rs(255,223)' -o out"));
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, crate::PROGRAM]).current_dir(desk.path(""));
    let mut child = shell.stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take();
    // More than a pipe holds, so the program is at work when this returns.
    stdin.as_mut().unwrap().write_all(&vec![1; 200_000]).unwrap();
    assert!(desk.names().len() == 1 && desk.names() != ["out"]);
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    drop(stdin.take_if(|_| lives_on));
    (child.wait().unwrap().code(), desk.names())
}

#[cfg(unix)]
#[test]
fn an_interrupted_stream_leaves_no_file_whatever_else_is_ignored() {
    for ignored in ["USR1", "HUP", "INT"] {
        assert_eq!(signalled(ignored, "TERM", false), (Some(130), vec![]), "{ignored}");
    }
}

#[cfg(unix)]
#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in ["HUP", "INT"] {
        assert_eq!(signalled(signal, signal, true), (Some(0), vec!["out".into()]), "{signal}");
    }
}
