//! `info --show` for a convolutional code.

use anyhow::{Result, bail};
use codeword::{Convolutional, SpectrumTerm};
use codeword_render::picture;
use codeword_render::sheet::{Sheet, yes_or_no};
use serde_json::{Value, json};

use super::{Item, Request, Section};
use crate::io::Output;

const SPECTRUM_TERMS: usize = 10;
/// The bits of a state and an input together, in the longest table.
const LONGEST_TABLE: usize = 17;

/// The other items are about its frames, as a block code.
pub(super) fn section(request: &Request, code: &Convolutional, item: Item) -> Option<Result<Section>> {
    let section = match item {
        Item::Distance => distance,
        Item::Properties => properties,
        Item::Windows => windows,
        Item::Spectrum => spectrum,
        Item::States => states,
        _ => return None,
    };
    Some(section(request, code))
}

fn distance(request: &Request, code: &Convolutional) -> Result<Section> {
    let distance = code.free_distance()?;
    request.section(|| json!({ "d": distance }), || vec![Sheet::facts("", [("free distance", distance.to_string())])])
}

fn properties(request: &Request, code: &Convolutional) -> Result<Section> {
    let is_so = code.is_catastrophic();
    request
        .section(|| json!({ "catastrophic": is_so }), || vec![Sheet::facts("", [("catastrophic", yes_or_no(is_so))])])
}

fn windows(request: &Request, code: &Convolutional) -> Result<Section> {
    let windows = code.windows()?;
    let rows = (1..).zip(&windows).map(|(errors, window): (u32, _)| [errors.to_string(), window.to_string()]);
    request.section(|| json!({ "windows": windows }), || vec![Sheet::table("", ["errors $e$", "window $τ(e)$"], rows)])
}

fn spectrum(request: &Request, code: &Convolutional) -> Result<Section> {
    let terms = code.spectrum(SPECTRUM_TERMS)?;
    let row = |term: &SpectrumTerm| [term.weight as u128, term.paths, term.bit_errors].map(|count| count.to_string());
    let column = |index: usize| terms.iter().map(|term| row(term)[index].clone()).collect::<Value>();
    request.section(
        || json!({ "d": terms[0].weight, "paths": column(1), "bit_errors": column(2) }),
        || vec![Sheet::table("", ["weight", "paths", "bit errors"], terms.iter().map(row))],
    )
}

fn states(request: &Request, code: &Convolutional) -> Result<Section> {
    let (memory, inputs, outputs) = (code.memory(), code.inputs(), code.outputs());
    if memory + inputs > LONGEST_TABLE {
        bail!("a table of 2^{} rows is too large: the limit is 2^{LONGEST_TABLE}", memory + inputs);
    }
    if let Some(path) = request.arguments.svg.as_ref().filter(|_| !request.arguments.show.contains(&Item::Weights)) {
        Output::save_picture(path, &picture::states(code)?)?;
    }
    let (mut states, mut rows) = (Vec::new(), Vec::new());
    for state in 0..1 << memory {
        let edges = (0..1 << inputs).map(|input| code.transition(state, input)).collect::<Result<Vec<_>, _>>()?;
        rows.extend((0..).zip(&edges).map(|(input, &(next, output))| {
            [(state, memory), (input, inputs), (next, memory), (output, outputs)]
                .map(|(bits, width)| format!("`{bits:0width$b}`"))
        }));
        let (next, outputs): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
        states.push(json!({ "state": state, "next": next, "outputs": outputs }));
    }
    request
        .section(|| json!({ "states": states }), || vec![Sheet::table("", ["state", "input", "next", "output"], rows)])
}
