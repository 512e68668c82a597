//! Nothing that exists is made worse, and wrong data is never called right.

use std::fs::{self, File};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, SystemTime};

use codeword_protect::{Condition, Error, Protection, Protector, Task, recovery_path};
use rand::prelude::*;

use crate::{Archive, MIB, burst, flip, random_bytes, seeded};

fn date(archive: &Archive, seconds: u64) {
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
    File::options().write(true).open(&archive.file).unwrap().set_modified(time).unwrap();
}

#[test]
fn too_much_damage_changes_nothing_and_the_lost_bytes_are_named() {
    let (random, protector) = (&mut seeded(1), Protector::new());
    let archive = Archive::new(random_bytes(random, 4 * MIB));
    archive.damage(|file, _| file[MIB..MIB + 300 * 4096].fill(0));
    let (damaged, report) = (archive.contents(), protector.repair(&archive.file).unwrap());
    assert_eq!((report.file, report.recovery), (Condition::Lost, Condition::Intact));
    assert!(report.lost.iter().cloned().eq(std::iter::once(MIB as u64..MIB as u64 + 300 * 4096)));
    assert!(archive.contents() == damaged && archive.names() == ["file", "file.cw"]);
    assert_eq!(protector.verify(&archive.file).unwrap(), report);
    let backup = archive.directory.path().join("backup");
    fs::write(&backup, &archive.originals[0]).unwrap();
    assert!(protector.repair_to(&archive.file, &backup).is_err() && fs::read(backup).unwrap() == archive.originals[0]);
}

#[test]
fn whatever_the_damage_all_bytes_that_are_not_named_are_right() {
    let (random, protector, mut outcomes) = (&mut seeded(2), Protector::new(), [0; 2]);
    for round in 0..150 {
        let length = random.random_range(1..[3000, 100_000, 1_500_000][round % 3]);
        let archive =
            Archive::with_redundancy(random_bytes(random, length), *[1.0, 10.0, 60.0].choose(random).unwrap());
        archive.damage(|file, recovery| {
            for _ in 0..random.random_range(1..4) {
                let bytes = if random.random_bool(0.6) { &mut *file } else { &mut *recovery };
                let (share, place) = (random.random::<f64>().powi(4), random.random_range(0..=bytes.len()));
                match random.random_range(0..5) {
                    0 => burst(random, bytes, share),
                    1 => flip(random, bytes, share / 200.0),
                    2 => bytes.truncate((bytes.len() as f64 * (1.0 - share)) as usize),
                    3 => _ = bytes.drain(place..bytes.len().min(place + 9)),
                    _ => bytes.insert(place, 0),
                }
            }
        });
        let (damaged, copy) = (archive.contents(), archive.directory.path().join("copy"));
        let report = protector.repair_to(&archive.file, &copy).unwrap();
        assert!(archive.contents() == damaged);
        if report.file != Condition::Unknown {
            let mut left = fs::read(copy).unwrap();
            left.resize(length, 0);
            for range in report.lost.iter().map(|range| range.start as usize..range.end as usize) {
                left[range.clone()].copy_from_slice(&archive.originals[0][range]);
            }
            assert!(left == archive.originals[0], "round {round}: {report:?}");
        }
        let is_recovered = protector.repair(&archive.file).unwrap().is_recovered();
        assert!(is_recovered == report.is_recovered(), "round {round}");
        assert!(archive.contents() == if is_recovered { archive.originals } else { damaged }, "round {round}");
        outcomes[usize::from(is_recovered)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 25), "{outcomes:?}");
}

#[test]
fn another_recovery_file_restores_nothing_over_a_file() {
    let (random, protector) = (&mut seeded(3), Protector::new());
    for (length, percent) in [(MIB, 10.0), (MIB, 100.0), (100, 10.0)] {
        let (archive, stranger) =
            (Archive::with_redundancy(random_bytes(random, length), percent), random_bytes(random, length));
        let other = archive.directory.path().join("other");
        fs::write(&other, &stranger).unwrap();
        File::options()
            .write(true)
            .open(&other)
            .unwrap()
            .set_modified(fs::metadata(&archive.file).unwrap().modified().unwrap())
            .unwrap();
        fs::copy(&archive.recovery, recovery_path(&other)).unwrap();
        let report = protector.repair(&other).unwrap();
        assert!(report.is_foreign && report.file == Condition::Lost && fs::read(other).unwrap() == stranger);
    }
}

#[test]
fn a_pair_may_be_copied_under_another_name() {
    let random = &mut seeded(4);
    let archive = Archive::new(random_bytes(random, MIB));
    let copy = archive.directory.path().join("copy");
    archive.damage(|file, _| flip(random, file, 2e-4));
    fs::write(&copy, &archive.contents()[0]).unwrap();
    fs::copy(&archive.recovery, recovery_path(&copy)).unwrap();
    assert!(Protector::new().repair(&copy).unwrap().is_recovered() && fs::read(copy).unwrap() == archive.originals[0]);
}

