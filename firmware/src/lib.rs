//! What each program needs around its codec: a heap, and a way to tell the emulator how it ended.

#![no_std]

use cortex_m as _;
use embedded_alloc::LlffHeap;

#[global_allocator]
pub static HEAP: LlffHeap = LlffHeap::empty();

/// The entry point, which runs `$job` with a heap of so many KiB.
#[macro_export]
macro_rules! run {
    ($job:ident, heap = $size:expr) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            use $crate::HEAP;
            embedded_alloc::init!(HEAP, $size * 1024);
            semihosting::process::exit(if matches!($job(), Ok(true)) { 0 } else { 1 })
        }
    };
}
