//! Binary linear codes of up to 128 bits, on packed words and by tables of bytes.
//!
//! One linear map takes a message to its codeword. Another takes a word to its message in the highest
//! bits and its syndrome in the lowest. The syndrome looks up what the code's own decoder made of that coset.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::{BitOr, BitXor, Shl, Shr};

use once_cell::race::OnceBox;

use super::{Batch, Block, Encoding, Outcome, Structure};
use crate::algebra::Span;

/// The most check bits for a table of corrections.
const MOST_CHECKS: usize = 16;
/// Words go through buffers of this size, beyond which there is slack for whole loads and stores.
const BUFFER: usize = 4096;
type Buffer = [u8; BUFFER + 32];

/// An integer that holds a word in its highest bits.
trait Register:
    Copy
    + Default
    + PartialEq
    + BitXor<Output = Self>
    + BitOr<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const BITS: usize;

    fn narrow(top: u128) -> Self;

    fn widen(self) -> u128;

    /// The low bits.
    fn index(self) -> usize;

    /// What begins at a bit, with whatever follows it.
    fn load(buffer: &Buffer, bit: usize) -> Self;

    /// Writes `self` from a bit, after the `pending` bits of that byte. Returns those of the byte where it ends.
    fn store(self, buffer: &mut Buffer, bit: usize, width: usize, pending: Self) -> Self;
}

/// For words of up to 56 bits, which fit beside the bits before them in their byte.
impl Register for u64 {
    const BITS: usize = 64;

    fn narrow(top: u128) -> Self {
        (top >> 64) as u64
    }

    fn widen(self) -> u128 {
        u128::from(self) << 64
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn load(buffer: &Buffer, bit: usize) -> Self {
        Self::from_be_bytes(bytemuck::pod_read_unaligned(&buffer[bit / 8 % BUFFER..][..8])) << (bit % 8)
    }

    #[inline(always)]
    fn store(self, buffer: &mut Buffer, bit: usize, width: usize, pending: Self) -> Self {
        let joined = pending | self >> (bit % 8);
        buffer[bit / 8 % BUFFER..][..8].copy_from_slice(&joined.to_be_bytes());
        joined << ((bit % 8 + width) & 56)
    }
}

impl Register for u128 {
    const BITS: usize = 128;

    fn narrow(top: u128) -> Self {
        top
    }

    fn widen(self) -> u128 {
        self
    }

    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn load(buffer: &Buffer, bit: usize) -> Self {
        let bytes = &buffer[bit / 8 % BUFFER..];
        match (Self::from_be_bytes(bytemuck::pod_read_unaligned(&bytes[..16])), bit % 8) {
            (whole, 0) => whole,
            (whole, shift) => whole << shift | Self::from(bytes[16] >> (8 - shift)),
        }
    }

    #[inline(always)]
    fn store(self, buffer: &mut Buffer, bit: usize, width: usize, pending: Self) -> Self {
        let bytes = &mut buffer[bit / 8 % BUFFER..][..32];
        if (bit | width).is_multiple_of(8) {
            bytes[..16].copy_from_slice(&self.to_be_bytes());
            return 0;
        }
        bytes[..16].copy_from_slice(&(pending | self >> (bit % 8)).to_be_bytes());
        bytes[16] = (u16::from(self as u8) << 8 >> (bit % 8)) as u8;
        Self::from(bytes[(bit % 8 + width) / 8 % 32]) << 120
    }
}

/// A linear map, as a table for each byte of its argument.
struct Map<R>(Vec<[R; 256]>);

impl<R: Register> Map<R> {
    fn new(images: &[u128]) -> Self {
        let table = |images: &[u128]| {
            let mut table = [R::default(); 256];
            for byte in 1..256usize {
                let image = images.get(7 - byte.trailing_zeros() as usize).copied().unwrap_or(0);
                table[byte] = table[byte & (byte - 1)] ^ R::narrow(image);
            }
            table
        };
        Self(images.chunks(8).map(table).collect())
    }

