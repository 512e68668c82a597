//! Pictures, as SVG.

mod canvas;
mod states;
mod trellis;
mod weights;

pub use states::states;
pub use trellis::trellis;
pub use weights::weights;
