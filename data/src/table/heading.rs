//! A column's heading: its name, and the unit set off from it.

use super::numerals::starts_as_number;
use crate::quantity::Dimension;
use crate::text::is_one_of;

/// The longest heading, in bytes. A longer text is a note, and only its start is kept.
const LONGEST_HEADING: usize = 300;
/// What stands in the place of a unit for a pure number.
const NO_UNIT: [&str; 8] = ["", "-", "–", "—", "1", "#", "sequence", "value"];
/// Words that may follow `I` in brackets, as in `I(rms)`, and are neither a unit nor the name of a circuit's branch.
const MEASURES: [&str; 8] = ["rms", "peak", "pk", "pu", "pct", "ac", "apk", "apeak"];

/// Whether a heading is one that the caller can use.
pub type IsKnown<'a> = &'a dyn Fn(&Heading) -> bool;

/// A cell of a table's header.
#[derive(Clone, Debug)]
pub struct Heading {
    /// The heading as it is written.
    pub text: String,
    /// The heading without its unit.
    pub name: String,
    /// The unit, from `name (unit)`, `name [unit]`, `name, unit` or `name / unit`, or from a row of units.
    pub unit: Option<String>,
}

impl Heading {
    /// Splits a cell of a header into its name and its unit.
    pub fn new(text: &str) -> Self {
        let text = &text[..text.floor_char_boundary(LONGEST_HEADING)];
        let narrow = text.replace('（', "(").replace('）', ")");
        // Scripts write their header as a comment.
        let bare = narrow.trim_start_matches('#').trim_end_matches(':').trim();
        // An analyser marks which of its traces a column is.
        let bare =
            ["-data", "-Data", "-DATA"].iter().find_map(|mark| bare.strip_suffix(mark)).unwrap_or(bare);
        if let Some((name, unit)) = signal(bare) {
            return Self::of_channel(text, &name, unit);
        }
        let bracketed = [('(', ')'), ('[', ']')].iter().find_map(|&(open, close)| {
            let unclosed = bare.strip_suffix(close)?;
            // Find the bracket that matches the last one: `Re(Z) (Ω)` has two pairs, `h (W/(m² K))` one in another.
            let mut opening =
                unclosed.match_indices(open).map(|(index, _)| (&unclosed[..index], &unclosed[index + 1..]));
            opening.find(|(_, inside)| inside.find(close).is_none_or(|end| inside[..end].contains(open)))
        });
        // The brackets of `Re(Z)` hold no unit.
        let bracketed = bracketed.filter(|(_, inside)| !inside.eq_ignore_ascii_case("z"));
        let set_off = || {
            [",", "/", "\n", " in "]
                .iter()
                .find_map(|mark| bare.split_once(mark).filter(|(_, unit)| *mark != "/" || is_unit(unit)))
        };
        let (name, unit) =
            bracketed.filter(|(name, _)| !name.trim().is_empty()).or_else(set_off).unwrap_or((bare, ""));
        Self::of_channel(text, name.trim_end_matches([',', ' ', '\n']), unit)
    }

    /// A heading whose name and unit are known separately, as a file of channels states them.
    pub fn of_channel(text: &str, name: &str, unit: &str) -> Self {
        let [text, name] =
            [text, name].map(|text| text[..text.floor_char_boundary(LONGEST_HEADING)].to_owned());
        let mut heading = Self { text, name, unit: None };
        heading.set_unit(unit);
        heading
    }

    /// Whether a name, in any letter case, is the heading with or without its unit.
    pub fn is_called(&self, name: &str) -> bool {
        name.eq_ignore_ascii_case(&self.text) || name.eq_ignore_ascii_case(&self.name)
    }

