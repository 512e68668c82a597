//! `info --show` for a block code.

use anyhow::{Result, bail};
use codeword::algebra::{Matrix, Polynomial};
use codeword::analysis::{Analysis, Bursts, MinimumDistance, Polynomials, Properties};
use codeword_render::sheet::{Sheet, listed, yes_or_no};
use serde_json::{Value, json};

use super::{Item, Request, Section, tables, weights};
use crate::print::decimals;

/// Of a longer codeword, only the places that are not zero are shown.
const LONGEST_SHOWN: usize = 128;

pub(super) fn section(request: &Request, analysis: &Analysis, item: Item) -> Result<Section> {
    match item {
        Item::Distance => distance(request, &analysis.minimum_distance()?),
        Item::Weights => weights::section(request, analysis),
        Item::Generator => generator(request, &analysis.generator()?),
        Item::ParityCheck => {
            let matrix = analysis.parity_check()?;
            request.section(
                || json!({ "parity_check": rows(&matrix) }),
                || vec![request.style.matrix("parity-check matrix $H$", &matrix)],
            )
        }
        Item::StandardForm => {
            let (matrix, permutation) = analysis.standard_form()?;
            let title = format!("standard form, whose columns are the positions {}", listed(&permutation));
            let keys = || json!({ "standard_form": rows(&matrix), "permutation": permutation });
            request.section(keys, || vec![request.style.matrix(title, &matrix)])
        }
        Item::Codewords => tables::codewords(request, &analysis.codewords()?),
        Item::Cosets => cosets(request, analysis),
        Item::StandardArray => tables::standard_array(request, &analysis.standard_array()?),
        Item::SyndromeTable => tables::syndromes(request, &analysis.syndrome_table()?),
        Item::DecodingTable => tables::decisions(request, &analysis.decoding_table()?, &analysis.codewords()?),
        Item::Patterns => tables::patterns(request, &analysis.error_patterns()?),
        Item::Properties => properties(request, analysis.properties()?),
        Item::Polynomials => polynomials(request, &analysis.polynomials()?),
        Item::Burst => burst(request, analysis.bursts()?),
        Item::Reliability => reliability(request, analysis),
        Item::Windows | Item::Spectrum | Item::States => {
            bail!("a block code has no trellis")
        }
    }
}

fn rows(matrix: &Matrix) -> Value {
    matrix.rows().collect()
}

fn distance(request: &Request, found: &MinimumDistance) -> Result<Section> {
    let MinimumDistance { lower, upper, witnesses, .. } = found;
    let lightest =
        witnesses.as_ref().filter(|[first, _]| first.iter().all(|&symbol| symbol == 0)).map(|[_, word]| word);
    if lower < upper {
        request.printer.note(format!("the search was stopped at {lower} ≤ d ≤ {upper}"));
    }
    let keys = || json!({ "d": found.exact(), "d_lower": lower, "d_upper": upper, "witness": lightest, "nearest_pair": witnesses });
    request.section(keys, || {
        let distance =
            found.exact().map_or(format!("between {lower} and {upper}; the search was stopped"), |d| d.to_string());
        let proof = match (lightest, witnesses) {
            (Some(word), _) if word.len() > LONGEST_SHOWN => {
                let places = word.iter().enumerate().filter(|(_, symbol)| **symbol != 0);
                let symbols: Vec<_> = places.clone().map(|(_, &symbol)| symbol).collect();
                let values =
                    (request.code.field().order() > 2).then(|| ("its symbols there".into(), request.word(&symbols)));
                let places =
                    (format!("a codeword of weight {upper}"), format!("at {}", listed(places.map(|(place, _)| place))));
                [places].into_iter().chain(values).collect()
            }
            (Some(word), _) => vec![(format!("a codeword of weight {upper}"), request.word(word))],
            (_, Some([one, other])) => {
                vec![(format!("two codewords {upper} apart"), request.word(one)), (String::new(), request.word(other))]
            }
            _ => vec![(
                "a codeword of that weight".into(),
                "none was found in a short search; the distance is proved".into(),
            )],
        };
        vec![Sheet::lines([("minimum distance".into(), distance)].into_iter().chain(proof))]
    })
}

fn generator(request: &Request, matrix: &Matrix) -> Result<Section> {
    let offset =
        Some(request.code.encode(&vec![0; matrix.height()])?).filter(|word| word.iter().any(|&symbol| symbol != 0));
    // A list of words that is linear may still begin with another than zero.
    let offset = offset.filter(|_| !request.code.to_string().starts_with("words"));
    request.section(
        || json!({ "generator": rows(matrix), "offset": offset }),
        || {
            let added = offset.as_ref().map(|word| Sheet::facts("", [("added to every $mG$", request.word(word))]));
            [request.style.matrix("generator matrix $G$", matrix)].into_iter().chain(added).collect()
        },
    )
}

