//! A trellis, with the path that a word took through it.

use anyhow::{Context, Result, ensure};
use codeword::Convolutional;
use codeword::working::{Step, Value, Working};

use super::canvas::{BLUE, CHARACTER, Canvas, FAINT, INK, ORANGE, PAPER, Pen, bits};

const MOST_MEMORY: usize = 6;
const MOST_EDGES: usize = 1 << 15;
const TOP: f64 = 96.0;
const NODE: f64 = 11.0;
const SIZE: f64 = 13.0;

fn get<'a>(step: &'a Step, row: usize, key: &str) -> Option<&'a Value> {
    step.rows().get(row)?.get(step.columns().iter().position(|&(own, _)| own == key)?)
}

fn text(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Digits(digits) => digits.clone(),
        Value::Word(field, word) => word.to_text(field),
        _ => String::new(),
    }
}

fn number(value: Option<&Value>) -> u32 {
    value.and_then(|value| u32::from_str_radix(&text(value), 2).ok()).unwrap_or(0)
}

/// What a decoder's table has for a state after some ticks, if it has been reached.
fn entry<'a>(table: &'a Step, ticks: usize, state: &str) -> Option<&'a [Value]> {
    let Value::States(states) = get(table, ticks.checked_sub(1)?, "states")? else { return None };
    let (_, Value::List(entry)) = states.iter().find(|(own, _)| own == state || own.is_empty())? else { return None };
    Some(entry)
}

/// The trellis of one word, with the path in its working.
pub fn trellis(code: &Convolutional, working: &Working) -> Result<Canvas> {
    let (memory, inputs, find) =
        (code.memory(), code.inputs(), |name: &str| working.steps().iter().find(|step| step.name() == name));
    ensure!(
        memory <= MOST_MEMORY,
        "2^{memory} states are too many to draw: the limit is 2^{MOST_MEMORY}; leave --svg out"
    );
    ensure!(working.steps().iter().all(|step| step.name() != "part"), "a picture shows one frame; give a shorter word");
    let path = find("path")
        .filter(|_| !working.is_cut_short())
        .context("the word is too short or too long to have a path to draw")?;
    let (table, is_received) = (find("viterbi").or(find("truncated")), get(path, 0, "received").is_some());
    let (ticks, most) =
        (path.rows().len().max(table.map_or(0, |table| table.rows().len())), MOST_EDGES >> (memory + inputs));
    ensure!(ticks <= most, "{ticks} ticks are too many to draw: the limit is {most}; give a shorter word");
    let (column, row) =
        ((code.outputs() as f64 * SIZE * CHARACTER + 24.0).max(72.0), if memory > 3 { 30.0 } else { 50.0 });
    let place = |tick: usize, state: u32| (110.0 + tick as f64 * column, TOP + f64::from(state) * row);
    let (right, bottom) = place(ticks, (1 << memory) - 1);
    let width = (right + 40.0).max(620.0);
    let mut canvas = Canvas::new(width, bottom + 84.0);
    let entry = |tick: usize, state: u32| entry(table?, tick, &bits(state, memory));
    let start = number(get(path, 0, "state"));
    let mut reached: Vec<Vec<u32>> = vec![if code.termination() == codeword::Termination::Stream && is_received {
        (0..1 << memory).collect()
    } else {
        vec![start]
    }];
    for tick in 0..ticks {
        let mut next = Vec::new();
        for (&state, input) in reached[tick].iter().flat_map(|state| (0..1 << inputs).map(move |input| (state, input)))
        {
            let end = code.transition(state, input)?.0;
            let survivor = entry(tick + 1, end).filter(|_| find("viterbi").is_some()).map(|entry| number(entry.get(1)));
            if survivor.is_some() || find("viterbi").is_none() {
                let colour = if survivor == Some(state) { BLUE } else { FAINT };
                canvas.stroke(
                    &[place(tick, state), place(tick + 1, end)],
                    Pen::solid(colour, 1.2).dashed_if(inputs == 1 && input == 1),
                );
                next.extend((!next.contains(&end)).then_some(end));
            }
        }
        reached.push(next);
    }
    let mut chosen = vec![start];
    for tick in 0..path.rows().len() {
        chosen.push(number(get(path, tick, "next")));
        let is_dashed = inputs == 1 && number(get(path, tick, "input")) == 1;
        canvas.stroke(
            &[place(tick, chosen[tick]), place(tick + 1, chosen[tick + 1])],
            Pen::solid(ORANGE, 4.0).dashed_if(is_dashed),
        );
    }
    for (tick, &state) in
        reached.iter().enumerate().flat_map(|(tick, states)| states.iter().map(move |state| (tick, state)))
    {
        let (fill, ink) = if chosen.get(tick) == Some(&state) { (ORANGE, PAPER) } else { (PAPER, INK) };
        canvas.circle(place(tick, state), if table.is_some() { NODE } else { NODE / 2.0 }, fill, INK);
        let distance =
            entry(tick, state).map(|entry| text(&entry[0])).or(table.filter(|_| tick == 0).map(|_| "0".into()));
        distance.into_iter().for_each(|distance| canvas.text(place(tick, state), 12.0, ink, &distance));
    }
    (0..1 << memory).for_each(|state| canvas.text((48.0, place(0, state).1), SIZE, INK, &bits(state, memory)));
    let lines = [("received", INK), ("sent", ORANGE), ("input", ORANGE)].into_iter().skip(usize::from(!is_received));
    for ((key, colour), height) in lines.zip([20.0, 40.0, 60.0]) {
        canvas.text((48.0, height), SIZE, colour, key);
        let values =
            (0..ticks).filter_map(|tick| Some((tick, get(path, tick, key).or_else(|| get(table?, tick, key))?)));
        values.for_each(|(tick, value)| {
            canvas.text((place(tick, 0).0 + column / 2.0, height), SIZE, colour, &text(value))
        });
    }
    (0..=ticks).for_each(|tick| canvas.text((place(tick, 0).0, bottom + 28.0), SIZE, INK, &tick.to_string()));
    canvas.text((48.0, bottom + 28.0), SIZE, INK, "tick");
    let legend = [
        Some("orange: the path"),
        find("viterbi").map(|_| "blue: survivors"),
        (inputs == 1).then_some("dashed: input 1"),
        table.map(|_| "numbers: distances"),
    ];
    canvas.text(
        (width.min(700.0) / 2.0, bottom + 60.0),
        SIZE,
        INK,
        &legend.into_iter().flatten().collect::<Vec<_>>().join("; "),
    );
    Ok(canvas)
}
