//! Cuts a spec into stages and arguments. What an argument means is up to its family.

use alloc::format;
use alloc::vec::Vec;

use crate::notation::{Fault, Parsed, quoted};

const DEEPEST: usize = 32;

/// `name(value, key=value, …)`, or a bare name.
pub(super) struct Call<'a> {
    pub text: &'a str,
    pub name: &'a str,
    pub arguments: Vec<Argument<'a>>,
}

pub(super) struct Argument<'a> {
    pub key: Option<&'a str>,
    pub value: &'a str,
}

/// Whether `typed` is `name`, apart from letter case, spaces, hyphens and underscores.
pub(super) fn is_named(typed: &str, name: &str) -> bool {
    letters(typed).eq(letters(name))
}

pub(super) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_')).map(|c| c.to_ascii_lowercase())
}

/// The stages of `A | B | C`.
pub(super) fn chain(spec: &str) -> Parsed<'_, Vec<Call<'_>>> {
    check_brackets(spec)?;
    if spec.trim().is_empty() {
        return Err(Fault::new(spec, "the spec is empty; name a code, such as rs(255,223)"));
    }
    split(spec, '|').map(call).collect()
}

fn call(text: &str) -> Parsed<'_, Call<'_>> {
    let (name, inside) = match text.split_once('(') {
        None => (text, ""),
        Some((name, rest)) => {
            let inside = split_untrimmed(rest, ')').next().unwrap_or(rest);
            let after = rest[inside.len()..].strip_prefix(')').unwrap_or_default().trim_start();
            if !after.is_empty() {
                return Err(Fault::new(after, format!("expected the end of the stage, not {}", quoted(after))));
            }
            (name.trim_end(), inside)
        }
    };
    if name.is_empty() {
        return Err(Fault::new(name, "this stage is missing its name"));
    }
    let mut parts: Vec<_> = split(inside, ',').collect();
    parts.pop_if(|last| last.is_empty());
    Ok(Call { text, name, arguments: parts.into_iter().map(argument).collect::<Parsed<_>>()? })
}

fn argument(text: &str) -> Parsed<'_, Argument<'_>> {
    let keyed = text.split_once('=').filter(|(key, _)| !key.contains(['(', '[', '@']));
    let (key, value) = keyed.map_or((None, text), |(key, value)| (Some(key.trim_end()), value.trim_start()));
    match key {
        Some("") => Err(Fault::new(text, "a key is missing before =")),
        _ if value.is_empty() => Err(Fault::new(text, "a value is missing here")),
        _ => Ok(Argument { key, value }),
    }
}

/// The trimmed parts between those separators that no bracket encloses.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    split_untrimmed(text, separator).map(str::trim)
}

fn split_untrimmed(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0isize;
    text.split(move |c| {
        let separates = depth == 0 && c == separator;
        depth += isize::from(matches!(c, '(' | '[' | '{')) - isize::from(matches!(c, ')' | ']' | '}'));
        separates
    })
}

fn check_brackets(text: &str) -> Parsed<'_, ()> {
    let closer = |open: &str| match open {
        "(" => ")",
        "[" => "]",
        _ => "}",
    };
    let unclosed = |open| Fault::new(open, format!("this `{open}` is missing its closing `{}`", closer(open)));
    let mut open = Vec::new();
    for bracket in text.matches(['(', '[', '{', ')', ']', '}']) {
        if matches!(bracket, "(" | "[" | "{") {
            if open.len() == DEEPEST {
                return Err(Fault::new(bracket, format!("brackets nest too deeply: the limit is {DEEPEST}")));
            }
            open.push(bracket);
            continue;
        }
        match open.pop() {
            Some(opener) if closer(opener) == bracket => {}
            Some(opener) => return Err(unclosed(opener)),
            None => return Err(Fault::new(bracket, format!("this `{bracket}` is unmatched: nothing is open"))),
        }
    }
    open.pop().map_or(Ok(()), |opener| Err(unclosed(opener)))
}
