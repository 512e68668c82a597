//! Lists of positions and of checksums as other programs write them, and streams in the wrong format.

use crate::{Desk, random_bytes};

fn utf16(text: &str) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_list_of_positions_means_the_same_however_it_is_saved() {
    let desk = Desk::new();
    let texts = [
        "1 2 4",
        "\u{feff}position\r\n1\r\n\r\n2 # weak\r\n4\r\n",
        "sep=;\n1.0;2.0;4.0;\n",
        "1.000e+00\t2.000e+00\t4.000e+00\n",
        "% from MATLAB\np = [1, 2,\n 4];",
        ",position\n0,1\n1,2\n2,4\n",
    ];
    for content in texts.map(Vec::from).into_iter().chain([utf16(texts[1])]) {
        desk.write("list", content);
        assert!(desk.run("info puncture(rs(7,3),@list)").exits(0).text().contains(",[1,2,4],"));
        let run = desk.run("decode rs(7,3) --word 0000000 --erasures @list --json").exits(0);
        assert_eq!(run.json()["errors"], serde_json::json!([1, 2, 4]));
    }
    for (content, cause) in
        [("1,0\n2,0\n", "decimal comma"), ("start,length\n1,2\n4,1\n", "columns"), ("1\n−2\n", "−2")]
    {
        desk.write("list", content);
        desk.run("info puncture(rs(7,3),@list)").says(", line ").refuses(cause);
        desk.run("decode rs(7,3) --word 0000000 --erasures @list").refuses(cause);
    }
}

#[test]
fn a_list_of_checksums_means_the_same_however_it_is_saved() {
    let desk = Desk::new();
    desk.write("a, b.txt", "123456789");
    let texts = [
        "cbf43926\ta, b.txt\r",
        "sep=;\nCRC-32;File name\n0xCBF43926;a, b.txt;\n;;\n",
        "Monthly report,\n,\nfile,crc\n\"a, b.txt\",\"cbf43926\"\n",
        "; an SFV file\r\na, b.txt CBF43926\r\n",
        "cbf43926 , \"a, b.txt\"\n",
        "CRC32 (a, b.txt) = cbf43926\n",
    ];
    for content in texts.map(Vec::from).into_iter().chain([utf16(texts[1])]) {
        assert_eq!(desk.pipe("crc CRC-32 --check", content).exits(0).text(), "a, b.txt: OK\n");
    }
    for damaged in ["cbf4392  file", "#NUM!,file", "file.txt", ";file.txt"] {
        desk.pipe("crc CRC-32 --check", format!("{damaged}\n{}", texts[0])).refuses("line 1");
    }
}

#[test]
fn a_hint_names_the_format_that_then_decodes() {
    let (desk, data) = (Desk::new(), random_bytes(100));
    for (format, wrong) in [("f32", "i8"), ("u8", "i8"), ("i8", "u8"), ("soft-text", "f32"), ("bits", "bytes")] {
        let coded = desk.pipe(&format!("encode conv(3,[7,5]) --format {format}"), &data).data();
        desk.pipe(&format!("decode conv(3,[7,5]) --quiet --format {wrong}"), &coded)
            .says(&format!("the format {format}"));
        let run = desk.pipe(&format!("decode conv(3,[7,5]) --quiet --format {format}"), &coded);
        assert_eq!((run.stderr.clone(), run.data()), (String::new(), data.clone()));
    }
}
