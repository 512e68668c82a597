//! WAV files into the compact disc's code, and out of it.

use std::io::Cursor;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use crate::Desk;

pub const DISC: WavSpec =
    WavSpec { channels: 2, sample_rate: 44_100, bits_per_sample: 16, sample_format: SampleFormat::Int };

fn tone() -> Vec<i16> {
    (0..12_000).map(|index| ((f64::from(index / 2) * 0.02).sin() * 8000.0) as i16).collect()
}

pub fn wav(spec: WavSpec) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    tone().into_iter().for_each(|sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

#[test]
fn a_wav_file_goes_in_and_comes_out() {
    let (desk, file) = (Desk::new(), wav(DISC));
    let raw: Vec<_> = tone().into_iter().flat_map(i16::to_le_bytes).collect();
    let signal = desk.pipe("encode cd-audio|efm", &raw).data();
    let (header, samples) = file.split_at(36);
    let tagged = [header, b"LIST\x03\0\0\0abc\0", samples, b"id3 \x02\0\0\0ab"].concat();
    let piped = desk.pipe("decode cd-audio|efm --wav", &signal).data();
    for input in [&file, &tagged, &piped] {
        assert!(desk.pipe("encode cd-audio|efm", input).data() == signal);
    }
    desk.pipe("decode cd-audio|efm -o out.WAV", &signal).exits(0);
    assert!(desk.read("out.WAV") == file && desk.pipe("decode cd-audio|efm", &signal).data() == raw);
}

#[test]
fn concealed_samples_are_counted_and_are_no_success() {
    let desk = Desk::new();
    let run =
        desk.pipe("transmit cd-audio|efm --channel burst:20000,300000 --seed 1 -o out.wav --json", wav(DISC)).exits(1);
    assert!(run.json()["concealed"].as_u64() > Some(100) && run.json()["longest_gap"] == 1);
    let heard: Vec<i16> = WavReader::open(desk.path("out.wav")).unwrap().samples().map(Result::unwrap).collect();
    assert!(heard.len() == 12_000 && heard.iter().zip(tone()).all(|(heard, sent)| heard.abs_diff(sent) < 4));
}

#[test]
fn other_audio_is_refused_with_the_way_out() {
    let desk = Desk::new();
    for spec in [
        WavSpec { channels: 1, ..DISC },
        WavSpec { sample_rate: 48_000, ..DISC },
        WavSpec { bits_per_sample: 24, ..DISC },
    ] {
        desk.pipe("encode cd-audio", wav(spec)).refuses("sox IN -b 16 -c 2 -r 44100");
    }
    desk.pipe("encode cd-audio", &wav(DISC)[..30]).refuses("ends before its samples");
    desk.pipe("encode cd-audio", "fLaC, and so on").refuses("another format");
    desk.pipe("encode cd-audio", &wav(DISC)[..20_044]).exits(0).says("cut off, 4000 bytes before");
    desk.pipe("decode rs(255,223) --wav", "").refuses("audio");
}

#[test]
fn a_signal_too_short_for_a_sample_is_no_success() {
    let desk = Desk::new();
    for code in ["cd-audio", "cd-audio|efm"] {
        let [empty, signal] = [&[][..], &[7; 240]].map(|samples| desk.pipe(&format!("encode {code}"), samples).data());
        assert_eq!(desk.pipe(&format!("decode {code}"), empty).data(), b"");
        for length in [1, 32, 3200] {
            assert_eq!(
                desk.pipe(&format!("decode {code} -o out --json"), &signal[..length]).exits(1).json()["status"],
                "failed"
            );
        }
    }
}
