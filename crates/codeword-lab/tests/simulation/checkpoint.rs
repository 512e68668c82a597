use std::fs;
use std::ops::ControlFlow;

use codeword_lab::simulation::{Condition, Simulation};

use super::{builder, counts, run};

#[test]
fn a_run_in_pieces_has_the_counts_of_a_whole_one() {
    let folder = tempfile::tempdir().unwrap();
    let (path, plain) = (folder.path().join("run.json"), builder("bch(63,45)", &["4", "6"]).errors(200));
    let mut first = plain.clone().checkpoint(&path).build().unwrap();
    first.run(|_| ControlFlow::Break(())).unwrap();
    assert!(!first.is_complete() && first.points()[0].frames() > 0);
    assert_eq!(counts(&plain.clone().checkpoint(&path).build().unwrap().points()), counts(&first.points()));
    run(plain.clone().max_frames(77_777).checkpoint(&path));
    // Another code shares the file, and takes its seed from it.
    let other = Simulation::builder(&["golay(24)".parse().unwrap()], &[Condition::Ebn0(4.0)]).checkpoint(&path);
    assert_eq!(counts(&run(other)), counts(&run(builder("golay(24)", &["4"]))));
    assert!(plain.clone().checkpoint(&path).build().unwrap().points()[1].frames() >= 77_777);
    assert_eq!(counts(&run(plain.clone().errors(300).checkpoint(&path))), counts(&run(plain.errors(300))));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn runs_at_the_same_time_keep_each_other_s_points() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let (path, levels) = (folder.path().join("run.json"), ["1", "2", "3", "4", "5", "6"]);
    fs::File::create(&path).unwrap().set_permissions(fs::Permissions::from_mode(0o600)).unwrap();
    std::thread::scope(|scope| {
        for builder in levels.map(|level| builder("hamming(3)", &[level]).checkpoint(&path)) {
            scope.spawn(|| run(builder));
        }
    });
    assert!(builder("hamming(3)", &levels).checkpoint(&path).build().unwrap().is_complete());
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_file_of_version_1_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    fs::write(&path, include_bytes!("golden/1.json")).unwrap();
    let codes = ["rs(15,9)", "conv(3,[7,5])"].map(|spec| spec.parse().unwrap());
    let builder = Simulation::builder(&codes, &[Condition::Ebn0(4.0), Condition::Crossover(0.02)]);
    let simulation = builder.clone().checkpoint(&path).build().unwrap();
    assert!(simulation.is_complete() && simulation.seed() == 7);
    assert_eq!(counts(&simulation.points()), counts(&run(builder.seed(7))));
}

/// A release that gives a family another key spells it out in the canonical spec. Here the file lacks two keys, and
/// has a point with one that is yet to come.
#[test]
fn points_are_found_under_the_specs_of_other_releases() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    let other = include_str!("golden/1.json").replace("prim=1,basis=conventional,", "").replace("inputs=1", "later=1");
    fs::write(&path, other).unwrap();
    for _ in 0..2 {
        let simulation = builder("rs(15,9)", &["4", "bsc:0.02"]).seed(7).checkpoint(&path).build().unwrap();
        assert_eq!(counts(&simulation.points()), [[825, 91, 9, 329], [3757, 97, 3, 274]]);
    }
    assert_eq!(fs::read_to_string(&path).unwrap().matches("later=1").count(), 2);
    let other_code = builder("rs(15,9,prim=2)", &["4"]).seed(7).checkpoint(&path).build().unwrap();
    assert_eq!(other_code.points()[0].frames(), 0);
}

#[test]
fn counts_at_their_extremes_give_rates_or_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    let open = |frame_bits: usize, frames: u64, wrong: u64| {
        let spec = "golay(11)".parse::<codeword::Code>().unwrap().to_string();
        let point = serde_json::json!({
            "spec": spec, "frame_bits": frame_bits, "channel": "qsc:0.1", "soft": false,
            "frames": frames, "failures": frames, "miscorrections": 0, "bit_errors": wrong, "squares": wrong,
        });
        let file = serde_json::json!({"format": "codeword simulation", "version": 1, "seed": 1, "points": [point]});
        fs::write(&path, file.to_string()).unwrap();
        builder("golay(11)", &["qsc:0.1"]).checkpoint(&path).build().map(|simulation| simulation.points().remove(0))
    };
    // A message is six ternary symbols, packed into twelve bits.
    assert!(open(12, 10, 61).unwrap_err().to_string().contains("more wrong symbols than were sent"));
    assert_eq!(open(usize::MAX, 10, 60).unwrap().frames(), 0);
    for frames in (0..8).map(|step| (1 << 59) + 19 * step).chain([10]) {
        assert!((0.999..=1.0).contains(&open(12, frames, 6 * frames).unwrap().ber_interval().1));
    }
}

#[test]
fn a_file_that_is_not_this_checkpoint_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, good) =
        (folder.path().join("run.json"), include_str!("golden/1.json").replace("\"seed\": 7", "\"seed\": 1"));
    let files = [
        ("my thesis".into(), "not a checkpoint"),
        ("{\"format\": \"other\", \"version\": 1}".into(), "not a checkpoint"),
        (good[..good.len() / 2].into(), "damaged"),
        (good.replace("\"version\": 1", "\"version\": 2"), "upgrade"),
        (good.replace("\"seed\": 1", "\"seed\": 5"), "the seed 5"),
        (good.replace("\"failures\": 0", "\"failures\": 18446744073709551615"), "contradict"),
    ];
    for (content, cause) in files {
        fs::write::<_, &String>(&path, &content).unwrap();
        let error = builder("hamming(3)", &["3"]).checkpoint(&path).build().err().unwrap();
        assert!(error.to_string().contains(cause) && fs::read_to_string(&path).unwrap() == content, "{error}");
    }
    assert!(builder("hamming(3)", &["3"]).checkpoint(folder.path().join("no/such.json")).build().is_err());
}
