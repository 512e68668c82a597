//! Splitting and joining.

use std::fs;
use std::path::PathBuf;

use codeword_protect::{Joined, Protector, ShardState};
use rand::prelude::*;
use tempfile::TempDir;

use crate::{MIB, burst, flip, random_bytes, rot, seeded};

fn split(directory: &TempDir, name: &str, content: &[u8], data: usize, parity: usize) -> Vec<PathBuf> {
    fs::write(directory.path().join(name), content).unwrap();
    Protector::new().split(directory.path().join(name), data, parity, directory.path().join("shards")).unwrap()
}

fn join(directory: &TempDir, shards: &[PathBuf]) -> (Joined, Option<Vec<u8>>) {
    let output = directory.path().join("joined");
    _ = fs::remove_file(&output);
    (Protector::new().join(shards, &output).unwrap(), fs::read(output).ok())
}

#[test]
fn any_of_the_shards_are_enough_and_one_fewer_is_not() {
    let random = &mut seeded(1);
    for (length, data, parity) in
        [(0, 3, 2), (1, 10, 4), (5000, 1, 3), (MIB + 1, 10, 4), (20 * MIB, 2, 1), (200 * 4096, 200, 55)]
    {
        let (directory, content) = (TempDir::new().unwrap(), random_bytes(random, length));
        let mut shards = split(&directory, "file", &content, data, parity);
        assert!(fs::metadata(&shards[0]).unwrap().len() < (length / data * 101 / 100 + 5000) as u64);
        for (index, shard) in shards.iter_mut().enumerate() {
            let name = directory.path().join(format!("{}", 1000 - index));
            fs::rename(std::mem::replace(shard, name.clone()), name).unwrap();
        }
        for _ in 0..4 {
            shards.shuffle(random);
            let (joined, file) = join(&directory, &shards[..data]);
            assert!(file.as_ref() == Some(&content) && joined.shards == vec![ShardState::Intact; data]);
        }
        if length > 5000 {
            shards[0] = shards[1].clone();
            let (joined, file) = join(&directory, &shards[..data]);
            assert_eq!((joined.is_recovered(), joined.found, joined.needed, file), (false, data - 1, data, None));
        }
    }
}

#[test]
fn damaged_shards_are_noticed_and_used_where_they_are_good() {
    let (random, directory) = (&mut seeded(2), TempDir::new().unwrap());
    let content = random_bytes(random, 4 * MIB);
    let shards = split(&directory, "file", &content, 10, 4);
    for (index, shard) in shards.iter().enumerate().skip(1) {
        rot(shard, |bytes| match index {
            1 => _ = bytes.remove(0),
            2 => bytes.truncate(bytes.len() - 20_000),
            3 => bytes[..20_000].fill(0),
            _ => bytes[30_000 * index - 20_000..][..15_000].fill(0xff),
        });
    }
    let (joined, file) = join(&directory, &shards[..12]);
    assert!(file.as_ref() == Some(&content));
    assert_eq!(joined.shards, [&[ShardState::Intact][..], &[ShardState::Damaged; 11]].concat());

    let shards = split(&directory, "file", &content, 10, 4);
    shards.iter().for_each(|shard| rot(shard, |bytes| flip(random, bytes, 3e-5)));
    assert!(join(&directory, &shards).1 == Some(content));
}

#[test]
fn two_copies_of_a_shard_make_up_for_each_other() {
    let (random, directory) = (&mut seeded(3), TempDir::new().unwrap());
    let content = random_bytes(random, MIB);
    let mut shards = split(&directory, "file", &content, 2, 1);
    fs::copy(&shards[0], &shards[2]).unwrap();
    rot(&shards[0], |bytes| burst(random, &mut bytes[..200_000], 0.9));
    rot(&shards[2], |bytes| burst(random, &mut bytes[300_000..], 0.9));
    assert!(join(&directory, &shards).1.as_ref() == Some(&content));

    shards.pop();
    let output = directory.path().join("rest");
    let lost = Protector::new().join_what_is_left(&shards, &output).unwrap().lost;
    assert!(lost.len() == 1 && fs::read(output).unwrap()[lost[0].end as usize..] == content[lost[0].end as usize..]);
}

