//! Shards give the original bytes or no file, and enough whole ones always give them.

#![no_main]

use std::fs;

use arbitrary::Arbitrary;
use codeword_fuzz::damage::{Content, Damage, check_salvage};
use codeword_protect::{Error, Protector, ShardState};

#[derive(Arbitrary, Debug)]
struct Case {
    content: Content,
    data: u8,
    parity: u8,
    /// A bit for each shard.
    absent: u16,
    first: u8,
    /// Each with the shard that it strikes.
    damage: Vec<(u8, Damage)>,
}

libfuzzer_sys::fuzz_target!(init: codeword_fuzz::use_one_thread(), |case: Case| check(&case));

fn check(case: &Case) {
    let (directory, content, protector) = (tempfile::tempdir().unwrap(), case.content.bytes(), Protector::new());
    let [path, output] = ["file", "output"].map(|name| directory.path().join(name));
    let [data, parity] = [case.data, case.parity].map(|count| usize::from(count % 8 + 1));
    fs::write(&path, &content).unwrap();
    let mut paths = protector.split(&path, data, parity, directory.path()).unwrap();
    paths.rotate_left(usize::from(case.first) % (data + parity));
    let paths: Vec<_> = paths.iter().enumerate().filter(|(index, _)| case.absent >> index & 1 == 0).collect();

    let mut are_whole = Vec::new();
    for &(index, path) in &paths {
        let sound = fs::read(path).unwrap();
        let mut bytes = sound.clone();
        let own = case.damage.iter().take(12).filter(|(shard, _)| usize::from(*shard) % (data + parity) == index);
        own.for_each(|(_, damage)| damage.apply(&mut bytes));
        are_whole.push(bytes == sound);
        fs::write(path, bytes).unwrap();
    }
    let paths: Vec<_> = paths.into_iter().map(|(_, path)| path).collect();
    let is_forged = case.damage.iter().any(|(_, damage)| damage.is_forgery());
    let is_certain = are_whole.iter().filter(|&&is_whole| is_whole).count() >= data && !is_forged;

    let joined = match protector.join(&paths, &output) {
        Err(Error::Refused { .. }) if !is_certain => return assert!(!output.exists()),
        outcome => outcome.unwrap(),
    };
    if joined.is_recovered() {
        assert!(fs::read(&output).unwrap() == content, "{joined:?}");
        let seem_whole: Vec<_> = joined.shards.iter().map(|&state| state == ShardState::Intact).collect();
        assert!(is_forged || seem_whole == are_whole, "{joined:?}");
    } else {
        assert!(!is_certain && !output.exists(), "{joined:?}");
        let salvaged = protector.join_what_is_left(&paths, &output).unwrap();
        if !is_forged {
            check_salvage(&fs::read(&output).unwrap(), &content, &salvaged.lost);
        }
    }
}
