//! A CRC, many bits at a clock.

use anyhow::Result;
use codeword::internal::Checksum;

use super::{Lanes, division};
use crate::Design;
use crate::verilog::text::{bits_for, bits_of, literal, range};
use crate::verilog::{Module, Port, vectors};

pub fn checksum<'a>(design: &'a Design, checksum: &'a Checksum, width: usize) -> Result<Module<'a>> {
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
        vectors: Box::new(move || Ok(vectors::checksum(design, &checksum.crc, lanes))),
    })
}
