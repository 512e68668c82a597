//! Errors on standard error, pointing at the part of the text that is at fault.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use codeword::SyntaxError;

pub fn show(error: &anyhow::Error) {
    let syntax = error.chain().find_map(syntax_error);
    let causes =
        error.chain().map(|cause| syntax_error(cause).map_or(cause.to_string(), |fault| fault.message().into()));
    let title = Level::ERROR.primary_title(causes.collect::<Vec<_>>().join(": "));
    let group = match syntax {
        Some(fault) if !fault.text().is_empty() => {
            let snippet = Snippet::source(fault.text()).line_start(fault.line().unwrap_or(1) as usize);
            title.element(snippet.annotation(AnnotationKind::Primary.span(fault.span())))
        }
        _ => Group::with_title(title),
    };
    // Nothing can be done if standard error is closed.
    _ = writeln!(anstream::stderr(), "{}", Renderer::styled().term_width(100).render(&[group]));
}

fn syntax_error<'a>(cause: &'a (dyn std::error::Error + 'static)) -> Option<&'a SyntaxError> {
    match (cause.downcast_ref(), cause.downcast_ref()) {
        (Some(codeword::Error::Syntax(fault)), _)
        | (_, Some(codeword_lab::Error::Code(codeword::Error::Syntax(fault)))) => Some(fault),
        _ => None,
    }
}
