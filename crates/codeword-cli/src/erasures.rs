//! `--erasures`: a list of positions, or a mask file.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail};
use codeword::Word;

use crate::io::Input;

/// A longer list would break the bound on memory; a mask has no limit.
const LONGEST_LIST: usize = 1 << 25;

pub enum Erasures {
    /// Symbols, counted from 0: the ranges are apart from each other, the last one first. With
    /// them goes the file that they came from.
    Positions(Vec<Range<u64>>, Option<Input>),
    Mask(Input),
}

impl Erasures {
    pub fn open(argument: &Path) -> Result<Self> {
        let text = argument.to_str().unwrap_or("\0");
        let is_list = text.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || ",;[]-–−.".contains(c));
        match text.strip_prefix('@') {
            _ if is_list && argument.is_file() => {
                bail!("--erasures {text} could be a position or a mask file; write [{text}] or ./{text}")
            }
            Some(path) => {
                let mut input = Input::open(Some(Path::new(path)))?;
                let list = input.read_text(LONGEST_LIST, "a list of erasures, where a mask file has no limit")?;
                Ok(Self::Positions(Self::parse(&list).context(path.to_owned())?, Some(input)))
            }
            None if is_list => Ok(Self::Positions(Self::parse(text).context("--erasures")?, None)),
            None => Input::open(Some(argument))
                .map(Self::Mask)
                .context("--erasures takes positions such as 3,10-19, @FILE for a file of them, or a mask file"),
        }
    }

    pub fn file(&self) -> Option<&Input> {
        match self {
            Self::Positions(_, file) => file.as_ref(),
            Self::Mask(file) => Some(file),
        }
    }

    fn parse(list: &str) -> Result<Vec<Range<u64>>> {
        let mut ranges = codeword::internal::ranges(list)?;
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            earlier.end = if touches { earlier.end.max(later.end) } else { earlier.end };
            touches
        });
        ranges.reverse();
        Ok(ranges)
    }

    /// Erases the same positions in each word. A mask has a byte for each symbol.
    pub fn apply(mut self, words: &mut [Word]) -> Result<()> {
        for word in words {
            let length = word.symbols().len();
            let positions: Vec<_> = match &self {
                Self::Positions(ranges, _) => ranges.iter().flat_map(Range::clone).take(length + 1).collect(),
                Self::Mask(_) => {
                    let mut mask = Vec::new();
                    self.next_mask(0..length as u64, Layout { symbol_bits: 1, bits_a_byte: 1 }, &mut mask)?;
                    (0..).zip(mask).filter_map(|(position, flag)| (flag != 0).then_some(position)).collect()
                }
            };
            positions.into_iter().try_for_each(|position| word.erase(position.try_into().unwrap_or(usize::MAX)))?;
        }
        if let Self::Mask(input) = &mut self { check_used_up(input) } else { Ok(()) }
    }

    /// The mask for these bytes of a stream, which come after those of the last call.
    pub fn next_mask(&mut self, bytes: Range<u64>, layout: Layout, mask: &mut Vec<u8>) -> Result<()> {
        let length = (bytes.end - bytes.start) as usize;
        mask.clear();
        match self {
            Self::Mask(input) => {
                if input.read_up_to(length, mask)? < length {
                    bail!(mismatch(input, "shorter"));
                }
            }
            Self::Positions(ranges, _) => {
                let Layout { symbol_bits, bits_a_byte } = layout;
                let (start, end) = (bytes.start * bits_a_byte, bytes.end * bits_a_byte);
                mask.resize(length, 0);
                while let Some(range) = ranges.last() {
                    let [from, to] = [range.start, range.end].map(|symbol| symbol.saturating_mul(symbol_bits));
                    for bit in from.max(start)..to.min(end) {
                        mask[((bit - start) / bits_a_byte) as usize] |= 0x80 >> (bit % bits_a_byte);
                    }
                    if to > end {
                        break;
                    }
                    ranges.pop();
                }
            }
        }
        Ok(())
    }

    /// Checks that nothing is left over at the end of a stream of this many bytes.
    pub fn finish(&mut self, bytes: u64, layout: Layout) -> Result<()> {
        let symbols = (bytes * layout.bits_a_byte).div_ceil(layout.symbol_bits);
        match self {
            Self::Mask(input) => check_used_up(input),
            Self::Positions(ranges, _) => match ranges.first().map(|range| range.end - 1) {
                Some(last) if last >= symbols => {
                    bail!("erasure {last} is past the end: the stream has {symbols} symbols, counted from 0")
                }
                _ => Ok(()),
            },
        }
    }
}

/// How symbols lie in the bytes of a stream.
#[derive(Clone, Copy)]
pub struct Layout {
    pub symbol_bits: u64,
    pub bits_a_byte: u64,
}

fn check_used_up(mask: &mut Input) -> Result<()> {
    if mask.read_up_to(1, &mut Vec::new())? > 0 {
        bail!(mismatch(mask, "longer"));
    }
    Ok(())
}

fn mismatch(mask: &Input, comparison: &str) -> String {
    let name = mask.name();
    format!(
        "the mask {name} is {comparison} than the input, which it must match; for a list of positions write @{name}"
    )
}
