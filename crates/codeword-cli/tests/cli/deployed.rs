//! Words of deployed systems, through their presets. As in `recordings`, the data is not part of the project.

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::Desk;
use crate::recordings::{data, hex, table};

fn digits(text: &str) -> Vec<u16> {
    text.bytes().map(|digit| (digit - b'0').into()).collect()
}

fn numbers(text: &str) -> Vec<u16> {
    text.split(',').map(|number| number.parse().unwrap()).collect()
}

fn bytes(hex: &str) -> Vec<u16> {
    (0..hex.len()).step_by(2).map(|start| u16::from_str_radix(&hex[start..start + 2], 16).unwrap()).collect()
}

fn bits(hex: &str) -> Vec<u16> {
    hex.chars().flat_map(|digit| digits(&format!("{:04b}", digit.to_digit(16).unwrap()))).collect()
}

fn lines(words: impl IntoIterator<Item = impl AsRef<[u16]>>) -> String {
    words.into_iter().map(|word| format!("{:?}\n", word.as_ref())).collect()
}

fn through(command: &str, spec: &str, text: impl AsRef<[u8]>) -> Vec<u8> {
    Desk::new().pipe(&format!("{command} {spec} --format text"), text).data()
}

/// Each word must be what the code makes of its message, and must come back from so many errors. Symbols are below `order`.
fn check(spec: &str, order: u16, errors: usize, words: &[Vec<u16>]) {
    let (random, clean) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), lines(words));
    let run = Desk::new().pipe(&format!("decode {spec} --format text"), &clean);
    let messages = run.says(&format!("{} clean", words.len())).data();
    assert!(through("decode", spec, through("encode", spec, &messages)) == messages);
    let damaged = words.iter().cycle().take(20 * words.len()).zip((0..=errors).rev().cycle()).map(|(word, count)| {
        let mut word = word.clone();
        let places = rand::seq::index::sample(random, word.len(), count);
        places.into_iter().for_each(|place| word[place] = (word[place] + random.random_range(1..order)) % order);
        word
    });
    assert!(through("decode", spec, lines(damaged)) == messages.repeat(20), "{spec}");
}

fn column(name: &str, index: usize, read: fn(&str) -> Vec<u16>) -> Vec<Vec<u16>> {
    table(name).iter().map(|row| read(&row[index])).collect()
}

fn words(name: &str, length: usize) -> Vec<Vec<u16>> {
    data(name).chunks(length).map(|word| word.iter().map(|&byte| byte.into()).collect()).collect()
}

