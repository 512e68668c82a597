//! A netlist part for part, a symbol at each clock.

mod control;
mod data_path;
mod notes;

use anyhow::Result;
use notes::notes;

use super::text::number;
use super::{Module, Port, vectors};
use crate::netlist::{Kind, Net, Netlist};
use crate::{Design, Purpose};

struct Writer<'a> {
    netlist: &'a Netlist,
    /// The bits of a symbol.
    width: usize,
    lines: Vec<String>,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.lines.push(if line.as_ref().is_empty() { String::new() } else { format!("    {}", line.as_ref()) });
    }
}

pub(super) fn module(design: &Design) -> Result<Module<'_>> {
    let (netlist, [entering, leaving, timing]) = (&design.netlist, notes(design));
    let width = netlist.field.degree() as usize;
    let mut writer = Writer { netlist, width, lines: Vec::new() };
    writer.functions();
    writer.control();
    writer.data_path()?;
    let is_output = |net: &Net| matches!(netlist.parts[*net].kind, Kind::Output(_));
    let symbols: Vec<_> =
        (0..netlist.parts.len()).filter(is_output).map(|net| writer.value(net, netlist.is_read_after)).collect();
    let data = if symbols.len() == 1 {
        symbols.concat()
    } else {
        format!(
            "{{\n                {}\n            }}",
            symbols.join(",\n").replace("\n        ", "\n    ").replace('\n', "\n                ")
        )
    };
    let (mut state, mut outputs) =
        (writer.state(), vec![(Port::new("out_data", symbols.len() * width, leaving), data)]);
    if !netlist.kept.is_empty() {
        writer.puncturing();
        outputs
            .push((Port::new("out_keep", symbols.len(), "the bits of out_data that puncturing leaves"), "kept".into()));
    }
    outputs.push((Port::new("out_last", 1, "this is the last beat of a word"), "ends_word".into()));
    let bank = &netlist.banks[0];
    match design.purpose {
        Purpose::Quotient(_) | Purpose::Remainder(..) => {
            let meaning =
                format!("with out_last: the {}, its highest term highest, in the conventional basis", bank.name);
            outputs.push((
                Port::new(&format!("out_{}", bank.name), bank.cells.len() * width, meaning),
                format!("{}_next", bank.name),
            ));
        }
        Purpose::Correction(ref code, _) => {
            writer.line("reg  has_corrected, is_misframed;");
            let last = number(code.length() - 1, writer.counter().unwrap_or(1));
            state.push(["has_corrected".into(), "1'b0".into(), "has_corrected || |correction".into()]);
            state.push([
                "is_misframed".into(),
                "1'b0".into(),
                format!("takes ? in_last != (count == {last}) : is_misframed"),
            ]);
            writer.line("wire has_failed = |syndrome_next || is_misframed;");
            let failed = "with out_last: the word has too many errors, or in_last did not mark its last symbol";
            outputs.push((
                Port::new("out_corrected", 1, "with out_last: errors were found and corrected"),
                "!has_failed && (has_corrected || |correction)".into(),
            ));
            outputs.push((Port::new("out_uncorrectable", 1, failed), "has_failed".into()));
        }
        _ => {}
    }
    writer.registers(&state, &outputs.iter().map(|(port, value)| (&port.name[..], value.clone())).collect::<Vec<_>>());
    Ok(Module {
        title: design.kind().into(),
        subject: design.subject(),
        notes: [timing].into_iter().chain((width > 1).then(|| format!("A symbol has {width} bits."))).collect(),
        is_clocked: true,
        inputs: vec![
            Port::new("in_data", netlist.inputs() * width, entering),
            Port::new("in_last", 1, "this is the last beat of a word"),
        ],
        outputs: outputs.into_iter().map(|(port, _)| port).collect(),
        body: writer.lines.join("\n") + "\n",
        vectors: Box::new(|| vectors::serial(design)),
    })
}
