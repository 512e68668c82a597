//! A trellis, with the path that a word took through it.

use anyhow::{Context, Result, ensure};
use codeword::working::{Step, Value, Working};
use codeword::{Convolutional, Termination};

use super::canvas::{BLUE, CHARACTER, Canvas, FAINT, INK, ORANGE, PAPER, Pen, Point, bits};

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

struct Trellis<'a> {
    code: &'a Convolutional,
    path: &'a Step,
    /// A decoder's distances, for each tick and state.
    table: Option<&'a Step>,
    ticks: usize,
}

impl Trellis<'_> {
    fn is_received(&self) -> bool {
        get(self.path, 0, "received").is_some()
    }

    fn has_survivors(&self) -> bool {
        self.table.is_some_and(|table| table.name() == "viterbi")
    }

    fn start(&self) -> u32 {
        number(get(self.path, 0, "state"))
    }

    fn column(&self) -> f64 {
        (self.code.outputs() as f64 * SIZE * CHARACTER + 24.0).max(72.0)
    }

    fn place(&self, tick: usize, state: u32) -> Point {
        let row = if self.code.memory() > 3 { 30.0 } else { 50.0 };
        (110.0 + tick as f64 * self.column(), TOP + f64::from(state) * row)
    }

    fn corner(&self) -> Point {
        self.place(self.ticks, (1 << self.code.memory()) - 1)
    }

    /// What the table has for a state after some ticks, if it has been reached.
    fn entry(&self, ticks: usize, state: u32) -> Option<&[Value]> {
        let Value::States(states) = get(self.table?, ticks.checked_sub(1)?, "states")? else { return None };
        let state = bits(state, self.code.memory());
        let (_, Value::List(entry)) = states.iter().find(|(own, _)| *own == state || own.is_empty())? else {
            return None;
        };
        Some(entry)
    }

    fn edge(&self, canvas: &mut Canvas, tick: usize, [from, to]: [u32; 2], input: u32, pen: Pen) {
        let is_dashed = self.code.inputs() == 1 && input == 1;
        canvas.stroke(&[self.place(tick, from), self.place(tick + 1, to)], pen.dashed_if(is_dashed));
    }

    /// Returns the states that are reached at each tick.
    fn edges(&self, canvas: &mut Canvas) -> Result<Vec<Vec<u32>>> {
        let starts_anywhere = self.code.termination() == Termination::Stream && self.is_received();
        let mut reached =
            vec![if starts_anywhere { (0..1 << self.code.memory()).collect() } else { vec![self.start()] }];
        for tick in 0..self.ticks {
            let mut next = Vec::new();
            for &state in &reached[tick] {
                for input in 0..1 << self.code.inputs() {
                    let end = self.code.transition(state, input)?.0;
                    let colour = match self.entry(tick + 1, end) {
                        None if self.has_survivors() => continue,
                        Some(entry) if self.has_survivors() && number(entry.get(1)) == state => BLUE,
                        _ => FAINT,
                    };
                    self.edge(canvas, tick, [state, end], input, Pen::solid(colour, 1.2));
                    if !next.contains(&end) {
                        next.push(end);
                    }
                }
            }
            reached.push(next);
        }
        Ok(reached)
    }

    /// Returns its state at each tick.
    fn path(&self, canvas: &mut Canvas) -> Vec<u32> {
        let mut chosen = vec![self.start()];
        for tick in 0..self.path.rows().len() {
            let [next, input] = ["next", "input"].map(|key| number(get(self.path, tick, key)));
            self.edge(canvas, tick, [chosen[tick], next], input, Pen::solid(ORANGE, 4.0));
            chosen.push(next);
        }
        chosen
    }

    fn node(&self, canvas: &mut Canvas, tick: usize, state: u32, is_chosen: bool) {
        let ((fill, ink), centre) = (if is_chosen { (ORANGE, PAPER) } else { (PAPER, INK) }, self.place(tick, state));
        canvas.circle(centre, if self.table.is_some() { NODE } else { NODE / 2.0 }, fill, INK);
        match self.entry(tick, state) {
            Some(entry) => canvas.text(centre, 12.0, ink, &text(&entry[0])),
            None if tick == 0 && self.table.is_some() => canvas.text(centre, 12.0, ink, "0"),
            None => {}
        }
    }

    fn labels(&self, canvas: &mut Canvas) {
        let (memory, below) = (self.code.memory(), self.corner().1 + 28.0);
        (0..1 << memory).for_each(|state| canvas.text((48.0, self.place(0, state).1), SIZE, INK, &bits(state, memory)));
        let lines = [("received", INK), ("sent", ORANGE), ("input", ORANGE)];
        for ((key, colour), height) in lines.into_iter().skip(usize::from(!self.is_received())).zip([20.0, 40.0, 60.0])
        {
            canvas.text((48.0, height), SIZE, colour, key);
            for tick in 0..self.ticks {
                if let Some(value) = get(self.path, tick, key).or_else(|| get(self.table?, tick, key)) {
                    canvas.text((self.place(tick, 0).0 + self.column() / 2.0, height), SIZE, colour, &text(value));
                }
            }
        }
        (0..=self.ticks).for_each(|tick| canvas.text((self.place(tick, 0).0, below), SIZE, INK, &tick.to_string()));
        canvas.text((48.0, below), SIZE, INK, "tick");
    }

    fn legend(&self) -> String {
        let parts = [
            Some("orange: the path"),
            self.has_survivors().then_some("blue: survivors"),
            (self.code.inputs() == 1).then_some("dashed: input 1"),
            self.table.map(|_| "numbers: distances"),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

/// The trellis of one word, with the path in its working.
pub fn trellis(code: &Convolutional, working: &Working) -> Result<Canvas> {
    let (memory, find) = (code.memory(), |name: &str| working.steps().iter().find(|step| step.name() == name));
    ensure!(
        memory <= MOST_MEMORY,
        "2^{memory} states are too many to draw: the limit is 2^{MOST_MEMORY}; leave --svg out"
    );
    ensure!(find("part").is_none(), "a picture shows one frame; give a shorter word");
    let path = find("path")
        .filter(|_| !working.is_cut_short())
        .context("the word is too short or too long to have a path to draw")?;
    let table = find("viterbi").or(find("truncated"));
    let ticks = path.rows().len().max(table.map_or(0, |table| table.rows().len()));
    let most = MOST_EDGES >> (memory + code.inputs());
    ensure!(ticks <= most, "{ticks} ticks are too many to draw: the limit is {most}; give a shorter word");

    let trellis = Trellis { code, path, table, ticks };
    let (right, bottom) = trellis.corner();
    let width = (right + 40.0).max(620.0);
    let mut canvas = Canvas::new(width, bottom + 84.0);
    let (reached, chosen) = (trellis.edges(&mut canvas)?, trellis.path(&mut canvas));
    for (tick, states) in reached.iter().enumerate() {
        states.iter().for_each(|state| trellis.node(&mut canvas, tick, *state, chosen.get(tick) == Some(state)));
    }
    trellis.labels(&mut canvas);
    canvas.text((width.min(700.0) / 2.0, bottom + 60.0), SIZE, INK, &trellis.legend());
    Ok(canvas)
}
