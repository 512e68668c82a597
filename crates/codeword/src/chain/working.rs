//! The working of a chain, stage by stage.

use alloc::format;
use alloc::vec::Vec;

use super::words::unpack;
use super::{Role, Signal, Stage, Stages};
use crate::algebra::{Field, packing};
use crate::working::{Notes, Pen};

/// The symbols of a signal, and the positions that are erased.
fn symbols(signal: &Signal, field: &Field) -> (Vec<u16>, Vec<usize>) {
    let (symbols, width) = (unpack(&signal.bits, field), field.symbol_bits());
    let marked = 0..signal.erased.len().div_ceil(width).min(symbols.len());
    (symbols, marked.filter(|position| packing::read(signal.erased.as_bytes(), position * width, width) != 0).collect())
}

/// `signals` are what went into each stage as it ran, and what came out of the last.
pub(super) fn explain(stages: &Stages, signals: &[Signal], is_decoding: bool, notes: Notes) {
    if let [stage] = &stages[..]
        && let [input, output] = signals
    {
        return explain_stage(&**stage, input, output, is_decoding, notes);
    }
    if is_decoding && stages.sync().is_some() {
        return notes.say(|| "The synchroniser runs the other stages itself. Explain them without `sync`.".into());
    }
    for (index, pair) in signals.windows(2).enumerate() {
        let stage = &*stages[if is_decoding { stages.len() - 1 - index } else { index }];
        let title =
            || if let Role::Hidden = stage.role() { "Regrouping the symbols".into() } else { format!("`{stage}`") };
        notes.part(title, || {
            explain_stage(stage, &pair[0], &pair[1], is_decoding, notes);
            notes.facts(("stage", ""), |_| {
                let (symbols, erasures) = symbols(&pair[1], stage.field());
                [("output", "the stage gives", Pen(stage.field().clone()).received(&symbols, &erasures))]
            });
        });
    }
}

fn explain_stage(stage: &dyn Stage, input: &Signal, output: &Signal, is_decoding: bool, notes: Notes) {
    let (given, erasures) = symbols(input, stage.field());
    match stage.role() {
        Role::Block(block) if is_decoding => {
            for (index, word) in given.chunks_exact(block.length()).enumerate().take_while(|_| notes.is_on()) {
                let own = erasures.iter().filter(|&&position| position / word.len() == index);
                let own: Vec<_> = own.map(|position| position % word.len()).collect();
                notes.part(|| format!("Word {index}"), || block.decode_noted(&mut word.to_vec(), &own, notes));
            }
        }
        Role::Block(block) => {
            for (index, message) in given.chunks_exact(block.dimension()).enumerate().take_while(|_| notes.is_on()) {
                notes.part(|| format!("Word {index}"), || block.explain(message, notes.over(block.field())));
            }
        }
        Role::Convolutional(code) if is_decoding => {
            code.decide_by_hand(&input.to_soft(), if code.frame().is_none() { notes } else { Notes::NONE });
            code.explain(&input.to_soft(), &unpack(&output.bits, stage.field()), true, notes);
        }
        Role::Convolutional(code) => code.explain(&output.to_soft(), &given, false, notes),
        _ => {}
    }
}
