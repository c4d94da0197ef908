//! Columns of a physical quantity: what their headings say, and their values in SI.

use super::grid::Row;
use super::heading::Heading;
use super::reader::InputTable;
use crate::quantity::{self, Dimension, Unit};
use crate::text::is_one_of;
use crate::{Error, Result};

/// Words of a heading that do not change which quantity it names.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    "rms", "peak", "pk", "ac", "measured", "meas", "value", "of", "the", "fundamental", "fund", "test", "series",
    "effective", "no", "nr", "number", "harmonic", "номер", "гармоники", "активное", "действующий", "основной",
    "#", "component", "impedance", "z", "factor",
];

/// How instruments write samples a second, which are hertz. The longest spellings come first.
#[rustfmt::skip]
const SAMPLES_A_SECOND: [&str; 12] = [
    "Samples/sec", "samples/sec", "Samples/s", "samples/s", "Sa/sec", "S/sec", "Sa/s", "sa/s", "S/s", "SPS", "Sps", "sps",
];

/// A quantity that a reader looks for.
pub struct ColumnKind {
    /// The words that name the quantity, in small letters. Messages use the first.
    pub names: &'static [&'static str],
    /// The dimensions that the quantity may be given in. A column with no unit has the first.
    pub dimensions: &'static [Dimension],
    /// Whether a unit alone identifies the quantity. Seconds identify a time, but ohms may also be a reactance.
    pub is_known_by_unit: bool,
}

pub const FREQUENCY: ColumnKind = ColumnKind {
    names: &["frequency", "freq", "f", "частота", "frequenz", "fréquence"],
    dimensions: &[Dimension::Frequency],
    is_known_by_unit: true,
};

/// A phase, in degrees unless it says otherwise.
pub const ANGLE: ColumnKind = ColumnKind {
    names: &["angle", "phase", "phi", "φ", "theta", "θ", "угол", "фаза", "winkel"],
    dimensions: &[Dimension::Angle],
    is_known_by_unit: true,
};

/// A column that is read as one [`ColumnKind`].
#[derive(Clone, Debug)]
pub struct Column {
    /// The column's position in the table, from 0.
    pub index: usize,
    /// The dimension that the column's unit shows, or else its kind's first.
    pub dimension: Dimension,
    /// The unit of the column's bare numbers. It is absent if neither the heading nor the first cell has one.
    pub(super) unit: Option<Unit>,
    /// That unit as it was read, for reports.
    unit_text: String,
    /// How plainly the heading names the quantity: 2 for a word or a non-Latin letter, 1 for a Latin letter, else 0.
    pub name_score: usize,
    /// The words of the heading, in small letters, that are neither the quantity nor its unit.
    pub label: String,
    /// The label together with any unit that is not set off from it, since the `a` of `current_a` may be a phase.
    pub label_with_unit: String,
}

impl ColumnKind {
    /// Whether a heading names this quantity, or has the unit that tells it.
    pub fn knows(&self, heading: &Heading) -> bool {
        self.column(heading, 0).map_or_else(|_| self.name_score(heading) > 0, |column| self.claims(&column))
    }

    /// The [`Column::name_score`] of a heading.
    pub(super) fn name_score(&self, heading: &Heading) -> usize {
        let names = words(&heading.name).filter(|word| is_one_of(word, self.names));
        names.map(|name| name.len().min(2)).max().unwrap_or(0)
    }

    /// Whether a column, which can be read as this kind, is also meant as one.
    pub fn claims(&self, column: &Column) -> bool {
        // A test of compliance lists the standard's limits beside what was measured.
        if column.label.contains("limit") {
            return false;
        }
        // Anything may be in percent, so that unit identifies a column only alone, or after a ratio such as `I/I1`.
        let unit_identifies =
            column.dimension == self.dimensions[0] || column.label.is_empty() || column.label.contains('/');
        match column.name_score {
            0 => column.has_unit() && self.is_known_by_unit && unit_identifies,
            _ => column.has_unit() || column.label.is_empty(),
        }
    }

