//! Testing the keys that the code makes, with `keygen(bits)` or with `keygen()`.

mod own;
mod sized;
mod source;
mod validity;

pub(super) use sized::SIZES;
pub(super) use source::{Drawn, Source};
pub(super) use validity::ValidKey;

use super::code::Rsa;
use super::report::Row;
use crate::testing::Status;
use sized::Sizing;

/// A `keygen` that has been tested. The round trip can draw more keys from it.
pub(super) struct KeygenTest<'a> {
    pub(super) source: Source<'a>,
    row: Row,
}

impl<'a> KeygenTest<'a> {
    /// Tests `keygen(bits)` at these sizes. If that gives no key of a size that was asked for, it tests
    /// `keygen()` in its place. `report` gets the part of the work that is done.
    pub(super) fn test(code: &'a dyn Rsa, sizes: &[u32], report: &mut dyn FnMut(f64)) -> Self {
        let mut with_size = Source::new(code);
        let (row, sizing) = sized::test(&mut with_size, sizes, report);
        if matches!(sizing, Sizing::Obeyed) {
            return Self { source: with_size, row };
        }

        let mut without_size = Source::new(code);
        let Some(mut own_row) = own::test(&mut without_size, report) else {
            return Self { source: with_size, row };
        };
        if let Sizing::Disobeyed { asked, got } = sizing {
            own_row.warnings.push(format!(
                "keygen({asked}) gave an n of {got} bits. So it was tested as keygen(), where any \
                 size is right"
            ));
        }
        Self { source: without_size, row: own_row }
    }

    /// Its result. This includes the keys that the round trip drew.
    /// A key whose numbers cannot be read is known to be right only if `texts_came_back` under it.
    pub(super) fn finish(self, texts_came_back: bool) -> Row {
        let mut row = self.row;
        row.cases = self.source.calls();
        if self.source.is_unread() && !texts_came_back {
            row.set_status(Status::Skipped("nothing was learnt about its keys".into()));
        } else if self.source.keys_made() > 0 {
            row.set_status(Status::Passed);
        }
        for fault in self.source.faults() {
            row.add(fault);
        }
        row.finish()
    }
}
