//! What each program needs around its codec: a heap, and a way to tell the emulator how it ended.

#![no_std]

/// The entry point, which runs `$job` with a heap of so many KiB.
#[macro_export]
macro_rules! run {
    ($job:ident, heap = $size:expr) => {
        #[global_allocator]
        static HEAP: emballoc::Allocator<{ $size * 1024 }> = emballoc::Allocator::new();

        #[cortex_m_rt::entry]
        fn main() -> ! {
            semihosting::process::exit(if matches!($job(), Ok(true)) { 0 } else { 1 })
        }
    };
}
