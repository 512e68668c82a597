//! Stages in the order of sending, and what they amount to together.

use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Deref;

use super::{Memory, Role, Stage};
use crate::Error;
use crate::algebra::Field;
use crate::algebra::integers::gcd;

const MOST_STAGES: usize = 32;
/// In bits. A unit may have to be held in memory, a byte a bit.
pub(super) const LARGEST_UNIT: usize = 1 << 26;

#[derive(Clone, Default)]
pub(crate) struct Stages(Vec<Arc<dyn Stage>>);

impl Stages {
    pub(crate) fn one(stage: impl Stage + 'static) -> Self {
        Self(vec![Arc::new(stage)])
    }

    pub(crate) fn push(&mut self, stage: impl Stage + 'static) -> Result<(), Error> {
        let refuse = |message| Err(Error::parameter("stage", message));
        let (field, before) = (stage.field(), self.field());
        if !self.is_empty()
            && field.order() != before.order()
            && (field.characteristic(), before.characteristic()) != (2, 2)
        {
            return refuse(format!("this stage takes symbols of {field}, but the one before sends those of {before}"));
        }
        if self.len() == MOST_STAGES {
            return refuse(format!("the chain is too long: the limit is {MOST_STAGES} stages"));
        }
        self.0.push(Arc::new(stage));
        if self.len() > 1 {
            self.check_every_message()?;
        }
        if self.checked_unit().is_none() {
            return refuse(format!(
                "the words of this stage and of those before do not line up within {LARGEST_UNIT} bits"
            ));
        }
        Ok(())
    }

    /// Refuses a list of words that some messages have no word in, and a code of any length.
    pub(crate) fn check_every_message(&self) -> Result<(), Error> {
        if self.iter().any(|stage| matches!(stage.role(), Role::Block(code) if code.has_any_length())) {
            let message = "with k=any, a code takes only single words and the text format; give k in bits";
            return Err(Error::parameter("stage", message));
        }
        let listed =
            |role| if let Role::Block(code) = role { Some((code.listed_messages()?, code.field())) } else { None };
        let Some((count, field)) = self.iter().find_map(|stage| listed(stage.role())) else { return Ok(()) };
        let (order, most) =
            (field.order() as usize, (field.order() as usize).pow(count.ilog(field.order() as usize).max(1)));
        let message = format!(
            "a code of {count} words has none for some messages, so it takes only single words and the text format; \
             list a power of {order}, such as {most}"
        );
        Err(Error::parameter("stage", message))
    }

    /// Puts a stage in front of the last one.
    pub(crate) fn insert_before_last(&mut self, stage: impl Stage + 'static) {
        self.0.insert(self.len().saturating_sub(1), Arc::new(stage));
    }

    pub(crate) fn part(
        &self,
        range: impl core::slice::SliceIndex<[Arc<dyn Stage>], Output = [Arc<dyn Stage>]>,
    ) -> Self {
        Self(self.0[range].into())
    }

    /// The field of what is sent; bits if there is no stage yet.
    pub(crate) fn field(&self) -> Field {
        self.last().map_or_else(|| Field::prime(2), |stage| stage.field().clone())
    }

    /// The fewest message bits that fill a whole number of units in every stage, and the bits sent for them.
    pub(crate) fn unit(&self) -> (usize, usize) {
        self.checked_unit().expect("each stage was checked as it came")
    }

    fn checked_unit(&self) -> Option<(usize, usize)> {
        self.iter().try_fold((1, 1), |(message, coded): (usize, usize), stage| {
            let (taken, sent) = stage.unit();
            let common = gcd(coded as u64, taken as u64) as usize;
            Some((
                message.checked_mul(taken / common)?,
                (coded / common).checked_mul(sent).filter(|&bits| bits <= LARGEST_UNIT)?,
            ))
        })
    }

    pub(crate) fn memory(&self) -> Memory {
        self.iter().map(|stage| stage.memory()).max().unwrap_or(Memory::None)
    }

    /// The place of the code that is decoded last.
    pub(crate) fn outermost_code(&self) -> Option<usize> {
        self.iter().position(|stage| stage.role().is_code())
    }

    pub(crate) fn sync(&self) -> Option<usize> {
        self.iter().position(|stage| matches!(stage.role(), Role::Sync(_)))
    }

    /// The stage that finds frames in a stream, which may thus begin and end anywhere.
    pub(crate) fn framer(&self) -> Option<usize> {
        self.sync().or_else(|| self.iter().rposition(|stage| matches!(stage.role(), Role::Line)))
    }

    pub(crate) fn audio_channels(&self) -> Option<usize> {
        if let Role::Audio(channels) = self.first()?.role() { Some(channels) } else { None }
    }

    pub(crate) fn has_trellis(&self) -> bool {
        self.iter().any(|stage| matches!(stage.role(), Role::Convolutional(_)))
    }

    /// Whether a synchroniser decodes each frame by itself.
    pub(crate) fn has_frames(&self) -> bool {
        self.iter().any(|stage| matches!(stage.role(), Role::Sync(sync) if sync.decodes_frames()))
    }

    /// Whether the code that is decoded first can use soft values.
    pub(crate) fn takes_soft(&self) -> bool {
        match self.innermost_code() {
            Some(Role::Block(code)) => code.takes_soft(),
            other => matches!(other, Some(Role::Convolutional(_))),
        }
    }

    /// The code that is decoded first.
    pub(crate) fn innermost_code(&self) -> Option<Role<'_>> {
        self.iter().map(|stage| stage.role()).rfind(Role::is_code)
    }
}

/// For stages that were checked in another chain.
impl FromIterator<Arc<dyn Stage>> for Stages {
    fn from_iter<I: IntoIterator<Item = Arc<dyn Stage>>>(stages: I) -> Self {
        Self(stages.into_iter().collect())
    }
}

impl Deref for Stages {
    type Target = [Arc<dyn Stage>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
