//! Values that a spec gives as `@path`.

use alloc::format;
use alloc::string::String;

use super::{Fault, Parsed};

/// Reads a value from the file that `text` names, if it names one. A fault in the file names its line.
pub(super) fn in_file<'a, T>(text: &'a str, read: impl Fn(&str) -> Parsed<'_, T>) -> Option<Parsed<'a, T>> {
    let path = text.strip_prefix('@')?.trim().trim_matches(['"', '\'']);
    let content = content(path).map_err(|cause| format!("cannot read {path}: {cause}"));
    let value = content.and_then(|content| {
        read(&content).map_err(|fault| {
            let fault = fault.in_lines(&content, 1);
            format!("{path}, line {}: {}", fault.line.unwrap_or(1), fault.message)
        })
    });
    Some(value.map_err(|message| Fault::new(text, message)))
}

#[cfg(feature = "std")]
fn content(path: &str) -> Result<String, String> {
    use alloc::string::ToString;
    use alloc::vec::Vec;
    use std::io::Read;

    const LARGEST: u64 = 1 << 27;
    let (file, mut bytes) = (std::fs::File::open(path).map_err(|error| error.to_string())?, Vec::new());
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > LARGEST
        || file.take(LARGEST + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())? as u64 > LARGEST
    {
        return Err(format!("it is too large: the limit is {LARGEST} bytes"));
    }
    super::text::decode(&bytes).map_err(|error| error.to_string())
}

#[cfg(not(feature = "std"))]
fn content(_path: &str) -> Result<String, String> {
    Err("files need the feature `std`; write the value into the spec".into())
}
