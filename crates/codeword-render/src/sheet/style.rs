//! How sheets, and the algebra in them, are written.

use codeword::Word;
use codeword::algebra::{Field, Matrix, Polynomial};

use super::{Body, Sheet, latex, listed, terminal};

/// How the elements of a field print.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Elements {
    /// As α^5
    Powers,
    /// As the number whose digits are the coefficients
    Integers,
}

// A doc comment would replace the help of each command that takes a style.
#[allow(missing_docs)]
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
pub struct Style {
    /// Print LaTeX, to paste into notes
    #[cfg_attr(feature = "clap", arg(long, global = true))]
    latex: bool,

    /// How field elements print [default: powers in the working of an extension field, else integers]
    #[cfg_attr(feature = "clap", arg(long, value_enum, value_name = "AS", ignore_case = true, global = true))]
    elements: Option<Elements>,

    /// Whether this is a decoder's or an encoder's working.
    #[cfg_attr(feature = "clap", arg(skip))]
    is_working: bool,
}

impl Style {
    /// For LaTeX or for the terminal. Without `elements`, the context decides.
    pub fn new(latex: bool, elements: Option<Elements>) -> Self {
        Self { latex, elements, is_working: false }
    }

    /// Working shows powers of α, and polynomials from the lowest degree, as it is done by hand.
    pub fn for_working(self) -> Self {
        Self { is_working: true, ..self }
    }

    /// The sheets, with blank lines between.
    pub fn render(self, sheets: &[Sheet]) -> String {
        let render = if self.latex { latex::render } else { terminal::render };
        sheets.iter().map(render).collect::<Vec<_>>().join("\n\n")
    }

    /// Marked text without its marks.
    pub fn plain(text: &str) -> String {
        terminal::text(text)
    }

    /// A line of text by itself.
    pub fn line(self, text: &str) -> String {
        if self.latex { latex::text(text) + "\\par" } else { terminal::text(text) }
    }

    fn shows_powers(self, field: &Field) -> bool {
        let usual = if self.is_working && field.degree() > 1 { Elements::Powers } else { Elements::Integers };
        field.order() > 2 && self.elements.unwrap_or(usual) == Elements::Powers
    }

    /// Without its dollar signs.
    fn bare_element(self, field: &Field, element: u16) -> String {
        match field.logarithm(element).ok().filter(|_| self.shows_powers(field)) {
            Some(1) => "α".into(),
            Some(exponent @ 2..) => format!("α^{{{exponent}}}"),
            _ => element.to_string(),
        }
    }

    /// An element, as marked text.
    pub fn element(self, field: &Field, element: u16) -> String {
        format!("${}$", self.bare_element(field, element))
    }

    /// A word, as marked text.
    pub fn word(self, field: &Field, symbols: &[u16]) -> String {
        self.received(field, &symbols.to_vec().into())
    }

    /// A word that may have erasures.
    pub fn received(self, field: &Field, word: &Word) -> String {
        if !self.shows_powers(field) {
            return format!("`{}`", word.to_text(field));
        }
        word.iter()
            .map(|symbol| symbol.map_or("?".into(), |symbol| self.element(field, symbol)))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Elements that are no word.
    pub fn list(self, field: &Field, elements: &[u16]) -> String {
        listed(elements.iter().map(|&element| self.element(field, element)))
    }

    /// A polynomial, as marked text.
    pub fn polynomial(self, polynomial: &Polynomial) -> String {
        let term = |(degree, &coefficient): (usize, &u16)| {
            let factor = self.bare_element(polynomial.field(), coefficient);
            let gap = if factor.contains('α') { " " } else { "" };
            let factor = if coefficient == 1 && degree > 0 { String::new() } else { factor };
            match degree {
                0 => factor,
                1 => format!("{factor}{gap}x"),
                _ => format!("{factor}{gap}x^{{{degree}}}"),
            }
        };
        let mut terms: Vec<_> =
            polynomial.coefficients().iter().enumerate().filter(|(_, term)| **term != 0).map(term).collect();
        if !self.is_working {
            terms.reverse();
        }
        let plus = if self.shows_powers(polynomial.field()) { " + " } else { "+" };
        format!("${}$", if terms.is_empty() { "0".into() } else { terms.join(plus) })
    }

    /// A matrix under a title.
    pub fn matrix(self, title: impl Into<String>, matrix: &Matrix) -> Sheet {
        let row = |row: &[u16]| row.iter().map(|&entry| self.bare_element(matrix.field(), entry)).collect();
        let are_digits = matrix.field().order() <= 10 && !self.shows_powers(matrix.field());
        Sheet { title: title.into(), depth: 0, body: Body::Matrix(matrix.rows().map(row).collect(), are_digits) }
    }
}
