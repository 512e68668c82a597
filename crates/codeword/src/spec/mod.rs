//! The spec language: one string names a code.
//!
//! A spec is a family's name with its arguments, such as `rs(255,223,fcr=0)`. Names and keys
//! ignore letter case and spaces. [`str::parse`] turns one into a [`Code`], and a code displays as
//! its canonical spec, which spells out every default. [`families`] lists what can be named.

mod arguments;
mod reed_solomon;
mod suggest;
mod syntax;
mod table;

use alloc::format;
use alloc::sync::Arc;
use core::str::FromStr;

use arguments::Arguments;
use syntax::Call;
pub use table::{Family, families};

use crate::chain::Stage;
use crate::notation::{Fault, Parsed, quoted};
use crate::{Code, Error};

impl FromStr for Code {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self, Error> {
        crate::kernel()?;
        code(spec).map_err(|fault| fault.within(spec))
    }
}

fn code(spec: &str) -> Parsed<'_, Code> {
    match &syntax::chain(spec)?[..] {
        [call] => Ok(Code::new(stage(call)?)),
        calls => Err(Fault::new(calls[1].text, "a spec names one code, not a chain of them")),
    }
}

fn stage<'a>(call: &Call<'a>) -> Parsed<'a, Arc<dyn Stage>> {
    let Some(family) = families().iter().find(|family| syntax::is_named(call.name, family.name())) else {
        let advice = suggest::advice(call.name, families().iter().map(Family::name));
        return Err(Fault::new(call.name, format!("no code is named {}; {advice}", quoted(call.name))));
    };
    (family.build)(&Arguments::bind(call, family)?)
}
