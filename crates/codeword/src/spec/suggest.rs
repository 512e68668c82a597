//! What to say about a name that is not known.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// Asks whether the nearest of `names` was meant, or else lists them.
pub(super) fn advice<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    match near_miss(typed, names.iter().copied()) {
        Some(question) => question,
        None if names.is_empty() => "there are none to choose from".into(),
        None => format!("choose from {}", names.join(", ")),
    }
}

/// Asks whether the nearest of `names` was meant, if any is near.
pub(super) fn near_miss<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(typed, &names.into_iter().collect::<Vec<_>>()).map(|name| format!("did you mean `{name}`?"))
}

#[cfg(feature = "std")]
fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed: String = super::syntax::letters(typed).take(64).collect();
    let near_miss = |&name: &&'a str| {
        let plain: String = super::syntax::letters(name).collect();
        let distance = strsim::osa_distance(&typed, &plain);
        let shares_stem = typed.len().min(plain.len()) >= 3 && (plain.starts_with(&typed) || typed.starts_with(&plain));
        (shares_stem || distance <= (typed.len() / 3).max(1) && distance < plain.len()).then_some((distance, name))
    };
    names.iter().filter_map(near_miss).min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}

#[cfg(not(feature = "std"))]
fn nearest<'a>(_typed: &str, _names: &[&'a str]) -> Option<&'a str> {
    None
}
