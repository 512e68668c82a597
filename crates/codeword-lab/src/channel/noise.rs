//! A channel at work on one stream.

use std::fmt;

use codeword::Word;
use codeword::algebra::Field;
use codeword::internal::Lines;
use codeword::stream::Format;

use super::gaussian::Gaussian;
use super::hits::{Hit, Hits};
use super::{Channel, Model};
use crate::Error;

/// What a channel has done so far. It counts symbols if it [strikes those](Channel::strikes_symbols), else bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Damage {
    /// How many went through the channel.
    pub sent: u64,
    /// How many were changed.
    pub changed: u64,
    /// How many were erased.
    pub erased: u64,
}

/// Damages a stream that comes in pieces. The damage depends on the seed alone, not on the pieces.
///
/// ```
/// use codeword::{algebra::Field, stream::Format};
/// use codeword_lab::Noise;
///
/// let mut noise = Noise::new(&"bsc:1".parse()?, &Field::new(256)?, Format::Bytes, 7)?;
/// let (mut received, mut mask) = (Vec::new(), Vec::new());
/// noise.push(&[0x0f, 0x33], &mut received, &mut mask)?;
/// assert_eq!((received, noise.damage().changed), (vec![0xf0, 0xcc], 16));
/// # Ok::<(), codeword_lab::Error>(())
/// ```
pub struct Noise {
    channel: Channel,
    field: Field,
    format: Format,
    hits: Hits,
    gaussian: Option<Gaussian>,
    lines: Lines,
    /// The bits in a digit of the channel.
    width: u64,
    bits: u64,
    /// A hit on a symbol that the last piece ended in.
    unfinished: Option<Hit>,
    damage: Damage,
}

impl Noise {
    /// The noise for a stream in `format` whose symbols are those of `field`.
    pub fn new(channel: &Channel, field: &Field, format: Format, seed: u64) -> Result<Self, Error> {
        if field.characteristic() != 2 && !channel.strikes_symbols() {
            let message = format!("{channel} strikes bits, but the symbols of {field} have none; use qsc or erasure");
            return Err(Error::channel(message));
        }
        if field.characteristic() != 2 && format != Format::Text {
            return Err(Error::channel(format!("the symbols of {field} do not pack into bits; use the text format")));
        }
        let (third, name) = if channel.is_soft() { (Format::F32, "f32") } else { (Format::Text, "text") };
        if ![Format::Bytes, Format::Bits, third].contains(&format) {
            return Err(Error::channel(format!("{channel} takes a stream in the bytes, bits or {name} format")));
        }
        let (order, width) = if channel.strikes_symbols() { (field.order(), field.degree()) } else { (2, 1) };
        Ok(Self {
            channel: *channel,
            field: field.clone(),
            format,
            hits: Hits::new(channel.0, order, seed),
            gaussian: if let Model::Gaussian(level) = channel.0 { Some(Gaussian::new(level, seed)) } else { None },
            lines: Lines::new(field),
            width: width.into(),
            bits: 0,
            unfinished: None,
            damage: Damage::default(),
        })
    }

    /// Takes the next piece, and appends it to `received` with its damage.
    ///
    /// An erased symbol is `?` in text. Otherwise it is zero, and its bits are set in `mask`, which
    /// grows with `received` if the channel [erases](Channel::erases).
    pub fn push(&mut self, sent: &[u8], received: &mut Vec<u8>, mask: &mut Vec<u8>) -> Result<(), Error> {
        if self.format == Format::Text {
            return self.damage_text(sent, received, false);
        }
        if self.format == Format::Bits
            && let Some(index) = sent.iter().position(|&byte| byte > 1)
        {
            let (offset, value) = (self.bits + index as u64, sent[index]);
            let message =
                format!("byte {offset} is {value}, but the bits format has only 0 and 1; try the bytes format");
            return Err(Error::channel(message));
        }
        if let Some(gaussian) = &mut self.gaussian {
            gaussian.push(self.format, sent, received, &mut self.damage);
            self.bits = self.damage.sent;
            return Ok(());
        }
        let (start, mask_start) = (received.len(), mask.len());
        received.extend_from_slice(sent);
        if self.channel.erases() {
            mask.resize(mask_start + sent.len(), 0);
        }
        self.damage_bits(&mut received[start..], &mut mask[mask_start..]);
        Ok(())
    }

    /// Ends the stream, and appends the rest of it to `received`.
    pub fn finish(&mut self, received: &mut Vec<u8>) -> Result<(), Error> {
        if self.gaussian.as_ref().is_some_and(|gaussian| !gaussian.pending.is_empty()) {
            return Err(Error::channel("the stream ends inside a float of 4 bytes; check its format"));
        }
        if self.format == Format::Text { self.damage_text(&[], received, true) } else { Ok(()) }
    }

    /// The damage so far.
    pub fn damage(&self) -> Damage {
        self.damage
    }

    fn next_hit(&mut self) -> Option<Hit> {
        let hit = self.hits.next_before(self.damage.sent)?;
        *if hit.amount == 0 { &mut self.damage.erased } else { &mut self.damage.changed } += 1;
        Some(hit)
    }

    fn damage_bits(&mut self, piece: &mut [u8], mask: &mut [u8]) {
        let shift = if self.format == Format::Bytes { 3 } else { 0 };
        let (start, last_bit) = (self.bits, (1 << shift) - 1);
        self.bits += (piece.len() as u64) << shift;
        self.damage.sent = self.bits.div_ceil(self.width);
        while let Some(hit) = self.unfinished.take().or_else(|| self.next_hit()) {
            let end = (hit.position + 1) * self.width;
            for bit in (end - self.width).max(start)..end.min(self.bits) {
                let (index, flag) = (((bit - start) >> shift) as usize, 1 << (last_bit - (bit & last_bit)));
                if hit.amount == 0 {
                    piece[index] &= !flag;
                    mask[index] |= flag;
                } else {
                    piece[index] ^= flag * (hit.amount >> (end - 1 - bit) & 1) as u8;
                }
            }
            if end > self.bits {
                self.unfinished = Some(hit);
                break;
            }
        }
    }

    fn damage_text(&mut self, sent: &[u8], received: &mut Vec<u8>, last: bool) -> Result<(), Error> {
        let digits_a_symbol = u64::from(self.field.degree()) / self.width;
        for (_, word) in self.lines.push(sent, last, Ok)? {
            let (start, mut symbols) = (self.damage.sent, word.iter().collect::<Vec<_>>());
            self.damage.sent += symbols.len() as u64 * digits_a_symbol;
            while let Some(Hit { position, amount }) = self.next_hit() {
                let symbol = &mut symbols[((position - start) / digits_a_symbol) as usize];
                let amount = amount << (digits_a_symbol - 1 - position % digits_a_symbol);
                *symbol = symbol.filter(|_| amount != 0).map(|symbol| self.field.add(symbol, amount)).transpose()?;
            }
            received.extend_from_slice(Word::from_iter(symbols).to_text(&self.field).as_bytes());
            received.push(b'\n');
        }
        Ok(())
    }
}

impl fmt::Debug for Noise {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Noise")
            .field("channel", &self.channel)
            .field("format", &self.format)
            .field("damage", &self.damage)
            .finish_non_exhaustive()
    }
}
