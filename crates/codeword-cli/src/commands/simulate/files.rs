//! The plots and the CSV file of a simulation.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use codeword_lab::simulation::Point;
use codeword_render::picture::{Rate, error_rates};
use codeword_render::points;

use crate::io::{Output, check_apart, is_standard, refuse_pipe};

#[derive(clap::Args)]
pub struct Files {
    /// Draw the curves, as a file that ends in .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,

    /// The rate that the plot shows [default: fer if the file's name has that word, else ber]
    #[arg(long, value_enum, value_name = "RATE", ignore_case = true, requires = "plot")]
    show: Option<Rate>,

    /// Write a line for each point, with the keys of --json; - puts them in place of the table
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

fn check_ending(path: &Path) -> Result<()> {
    match path.extension().map(|ending| ending.to_ascii_lowercase()) {
        Some(ending) if ending == "png" || ending == "svg" => Ok(()),
        _ => bail!("{}: a plot is SVG or PNG; end its name in .svg or .png", path.display()),
    }
}

impl Files {
    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.plot.iter().chain(&self.csv).map(PathBuf::as_path)
    }

    pub fn are_asked(&self) -> bool {
        self.paths().next().is_some()
    }

    pub fn take_standard_output(&self) -> bool {
        self.csv.as_deref().is_some_and(is_standard)
    }

    pub fn check_names(&self, checkpoint: Option<&Path>) -> Result<()> {
        self.plot.iter().try_for_each(|path| check_ending(path))?;
        refuse_pipe(checkpoint, "a checkpoint is read again, so it needs a file")?;
        check_apart(&self.paths().chain(checkpoint).collect::<Vec<_>>())
    }

    /// Finds before the run whatever would go wrong after it.
    pub fn check(&self, points: &[Point]) -> Result<()> {
        if !self.plot.is_empty() {
            error_rates(points, &[], Rate::Ber)?;
        }
        self.paths().try_for_each(Output::probe)
    }

    pub fn write(&self, points: &[Point], names: &[String], seed: u64) -> Result<()> {
        if let Some(path) = &self.csv {
            Output::save(path, points::csv(points, names, seed)?)?;
        }
        for path in &self.plot {
            let picture = error_rates(points, names, self.show.unwrap_or_else(|| Rate::named_in(path)))?;
            Output::save_picture(path, &picture)?;
        }
        Ok(())
    }
}
