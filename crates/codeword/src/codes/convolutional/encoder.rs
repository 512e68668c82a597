//! From a path to the bits that are sent, by table, and the start of a tail-biting path.

use alloc::vec::Vec;
use core::ops::Range;

use super::register::{Register, parity};
use crate::algebra::{Bits, Span, packing};

/// The outputs of a stride fit in a machine word beside the bits of an unfinished byte.
const STRIDE_BITS: usize = 56;

/// The code is linear, so the outputs of several steps are a sum of look-ups, one for each byte of
/// the path that they depend on.
pub(super) struct Encoder {
    stride: usize,
    /// For a stride that starts at each step of the period.
    phases: Vec<Phase>,
}

struct Phase {
    /// The outputs, from the top bit down, for each byte of the path.
    tables: Vec<[u64; 256]>,
    inversion: u64,
    length: usize,
    next: usize,
}

impl Encoder {
    pub(super) fn new(register: &Register) -> Self {
        let (schedule, outputs) = (&register.schedule, register.generators.len());
        // Each step of a period has tables of its own, so a long period takes shorter strides.
        let reach = if schedule.period() <= 8 { 32 } else { 16 };
        let stride = (STRIDE_BITS / outputs).min(reach - register.memory % 8);
        let phase = |phase: usize| {
            let send = |outputs_at: &dyn Fn(usize) -> u16| {
                let places = (0..stride).flat_map(|step| (0..outputs).map(move |output| (step, output)));
                let sent = places.filter(|(step, output)| schedule.kept(phase + step) >> output & 1 == 1);
                sent.zip(0..).fold(0, |bits, ((step, output), index)| {
                    bits | u64::from(outputs_at(step) >> output & 1) << (63 - index)
                })
            };
            let response = |place: usize| {
                let content =
                    |step: usize| (step + register.memory).checked_sub(place).filter(|&age| age <= register.memory);
                send(&|step| content(step).map_or(0, |age| register.outputs(1 << age)))
            };
            let table = |byte: usize| {
                let mut table = [0; 256];
                for bit in 0..8 {
                    let response = response(8 * byte + 7 - bit);
                    (0..1 << bit).for_each(|lower| table[1 << bit | lower] = table[lower] ^ response);
                }
                table
            };
            Phase {
                tables: (0..(register.memory + stride).div_ceil(8)).map(table).collect(),
                inversion: send(&|_| register.inverted),
                length: schedule.symbols(phase..phase + stride),
                next: (phase + stride) % schedule.period(),
            }
        };
        Self { stride, phases: (0..schedule.period()).map(phase).collect() }
    }

    /// Appends what some steps of a path send. Its step 0 is step `phase` of the period.
    pub(super) fn send(&self, register: &Register, path: &Bits, phase: usize, steps: Range<usize>, sent: &mut Bits) {
        let count = register.schedule.symbols(phase + steps.start..phase + steps.end);
        let (mut phase, end) = (&self.phases[(phase + steps.start) % self.phases.len()], sent.len() + count);
        // Each stride writes a whole machine word, of which the next keeps the unfinished byte.
        sent.append_with(count + 128, |bytes| {
            let (mut pending, mut written) = (0, 0);
            for step in steps.step_by(self.stride) {
                let window = packing::read_wide(path.as_bytes(), step).to_be_bytes();
                let terms = phase.tables.iter().zip(window).map(|(table, byte)| table[usize::from(byte)]);
                pending |= terms.fold(phase.inversion, |sum, term| sum ^ term) >> (written % 8);
                bytes[written / 8..][..8].copy_from_slice(&pending.to_be_bytes());
                pending <<= (written % 8 + phase.length) / 8 * 8;
                (written, phase) = (written + phase.length, &self.phases[phase.next]);
            }
        });
        sent.resize(end);
    }
}

/// The state s with s = A·s + `end`, where A is what `ticks` without input do to a state, and `end`
/// is where a message leads from state 0. It is `None` if there is not exactly one.
pub(super) fn circular_state(register: &Register, ticks: usize, end: u32) -> Option<u32> {
    if register.is_direct() && ticks * register.inputs.len() >= register.memory {
        return Some(end);
    }
    let apply = |columns: &[u32], state: u32| {
        (0..).zip(columns).fold(0, |sum, (bit, column)| sum ^ (column * (state >> bit & 1)))
    };
    let tick = |state| {
        register
            .inputs
            .iter()
            .fold(state, |state, input| (state << 1 | parity(state & input.feedback)) & register.state_mask())
    };
    let mut power: Vec<u32> = (0..register.memory).map(|bit| 1 << bit).collect();
    for bit in (0..usize::BITS - ticks.leading_zeros()).rev() {
        let square = power.iter().map(|&column| apply(&power, column));
        power = square.map(|column| if ticks >> bit & 1 == 1 { tick(column) } else { column }).collect();
    }
    // The columns of A + I, each labelled with the state that gives it.
    let mut columns = Span::default();
    let is_regular =
        power.into_iter().enumerate().all(|(bit, column)| columns.insert((column ^ 1 << bit).into(), 1 << bit));
    columns.label(end.into()).filter(|_| is_regular).map(|state| state as u32)
}
