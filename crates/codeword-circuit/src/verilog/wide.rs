//! Many clocks of a binary shift register in one.
//!
//! The circuit is linear, so the response of its netlist to a single one gives each sum. A short last
//! beat is shifted into place before those sums, so one network serves every length.

use anyhow::{Result, ensure};
use codeword::Code;
use codeword::internal::{Checksum, Multiples};

use super::text::{Bits, bits_for, bits_of, concatenation, literal, number, packed, parity, range, slice};
use super::{Module, Port, vectors};
use crate::{Design, Netlist};

/// The bits of a register, times those of a beat.
const LARGEST_NETWORK: usize = 1 << 21;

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

pub(super) fn checksum(design: &Design, checksum: &Checksum, width: usize) -> Result<Module> {
    let (lanes, checks) = (Lanes { width, is_reflected: checksum.reflects_input }, checksum.crc.width());
    let mut body = format!("    reg  {}remainder;\n", range(checks));
    let has_spare = lanes.declare_data(0, bits_for(width), &mut body);
    division(&design.netlist, "remainder", width, has_spare, &mut body)?;
    let result = Lanes { width: checks, is_reflected: checksum.reflects_output }.oriented("remainder_next", checks);
    let [initial, final_xor] = [checksum.initial, checksum.final_xor].map(|value| literal(&bits_of(value, checks)));
    body += &format!(
        "    wire {}result = {result} ^ {final_xor};

    wire step = in_valid && in_ready;
    assign in_ready = !out_valid || out_ready;

    always @(posedge clk) begin
        if (rst || step && in_last) remainder <= {initial};
        else if (step) remainder <= remainder_next;
        if (rst) out_valid <= 1'b0;
        else if (in_ready) out_valid <= step && in_last;
        if (step && in_last) out_crc <= result;
    end
",
        range(checks)
    );
    let name = checksum.crc.name().map(|name| format!("This is {name}. "));
    Ok(Module {
        title: format!("checksum, {width} bits a clock,"),
        subject: design.subject(),
        notes: vec![
            name.unwrap_or_default()
                + "Latency from the last beat: 1 clock. Messages can follow each other without a gap.",
        ],
        is_clocked: true,
        inputs: lanes.inputs("bits of the message", "this is the last beat of a message".into()),
        outputs: vec![Port::new("out_crc", checks, "the checksum of a message, as `codeword crc` prints it")],
        body,
        vectors: vectors::checksum(design, &checksum.crc, lanes),
    })
}

/// Declares `product`: this beat times the generator, with what the beats before left over.
fn multiplication(netlist: &Netlist, width: usize, checks: usize, body: &mut String) -> Result<()> {
    let (taps, all) = (response(netlist, checks + 1)?, width + checks);
    *body += &format!("    wire {}product;\n", range(all));
    for place in 0..all {
        let mask: Bits = (0..width)
            .map(|bit| place.checked_sub(bit).and_then(|age| taps.get(age)).is_some_and(|tap| tap.1 == 1))
            .collect();
        let carried = if place < checks {
            format!("{} ^ ", slice("remainder", checks, checks - 1 - place, 1))
        } else {
            String::new()
        };
        *body += &format!("    assign product[{}] = {carried}({});\n", all - 1 - place, parity("data", &mask));
    }
    Ok(())
}

