use codeword::analysis::Analysis;
use codeword_lab::simulation::Condition;

use super::{assert_share, builder, point, run};

#[test]
fn bounded_decoders_fail_as_often_as_the_binomial_tail_says() {
    let cases = [
        ("bch(63,45)", "4"),
        ("bch(255,223)", "bsc:0.003"),
        ("bch(255,223)", "bsc:0.01"),
        ("bch(31,16)", "erasure:0.15"),
        ("rs(15,9)", "bsc:0.03"),
        ("rs(255,223)", "qsc:0.05"),
        ("rs(255,223)", "erasure:0.1"),
        ("rs(511,501)", "6"),
        ("rs(10,6,q=11)", "qsc:0.1"),
        ("rs(10,6,q=11)", "erasure:0.3"),
    ];
    for (spec, condition) in cases {
        let point = run(builder(spec, &[condition]).errors(500).hard(true)).remove(0);
        let theory = point.theory().unwrap();
        assert!(theory.is_exact && point.frame_errors() == 500, "{point:?}");
        assert_share(point.frame_errors(), &point, theory.fer);
        assert!((point.ber() / theory.ber.unwrap() - 1.0).abs() < 0.25, "{theory:?} {point:?}");
    }
}

#[test]
fn hamming_codes_follow_their_closed_form() {
    let (point, p) = (point("hamming(3)", "bsc:0.05", 20_000), 0.05f64);
    let fer = 1.0 - (1.0 - p).powi(7) - 7.0 * p * (1.0 - p).powi(6);
    assert!((point.theory().unwrap().fer / fer - 1.0).abs() < 1e-12 && point.failures() == 0);
    assert_share(point.miscorrections(), &point, fer);
    let ber =
        [9.0, 19.0, 16.0, 12.0, 7.0, 1.0].iter().zip(2..).map(|(ways, k)| ways * p.powi(k) * (1.0 - p).powi(7 - k));
    assert!((point.ber() / ber.sum::<f64>() - 1.0).abs() < 0.03);
}

#[test]
fn failures_and_miscorrections_are_told_apart() {
    let (parity, crc) = (point("parity(8)", "bsc:0.05", 20_000), point("crc(CRC-8/SMBUS,k=32)", "bsc:0.1", 40_000));
    let odd = (1.0 - 0.9f64.powi(8)) / 2.0;
    assert_share(parity.failures(), &parity, odd);
    assert_share(parity.miscorrections(), &parity, 1.0 - odd - 0.95f64.powi(8));
    let undetected = Analysis::new(crc.curve().code()).unwrap().reliability(0.1).unwrap().undetected.unwrap();
    assert_share(crc.miscorrections(), &crc, undetected);
}

#[test]
fn soft_repetition_is_as_good_as_no_code() {
    let point = point("repetition(5,decoder=osd)", "4", 5000);
    // The published rate of antipodal signals at 4 dB.
    assert!((point.curve().uncoded(Condition::Ebn0(4.0)).unwrap().1 - 1.250_08e-2).abs() < 1e-7);
    assert_share(point.frame_errors(), &point, 1.250_08e-2);
}

#[test]
fn the_tail_of_a_frame_counts_in_the_energy() {
    let point = run(builder("conv(7,[171,133])", &["3"]).frame_bits(10).errors(1)).remove(0);
    assert_eq!(point.curve().code().rate(), 10.0 / 32.0);
    let level: f64 = point.channel().to_string().strip_prefix("awgn:").unwrap().parse().unwrap();
    assert!((level - (3.0 + 10.0 * (10.0f64 / 32.0).log10())).abs() < 1e-12);
}

#[test]
fn union_bounds_lie_just_above_the_rates() {
    for (spec, condition) in
        [("conv(3,[7,5])", "5"), ("conv(7,[171,133])", "bsc:0.015"), ("rm(1,4,decoder=hadamard)", "4")]
    {
        let point = point(spec, condition, 200);
        let theory = point.theory().unwrap();
        assert_eq!((theory.formula, theory.is_exact, theory.is_bound), ("union bound", false, true));
        assert!((0.45..1.2).contains(&(point.fer() / theory.fer)), "{theory:?} {point:?}");
        assert!(theory.ber.is_none_or(|ber| (0.45..1.3).contains(&(point.ber() / ber))), "{theory:?} {point:?}");
    }
}

#[test]
fn channels_with_memory_strike_at_their_mean_rate() {
    for (channel, rate) in
        [("burst:40,1000", 0.021), ("burst:200000,600000", 1.0 / 6.0), ("gilbert:0.001,0.099", 0.005)]
    {
        let point = run(builder("linear(G=[1000;0100;0010;0001])", &[channel]).errors(u64::MAX).max_frames(2_000_000))
            .remove(0);
        assert!((point.crossover().unwrap() / rate - 1.0).abs() < 1e-4, "{point:?}");
        assert!((point.ber() / rate - 1.0).abs() < 0.03, "{point:?}");
    }
}

#[test]
fn bursts_in_step_with_the_words_give_the_mean_over_their_phases() {
    // Two adjacent flips in every second word lie within one word in six phases of seven.
    for seed in 0..8 {
        let point = run(builder("hamming(3)", &["burst:2,14"]).seed(seed)).remove(0);
        assert_share(point.frame_errors(), &point, 3.0 / 7.0);
    }
    let slow = point("hamming(3)", "gilbert:1e-9,9e-9,0,1", 1000);
    assert_share(slow.frame_errors(), &slow, 0.1);
}

#[test]
fn a_bound_is_claimed_only_where_it_holds() {
    assert!(!point("conv(3,[7,5],window=2)", "6", 10).theory().unwrap().is_bound);
    let bits = run(builder("conv(5,[23,35],termination=stream)", &["4"]).frame_bits(1).errors(1000)).remove(0);
    assert!(bits.fer() < bits.theory().unwrap().fer, "{bits:?}");
}

#[test]
fn interleaving_spreads_a_burst_that_one_word_cannot_take() {
    let errors = |spec| run(builder(spec, &["burst:400,9000"]).max_frames(2000)).remove(0).frame_errors();
    assert_eq!((errors("rs(255,223)"), errors("rs(255,223)|interleave(4)")), (100, 0));
}

#[test]
fn intervals_hold_the_true_rates_nineteen_times_in_twenty() {
    let (mut frames, mut bits) = (0, 0);
    for seed in 0..200 {
        let point = run(builder("hamming(3)", &["bsc:0.05"]).errors(30).seed(seed)).remove(0);
        let holds = |(low, high): (f64, f64), rate| u32::from((low..=high).contains(&rate));
        (frames, bits) =
            (frames + holds(point.fer_interval(), 0.044_380_5), bits + holds(point.ber_interval(), 0.019_433_8));
    }
    assert!((180..=198).contains(&frames) && (180..=198).contains(&bits), "{frames} {bits}");
}

#[test]
fn shannon_limits_are_the_published_ones() {
    let limit = |spec, condition, is_hard| {
        let point = builder(spec, &[condition]).hard(is_hard).build().unwrap().points().remove(0);
        point.curve().shannon_limit(point.condition()).unwrap()
    };
    assert!(
        (limit("golay(24)", "3", false) - 0.187).abs() < 1e-3 && (limit("golay(24)", "3", true) - 1.772).abs() < 2e-3
    );
    assert!((limit("repetition(3)", "3", false) + 0.495).abs() < 2e-3);
    assert!((limit("golay(24)", "bsc:0.1", false) - 0.110_028).abs() < 1e-6);
    assert_eq!(limit("golay(24)", "erasure:0.1", false), 0.5);
}
