//! The way back through a bundle's history, in all lanes at once.

use super::GROUP;
use crate::kernel::vector::Numbers;

/// From the states at the end of `history`, whose rows have ROW vectors, to those at its start.
/// `paths` gets a vector for every sixteen inputs, the earliest in the highest bit.
pub(super) fn trace<U: Numbers, const MEMORY: u32, const ROW: usize>(
    unit: U,
    history: &[U::Vector],
    ends: U::Vector,
    paths: &mut [u16],
) -> U::Vector {
    unit.run(
        #[inline(always)]
        move || {
            let (mut states, mut inputs) = (ends, unit.repeat(0));
            for (group, row) in history.as_chunks::<ROW>().0.iter().enumerate().rev() {
                let mut sixteenths = [states; 4];
                for (index, vectors) in row.as_chunks::<16>().0.iter().enumerate() {
                    let mut quarters = [states; 4];
                    for (index, vectors) in vectors.as_chunks().0.iter().enumerate() {
                        quarters[index] = pick(unit, states, 2, vectors);
                    }
                    sixteenths[index] = pick(unit, states, 4, &quarters);
                }
                let word = if ROW == 16 { sixteenths[0] } else { pick(unit, states, 6, &sixteenths) };
                let word = unit.choose(unit.shift_left(states, 14), unit.shift_left(word, 8), word);
                let tag = unit.choose(unit.shift_left(states, 15), unit.shift_left(word, 4), word);
                for back in 1..GROUP + 1 {
                    let oldest = unit.shift_right(unit.shift_left(tag, back as u32), 15);
                    inputs = unit.or(unit.shift_right(inputs, 1), unit.shift_left(states, 15));
                    states = unit.or(unit.shift_right(states, 1), unit.shift_left(oldest, MEMORY - 1));
                    let step = GROUP * (group + 1) - back;
                    if step.is_multiple_of(16) {
                        let words = &mut paths[step / 16 * U::LANES..][..U::LANES];
                        bytemuck::cast_slice_mut(words).copy_from_slice(bytemuck::bytes_of(&inputs));
                    }
                }
            }
            states
        },
    )
}

/// In each lane, the vector that two bits of the state number, from this one up.
#[inline(always)]
fn pick<U: Numbers>(unit: U, states: U::Vector, bit: u32, vectors: &[U::Vector; 4]) -> U::Vector {
    let (low, high) = (unit.shift_left(states, 15 - bit), unit.shift_left(states, 14 - bit));
    unit.choose(high, unit.choose(low, vectors[3], vectors[2]), unit.choose(low, vectors[1], vectors[0]))
}
