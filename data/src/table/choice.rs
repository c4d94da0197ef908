//! Which column holds a quantity: the one that the user names, or the only one that can be meant.

use super::column::{Column, ColumnKind, words};
use super::grid::Row;
use super::heading::{self, Heading};
use super::reader::{InputTable, keep_best};
use crate::Result;

impl InputTable {
    /// Finds the column of a kind, if there is one, and fails if two fit equally.
    pub fn find(&self, kind: &ColumnKind) -> Result<Option<Column>> {
        self.find_where(kind, |_| true)
    }

    /// As [`Self::find`], among the columns that pass a test. A heading that names the quantity comes first; then one
    /// with no other words; then the kind's first dimension; then a word before a letter.
    pub fn find_where(&self, kind: &ColumnKind, passes: impl Fn(&Column) -> bool) -> Result<Option<Column>> {
        let merit = |column: &Column| {
            let has_first_dimension = column.dimension == kind.dimensions[0];
            (column.name_score > 0, column.label.is_empty(), has_first_dimension, column.name_score)
        };
        let mut columns = self.candidates(kind);
        columns.retain(|column| kind.claims(column) && passes(column));
        keep_best(&mut columns, merit);
        // An analyser may list the same values for each of its traces.
        columns.dedup_by(|first, second| self.are_alike(first, second));
        if let [first, second, ..] = &columns[..] {
            let [first, second] = [first, second].map(|column| &self.headings[column.index].text);
            let cause = format!("both {first:?} and {second:?} may be the {}", kind.names[0]);
            return Err(self.place.error(cause, "remove or rename one of them"));
        }
        let Some(column) = columns.pop() else { return Ok(None) };
        self.check_none_is_plainer(kind, &column)?;
        self.check_unit(&column).map(|()| Some(column))
    }

    /// Finds the column of a kind, and fails if there is none.
    pub fn require(&self, kind: &ColumnKind) -> Result<Column> {
        self.find(kind)?.ok_or_else(|| self.lacks(kind))
    }

    /// Fails if a column is only chosen because the unit of the one that names the quantity is not understood.
    pub fn check_none_is_plainer(&self, kind: &ColumnKind, chosen: &Column) -> Result<()> {
        if chosen.name_score > 0 && chosen.label.is_empty() {
            return Ok(());
        }
        let is_misread = |heading: &Heading| {
            kind.name_score(heading) > 1
                && words(&heading.name).count() == 1
                && heading.unit.as_deref().is_some_and(|unit| !heading::is_unit(unit))
        };
        let mut misread = (0..self.headings.len()).filter(|&index| is_misread(&self.headings[index]));
        misread.try_for_each(|index| self.column_at(index, kind).map(drop))
    }

    /// Whether two columns hold the same values in the same unit.
    pub fn are_alike(&self, first: &Column, second: &Column) -> bool {
        first.unit == second.unit && self.have_same_cells(first.index, second.index)
    }

    /// Whether the table has rows, and two columns agree in all of them.
    pub fn have_same_cells(&self, first: usize, second: usize) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(|row: &Row| row.cell(first) == row.cell(second))
    }

    /// The index of the column that the user named: by its number from 1, or by its heading, with or without the unit.
    pub fn index_of(&mut self, name: &str) -> Result<usize> {
        let normalised = |text: &str| text.to_lowercase().split_whitespace().collect::<String>();
        let headed = |part: fn(&Heading) -> &str| -> Vec<usize> {
            let columns = 0..self.headings.len();
            columns.filter(|&index| normalised(part(&self.headings[index])) == normalised(name)).collect()
        };
        let exact = headed(|heading| &heading.text);
        let matches = if exact.is_empty() { headed(|heading| &heading.name) } else { exact };
        match (name.trim().parse::<usize>(), &matches[..]) {
            (Ok(number), _) if (1..=self.headings.len()).contains(&number) => {
                if let Some(headed) = matches.iter().map(|index| index + 1).find(|&headed| headed != number) {
                    let message = format!(
                        "column {number} from the left was read; the one headed {name:?} is column {headed}"
                    );
                    self.warnings.push(self.place.warning(message).at(self.column_place(number - 1)));
                }
                Ok(number - 1)
            }
            (_, &[index]) => Ok(index),
            (_, matches) => Err(self.place.error_that(
                format!("has {} columns that are called {name:?}", matches.len()),
                format!("choose from {}", self.listed(0..self.headings.len())),
            )),
        }
    }

    /// Lists columns for a message, by their numbers and headings.
    pub fn listed(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let named = columns.into_iter().filter(|&index| !self.headings[index].text.is_empty());
        let labels = named.map(|index| format!("{} ({:?})", index + 1, self.headings[index].text));
        labels.collect::<Vec<_>>().join(", ")
    }
}
