//! Circuits as Verilog-2005, each with a bench whose vectors come from the library's codecs.

mod bench;
mod combinational;
mod name;
mod serial;
mod text;
mod vectors;
mod wide;

use anyhow::{Result, ensure};
pub use combinational::Direction;
use text::{range, wrapped};
use vectors::Vectors;

use crate::{Design, Purpose};

const WIDEST: usize = 512;

/// A signal into or out of a module, beside its clock, its reset and its handshakes.
#[derive(Clone)]
struct Port {
    name: String,
    bits: usize,
    meaning: String,
}

impl Port {
    fn new(name: &str, bits: usize, meaning: impl Into<String>) -> Self {
        Self { name: name.into(), bits, meaning: meaning.into() }
    }
}

/// A module that lacks only its name.
pub struct Module<'a> {
    title: String,
    subject: String,
    /// The paragraphs of its header.
    notes: Vec<String>,
    is_clocked: bool,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
    body: String,
    /// Called only for a bench, since they may be far larger than the module.
    vectors: Box<dyn Fn() -> Result<Vectors> + 'a>,
}

impl<'a> Module<'a> {
    /// A clocked circuit. Without a width it takes a symbol at each clock.
    pub fn clocked(design: &'a Design, width: Option<usize>) -> Result<Self> {
        let field = &design.netlist.field;
        ensure!(field.characteristic() == 2, "Verilog is for the fields GF(2^m); over {field}, use --trace or --svg");
        let own = design.netlist.inputs() * field.degree() as usize;
        let width = width.unwrap_or(own);
        ensure!((1..=WIDEST).contains(&width), "the width is from 1 to {WIDEST} bits a clock, not {width}");
        match &design.purpose {
            Purpose::Checksum(checksum) => wide::checksum(design, checksum, width),
            Purpose::Codeword(code, multiples) if field.order() == 2 && (width > 1 || multiples.sector.is_some()) => {
                wide::encoder(design, code, multiples, width)
            }
            _ => {
                let others = "only CRCs and the encoders of binary cyclic codes come in other widths";
                ensure!(width == own, "the width of this circuit is {own}, not {width}; {others}");
                serial::module(design)
            }
        }
    }

    fn ports(&self) -> Vec<(&'static str, Port)> {
        let clocked = |direction, name, meaning| self.is_clocked.then(|| (direction, Port::new(name, 1, meaning)));
        let output = if self.is_clocked { "output reg " } else { "output wire" };
        let mut ports = Vec::from_iter(clocked("input  wire", "clk", "everything happens at its rising edge"));
        ports.extend(clocked("input  wire", "rst", "synchronous and active high; it drops a word that is under way"));
        ports.extend(clocked("input  wire", "in_valid", "the in_ ports hold a beat"));
        ports.extend(clocked(
            "output wire",
            "in_ready",
            "it is taken at this clock; this follows out_ready without delay",
        ));
        ports.extend(self.inputs.iter().map(|port| ("input  wire", port.clone())));
        ports.extend(clocked(output, "out_valid", "the out_ ports hold a beat, and keep it until it is taken"));
        ports.extend(clocked("input  wire", "out_ready", "it is taken at this clock"));
        ports.extend(self.outputs.iter().map(|port| (output, port.clone())));
        ports
    }

    /// The module. `file` is the name of its file without the ending, if it has one.
    pub fn source(&self, name: &str, file: Option<&str>) -> String {
        let ports = self.ports();
        let longest = ports.iter().map(|(_, port)| port.name.len()).max().unwrap_or(0);
        let mut header = wrapped(&format!("The {} of", self.title), "") + &wrapped(&self.subject, "  ");
        header.extend(self.notes.iter().map(|note| format!("//\n{}", wrapped(note, ""))));
        header += "//\n";
        for (_, Port { name, meaning, .. }) in &ports {
            header += &wrapped(meaning, &format!("  {name:longest$}  "));
        }
        let widest = ports.iter().map(|(_, port)| range(port.bits).len()).max().unwrap_or(0);
        let declare =
            |(direction, port): &(&str, Port)| format!("    {direction} {:widest$}{}", range(port.bits), port.name);
        let declarations = ports.iter().map(declare).collect::<Vec<_>>().join(",\n");
        let waiver = if file == Some(name) { "" } else { "/* verilator lint_off DECLFILENAME */\n" };
        format!(
            "{header}//\n// Written by Codeword {}.\n\n`default_nettype none\n{waiver}\nmodule {name} (\n{declarations}\n);\n{}endmodule\n\n`default_nettype wire\n",
            env!("CARGO_PKG_VERSION"),
            self.body
        )
    }
}
