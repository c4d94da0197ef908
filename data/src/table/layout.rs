//! What instruments and simulators write around a table: settings, ruled lines, page headers and closing lines.

use super::grid::Row;
use super::heading::{self, Heading, IsKnown};
use super::numerals::{is_bare_number, starts_as_number};
use crate::text::is_one_of;

/// The first words of the lines with which SPICE ends a table. Analysers write `END`.
const ENDINGS: [&str; 4] = ["total analysis time", "total elapsed time", "cpu time", "end of xyce"];

/// What a file says above its table, as names with their values.
#[derive(Default)]
pub struct Preamble {
    /// Each setting's name, and the cells of its row. The name's cell is left empty, so that the others keep their
    /// columns.
    settings: Vec<(String, Vec<String>)>,
    /// The lines above the header that hold no number.
    titles: Vec<String>,
}

impl Preamble {
    /// Collects settings from rows such as `Sample Interval,1e-6`, and from cells such as `tInc = 1e-6`. A colon may
    /// stand for the `=`. The last of the rows is the header.
    pub(super) fn of(rows: &[Row]) -> Self {
        let mut preamble = Self::default();
        for (index, row) in rows.iter().enumerate() {
            let cells = if let [line] = &row.cells[..] { separated(line) } else { row.cells.clone() };
            if let [name, values @ ..] = &cells[..]
                && !values.is_empty()
            {
                preamble.add(name, values);
            }
            // A line with one setting is read whole, since its unit may have a cell of its own.
            let line = cells.join(" ");
            let whole = Some(&line).filter(|line| line.matches(['=', ':']).count() == 1);
            let texts = whole.into_iter().chain(&cells).chain([&line]);
            for (name, value) in texts.filter_map(|text| text.split_once(['=', ':'])) {
                preamble.add(name, &[value.trim().to_owned()]);
            }
            let has_number = line.split([' ', '=', ':']).any(is_bare_number)
                || cells.iter().any(|cell| starts_as_number(cell));
            if index + 1 < rows.len() && !has_number {
                preamble.titles.push(line);
            }
        }
        preamble
    }

    fn add(&mut self, name: &str, values: &[String]) {
        let name = name.trim_matches(|mark: char| mark.is_whitespace() || "#!:".contains(mark));
        self.settings.push((name.to_owned(), [&[String::new()], values].concat()));
    }

    /// The first number that has one of these names, followed by whatever its name or the next cell gives as its unit.
    pub fn number(&self, names: &[&str]) -> Option<String> {
        self.settings.iter().find_map(|(name, cells)| {
            let heading = Heading::new(name);
            let value = unmarked(cells.get(1).filter(|_| is_one_of(&heading.name, names))?);
            // The next cell is the name of another setting, and no unit, if a number follows it.
            let is_name = |cell: &str| {
                !heading::is_unit(cell) && cells.get(3).is_some_and(|next| starts_as_number(next))
            };
            let beside =
                cells.get(2).filter(|cell| !cell.is_empty() && !starts_as_number(cell) && !is_name(cell));
            let beside = beside.map(|cell| heading::unbracketed(cell));
            let mut units: Vec<&str> = heading.unit.as_deref().into_iter().chain(beside).collect();
            units.dedup();
            units.retain(|_| is_bare_number(&value));
            starts_as_number(&value).then(|| format!("{value} {}", units.join(" ")))
        })
    }

    /// Whether a setting has this word, in small letters, as its whole value.
    pub fn has_value(&self, word: &str) -> bool {
        self.settings.iter().any(|(_, cells)| cells.get(1).is_some_and(|value| is_one_of(value, &[word])))
    }

    /// Whether a line above the header, which holds no number, has this text in any letter case.
    pub fn title_has(&self, text: &str) -> bool {
        self.titles.iter().any(|title| title.to_lowercase().contains(text))
    }

    /// The words of the titles that stand where a unit would: in brackets, or after `in` or `unit`.
    pub(super) fn possible_units(&self) -> impl Iterator<Item = &str> {
        self.titles.iter().flat_map(|title| {
            let words: Vec<&str> =
                title.split([' ', ',', ':', '=', '.']).filter(|word| !word.is_empty()).collect();
            let units = words.iter().enumerate().filter_map(|(index, word)| {
                let is_announced =
                    index > 0 && is_one_of(words[index - 1], &["in", "unit", "units", "en", "в"]);
                let bare = heading::unbracketed(word);
                (is_announced || bare != *word).then_some(bare)
            });
            units.collect::<Vec<_>>()
        })
    }

