//! Vectors of many bits a beat.

use anyhow::Result;
use codeword::{Code, Crc, algebra};
use rand::prelude::*;

use super::{Source, Vectors, known, shortened};
use crate::Design;
use crate::verilog::text::{Bits, bits_of, packed};
use crate::verilog::wide::Lanes;

/// The data, the enables and the last flag of each beat of some bits. What `filler` gives fills the last one.
fn beats(bits: &[u16], lanes: Lanes, mut filler: impl FnMut() -> bool) -> Vec<Bits> {
    let count = bits.len().div_ceil(lanes.width).max(1);
    let beat = |index: usize| {
        let own = &bits[index * lanes.width..bits.len().min((index + 1) * lanes.width)];
        let mut data = packed(own, 1);
        data.resize_with(lanes.width, &mut filler);
        let mut keep: Bits = (0..lanes.enables().unwrap_or(0)).map(|byte| 8 * byte < own.len()).collect();
        if lanes.is_reflected {
            data.reverse();
            keep.reverse();
        }
        [data, keep, vec![index + 1 == count]].concat()
    };
    (0..count).map(beat).collect()
}

pub fn checksum(design: &Design, crc: &Crc, lanes: Lanes) -> Vectors {
    let (mut source, mut vectors) = (Source::new(), Vectors::default());
    let check: Vec<u16> = b"123456789".iter().flat_map(|&byte| bits_of(byte.into(), 8)).map(u16::from).collect();
    let (grain, ends) = lanes.enables().map_or((lanes.width, 1), |count| (8, count));
    // The usual check value if it fits, then every length of the last beat, and an empty message if that can be said.
    let first = Some(design.in_time(&check)).filter(|check| check.len().is_multiple_of(grain));
    let mut messages = Vec::from_iter(first.into_iter().chain(lanes.enables().map(|_| Vec::new())));
    for word in 0..ends.max(24) {
        let length =
            lanes.width * source.0.random_range(0..3 + 2 * crc.width() / lanes.width) + grain * (1 + word % ends);
        messages.push(source.symbols(&design.netlist.field, length));
    }
    for message in messages {
        let mut digest = crc.digest();
        digest.update_bits(&design.in_time(&message).iter().map(|&bit| bit == 1).collect::<algebra::Bits>());
        vectors.inputs.extend(beats(&message, lanes, || source.0.random()));
        vectors.outputs.push(known(bits_of(digest.value(), crc.width())));
    }
    vectors
}

/// Messages are shortened by multiples of `grain`.
pub fn wide(design: &Design, code: &Code, lanes: Lanes, grain: usize) -> Result<Vectors> {
    let (mut source, mut vectors, whole) = (Source::new(), Vectors::default(), code.dimension());
    // Short messages end at each byte of a beat.
    let ends = (0..=lanes.enables().unwrap_or(0)).map(|bytes| (whole - 1) % grain + 1 + grain * bytes);
    let mut lengths = [whole].into_iter().chain(ends.filter(|&length| length < whole));
    for word in 0..200 {
        let Some(length) =
            lengths.next().or_else(|| vectors.wants_more(word).then(|| source.length(word, whole, grain)))
        else {
            break;
        };
        let (message, codeword) = shortened(design, code, &mut source, length)?;
        vectors.inputs.extend(beats(&message, lanes, || source.0.random()));
        vectors.outputs.extend(beats(&codeword, lanes, || false).into_iter().map(known));
    }
    Ok(vectors)
}
