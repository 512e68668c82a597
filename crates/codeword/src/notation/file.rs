//! Values that a spec gives as `@path`.

use alloc::format;
use alloc::string::String;

use super::{Fault, Parsed};

/// Reads a value from the text itself, or from the file that it names. A fault in a file names its line.
pub(crate) fn here_or_in_file<'a, T>(text: &'a str, read: impl Fn(&str) -> Parsed<'_, T>) -> Parsed<'a, T> {
    let Some(path) = text.strip_prefix('@') else { return read(text) };
    let path = path.trim().trim_matches(['"', '\'']);
    let content = content(path).map_err(|cause| Fault::new(text, format!("cannot read {path}: {cause}")))?;
    read(&content).map_err(|fault| {
        let before =
            content.get(..fault.part.as_ptr().addr().wrapping_sub(content.as_ptr().addr())).unwrap_or_default();
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        Fault::new(text, format!("{path}, line {line}: {}", fault.message))
    })
}

#[cfg(feature = "std")]
fn content(path: &str) -> Result<String, String> {
    use alloc::string::ToString;
    use alloc::vec::Vec;
    use std::io::Read;

    const LARGEST: u64 = 1 << 27;
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes));
    if read.map_err(|error| error.to_string())? as u64 > LARGEST {
        return Err(format!("it is too large: the limit is {LARGEST} bytes"));
    }
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into(),
    };
    if text.contains('\0') {
        return Err("it is not text; save it as plain text or CSV, in UTF-8".into());
    }
    Ok(text)
}

#[cfg(not(feature = "std"))]
fn content(_path: &str) -> Result<String, String> {
    Err("files need the feature `std`; write the value into the spec".into())
}
