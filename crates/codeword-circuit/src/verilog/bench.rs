//! A bench that prints PASS or FAIL.

use anyhow::Result;

use super::text::{Bits, literal, slice, wrapped};
use super::{Module, Port, Vectors};

const COMBINATIONAL: &str = r#"
    initial begin
        #1;
        for (seen = 0; seen < OUTPUTS; seen = seen + 1) begin
            offered = stimulus[seen];
            #1 check;
        end
        if (!has_failed) $display("PASS");
        $finish;
    end
"#;

const CLOCKED: &str = r#"
    integer sent = 0, clocks = 0, idle = 0, seed = 1;
    reg was_stalled = 1'b0;
    always #5 clk = !clk;

    // Stretches of 100 clocks have no stalls, then some at the input, at the output, and at both.
    function stalls(input side);
        stalls = (clocks / (side ? 200 : 100)) % 2 == 1 && $random(seed) % 2 == 0;
    endfunction

    always @(posedge clk) begin
        clocks = clocks + 1;
        idle = idle + 1;
        // A second reset cuts into the first words, and everything starts again.
        rst <= clocks < 2 || clocks == 12;
        if (rst) begin
            sent = 0;
            seen = 0;
            was_stalled = 1'b0;
            in_valid <= 1'b0;
        end else begin
            if (in_valid && in_ready) begin
                sent = sent + 1;
                idle = 0;
            end
            if (!in_valid || in_ready) begin
                if (sent < INPUTS && !stalls(1'b0)) {in_valid, offered} <= {1'b1, stimulus[sent]};
                else {in_valid, offered} <= {1'b0, {INPUT_BITS{1'bx}}};
            end
            if (^{out_valid, in_ready} === 1'bx) fail("a handshake is unknown");
            else if (was_stalled && !out_valid) fail("a beat was withdrawn");
            else if (out_valid && seen >= OUTPUTS) fail("a beat too many");
            else if (out_valid) check;
            was_stalled = out_valid && !out_ready;
            if (out_valid && out_ready) begin
                seen = seen + 1;
                idle = 0;
            end
        end
        out_ready <= !stalls(1'b1);
        if (idle == 200) begin
            if (sent < INPUTS || seen < OUTPUTS) fail("the circuit has stopped");
            if (!has_failed) $display("PASS");
            $finish;
        end
    end
"#;

fn total(ports: &[Port]) -> usize {
    ports.iter().map(|port| port.bits).sum()
}

/// The ports side by side on one bus, the first highest.
fn connections(ports: &[Port], bus: &str) -> Vec<String> {
    let connect = |(index, port): (usize, &Port)| {
        format!(".{}({})", port.name, slice(bus, total(ports), total(&ports[index + 1..]), port.bits))
    };
    ports.iter().enumerate().map(connect).collect()
}

impl Module<'_> {
    /// The bench for the module of this name.
    pub fn bench(&self, name: &str) -> Result<String> {
        let Vectors { inputs, outputs } = (self.vectors)()?;
        let names = |ports: &[Port]| ports.iter().map(|port| &port.name[..]).collect::<Vec<_>>().join(", ");
        let controls =
            ["clk", "rst", "in_valid", "in_ready", "out_valid", "out_ready"].map(|port| format!(".{port}({port})"));
        let controls = if self.is_clocked { &controls[..] } else { &[] };
        let wiring = [controls, &connections(&self.inputs, "offered"), &connections(&self.outputs, "found")].concat();
        let mut vectors = String::new();
        for (index, beat) in inputs.iter().enumerate() {
            vectors += &format!("        stimulus[{index}] = {};\n", literal(beat));
        }
        for (index, beat) in outputs.iter().enumerate() {
            let (values, care): (Bits, Bits) = beat.iter().map(|bit| (bit.unwrap_or(false), bit.is_some())).unzip();
            let care = if care.contains(&false) { literal(&care) } else { "ALL".into() };
            vectors += &format!("        expected[{index}] = {}; care[{index}] = {care};\n", literal(&values));
        }
        let (declarations, driver) = match self.is_clocked {
            true => (
                "    reg  clk = 1'b0, rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0;\n    wire in_ready, out_valid;\n",
                CLOCKED,
            ),
            false => ("", COMBINATIONAL),
        };
        let header = wrapped(&format!("A bench for {name}, the {} of", self.title), "") + &wrapped(&self.subject, "  ");
        Ok(format!(
            r#"{header}//
// It prints PASS, or FAIL and the first fault. Its vectors come from the Codeword library, not from the circuit.

module {name}_bench;
    localparam INPUTS = {}, INPUT_BITS = {}, OUTPUTS = {}, OUTPUT_BITS = {};
    localparam [OUTPUT_BITS-1:0] ALL = {{OUTPUT_BITS{{1'b1}}}};

    // {{{}}}
    reg  [INPUT_BITS-1:0] stimulus [0:INPUTS-1];
    reg  [INPUT_BITS-1:0] offered;
    // {{{}}}, and which of their bits are settled.
    reg  [OUTPUT_BITS-1:0] expected [0:OUTPUTS-1];
    reg  [OUTPUT_BITS-1:0] care [0:OUTPUTS-1];
    wire [OUTPUT_BITS-1:0] found;
{declarations}    integer seen = 0;
    reg  has_failed = 1'b0;

    {name} circuit (
        {}
    );

    task fail(input [8*24-1:0] fault);
        begin
            if (!has_failed) $display("FAIL at output %0d: %0s; found %h, expected %h", seen, fault, found, expected[seen]);
            has_failed = 1'b1;
            $finish;
        end
    endtask

    task check;
        if (((found ^ expected[seen]) & care[seen]) !== 0) fail("a wrong value");
    endtask
{driver}
    initial begin
{vectors}    end
endmodule
"#,
            inputs.len(),
            total(&self.inputs),
            outputs.len(),
            total(&self.outputs),
            names(&self.inputs),
            names(&self.outputs),
            wiring.join(",\n        "),
        ))
    }
}
