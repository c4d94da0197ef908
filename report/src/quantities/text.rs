//! Parts of a declaration as tables for reading: a column for each quantity, under its symbol and in engineers' units.

use super::{At, Axis, Entry, Format, Leaf, Record, Si, Value};
use crate::table::{Cell, Table};
use crate::units::{Unit, beyond_rounding};
use strandline_mesh::number::frequency_name;

/// If a matrix has more rows than this, only its diagonal is tabled.
pub const MOST_COUPLED: usize = 50;

/// Makes the tables of one result.
pub struct Tabulator<'a, R> {
    report: &'a R,
    /// The rows of the result that the tables show.
    rows: Vec<usize>,
    /// The frequency of each row, in Hz, if a first column is to name its block of lines.
    frequencies: Option<Vec<f64>>,
    /// Joins a unit and a symbol.
    heading: fn(&Unit, &str) -> String,
}

/// The entries of a symmetric matrix that are tabled.
pub fn tabled_entries(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side).flat_map(move |row| {
        (row..if side > MOST_COUPLED { row + 1 } else { side }).map(move |column| (row, column))
    })
}

impl<'a, R> Tabulator<'a, R> {
    pub fn new(report: &'a R, rows: impl IntoIterator<Item = usize>) -> Self {
        Self { report, rows: Vec::from_iter(rows), frequencies: None, heading: Unit::heading }
    }

    /// With a block of lines for each frequency, which only the first line of the block names.
    pub fn by_frequency(report: &'a R, frequencies: Vec<f64>) -> Self {
        Self { frequencies: Some(frequencies.clone()), ..Self::new(report, 0..frequencies.len()) }
    }

    /// With headings such as `R (Ω/km)`, in place of `R, Ω/km`.
    pub fn bracketed(self) -> Self {
        Self { heading: Unit::bracketed, ..self }
    }

    /// A line of scalars.
    pub fn scalars(&self, entries: Vec<Entry<R>>) -> Table {
        self.lines(&[], [(Vec::new(), &Record::new(entries))])
    }

    /// A line for each member of an axis, with its name under `heading`.
    pub fn members(&self, heading: &str, axis: &Entry<R>) -> Table {
        self.lines(
            &[heading],
            axis.members(Format::Text).map(|member| (vec![member.name.as_str().into()], member)),
        )
    }

    /// A line for each entry of some symmetric matrices, whose rows have these names. Scalars are on the first line.
    pub fn matrices(&self, heading: &str, names: &[Cell], entries: Vec<Entry<R>>) -> Table {
        self.table(&[heading, "with"], [(Vec::new(), &Record::new(entries))], Some(names))
    }

    /// A line for each record that has values, after its labels. All the records have the same quantities.
    pub fn lines<'r>(
        &self,
        headings: &[&str],
        lines: impl IntoIterator<Item = (Vec<Cell>, &'r Record<R>)>,
    ) -> Table
    where
        R: 'r,
    {
        self.table(headings, lines, None)
    }

    fn table<'r>(
        &self,
        label_headings: &[&str],
        lines: impl IntoIterator<Item = (Vec<Cell>, &'r Record<R>)>,
        matrix_names: Option<&[Cell]>,
    ) -> Table
    where
        R: 'r,
    {
        let lines: Vec<_> =
            lines.into_iter().map(|(labels, record)| (labels, record.index, tabled(record))).collect();
        let Some((_, _, quantities)) = lines.first() else { return Table::default() };
        let side = matrix_names.map_or(1, <[Cell]>::len);
        let at = |row, member| At { report: self.report, row, member };
        let unit = |(column, quantity): (usize, &Leaf<'_, R>)| {
            let values = lines.iter().flat_map(|(_, member, quantities)| {
                self.rows.iter().map(move |&row| (quantities[column].read)(at(row, *member)))
            });
            let diagonals = values.flat_map(|value| (0..side).filter_map(move |row| value.real((row, row))));
            let Entry { shown_unit, unit, .. } = quantity.entry;
            shown_unit.as_ref().map_or_else(|| unit.suiting(diagonals), |unit| unit(at(0, 0)))
        };
        let units: Vec<Unit> = quantities.iter().enumerate().map(unit).collect();
        let labels = self.frequencies.iter().map(|_| &"frequency").chain(label_headings);
        let symbols = quantities
            .iter()
            .zip(&units)
            .map(|(quantity, unit)| (self.heading)(unit, &quantity.entry.symbol));
        let mut table = Table::new(labels.map(ToString::to_string).chain(symbols));
        for &row in &self.rows {
            let mut frequency =
                self.frequencies.as_ref().map(|hertz| Cell::Figure(frequency_name(hertz[row])));
            for (labels, member, quantities) in &lines {
                let at = at(row, *member);
                let values: Vec<_> = quantities.iter().map(|quantity| (quantity.read)(at)).collect();
                for place in tabled_entries(side).filter(|_| !values.iter().all(Value::is_absent)) {
                    let lead = frequency.as_mut().map(|cell| std::mem::replace(cell, Cell::Empty));
                    let names = matrix_names.into_iter().flat_map(|names| [&names[place.0], &names[place.1]]);
                    let cells = quantities.iter().zip(&values).zip(&units);
                    let cells =
                        cells.map(|((quantity, value), unit)| quantity.entry.cell(at, value, place, unit));
                    table.push(lead.into_iter().chain(labels.iter().chain(names).cloned()).chain(cells));
                }
            }
        }
        table
    }
}

/// The quantities on a record's own line: those that lie on none of its axes.
fn tabled<R>(record: &Record<R>) -> Vec<Leaf<'_, R>> {
    let mut leaves = record.leaves(Format::Text);
    leaves.retain(|leaf| leaf.within.iter().all(|group| group.axis == Axis::None));
    leaves
}

impl<R> Entry<R> {
    /// `place` is the entry of a matrix that the line is for.
    fn cell(&self, at: At<'_, R>, value: &Value, place: (usize, usize), unit: &Unit) -> Cell {
        let number = match (value, value.real(place)) {
            (Value::Text(text), _) => return text.as_str().into(),
            (_, None) => return Cell::Empty,
            (_, Some(f64::INFINITY)) => return Cell::Figure("unbounded".into()),
            (_, Some(number)) => number,
        };
        // The scale of a mutual impedance is the self impedance of its row.
        let self_term =
            value.real((place.0, place.0)).filter(|_| matches!(self.unit, Si::OhmPerMetre | Si::Ohm));
        let scale = self.rounding_scale.as_ref().map(|scale| scale(at)).or(self_term);
        let shown = beyond_rounding(number, scale.unwrap_or(0.0)) * unit.factor;
        match self.shown_digits {
            Some(digits) => Cell::Figure(digits(shown)),
            None if self.unit == Si::Hertz => Cell::Figure(frequency_name(shown)),
            None => shown.into(),
        }
    }
}
