//! What users typed, such as a spec with the name of a file, as a label.

/// Controls, those of the direction of writing, and the two characters that XML cannot hold.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// One line of characters that only print.
pub fn printable(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(is_unprintable, "\u{fffd}")
}

/// The same, cut to so many characters.
pub fn abridged(text: &str, most: usize) -> String {
    let text = printable(text);
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}
