//! The variants of a sweep, numbered from 1: the rows of `--table` times the values of each `--vary`.

use crate::case::{CaseFile, Key, assignment};
use crate::failure::{Failure, Result};
use crate::quantity::{self, Dimension};
use std::path::Path;

/// The most variants in one sweep.
const MAX_VARIANTS: usize = 1_000_000;

pub struct Variants(Vec<Axis>);

/// Keys that change together.
pub struct Axis {
    pub keys: Vec<Key>,
    /// Row by row, a value for each key.
    pub values: Vec<Setting>,
}

/// The value of a key in one variant.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(untagged)]
pub enum Setting {
    /// In SI.
    Number(f64),
    /// A name, a list, or something that its variant will fail on.
    Text(String),
}

impl Setting {
    pub fn new(file: &CaseFile, key: &Key, text: &str) -> Self {
        let number = key.single_dimension().and_then(|_| file.quantity(key, text).ok());
        number.map_or_else(|| Self::Text(text.trim().to_owned()), Self::Number)
    }
}

impl Axis {
    fn rows(&self) -> usize {
        self.values.len() / self.keys.len()
    }
}

impl Variants {
    pub fn new(file: &CaseFile, table: Option<&Path>, varied: &[String]) -> Result<Self> {
        let mut variants =
            Self(Vec::from_iter(table.map(|path| super::table::axis(file, path)).transpose()?));
        // No range is spelt out until all are known to be within the limit.
        let (mut count, mut axes) = (variants.count(), Vec::new());
        for text in varied {
            let axis = varied_axis(file, text, &mut count);
            axes.push(axis.map_err(|failure| failure.within(format_args!("--vary {text}")))?);
        }
        let spelt_out = |(key, runs): (Key, Vec<Run>)| Axis {
            keys: vec![key],
            values: runs.into_iter().flatten().collect(),
        };
        variants.0.extend(axes.into_iter().map(spelt_out));
        let keys: Vec<_> = variants.keys().collect();
        for (index, key) in keys.iter().enumerate() {
            if let Some(other) = keys[..index].iter().find(|other| other.collides_with(key)) {
                let cause = format!("`{}` and `{}` set the same value twice", other.name, key.name);
                return Err(Failure::input(cause, "vary only one of them"));
            }
            if key.name == "length_unit" {
                return Err(Failure::input("`length_unit` cannot be varied", "give each length its unit"));
            }
        }
        Ok(variants)
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(Axis::rows).product()
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.0.iter().flat_map(|axis| &axis.keys)
    }

    /// A variant's value of each key. The last axis changes fastest.
    pub fn settings(&self, number: usize) -> impl Iterator<Item = (&Key, &Setting)> {
        let mut stride = self.count();
        self.0.iter().flat_map(move |axis| {
            stride /= axis.rows();
            let row = (number - 1) / stride % axis.rows();
            axis.keys.iter().zip(&axis.values[row * axis.keys.len()..])
        })
    }

    pub fn apply(&self, number: usize, base: &CaseFile) -> Result<CaseFile> {
        let mut file = base.clone();
        for (key, setting) in self.settings(number) {
            match setting {
                Setting::Number(value) => file.set_number(key, *value)?,
                Setting::Text(text) => file.set_text(key, text, &format!("{}={text}", key.name))?,
            }
        }
        Ok(file)
    }
}

pub fn within_limit(count: f64) -> Result<()> {
    if count > MAX_VARIANTS as f64 {
        let cause = format!("{count} variants are over the limit of {MAX_VARIANTS}");
        return Err(Failure::input(cause, "take fewer values, or split the work into several sweeps"));
    }
    Ok(())
}

/// One value, or a range.
type Run = Box<dyn Iterator<Item = Setting>>;

/// Multiplies `count` by its number of values.
fn varied_axis(file: &CaseFile, text: &str, count: &mut usize) -> Result<(Key, Vec<Run>)> {
    let (key, list) = assignment(text)?;
    let (key, mut runs, mut values) = (file.key(key)?, Vec::<Run>::new(), 0.0);
    for item in items(list) {
        match item.split(':').collect::<Vec<_>>()[..] {
            [""] => return Err(Failure::input("a value is empty", "write the list as in 1mm,2mm,3mm")),
            [from, to, points, ref spacing @ ..] if key.single_dimension().is_some() => {
                let ends = [file.quantity(&key, from)?, file.quantity(&key, to)?];
                let points = quantity::parse(points, Dimension::Number)?;
                runs.push(Box::new(range(ends, points, spacing)?));
                values += points;
            }
            [_, _] if key.single_dimension().is_some() => {
                let fix = "write FROM:TO:POINTS";
                return Err(Failure::input("a range needs its number of points", fix));
            }
            _ => {
                runs.push(Box::new(std::iter::once(Setting::new(file, &key, item))));
                values += 1.0;
            }
        }
    }
    within_limit(*count as f64 * values)?;
    *count *= values as usize;
    Ok((key, runs))
}

/// Parts a list at the commas that are outside brackets and quotes.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0, false);
    let separates = move |character| {
        match character {
            '"' => quoted = !quoted,
            '[' | '{' if !quoted => depth += 1,
            ']' | '}' if !quoted => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0 && !quoted
    };
    list.split(separates).map(|item| item.trim().trim_matches('"'))
}

fn range(
    [from, to]: [f64; 2],
    points: f64,
    spacing: &[&str],
) -> Result<impl Iterator<Item = Setting> + use<>> {
    let is_log = match spacing {
        [] | ["lin"] => false,
        ["log"] if from.min(to) > 0.0 => true,
        ["log"] => {
            return Err(Failure::input("a log-spaced range needs both ends above 0", "leave out :log"));
        }
        _ => return Err(Failure::input("this is not a range", "write FROM:TO:POINTS or FROM:TO:POINTS:log")),
    };
    Ok(quantity::spaced([from, to], points, is_log)?.map(Setting::Number))
}
