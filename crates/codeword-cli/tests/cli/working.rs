//! `--explain`, against worked examples of Hoffman and others' *Coding Theory: The Essentials*.

use codeword::algebra::Field;
use serde_json::{Value, json};

use crate::Desk;

const ASCENDING: &str = "order=asc,systematic=false";

struct Explained(Value);

fn explain(spec: &str, word: &str) -> Explained {
    Explained(Desk::new().run(&format!("decode {spec} --word {word} --explain --json")).json())
}

impl Explained {
    /// One key's values in every step of a kind.
    fn get(&self, name: &str, key: &str) -> Value {
        let steps = self.0["steps"].as_array().unwrap().iter().filter(|step| step["step"] == name);
        let rows = steps.flat_map(|step| step["rows"].as_array().cloned().unwrap_or(vec![step["values"].clone()]));
        rows.map(|row| row[key].clone()).collect()
    }
}

fn bits(words: &str) -> Value {
    words.split(' ').map(|word| word.bytes().map(|digit| digit - b'0').collect::<Value>()).collect()
}

/// Elements as their exponents, with `-` for zero.
fn powers(order: u32, exponents: &str) -> Value {
    let field = Field::new(order).unwrap();
    exponents
        .split_whitespace()
        .map(|exponent| exponent.parse().map_or(0, |exponent| field.alpha_power(exponent)))
        .collect()
}

/// Several such lists, separated by commas.
fn lists(order: u32, lists: &str) -> Value {
    lists.split(',').map(|exponents| powers(order, exponents)).collect()
}

#[test]
fn golay_weighs_two_syndromes_as_in_3_6_4() {
    let found = explain("golay(24,layout=matrix,decoder=golay)", "000111000111011011010000");
    let (sums, weights) = (found.get("golay", "bits"), found.get("golay", "weight"));
    assert_eq!((&sums[0], &weights[0], &weights[13]), (&bits("101101101010")[0], &json!(7), &json!(9)));
    assert_eq!(
        json!(sums.as_array().unwrap()[13..]),
        bits("111001111101 001110111000 010111110110 100101101010 000001010000")
    );
    assert_eq!(found.get("pattern", "pattern"), bits("000100000000000001010000"));
}

#[test]
fn trapping_shifts_as_in_4_3_10_and_7_1_12() {
    let found = explain(&format!("cyclic(15,g=1+x^4+x^6+x^7+x^8,{ASCENDING},decoder=trapping)"), "110011100111000");
    assert_eq!(found.get("trapping", "syndrome"), bits("11011111 111001 0111001 00111001 10010111 11"));
    assert_eq!(found.get("pattern", "pattern"), bits("000000000011"));
    let found = explain(&format!("cyclic(15,g=1+x+x^2+x^3+x^6,{ASCENDING},decoder=burst)"), "111100100001010");
    assert_eq!(found.get("trapping", "syndrome"), bits("100111 101111 101011 101001 101"));
    assert_eq!(found.get("pattern", "pattern"), bits("00000000000101"));
}

#[test]
fn two_errors_solve_a_quadratic_as_in_5_5_7() {
    let found = explain(&format!("bch(15,7,{ASCENDING},decoder=quadratic)"), "110111101011000");
    assert_eq!(found.get("syndromes", "syndrome"), powers(16, "11 7 5 14"));
    assert_eq!([found.get("quadratic", "cube"), found.get("quadratic", "product")], [powers(16, "3"), powers(16, "0")]);
    assert_eq!(
        [found.get("quadratic", "equation"), found.get("quadratic", "roots")],
        [lists(16, "0 11 0"), lists(16, "7 8")]
    );
    assert_eq!(found.0["codeword"], bits("110111110011000")[0]);
}

#[test]
fn peterson_solves_two_systems_as_in_6_3_3() {
    let found = explain(&format!("rs(7,3,fcr=0,{ASCENDING},decoder=peterson)"), "b^6,b,b^5,b^2,1,0,b^2");
    assert_eq!(found.get("syndromes", "syndrome"), powers(8, "0 3 3 0"));
    assert_eq!(
        [&found.get("peterson", "matrix")[0], &found.get("peterson", "rank")[0]],
        [&lists(8, "0 3 3, 3 3 0"), &json!(2)]
    );
    assert_eq!(
        [found.get("locator", "reciprocal"), found.get("locator", "locators")],
        [lists(8, "0 5 0"), lists(8, "1 6")]
    );
    assert_eq!(found.get("errors", "value"), powers(8, "6 2"));
}

