//! Symbols of 1 to 16 bits, packed into bytes most significant bit first.

/// The symbol that starts at bit `start`. Bits past the end read as zeros.
#[inline]
pub(crate) fn read(bytes: &[u8], start: usize, width: usize) -> u16 {
    let rest = bytes.get(start / 8..).unwrap_or_default();
    let window = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 4];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    (u32::from_be_bytes(window) << (start % 8) >> (32 - width)) as u16
}

/// Fills `symbols` from `bytes`, starting at bit `start`.
pub(crate) fn unpack(bytes: &[u8], start: usize, width: usize, symbols: &mut [u16]) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        *symbol = read(bytes, start + index * width, width);
    }
}

/// Writes `symbols` into `bytes` from bit `start`, and leaves every other bit as it is.
pub(crate) fn pack(symbols: &[u16], width: usize, bytes: &mut [u8], start: usize) {
    if symbols.is_empty() {
        return;
    }
    let (mut index, mut held) = (start / 8, start % 8);
    let mut window = u64::from(bytes[index]) >> (8 - held);
    for &symbol in symbols {
        window = window << width | u64::from(symbol);
        held += width;
        if held >= 32 {
            held -= 32;
            bytes[index..index + 4].copy_from_slice(&((window >> held) as u32).to_be_bytes());
            index += 4;
        }
    }
    while held >= 8 {
        held -= 8;
        bytes[index] = (window >> held) as u8;
        index += 1;
    }
    if held > 0 {
        bytes[index] = (window << (8 - held)) as u8 | bytes[index] & 0xff >> held;
    }
}