fn cosets(request: &Request, analysis: &Analysis) -> Result<Section> {
    let covering = analysis.covering()?;
    let (radius, cosets) = (covering.radius(), covering.cosets());
    let words = cosets.is_none().then(|| covering.words());
    let keys = || {
        let [cosets, words] = [&cosets, &words].map(|counts| counts.as_deref().map(decimals));
        json!({ "coset_weights": cosets, "words_by_distance": words, "covering_radius": radius })
    };
    request.section(keys, || {
        let headings = if cosets.is_some() { ["least weight", "cosets"] } else { ["distance from the code", "words"] };
        let rows = cosets
            .iter()
            .chain(&words)
            .flatten()
            .enumerate()
            .map(|(weight, count)| [weight.to_string(), count.to_string()]);
        vec![Sheet::table(format!("covering radius {radius}"), headings, rows)]
    })
}

fn properties(request: &Request, found: Properties) -> Result<Section> {
    let facts = [
        ("linear", "linear", found.is_linear),
        ("cyclic", "cyclic", found.is_cyclic),
        ("perfect", "perfect", found.is_perfect),
        ("mds", "MDS", found.is_mds),
        ("self_dual", "self-dual", found.is_self_dual),
        ("self_orthogonal", "self-orthogonal", found.is_self_orthogonal),
    ];
    request.section(
        || facts.iter().map(|&(key, _, is_so)| (key, is_so)).collect(),
        || vec![Sheet::facts("", facts.map(|(_, name, is_so)| (name, yes_or_no(is_so))))],
    )
}

fn polynomials(request: &Request, found: &Polynomials) -> Result<Section> {
    let (generator, check, idempotent) = (Some(&found.generator), found.check.as_ref(), found.idempotent.as_ref());
    let [g, h, e] = [generator, check, idempotent].map(|polynomial| polynomial.map(Polynomial::coefficients));
    request.section(
        || json!({ "g": g, "h": h, "idempotent": e }),
        || {
            let lack = if check.is_none() {
                "none: the code is not linear and cyclic"
            } else {
                "none: $g$ and $h$ share a factor"
            };
            let facts = [("generator $g$", generator), ("check polynomial $h$", check), ("idempotent", idempotent)];
            vec![Sheet::facts(
                "",
                facts.map(|(name, found)| (name, found.map_or(lack.into(), |found| request.style.polynomial(found)))),
            )]
        },
    )
}

fn burst(request: &Request, Bursts { corrected, bound, are_cyclic, .. }: Bursts) -> Result<Section> {
    let around = if are_cyclic { ", also round the end of the word" } else { "" };
    let verdict = if corrected == bound { ", which the code meets" } else { "" };
    let facts =
        [("longest burst corrected", format!("{corrected}{around}")), ("Reiger's bound", format!("{bound}{verdict}"))];
    request.section(
        || json!({ "burst": corrected, "reiger": bound, "cyclic_bursts": are_cyclic }),
        || vec![Sheet::facts("", facts)],
    )
}

fn reliability(request: &Request, analysis: &Analysis) -> Result<Section> {
    let crossover = request.arguments.crossover.unwrap_or_default();
    let found = analysis.reliability(crossover)?;
    if found.correct.is_none() || found.undetected.is_none() {
        request
            .printer
            .note("the code is too large for some of these chances; --show cosets and --show weights say why");
    }
    let keys = || {
        json!({
            "crossover": crossover,
            "reliability": found.correct,
            "unreliability": found.incorrect,
            "beyond_radius": found.beyond_radius,
            "undetected": found.undetected,
            "reliability_by_codeword": found.by_codeword,
        })
    };
    let words = if found.by_codeword.is_some() { analysis.codewords()? } else { Vec::new() };
    request.section(keys, || {
        let figure = |chance: Option<f64>| chance.map_or("too large to work out".into(), self::chance);
        let facts = [
            ("the nearest codeword is the one sent", figure(found.correct)),
            ("it is not, or there is a tie", figure(found.incorrect)),
            ("more errors than are sure to be corrected", chance(found.beyond_radius)),
            ("the errors give another codeword", figure(found.undetected)),
        ];
        let each =
            words.iter().zip(found.by_codeword.iter().flatten()).map(|(word, &own)| [request.word(word), chance(own)]);
        let each = (!words.is_empty()).then(|| Sheet::table("", ["codeword", "reliability"], each));
        [Sheet::facts(format!("chances at a crossover of {crossover}"), facts)].into_iter().chain(each).collect()
    })
}

/// To nine places, or if it is small to seven digits.
fn chance(chance: f64) -> String {
    if chance == 0.0 || chance >= 1e-3 {
        return ((chance * 1e9).round() / 1e9).to_string();
    }
    format!("{:e}", format!("{chance:.6e}").parse().unwrap_or(chance))
}
