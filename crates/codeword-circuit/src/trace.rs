//! A circuit at work, clock by clock.

use anyhow::{Result, ensure};

use crate::netlist::{Kind, Netlist, Part};

/// Clocks times parts.
const MOST_WORK: usize = 1 << 24;

/// What happened at one clock.
pub struct Clock {
    /// The index of its phase.
    pub phase: usize,
    /// What went in, unless its phase takes nothing.
    pub inputs: Option<Vec<u16>>,
    /// What each bank holds after it.
    pub registers: Vec<Vec<u16>>,
    /// What came out. An output that is not sent is `None`.
    pub outputs: Vec<Option<u16>>,
}

/// The clocks of one word.
pub struct Trace {
    /// In their order.
    pub clocks: Vec<Clock>,
}

impl Trace {
    /// All that came out.
    pub fn output(&self) -> Vec<u16> {
        self.clocks.iter().flat_map(|clock| clock.outputs.iter().flatten().copied()).collect()
    }
}

impl Netlist {
    /// What the banks hold before a word.
    pub fn initial(&self) -> Vec<Vec<u16>> {
        self.banks.iter().map(|bank| bank.initial.clone()).collect()
    }

    /// The value of each net.
    fn settle(&self, phase: usize, inputs: Option<&[u16]>, registers: &[Vec<u16>]) -> Result<Vec<u16>> {
        let mut nets: Vec<u16> = Vec::with_capacity(self.parts.len());
        for Part { kind, wires, .. } in &self.parts {
            let wire = |index: usize| wires.get(index).map_or(0, |wire| nets[wire.from]);
            let all = || (0..wires.len()).map(wire);
            nets.push(match *kind {
                Kind::Input(index) => inputs.map_or(0, |inputs| self.element(inputs[index])),
                Kind::Register { bank, cell } => registers[bank][cell],
                Kind::Adder => all().try_fold(0, |sum, term| self.field.add(sum, term))?,
                Kind::Multiplier(factor) => self.field.multiply(factor, wire(0))?,
                Kind::Inverter => self.field.add(wire(0), 1)?,
                Kind::Gate(open) => wire(0) * u16::from(phase == open),
                Kind::Switch => wire(phase),
                Kind::Detector(ref table) => table.get(&all().collect::<Vec<_>>()).copied().unwrap_or(0),
                Kind::Output(_) => self.symbol(wire(0)),
            });
        }
        Ok(nets)
    }

    /// One clock, with every output.
    pub(crate) fn clock(&self, phase: usize, inputs: Option<&[u16]>, registers: &[Vec<u16>]) -> Result<Clock> {
        let mut nets = self.settle(phase, inputs, registers)?;
        let next = |&cell: &usize| self.parts[cell].wires.first().map_or(0, |wire| nets[wire.from]);
        let registers: Vec<Vec<_>> = self.banks.iter().map(|bank| bank.cells.iter().map(next).collect()).collect();
        if self.is_read_after {
            nets = self.settle(phase, inputs, &registers)?;
        }
        let outputs = self.parts.iter().zip(nets).filter(|(part, _)| matches!(part.kind, Kind::Output(_)));
        let outputs = outputs.map(|(_, symbol)| self.phases[phase].gives.then_some(symbol)).collect();
        Ok(Clock { phase, inputs: inputs.map(Vec::from), registers, outputs })
    }

    /// Runs a word through the phases. It has the symbols of whole clocks, and enough for those that are counted.
    pub(crate) fn trace(&self, word: &[u16]) -> Result<Trace> {
        let (mut inputs, mut clocks, mut given) = (word.chunks(self.inputs()), Vec::<Clock>::new(), 0);
        let most = inputs.len() + self.phases.iter().filter_map(|phase| phase.clocks).sum::<usize>();
        ensure!(
            most.saturating_mul(self.parts.len()) <= MOST_WORK,
            "{most} clocks of {} parts are too many to trace; take a shorter word or a smaller code",
            self.parts.len()
        );
        let initial = self.initial();
        for (index, phase) in self.phases.iter().enumerate() {
            for _ in 0..phase.clocks.unwrap_or(inputs.len()) {
                let registers = clocks.last().map_or(&initial, |clock| &clock.registers);
                let mut clock = self.clock(index, phase.takes.then(|| inputs.next()).flatten(), registers)?;
                if phase.gives && !self.kept.is_empty() {
                    let kept = clock.outputs.iter_mut().zip(&self.kept[given % self.kept.len()]);
                    kept.for_each(|(output, &is_kept)| *output = output.filter(|_| is_kept));
                    given += 1;
                }
                clocks.push(clock);
            }
        }
        Ok(Trace { clocks })
    }
}
