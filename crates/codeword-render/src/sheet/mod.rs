//! Results as tables, for the terminal or for LaTeX.
//!
//! In their text, mathematics stands between dollar signs and typed text between backticks.

mod latex;
mod style;
mod terminal;

pub use style::{Elements, Style};
pub use terminal::columns;

/// One part of a result, under a title that may be empty.
pub struct Sheet {
    title: String,
    /// How far it lies inside other work.
    pub depth: usize,
    body: Body,
}

enum Body {
    /// With no headings, each row is a name and its value.
    Table(Vec<String>, Vec<Vec<String>>),
    /// Names and values that no wrapping breaks, so that they can be copied.
    Lines(Vec<Vec<String>>),
    /// Its entries, and whether they are single digits that may run together.
    Matrix(Vec<Vec<String>>, bool),
}

impl Sheet {
    /// Rows under headings.
    pub fn table<Row: IntoIterator<Item = String>>(
        title: impl Into<String>,
        headings: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let rows = rows.into_iter().map(Vec::from_iter).collect();
        Self { title: title.into(), depth: 0, body: Body::Table(headings.into_iter().map(Into::into).collect(), rows) }
    }

    /// Names with their values.
    pub fn facts(title: impl Into<String>, facts: impl IntoIterator<Item = (impl Into<String>, String)>) -> Self {
        Self::table(title, [""; 0], facts.into_iter().map(|(name, value)| [name.into(), value]))
    }

    /// The same, never wrapped.
    pub fn lines(facts: impl IntoIterator<Item = (impl Into<String>, String)>) -> Self {
        let rows = facts.into_iter().map(|(name, value)| vec![name.into(), value]).collect();
        Self { title: String::new(), depth: 0, body: Body::Lines(rows) }
    }

    /// A title alone.
    pub fn text(text: impl Into<String>) -> Self {
        Self::facts(text, Vec::<(String, _)>::new())
    }
}

/// With commas, or `none`.
pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() { "none".into() } else { items.join(", ") }
}

/// `yes` or `no`.
pub fn yes_or_no(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}