#[test]
fn berlekamp_massey_takes_an_erasure_as_in_6_6_7() {
    let word = format!("111011100100101000000011010010{}", "0".repeat(45));
    let found = explain(&format!("binary(rs(15,10,fcr=0,{ASCENDING}),parity=true)"), &word);
    assert_eq!(found.get("syndromes", "syndrome"), powers(16, "5 - 3 4 3"));
    assert_eq!(
        [found.get("erasures", "reciprocal"), found.get("erasures", "syndromes")],
        [lists(16, "1 0"), lists(16, "6 3 - 11")]
    );
    assert_eq!(found.get("berlekamp-massey", "error_locator"), lists(16, "0 6, 0 12, 0 14 11, 0 11 8"));
    assert_eq!(found.get("berlekamp-massey", "pending"), lists(16, "10 9 11, 0 11, 10,"));
    assert_eq!(
        [found.get("errors", "locator"), found.get("errors", "value")],
        [powers(16, "1 3 5"), powers(16, "12 0 3")]
    );
}

#[test]
fn the_truncated_decoder_keeps_walks_as_in_8_4_2() {
    let spec = "conv([1+x+x^3,1+x^2+x^3],termination=truncate,decoder=truncated,window=7)";
    let found = explain(spec, &format!("11{}", "0".repeat(22)));
    let column = |tick: usize| {
        let states = found.get("truncated", "states")[tick - 1].clone();
        let cell = |cell: &Value| cell[1].as_str().map_or("∞".into(), |walk| format!("{},{walk}", cell[0]));
        states.as_object().unwrap().values().map(cell).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(column(1), "2,0000*** 0,1000*** ∞ ∞ ∞ ∞ ∞ ∞");
    assert_eq!(column(3), "2,000000* 4,100000* 5,010000* 5,110000* 2,001000* 2,101000* 3,011000* 1,111000*");
    assert_eq!(column(5), "2,0000000 4,100**00 3,0100100 3,1100100 2,0011100 2,1011100 3,0111100 3,1110100");
    assert_eq!(column(7), "2,0000000 4,100**** 3,0100111 3,1100111 4,001*1*1 4,101*1*1 3,0111001 3,1110111");
    assert!(column(11).starts_with("2,0000000 4,100***0 5,010****") && column(11).contains("5,01110**"));
    assert_eq!(
        found.get("truncated", "digit"),
        json!([null, null, null, null, null, null, "0", "0", "0", "0", "0", "0"])
    );
}

#[test]
fn majority_logic_votes_as_in_9_2_6() {
    let found = explain("rm(2,4,layout=canonical)", "0101011110100000");
    let (variables, winners) = (found.get("votes", "variables"), found.get("votes", "bit"));
    let winners: Value = (0..10).filter(|&row| winners[row] == 1).map(|row| variables[row].clone()).collect();
    assert_eq!((winners, &found.get("votes", "votes")[9]), (json!([[0, 2], [3]]), &bits("11110111")[0]));
    assert_eq!(found.get("rest", "word"), bits("1111011100000000 0000100000000000"));
    assert_eq!(found.0["message"], bits("01000000010")[0]);
}

#[test]
fn preparata_tells_its_cases_as_in_9_5_2() {
    let examples = [
        ("1001001111100111", "5 6", "3 3", "1 0 6"),
        ("1010010010001001", "1 5", "4 4", "6 6 2"),
        ("1000100011101001", "5 0", "4 -", "4 3 -"),
    ];
    let [a, b, c] = examples.map(|(word, sums, cubes, tests)| {
        let found = explain("preparata(3)", word);
        assert_eq!([found.get("sums", "sum"), found.get("sums", "cubes")], [powers(8, sums), powers(8, cubes)]);
        assert_eq!(json!(["sum", "right", "left"].map(|key| found.get("tests", key)[0].clone())), powers(8, tests));
        found
    });
    assert_eq!([a.get("quadratic", "equation"), a.get("quadratic", "roots")], [lists(8, "6 1 0"), lists(8, "2 4")]);
    assert_eq!(
        [b.get("root", "cube"), b.get("root", "root"), b.get("errors", "locator")],
        [powers(8, "5"), powers(8, "4"), powers(8, "0 2")]
    );
    assert!(c.0["status"] == "failed" && c.0["reason"].as_str().unwrap().contains("at least three errors"));
}

#[test]
fn the_viterbi_table_ends_at_the_distance_of_the_real_path() {
    let word = "110100011011100010111001011010";
    for keys in [
        "",
        ",termination=truncate",
        ",termination=tailbite",
        ",feedback=13",
        ",puncture=[11;10]",
        ",invert=[0,1]",
        ",inputs=2",
    ] {
        let found = explain(&format!("conv(4,[13,15]{keys})"), word);
        let (errors, ticks) =
            (found.0["errors"].as_array().unwrap().len(), found.get("path", "next").as_array().unwrap().len());
        let (last, sent) = (&found.get("path", "next")[ticks - 1], found.get("path", "sent"));
        assert_eq!(found.get("viterbi", "states")[ticks - 1][last.as_str().unwrap()][0], errors, "{keys}");
        assert_eq!(
            sent.as_array().unwrap().iter().flat_map(|tick| tick.as_array().unwrap().clone()).collect::<Value>(),
            found.0["codeword"]
        );
    }
}

#[test]
fn a_chain_shows_each_stage_and_a_stream_is_refused() {
    let (desk, chain) = (Desk::new(), "rs(7,5)|interleave(2)|hamming(3)");
    let mut word = desk.run(&format!("encode {chain} --word 1234567012")).text().trim().to_owned();
    word.replace_range(..2, if word.starts_with("00") { "11" } else { "00" });
    let found = explain(chain, &word);
    assert_eq!(found.get("stage", "output")[2], json!([1, 2, 3, 4, 5, 6, 7, 0, 1, 2]));
    desk.run("decode rs(7,5) --explain").refuses("--word");
    desk.run("decode rs(7,5) --word 1234567 --svg a.svg").refuses("trellis");
}

#[test]
fn elements_print_either_way_and_as_latex() {
    let run = |more: &str| Desk::new().run(&format!("decode rs(7,3) --word 2144707 --explain{more}")).text().to_owned();
    assert!(
        run("").contains("codeword  α 1 α^2 α^2 α^5 1 α^5")
            && run(" --elements integers").contains("codeword  2144717")
    );
    let latex = run(" --latex");
    assert!(latex.is_ascii() && latex.contains("$\\alpha^{5}$") && latex.matches('$').count() % 2 == 0, "{latex}");
}

#[test]
fn pictures_hold_what_they_show() {
    let desk = Desk::new();
    desk.run("decode conv(3,[7,5]) --word 11101101100111 --svg trellis.svg").exits(0);
    desk.run("info conv(3,[7,5]) --svg states.svg").exits(0);
    desk.run("info golay(24) --svg weights.svg").exits(0);
    let count = |name: &str, part: &str| String::from_utf8(desk.read(name)).unwrap().matches(part).count();
    assert_eq!(
        [count("trellis.svg", "stroke-width=\"4\""), count("states.svg", "<circle"), count("weights.svg", "#1f5fa8")],
        [7, 4, 5]
    );
    desk.run("info conv(9,[561,753]) --svg large.svg").refuses("too many to draw");
}

#[test]
fn a_stream_that_is_joined_late_is_clean_and_agrees_with_its_path() {
    // The message 1 1000 gives 11 01011100; its first tick is not seen.
    let result = Desk::new().run("decode conv(3,[7,5],termination=stream) --word 01011100 --json").json();
    assert_eq!((&result["status"], &result["codeword"]), (&json!("clean"), &json!([0, 1, 0, 1, 1, 1, 0, 0])));
}

#[test]
fn the_step_that_makes_a_locator_too_long_is_shown() {
    let result = Desk::new().run("decode rs(7,3) --word 4434320 --explain --json").exits(1).json();
    let table = result["steps"].as_array().unwrap().iter().find(|step| step["step"] == "berlekamp-massey").unwrap();
    let last = table["rows"].as_array().unwrap().last().unwrap();
    assert_eq!((&last["step"], &last["length"], &last["correction"]), (&json!(4), &json!(3), &json!([0, 0, 5, 3])));
}

#[test]
fn wide_latex_tables_wrap_or_are_cut() {
    let run = |arguments: &str| Desk::new().run(arguments).text().to_owned();
    assert!(run("info rs(7,3) --latex").contains("q=8,\\allowbreak{}"));
    assert!(run("cyclic 15 --latex").contains("\\parbox"));
    assert!(run("info hamming(3) --show standard-array --latex").matches("\\begin{tabular}").count() >= 4);
}
