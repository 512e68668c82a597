//! A whole word at once, with no clock: sums of bits by the rows of a matrix.

use anyhow::{Result, anyhow, bail, ensure};
use codeword::Code;
use codeword::algebra::Matrix;
use codeword::analysis::Analysis;

use super::text::{Bits, literal, packed, parity, range, slice};
use super::{Module, Port, vectors};
use crate::design::{CIRCUITS, NO_CHECKS};

const LONGEST: usize = 4096;

/// Which way a word goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the message to the codeword.
    Encoder,
    /// From what was received to the message.
    Decoder,
}

fn rows(matrix: &Matrix) -> Vec<Bits> {
    matrix.rows().map(|row| packed(row, 1)).collect()
}

/// Each bit of `target` is a sum of bits of `source`, which is such that `origin` gives `image`.
fn sums(target: &str, source: &str, masks: &[Bits], origin: &[bool], image: &[bool]) -> String {
    let assign = |(index, mask): (usize, &Bits)| {
        let is_inverted = mask.iter().zip(origin).fold(image[index], |sum, (&picked, &bit)| sum ^ (picked && bit));
        let sum = if is_inverted { format!("~({})", parity(source, mask)) } else { parity(source, mask) };
        format!("    assign {} = {sum};\n", slice(target, masks.len(), masks.len() - 1 - index, 1))
    };
    masks.iter().enumerate().map(assign).collect()
}

/// For each message bit, the bits of a codeword that add up to it: just one, if the code is systematic.
fn readers(generator: &Matrix) -> Result<Vec<Bits>> {
    let (dimension, length, columns) = (generator.height(), generator.width(), generator.transpose());
    let mut alone = vec![None; dimension];
    for (position, column) in columns.rows().enumerate().filter(|(_, column)| column.iter().sum::<u16>() == 1) {
        alone[column.iter().position(|&bit| bit == 1).unwrap_or(0)].get_or_insert(position);
    }
    if alone.iter().all(Option::is_some) {
        return Ok(alone
            .into_iter()
            .map(|place| (0..length).map(|position| Some(position) == place).collect())
            .collect());
    }
    let pivots = generator.row_reduce().1;
    let inverse = Matrix::from_rows(
        generator.field(),
        &pivots.iter().map(|&pivot| columns.rows().nth(pivot).unwrap_or_default()).collect::<Vec<_>>(),
    )?
    .inverse()?;
    let spread = |row: &[u16]| {
        (0..length).map(|position| pivots.binary_search(&position).is_ok_and(|index| row[index] == 1)).collect()
    };
    Ok(inverse.rows().map(spread).collect())
}

impl Module<'_> {
    /// The encoder of a binary linear code, or its decoder for one error.
    pub fn combinational(code: &Code, direction: Direction) -> Result<Self> {
        let refusal = || anyhow!("this code has no combinational circuit yet; {CIRCUITS}");
        let (length, dimension) = (code.length(), code.dimension());
        if code.field().order() != 2 || length > LONGEST {
            return Err(refusal());
        }
        ensure!(dimension < length, NO_CHECKS);
        let analysis = Analysis::new(code).map_err(|_| refusal())?;
        let (generator, zero) =
            (analysis.generator().map_err(|_| refusal())?, packed(&code.encode(&vec![0; dimension])?, 1));
        let order = "Latency: none; it has no clock. The first bit of a word is the highest.";
        let module = |title: &str, inputs, outputs, body, vectors: Box<dyn Fn() -> _>| Self {
            title: title.into(),
            subject: code.to_string(),
            notes: vec![order.into()],
            is_clocked: false,
            inputs,
            outputs,
            body,
            vectors,
        };
        let (message, own) = (Port::new("message", dimension, "the message"), code.clone());
        if direction == Direction::Encoder {
            let body = sums("codeword", "message", &rows(&generator.transpose()), &[], &zero);
            let outputs = vec![Port::new("codeword", length, "its codeword")];
            return Ok(module(
                "combinational encoder",
                vec![message],
                outputs,
                body,
                Box::new(move || vectors::encoder(&own)),
            ));
        }
        match code.radius() {
            Some(1) => {}
            Some(0) => bail!("this decoder corrects no error, and has no circuit yet; {CIRCUITS}"),
            _ => bail!(
                "a combinational decoder corrects one error, and this code's corrects more; add correct=1 to detect the rest. Otherwise {CIRCUITS}"
            ),
        }
        let (checks, redundancy) = (analysis.parity_check()?, length - dimension);
        let columns = rows(&checks.transpose());
        ensure!(columns.iter().all(|column| column.contains(&true)), refusal());
        let mut body = sums("syndrome", "received", &rows(&checks), &zero, &vec![false; redundancy]);
        body += &format!(
            "\n    // A single error gives its column of the parity-check matrix.\n    wire {}errors;\n",
            range(length)
        );
        for (position, column) in columns.iter().enumerate() {
            body += &format!("    assign errors[{}] = syndrome == {};\n", length - 1 - position, literal(column));
        }
        body += "\n    assign codeword = received ^ errors;\n    assign corrected = |errors;\n";
        body += "    assign uncorrectable = |syndrome && !corrected;\n\n";
        body += &sums("message", "codeword", &readers(&generator)?, &zero, &vec![false; dimension]);
        let outputs = vec![
            message,
            Port::new("codeword", length, "the corrected word, or else the word as it came"),
            Port::new("syndrome", redundancy, "its sums by the rows of the parity-check matrix, the first one highest"),
            Port::new("corrected", 1, "one bit was changed"),
            Port::new("uncorrectable", 1, "the word is more than one bit from any codeword"),
        ];
        let inputs = vec![Port::new("received", length, "a word")];
        Ok(module("combinational decoder", inputs, outputs, body, Box::new(move || vectors::decoder(&own, &checks))))
    }
}
