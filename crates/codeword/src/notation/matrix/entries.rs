//! The entries of a row: as in a word, or as GAP and LaTeX write elements.

use alloc::format;
use alloc::vec::Vec;

use crate::algebra::{Field, conway};
use crate::notation::number::exponent;
use crate::notation::{self, Fault, Parsed, Word, element, quoted};

pub(super) struct Reader<'f> {
    field: &'f Field,
    /// GAP's Z(q), once it is needed.
    conway_root: Option<u16>,
}

impl<'f> Reader<'f> {
    pub(super) fn new(field: &'f Field) -> Self {
        Self { field, conway_root: None }
    }

    pub(super) fn read<'a>(&mut self, text: &'a str) -> Parsed<'a, Vec<u16>> {
        if let Some(word) = Word::read_digits(text, self.field) {
            return Ok(word.symbols().into());
        }
        if let Some(dots) =
            ["...", "…", "\\dots", "\\cdots", "\\ldots", "\\vdots"].iter().find_map(|dots| text.matches(dots).next())
        {
            return Err(Fault::new(dots, "some entries are left out here; print or save the whole matrix"));
        }
        let tokens =
            || text.split(|c: char| c.is_whitespace() || ",;&[|\"".contains(c)).filter(|token| !token.is_empty());
        let symbols = if text.contains(['Z', 'z', 'T', 'F', '\\', '&']) && !text.contains("hex:")
            || tokens().any(|token| token == ".")
        {
            tokens().map(|token| self.entries(token)).collect::<Parsed<Vec<_>>>().map(|entries| entries.concat())
        } else {
            let word = Word::read(text, self.field);
            if word.as_ref().is_ok_and(|word| !word.erasures().is_empty()) {
                return Err(Fault::new(text.trim(), "a matrix has no erasures; give every entry"));
            }
            word.map(|word| word.symbols().into())
        };
        symbols.map_err(|mut fault| {
            fault.message += if fault.message.contains("is not in GF") { "; q= names another field" } else { "" };
            fault
        })
    }

    /// A run of digits, or one sum of elements.
    fn entries<'a>(&mut self, token: &'a str) -> Parsed<'a, Vec<u16>> {
        if token.bytes().all(|digit| digit.is_ascii_digit()) {
            return Ok(Word::read(token, self.field)?.symbols().into());
        }
        let (field, mut terms) = (self.field.arithmetic(), token.split(|c| c == '+' && token.contains('\\')));
        terms.try_fold(0, |sum, term| Ok(field.add(sum, self.entry(term)?))).map(|sum| Vec::from([sum]))
    }

    fn entry<'a>(&mut self, token: &'a str) -> Parsed<'a, u16> {
        let greek = ["\\alpha", "\\beta", "\\omega"].iter().find_map(|letter| token.strip_prefix(letter));
        let (base, rest) = match (greek, token.strip_prefix("Z(").and_then(|rest| rest.split_once(')'))) {
            _ if token == "." || token == "False" || token.starts_with("0*Z(") => return Ok(0),
            _ if token == "True" => return Ok(1),
            _ if token.starts_with('z') => (self.conway_root(), &token[1..]),
            (Some(rest), _) => (self.field.primitive_element(), rest),
            (_, Some((order, rest))) => (self.generator(order)?, rest),
            _ => return element(token, self.field),
        };
        match exponent(rest)? {
            (power, "") => {
                Ok(self.field.arithmetic().power(base, power.rem_euclid((self.field.order() - 1).into()) as u64))
            }
            _ => Err(Fault::new(token, format!("expected one element, not {}", quoted(token)))),
        }
    }

    /// GAP's Z(q) is a root of the Conway polynomial, and that of a subfield is its norm.
    fn generator<'a>(&mut self, order: &'a str) -> Parsed<'a, u16> {
        let (field, size) = (self.field, notation::order(order)?);
        let (prime, tables) = (field.characteristic(), field.arithmetic());
        if !(1..=field.degree()).any(|degree| field.degree().is_multiple_of(degree) && size == prime.pow(degree).into())
        {
            return Err(Fault::new(order, format!("Z({order}) does not lie in {field}; add q={order}")));
        }
        Ok(tables.power(self.conway_root(), tables.period() as u64 / (size - 1)))
    }

    fn conway_root(&mut self) -> u16 {
        let (field, tables) = (self.field, self.field.arithmetic());
        *self.conway_root.get_or_insert_with(|| {
            let base = Field::prime(field.characteristic());
            let polynomial =
                if field.degree() == 1 { base.polynomial() } else { conway::polynomial(&base, field.degree()) };
            let mut powers = (1..=tables.period()).map(|exponent| tables.antilogarithm(exponent));
            powers.find(|&power| tables.evaluate(polynomial.coefficients(), power) == 0).unwrap_or(1)
        })
    }
}
