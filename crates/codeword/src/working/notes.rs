//! How a decoder reports its steps. Where nobody listens, a note costs one test of a pointer.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::{Step, Value, Working};
use crate::Word;
use crate::algebra::{Field, Polynomial};

/// Roughly in characters. It holds a long Reed–Solomon word's working many times over.
const ROOM: usize = 1 << 22;
const ROW_SIZE: usize = 40;

/// The name of a step, and its title.
pub(crate) type Topic = (&'static str, &'static str);
/// A key, a heading and a value.
pub(crate) type Entry = (&'static str, &'static str, Value);

struct Book {
    working: Working,
    pen: Pen,
    depth: usize,
    room: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Notes<'a>(Option<&'a RefCell<Book>>);

/// Runs some work, and keeps what it notes. Only work that `has_failed` keeps its last reason.
pub(crate) fn record<T>(
    field: &Field,
    work: impl FnOnce(Notes) -> T,
    has_failed: impl FnOnce(&T) -> bool,
) -> (T, Working) {
    let book = RefCell::new(Book { working: Working::default(), pen: Pen(field.clone()), depth: 0, room: ROOM });
    let (outcome, working) = (work(Notes(Some(&book))), book.into_inner().working);
    let reason = has_failed(&outcome)
        .then(|| working.reason.unwrap_or("the word has more errors than the code corrects".into()));
    (outcome, Working { reason, ..working })
}

impl Book {
    fn write(&mut self, name: &'static str, title: &str, entries: Vec<Entry>, is_table: bool) {
        let size = ROW_SIZE + entries.iter().map(|(.., value)| value.size()).sum::<usize>();
        let Some(room) = self.room.checked_sub(size) else { return self.working.is_cut_short = true };
        let (columns, row): (Vec<_>, Vec<_>) =
            entries.into_iter().map(|(key, heading, value)| ((key, heading), value)).unzip();
        self.room = room;
        match self.working.steps.last_mut() {
            Some(last) if is_table && (last.name, last.depth, &last.columns) == (name, self.depth, &columns) => {
                last.rows.push(row)
            }
            _ => {
                let rows = (!row.is_empty()).then_some(row).into_iter().collect();
                self.working.steps.push(Step { name, title: title.into(), depth: self.depth, columns, rows, is_table });
            }
        }
    }
}

impl Notes<'_> {
    pub(crate) const NONE: Self = Self(None);

    /// Whether anything more will be kept.
    #[inline]
    pub(crate) fn is_on(self) -> bool {
        self.0.is_some_and(|book| !book.borrow().working.is_cut_short)
    }

    #[inline]
    fn with(self, write: impl FnOnce(&mut Book)) {
        #[cold]
        #[inline(never)]
        fn aside(book: &RefCell<Book>, write: impl FnOnce(&mut Book)) {
            if !book.borrow().working.is_cut_short {
                write(&mut book.borrow_mut());
            }
        }
        if let Some(book) = self.0 {
            aside(book, write);
        }
    }

    /// Elements are of this field from now on.
    #[inline]
    pub(crate) fn over(self, field: &Field) -> Self {
        self.with(|book| book.pen = Pen(field.clone()));
        self
    }

    /// A step of named values.
    #[inline]
    pub(crate) fn facts<E: IntoIterator<Item = Entry>>(self, (name, title): Topic, entries: impl FnOnce(&Pen) -> E) {
        self.with(|book| book.write(name, title, Vec::from_iter(entries(&book.pen)), false));
    }

    /// The next row of a table.
    #[inline]
    pub(crate) fn row<E: IntoIterator<Item = Entry>>(self, (name, title): Topic, entries: impl FnOnce(&Pen) -> E) {
        self.with(|book| book.write(name, title, Vec::from_iter(entries(&book.pen)), true));
    }

    /// A row for each of some items.
    #[inline]
    pub(crate) fn rows<T, E: IntoIterator<Item = Entry>>(
        self,
        topic: Topic,
        items: impl IntoIterator<Item = T>,
        entries: impl Fn(&Pen, T) -> E,
    ) {
        if self.0.is_some() {
            items.into_iter().take_while(|_| self.is_on()).for_each(|item| self.row(topic, |pen| entries(pen, item)));
        }
    }

    /// A sentence.
    #[inline]
    pub(crate) fn say(self, text: impl FnOnce() -> String) {
        self.with(|book| book.write("remark", &text(), Vec::new(), false));
    }

    /// Says why an attempt ends here. The last reason is that of the whole.
    #[inline]
    pub(crate) fn fail(self, reason: impl FnOnce() -> String) {
        if let Some(book) = self.0 {
            let reason = reason();
            self.with(|book| book.write("failure", &reason, Vec::new(), false));
            book.borrow_mut().working.reason = Some(reason);
        }
    }

    /// Passes a verdict on, with the reason if it is no.
    #[inline]
    pub(crate) fn check(self, is_so: bool, reason: &'static str) -> bool {
        if !is_so {
            self.fail(|| reason.into());
        }
        is_so
    }

    /// The same for something that may be missing.
    #[inline]
    pub(crate) fn need<T>(self, value: Option<T>, reason: &'static str) -> Option<T> {
        self.check(value.is_some(), reason);
        value
    }

    /// Work whose steps lie under a title.
    #[inline]
    pub(crate) fn part<T>(self, title: impl FnOnce() -> String, work: impl FnOnce() -> T) -> T {
        let Some(book) = self.0 else { return work() };
        self.with(|book| book.write("part", &title(), Vec::new(), false));
        let pen = book.borrow().pen.clone();
        book.borrow_mut().depth += 1;
        let outcome = work();
        book.borrow_mut().depth -= 1;
        book.borrow_mut().pen = pen;
        outcome
    }

    /// Leaves out the rest.
    pub(crate) fn cut_short(self) {
        self.with(|book| book.working.is_cut_short = true);
    }
}

/// Makes values of one field.
#[derive(Clone)]
pub(crate) struct Pen(pub Field);

impl Pen {
    pub(crate) fn element(&self, element: u16) -> Value {
        Value::Element(self.0.clone(), element)
    }

    pub(crate) fn elements(&self, elements: &[u16]) -> Value {
        Value::list(elements.iter().map(|&element| self.element(element)))
    }

    pub(crate) fn word(&self, symbols: &[u16]) -> Value {
        self.received(symbols, &[])
    }

    pub(crate) fn received(&self, symbols: &[u16], erasures: &[usize]) -> Value {
        let mut word = Word::from(symbols.to_vec());
        erasures.iter().for_each(|&position| _ = word.erase(position));
        Value::Word(self.0.clone(), word)
    }

    /// From the lowest degree.
    pub(crate) fn polynomial(&self, terms: &[u16]) -> Value {
        Value::Polynomial(Polynomial::trimmed(&self.0, terms.into()))
    }
}
