//! A repair gives the original bytes or changes nothing, and `verify` foretells which.

#![no_main]

use std::fs;

use arbitrary::Arbitrary;
use codeword_fuzz::damage::{Content, Damage, check_salvage};
use codeword_protect::{Error, Protector, recovery_path};

#[derive(Arbitrary, Debug)]
struct Case {
    content: Content,
    redundancy: u8,
    is_deleted: bool,
    /// Each with whether it strikes the recovery file.
    damage: Vec<(bool, Damage)>,
}

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |case: Case| check(&case));

fn check(case: &Case) {
    let (directory, content) = (tempfile::tempdir().unwrap(), case.content.bytes());
    let [path, copy] = ["file", "copy"].map(|name| directory.path().join(name));
    let (paths, protector) = ([path.clone(), recovery_path(&path)], Protector::new());
    fs::write(&path, &content).unwrap();
    let writer = Protector::new().redundancy((case.redundancy % 100 + 1).into()).unwrap();
    assert!(writer.protect(&path).unwrap().is_protected());

    let read = || paths.each_ref().map(|path| fs::read(path).unwrap_or_default());
    let (sound, mut damaged) = (read(), read());
    case.damage.iter().take(8).for_each(|&(which, damage)| damage.apply(&mut damaged[usize::from(which)]));
    paths.iter().zip(&damaged).for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    if case.is_deleted {
        fs::remove_file(&path).unwrap();
        damaged[0].clear();
    }
    let is_forged = case.damage.iter().any(|(_, damage)| damage.is_forgery());

    let foretold = match protector.verify(&path) {
        Err(Error::Refused { message, .. }) if is_forged && message.contains("version") => return,
        outcome => outcome.unwrap(),
    };
    assert!(is_forged || foretold.is_intact() == (damaged == sound && !case.is_deleted), "{foretold:?}");
    // A small file has two parity stripes or more, and so survives any two wrong bytes.
    let flips = case.damage.iter().all(|(_, damage)| matches!(damage, Damage::Flip { .. }));
    assert!(foretold.is_recovered() || !flips || case.damage.len() > 2 || case.is_deleted, "{foretold:?}");

    let salvaged = protector.repair_to(&path, &copy).unwrap();
    match fs::read(&copy) {
        Ok(salvage) if salvaged.is_recovered() => assert!(salvage == content, "{salvaged:?}"),
        Ok(salvage) if !is_forged => check_salvage(&salvage, &content, &salvaged.lost),
        _ => assert!(!salvaged.is_recovered()),
    }
    assert!(read() == damaged, "only a repair may write");

    let repaired = protector.repair(&path).unwrap();
    assert_eq!((repaired.file, repaired.recovery), (foretold.file, foretold.recovery));
    if repaired.is_recovered() {
        assert!(fs::read(&path).unwrap() == content, "{repaired:?}");
        assert!(protector.verify(&path).unwrap().is_intact(), "{repaired:?}");
    } else {
        assert!(read() == damaged, "{repaired:?}");
    }
}
