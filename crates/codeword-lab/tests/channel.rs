//! The channels, held against the statistics that define them.

use codeword::algebra::{Bits, Field};
use codeword::stream::Format;
use codeword_lab::{Channel, Damage, Noise, Transmission};

struct Damaged {
    received: Vec<u8>,
    mask: Vec<u8>,
    damage: Damage,
}

fn damage(model: &str, order: u32, format: Format, sent: &[u8], piece: usize) -> Damaged {
    let mut noise = Noise::new(&model.parse().unwrap(), &Field::new(order).unwrap(), format, 5).unwrap();
    let (mut received, mut mask) = (Vec::new(), Vec::new());
    sent.chunks(piece).for_each(|piece| noise.push(piece, &mut received, &mut mask).unwrap());
    noise.finish(&mut received).unwrap();
    Damaged { received, mask, damage: noise.damage() }
}

fn flips(model: &str, bits: usize) -> Vec<usize> {
    let received = Bits::from(damage(model, 256, Format::Bytes, &vec![0; bits / 8], 4096).received);
    received.iter().enumerate().filter_map(|(position, bit)| bit.then_some(position)).collect()
}

fn assert_near(count: usize, expected: f64, deviation: f64) {
    assert!((count as f64 - expected).abs() <= 5.0 * deviation, "{count} is far from {expected}");
}

#[test]
fn the_binary_symmetric_channel_flips_bits_independently() {
    for chance in [0.0, 0.001, 0.1, 0.5, 1.0] {
        let (flips, expected) = (flips(&format!("bsc:{chance}"), 1_000_000), 1e6 * chance);
        assert_near(flips.len(), expected, (expected * (1.0 - chance)).sqrt());
        let neighbours = flips.windows(2).filter(|pair| pair[0] + 1 == pair[1]).count();
        assert_near(neighbours, expected * chance, 2.0 * (expected * chance).sqrt());
    }
}

#[test]
fn bursts_have_their_length_and_period() {
    let flips = flips("burst:40,1000", 80_000);
    let bursts: Vec<_> = flips.chunk_by(|a, b| b - a < 40).collect();
    assert_eq!(bursts.len(), 80);
    for (index, burst) in bursts.iter().enumerate() {
        assert_eq!((burst[0], burst[burst.len() - 1]), (flips[0] + 1000 * index, flips[0] + 1000 * index + 39));
    }
    assert_near(flips.len(), 80.0 * 21.0, (80.0 * 38.0 / 4.0_f64).sqrt());
}

#[test]
fn the_gilbert_channel_stays_in_each_state_for_its_mean_time() {
    let flips = flips("gilbert:0.01,0.04,0,1", 1_000_000);
    assert_near(flips.chunk_by(|a, b| a + 1 == *b).count(), 1e6 / 125.0, 80.0);
    assert_near(flips.len(), 1e6 * 0.2, 2600.0);
    assert!(self::flips("gilbert:0.5,0.5,0,0", 8000).is_empty());
}

#[test]
fn erasures_take_whole_symbols_and_the_mask_names_them() {
    let Damaged { received, mask, damage } = damage("erasure:0.1", 32, Format::Bytes, &[0xff; 50_000], 7);
    assert!(received.iter().zip(&mask).all(|(byte, mask)| *byte == !mask));
    let mask: Vec<_> = Bits::from(mask).iter().collect();
    assert!(mask.chunks(5).all(|symbol| symbol.iter().all(|&bit| bit == symbol[0])));
    let erased = mask.chunks(5).filter(|symbol| symbol[0]).count();
    assert_eq!((damage.sent, damage.erased, damage.changed), (80_000, erased as u64, 0));
    assert_near(erased, 8000.0, 85.0);
}

#[test]
fn the_symmetric_channel_picks_each_wrong_symbol_equally_often() {
    let Damaged { received, damage, .. } = damage("qsc:0.4", 5, Format::Text, &b"2222222222\n".repeat(5000), 13);
    let count = |digit| received.iter().filter(|&&byte| byte == digit).count();
    b"0134".iter().for_each(|&digit| assert_near(count(digit), 5000.0, 70.0));
    assert_eq!((damage.sent, damage.changed), (50_000, 50_000 - count(b'2') as u64));
}

