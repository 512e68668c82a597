//! `identify`, on text as people write it and on real captures.

use crate::recordings::{data, table};
use crate::{Desk, random_bytes};

#[test]
fn the_spec_that_is_printed_decodes_the_samples() {
    let (desk, message) = (Desk::new(), b"A few captured words, and nothing else to go by. ".repeat(40));
    let mut words = desk.pipe("encode rs(60,49,field=0x12b,fcr=7,prim=2)", &message).data();
    words[100] ^= 1;
    let run = desk.pipe("identify --length 60", &words).exits(0);
    assert!(run.text().starts_with("rs(60,49,field=0x12b,fcr=7,prim=2)\n") && run.text().contains("39 of 40 words"));
    assert!(desk.pipe(&format!("decode {}", run.text().lines().next().unwrap()), words).data() == message);
}

#[test]
fn random_data_gives_nothing_and_advice() {
    let desk = Desk::new();
    assert_eq!(desk.pipe("identify --length 50", random_bytes(5000)).exits(1).text(), "nothing found\n");
    let run = desk.pipe("identify --length 64 --json", random_bytes(5000)).exits(1).says("8 bytes are left");
    assert_eq!(run.text(), "{\"candidates\":[]}\n");
    desk.pipe("identify", random_bytes(5000)).exits(1).says("give the --length");
    desk.pipe("identify --length 2 --format text", "c0ffee\n").refuses("each line is a word");
    desk.pipe("identify --length 2", "c0ffee\n").exits(1).says("--format text");
    desk.pipe("identify --length 9", "").refuses("is empty");
    desk.pipe("identify --length 9", "short").refuses("hold no word");
    desk.pipe("identify --format text", "0101\n01?1\n").refuses("2 | 01?1");
}

#[test]
fn text_means_the_same_however_it_is_written() {
    let (desk, words) = (Desk::new(), [0x7cd2_15d8_u32, 0x7a89_c197, 0x10aa_5e2e]);
    let forms: [fn(u32) -> String; 8] = [
        |word| format!("{word:08x}\n"),
        |word| format!("0x{word:08X},\r\n"),
        |word| format!("hex:{word:08x}  # a comment\n\n"),
        |word| format!("{word:032b}\n"),
        |word| format!("{:?}\n", word.to_be_bytes()),
        |word| format!("{:02x?}\n", word.to_be_bytes()).replace(',', ""),
        |word| format!("{:?}\n", word.to_be_bytes().map(f32::from)).replace(", ", ";"),
        |word| word.to_be_bytes().map(|byte| format!("{:.3e} ", f32::from(byte))).concat() + "\n",
    ];
    for (form, title) in forms.into_iter().zip(["", "\u{feff}", "word\n"].into_iter().cycle()) {
        let text = title.to_string() + &words.into_iter().map(form).collect::<String>();
        let best = &desk.pipe("identify --format text --json", &text).exits(0).json()["candidates"][0];
        assert_eq!((&best["preset"], &best["matched"]), (&"pocsag".into(), &3.into()), "{text}");
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn real_captures_are_identified() {
    let desk = Desk::new();
    let check = |options: &str, samples: Vec<u8>, spec: &str, preset: Option<&str>, matched: Option<u64>| {
        let best = &desk.pipe(&format!("identify --json {options}"), samples).exits(0).json()["candidates"][0];
        assert_eq!((best["spec"].as_str(), best["preset"].as_str()), (Some(spec), preset));
        assert!(matched.is_none_or(|matched| best["matched"] == matched), "{best}");
    };
    let space = |size: &str, rest: &str| format!("rs({size},field=0x187,fcr=112,prim=11{rest}");
    let (deep, deeper) = (") | interleave(4,message=interleaved)", ",basis=dual) | interleave(5,message=interleaved)");
    for (name, length, spec, preset) in [
        ("ccsds/ks1q.blocks.bin", 255, space("255,223", ",basis=dual)"), Some("ccsds")),
        ("ccsds/by701.blocks.bin", 146, space("146,114", ")"), Some("ccsds(basis=conventional,k=114)")),
        ("ccsds/astrocast.blocks.bin", 1275, space("255,223", deeper), Some("ccsds(depth=5)")),
        ("ccsds/meteor_m2.blocks.bin", 1020, space("255,223", deep), Some("ccsds(depth=4,basis=conventional)")),
        ("radio/isdbt_rs204_196.bin", 204, "rs(204,196,field=0x11d,fcr=0)".into(), None),
        ("cd/audio_c1.bin", 32, "rs(32,28,field=0x11d,fcr=0)".into(), Some("cd-audio")),
    ] {
        check(&format!("--length {length}"), data(name), &spec, preset, Some(data(name).len() as u64 / length));
    }
    let text = |name, columns: std::ops::Range<usize>| {
        table(name).iter().flat_map(|row| (row[columns.clone()].concat() + "\n").into_bytes()).collect()
    };
    check("--format text", text("radio/pocsag.tsv", 1..2), "extend(bch(31,21,field=0x25))", Some("pocsag"), Some(68));
    check("--format text", text("radio/adsb.tsv", 0..1), "crc(width=24,poly=0xfff409,k=88)", Some("adsb"), Some(141));
    check("--format text", text("radio/ax25.tsv", 1..3), "crc(CRC-16/IBM-SDLC,k=any)", None, Some(6));
    let subcode = text("cd/audio_subcode_q.tsv", 0..2);
    check("--format text", subcode, "crc(CRC-16/GSM,k=80)", None, Some(5));
    let spec = "conv(7,[171,133],invert=[0,1],termination=stream)";
    check("--format i8", data("ccsds/ks1q.i8"), spec, Some("ccsds"), None);
    check("--format i8", data("ccsds/by701.i8"), spec, Some("ccsds"), None);
    let spec = "conv(7,[133,171],invert=[0,1],termination=stream)";
    check("--format i8", data("ccsds/trisat.i8"), spec, None, None);
    // These have long preambles and idle fill, but no convolutional code.
    desk.pipe("identify --format i8", data("ccsds/astrocast.i8")).exits(1);
    desk.pipe("identify", data("ccsds/queqiao.received.bin")).exits(1);
}