pub(super) fn encoder(design: &Design, code: &Code, multiples: &Multiples, width: usize) -> Result<Module> {
    let lanes = Lanes { width, is_reflected: multiples.sector == Some(true) };
    // A flash sector has more check bits than its generator gives.
    let (dimension, degree) = (code.dimension(), multiples.redundancy());
    let (checks, all) = (code.length() - dimension, width + code.length() - dimension);
    ensure!(width * all <= LARGEST_NETWORK, "{checks} check bits are too many at this width; take a smaller one");
    let (bits, grain) = (bits_for(all), if lanes.enables().is_some() { 8 } else { width });
    let unused = dimension.next_multiple_of(grain) - dimension;
    let mut body = format!(
        "    // After the message, the register holds what is still to be sent, and `left` counts those bits.
    reg  {}remainder;
    reg  {}left;
    wire takes = left == {};
",
        range(checks),
        range(bits),
        number(0, bits)
    );
    let has_spare = lanes.declare_data(unused, bits, &mut body);
    let (fresh, kept) = if multiples.is_systematic {
        division(&design.netlist, &slice("remainder", checks, checks - degree, degree), width, has_spare, &mut body)?;
        let filled = if checks > degree {
            format!("{{remainder_next, {}}}", number(0, checks - degree))
        } else {
            "remainder_next".into()
        };
        let mask = packed(&design.in_time(&code.encode(&vec![0; dimension])?)[dimension..], 1);
        let masked = if mask.contains(&true) { format!("{filled} ^ {}", literal(&mask)) } else { filled.clone() };
        let placed = format!("{{{}, {masked}}}{}", number(0, width), if has_spare { " << spare" } else { "" });
        body += &format!("    wire {}checks = in_last ? {placed} : {};\n", range(all), number(0, all));
        (format!("{{data, {}}} | checks", number(0, checks)), format!("takes && !in_last ? {filled} : "))
    } else {
        multiplication(&design.netlist, width, checks, &mut body)?;
        ("product".into(), String::new())
    };
    let (beat, zero) = (number(width, bits), number(0, bits));
    let counted = if has_spare { format!("{} - spare", number(all, bits)) } else { number(all, bits) };
    let enables = lanes.enables().map(|count| {
        let enable = |byte: usize| format!("due > {}", number(8 * byte, bits));
        let bytes = (0..count).map(|byte| if lanes.is_reflected { count - 1 - byte } else { byte });
        format!("            out_keep <= {};\n", concatenation(bytes.map(enable)).replace("\n", "\n        "))
    });
    body += &format!(
        "
    // What is to be sent from this beat on, and how many bits of it count.
    wire {}sending = takes ? {fresh} : {{remainder, {}}};
    wire {}leaving = {};
    wire {}due = takes ? {counted} : left;
    wire has_ended = !takes || in_last;
    wire has_room = !out_valid || out_ready;
    wire step = has_room && (in_valid || !takes);
    assign in_ready = has_room && takes;

    always @(posedge clk) begin
        if (rst) begin
            remainder <= {};
            left <= {zero};
        end else if (step) begin
            remainder <= {kept}{};
            left <= has_ended && due > {beat} ? due - {beat} : {zero};
        end
        if (rst) out_valid <= 1'b0;
        else if (has_room) out_valid <= step;
        if (step) begin
            out_data <= {};
{}            out_last <= has_ended && due <= {beat};
        end
    end
",
        range(all),
        number(0, width),
        range(width),
        slice("sending", all, checks, width),
        range(bits),
        number(0, checks),
        slice("sending", all, 0, checks),
        lanes.oriented("leaving", width).replace("\n", "\n        "),
        enables.unwrap_or_default(),
    );
    let unit = if lanes.enables().is_some() { "byte" } else { "beat" };
    let partial = if unused > 0 {
        format!(". Of its last {unit}, only the first {} bits count", grain - unused)
    } else {
        String::new()
    };
    // The mask of a sector depends on its length.
    let shorter = match multiples.sector {
        Some(_) => String::new(),
        None => format!("; one that is shorter by whole {unit}s gives a shortened code"),
    };
    let turned = if multiples.is_ascending { " With order=asc, words go in and out from the right." } else { "" };
    let keep = "a bit for each byte of out_data that holds any of the codeword";
    let outputs = [
        Some(Port::new(
            "out_data",
            width,
            "the codeword without a gap, laid out as in_data is; zeros fill its last beat",
        )),
        lanes.enables().map(|count| Port::new("out_keep", count, keep)),
        Some(Port::new("out_last", 1, "this is the last beat of a codeword")),
    ];
    Ok(Module {
        title: format!("{}, {width} bits a clock,", design.kind()),
        subject: design.subject(),
        notes: vec![format!(
            "Latency: 1 clock. in_ready is low for the beats that hold only the last {checks} bits of a codeword. \
             A message has {dimension} bits{shorter}.{turned}"
        )],
        is_clocked: true,
        inputs: lanes.inputs(
            "bits of the message from its highest degree",
            format!("this is the last beat of a message{partial}"),
        ),
        outputs: outputs.into_iter().flatten().collect(),
        body,
        vectors: vectors::wide(design, code, lanes, grain)?,
    })
}
