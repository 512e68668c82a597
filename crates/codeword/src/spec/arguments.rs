//! A stage's arguments, matched to its family's keys and read by type.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::syntax::{Call, is_named};
use super::{Family, suggest};
use crate::Error;
use crate::algebra::Field;
use crate::notation::{self, Fault, Parsed, quoted};

pub(super) struct Arguments<'a> {
    family: &'static Family,
    /// The whole stage, for faults that no one argument has.
    text: &'a str,
    values: Vec<(&'static str, &'a str)>,
}

impl<'a> Arguments<'a> {
    pub(super) fn bind(call: &Call<'a>, family: &'static Family) -> Parsed<'a, Self> {
        let keys = family.positional.iter().copied().chain(family.keys().map(|(key, _)| key));
        let mut keys: Vec<_> = keys.chain(family.decoders.first().map(|_| "decoder")).collect();
        keys.dedup();
        let mut bound = Self { family, text: call.text, values: Vec::new() };
        let mut positional = family.positional.iter().copied();
        for argument in &call.arguments {
            let key = match argument.key {
                Some(typed) => keys.iter().copied().find(|key| is_named(typed, key)).ok_or_else(|| {
                    let advice = suggest::advice(typed, keys.iter().copied());
                    Fault::new(typed, format!("{} has no key {}; {advice}", family.name(), quoted(typed)))
                })?,
                None => positional.next().ok_or_else(|| {
                    let message = format!("one argument too many for {}; see {}", family.usage, family.example);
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

    pub(super) fn flag(&self, key: &str) -> Parsed<'a, Option<bool>> {
        let choices = [("true", true), ("false", false), ("yes", true), ("no", false), ("1", true), ("0", false)];
        self.choice(key, &choices).map_err(|fault| Fault::new(fault.part, format!("{key} must be true or false")))
    }

    /// The name of the decoder, as the family spells it.
    pub(super) fn decoder(&self) -> Parsed<'a, &'static str> {
        let names: Vec<_> = self.family.decoders().map(|(name, _)| (name, name)).collect();
        Ok(self.choice("decoder", &names)?.unwrap_or("auto"))
    }

    /// The field that `q`, `m` and `field` name, if any is given. They must agree.
    pub(super) fn field(&self) -> Parsed<'a, Option<Field>> {
        let order = self.order()?;
        let Some(text) = self.get("field") else {
            return order.map(Field::new).transpose().map_err(|error| self.blame(error));
        };
        let shape = order.map(Field::factor_order).transpose().map_err(|error| self.blame(error))?;
        let polynomial = notation::polynomial(text, &Field::prime(shape.map_or(2, |(prime, _)| prime)))?;
        let degree = polynomial.degree().unwrap_or(0) as u32;
        if let Some((prime, needed)) = shape.filter(|&(_, needed)| needed != degree) {
            let order = prime.pow(needed);
            let message = format!(
                "{polynomial} has degree {degree}, but GF({order}) needs degree {needed}; include the leading term"
            );
            return Err(Fault::new(text, message));
        }
        let field = Field::with_polynomial(&polynomial);
        let field = if self.get("alpha").is_some() { field } else { field.and_then(Field::require_primitive_x) };
        field.map(Some).map_err(|error| self.blame(error))
    }

    fn order(&self) -> Parsed<'a, Option<u32>> {
        let order = self.read("q", |text| {
            let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
            let (base, exponent) = (notation::integer(base.trim())?, notation::integer(exponent.trim())?);
            let order = u32::try_from(base).ok().zip(u32::try_from(exponent).ok()).and_then(|(p, m)| p.checked_pow(m));
            order.ok_or_else(|| Fault::new(text, format!("GF({text}) is too large: fields go up to 65536 elements")))
        })?;
        match (order, self.number::<u64>("m")?) {
            (order, None) => Ok(order),
            (_, Some(0)) => Err(self.fault("m", "m must be at least 1")),
            (_, Some(m @ 17..)) => {
                Err(self.fault("m", format!("GF(2^{m}) is too large: fields go up to 65536 elements")))
            }
            (Some(q), Some(m)) if q != 1 << m => {
                Err(self.fault("m", format!("m={m} means GF({}), but q={q}; give only one of them", 1 << m)))
            }
            (_, Some(m)) => Ok(Some(1 << m)),
        }
    }
}
