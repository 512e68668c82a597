//! RS(255,223) corrects sixteen bytes.

#![no_std]
#![no_main]

use core::hint::black_box;

codeword_firmware::run!(job, heap = 6);

fn job() -> Result<bool, codeword::Error> {
    let code = codeword::ReedSolomon::new(black_box(255), black_box(223))?;
    let mut word = [0u8; 255];
    code.encode_into(&[42; 223], &mut word)?;
    word[100..116].fill(0);
    Ok(code.decode(&mut word)? == 16 && word[..223] == [42; 223])
}
