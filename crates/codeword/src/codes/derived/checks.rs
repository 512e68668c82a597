//! A linear code with its check symbols at other positions. The codewords are the same, and so is the decoder.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::Error;
use crate::algebra::{Field, Matrix, Polynomial};
use crate::codes::{Batch, Block, Decoding, Distance, Encoding, Guarantee, Order, Reach, Structure, linear};
use crate::working::Notes;

/// Tables serve words of bytes that are no longer than this, and whose checks fit in a `u64`.
const LONGEST_TABLED: usize = 256;

struct Moved {
    parent: Block,
    information: Vec<usize>,
    checks: Vec<usize>,
    /// Row i gives check i from the message.
    sums: Matrix,
    /// For each message byte, what each of its values adds to the checks.
    tables: Vec<[u64; 256]>,
}

/// `checks` are ascending.
pub(crate) fn checks_at(parent: &Block, checks: &[usize]) -> Result<Block, Error> {
    let (length, count, refuse) =
        (parent.length(), parent.redundancy(), |message| Err(Error::parameter("positions", message)));
    if parent.structure() != Structure::Linear {
        return Err(Error::parameter("code", "only a linear code can have its check symbols elsewhere"));
    }
    if checks.len() != count || checks.windows(2).any(|pair| pair[0] == pair[1]) || checks.last() >= Some(&length) {
        return refuse(format!("this code needs {count} different positions, from 0 to {}", length - 1));
    }
    linear::check_size("code", if linear::has_own_checks(&**parent) { count } else { length }, length)?;
    let (given, information) = (linear::parity_check(&**parent), linear::other_positions(checks, length));
    let (field, order) = (parent.field(), [checks, &information].concat());
    let (reduced, pivots) =
        Matrix::from_fn(field, count, length, |row, column| given.row(row)[order[column]]).row_reduce();
    if pivots.last() != Some(&(count - 1)) {
        return refuse(
            "a codeword lies within these positions, so the message would not decide them; choose others".into(),
        );
    }
    let sums = Matrix::from_fn(field, count, information.len(), |row, column| {
        field.arithmetic().negate(reduced.row(row)[count + column])
    });
    let table = |column: usize| {
        let product = |value: usize, row: &[u16]| u64::from(field.arithmetic().multiply(value as u16, row[column]));
        core::array::from_fn(|value| sums.rows().zip(0..).map(|(row, index)| product(value, row) << (8 * index)).sum())
    };
    let is_tabled = field.order() == 256 && count <= 8 && length <= LONGEST_TABLED;
    let tables = (0..information.len()).filter(|_| is_tabled).map(table).collect();
    Ok(Block::whole(Moved { parent: parent.clone(), information, checks: checks.into(), sums, tables }))
}

impl Encoding for Moved {
    fn field(&self) -> &Field {
        self.parent.field()
    }

    fn length(&self) -> usize {
        self.parent.length()
    }

    fn dimension(&self) -> usize {
        self.information.len()
    }

    fn distance(&self) -> Distance {
        self.parent.distance()
    }

    fn describe(&self) -> Vec<(&'static str, String)> {
        self.parent.encoding().describe()
    }

    fn message_positions(&self) -> Option<Vec<usize>> {
        Some(self.information.clone())
    }

    fn order(&self) -> Order {
        self.parent.order()
    }

    fn multiples(&self) -> Option<(Polynomial, Vec<usize>)> {
        self.parent.multiples()
    }

    fn encode(&self, message: &[u16], word: &mut [u16]) {
        self.information.iter().zip(message).for_each(|(&position, &symbol)| word[position] = symbol);
        self.checks.iter().zip(self.sums.times_column(message)).for_each(|(&position, check)| word[position] = check);
    }

    fn read_message(&self, word: &[u16], message: &mut [u16]) {
        message.iter_mut().zip(&self.information).for_each(|(symbol, &position)| *symbol = word[position]);
    }

    fn encode_packed(&self, _count: usize, messages: &[u8], words: &mut [u8]) -> bool {
        if self.tables.is_empty() {
            return false;
        }
        for (message, word) in messages.chunks(self.dimension()).zip(words.chunks_mut(self.length())) {
            let mut checks = 0;
            for ((&byte, table), &position) in message.iter().zip(&self.tables).zip(&self.information) {
                (word[position], checks) = (byte, checks ^ table[usize::from(byte)]);
            }
            self.checks.iter().zip(checks.to_le_bytes()).for_each(|(&position, check)| word[position] = check);
        }
        true
    }
}

impl Decoding for Moved {
    fn guarantee(&self) -> Guarantee {
        self.parent.guarantee()
    }

    fn reach(&self) -> Reach {
        self.parent.decoding().reach()
    }

    fn radius(&self) -> Option<usize> {
        self.parent.radius()
    }

    fn describe(&self) -> String {
        self.parent.decoding().describe()
    }

    fn check(&self) -> Result<(), Error> {
        self.parent.decoding().check()
    }

    fn correct(&self, word: &mut [u16], erasures: &[usize], notes: Notes) -> bool {
        super::decode_by(&self.parent, "As a word of the parent", word, erasures, notes).is_some()
    }

    fn decode_packed(&self, batch: &mut Batch) -> bool {
        if self.field().symbol_bits() != 8 {
            return false;
        }
        let (length, dimension, count) = (self.length(), self.dimension(), batch.outcomes.len());
        let (mut words, mut theirs) = (batch.words.to_vec(), vec![0; batch.messages.len()]);
        self.parent.decode_batch(Batch {
            words: &mut words,
            erased: batch.erased,
            messages: &mut theirs,
            outcomes: batch.outcomes,
        });
        if batch.outcomes.iter().any(|&outcome| outcome > Some(0)) {
            words.fill(0);
            self.parent.encode_batch(count, &theirs, &mut words);
        }
        for (index, message) in batch.messages.chunks_mut(dimension).enumerate() {
            let word =
                &if batch.outcomes[index] > Some(0) { &words } else { &*batch.words }[index * length..][..length];
            message.iter_mut().zip(&self.information).for_each(|(byte, &position)| *byte = word[position]);
        }
        true
    }
}
