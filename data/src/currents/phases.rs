//! Which driven conductor a column's label names.

use crate::table::Column;
use strandline_solver::Case;

/// What the three phases are usually called; Russian tables have Cyrillic letters that look the same.
const PHASES: [[&str; 7]; 3] = [
    ["a", "ia", "l1", "il1", "i1", "1", "а"],
    ["b", "ib", "l2", "il2", "i2", "2", "в"],
    ["c", "ic", "l3", "il3", "i3", "3", "с"],
];
/// The other names of three phases, in their sequence. They count only as a whole set, since each letter has other
/// meanings: the B of red, yellow and blue is the third phase.
const OTHER_PHASES: [[&str; 3]; 3] = [["r", "y", "b"], ["r", "s", "t"], ["u", "v", "w"]];
/// What the sum of the phases' currents is called.
const NEUTRAL: [&str; 13] =
    ["n", "in", "neutral", "0", "i0", "3i0", "io", "e", "ie", "earth", "ground", "residual", "нейтрали"];

/// The port that each column names, if any, as an index into the case's ports.
pub fn ports_of(columns: &[Column], case: &Case) -> Vec<Option<usize>> {
    let named = |port_of: &dyn Fn(&str) -> Option<usize>| -> Vec<_> {
        columns
            .iter()
            .map(|column| port_of(&column.label).or_else(|| port_of(&column.label_with_unit)))
            .collect()
    };
    let count = case.ports().len();
    let is_whole = |ports: &Vec<Option<usize>>| (0..count).all(|port| ports.contains(&Some(port)));
    let usual = named(&|label| port_named(label, case));
    let others = OTHER_PHASES.iter().filter(|_| count == 3).map(|letters| {
        named(&|label| {
            let label = normalised(label);
            letters.iter().position(|&letter| letter == label.strip_prefix('i').unwrap_or(&label))
        })
    });
    std::iter::once(usual.clone()).chain(others).find(is_whole).unwrap_or(usual)
}

/// The port that a label names: by its conductor's name or, in a case of three ports, by its phase.
pub fn port_named(label: &str, case: &Case) -> Option<usize> {
    let (label, ports) = (normalised(label), case.ports());
    let by_name = ports.iter().position(|&port| normalised(&case.section.conductors()[port].name) == label);
    let by_phase = || PHASES.iter().position(|names| ports.len() == 3 && names.contains(&label.as_str()));
    by_name.filter(|_| !label.is_empty()).or_else(by_phase)
}

/// Whether a column's label says that it is not the current of the first of several ports.
pub fn is_of_another_conductor(column: &Column, case: &Case) -> bool {
    match ports_of(std::slice::from_ref(column), case)[0] {
        Some(port) => port > 0,
        None => case.ports().len() > 1 && NEUTRAL.contains(&normalised(&column.label).as_str()),
    }
}

/// The letters and digits of a label, in small letters and without the word for a phase.
fn normalised(label: &str) -> String {
    let lower = label.to_lowercase();
    let words = lower.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !["phase", "фаза", "фазы"].contains(word)).collect()
}
