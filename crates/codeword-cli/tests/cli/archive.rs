//! `protect`, `verify`, `repair`, `split` and `join`.

use std::fs::{self, File};
use std::process::Stdio;
use std::time::{Instant, SystemTime};

use serde_json::json;

use crate::{Desk, Run, random_bytes};

impl Desk {
    fn rot(&self, name: &str, damage: impl FnOnce(&mut Vec<u8>)) {
        let (time, mut bytes) = (fs::metadata(self.path(name)).unwrap().modified().unwrap(), self.read(name));
        damage(&mut bytes);
        self.write(name, bytes);
        self.date(name, time);
    }

    fn date(&self, name: &str, time: SystemTime) {
        File::options().write(true).open(self.path(name)).unwrap().set_modified(time).unwrap();
    }
}

#[test]
fn rot_is_found_and_repaired() {
    let (desk, content) = (Desk::new(), random_bytes(2 << 20));
    desk.write("photo", &content);
    assert_eq!(desk.run("protect photo").exits(0).text(), "photo: protected\n");
    assert_eq!(desk.run("protect photo photo.cw").exits(0).text(), "photo: up to date\n");
    assert_eq!(desk.run("verify photo.cw").exits(0).text(), "photo: intact; recovery file intact\n");
    assert_eq!(desk.run("verify photo --quiet").exits(0).text(), "");

    desk.rot("photo", |bytes| bytes[..3 * 4096].iter_mut().for_each(|byte| *byte ^= 1));
    assert!(desk.run("protect photo").exits(1).text().contains("--force"));
    let found = "photo: repairable, with 6% of the margin used; recovery file intact\n  12288 bytes damaged\n";
    assert_eq!(desk.run("verify photo").exits(1).text(), found);
    assert!(
        desk.run("repair photo -o copy").exits(0).text().contains("all of it is in copy")
            && desk.read("copy") == content
    );
    let report = desk.run("repair photo --json").exits(0).json();
    assert_eq!(
        [&report["status"], &report["repaired"], &report["kept"]],
        [&json!("repairable"), &json!(true), &json!(null)]
    );
    assert!(desk.read("photo") == content && desk.names() == ["copy", "photo", "photo.cw"]);

    desk.rot("photo", |bytes| bytes[0] ^= 1);
    desk.date("photo", SystemTime::UNIX_EPOCH);
    assert!(desk.run("verify photo").exits(1).text().contains("edited on purpose"));
    assert!(desk.run("repair photo").exits(0).text().contains("kept as photo.edited"));

    desk.rot("photo", |bytes| bytes.truncate(1 << 20));
    assert!(desk.run("repair photo").exits(1).text().contains("1048576 bytes cannot be restored: 1048576-2097151"));
    assert_eq!(desk.run("repair photo -o rest --json").exits(1).json()["lost"], json!([[1 << 20, (2 << 20) - 1]]));
    assert!(desk.read("rest") == [&content[..1 << 20], &[0; 1 << 20]].concat() && desk.read("photo").len() == 1 << 20);
}

#[test]
fn directories_are_walked_and_an_error_stops_no_other_file() {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("d/e")).unwrap();
    ["d/a", "d/e/b", "d/notes.cw"].into_iter().for_each(|name| desk.write(name, name));
    desk.run("verify d").refuses("protect the files first");
    let run = desk.run("protect nowhere d").exits(2).says("cannot read nowhere");
    assert_eq!(run.text(), "d/a: protected\nd/e/b: protected\nd/notes.cw: protected\n");
    fs::remove_file(desk.path("d/a")).unwrap();
    desk.write("d/new", "");
    let text = "d/a: repairable, with 50% of the margin used; recovery file intact\n  the file was missing\n  3 bytes damaged\nd/new: not protected\n";
    assert_eq!(desk.run("verify d --quiet").exits(1).text(), text);
    desk.run("verify d/new").refuses("protect it first");
    assert!(desk.run("protect d").exits(0).text().starts_with("d/a: missing"));
    desk.run("repair d").exits(0);
    assert_eq!(desk.read("d/a"), b"d/a");
}

#[test]
fn bad_requests_name_the_way_out() {
    let desk = Desk::new();
    desk.write("a", "text");
    desk.run("protect a --redundancy 0.5%").refuses("between 1% and 100%");
    desk.run("protect a --redundancy much").refuses("such as 10%");
    desk.run("protect a --redundancy 25").exits(0);
    desk.run("repair a a -o b").refuses("one file");
    desk.run("repair a -o a.cw").refuses("same file");
    desk.run("repair a -o .").refuses("no regular file");
    desk.run("split a --data 250 --parity 6").refuses("at most 255");
    desk.run("split .").refuses("no regular file");
    desk.run("join a a.cw -o b").refuses("none of these files is a shard");
    assert_eq!(desk.names(), ["a", "a.cw"]);
}

