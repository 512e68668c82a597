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

#[cfg(unix)]
#[test]
fn an_interrupted_stream_leaves_no_file() {
    let desk = Desk::new();
    let mut child = desk.command("encode rs(255,223) -o out").stdin(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    // More than a pipe holds, so the program is at work when this returns.
    stdin.write_all(&vec![1; 4_000_000]).unwrap();
    assert!(desk.names().len() == 1 && desk.names() != ["out"]);
    std::process::Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(desk.names(), [""; 0]);
}
