//! The circumstances in which a stage decodes.

use alloc::sync::Arc;

use super::{Ending, Role, Stage};

/// What the erased bits that reach a block code mean.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marks {
    /// They are soft values of zero, which noise gives too, so only all of them erase a symbol.
    pub are_zeros: bool,
    /// They may lie amid noise. Filling them in could then use up every check and pass garbage, so a
    /// word must keep some checks in hand.
    pub are_doubtful: bool,
}

/// How a stream reaches a chain's decoder, and what is wanted of it.
#[derive(Clone, Copy)]
pub(crate) struct Reception {
    pub marks: Marks,
    pub keeps_failed: bool,
    /// Whether these are the stages inside a marker, which may join and leave the stream anywhere, and whose
    /// counts nobody reads.
    pub is_adrift: bool,
}

impl Reception {
    pub(crate) const HARD: Self =
        Self { marks: Marks { are_zeros: false, are_doubtful: false }, keeps_failed: false, is_adrift: false };

    /// What is left of it after a stage has decoded.
    pub(super) fn after(self, role: Role) -> Self {
        let marks = match role {
            Role::Block(_) | Role::Sectors => Marks::default(),
            Role::Convolutional(_) | Role::Line => Marks { are_zeros: false, are_doubtful: true },
            Role::Sync(_) => Marks { are_doubtful: true, ..self.marks },
            _ => self.marks,
        };
        Self { marks, ..self }
    }
}

/// What a stage's decoder is told of its place in a chain.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    /// The stages that are decoded before it, in the order of sending.
    pub inner: &'a [Arc<dyn Stage>],
    /// How the stream reaches those.
    pub arrival: Reception,
    pub ending: Ending,
    /// Whether anyone will read its count of corrections.
    pub counts: bool,
    /// Whether a word with more erasures than it can fill passes on only those, for its other symbols to be used.
    pub keeps_marks: bool,
}

impl Setting<'_> {
    /// How the stream reaches the stage itself.
    pub(super) fn reception(&self) -> Reception {
        self.inner.iter().rfold(self.arrival, |reception, stage| reception.after(stage.role()))
    }
}
