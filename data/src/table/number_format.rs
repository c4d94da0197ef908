//! What the number format of a workbook's cell says about its value: a percentage, or a unit as in `0.0 "kHz"`.
//!
//! The grammar is that of ECMA-376, part 1, clause 18.8.31.

use super::decimals;
use crate::quantity::tidy;
use strandline_mesh::number::exact;

/// The sections of a number format. The first whose condition holds shows the value.
#[derive(Default)]
pub(super) struct NumberFormat(Vec<Section>);

struct Section {
    /// What stands in brackets such as `[>=1000]`: the signs of comparison, and the number.
    condition: Option<(String, f64)>,
    /// The shown number over the stored one. A `%` multiplies by 100, and each comma after the digits divides by 1000.
    factor: f64,
    /// The text that is shown after the number.
    unit: String,
}

impl NumberFormat {
    pub(super) fn parse(code: &str) -> Self {
        let (mut characters, mut sections) = (code.chars().peekable(), Vec::new());
        while characters.peek().is_some() {
            sections.push(Section::parse(&mut characters));
        }
        Self(sections)
    }

    /// A number as the spreadsheet shows it, with its unit, but with all its digits.
    pub(super) fn text(&self, stored: f64) -> String {
        match self.0.iter().find(|section| section.shows(stored)) {
            Some(Section { factor, unit, .. })
                if unit.contains(|sign: char| sign.is_alphabetic() || "%°".contains(sign)) =>
            {
                format!("{} {}", decimals::unmistakable(exact(tidy(factor * stored))), unit.trim())
            }
            _ => decimals::unmistakable(exact(stored)),
        }
    }
}

impl Section {
    /// Reads up to the next semicolon.
    fn parse(characters: &mut impl Iterator<Item = char>) -> Self {
        let (mut condition, mut unit, mut is_percentage) = (None, String::new(), false);
        let (mut has_digits, mut commas, mut bare) = (false, 0, String::new());
        while let Some(character) = characters.next() {
            bare.push(character.to_ascii_lowercase());
            match character {
                ';' => break,
                // What stands before a digit is no unit, and a comma there groups thousands.
                _ if "0#?@".contains(character) || bare.ends_with("general") => {
                    (has_digits, commas) = (true, 0);
                    unit.clear();
                }
                ',' => commas += 1,
                '.' => {}
                '%' => is_percentage = true,
                '"' => unit.extend(characters.by_ref().take_while(|&next| next != '"')),
                '\\' => unit.extend(characters.next()),
                '[' => {
                    let inside: String = characters.by_ref().take_while(|&next| next != ']').collect();
                    let number = inside.trim_start_matches(['<', '=', '>']);
                    let signs = &inside[..inside.len() - number.len()];
                    let limit = number.trim().parse().ok().filter(|_| !signs.is_empty());
                    condition = condition.or(limit.map(|limit| (signs.to_owned(), limit)));
                }
                // The character after one of these only pads the cell.
                '_' | '*' => drop(characters.next()),
                _ => unit.push(character),
            }
        }
        let factor = if is_percentage { 100.0 } else { 1.0 } / 1e3f64.powi(commas);
        let unit = if is_percentage { format!("%{unit}") } else { unit };
        Self { condition, factor, unit: if has_digits { unit } else { String::new() } }
    }

    fn shows(&self, stored: f64) -> bool {
        self.condition.as_ref().is_none_or(|(signs, limit)| {
            [('<', stored < *limit), ('=', stored == *limit), ('>', stored > *limit)]
                .iter()
                .any(|&(sign, holds)| holds && signs.contains(sign))
        })
    }
}
