//! What the `codeword` program and the Python package both show: tables, working and pictures.
//!
//! This crate serves those two alone, and may change in any release.

mod label;
pub mod picture;
pub mod points;
pub mod sheet;
pub mod word;
pub mod working;