#[test]
fn with_no_shard_to_spare_a_wrong_byte_loses_only_its_row() {
    let (directory, content) = (TempDir::new().unwrap(), random_bytes(&mut seeded(6), 3 * MIB));
    let shards = split(&directory, "file", &content, 10, 4);
    rot(&shards[0], |bytes| bytes[50_000] ^= 1);
    assert!(join(&directory, &shards[..10]).0.lost.into_iter().eq(std::iter::once(12 * 4096..13 * 4096)));
    let file = directory.path().join("file");
    assert!(Protector::new().join_what_is_left(&shards[..10], &file).is_err() && fs::read(file).unwrap() == content);
}

#[test]
fn what_rests_on_an_unchecked_shard_counts_as_lost_unless_the_digest_proves_it() {
    let (directory, content) = (TempDir::new().unwrap(), random_bytes(&mut seeded(8), 3 * 2048));
    let shards = &split(&directory, "file", &content, 3, 1)[1..];
    rot(&shards[2], |bytes| {
        let end = bytes.len();
        [255..510, end - 510..end - 255].into_iter().for_each(|checksums| bytes[checksums].fill(0));
    });
    assert!(join(&directory, shards).1 == Some(content));
    rot(&shards[2], |bytes| bytes[600] ^= 1);
    rot(&shards[0], |bytes| bytes[2000] ^= 1);
    // The first stripe comes from the parity in both rows, and the second has a wrong block in the last.
    assert_eq!(join(&directory, shards).0.lost, [0..2048, 3072..4096]);
}

#[test]
fn shards_of_other_content_are_replaced_only_by_force() {
    let (directory, content) = (TempDir::new().unwrap(), random_bytes(&mut seeded(7), 9000));
    let (shards, file) = (split(&directory, "file", &content, 2, 1), directory.path().join("file"));
    rot(&file, |bytes| bytes[0] ^= 1);
    let again = |is_forced| Protector::new().force(is_forced).split(&file, 2, 1, shards[0].parent().unwrap());
    assert!(again(false).is_err() && join(&directory, &shards).1 == Some(content));
    assert!(again(true).is_ok() && join(&directory, &shards).1 == fs::read(&file).ok());
}

#[test]
fn other_files_among_the_shards_are_left_out() {
    let (random, directory) = (&mut seeded(4), TempDir::new().unwrap());
    let [first, second] = [(); 2].map(|()| random_bytes(random, 9000));
    let (own, others) = (split(&directory, "first", &first, 2, 1), split(&directory, "second", &second, 2, 1));
    let strays = ["first", "nowhere", "shards"].map(|name| directory.path().join(name));
    let (joined, file) = join(&directory, &[&others[..1], &strays, &own[1..]].concat());
    assert!(
        file == Some(first)
            && joined.shards[0] == ShardState::Foreign
            && joined.shards[1..4] == [ShardState::Unreadable; 3]
    );
    let refusal = |shards: &[PathBuf], output: &PathBuf| Protector::new().join(shards, output).unwrap_err().to_string();
    assert!(refusal(&[&own[..], &others].concat(), &strays[1]).contains("different splits"));
    assert!(refusal(&strays[..1], &strays[1]).contains("none of these"));
    assert!(refusal(&own, &own[0]).contains("same file"));
}

#[test]
fn a_shard_of_a_shard_is_not_taken_for_it() {
    let (random, directory) = (&mut seeded(5), TempDir::new().unwrap());
    let inner = fs::read(&split(&directory, "inner", &random_bytes(random, 50_000), 1, 1)[0]).unwrap();
    let shards = split(&directory, "outer", &inner, 1, 1);
    rot(&shards[0], |bytes| bytes[..300].fill(0));
    assert!(join(&directory, &shards[..1]).1 == Some(inner));
}
