//! The native half of the Python package. It takes arguments that the Python half has checked and shaped.

mod analysis;
mod arrays;
mod batch;
mod catalogue;
mod channel;
mod code;
mod crc;
mod error;
mod explanation;
mod field;
mod files;
mod identify;
mod patience;
mod polynomial;
mod pool;
mod shards;
mod simulation;
mod stream;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        analysis::{Analysis, bounds},
        batch::Batch,
        catalogue::{Cycle, families},
        channel::{damage, transmit},
        code::Code,
        crc::Crc,
        explanation::{explain_decoding, explain_encoding},
        field::Field,
        files::{join, protect, repair, split, verify, walk},
        identify::{identify_stream, identify_text, identify_words},
        polynomial::{Polynomial, Search},
        pool::{set_threads, threads},
        shards::ShardCode,
        simulation::{Points, Simulation, rate_named_in, run_job, sweep},
        stream::{decode_stream, encode_stream},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn kernel() -> crate::error::Result<&'static str> {
        Ok(codeword::kernel()?)
    }

    #[pymodule_init]
    fn prepare(_module: &Bound<PyModule>) -> PyResult<()> {
        crate::pool::disarm_the_global_pool();
        Ok(())
    }
}