    /// Reads a heading as one of this kind. It fails if the heading's unit is another quantity's.
    fn column(&self, heading: &Heading, index: usize) -> Result<Column> {
        let meaningful = |text| words(text).filter(|word| !is_one_of(word, FILLERS)).collect::<Vec<_>>();
        // The qualifiers are the words that do not name the quantity, and any further single letters.
        let mut qualifiers = meaningful(&heading.name);
        if let Some(name) = qualifiers.iter().position(|word| is_one_of(word, self.names)) {
            qualifiers.remove(name);
        }
        qualifiers.retain(|word| word.len() == 1 || !is_one_of(word, self.names));
        let (label_length, unit_words) = match &heading.unit {
            Some(unit) => (qualifiers.len(), meaningful(unit)),
            None => {
                // A unit that is not set off is the last word, or a quotient. A lone `k` is an order, and `1` a phase.
                let mut starts = (0..qualifiers.len()).filter(|&start| match qualifiers[start..] {
                    [word] => !is_one_of(word, &["k", "m", "g", "1"]),
                    ref several => several.iter().any(|word| is_one_of(word, &["per", "/"])),
                });
                let start = starts.find(|&start| self.unit(&qualifiers[start..]).is_ok());
                start.map_or((qualifiers.len(), Vec::new()), |start| (start, qualifiers[start..].to_vec()))
            }
        };
        let (label, unit) = (&qualifiers[..label_length], self.unit(&unit_words)?);
        if let Some(word) = label.iter().find(|word| unit.is_some() && self.rescales(word, unit)) {
            let cause =
                format!("{word:?} may scale the values, and {:?} is their unit", unit_words.join(" "));
            return Err(Error::input(cause, "head the column with one unit, and no factor"));
        }
        Ok(Column {
            index,
            dimension: unit.map_or(self.dimensions[0], |(dimension, _)| dimension),
            unit: unit.map(|(_, unit)| unit),
            unit_text: unit_words.join(" "),
            name_score: self.name_score(heading),
            label: label.join(" ").to_lowercase(),
            label_with_unit: qualifiers.join(" ").to_lowercase(),
        })
    }

    /// Whether a word beside a heading's unit is a factor, such as `x10`, or a second unit of another size.
    fn rescales(&self, word: &str, unit: Option<(Dimension, Unit)>) -> bool {
        let factor = word.strip_prefix(['x', 'X', '×', '*', '/']).filter(|digits| digits.starts_with("10"));
        let is_other_unit =
            |other: (Dimension, Unit)| unit.is_some_and(|unit| unit.0 == other.0 && unit.1 != other.1);
        factor.is_some()
            || word.starts_with("10^")
            || (word.len() > 1 && self.unit(&[word]).is_ok_and(|other| other.is_some_and(is_other_unit)))
    }

    /// Reads words as a unit of the first of this kind's dimensions that has it. No words give no unit.
    fn unit(&self, words: &[&str]) -> Result<Option<(Dimension, Unit)>> {
        let spelt = words.iter().map(|word| match word.to_lowercase().as_str() {
            "per" => "/",
            "pct" => "%",
            "pu" => "1",
            _ => word,
        });
        let text: String = spelt.collect();
        if text.is_empty() {
            return Ok(None);
        }
        // A heading put in capitals turns mΩ into MΩ, which no conductor has.
        if text.starts_with(['M', 'М']) && !self.dimensions.contains(&Dimension::Frequency) {
            let [mega, milli] = [text.clone(), text.replacen(['M', 'М'], "m", 1)]
                .map(|text| self.dimensions.iter().find_map(|dimension| dimension.unit(&text).ok()));
            if mega.is_some() && mega != milli {
                let cause = format!("the unit {text:?} says mega, where milli is more likely");
                let fix = "write a small m for milli, or give the values in another unit";
                return Err(Error::input(cause, fix));
            }
        }
        let read = |dimension: &Dimension| Ok(Some((*dimension, dimension.unit(&text)?)));
        self.dimensions.iter().map(read).find(Result::is_ok).unwrap_or_else(|| read(&self.dimensions[0]))
    }
}

/// Splits a heading into words. `%` is a word of its own, and comes after what it is joined to. `%f` and `%H1`, which
/// are percent of the fundamental, become `%`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|character: char| character.is_whitespace() || "_-.:,()[]".contains(character));
    let words = pieces.flat_map(|word| match word {
        "%f" | "%H1" | "%h1" => ["", "%"],
        _ => word.strip_suffix('%').or(word.strip_prefix('%')).map_or([word, ""], |stem| [stem, "%"]),
    });
    words.filter(|word| !word.is_empty())
}

impl Column {
    /// A column whose heading plays no part in reading it.
    pub fn bare(index: usize, dimension: Dimension) -> Self {
        let (unit_text, label, label_with_unit) = Default::default();
        Self { index, dimension, unit: None, unit_text, name_score: 0, label, label_with_unit }
    }

    /// Whether the column's heading or its first cell gives a unit.
    pub fn has_unit(&self) -> bool {
        self.unit.is_some()
    }

    /// Whether any word of the label is one of these, which are in small letters.
    pub fn is_labelled(&self, words: &[&str]) -> bool {
        self.label.split(' ').any(|word| words.contains(&word))
    }

    /// The size of the column's unit in SI, or 1 if it has none.
    pub fn unit_size(&self) -> f64 {
        self.unit.map_or(1.0, |unit| unit.to_si(1.0))
    }
}

impl InputTable {
    /// Every column whose unit, if it has one, suits a kind.
    pub fn candidates(&self, kind: &ColumnKind) -> Vec<Column> {
        (0..self.headings.len()).filter_map(|index| self.column_at(index, kind).ok()).collect()
    }

