//! A stage's arguments, matched to its family's keys and read by type.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::syntax::{Call, is_named};
use super::{Family, suggest};
use crate::Error;
use crate::notation::{self, Fault, Parsed, quoted};

pub(super) struct Arguments<'a> {
    family: &'static Family,
    /// The whole stage, for faults that no one argument has.
    text: &'a str,
    values: Vec<(&'static str, &'a str)>,
}

impl<'a> Arguments<'a> {
    pub(super) fn bind(call: &Call<'a>, family: &'static Family) -> Parsed<'a, Self> {
        let named = family.keys().map(|(key, _)| key).filter(|key| !family.positional.contains(key));
        let mut keys: Vec<_> = family.positional.iter().copied().chain(named).collect();
        keys.extend(family.decoders.first().map(|_| "decoder").filter(|key| !keys.contains(key)));
        let mut bound = Self { family, text: call.text, values: Vec::new() };
        let mut positional = family.positional.iter().copied();
        for argument in &call.arguments {
            let key = match argument.key {
                // What papers call the order of ordered statistics.
                Some(typed)
                    if is_named(typed, "order") && argument.value.parse::<u8>().is_ok() && keys.contains(&"flips") =>
                {
                    "flips"
                }
                Some(typed) => keys.iter().copied().find(|key| is_named(typed, key)).ok_or_else(|| {
                    let advice = suggest::advice(typed, keys.iter().copied());
                    Fault::new(typed, format!("{} has no key {}; {advice}", family.name(), quoted(typed)))
                })?,
                None => positional.next().ok_or_else(|| {
                    let message = match keys.first().filter(|_| family.positional.is_empty()) {
                        Some(key) => format!("the arguments of {} need their names, as in {key}=", family.name()),
                        None => format!("one argument too many for {}; see {}", family.usage, family.example),
                    };
                    Fault::new(argument.value, message)
                })?,
            };
            if bound.get(key).is_some() {
                return Err(Fault::new(
                    argument.key.unwrap_or(argument.value),
                    format!("{key} is given twice; keep one"),
                ));
            }
            bound.values.push((key, argument.value));
        }
        Ok(bound)
    }

    pub(super) fn name(&self) -> &'static str {
        self.family.name()
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a str> {
        self.values.iter().find(|(name, _)| *name == key).map(|&(_, value)| value)
    }

    /// A fault in the value of `key`, or in the stage if it has none.
    pub(super) fn fault(&self, key: &str, message: impl Into<String>) -> Fault<'a> {
        Fault::new(self.get(key).unwrap_or(self.text), message)
    }

    /// Points a constructor's error at the argument that it names.
    pub(super) fn blame(&self, error: Error) -> Fault<'a> {
        match error {
            Error::Parameter { name, message } => self.fault(name, message),
            other => Fault::new(self.text, other.to_string()),
        }
    }

    pub(super) fn blamed<T>(&self, result: Result<T, Error>) -> Parsed<'a, T> {
        result.map_err(|error| self.blame(error))
    }

    pub(super) fn missing(&self, key: &str) -> Fault<'a> {
        let Family { usage, example, .. } = self.family;
        Fault::new(self.text, format!("{key} is missing: {usage} needs it, as in {example}"))
    }

    pub(super) fn read<T>(&self, key: &str, read: impl FnOnce(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub(super) fn number<T: TryFrom<u64>>(&self, key: &str) -> Parsed<'a, Option<T>> {
        self.read(key, |text| {
            T::try_from(notation::integer(text)?).map_err(|_| Fault::new(text, format!("{key} = {text} is too large")))
        })
    }

    pub(super) fn required_number<T: TryFrom<u64>>(&self, key: &str) -> Parsed<'a, T> {
        self.number(key)?.ok_or_else(|| self.missing(key))
    }

    /// The value that goes with the name given for `key`.
    pub(super) fn choice<T: Copy>(&self, key: &str, choices: &[(&'static str, T)]) -> Parsed<'a, Option<T>> {
        self.read(key, |typed| {
            choices.iter().find(|(name, _)| is_named(typed, name)).map(|&(_, value)| value).ok_or_else(|| {
                let advice = suggest::advice(typed, choices.iter().map(|&(name, _)| name));
                Fault::new(typed, format!("{} has no {key} {}; {advice}", self.family.name(), quoted(typed)))
            })
        })
    }

    /// The name that is given for `key`, by default the first.
    pub(super) fn name_among(&self, key: &str, names: &[&'static str]) -> Parsed<'a, &'static str> {
        Ok(self.choice(key, &names.iter().map(|&name| (name, name)).collect::<Vec<_>>())?.unwrap_or(names[0]))
    }

    pub(super) fn flag(&self, key: &str) -> Parsed<'a, Option<bool>> {
        let choices = [("true", true), ("false", false), ("yes", true), ("no", false), ("1", true), ("0", false)];
        self.choice(key, &choices).map_err(|fault| Fault::new(fault.part, format!("{key} must be true or false")))
    }

    /// The name of the decoder, as the family spells it.
    pub(super) fn decoder(&self) -> Parsed<'a, &'static str> {
        let names: Vec<_> = self.family.decoders().map(|(name, _)| (name, name)).collect();
        Ok(self.choice("decoder", &names)?.unwrap_or("auto"))
    }
}
