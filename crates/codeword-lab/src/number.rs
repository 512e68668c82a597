//! Real numbers as people type them.

/// A finite one, and never −0.
pub(crate) fn plain(text: &str) -> Option<f64> {
    text.trim().replace('−', "-").parse::<f64>().ok().filter(|value| value.is_finite()).map(|value| value + 0.0)
}

/// As `0.002` or `0.2%`.
pub(crate) fn share(text: &str) -> Option<f64> {
    text.trim().strip_suffix('%').map_or_else(|| plain(text), |digits| Some(tidy(plain(digits)? / 100.0)))
}

/// As `2.5` or `2.5 dB`.
pub(crate) fn level(text: &str) -> Option<f64> {
    plain(text.trim().to_ascii_lowercase().trim_end_matches("db"))
}

/// To twelve digits, so that a computed value is the one that would be typed.
pub(crate) fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}
