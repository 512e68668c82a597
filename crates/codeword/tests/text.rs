//! Text as editors and spreadsheets save it, and streams that are read in the wrong format.

use codeword::stream::{Decoder, Encoder, Format};
use codeword::{Code, Error};
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

fn decode(spec: &str, format: Format, input: &[u8], piece: usize) -> (Result<Vec<u8>, Error>, Option<&'static str>) {
    let (mut decoder, mut message) = (Decoder::new(&spec.parse().unwrap(), format).unwrap(), Vec::new());
    let pushed = input.chunks(piece).try_for_each(|piece| decoder.push(piece, &mut message).map(drop));
    (pushed.and_then(|()| decoder.finish(&mut message)).map(|_| message), decoder.format_hint())
}

fn encode(code: &Code, format: Format, message: &[u8]) -> Vec<u8> {
    let (mut encoder, mut coded) = (Encoder::new(code, format).unwrap(), Vec::new());
    encoder.push(message, &mut coded).and_then(|()| encoder.finish(&mut coded)).unwrap();
    coded
}

/// A table of values with commas, in the ways that it may be saved.
fn spellings(plain: &str) -> Vec<Vec<u8>> {
    let each_line = |change: &dyn Fn(usize, &str) -> String| {
        plain.lines().enumerate().map(|(index, line)| change(index, line) + "\n").collect::<String>()
    };
    let width = plain.lines().next().unwrap().split(',').count();
    let heading = |name: &str| (0..width).map(|index| format!("{name}{index}")).collect::<Vec<_>>().join(",");
    let texts = [
        plain.trim_end().into(),
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace(',', "\t"),
        plain.replace(',', ";"),
        plain.replace(',', ", "),
        plain.replace(',', "\u{a0}"),
        plain.replace('\n', ",\n \n,,,\n"),
        plain.replace('-', "−"),
        plain.replace('\n', " # 1,2 🙂\n% 3\n// 4\n"),
        format!("sep=;\n{}", plain.replace(',', ";")),
        format!("Received words,,\nDate: 2024-05-17\n\n{}\n{plain}", heading("b")),
        format!("```csv\n{plain}```\n"),
        format!(",{}\n{}", heading(""), each_line(&|index, line| format!("{index},{line}"))),
        each_line(&|_, line| format!("\"{}\"", line.replace(',', "\",\""))),
        format!("id,{}\n{}", heading("bit"), each_line(&|index, line| format!("{index},{line}"))),
        each_line(&|_, line| format!("[{line}]")),
        each_line(&|_, line| line.split(',').map(|cell| format!("{:.3e} ", cell.parse::<f64>().unwrap())).collect()),
        each_line(&|_, line| line.split(',').map(|cell| format!("{:?};", cell.parse::<f64>().unwrap())).collect()),
    ];
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", texts[10].replace('\n', "\r\n"));
    let encodings = [wide(&marked, u16::to_le_bytes), wide(&marked, u16::to_be_bytes), wide(plain, u16::to_le_bytes)];
    let latin = [b"Empf\xe4nger\n# \xb5s\n", plain.as_bytes()].concat();
    texts.map(String::into_bytes).into_iter().chain(encodings).chain([latin]).collect()
}

#[test]
fn words_and_soft_values_mean_the_same_however_they_are_saved() {
    // Three weak values outweigh two strong ones only if the sizes are lost.
    let soft = "0.25,0.25,0.25,-2,-2\n-0.25,-0.25,-0.25,2,2\n".repeat(4);
    for (spec, format, plain, expected) in [
        ("hamming(3)", Format::Text, "1,1,0,1,0,0,0\n0,0,0,0,1,0,0\n", &b"1101\n0000\n"[..]),
        ("repetition(3,q=11)", Format::Text, "10,-1,3\n7,2,7\n", b"10\n7\n"),
        ("repetition(5,decoder=osd)", Format::SoftText, &soft, b"\x55"),
        ("repetition(5,decoder=osd)", Format::LlrText, &soft, b"\xaa"),
    ] {
        for (text, piece) in spellings(plain).iter().flat_map(|text| [(text, 1), (text, 1000)]) {
            let found = decode(spec, format, text, piece).0;
            assert_eq!(found.as_deref(), Ok(expected), "{}", String::from_utf8_lossy(text));
        }
    }
}

