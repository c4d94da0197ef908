//! A report's page: what a command puts on it, and which frequencies its selector offers.

mod html;

use super::Figure;
use crate::output::{Table, exact, frequency_name, significant};
use crate::quantity::tidy;

/// Of a longer sweep, the selector offers this many frequencies, evenly spread.
const MOST_FRAMES: usize = 48;

/// What the command line asks of a page.
#[derive(Clone, Copy)]
pub struct Request {
    /// In Hz.
    pub at: Option<f64>,
    /// Files of single figures need no other frequency.
    pub has_selector: bool,
}

pub struct Page {
    case: String,
    /// What the command does.
    subject: &'static str,
    /// Lines under the title.
    pub lead: Vec<String>,
    /// The main results: a name, and one value or one for each frame.
    pub facts: Vec<(String, Vec<String>)>,
    /// Whether the results are as accurate as was asked, and in what words.
    pub verdict: (bool, String),
    pub warnings: Vec<String>,
    pub chapters: Vec<Chapter>,
    /// The indices of the frequencies that the selector offers, from the lowest.
    pub frames: Vec<usize>,
    /// Those frequencies, in Hz.
    pub frequencies: Vec<f64>,
    /// The frame that the page opens with.
    pub shown: usize,
}

#[derive(Default)]
pub struct Chapter {
    pub title: String,
    /// Above all else.
    pub notes: Vec<String>,
    pub figures: Vec<Figure>,
    pub tables: Vec<(String, Table)>,
}

impl Chapter {
    pub fn of_figures(title: impl Into<String>, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { title: title.into(), figures: Vec::from_iter(figures), ..Self::default() }
    }

    pub fn of_tables<T: Into<String>>(title: &str, tables: impl IntoIterator<Item = (T, Table)>) -> Self {
        let tables = tables.into_iter().map(|(title, table)| (title.into(), table)).collect();
        Self { title: title.into(), tables, ..Self::default() }
    }

    pub fn noted(self, notes: impl IntoIterator<Item = String>) -> Self {
        Self { notes: Vec::from_iter(notes), ..self }
    }
}

impl Page {
    /// It opens at the frequency nearest to the one asked for, or else at the lowest above DC.
    pub fn new(case: &str, subject: &'static str, frequencies: &[f64], request: Request) -> Self {
        let mut frames: Vec<_> = (0..frequencies.len()).collect();
        frames.sort_by(|&a, &b| frequencies[a].total_cmp(&frequencies[b]));
        frames.dedup_by_key(|index| frequencies[*index]);
        let distance = |index: &usize| match request.at {
            Some(at) => (frequencies[*index].max(1e-300).ln() - at.max(1e-300).ln()).abs(),
            None => f64::from(frequencies[*index] == 0.0),
        };
        let shown = frames.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let last = frames.len().saturating_sub(1);
        let spread: Vec<_> = (0..MOST_FRAMES).map(|step| step * last / (MOST_FRAMES - 1)).collect();
        let is_offered = |&(rank, index): &(usize, usize)| {
            Some(index) == shown || request.has_selector && spread.contains(&rank)
        };
        let frames: Vec<_> =
            frames.into_iter().enumerate().filter(is_offered).map(|(_, index)| index).collect();
        Self {
            case: case.into(),
            subject,
            lead: Vec::new(),
            facts: Vec::new(),
            verdict: (true, String::new()),
            warnings: Vec::new(),
            chapters: Vec::new(),
            shown: frames.iter().position(|&index| Some(index) == shown).unwrap_or(0),
            frequencies: frames.iter().map(|&index| frequencies[index]).collect(),
            frames,
        }
    }

    pub fn fact(&mut self, name: impl Into<String>, value: String) {
        self.facts.push((name.into(), vec![value]));
    }

    /// States the worst of the relative error estimates against the tolerance.
    pub fn judge(&mut self, converged: bool, errors: impl IntoIterator<Item = f64>, tolerance: f64) {
        let (side, tolerance) =
            (if converged { "within" } else { "NOT within" }, exact(tidy(100.0 * tolerance)));
        let words = match errors.into_iter().reduce(f64::max).map(|error| 100.0 * error) {
            Some(percent) => {
                let error = if percent < 1e-4 { "under 0.0001".into() } else { significant(percent, 2) };
                format!("Estimated error {error} % at worst: {side} the tolerance of {tolerance} %.")
            }
            None => "This model has no error estimate.".into(),
        };
        self.verdict = (converged, words);
    }

    /// One figure as an SVG file; by default the first.
    pub fn figure_file(&self, name: Option<&str>) -> Option<String> {
        let mut figures = self.chapters.iter().flat_map(|chapter| &chapter.figures);
        Some(figures.find(|figure| name.is_none_or(|name| name == figure.name))?.file(&self.case, self.shown))
    }

    fn frequency_names(&self) -> impl Iterator<Item = String> {
        self.frequencies.iter().copied().map(frequency_name)
    }
}
