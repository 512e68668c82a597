//! The blocks that one file can give, and how far each is to be trusted.

use std::sync::atomic::{AtomicBool, Ordering};

use super::placement::Placement;
use crate::format::{Checksums, Container, Geometry, Layout, Medium, checksum};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Good,
    /// Its checksum is lost.
    Unchecked,
    Wrong,
    /// Cut off, unreadable, or in no file at all.
    Missing,
}

pub(crate) struct Source<'a> {
    pub(super) medium: &'a Medium,
    pub(super) layout: Layout,
    pub(super) checksums: &'a Checksums,
    pub(super) placement: Placement,
    pub(super) is_damaged: AtomicBool,
}

impl<'a> Source<'a> {
    /// The protected file itself.
    pub(crate) fn plain(medium: &'a Medium, geometry: &Geometry, checksums: &'a Checksums) -> Self {
        Self::new(medium, Layout::plain(geometry), checksums)
    }

    pub(crate) fn within(container: &'a Container) -> Self {
        let Container { medium, header, checksums, .. } = container;
        Self::new(medium, Layout::new(&header.geometry, header.role), checksums)
    }

    pub(super) fn new(medium: &'a Medium, layout: Layout, checksums: &'a Checksums) -> Self {
        Self { medium, layout, checksums, placement: Placement::default(), is_damaged: AtomicBool::new(false) }
    }

    /// Whether a block that was read so far was wrong, missing or out of place.
    pub(crate) fn has_shown_damage(&self) -> bool {
        self.is_damaged.load(Ordering::Relaxed)
    }

    pub(super) fn show_damage(&self) {
        self.is_damaged.store(true, Ordering::Relaxed);
    }

    pub(super) fn has_its_length(&self) -> bool {
        self.medium.length == self.layout.length
    }

    /// The block is counted through all the stripes, here and in [`read`](Self::read).
    pub(super) fn holds(&self, block: u64) -> bool {
        (self.layout.first..self.layout.first + self.layout.blocks).contains(&block)
    }

    /// Reads a block for each state, from this one on.
    pub(super) fn read(&self, block: u64, bytes: &mut [u8], states: &mut [State]) {
        let (size, mut done) = (self.layout.block, 0);
        while done < states.len() {
            let first = block - self.layout.first + done as u64;
            let ([shift, other], count) = self.placement.shifts(first);
            let count = count.min(self.layout.unbroken(first)).min((states.len() - done) as u64) as usize;
            let (bytes, states) = (&mut bytes[done * size..][..count * size], &mut states[done..][..count]);
            self.read_shifted(first, shift, bytes, states);
            for ((bytes, state), block) in bytes.chunks_mut(size).zip(states).zip(first..) {
                if *state >= State::Wrong || shift != 0 {
                    self.show_damage();
                }
                let last = Some(self.placement.last_shift).filter(|&last| last != other);
                for other in [other].into_iter().chain(last).filter(|&other| other != shift) {
                    if *state < State::Wrong {
                        break;
                    }
                    let (mut second, mut found) = (vec![0; size], [State::Missing]);
                    self.read_shifted(block, other, &mut second, &mut found);
                    if found == [State::Good] {
                        bytes.copy_from_slice(&second);
                        *state = State::Good;
                    }
                }
            }
            done += count;
        }
    }

    fn read_shifted(&self, first: u64, shift: i64, bytes: &mut [u8], states: &mut [State]) {
        let (layout, size) = (&self.layout, self.layout.block);
        let held = layout.bytes.saturating_sub(first * size as u64).min(bytes.len() as u64) as usize;
        let offset = layout.offset(first) as i64 + shift;
        let before_the_start = (-offset).clamp(0, held as i64) as usize;
        bytes[..before_the_start].fill(0);
        bytes[held..].fill(0);
        let holes = self.medium.read(offset.max(0) as u64, &mut bytes[before_the_start..held]);
        for (index, (state, block)) in states.iter_mut().zip(bytes.chunks(size)).enumerate() {
            *state = match self.checksums.get(layout.first + first + index as u64) {
                _ if index * size >= held => State::Good,
                Some(listed) if listed == checksum(block) => State::Good,
                Some(_) => State::Wrong,
                None => State::Unchecked,
            };
        }
        let holes = holes.into_iter().map(|hole| hole.start + before_the_start..hole.end + before_the_start);
        for hole in holes.chain((before_the_start > 0).then_some(0..before_the_start)) {
            self.show_damage();
            // Zeros that are lost come back for nothing.
            let touched = &mut states[hole.start / size..hole.end.div_ceil(size)];
            touched.iter_mut().filter(|state| **state != State::Good).for_each(|state| *state = State::Missing);
        }
    }
}
