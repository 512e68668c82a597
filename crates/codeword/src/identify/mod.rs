//! Which code some captured words belong to.
//!
//! ```
//! use codeword::identify::Samples;
//!
//! let samples = Samples::parse("10 20 0c 56 61 80 ec 11 ec 11 ec 11 ec 11 ec 11 a5 24 d4 c1 ed 36 c7 87 2c 55")?;
//! let findings = samples.identify();
//! assert_eq!(findings.candidates[0].spec, "rs(26,16,field=0x11d,fcr=0)");
//! assert_eq!(findings.candidates[0].preset.as_deref(), Some("qrcode(26,16)"));
//! # Ok::<(), codeword::Error>(())
//! ```
//!
//! Each kind of code has a search that proposes specs. A proposal is weighed in bits: the checks that the
//! words pass, less what it takes to write the spec down and to say which words fit it.

mod convolutional;
mod crc;
mod cyclic;
mod divisors;
mod evidence;
mod masked;
mod presets;
mod reed_solomon;
mod samples;
mod text;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use evidence::{Budget, CONVINCING, Proposal};
pub use samples::Samples;

use crate::Code;

const MOST_CANDIDATES: usize = 6;
/// A proposal with this many bits less than the best is left out, unless it explains the words as well.
const MARGIN: f64 = 6.0;

/// What a search found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// The best first. Random data has none.
    pub candidates: Vec<Candidate>,
    /// Whether the words are so long that some unusual parameters were not tried.
    pub is_cut_short: bool,
}

/// A code that fits the samples.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// It parses as a [`Code`].
    pub spec: String,
    /// The words that are codewords as they stand; of a convolutional code, the ticks whose checks hold.
    pub matched: usize,
    /// The words or ticks that were looked at.
    pub total: usize,
    /// Whether those are ticks.
    pub is_stream: bool,
    /// A preset that is this code, or has it among its stages.
    pub preset: Option<String>,
    /// Whether that preset has more stages.
    pub is_part_of_preset: bool,
    /// What the samples leave open, and what would settle it. These are for people, and their wording may change.
    pub doubts: Vec<String>,
}

impl Samples {
    /// Looks for Reed–Solomon, binary cyclic and convolutional codes, CRCs and presets. It takes a second or two at most.
    pub fn identify(&self) -> Findings {
        let (mut proposals, mut is_cut_short) = (presets::propose(self), false);
        for search in [reed_solomon::propose, masked::propose, crc::propose, cyclic::propose] {
            let mut budget = Budget::default();
            search(self, &mut budget, &mut proposals);
            is_cut_short |= budget.was_short;
            // A Reed–Solomon code is no binary cyclic one, and its long words would make that search slow.
            if proposals.iter().any(|proposal| proposal.has_symbols && proposal.is_certain()) {
                break;
            }
        }
        let mut candidates = self.choose(proposals);
        if candidates.is_empty() {
            candidates = convolutional::find(&self.stream);
        }
        Findings { is_cut_short: is_cut_short && candidates.is_empty(), candidates }
    }

    fn choose(&self, mut proposals: Vec<Proposal>) -> Vec<Candidate> {
        proposals.retain(|proposal| proposal.evidence >= CONVINCING);
        proposals.sort_by(|a, b| b.evidence.total_cmp(&a.evidence));
        // Messages are regular, so a few of them may well lie in a smaller code.
        if let Some(wider) = proposals.iter().position(|other| other.explains_the_rest_of(&proposals[0], self.len())) {
            proposals[..=wider].rotate_right(1);
        }
        let mut chosen: Vec<(Proposal, Code, Vec<String>)> = Vec::new();
        for proposal in proposals {
            let is_rival = |(best, ..): &(Proposal, _, _)| {
                proposal.is_as_good_as(best) || proposal.evidence >= best.evidence - MARGIN
            };
            if chosen.len() == MOST_CANDIDATES || !chosen.first().is_none_or(is_rival) {
                continue;
            }
            let Some(code) = proposal.spec.parse().ok().filter(|code| self.is_codeword(code, proposal.witness)) else {
                continue;
            };
            let stages = presets::bare_stages(&code);
            match chosen.iter_mut().find(|(.., other)| *other == stages) {
                Some((same, ..)) if same.is_preset => same.spec = proposal.spec,
                Some(_) => {}
                None => chosen.push((proposal, code, stages)),
            }
        }
        let is_open = chosen.split_first().is_some_and(|((best, ..), others)| {
            others.iter().any(|(other, ..)| {
                let is_close = other.evidence > best.evidence - MARGIN;
                !other.is_as_good_as(best) || is_close && other.doubts.is_empty() && other.independent < 2
            })
        });
        let candidate = |(proposal, code, _): (Proposal, Code, _)| {
            let more = is_open.then(|| "these words fit several codes; more words would decide".to_string());
            let doubts = proposal.doubts.into_iter().chain(more).collect();
            Candidate { doubts, ..Candidate::new(proposal.spec, &code, proposal.matched, self.len()) }
        };
        chosen.into_iter().map(candidate).collect()
    }
}

impl Candidate {
    fn new(spec: String, code: &Code, matched: usize, total: usize) -> Self {
        let (preset, is_part) = presets::containing(code).unzip();
        let (is_stream, is_part_of_preset) = (code.as_convolutional().is_some(), is_part == Some(true));
        Self { spec, matched, total, is_stream, preset, is_part_of_preset, doubts: Vec::new() }
    }
}
