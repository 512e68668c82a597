//! Many clocks of a binary shift register in one.
//!
//! The circuit is linear, so the response of its netlist to a single one gives each sum. A short last
//! beat is shifted into place before those sums, so one network serves every length.

mod checksum;
mod encoder;

use anyhow::Result;
pub(super) use checksum::checksum;
pub(super) use encoder::encoder;

use super::Port;
use super::text::{Bits, concatenation, literal, number, range, slice};
use crate::Netlist;

/// How a stream of bits lies in the beats of a port.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    pub width: usize,
    /// Whether its first bit is the lowest.
    pub is_reflected: bool,
}

impl Lanes {
    /// The byte enables of a beat, if it has any.
    pub(super) fn enables(self) -> Option<usize> {
        (self.width.is_multiple_of(8) && self.width > 8).then_some(self.width / 8)
    }

    fn order(self) -> &'static str {
        if self.is_reflected {
            "the first in bit 0, so the first byte lowest"
        } else {
            "the first in the top bit, so the first byte highest"
        }
    }

    /// A signal of so many bits with its first one on top, or back.
    fn oriented(self, name: &str, bits: usize) -> String {
        if self.is_reflected && bits > 1 {
            concatenation((0..bits).map(|bit| format!("{name}[{bit}]")))
        } else {
            name.into()
        }
    }

    fn inputs(self, meaning: &str, last: String) -> Vec<Port> {
        let keep = "with in_last: a bit for each byte of in_data, set from the first byte up to the last that counts";
        let data = Port::new("in_data", self.width, format!("{meaning}, {}", self.order()));
        [Some(data), self.enables().map(|count| Port::new("in_keep", count, keep)), Some(Port::new("in_last", 1, last))]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Declares `spare`, the bits at the end of a beat that do not count, and `data`, in which they are zero.
    ///
    /// The last byte or beat has `unused` of them. The result tells whether there can be any.
    fn declare_data(self, unused: usize, bits: usize, body: &mut String) -> bool {
        let (width, entering) = (self.width, self.oriented("in_data", self.width));
        let spare = match self.enables() {
            Some(count) => {
                let lane = |empty: usize| if self.is_reflected { count - 1 - empty } else { empty };
                let choice = |empty: usize| {
                    format!("\n        in_keep[{}] ? {} :", lane(empty), number(8 * empty + unused, bits))
                };
                format!("{} {}", (0..count).map(choice).collect::<String>(), number(width, bits))
            }
            None if unused > 0 => format!(" {}", number(unused, bits)),
            None => {
                *body += &format!("    wire {}data = {entering};\n", range(width));
                return false;
            }
        };
        *body += "    // The bits at the end of this beat that do not count.\n";
        *body += &format!("    wire {}spare = !in_last ? {} :{spare};\n", range(bits), number(0, bits));
        *body += &format!("    wire {}data = {entering} & ({{{width}{{1'b1}}}} << spare);\n", range(width));
        true
    }
}

/// What the first bank holds, and the output, at each clock after a single one.
fn response(netlist: &Netlist, clocks: usize) -> Result<Vec<(Vec<u16>, u16)>> {
    let (mut registers, mut response) = (vec![vec![0; netlist.banks[0].cells.len()]], Vec::new());
    for index in 0..clocks {
        let clock = netlist.clock(0, Some(&[u16::from(index == 0)]), &registers)?;
        response.push((clock.registers[0].clone(), clock.outputs.first().copied().flatten().unwrap_or(0)));
        registers = clock.registers;
    }
    Ok(response)
}

/// Declares `remainder_next`: the remainder after this beat.
fn division(netlist: &Netlist, held: &str, width: usize, has_spare: bool, body: &mut String) -> Result<()> {
    let (checks, response) = (netlist.banks[0].cells.len(), response(netlist, width)?);
    let sum = format!("{{{held}, {}}} ^ {{data, {}}}", number(0, width), number(0, checks));
    *body += "    // The remainder so far and this beat, as one polynomial; and that modulo the generator.\n";
    *body += &format!(
        "    wire {}dividend = {};\n",
        range(width + checks),
        if has_spare { format!("({sum}) >> spare") } else { sum }
    );
    *body += &format!("    wire {}excess = {};\n", range(width), slice("dividend", width + checks, checks, width));
    *body += &format!("    wire {}remainder_next;\n", range(checks));
    for cell in 0..checks {
        let mask: Bits = response.iter().rev().map(|(registers, _)| registers[cell] == 1).collect();
        // Every sum names the whole signal, so that lint finds no bit unused.
        let sum = format!("dividend[{cell}] ^ (^(excess & {}))", literal(&mask));
        *body += &format!("    assign {} = {sum};\n", slice("remainder_next", checks, cell, 1));
    }
    Ok(())
}