    /// Takes a packed value for each of `notes`, and packs what `finish` makes of its image.
    fn apply<T>(
        &self,
        notes: &mut [T],
        input: (&[u8], usize),
        output: (&mut [u8], usize),
        finish: impl Fn(&mut T, R) -> R,
    ) {
        // A known number of look-ups is unrolled, and whole bytes need no shifts.
        macro_rules! unrolled {
            ($($bytes:literal)*) => {
                match self.0.len() {
                    $($bytes if 8 * $bytes <= R::BITS => match input.1.is_multiple_of(8) {
                        true => apply::<_, _, true>(&self.0[..$bytes], notes, input, output, finish),
                        false => apply::<_, _, false>(&self.0[..$bytes], notes, input, output, finish),
                    },)*
                    _ => apply::<_, _, false>(&self.0, notes, input, output, finish),
                }
            };
        }
        unrolled!(1 2 3 4 5 8 9)
    }
}

#[inline(always)]
fn apply<R: Register, T, const IS_IN_BYTES: bool>(
    tables: &[[R; 256]],
    notes: &mut [T],
    (input, input_bits): (&[u8], usize),
    (output, output_bits): (&mut [u8], usize),
    finish: impl Fn(&mut T, R) -> R,
) {
    let (mut from, mut to) = ([0; BUFFER + 32], [0; BUFFER + 32]);
    let groups = BUFFER / input_bits.max(output_bits);
    let pieces = input.chunks(groups * input_bits).zip(output.chunks_mut(groups * output_bits));
    for ((input, output), notes) in pieces.zip(notes.chunks_mut(8 * groups)) {
        let (mut pending, mut written) = (R::default(), 0);
        let mut write = |note, image| {
            pending = finish(note, image).store(&mut to, written, output_bits, pending);
            written += output_bits;
        };
        if IS_IN_BYTES {
            for (bytes, note) in input.chunks_exact(tables.len()).zip(notes) {
                let terms = tables.iter().zip(bytes).map(|(table, &byte)| table[usize::from(byte)]);
                write(note, terms.fold(R::default(), R::bitxor));
            }
        } else {
            from[..input.len()].copy_from_slice(input);
            for (index, note) in notes.iter_mut().enumerate() {
                let value = R::load(&from, index * input_bits);
                let byte = |index: usize| (value >> (R::BITS - 8 - 8 * index)).index() & 255;
                let terms = tables.iter().enumerate().map(|(index, table)| table[byte(index)]);
                write(note, terms.fold(R::default(), R::bitxor));
            }
        }
        output[..written.div_ceil(8)].copy_from_slice(&to[..written.div_ceil(8)]);
    }
}

pub(super) struct Short(Width);

enum Width {
    Narrow(Tables<u64>),
    Wide(Tables<u128>),
}

struct Tables<R> {
    length: usize,
    dimension: usize,
    encoder: Map<R>,
    splitter: Map<R>,
    /// The positions outside an information set. An error at each gives one bit of the syndrome, and nothing else.
    checks: Vec<usize>,
    /// For each syndrome, what to add to the message and the syndrome to leave the right message alone.
    corrections: OnceBox<Vec<(R, Outcome)>>,
}

fn to_top(bits: &[u16]) -> u128 {
    bits.iter().zip(0..).fold(0, |top, (&bit, place)| top | u128::from(bit) << (127 - place))
}

impl Short {
    pub(super) fn new(code: &dyn Encoding) -> Option<Self> {
        match code.length() {
            _ if code.field().order() != 2 || code.structure() != Structure::Linear => None,
            ..=56 => Some(Self(Width::Narrow(Tables::new(code)))),
            57..=128 => Some(Self(Width::Wide(Tables::new(code)))),
            _ => None,
        }
    }