#[test]
fn protect_tells_rot_from_an_edit() {
    let (archive, protector) = (Archive::with_redundancy(random_bytes(&mut seeded(5), 50_000), 30.0), Protector::new());
    let protect = |protector: &Protector| protector.protect(&archive.file).unwrap();
    assert_eq!(protect(&protector), Protection::Kept);
    archive.damage(|_, recovery| recovery[5000] ^= 1);
    assert!(protect(&protector) == Protection::Updated && archive.contents() == archive.originals);

    // An archive keeps only whole seconds, and may round up.
    let modified = fs::metadata(&archive.file).unwrap().modified().unwrap();
    date(
        &archive,
        modified.duration_since(SystemTime::UNIX_EPOCH).unwrap().as_nanos().div_ceil(2_000_000_000) as u64 * 2,
    );
    archive.damage(|file, _| file[9] ^= 1);
    assert!(protect(&protector) == Protection::Rotten && archive.contents()[1] == archive.originals[1]);
    assert_eq!(protect(&protector.clone().force(true)), Protection::Updated);

    date(&archive, 1000);
    assert_eq!([(); 2].map(|()| protect(&protector)), [Protection::Updated, Protection::Kept]);
    assert_eq!(archive.contents()[1].len(), archive.originals[1].len());
    assert_eq!(protect(&protector.clone().redundancy(5.0).unwrap()), Protection::Updated);
    assert!(archive.contents()[1].len() < archive.originals[1].len() / 2);

    fs::write(&archive.recovery, "a user's own notes").unwrap();
    assert!(protect(&protector) == Protection::Obstructed && archive.contents()[1] == b"a user's own notes");
    let report = protector.repair(&archive.file).unwrap();
    assert_eq!((report.file, report.recovery), (Condition::Unknown, Condition::Lost));
}

#[test]
fn an_edit_is_kept_beside_the_repaired_file() {
    let (archive, protector) = (Archive::new(random_bytes(&mut seeded(6), 50_000)), Protector::new());
    let modified = || fs::metadata(&archive.file).unwrap().modified().unwrap();
    let first = modified();
    for (edit, name) in [(1, "file.edited"), (2, "file.edited-2")] {
        archive.damage(|file, _| file.push(edit));
        date(&archive, 1000);
        assert!(protector.verify(&archive.file).unwrap().was_edited);
        let kept = protector.repair(&archive.file).unwrap().kept.unwrap();
        assert!(kept.ends_with(name) && fs::read(kept).unwrap() == [&archive.originals[0][..], &[edit]].concat());
        assert!(archive.contents() == archive.originals && modified() == first);
    }
    archive.damage(|file, _| file.resize(200_000, 1));
    assert!(protector.repair(&archive.file).unwrap().kept.is_some());
}

#[test]
fn work_that_is_stopped_at_any_point_leaves_whole_files() {
    let random = &mut seeded(7);
    let archive = Archive::new(random_bytes(random, 300_000));
    archive.damage(|file, recovery| [file, recovery].into_iter().for_each(|bytes| _ = bytes.remove(7000)));
    let damaged = archive.contents();
    for steps in (0..).step_by(7) {
        let count = AtomicUsize::new(0);
        let observer = move |_: &codeword_protect::Progress| {
            if count.fetch_add(1, Ordering::Relaxed) < steps {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let (outcome, now) = (Protector::new().observer(observer).repair(&archive.file), archive.contents());
        assert!((0..2).all(|index| now[index] == damaged[index] || now[index] == archive.originals[index]));
        assert_eq!(archive.names(), ["file", "file.cw"]);
        if !matches!(outcome, Err(Error::Stopped | Error::Unfinished { .. })) {
            return assert!(steps > 20 && now == archive.originals);
        }
    }
}

#[test]
fn a_file_that_is_written_meanwhile_is_left_alone() {
    let archive = Archive::new(random_bytes(&mut seeded(8), 300_000));
    let path = archive.file.clone();
    let writer = move |progress: &codeword_protect::Progress| {
        if progress.task != Task::Checking {
            File::options().write(true).open(&path).unwrap().set_len(300_000 + progress.done).unwrap();
        }
        ControlFlow::Continue(())
    };
    let protector = Protector::new().force(true).observer(writer);
    archive.damage(|file, _| file[0] ^= 1);
    assert!(protector.repair(&archive.file).unwrap_err().to_string().contains("changed while it was read"));
    archive.damage(|file, _| file.truncate(300_000));
    assert!(protector.protect(&archive.file).unwrap_err().to_string().contains("changed while it was read"));
    assert!(archive.contents()[1] == archive.originals[1] && archive.names() == ["file", "file.cw"]);
}

#[cfg(unix)]
#[test]
fn permissions_and_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (archive, protector) = (Archive::new(random_bytes(&mut seeded(9), 50_000)), Protector::new());
    let link = archive.directory.path().join("link");
    let mode = |path: &std::path::Path| fs::metadata(path).unwrap().permissions().mode() & 0o7777;
    let set_mode = |mode| fs::set_permissions(&archive.file, fs::Permissions::from_mode(mode)).unwrap();
    symlink("file", &link).unwrap();
    set_mode(0o750);
    assert!(protector.protect(&link).unwrap().is_protected() && mode(&recovery_path(&link)) == 0o640);
    archive.damage(|file, _| file[0] ^= 1);
    set_mode(0o444);
    assert!(protector.repair(&link).unwrap().is_recovered() && archive.contents() == archive.originals);
    assert!(link.is_symlink() && mode(&archive.file) == 0o444);
    assert!(protector.repair_to(&archive.file, &link).unwrap_err().to_string().contains("same file"));
}
