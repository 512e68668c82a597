//! Vectors of a whole word at once.

use anyhow::Result;
use codeword::algebra::Matrix;
use codeword::{Code, Decoded};

use super::{Source, Vectors, flags, known, most_errors};
use crate::verilog::text::packed;

pub fn encoder(code: &Code) -> Result<Vectors> {
    let (mut source, mut vectors) = (Source::new(), Vectors::default());
    for _ in 0..100 {
        let message = source.symbols(code.field(), code.dimension());
        vectors.outputs.push(known(packed(&code.encode(&message)?, 1)));
        vectors.inputs.push(packed(&message, 1));
    }
    Ok(vectors)
}

/// An error at each position, and then none, one and more at random.
pub fn decoder(code: &Code, checks: &Matrix) -> Result<Vectors> {
    let (mut source, mut vectors, most) = (Source::new(), Vectors::default(), most_errors(code)?);
    let (columns, zero) = (checks.transpose(), code.encode(&vec![0; code.dimension()])?);
    for word in 0..code.length() + 200 {
        let mut received = source.damaged(code, word.saturating_sub(code.length()) % (most + 1))?.1;
        received.get_mut(word).into_iter().for_each(|bit| *bit ^= 1);
        let decoded = code.decode(&received.clone().into()).ok();
        let message = decoded
            .as_ref()
            .map_or(vec![None; code.dimension()], |decoded| known(packed(decoded.message().symbols(), 1)));
        let syndrome =
            columns.combine_rows(&received.iter().zip(&zero).map(|(bit, zero)| bit ^ zero).collect::<Vec<_>>())?;
        let codeword = packed(decoded.as_ref().map_or(&received, Decoded::codeword), 1);
        vectors
            .outputs
            .push([message, known([codeword, packed(&syndrome, 1), flags(decoded.as_ref())].concat())].concat());
        vectors.inputs.push(packed(&received, 1));
    }
    Ok(vectors)
}
