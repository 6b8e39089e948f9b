//! Where a plot goes.

use std::path::PathBuf;

use rsalab::present::chart::Chart;
use rsalab::present::svg;

use crate::failure::{Failure, Result};
use crate::io::output::{Access, Destination, Existing};

/// A file with one of these endings is expected to hold something other than SVG.
const OTHER_FORMATS: [&str; 18] = [
    "png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "avif", "svgz", "pdf", "eps", "ps",
    "csv", "json", "md", "tex", "docx",
];

#[derive(clap::Args)]
pub(crate) struct PlotFile {
    /// Also draw the result
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Replace that file even if it holds a key
    #[arg(long, requires = "plot")]
    force: bool,
}

impl PlotFile {
    pub(crate) fn open(&self) -> Result<Canvas> {
        let Some(path) = &self.plot else { return Ok(Canvas(None)) };
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if OTHER_FORMATS.contains(&&*ending) {
            return Err(Failure::usage(format_args!(
                "--plot writes only SVG, and {} ends in .{ending}; use the name {}",
                path.display(),
                path.with_extension("svg").display()
            )));
        }
        let existing = Existing::ReplaceUnlessKey.unless_forced(self.force);
        Ok(Canvas(Some(Destination::new(Some(path), existing)?)))
    }
}

pub(crate) struct Canvas(Option<Destination>);

impl Canvas {
    /// Draws and writes the plot, if one was asked for.
    pub(crate) fn write(&self, charts: impl FnOnce() -> Vec<Chart>) -> Result {
        self.0
            .as_ref()
            .map_or(Ok(()), |file| file.write(svg::draw(&charts()).as_bytes(), Access::Anyone))
    }
}
