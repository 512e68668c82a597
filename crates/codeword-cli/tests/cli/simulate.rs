//! `codeword simulate`.

use serde_json::Value;

use crate::recordings::table;
use crate::{Desk, Run};

fn lines(run: &Run) -> Vec<Value> {
    run.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn number(point: &Value, key: &str) -> f64 {
    point[key].as_f64().unwrap()
}

#[test]
fn each_code_and_point_has_a_line() {
    let run = Desk::new().run("simulate hamming(3) conv(3,[7,5]) --ebn0 -1:1 --ebn0 4 --errors 5e1 --seed 1 --json");
    let points = lines(&run.exits(0));
    assert_eq!(points.iter().map(|point| number(point, "ebn0")).collect::<Vec<_>>(), [-1.0, 0.0, 1.0, 4.0].repeat(2));
    for (point, bits) in points.iter().zip([[4.0; 4], [1024.0; 4]].concat()) {
        let [frames, fer, low, high] = ["frames", "fer", "fer_low", "fer_high"].map(|key| number(point, key));
        assert!(
            point["frame_errors"] == 50 && (fer * frames - 50.0).abs() < 1e-9 && low < fer && fer <= high,
            "{point}"
        );
        assert!((number(point, "ber") * frames * bits - number(point, "bit_errors")).abs() < 1e-6, "{point}");
        assert!(point["spec"].as_str().unwrap().parse::<codeword::Code>().is_ok());
    }
}

#[test]
fn kernels_and_threads_change_no_digit() {
    let (desk, command) =
        (Desk::new(), "simulate ccsds rs(255,223) bch(255,223) --ebn0 2,5.5 --max-frames 400 --seed 9");
    let portable = desk.command(&format!("{command} --threads 1")).env("CODEWORD_KERNEL", "portable").output().unwrap();
    assert_eq!(Run::from(portable).exits(0).text(), desk.run(&format!("{command} --threads 3")).text());
}

#[test]
fn channels_are_named_in_full_or_beside_their_levels() {
    let desk = Desk::new();
    let counts = |noise: &str| {
        let point = desk.run(&format!("simulate conv(3,[7,5]) {noise} --seed 1 --json")).exits(0).json();
        ["crossover", "ebn0", "frames", "bit_errors"].map(|key| point[key].clone())
    };
    assert_eq!(counts("--crossover 2%"), counts("--channel bsc:0.02"));
    assert_eq!(counts("--channel erasure --crossover 0.2"), counts("--channel erasure:0.2"));
    assert_eq!(counts("--ebn0 4 --channel bsc"), counts("--ebn0 4 --hard"));
    assert_ne!(counts("--ebn0 4"), counts("--ebn0 4 --hard"));
}

#[test]
fn plots_and_csv_hold_the_points() {
    let desk = Desk::new();
    let files = "--plot a.svg --plot a.PNG --plot fer.svg --csv a.csv";
    desk.run(&format!("simulate bch(31,21) conv(3,[7,5]) --ebn0 2,4,30 --max-frames 2000 --seed 1 {files}")).exits(0);
    let text = |name| String::from_utf8(desk.read(name)).unwrap();
    for label in ["bit error rate", "bch(31,21), hard", "uncoded", "union bound", "Shannon limit", "no error seen"] {
        assert!(text("a.svg").contains(label), "{label}");
    }
    assert!(text("fer.svg").contains("frame error rate") && !text("a.svg").contains("NaN"));
    assert!(desk.read("a.PNG").starts_with(b"\x89PNG") && desk.read("a.PNG").len() > 20_000);
    assert!(text("a.csv").starts_with("code,spec,ebn0,frames,") && text("a.csv").lines().count() == 7);
    let run = desk.run("simulate wifi --ebn0 2 --csv -").exits(0).says("no tail");
    assert!(run.text().starts_with("code,spec,") && run.text().lines().count() == 2);
    for noise in ["--crossover 0", "--crossover 1", "--crossover 1e-300,0.1", "--ebn0 50", "--channel burst:1,1"] {
        desk.run(&format!("simulate golay(24) {noise} --max-frames 1 --plot b.svg --plot b.png")).exits(0);
        assert!(!text("b.svg").contains("NaN") && !text("b.svg").contains("inf"), "{noise}");
    }
}

#[test]
fn mistakes_are_found_before_the_run() {
    let desk = Desk::new();
    let refuses = |rest: &str, cause| desk.run(&format!("simulate golay(24) --max-frames 1e15 {rest}")).refuses(cause);
    refuses("--seed 1", "--ebn0");
    refuses("--ebn0 0:0.5:6", "FIRST:LAST:STEP");
    refuses("--ebn0 30 40", "commas");
    refuses("--crossover 5", "between 0 and 1");
    refuses("--ebn0 30 --plot a.pdf", ".svg or .png");
    refuses("--ebn0 30 --plot missing/a.svg", "cannot write");
    refuses("--ebn0 30 --csv a --checkpoint ./a", "two files");
    refuses("--channel awgn:30 --channel bsc:0 --plot a.svg", "two runs");
    assert_eq!(desk.names(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_prints_what_there_is_and_a_checkpoint_goes_on() {
    use std::io::{BufRead, BufReader};

    let (desk, command) = (Desk::new(), "simulate bch(63,45) --ebn0 3,20 --json --checkpoint run --csv a.csv");
    let mut child = desk.command(&format!("{command} --max-frames 1e15"));
    let mut child = child.stdout(std::process::Stdio::piped()).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut next = || serde_json::from_str::<Value>(&output.next().unwrap().unwrap()).unwrap();
    let first = next();
    std::process::Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    let second = next();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(first["complete"] == true && second["complete"] == false && desk.names() == ["a.csv", "run"]);
    let resumed = lines(&desk.run(&format!("{command} --max-frames 1")).exits(0));
    assert_eq!((&resumed[0], &resumed[1]["frames"]), (&first, &second["frames"]));
}

/// How many standard deviations apart our rate and that of a published row are.
fn deviations(point: &Value, frames: &str, errors: &str) -> f64 {
    let (frames, errors): (f64, f64) = (frames.parse().unwrap(), errors.parse().unwrap());
    let pooled = (errors + number(point, "frame_errors")) / (frames + number(point, "frames"));
    let variance = pooled * (1.0 - pooled) * (1.0 / frames + 1.0 / number(point, "frames"));
    (number(point, "fer") - errors / frames) / variance.sqrt()
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn the_curves_of_aff3ct_are_reproduced() {
    let curves = [
        "bch(7,4)",
        "bch(15,11)",
        "bch(31,16)",
        "bch(63,45)",
        "bch(127,106)",
        "bch(255,223)",
        "bch(511,457)",
        "bch(1023,923)",
        "rs(15,9)",
        "rs(31,23)",
        "rs(63,55)",
        "rs(127,111)",
        "rs(255,223)",
        "rs(511,479)",
    ];
    let (desk, rows) = (Desk::new(), table("tables/aff3ct_bch_rs.tsv"));
    for spec in curves {
        let is_own = |row: &&Vec<String>| format!("{}({},{})", row[0].to_lowercase(), row[1], row[2]) == spec;
        let is_quick = |row: &&Vec<String>| row[1].parse::<f64>().unwrap() / row[9].parse::<f64>().unwrap() < 1e6;
        let rows: Vec<_> = rows.iter().filter(is_own).filter(is_quick).collect();
        let levels = rows.iter().map(|row| &row[4][..]).collect::<Vec<_>>().join(",");
        let run = desk.run(&format!("simulate {spec} --ebn0 {levels} --hard --errors 200 --seed 1 --json"));
        let points = lines(&run.exits(0));
        let apart: Vec<_> = points.iter().zip(&rows).map(|(point, row)| deviations(point, &row[5], &row[7])).collect();
        let mean_square = apart.iter().map(|apart| apart * apart).sum::<f64>() / apart.len() as f64;
        println!("{spec}: {} points, mean square {mean_square:.2}", apart.len());
        assert!(
            apart.len() >= 6 && mean_square < 2.5 && apart.iter().all(|apart| apart.abs() < 4.0),
            "{spec}: {apart:?}"
        );
        for (point, row) in points.iter().zip(&rows) {
            assert!((number(point, "fer_theory") / row[10].parse::<f64>().unwrap() - 1.0).abs() < 1e-3, "{point}");
        }
    }
}

#[test]
#[ignore = "needs CODEWORD_DATA"]
fn the_recursive_code_of_aff3ct_is_reproduced() {
    let rows = table("tables/aff3ct_rsc.tsv");
    let run = Desk::new().run("simulate conv(5,[23,33],feedback=23) --ebn0 2:4.5:0.5 --errors 4000 --seed 1 --json");
    let points = lines(&run.exits(0));
    assert_eq!((points.len(), number(&points[0], "rate")), (6, 1024.0 / 2056.0));
    for point in points {
        let row = rows.iter().find(|row| row[0].parse() == Ok(number(&point, "ebn0"))).unwrap();
        // Our interval spans four deviations, and the published 500 errors add eight times our variance.
        let deviation = (number(&point, "ber_high") - number(&point, "ber_low")) / 4.0 * 3.0;
        let bits = (number(&point, "ber") - row[4].parse::<f64>().unwrap()) / deviation;
        println!("{} dB: {:.1} and {bits:.1} deviations", row[0], deviations(&point, &row[1], &row[3]));
        assert!(deviations(&point, &row[1], &row[3]).abs() < 3.5 && bits.abs() < 3.5, "{point}");
    }
}