    /// Whether damaged words are as fast as clean ones.
    pub(super) fn has_corrections(&self) -> bool {
        match &self.0 {
            Width::Narrow(Tables { checks, .. }) | Width::Wide(Tables { checks, .. }) => checks.len() <= MOST_CHECKS,
        }
    }

    pub(super) fn encode(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        match &self.0 {
            Width::Narrow(tables) => tables.encode(count, messages, words),
            Width::Wide(tables) => tables.encode(count, messages, words),
        }
    }

    pub(super) fn decode(&self, code: &Block, batch: &mut Batch) {
        match &self.0 {
            Width::Narrow(tables) => tables.decode(code, batch),
            Width::Wide(tables) => tables.decode(code, batch),
        }
    }
}

impl<R: Register> Tables<R> {
    fn new(code: &dyn Encoding) -> Self {
        let (length, dimension, unit) = (code.length(), code.dimension(), |place: usize| 1u128 << (127 - place));
        let row = |row| to_top(&code.codeword(&(0..dimension).map(|place| (place == row).into()).collect::<Vec<_>>()));
        let (rows, mut span, mut checks): (Vec<_>, _, _) = ((0..dimension).map(row).collect(), Span::default(), vec![]);
        rows.iter().enumerate().for_each(|(index, &row)| _ = span.insert(row, unit(index)));
        // Message positions come last, so that a systematic code keeps them as its information set.
        let (message, mut positions) = (code.message_positions().unwrap_or_default(), Vec::from_iter(0..length));
        positions.sort_by_key(|position| message.contains(position));
        for position in positions {
            if checks.len() < length - dimension && span.insert(unit(position), unit(R::BITS - 1 - checks.len())) {
                checks.push(position);
            }
        }
        let images: Vec<_> = (0..length).filter_map(|position| span.label(unit(position))).collect();
        let (encoder, splitter) = (Map::new(&rows), Map::new(&images));
        Self { length, dimension, encoder, splitter, checks, corrections: OnceBox::new() }
    }

    fn encode(&self, count: usize, messages: &[u8], words: &mut [u8]) {
        self.encoder.apply(&mut vec![(); count], (messages, self.dimension), (words, self.length), |(), word| word);
    }

    /// What to add to the image of a word with this syndrome, by the code's own decoder.
    #[cold]
    fn correction(&self, code: &Block, syndrome: u128) -> (R, Outcome) {
        let (word, message) = (&mut [0; 128][..self.length], &mut [0; 128][..self.dimension]);
        self.checks.iter().zip(0..).for_each(|(&position, bit)| word[position] = (syndrome >> bit & 1) as u16);
        let outcome = code.decode_word(word, &[]);
        code.read_message(word, message);
        (R::narrow(to_top(message) ^ syndrome << (128 - R::BITS)), outcome)
    }

    fn decode(&self, code: &Block, batch: &mut Batch) {
        let (outcomes, checks) = (&mut *batch.outcomes, self.checks.len());
        let (words, messages) = ((&*batch.words, self.length), (&mut *batch.messages, self.dimension));
        // A few words do not repay a table.
        if checks <= MOST_CHECKS && (outcomes.len() << 4 >> checks > 0 || self.corrections.get().is_some()) {
            let all = || Box::new((0..1 << checks).map(|syndrome| self.correction(code, syndrome)).collect());
            let mask = (1 << checks) - 1;
            let corrections = &self.corrections.get_or_init(all)[..=mask];
            return self.splitter.apply(outcomes, words, messages, move |outcome, image| {
                let change;
                (change, *outcome) = corrections[image.index() & mask];
                image ^ change
            });
        }
        self.splitter.apply(outcomes, words, messages, |outcome, image| {
            let change;
            let syndrome = (image.widen() >> (128 - R::BITS)) & ((1 << checks) - 1);
            (change, *outcome) = if syndrome == 0 { (R::default(), Some(0)) } else { self.correction(code, syndrome) };
            image ^ change
        });
    }
}
