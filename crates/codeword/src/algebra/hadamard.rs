//! The fast Hadamard transform.

/// In place, entry u becomes Σ ±vₓ, with a minus where u and x share an odd number of ones. The length is a power of two.
pub(crate) fn hadamard(values: &mut [i32]) {
    // The first two rounds go together, since their halves are too short for vectors.
    let (fours, rest) = values.as_chunks_mut::<4>();
    for four in fours {
        let [a, b, c, d] = *four;
        *four = [a + b + (c + d), a - b + (c - d), a + b - (c + d), a - b - (c - d)];
    }
    if let [a, b] = rest {
        (*a, *b) = (*a + *b, *a - *b);
    }
    for round in 2..values.len().ilog2() {
        for block in values.chunks_exact_mut(2 << round) {
            let (low, high) = block.split_at_mut(1 << round);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
    }
}
