//! What users type stays text in SVG, LaTeX, CSV and Verilog.

use crate::Desk;

/// A desk with a matrix, and a spec that names its file.
fn named(file: &str) -> (Desk, String) {
    let desk = Desk::new();
    desk.write(file, "1000111\n0100110\n0010101\n0001011\n");
    (desk, format!("linear(G=@{file})"))
}

fn text(desk: &Desk, name: &str) -> String {
    String::from_utf8(desk.read(name)).unwrap()
}

#[test]
fn a_spec_on_several_lines_becomes_one() {
    let desk = Desk::new();
    desk.run("circuit encoder hamming(\r\n3) --svg a.svg --verilog a-b.v").exits(0);
    assert!(text(&desk, "a.svg").contains(">The systematic encoder of hamming( 3)<"));
    assert!(text(&desk, "a-b.v").contains("\nmodule hamming_3_encoder (\n"));
    let table = desk.run("simulate \thamming(\n3) --crossover 0.1 --errors 1 --csv -").exits(0);
    assert!(table.text().lines().nth(1).unwrap().starts_with("\"hamming( 3)\",\"hamming(7,4,"));
}

/// Other systems allow no such names.
#[cfg(unix)]
#[test]
fn markup_and_control_characters_in_a_file_name_do_nothing() {
    let (desk, spec) = named("<a>&\"$`\\b{}%\u{1b}\u{202e}\u{ffff}.txt");
    desk.run(&format!("info {spec} --svg a.svg")).exits(0);
    desk.run(&format!("simulate {spec} --crossover 0.1 --errors 1 --plot b.svg --plot b.png --csv b.csv")).exits(0);
    for picture in ["a.svg", "b.svg"] {
        assert!(text(&desk, picture).contains("linear(G=@&lt;a&gt;&amp;\"$`\\b{}%���.txt)"), "{picture}");
    }
    assert!(text(&desk, "b.csv").contains("\n\"linear(G=@<a>&\"\"$`\\b{}%���.txt)\","));
}

#[test]
fn latex_and_verilog_give_the_matrix_and_not_the_name_of_its_file() {
    let (desk, spec) = named("own%$name");
    for command in ["info {} --latex", "decode {} --word 1000110 --explain --latex", "circuit decoder {} --testbench -"]
    {
        let run = desk.run(&command.replace("{}", &spec)).exits(0);
        assert!(run.text().contains("1000111") && !run.text().contains("own%"), "{command}");
    }
}
