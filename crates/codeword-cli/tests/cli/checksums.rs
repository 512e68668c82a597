//! `crc`, on files and on lists of them.

use crate::Desk;

#[test]
fn a_list_of_checksums_verifies_until_a_file_changes_or_goes() {
    let desk = Desk::new();
    desk.write("a", "123456789");
    desk.write("b", "");
    let list = desk.run("crc CRC-32 a b").data();
    assert_eq!(list, b"cbf43926  a\n00000000  b\n");
    assert_eq!(desk.pipe("crc CRC-32 --check", &list).exits(0).text(), "a: OK\nb: OK\n");
    assert_eq!(desk.pipe("crc CRC-32 -c --quiet", "\u{feff}# made elsewhere\r\nCBF43926 *a  \r\n\r\n").data(), b"");

    desk.write("a", "123456780");
    std::fs::remove_file(desk.path("b")).unwrap();
    let run = desk.pipe("crc CRC-32 --check", &list).exits(1).says("2 files did not verify");
    assert_eq!(run.text(), "a: FAILED\nb: FAILED open or read\n");
    desk.pipe("crc MODBUS --check", &list).refuses("line 1: expected 4 hex digits");
    desk.run("crc MODBUS --check").refuses("no checksums");
    assert!(desk.run("crc CRC-32 b a").exits(2).says("cannot read b").text().ends_with("  a\n"));
}

#[cfg(unix)]
#[test]
fn odd_names_survive_a_list() {
    let desk = Desk::new();
    desk.write("two\nlines\\n", "1");
    desk.pipe("crc CRC-8 --check", desk.run("crc CRC-8 two\nlines\\n").data()).exits(0);
}

#[test]
fn standard_input_and_typed_bits_are_summed_too() {
    let desk = Desk::new();
    assert_eq!(desk.pipe("crc CRC-6/CDMA2000-A", "123456789").data(), b"0d  -\n");
    // x^3 + x + 1 leaves 100 of this message.
    assert_eq!(desk.run("crc crc(width=3,poly=3) --word 11010011101100").data(), b"4\n");
}
