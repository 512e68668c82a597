//! Reed–Solomon words to which a fixed pattern is added, as by an inverter, a scrambler or a leading marker.
//! The sum of two such words is a codeword.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::evidence::{Budget, Proposal, commonest};
use super::samples::unpacked;
use super::{Samples, reed_solomon};
use crate::Code;
use crate::algebra::Bits;
use crate::notation::BitString;

const PROBES: usize = 40;
const USUAL_MASKS: [&str; 2] = ["xor(0b1)", "scramble(ccsds)"];
const DOUBT: &str = "the words have a mask, of which they show only the part in the check symbols; a word whose message you know would show the rest";

fn sum(a: &Bits, b: &Bits) -> Option<Bits> {
    let mut sum = a.clone();
    sum.xor(b).ok().map(|()| sum)
}

pub(super) fn propose(samples: &Samples, budget: &mut Budget, proposals: &mut Vec<Proposal>) {
    let probes: Vec<_> =
        samples.spread(PROBES, Some(samples.length())).into_iter().map(|index| &samples.words[index]).collect();
    let Ok(sums) = Samples::from_words(probes.chunks_exact(2).filter_map(|pair| sum(pair[0], pair[1]))) else { return };
    let mut found = Vec::new();
    reed_solomon::propose(&sums, &mut budget.third(), &mut found);
    found.retain(|proposal| proposal.is_certain() && proposal.independent >= 2 && !proposal.spec.contains("order=asc"));
    let best = found.into_iter().max_by(|a, b| a.evidence.total_cmp(&b.evidence));
    proposals.extend(best.and_then(|bare| with_mask(samples, &probes, bare)));
}

fn with_mask(samples: &Samples, probes: &[&Bits], bare: Proposal) -> Option<Proposal> {
    let code: Code = bare.spec.parse().ok()?;
    let mask = |word: &&Bits| {
        let (width, mut sent) = (code.field().symbol_bits(), Bits::new());
        sent.append_symbols(&code.encode(unpacked(word, width).get(..code.dimension())?).ok()?, width);
        Some(format!("xor({})", BitString(sum(word, &sent)?)))
    };
    let own = commonest(probes.iter().filter_map(mask)).0?;
    let masked = |stage: String| {
        let spec = format!("{} | {stage}", bare.spec);
        let code = spec.parse().ok()?;
        let fitting: Vec<_> = (0..samples.len()).filter(|&index| samples.is_codeword(&code, index)).collect();
        let (matched, witness, mut doubts) = (fitting.len(), *fitting.first()?, bare.doubts.clone());
        doubts.extend((!USUAL_MASKS.contains(&&*stage)).then(|| DOUBT.into()));
        Some(Proposal {
            spec,
            matched,
            witness,
            doubts,
            evidence: (matched - 1) as f64 * bare.check_bits,
            ..bare.clone()
        })
    };
    [own].into_iter().chain(USUAL_MASKS.map(String::from)).filter_map(masked).max_by_key(|proposal| proposal.matched)
}
