//! SECDED(72,64) corrects a bit. It allocates nothing.

#![no_std]
#![no_main]

use core::hint::black_box;

codeword_firmware::run!(job, heap = 1);

fn job() -> Result<bool, codeword::Error> {
    type Code = codeword::packed::Secded<64>;
    let checks = Code::checks(black_box(0xc0ffee));
    Ok(Code::decode(black_box(0xc0ffef), checks)?.message == 0xc0ffee)
}
