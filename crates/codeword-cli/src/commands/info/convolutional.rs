//! `info --show` for a convolutional code.

use anyhow::{Result, bail};
use codeword::{Convolutional, SpectrumTerm};
use serde_json::{Value, json};

use super::{Item, Section};
use crate::print::columns;

const SPECTRUM_TERMS: usize = 10;
/// The bits of a state and an input together, in the longest table.
const LONGEST_TABLE: usize = 17;

pub(super) fn section(code: &Convolutional, item: Item) -> Result<Section> {
    Ok(match item {
        Item::Distance => {
            let distance = code.free_distance()?;
            Section(json!({ "d": distance }), format!("free distance  {distance}"))
        }
        Item::Properties => {
            let is_catastrophic = code.is_catastrophic();
            let text = format!("catastrophic  {}", if is_catastrophic { "yes" } else { "no" });
            Section(json!({ "catastrophic": is_catastrophic }), text)
        }
        Item::Windows => {
            let windows = code.windows()?;
            let rows = (1..).zip(&windows).map(|(errors, window): (u32, _)| [errors.to_string(), window.to_string()]);
            Section(json!({ "windows": windows }), table(["errors e", "window τ(e)"], rows))
        }
        Item::Spectrum => {
            let terms = code.spectrum(SPECTRUM_TERMS)?;
            let row =
                |term: &SpectrumTerm| [term.weight as u128, term.paths, term.bit_errors].map(|count| count.to_string());
            let column = |index: usize| terms.iter().map(|term| row(term)[index].clone()).collect::<Value>();
            let keys = json!({ "d": terms[0].weight, "paths": column(1), "bit_errors": column(2) });
            Section(keys, table(["weight", "paths", "bit errors"], terms.iter().map(row)))
        }
        Item::States => states(code)?,
    })
}

fn states(code: &Convolutional) -> Result<Section> {
    let (memory, inputs, outputs) = (code.memory(), code.inputs(), code.outputs());
    if memory + inputs > LONGEST_TABLE {
        bail!("a table of 2^{} rows is too large: the limit is 2^{LONGEST_TABLE}", memory + inputs);
    }
    let (mut states, mut rows) = (Vec::new(), Vec::new());
    for state in 0..1 << memory {
        let edges = (0..1 << inputs).map(|input| code.transition(state, input)).collect::<Result<Vec<_>, _>>()?;
        rows.extend((0..).zip(&edges).map(|(input, (next, output)): (u32, _)| {
            [
                format!("{state:0memory$b}"),
                format!("{input:0inputs$b}"),
                format!("{next:0memory$b}"),
                format!("{output:0outputs$b}"),
            ]
        }));
        let (next, outputs): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
        states.push(json!({ "state": state, "next": next, "outputs": outputs }));
    }
    Ok(Section(json!({ "states": states }), table(["state", "input", "next", "output"], rows)))
}

fn table<const N: usize>(headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    columns([headings.map(String::from)].into_iter().chain(rows))
}