    /// The unit that the settings state for a column. It may be marked with the channel's name, as in `CH1:V`; or be
    /// the only unit stated; or stand in that column.
    fn unit_of(&self, heading: &Heading, column: usize) -> Option<&str> {
        let is_time = heading.name.eq_ignore_ascii_case("time");
        let names: &[&str] = if is_time {
            &["horizontal units", "horizontal unit"]
        } else {
            &["vertical units", "vertical unit", "vunit", "y_unit_label"]
        };
        let (_, cells) = self.settings.iter().find(|(name, _)| is_one_of(name, names))?;
        let words = || cells.iter().flat_map(|cell| cell.split_whitespace());
        let marked = words().filter_map(|word| word.split_once(':')).find(|(name, _)| *name == heading.name);
        let shared = words().next().filter(|_| words().count() == 1).and_then(|word| word.rsplit(':').next());
        let unit = marked.map(|(_, unit)| unit).or(shared).or(cells.get(column).map(String::as_str));
        unit.filter(|unit| !starts_as_number(unit) && (is_time || column > 0))
    }

    /// Gives the headings that have no unit the one that the settings state.
    pub(super) fn lend_units(&self, headings: &mut [Heading]) {
        for (column, heading) in headings.iter_mut().enumerate() {
            let lacks_unit = heading.unit.is_none() && !heading.name.is_empty();
            if lacks_unit && let Some(unit) = self.unit_of(heading, column) {
                heading.set_unit(unit);
            }
        }
    }
}

/// The cells of a line that the table's separator left whole, as it does above a lone column. A comma between two
/// digits is a decimal mark.
fn separated(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for piece in line.split_inclusive([';', ',']) {
        let ends_in_mark =
            |cell: &str| cell.strip_suffix(',').is_some_and(|whole| whole.ends_with(char::is_numeric));
        match cells.last_mut() {
            Some(last) if ends_in_mark(last) && piece.starts_with(char::is_numeric) => last.push_str(piece),
            _ => cells.push(piece.to_owned()),
        }
    }
    cells.iter().map(|cell| cell.trim_matches([' ', ';', ',', '"']).to_owned()).collect()
}

/// The first channel's value in a text such as `CH1:1 us CH2:1 us`, or else the text itself.
fn unmarked(text: &str) -> String {
    match text.split_once(':').filter(|(channel, _)| !starts_as_number(channel)) {
        Some((_, values)) => {
            values.split_whitespace().take_while(|word| !word.contains(':')).collect::<Vec<_>>().join(" ")
        }
        None => text.to_owned(),
    }
}

/// Takes out ruled lines and the headers of later pages, and cuts off what follows the table's end. If any data were
/// cut off, it returns the number of their first row.
pub(super) fn keep_data(rows: &mut Vec<Row>, header: &Row) -> Option<usize> {
    let is_rule = |row: &Row| {
        row.cell(0).len() > 2 && row.cells.iter().all(|cell| cell.chars().all(|mark| "-=_ ".contains(mark)))
    };
    rows.retain(|row| !is_rule(row) && row.cells != header.cells);
    let is_end = |row: &Row| {
        !starts_as_number(row.cell(0)) && {
            let line = row.cells.join(" ").to_lowercase();
            (row.count_numbers() == 0 && row.cells.iter().any(|cell| cell.eq_ignore_ascii_case("end")))
                || ENDINGS.iter().any(|ending| line.starts_with(ending))
        }
    };
    let cut_off = rows.split_off(1 + rows.iter().skip(1).position(is_end)?);
    cut_off.iter().find(|row| row.is_data()).map(|row| row.number)
}

/// Reads the row under the header into the headings, if it holds their units or the rest of their names, and says
/// whether it did. In a row of units, a number under an unknown heading such as `Increment` becomes a setting.
pub(super) fn join_second_line(
    headings: &mut Vec<Heading>,
    row: &Row,
    preamble: &mut Preamble,
    is_known: IsKnown<'_>,
) -> bool {
    if heading::are_units(headings, &row.cells, is_known) {
        for (heading, cell) in headings.iter_mut().zip(&row.cells) {
            if starts_as_number(cell) && !heading::is_unit(cell) {
                preamble.add(&heading.text, std::slice::from_ref(cell));
                *heading = Heading::new("");
            } else {
                heading.set_unit(cell);
            }
        }
        return true;
    }
    let join = |(heading, cell): (&Heading, &String)| Heading::new(&format!("{} {cell}", heading.text));
    let joined: Vec<Heading> = headings.iter().zip(&row.cells).map(join).collect();
    let count = |headings: &[Heading]| headings.iter().filter(|heading| is_known(heading)).count();
    let continues = row.count_numbers() == 0
        && joined.len() == headings.len()
        && count(&joined) >= count(headings).max(3);
    if continues {
        *headings = joined;
    }
    continues
}
