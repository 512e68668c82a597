//! A flash sector of 512 bytes, with eight wrong bits.

#![no_std]
#![no_main]

use core::hint::black_box;

codeword_firmware::run!(job, heap = 148);

fn job() -> Result<bool, codeword::Error> {
    let code = codeword::Bch::builder(black_box(8 * 512), black_box(8)).build()?;
    let (mut sector, mut checks) = ([42; 512], [0; 13]);
    code.encode_into(&sector, &mut checks)?;
    sector[100] = !42;
    Ok(code.decode(&mut sector, &mut checks)? == 8 && sector == [42; 512])
}
