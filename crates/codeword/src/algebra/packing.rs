//! Symbols of 1 to 16 bits, packed into bytes most significant bit first.

use core::ops::Range;

/// The symbol that starts at bit `start`. Bits past the end read as zeros.
#[inline]
pub fn read(bytes: &[u8], start: usize, width: usize) -> u16 {
    let rest = bytes.get(start / 8..).unwrap_or_default();
    let window = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 4];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    (u32::from_be_bytes(window) << (start % 8) >> (32 - width)) as u16
}

/// Fills `symbols` from `bytes`, starting at bit `start`.
pub(crate) fn unpack(bytes: &[u8], mut start: usize, width: usize, mut symbols: &mut [u16]) {
    if width == 1 {
        let eights;
        (eights, symbols) = symbols.as_chunks_mut::<8>();
        for eight in eights {
            *eight = spread(read(bytes, start, 8) as u8).to_le_bytes().map(u16::from);
            start += 8;
        }
    }
    for (index, symbol) in symbols.iter_mut().enumerate() {
        *symbol = read(bytes, start + index * width, width);
    }
}

/// Writes `symbols` into `bytes` from bit `start`, and leaves every other bit as it is.
pub fn pack(symbols: &[u16], width: usize, bytes: &mut [u8], start: usize) {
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

/// Copies `count` bits from bit `from` to bit `to`, and leaves every other bit as it is.
pub(crate) fn copy(source: &[u8], from: usize, target: &mut [u8], to: usize, count: usize) {
    let head = (to.wrapping_neg() % 8).min(count);
    let (whole, tail) = ((count - head) / 8, (count - head) % 8);
    for (offset, width) in [(0, head), (count - tail, tail)].into_iter().filter(|&(_, width)| width > 0) {
        pack(&[read(source, from + offset, width)], width, target, to + offset);
    }
    if whole == 0 {
        return;
    }
    let (source, target) = (&source[(from + head) / 8..], &mut target[(to + head) / 8..][..whole]);
    match (from + head) % 8 {
        0 => target.copy_from_slice(&source[..whole]),
        shift => (target.iter_mut().zip(source).zip(&source[1..]))
            .for_each(|((byte, high), low)| *byte = high << shift | low >> (8 - shift)),
    }
}

/// Whether any of a range of bits is set.
pub(crate) fn any_set(bytes: &[u8], range: Range<usize>) -> bool {
    range.clone().step_by(56).any(|start| read_long(bytes, start, (range.end - start).min(56)) != 0)
}

/// The lowest bit of each of eight bytes.
pub(crate) const ONES: u64 = 0x0101_0101_0101_0101;

/// The bits of a byte in order, one in each byte of a little-endian number.
#[inline]
pub(crate) fn spread(byte: u8) -> u64 {
    // The product puts a copy of the byte in each of eight, shifted one place further each time.
    u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & ONES
}

/// Undoes [`spread`].
#[inline]
pub(crate) fn gather(flags: u64) -> u8 {
    (flags.wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8
}

/// The 64 bits from bit `start`, of which the first 57 are sure. Bits past the end read as zeros.
#[inline]
pub(crate) fn read_wide(bytes: &[u8], start: usize) -> u64 {
    let rest = bytes.get(start / 8..).unwrap_or_default();
    let window = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 8];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    u64::from_be_bytes(window) << (start % 8)
}

/// A field of up to 64 bits from bit `start`.
#[inline]
pub(crate) fn read_long(bytes: &[u8], start: usize, width: usize) -> u64 {
    let window = match width {
        ..=57 => read_wide(bytes, start),
        _ => read_wide(bytes, start) >> 32 << 32 | read_wide(bytes, start + 32) >> 32,
    };
    window.unbounded_shr(64 - width as u32)
}