    /// The words of the heading and its unit, in small letters.
    pub fn words(&self) -> Vec<String> {
        let unit = self.unit.as_deref().filter(|unit| !self.text.contains(unit)).unwrap_or_default();
        let whole = format!("{} {unit}", self.text).to_lowercase();
        whole
            .split(|mark: char| !mark.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(Into::into)
            .collect()
    }

    /// Sets the unit, without its brackets, unless the text says that there is none.
    pub(super) fn set_unit(&mut self, unit: &str) {
        let unit = unbracketed(unit);
        if !is_no_unit(unit) {
            self.unit = Some(unit.to_owned());
        }
    }
}

/// The name and unit of a heading that only implies its unit: SPICE's `I(L1)`, `V(out)` and `v1#branch`, and the
/// `CH1V`, `Second` and `in s` of oscilloscopes.
fn signal(text: &str) -> Option<(String, &str)> {
    let lower = text.to_lowercase();
    if let Some(source) = lower.strip_suffix("#branch") {
        return Some((format!("I {source}"), "A"));
    }
    if ["second", "seconds"].contains(&lower.as_str()) {
        return Some(("time".into(), "s"));
    }
    if let Some(unit) = text.strip_prefix("in ").filter(|unit| is_unit(unit)) {
        return Some((String::new(), unit));
    }
    if let Some(number) = text.strip_prefix("CH").and_then(|channel| channel.strip_suffix(['V', 'A'])) {
        return number.parse::<u8>().ok().map(|_| (format!("CH{number}"), &text[text.len() - 1..]));
    }
    let (letter, inside) = text.trim_start_matches('-').strip_suffix(')')?.split_once('(')?;
    let is_name = |dimension: Dimension| {
        inside.starts_with(char::is_alphanumeric)
            && !inside.contains([' ', '(', '%', '/'])
            && !is_one_of(inside, &MEASURES)
            && [dimension, Dimension::Number].iter().all(|dimension| dimension.unit(inside).is_err())
    };
    match letter {
        "I" | "i" | "Ix" | "Id" | "Is" if is_name(Dimension::Current) => Some((format!("I {inside}"), "A")),
        "V" | "v" if is_name(Dimension::Voltage) => Some((format!("V {inside}"), "V")),
        _ => None,
    }
}

fn is_no_unit(text: &str) -> bool {
    NO_UNIT.iter().any(|none| none.eq_ignore_ascii_case(text))
}

pub(super) fn unbracketed(unit: &str) -> &str {
    let unit = unit.trim();
    let inside = |(open, close)| unit.strip_prefix(open)?.strip_suffix(close);
    [('(', ')'), ('[', ']')].into_iter().find_map(inside).unwrap_or(unit).trim()
}

/// Whether a text is a unit of any quantity that a table may hold.
pub(super) fn is_unit(text: &str) -> bool {
    use Dimension::*;
    #[rustfmt::skip]
    let dimensions = [
        Number, Length, Area, Angle, Frequency, Time, Temperature, TemperatureCoefficient, Conductivity,
        Resistivity, Resistance, ResistancePerLength, Current, Voltage, VoltagePerLength, Inductance,
        InductancePerLength,
    ];
    dimensions.iter().any(|dimension| dimension.unit(text).is_ok())
}

/// Whether a row holds the units of the known headings above it, and nothing else under those.
pub(super) fn are_units(headings: &[Heading], cells: &[String], is_known: IsKnown<'_>) -> bool {
    let under_known = headings.iter().zip(cells).filter(|(heading, _)| is_known(heading));
    let units: Vec<&str> =
        under_known.map(|(_, cell)| unbracketed(cell)).filter(|unit| !unit.is_empty()).collect();
    let is_word = |unit: &str| !starts_as_number(unit) && (is_no_unit(unit) || is_unit(unit));
    !units.is_empty() && !starts_as_number(&cells[0]) && units.into_iter().all(is_word)
}

/// Mends a header such as `Order,Current, A`, whose units the commas cut off, if it is then `width` columns wide.
pub(super) fn rejoined(headings: Vec<Heading>, width: usize) -> Vec<Heading> {
    let mut joined: Vec<Heading> = Vec::new();
    for heading in &headings {
        match joined.last_mut() {
            Some(last) if last.unit.is_none() && is_unit(&heading.text) => {
                *last = Heading::new(&format!("{}, {}", last.text, heading.text));
            }
            _ => joined.push(heading.clone()),
        }
    }
    if joined.len() == width { joined } else { headings }
}
