//! Tables as people save them: the one reader for spectra, waveforms, measurements and variants.
//!
//! A `source` becomes a `grid` of text cells (`delimited`, `workbook`). An instrument's special layout is brought into
//! the form of one header over its rows (`arrange`). The `reader` finds the header, and sets apart what stands around
//! the data (`layout`). The table as a whole settles what a comma in a number means (`decimals`). Then `choice` finds
//! the column of each quantity, and `column` reads it in SI.
//!
//! A table that can mean only one thing is read. A unit that is not understood, words that conflict, or several columns
//! with an equal claim stop the reading, with a message that names the setting which settles it.

mod arrange;
mod choice;
mod column;
mod decimals;
mod delimited;
mod grid;
mod heading;
mod layout;
mod number_format;
mod numerals;
mod reader;
mod source;
mod workbook;

pub use crate::input::DataFile;
pub use column::{ANGLE, Column, ColumnKind, FREQUENCY};
pub use grid::{MAX_COLUMNS, Row};
pub use heading::Heading;
pub use reader::InputTable;
pub(crate) use reader::keep_best;
pub use source::TableSource;
