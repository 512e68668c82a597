//! The parts of the compact disc that no general stage covers (ECMA-130).

mod conceal;
mod efm;
mod modulation;
mod plane;
mod sector;

pub(crate) use conceal::{Conceal, Concealment};
pub(crate) use efm::Efm;
pub(crate) use sector::Sectors;