    /// Reads a column as one of a kind. It fails if the heading's unit is another quantity's.
    pub fn column_at(&self, index: usize, kind: &ColumnKind) -> Result<Column> {
        let column = kind.column(&self.headings[index], index);
        let mut column = column.map_err(|error| self.column_place(index).blame(error))?;
        let first_cell = self.rows.first().and_then(|row| self.plain(row, index).ok()).unwrap_or_default();
        if let (None, Ok((_, text))) = (column.unit, quantity::split(&first_cell, column.dimension))
            && let Ok(Some((dimension, unit))) = kind.unit(&[text])
        {
            (column.dimension, column.unit, column.unit_text) = (dimension, Some(unit), text.to_owned());
        }
        Ok(column)
    }

    /// A column with the unit that it is read in, for reports: `column 2 ("Current (kA)") in kA`.
    pub fn described(&self, column: &Column) -> String {
        let unit = match (column.has_unit(), column.dimension) {
            (true, _) => format!(" in {}", column.unit_text),
            (false, Dimension::Number) => String::new(),
            (false, Dimension::Angle) => " in degrees, as it states no unit".into(),
            (false, dimension) => format!(" in {}, as it states no unit", dimension.si_symbol()),
        };
        format!("column {}{unit}", self.listed([column.index]))
    }

    /// Refuses a column that has no unit, if a title above the table names one that bare numbers are not in.
    pub fn check_unit(&self, column: &Column) -> Result<()> {
        let differs = |word: &&str| {
            column.dimension.unit(word).is_ok_and(|unit| Some(unit) != column.dimension.bare_unit())
        };
        match self.preamble.possible_units().filter(|_| !column.has_unit()).find(differs) {
            Some(unit) if column.dimension != Dimension::Number => {
                let cause = format!("states no unit, and the text above the table speaks of {unit}");
                Err(self.column_error(column.index, &cause, "put the unit in its heading"))
            }
            _ => Ok(()),
        }
    }

    /// The error for a missing column. It blames the unit of a heading that names the quantity, if that is at fault.
    pub fn lacks(&self, kind: &ColumnKind) -> Error {
        let mut named = self.headings.iter().enumerate().filter(|(_, heading)| kind.name_score(heading) > 0);
        let misfit = named.find_map(|(index, heading)| {
            let error = match kind.column(heading, 0) {
                Ok(column) if column.has_unit() => return None,
                Ok(_) => kind.unit(&words(&heading.name).skip(1).collect::<Vec<_>>()).err()?,
                Err(error) => error,
            };
            Some(self.column_place(index).blame(error))
        });
        misfit.unwrap_or_else(|| {
            let headings: Vec<_> = self.headings.iter().map(|heading| heading.text.as_str()).collect();
            let (name, unit) = (kind.names[0], kind.dimensions[0].si_symbol());
            self.place.error_that(
                format!("has no column of the {name}; its headings are {headings:?}"),
                format!("head that column \"{}\"", format!("{name} ({unit})").trim_end_matches(" ()")),
            )
        })
    }

    /// The value of a cell, in SI.
    pub fn value(&self, row: &Row, column: &Column) -> Result<f64> {
        let value = match self.plain(row, column.index)?.as_str() {
            "" => Err(Error::input("the cell is empty", "fill it in, or delete the row")),
            text => quantity::parse_in(text, column.dimension, column.unit.or(column.dimension.bare_unit())),
        };
        value.map_err(|error| self.cell_place(row, column.index).blame(error))
    }

    /// The bare numbers of a column, whatever its heading.
    pub fn numbers(&self, index: usize) -> Result<Vec<f64>> {
        self.values(&Column::bare(index, Dimension::Number), "a number", f64::is_finite)
    }

    /// The first setting above the table that has one of these names, in SI.
    pub fn setting(&self, names: &[&str], dimension: Dimension) -> Result<Option<f64>> {
        let Some(text) = self.preamble.number(names) else { return Ok(None) };
        let text = SAMPLES_A_SECOND.iter().fold(text, |text, unit| text.replace(unit, "Hz"));
        let value = self.marks.plain(&text, None).and_then(|text| quantity::parse(&text, dimension));
        let within = |error: Error| error.within(format_args!("{}, the {}", self.place, names[0]));
        value.map(Some).map_err(|error| within(error).at(self.place.clone()))
    }

    /// The values of a column, in SI. One that fails `is_valid` is refused with the words "is not `wanted`".
    pub fn values(&self, column: &Column, wanted: &str, is_valid: impl Fn(f64) -> bool) -> Result<Vec<f64>> {
        let checked = |row: &Row| match self.value(row, column)? {
            value if is_valid(value) => Ok(value),
            _ => {
                let cause = format!("{} is not {wanted}", row.cell(column.index));
                Err(self.cell_place(row, column.index).error(cause, "correct it, or delete the row"))
            }
        };
        self.rows.iter().map(checked).collect()
    }
}