#[test]
fn soft_values_in_text_may_lie_in_any_rows() {
    let code = "conv(3,[7,5])".parse().unwrap();
    for format in [Format::SoftText, Format::LlrText] {
        let column = String::from_utf8(encode(&code, format, b"ok")).unwrap();
        let european = format!("sep=;\n{}", column.replace("1\n", "0,5;"));
        let named = format!("llr = [{}];", column.replace('\n', " "));
        for text in [format!("value\n{column}"), european, named, column.replace("1\n", "1e-60\n"), column] {
            assert_eq!(decode("conv(3,[7,5])", format, text.as_bytes(), 7), (Ok(b"ok".into()), None), "{text}");
        }
    }
    assert!(encode(&code, Format::SoftText, b"\x80").starts_with(b"1\n1\n1\n-1\n"));
}

#[test]
fn what_could_be_misread_names_its_line() {
    let indexed: String = (0..20).map(|index| format!("{index},-0.5\n")).collect();
    for (format, text, line, cause) in [
        (Format::Text, "11\n1,0;0,0\n", 2, "decimal comma"),
        (Format::Text, "1,0 0,0\n", 1, "decimal comma"),
        (Format::Text, "\"1,0\",\"0,0\"\n", 1, "decimal comma"),
        (Format::Text, "1,1\r\n1,,1\r\n", 2, "cell is empty"),
        (Format::Text, "1\t1\n\t1\t1\n", 2, "cell is empty"),
        (Format::Text, "c1,c2,c3\n1,1,\n", 2, "cell is empty"),
        (Format::Text, "OO11\n11\n", 1, "OO11"),
        (Format::Text, "word=1100\n11\n", 1, "word=1100"),
        (Format::Text, "about 1,1\n11\n", 1, "with #"),
        (Format::Text, "#WERT!,1\n", 1, "#WERT!"),
        (Format::Text, "11\nend of data\n", 2, "with #"),
        (Format::Text, "0.9 -1.1\n", 1, "soft-text"),
        (Format::SoftText, "1\n-0,5\n", 2, "decimal comma"),
        (Format::SoftText, "0,5;-1,5\n", 1, "sep=;"),
        (Format::SoftText, "1.5,(0.5)\n", 1, "(0.5)"),
        (Format::SoftText, "1.5,0.5-\n", 1, "0.5-"),
        (Format::SoftText, "1.5,50%,1\n", 1, "50%"),
        (Format::SoftText, "1.5,1\n2.5,\n1,1\n", 3, "is empty"),
        (Format::SoftText, "0\n0.53\n", 2, "numbers of the columns"),
        (Format::SoftText, "[0.5 ... 1.5]\n", 1, "..."),
        (Format::SoftText, &indexed, 10, "index"),
    ] {
        let Err(Error::Syntax(error)) = decode("parity(2)", format, text.as_bytes(), 5).0 else { panic!("{text}") };
        assert!(error.line() == Some(line) && error.message().contains(cause), "{text}: {error}");
    }
    for (spec, text, cause) in [
        ("parity(2)", "no data here\n", "only titles"),
        ("parity(2)", "11\n\0\u{1}", "line 2 is not text"),
        ("rs(4,2)", "07 10 25 99\n", "hex or decimal"),
    ] {
        let error = decode(spec, Format::Text, text.as_bytes(), 100).0.unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_stream_in_the_wrong_format_gets_a_hint_and_one_in_the_right_format_none() {
    const SPEC: &str = "conv(3,[7,5])";
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let message: Vec<u8> = (0..160).map(|_| random.random()).collect();
    let bits = encode(&SPEC.parse().unwrap(), Format::Bits, &message);
    let mut received = |deviation: f32| -> Vec<f32> {
        let mut noise = || (0..12).map(|_| random.random::<f32>()).sum::<f32>() - 6.0;
        bits.iter().map(|&bit| f32::from(bit) * 2.0 - 1.0 + deviation * noise()).collect()
    };
    let (clean, quiet, noisy) = (received(0.0), received(0.15), received(0.6));
    let floats = |values: &[f32], gain: f32| -> Vec<u8> {
        values.iter().flat_map(|value| (value * gain).to_le_bytes()).collect()
    };
    let bytes =
        |values: &[f32], gain: f32, offset| values.iter().map(|value| (value * gain) as i8 as u8 ^ offset).collect();
    let lines = |show: fn(&f32) -> String| noisy.iter().map(show).collect::<String>().into_bytes();
    let packed = encode(&SPEC.parse().unwrap(), Format::Bytes, &(0..1000).map(|_| random.random()).collect::<Vec<_>>());
    use Format::{Bits, Bytes, F32, I8, SoftText, U8};
    // A stream, its right format, the wrong ones, and a part of their hint.
    type Case = (Vec<u8>, &'static [Format], &'static [Format], &'static str);
    let streams: [Case; 21] = [
        (floats(&noisy, 1.0), &[F32], &[I8, U8, Bytes, Bits], "f32"),
        (floats(&clean, 1.0), &[F32], &[I8, U8, Bytes], "f32"),
        (floats(&noisy, 1e-20), &[F32], &[], ""),
        (bytes(&noisy, 32.0, 0), &[I8], &[U8, F32, Bytes], "i8"),
        (bytes(&noisy, 100.0, 0), &[I8], &[U8, F32], "i8"),
        (bytes(&quiet, 32.0, 0), &[I8], &[U8], "i8"),
        (bytes(&noisy, 2.0, 0), &[I8], &[], ""),
        (bytes(&clean, 127.0, 0), &[I8], &[U8, F32, Bytes], "i8"),
        (bytes(&clean, 1.0, 0), &[I8], &[], ""),
        (bytes(&noisy, 32.0, 128), &[U8], &[I8, F32], "u8"),
        (bytes(&noisy, 100.0, 128), &[U8], &[I8, F32], "u8"),
        (bytes(&clean, 200.0, 128), &[U8], &[I8, Bytes], "u8"),
        (bits.iter().map(|bit| bit * 7).collect(), &[], &[I8, U8], "one sign"),
        (bits.clone(), &[Bits], &[I8, U8, F32, Bytes], "bits"),
        (packed, &[Bytes], &[I8, U8, F32], "bytes"),
        (lines(|value| format!("{value}\n")), &[SoftText], &[I8, U8, F32, Bytes], "soft-text"),
        (lines(|value| format!("{}\n", (value * 30.0 + 100.0).abs().powi(2))), &[], &[SoftText], "one sign"),
        (noisy.iter().flat_map(|&value| (f64::from(value) * 1.1).to_le_bytes()).collect(), &[], &[F32, I8], "64 bits"),
        (noisy.iter().flat_map(|value| value.to_be_bytes()).collect(), &[], &[F32], "big-endian"),
        (noisy.iter().flat_map(|value| ((value * 500.0) as i16).to_le_bytes()).collect(), &[], &[I8], "16 bits"),
        ([b"\x93NUMPY\x01\0", &floats(&noisy, 1.0)[..]].concat(), &[], &[F32], "NumPy"),
    ];
    for (index, (stream, right, wrong, advice)) in streams.into_iter().enumerate() {
        for &format in right.iter().chain(wrong) {
            let hint = decode(SPEC, format, &stream[..stream.len().min(8192)], 1000).1;
            let expected = wrong.contains(&format).then_some(true);
            assert_eq!(hint.map(|hint| hint.contains(advice)), expected, "stream {index} as {format:?}: {hint:?}");
        }
    }
}

#[test]
fn a_stream_that_decodes_gets_no_hint_for_what_its_message_looks_like() {
    let floats: Vec<_> = (1..500).flat_map(|index| (index as f32).sin().to_le_bytes()).collect();
    for spec in ["rs(204,200)", "rm(1,3)", "repetition(8)"] {
        let mut coded = encode(&spec.parse().unwrap(), Format::Bytes, &floats);
        coded[9] ^= 1;
        assert_eq!(decode(spec, Format::Bytes, &coded, 1000), (Ok(floats.clone()), None), "{spec}");
    }
    assert_eq!(decode("parity(3,q=3)", Format::Text, &b"1 -1 0\n".repeat(20), 1000).1, None);
}
