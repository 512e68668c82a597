//! The canonical spec of a convolutional code.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::Convolutional;

/// The canonical spec, with every default spelled out.
impl fmt::Display for Convolutional {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn join<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl Fn(T) -> String) -> String {
            items.into_iter().map(show).collect::<Vec<_>>().join(separator)
        }
        let (parameters, register) = (&self.0.parameters, &self.0.register);
        let octal = |row: &Vec<u32>| join(row, ",", |taps| format!("{taps:o}"));
        let (open, close) = if parameters.lengths.len() > 1 { ("[", "]") } else { ("", "") };
        write!(
            out,
            "conv({open}{}{close},[{}],inputs={},invert=[{}],puncture=[{}],termination={}",
            join(&parameters.lengths, ",", |length| format!("{length}")),
            join(&parameters.generators, ";", octal),
            self.inputs(),
            join(0..self.outputs(), ",", |output| format!("{}", register.inverted >> output & 1)),
            join(parameters.pattern(), ";", |row| join(row, "", |flag| format!("{flag}"))),
            parameters.termination.name(),
        )?;
        parameters.feedback.iter().try_for_each(|taps| write!(out, ",feedback={open}{}{close}", octal(taps)))?;
        parameters.frame.iter().try_for_each(|frame| write!(out, ",frame={frame}"))?;
        parameters.window.iter().try_for_each(|window| write!(out, ",window={window}"))?;
        write!(out, ",decoder={})", parameters.algorithm.name())
    }
}

impl fmt::Debug for Convolutional {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
