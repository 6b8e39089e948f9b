//! Where a plot goes.

use std::path::PathBuf;

use rsalab::present::chart::Chart;
use rsalab::present::svg;

use crate::failure::Result;
use crate::io::output::{Access, Destination, Existing};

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
        let existing = Existing::ReplaceUnlessKey.unless_forced(self.force);
        self.plot
            .as_deref()
            .map(|path| Destination::new(Some(path), existing))
            .transpose()
            .map(Canvas)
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
