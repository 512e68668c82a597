//! Every kernel against the shift register itself.

use alloc::vec::Vec;

use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;

use super::{CrcBuilder, Model};
use crate::algebra::Bits;
use crate::kernel::carryless::sparse::Lags;
use crate::kernel::{Portable, available};

fn bit_by_bit(model: Model, bits: &Bits) -> u128 {
    let (mut bits, spare) = (bits.iter().collect::<Vec<_>>(), 128 - model.width);
    bits.chunks_mut(8).filter(|_| model.reflects_input).for_each(<[bool]>::reverse);
    let shift = |register: u128, bit: bool| {
        let leaving = register >> (model.width - 1) == 1;
        (register << 1 << spare >> spare) ^ if leaving == bit { 0 } else { model.polynomial }
    };
    let register = bits.into_iter().fold(model.initial, shift);
    model.final_xor ^ if model.reflects_output { register.reverse_bits() >> spare } else { register }
}

#[test]
fn every_kernel_gives_the_checksum_of_the_shift_register_for_every_width() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for round in 0..4 * 128 {
        let width = round / 4 + 1;
        let [polynomial, initial, final_xor] = [(); 3].map(|()| random.random::<u128>() >> (128 - width));
        let model = Model {
            width,
            polynomial,
            initial,
            final_xor,
            reflects_input: round % 2 == 1,
            reflects_output: round % 4 > 1,
        };
        let crcs: Vec<_> = available().into_iter().map(|kernel| CrcBuilder(model).build_for(kernel).unwrap()).collect();
        for longest in [20, 150, 150, 600, 1400] {
            let mut bits =
                Bits::from((0..random.random_range(0..longest)).map(|_| random.random()).collect::<Vec<u8>>());
            let (bytes, expected) = (bits.as_bytes().to_vec(), bit_by_bit(model, &bits));
            let (first, second) = bytes.split_at(random.random_range(0..=bytes.len()));
            bits.resize(bits.len().saturating_sub(random.random_range(1..8)));
            for crc in &crcs {
                let (mut pieces, mut cut) = (crc.digest(), crc.digest());
                [first, second].into_iter().for_each(|piece| pieces.update(piece));
                cut.update_bits(&bits);
                let combined = crc.combine(crc.checksum(first), crc.checksum(second), second.len() as u64);
                assert_eq!(
                    [crc.checksum(&bytes), pieces.value(), combined],
                    [expected; 3],
                    "{crc}, {} bytes",
                    bytes.len()
                );
                assert_eq!(cut.value(), bit_by_bit(model, &bits), "{crc}, {} bits", bits.len());
            }
        }
    }
}

#[test]
fn long_messages_keep_their_checksum_when_they_are_shortened_by_sums() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    let bytes: Vec<u8> = random.random_iter().take(Lags::SHORTEST_MESSAGE + 10_000).collect();
    let mut shortened = 0;
    for (_, model) in Model::named().filter(|(_, model)| model.width <= Lags::WIDEST) {
        let bytes = &bytes[random.random_range(0..64)..random.random_range(Lags::SHORTEST_MESSAGE + 64..bytes.len())];
        let by_table = CrcBuilder(model).build_for(&Portable).unwrap().checksum(bytes);
        let crc = CrcBuilder(model).build_for(available().pop().unwrap()).unwrap();
        shortened += usize::from(crc.0.engine.find_lags().is_some());
        assert_eq!(crc.checksum(bytes), by_table, "{crc}, {} bytes", bytes.len());
    }
    assert!(shortened >= 90, "{shortened} models have a sparse multiple");
}

/// It has a path of its own.
#[test]
fn every_kernel_gives_crc_32c_at_every_length() {
    let model = Model::named().find(|(name, _)| *name == "CRC-32/ISCSI").unwrap().1;
    let bytes: Vec<u8> = Xoshiro256PlusPlus::seed_from_u64(2).random_iter().take(1500).collect();
    let crcs: Vec<_> = available().into_iter().map(|kernel| CrcBuilder(model).build_for(kernel).unwrap()).collect();
    for length in (0..bytes.len()).step_by(7) {
        let expected = bit_by_bit(model, &Bits::from(bytes[..length].to_vec()));
        assert!(crcs.iter().all(|crc| crc.checksum(&bytes[..length]) == expected), "{length} bytes");
    }
}
