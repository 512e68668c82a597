//! Pictures, as SVG or PNG.

mod axes;
mod canvas;
mod font;
mod legend;
mod raster;
mod rates;
mod schematic;
mod states;
mod trellis;
mod vector;
mod weights;
mod wiring;

pub use canvas::Canvas;
pub use rates::{Rate, error_rates};
pub use schematic::{Moment, schematic};
pub use states::states;
pub use trellis::trellis;
pub use weights::weights;
