//! The keys that name a field.

use alloc::format;

use super::Arguments;
use crate::algebra::{Field, Polynomial};
use crate::notation::{self, Fault, Parsed};

impl<'a> Arguments<'a> {
    /// The field that the keys name, with its α; GF(2) if they name none.
    pub(super) fn symbol_field(&self) -> Parsed<'a, Field> {
        self.with_alpha(self.field()?)
    }

    pub(super) fn with_alpha(&self, field: Option<Field>) -> Parsed<'a, Field> {
        let field = field.unwrap_or_else(|| Field::prime(2));
        self.number("alpha")?.map_or(Ok(field.clone()), |alpha| self.blamed(field.with_primitive_element(alpha)))
    }

    /// The field of any degree over this prime that `field` and `alpha` name, if they are given.
    pub(super) fn root_field(&self, prime: u32) -> Parsed<'a, Option<Field>> {
        match (self.read("field", |text| notation::polynomial(text, &Field::prime(prime)))?, self.get("alpha")) {
            (Some(polynomial), _) => self.with_alpha(Some(self.modulo(&polynomial)?)).map(Some),
            (None, Some(_)) => Err(self.fault("alpha", "α lies in the field of the roots; name that by field=")),
            (None, None) => Ok(None),
        }
    }

    fn modulo(&self, polynomial: &Polynomial) -> Parsed<'a, Field> {
        let field = Field::with_polynomial(polynomial);
        self.blamed(if self.get("alpha").is_some() { field } else { field.and_then(Field::require_primitive_x) })
    }

    /// The field that `q`, `m` and `field` name, if any is given. They must agree.
    pub(super) fn field(&self) -> Parsed<'a, Option<Field>> {
        self.field_of(self.order()?)
    }

    /// The field of this order, with the polynomial `field` if that is given.
    pub(super) fn field_of(&self, order: Option<u32>) -> Parsed<'a, Option<Field>> {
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
        self.modulo(&polynomial).map(Some)
    }

    pub(super) fn q(&self) -> Parsed<'a, Option<u32>> {
        self.read("q", |text| {
            let order = u32::try_from(notation::order(text)?).ok();
            order.ok_or_else(|| Fault::new(text, format!("GF({text}) is too large: fields go up to 65536 elements")))
        })
    }

    fn order(&self) -> Parsed<'a, Option<u32>> {
        match (self.q()?, self.number::<u64>("m")?) {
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