#[test]
fn shards_are_split_and_joined() {
    let (desk, content) = (Desk::new(), random_bytes(100_000));
    desk.write("f", &content);
    let names = "s/f.1-of-3.shard\ns/f.2-of-3.shard\ns/f.3-of-3.shard\n";
    assert_eq!(desk.run("split f --data 2 --parity 1 -o s").exits(0).text(), names);
    desk.write("s/notes", "no shard");
    assert_eq!(desk.run("join s -o whole --json").exits(0).json()["shards"].as_array().unwrap().len(), 3);
    assert!(desk.read("whole") == content);
    desk.rot("s/f.1-of-3.shard", |bytes| bytes[9000] ^= 1);
    desk.run("join s/f.3-of-3.shard s/f.1-of-3.shard s/f.2-of-3.shard -o g").exits(0).says("s/f.1-of-3.shard: damaged");
    assert!(desk.run("join s/f.3-of-3.shard -o g").exits(1).text().contains("1 shard where 2 are needed"));
    assert!(desk.read("g") == content);
    let report = desk.run("join s/f.2-of-3.shard -o h --keep-failed --json").exits(1).json();
    assert_eq!((&report["status"], &report["shards"][0]["status"]), (&json!("lost"), &json!("intact")));
    assert!(desk.read("h")[60_000..] == content[60_000..]);
}

#[test]
fn a_kill_at_any_moment_leaves_each_file_old_or_new() {
    let (desk, content) = (Desk::new(), random_bytes(8 << 20));
    desk.write("f", &content);
    desk.run("protect f").exits(0);
    let whole = [content, desk.read("f.cw")];
    for command in ["repair f", "protect f --force"] {
        let damage = || {
            desk.rot("f", |bytes| bytes[0] = whole[0][0] ^ u8::from(command == "repair f"));
            desk.rot("f.cw", |bytes| bytes[50_000] = !whole[1][50_000]);
            (["f", "f.cw"].map(|name| desk.read(name)), Instant::now())
        };
        let start = damage().1;
        desk.run(command).exits(0);
        let duration = start.elapsed();
        for twentieth in 1..=20 {
            let (before, mut child) = (damage().0, desk.command(command).stdout(Stdio::null()).spawn().unwrap());
            std::thread::sleep(duration * twentieth / 20);
            child.kill().and_then(|()| child.wait()).unwrap();
            let after = ["f", "f.cw"].map(|name| desk.read(name));
            assert!((0..2).all(|index| after[index] == before[index] || after[index] == whole[index]));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_changes_nothing() {
    let desk = Desk::new();
    // A limit on the size of files fails each write past it, as a full disk does.
    let cramped = |arguments: &str| -> Run {
        let script = format!("trap '' XFSZ; ulimit -f 100; exec \"$0\" {arguments}");
        std::process::Command::new("sh")
            .args(["-c", &script, crate::PROGRAM])
            .current_dir(desk.path(""))
            .output()
            .unwrap()
            .into()
    };
    desk.write("f", random_bytes(4 << 20));
    cramped("protect f").refuses("cannot write");
    cramped("split f").refuses("cannot write");
    assert_eq!(desk.names(), ["f"]);
    desk.run("protect f").exits(0);
    desk.rot("f", |bytes| bytes[0] ^= 1);
    let before = [desk.read("f"), desk.read("f.cw")];
    ["repair f", "protect f --force"].into_iter().for_each(|command| cramped(command).refuses("cannot write"));
    assert!(before == [desk.read("f"), desk.read("f.cw")] && desk.names() == ["f", "f.cw"]);
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_and_links_are_handled() {
    use std::os::unix::ffi::OsStrExt;

    let desk = Desk::new();
    let odd = desk.path("").join(std::ffi::OsStr::from_bytes(b"caf\xe9\n"));
    fs::write(&odd, "coffee").unwrap();
    std::os::unix::fs::symlink(".", desk.path("loop")).unwrap();
    assert_eq!(desk.run("protect .").exits(0).text(), "./caf\u{fffd}\\n: protected\n");
    fs::write(&odd, "toffee").unwrap();
    desk.run("repair . --json").exits(0);
    assert_eq!(fs::read(odd).unwrap(), b"coffee");
}
