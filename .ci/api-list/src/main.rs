//! Prints the public items of a crate, given the JSON that rustdoc wrote for it.

use std::error::Error;
use std::io::Write;

/// Of the traits that the compiler implements by itself, only `Send` and `Sync` are promised.
const UNPROMISED: [&str; 5] = ["::Freeze", "::Unpin", "::UnsafeUnpin", "::UnwindSafe", "::RefUnwindSafe"];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the path of rustdoc's JSON")?;
    let api = public_api::Builder::from_rustdoc_json(path).omit_blanket_impls(true).build().map_err(|error| {
        format!("{error}; if the toolchain has changed the format, update public-api in .ci/api-list")
    })?;
    let mut output = std::io::stdout().lock();
    for item in api.items().map(ToString::to_string) {
        if !UNPROMISED.iter().any(|name| item.contains(&format!("{name} for "))) {
            writeln!(output, "{item}")?;
        }
    }
    Ok(())
}
