//! Recovery files, against par2cmdline-turbo, in a file system in memory.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use codeword_protect::Protector;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use crate::job::{Job, Measurement, Peer, digest};

const LENGTH: usize = 256 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Protect,
    Verify,
    Repair,
}

/// It tells whether it succeeded.
pub type Tool = fn(Task, &Path) -> bool;

pub fn jobs() -> Vec<Job> {
    let job = |name, task, target| {
        let (codeword, peer) = (Box::new(move || measure(task, codeword)), Box::new(move || measure(task, par2)));
        Job { name, unit: "MB/s", targets: [Some(target), None], kind: Peer::Slow(3), codeword, peer }
    };
    vec![
        job("files, protect", Task::Protect, 3.0),
        job("files, verify", Task::Verify, 2.0),
        job("files, repair a 5% burst", Task::Repair, 3.0),
    ]
}

/// One pass. The sides must agree on the file that is there in the end.
fn measure(task: Task, tool: Tool) -> Measurement {
    let directory = tempfile::tempdir_in("/dev/shm").unwrap();
    let (path, mut content) = (directory.path().join("file"), vec![0; LENGTH]);
    Xoshiro256PlusPlus::seed_from_u64(1).fill_bytes(&mut content);
    fs::write(&path, content).unwrap();
    if task != Task::Protect {
        assert!(tool(Task::Protect, &path));
    }
    if task == Task::Repair {
        File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .write_all_at(&vec![0; LENGTH / 20], LENGTH as u64 / 2)
            .unwrap();
    }
    let start = Instant::now();
    assert!(tool(task, &path));
    let rate = LENGTH as f64 / start.elapsed().as_secs_f64() / 1e6;
    Measurement { rate, digest: digest(&fs::read(&path).unwrap()), bit_errors: 0 }
}

pub fn codeword(task: Task, path: &Path) -> bool {
    match task {
        Task::Protect => Protector::new().protect(path).unwrap().is_protected(),
        Task::Verify => Protector::new().verify(path).unwrap().is_intact(),
        Task::Repair => Protector::new().repair(path).unwrap().is_recovered(),
    }
}

/// It is pinned to one core, since it takes a second even when told to use one thread.
pub fn par2(task: Task, path: &Path) -> bool {
    let arguments: &[&str] = match task {
        Task::Protect => &["create", "-r10"],
        Task::Verify => &["verify"],
        Task::Repair => &["repair"],
    };
    let mut command = Command::new("taskset");
    command.args(["-c", "0"]).arg(std::env::current_exe().unwrap().with_file_name("par2")).args(arguments);
    command.args(["-qq", "-t1"]).arg(path.with_extension("par2")).args((task == Task::Protect).then_some(path));
    command.output().unwrap().status.success()
}
