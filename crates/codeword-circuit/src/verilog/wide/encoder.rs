//! The encoder of a binary cyclic code, many bits at a clock.

use anyhow::{Result, ensure};
use codeword::Code;
use codeword::internal::Multiples;

use super::{Lanes, division, response};
use crate::verilog::text::{Bits, bits_for, concatenation, literal, number, packed, parity, range, slice};
use crate::verilog::{Module, Port, vectors};
use crate::{Design, Netlist};

/// The bits of a register, times those of a beat.
const LARGEST_NETWORK: usize = 1 << 21;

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

pub fn encoder<'a>(design: &'a Design, code: &'a Code, multiples: &Multiples, width: usize) -> Result<Module<'a>> {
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
        vectors: Box::new(move || vectors::wide(design, code, lanes, grain)),
    })
}
