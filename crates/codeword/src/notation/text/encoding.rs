//! UTF-8 from UTF-8 or UTF-16 that comes in pieces.

use alloc::vec::Vec;

#[derive(Clone, Copy, Debug)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// Without a byte-order mark, UTF-16 shows by the zero beside a first character of ASCII.
    fn of(start: &[u8]) -> Self {
        match start {
            [0xff, 0xfe, ..] | [b'\t'..=b'~', 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, b'\t'..=b'~', ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Utf8,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Transcoder {
    encoding: Option<Encoding>,
    /// The first byte, or a part of a character.
    held: Vec<u8>,
}

impl Transcoder {
    pub(super) fn push(&mut self, input: &[u8], last: bool, output: &mut Vec<u8>) {
        if self.encoding.is_none() && (last || self.held.len() + input.len() >= 2) {
            self.encoding = Some(Encoding::of(&[&self.held, &input[..input.len().min(2)]].concat()));
        }
        match self.encoding {
            None => self.held.extend_from_slice(input),
            Some(Encoding::Utf8) => {
                output.append(&mut self.held);
                output.extend_from_slice(input);
            }
            Some(Encoding::Utf16(unit)) => {
                self.held.extend_from_slice(input);
                let (pairs, odd) = self.held.as_chunks();
                let is_open = !last && pairs.last().is_some_and(|&pair| (0xd800..0xdc00).contains(&unit(pair)));
                let count = pairs.len() - usize::from(is_open);
                let characters = char::decode_utf16(pairs[..count].iter().copied().map(unit)).map(Result::ok);
                for character in characters.chain((last && !odd.is_empty()).then_some(None)) {
                    match character.unwrap_or(char::REPLACEMENT_CHARACTER) {
                        ascii @ ..='\x7f' => output.push(ascii as u8),
                        other => output.extend_from_slice(other.encode_utf8(&mut [0; 4]).as_bytes()),
                    }
                }
                self.held.drain(..2 * count);
            }
        }
    }
}
