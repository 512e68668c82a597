//! Errors on standard error, pointing at the part of the text that is at fault.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use codeword::SyntaxError;

pub fn show(error: &anyhow::Error) {
    let syntax = error.chain().find_map(syntax_error);
    let causes =
        error.chain().map(|cause| syntax_error(cause).map_or(cause.to_string(), |fault| fault.message().into()));
    let title = Level::ERROR.primary_title(causes.collect::<Vec<_>>().join(": "));
    let group = match syntax {
        Some(fault) if !fault.text().is_empty() => {
            let (text, span) = excerpt(fault.text(), fault.span());
            let snippet = Snippet::source(text).line_start(fault.line().unwrap_or(1) as usize);
            title.element(snippet.annotation(AnnotationKind::Primary.span(span)))
        }
        _ => Group::with_title(title),
    };
    // Nothing can be done if standard error is closed.
    _ = writeln!(anstream::stderr(), "{}", Renderer::styled().term_width(100).render(&[group]));
}

/// More than a screen shows around the fault; laying out a line of megabytes takes much memory.
fn excerpt(text: &str, span: Range<usize>) -> (&str, Range<usize>) {
    const MARGIN: usize = 1000;
    let boundary = |near: usize| (0..=near).rev().find(|&index| text.is_char_boundary(index)).unwrap_or(0);
    let (start, end) = (boundary(span.start.saturating_sub(MARGIN)), boundary(span.start + MARGIN));
    (&text[start..end], span.start - start..span.end.min(end) - start)
}

fn syntax_error<'a>(cause: &'a (dyn std::error::Error + 'static)) -> Option<&'a SyntaxError> {
    match (cause.downcast_ref(), cause.downcast_ref()) {
        (Some(codeword::Error::Syntax(fault)), _)
        | (_, Some(codeword_lab::Error::Code(codeword::Error::Syntax(fault)))) => Some(fault),
        _ => None,
    }
}