fn encoded(spec: &str, message: &[u16]) -> Value {
    let word = format!("{message:?}").replace(' ', "");
    Desk::new().run(&format!("encode {spec} --json --word {word}")).exits(0).json()["codeword"].take()
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn barcodes_encode_and_are_mended() {
    for row in table("barcodes/rs_blocks.tsv") {
        let name = [("qr", "qrcode"), ("aztec-mode", "aztec")].iter().find(|(system, _)| row[0] == *system);
        let spec = format!("{}({},{})", name.map_or(&*row[0], |(_, name)| name), row[5], row[6]);
        let (message, checks) = (numbers(&row[7]), numbers(&row[8]));
        let word = [&message[..], &checks].concat();
        assert_eq!(encoded(&spec, &message), Value::from(&word[..]), "{spec}");
        check(&spec, row[1].parse().unwrap(), checks.len() / 2, &[word]);
    }
    for row in table("barcodes/qr_format.tsv") {
        assert_eq!(encoded("qr-format", &digits(&row[0])), Value::from(digits(&row[2])));
    }
    check("qr-format", 2, 3, &column("barcodes/qr_format.tsv", 2, digits));
    check("qr-version", 2, 3, &column("barcodes/qr_version.tsv", 1, digits));
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn radio_words_are_codewords_and_are_mended() {
    check("pocsag", 2, 2, &column("radio/pocsag.tsv", 1, bits));
    check("dmr-golay", 2, 3, &column("radio/dmr_slot_type.tsv", 0, bits));
    check("rs(204,196,fcr=0)", 256, 4, &words("radio/isdbt_rs204_196.bin", 204));
    let space = "field=0x187,fcr=112,prim=11";
    check(&format!("rs(255,223,{space},basis=dual)"), 256, 16, &words("radio/astrocast_fx25.bin", 255));

    let [received, corrected] = [0, 1].map(|index| column("radio/adsb.tsv", index, bits));
    check("adsb", 2, 1, &corrected);
    assert!(through("decode", "adsb", lines(received)) == through("decode", "adsb", lines(corrected)));

    let masks = [0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe];
    let rows: Vec<_> = (0..12).map(|row| format!("{:012b}{:012b}", masks[row], 0x800 >> row)).collect();
    let golay = &format!("linear(G=[{}],correct=3)", rows.join(";"));
    for row in table("radio/ax100.tsv") {
        let (header, length) = (bits(&row[1]), bytes(&row[4]).len());
        assert_eq!(encoded(golay, &header[12..]), Value::from(&header[..]));
        check(golay, 2, 3, &[header]);
        let spec = format!("rs({length},{},{space})", length - 32);
        assert_eq!(encoded(&spec, &bytes(&row[5])), Value::from(bytes(&row[4])));
        check(&spec, 256, 16, &[bytes(&row[4])]);
    }

    let frames: Vec<_> = table("radio/ax25.tsv").iter().map(|row| bits(&row[1..].concat())).collect();
    check("crc(CRC-16/IBM-SDLC,k=any)", 2, 0, &frames);
    for frame in frames {
        check(&format!("crc(CRC-16/IBM-SDLC,k={},correct=1)", frame.len() - 16), 2, 1, &[frame]);
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn rds_blocks_survive_every_short_burst() {
    let rows = table("radio/rds.tsv");
    check(
        "rds",
        2,
        1,
        &rows[2..].chunks(4).map(|group| group.iter().flat_map(|row| digits(&row[0])).collect()).collect::<Vec<_>>(),
    );
    for row in rows {
        let (spec, block) = (format!("rds({})", row[2]), u32::from_str_radix(&row[0], 2).unwrap());
        assert_eq!(encoded(&spec, &bits(&row[1])), Value::from(digits(&row[0])));
        let bursts = (0..=21).flat_map(|start| (0..32).map(move |burst| format!("{:026b}\n", block ^ burst << start)));
        let messages = through("decode", &spec, bursts.collect::<String>());
        assert!(messages == format!("{:016b}\n", block >> 10).repeat(22 * 32).as_bytes());
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn the_wifi_and_lte_samples_come_out_right() {
    let rows = table("radio/wifi_annex_g.tsv");
    for (row, spec) in rows.iter().zip(["wifi", "wifi(3/4)"]) {
        assert_eq!(encoded(spec, &digits(&row[2])), Value::from(digits(&row[3])));
    }
    check("wifi(frame=18)", 2, 4, &[digits(&rows[0][3])]);
    // The sample is cut off without a tail, so its last bits are unprotected.
    let mut damaged = digits(&rows[1][3]);
    [10, 100].into_iter().for_each(|place| damaged[place] ^= 1);
    assert_eq!(through("decode", "wifi(3/4)", lines([damaged])).trim_ascii(), rows[1][2].as_bytes());

    let lte: Value = serde_json::from_slice(&data("radio/lte_pbch.json")).unwrap();
    let [message, coded] = ["decoded", "coded"].map(|key| digits(lte[key].as_str().unwrap()));
    assert_eq!(encoded("lte", &message), Value::from(&coded[..]));
    check("lte(40)", 2, 7, &[coded]);
    let soft: Vec<_> = lte["soft"].as_array().unwrap().iter().map(|value| value.as_i64().unwrap() as u8).collect();
    assert_eq!(bits(&hex(&Desk::new().pipe("decode lte(40) --format i8", soft).data())), message);
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn a_flash_sector_has_the_published_checks() {
    let nand: Value = serde_json::from_slice(&data("nand/exynos_bch16.json")).unwrap();
    let sector = |byte: &str, key: &str| bits(&(byte.repeat(512) + nand[key].as_str().unwrap()));
    check("bch(m=13,t=16,k=4096)", 2, 16, &[sector("ff", "parity")]);
    check("nand(16)", 2, 16, &[sector("00", "erased_page_mask"), vec![1; 4304]]);
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn a_real_disc_plays_and_its_frames_are_made_again() {
    let (desk, signal, frames) = (Desk::new(), data("cd/audio_channel_bits.bin"), data("cd/audio_frames.bin"));
    let samples = data("cd/audio_samples.s16le");
    assert!(desk.pipe("decode efm", &signal).data() == frames);
    assert!(desk.pipe("decode cd-audio|efm", &signal).says("0 corrected, 0 failed").data() == samples);
    let again = desk.pipe("encode cd-audio", &samples).data();
    assert!(again[32 * 111..samples.len() / 24 * 32] == frames[32 * 111..samples.len() / 24 * 32]);
    for start in (0..signal.len() - 1029).step_by(701) {
        let mut scratched = signal.clone();
        scratched[start..start + 1029].copy_from_slice(&crate::random_bytes(1029 + start % 3)[..1029]);
        assert!(desk.pipe("decode cd-audio|efm", scratched).data() == samples, "at byte {start}");
    }
    let (bytes, codes): (Vec<u8>, String) = ((0..=255).collect(), column_text("cd/efm.tsv"));
    let sent: String = desk.pipe("encode efm --format bits", bytes).data().iter().map(u8::to_string).collect();
    let words = (0..256).map(|byte| &sent[byte / 32 * 588 + 44 + byte % 32 * 17..][..14]);
    assert_eq!(words.collect::<String>(), codes);
}

fn column_text(name: &str) -> String {
    table(name).iter().map(|row| &row[1][..]).collect()
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn real_sectors_are_made_again_and_repaired() {
    let (desk, image, random) = (Desk::new(), data("cd/rom_mode1.bin"), &mut Xoshiro256PlusPlus::seed_from_u64(2));
    let user: Vec<_> = image.chunks(2352).flat_map(|sector| &sector[16..2064]).copied().collect();
    assert!(desk.pipe("encode cd-rom(start=16)", &user).data() == image);
    let mut damaged = image.repeat(200);
    for sector in damaged.chunks_mut(2352) {
        let places = rand::seq::index::sample(random, 2352, 20);
        places.into_iter().for_each(|place| sector[place] ^= random.random_range(1..=255));
    }
    let run = desk.pipe("decode cd-rom", damaged);
    let wrong =
        run.stdout.chunks(2048).zip(user.chunks(2048).cycle()).enumerate().filter(|(_, (got, sent))| got != sent);
    assert!(wrong.into_iter().all(|(index, _)| run.stderr.contains(&format!("word {index} could"))));
    assert!(run.stdout.len() == 3200 * 2048 && run.stderr.matches("could not").count() <= 32, "{}", run.stderr);
}
