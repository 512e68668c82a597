//! Symbols of 1 to 16 bits, packed into bytes most significant bit first.

use core::ops::Range;

/// The bytes from `index`, with zeros past the end.
#[inline]
fn window<const SIZE: usize>(bytes: &[u8], index: usize) -> [u8; SIZE] {
    let rest = bytes.get(index..).unwrap_or_default();
    rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; SIZE];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    })
}

/// The symbol that starts at bit `start`. Bits past the end read as zeros.
#[inline]
pub fn read(bytes: &[u8], start: usize, width: usize) -> u16 {
    (u32::from_be_bytes(window(bytes, start / 8)) << (start % 8) >> (32 - width)) as u16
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
#[inline]
pub(crate) fn copy(source: &[u8], from: usize, target: &mut [u8], to: usize, count: usize) {
    let head = (to.wrapping_neg() % 8).min(count);
    let (whole, tail) = ((count - head) / 8, (count - head) % 8);
    for (offset, width) in [(0, head), (count - tail, tail)] {
        if width > 0 {
            let (byte, below) = (&mut target[(to + offset) / 8], 8 - (to + offset) % 8 - width);
            *byte = *byte & !(0xff >> (8 - width) << below) | (read(source, from + offset, width) as u8) << below;
        }
    }
    if whole > 0 {
        copy_bytes(&source[(from + head) / 8..], (from + head) % 8, &mut target[(to + head) / 8..][..whole]);
    }
}

/// Fills `target` from `source`, of whose first byte `shift` bits are skipped.
#[inline]
fn copy_bytes(source: &[u8], shift: usize, target: &mut [u8]) {
    let length = target.len();
    if shift == 0 {
        return target.copy_from_slice(&source[..length]);
    }
    let Some(last) = length.checked_sub(8) else {
        return target.iter_mut().zip(read_wide(source, shift).to_be_bytes()).for_each(|(byte, value)| *byte = value);
    };
    // Each byte takes its high bits from one byte and its low bits from the next, so their order in a limb is free.
    let low = ONES * ((1 << shift) - 1);
    let join = |first: [u8; 8], next: [u8; 8]| {
        (u64::from_ne_bytes(first) << shift & !low | u64::from_ne_bytes(next) >> (8 - shift) & low).to_ne_bytes()
    };
    let (firsts, nexts) = (&source[..length], &source[1..=length]);
    for (bytes, (&first, &next)) in
        target.as_chunks_mut().0.iter_mut().zip(firsts.as_chunks().0.iter().zip(nexts.as_chunks().0))
    {
        *bytes = join(first, next);
    }
    target[last..].copy_from_slice(&join(window(firsts, last), window(nexts, last)));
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
    u64::from_be_bytes(window(bytes, start / 8)) << (start % 8)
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_copy_moves_its_bits_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        let bit = |bytes: &[u8], index: usize| bytes[index / 8] >> (7 - index % 8) & 1;
        for (from, to) in (0..9).flat_map(|from| (0..9).map(move |to| (from, to))) {
            for count in 0..210usize {
                let [source, before] = [from, to].map(|start| {
                    (0..(start + count).div_ceil(8)).map(|_| random.u8(..)).collect::<alloc::vec::Vec<_>>()
                });
                let mut target = before.clone();
                super::copy(&source, from, &mut target, to, count);
                for index in 0..8 * target.len() {
                    let is_copied = (to..to + count).contains(&index);
                    let expected = if is_copied { bit(&source, from + index - to) } else { bit(&before, index) };
                    assert_eq!(bit(&target, index), expected, "{count} bits from {from} to {to}");
                }
            }
        }
    }
}
