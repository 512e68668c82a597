//! Where a channel strikes an endless stream.
//!
//! The gaps between hits are drawn, so the work grows with the damage and not with the stream, and
//! the hits do not depend on how the stream is cut into pieces.

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::Model;

/// Past the end of any stream, with room to count its bits.
const NEVER: u64 = 1 << 59;

/// The hits of a model on a stream of digits: symbols if it strikes those, else bits.
pub(crate) struct Hits {
    model: Model,
    random: Xoshiro256PlusPlus,
    /// The number of values that a digit has.
    order: u32,
    /// The first digit whose fate is not drawn yet.
    position: u64,
    /// The end of the present burst, or of the stay in the present state.
    spell_end: u64,
    is_bad: bool,
    /// The next hit, once it is drawn.
    drawn: Option<Hit>,
    /// The last chance for which a gap was drawn, and the logarithm of its complement.
    scale: (f64, f64),
}

#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub position: u64,
    /// What is added to the digit; 0 erases it.
    pub amount: u16,
}

impl Hits {
    pub(crate) fn new(model: Model, order: u32, seed: u64) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut hits =
            Self { model, random, order, position: 0, spell_end: 0, is_bad: false, drawn: None, scale: (0.0, 0.0) };
        match model {
            Model::Burst { length, every } => {
                hits.position = hits.random.random_range(0..=every - length);
                hits.spell_end = hits.position + length;
            }
            _ => hits.forget(0),
        }
        hits
    }

    /// Goes on from digit `start` in the steady state, as if it were anywhere in another long stream.
    pub(crate) fn forget(&mut self, start: u64) {
        (self.position, self.drawn) = (start, None);
        match self.model {
            Model::Burst { length, every } => {
                self.spell_end = start + self.random.random_range(1..=every);
                self.position = self.spell_end.saturating_sub(length).max(start);
            }
            Model::Gilbert { leave: [to_bad, to_good], .. } => {
                self.is_bad = self.random.random::<f64>() * (to_bad + to_good) < to_bad;
                self.spell_end = start + 1 + self.gap(if self.is_bad { to_good } else { to_bad });
            }
            _ => {}
        }
    }

    /// Takes the next hit, if it comes before digit `end`.
    pub(crate) fn next_before(&mut self, end: u64) -> Option<Hit> {
        while self.drawn.is_none() && self.position < end {
            self.drawn = self.step();
        }
        self.drawn.take_if(|hit| hit.position < end)
    }

    /// Draws the fate of at least one more digit.
    fn step(&mut self) -> Option<Hit> {
        match self.model {
            Model::BinarySymmetric(chance) => Some(self.strike(chance, 1)),
            Model::Gaussian(_) => Some(self.strike(0.0, 1)),
            Model::Erasure(chance) => Some(self.strike(chance, 0)),
            Model::Symmetric(chance) => {
                let amount = self.random.random_range(1..self.order) as u16;
                Some(self.strike(chance, amount))
            }
            Model::Burst { length, every } => {
                let position = self.position;
                let is_edge = position + length == self.spell_end || position + 1 == self.spell_end;
                self.position += 1;
                if self.position == self.spell_end {
                    self.spell_end += every;
                    self.position = self.spell_end - length;
                }
                (is_edge || self.random.random()).then_some(Hit { position, amount: 1 })
            }
            Model::Gilbert { leave, flip } => {
                let hit = self.strike(flip[usize::from(self.is_bad)], 1);
                if hit.position < self.spell_end {
                    return Some(hit);
                }
                // A gap has no memory, so it can be drawn anew in the other state.
                (self.position, self.is_bad) = (self.spell_end, !self.is_bad);
                self.spell_end += 1 + self.gap(leave[usize::from(self.is_bad)]);
                None
            }
        }
    }

    fn strike(&mut self, chance: f64, amount: u16) -> Hit {
        let position = self.position + self.gap(chance);
        self.position = position + 1;
        Hit { position, amount }
    }

    /// The number of digits before one that an event of this chance befalls.
    fn gap(&mut self, chance: f64) -> u64 {
        if chance == 0.0 {
            return NEVER;
        }
        // The crate's logarithm is the same on every machine, so a seed means the same damage everywhere.
        if self.scale.0 != chance {
            self.scale = (chance, libm::log1p(-chance));
        }
        let uniform = 1.0 - self.random.random::<f64>();
        ((libm::log(uniform) / self.scale.1) as u64).min(NEVER)
    }
}