#[test]
fn the_damage_is_the_same_in_every_format_and_for_any_pieces() {
    for model in Channel::models().iter().filter(|model| model.name() != "awgn").map(|model| model.example()) {
        let packed = damage(model, 8, Format::Bytes, &[0; 30_000], 30_000);
        assert!(packed.damage.changed + packed.damage.erased > 0, "{model}");
        assert_eq!(damage(model, 8, Format::Bytes, &[0; 30_000], 1).received, packed.received, "{model}");
        let unpack = |bytes: Vec<u8>| Bits::from(bytes).iter().map(u8::from).collect::<Vec<_>>();
        let (bits, mask) = (unpack(packed.received), unpack(packed.mask));
        let unpacked = damage(model, 8, Format::Bits, &[0; 240_000], 5);
        assert_eq!((&unpacked.received, &unpacked.mask), (&bits, &mask), "{model}");
        let digit = |(index, bits): (usize, &[u8])| match mask.get(3 * index) {
            Some(1) => [b'?', b'\n'],
            _ => [b'0' + 4 * bits[0] + 2 * bits[1] + bits[2], b'\n'],
        };
        let text: Vec<_> = bits.chunks(3).enumerate().flat_map(digit).collect();
        assert_eq!(damage(model, 8, Format::Text, &b"0\n".repeat(80_000), 999).received, text, "{model}");
    }
}

#[test]
fn names_parse_back_and_bad_ones_say_why() {
    for model in Channel::models() {
        let channel: Channel = model.example().parse().unwrap();
        assert_eq!(channel.to_string().parse(), Ok(channel));
    }
    assert_eq!("bsc:0.7%".parse::<Channel>().unwrap().to_string(), "bsc:0.007");
    assert_eq!("BSC( 50% )".parse::<Channel>(), "bsc:5e-1".parse());
    let refusals = [
        ("bec:0.1", "choose from"),
        ("bsc", "missing"),
        ("bsc:2", "between 0 and 1"),
        ("bsc:NaN", "probability"),
        ("bsc:0,01", "number of values"),
        ("burst:0,10", "whole number"),
        ("burst:11,10", "at most"),
        ("gilbert:0.1,0.1,0.1", "number of values"),
    ];
    for (model, cause) in refusals {
        let message = model.parse::<Channel>().unwrap_err().to_string();
        assert!(message.contains(cause), "{model}: {message}");
    }
}

#[test]
fn a_transmission_sees_what_the_decoder_cannot() {
    // Two check symbols mistake most damaged words for their neighbours.
    let (code, channel) = ("rs(255,253)".parse().unwrap(), "qsc:0.1".parse().unwrap());
    let (sent, mut received) = (vec![7; 253 * 20], Vec::new());
    let mut transmission = Transmission::new(&code, &channel, Format::Bytes, 3).unwrap();
    sent.chunks(300).for_each(|piece| _ = transmission.push(piece, &mut received).unwrap());
    _ = transmission.finish(&mut received).unwrap();
    let report = transmission.report();
    assert_eq!(report.wrong, received.iter().filter(|&&byte| byte != 7).count() as u64);
    assert!(report.summary.corrected > 15 && report.wrong > 300 && !report.is_whole());
}

#[test]
fn gaussian_noise_has_the_variance_and_the_error_rate_of_its_level() {
    let Damaged { received, damage, .. } = damage("awgn:3", 256, Format::Bytes, &[0xf0; 50_000], 999);
    let levels = [[1.0; 4], [-1.0; 4]].concat();
    let noise = received
        .as_chunks()
        .0
        .iter()
        .zip(levels.iter().cycle())
        .map(|(&float, level)| f64::from(f32::from_le_bytes(float)) - level);
    assert!((noise.map(|noise| noise * noise).sum::<f64>() / 4e5 - 0.2506).abs() < 0.003);
    // Q(√(2·Es/N0)) at 3 dB.
    assert_near(damage.changed as usize, 4e5 * 0.022_878, 95.0);
    let floats: Vec<_> = levels.iter().cycle().take(800).flat_map(|&level| (level as f32).to_le_bytes()).collect();
    assert_eq!(self::damage("awgn:3", 2, Format::F32, &floats, 7).received, received[..3200]);
}
