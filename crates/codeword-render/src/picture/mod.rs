//! Pictures, as SVG or PNG.

mod axes;
mod canvas;
mod raster;
mod states;
mod trellis;
mod vector;
mod weights;

pub use canvas::Canvas;
pub use states::states;
pub use trellis::trellis;
pub use weights::weights;
