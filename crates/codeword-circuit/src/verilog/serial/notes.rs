//! The words in the header of a serial circuit.

use crate::{Design, Purpose};

/// What goes in and comes out, and when.
pub(super) fn notes(design: &Design) -> [String; 3] {
    let counted = design.netlist.phases.iter().find_map(|phase| phase.clocks).unwrap_or(0);
    let order = match design.multiples() {
        Some(multiples) if multiples.is_ascending => "highest degree first, which with order=asc is from the right",
        _ => "highest degree first",
    };
    let (then, busy) = (format!("in_ready is then low for {counted} clocks"), "Latency: 1 clock.");
    match &design.purpose {
        Purpose::Product(_) => [
            "a term of the other factor, lowest degree first".into(),
            "a term of the product".into(),
            format!("{busy} After the last term, {counted} more come out; {then}."),
        ],
        Purpose::Codeword(code, _) => [
            format!("a symbol of the message, {order}. Fewer than {} give a shortened code", code.dimension()),
            "a symbol of the codeword, in the same order".into(),
            format!("{busy} After the message, {counted} more symbols come out; {then}."),
        ],
        Purpose::Convolution(..) => [
            "the message bits of a tick, the first one highest".into(),
            "the bits of a tick, the first generator's highest".into(),
            match design.netlist.phases[..] {
                [first, _] if !first.gives => format!(
                    "{busy} A frame bites its tail: send its last {counted} ticks first, which give no output, and then all of it."
                ),
                [_, _] => format!("{busy} After the message, a tail of {counted} ticks comes out; {then}."),
                _ => format!("{busy} Each message starts from the state 0, and has no tail."),
            },
        ],
        Purpose::Checks(..) => [
            format!("a symbol of the word, {order}"),
            "a check; all are 0 for a codeword".into(),
            format!("The first {counted} symbols give no output. Latency from each of the others: 1 clock."),
        ],
        Purpose::Correction(..) => [
            format!("a symbol of the word, {order}"),
            "a symbol of the corrected word, in the same order".into(),
            format!(
                "A word takes {counted} clocks to go in and {counted} to come out, during which in_ready is low. \
                 Latency from its last symbol in to its first out: 2 clocks. Trust no symbol before out_last has told its fate."
            ),
        ],
        _ => [format!("a term of the dividend, {order}"), "a term of the quotient, after zeros".into(), busy.into()],
    }
}
