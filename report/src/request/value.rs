//! The types of a request's fields. Each reads the text of a flag, and reads JSON as if it had been typed there.

use serde::de::{Deserialize, Deserializer, Error as _};
use serde_json::Value;
use std::str::FromStr;
use strandline_data::quantity::{self, Dimension};
use strandline_data::{Error, Model, Result};
use strandline_solver::Density;

/// The most threads that may be asked for.
const MOST_THREADS: u64 = 1024;

/// A text or a number of JSON, as it would be typed.
pub fn as_text(json: &Value) -> Option<String> {
    json.as_str().map(String::from).or_else(|| json.as_number().map(ToString::to_string))
}

/// Reads a text or a number by `parse`. A number is in SI, and is given `unit` where typed text would need one.
pub fn typed<'de, D: Deserializer<'de>, T, E: std::fmt::Display>(
    deserializer: D,
    unit: &str,
    parse: impl Fn(&str) -> std::result::Result<T, E>,
) -> std::result::Result<T, D::Error> {
    let json = Value::deserialize(deserializer)?;
    let text = as_text(&json).ok_or_else(|| D::Error::custom("give a number or a text"))?;
    parse(&(text + if json.is_number() { unit } else { "" })).map_err(D::Error::custom)
}

/// Reads a list of texts or numbers, or one alone, for a flag that may be repeated.
pub fn repeated<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Vec<String>, D::Error> {
    let items = match Value::deserialize(deserializer)? {
        Value::Null => Vec::new(),
        Value::Array(items) => items,
        single => vec![single],
    };
    items
        .iter()
        .map(|item| as_text(item).ok_or_else(|| D::Error::custom("give numbers or texts, in a flat list")))
        .collect()
}

macro_rules! values {
    ($($(#[$doc:meta])* $name:ident($inner:ty) $(in $unit:literal)? = $parse:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(pub $inner);

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                $parse(text).map(Self)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                typed(deserializer, concat!($($unit)?), Self::from_str)
            }
        }

        impl From<&$name> for $inner {
            fn from(value: &$name) -> Self {
                value.0.clone()
            }
        }
    )*};
}

values! {
    Capacitance(f64) = any(Dimension::CapacitancePerLength);
    /// A column's heading, or its number from 1.
    ColumnName(String) = |text: &str| Ok(text.to_owned());
    Count(usize) = whole;
    Current(f64) = any(Dimension::Current);
    /// The one frequency of a picture.
    FigureFrequency(f64) = one_frequency;
    FixedMesh(Density) = density;
    Frequency(f64) = any(Dimension::Frequency);
    HeatTransfer(f64) = any(Dimension::HeatTransfer);
    LineLength(f64) in " m" = positive(Dimension::Length);
    Memory(u64) = memory;
    Number(f64) = any(Dimension::Number);
    RatedCurrent(f64) = positive(Dimension::Current);
    Resistance(f64) = positive(Dimension::Resistance);
    SampleLength(f64) in " m" = any(Dimension::Length);
    Seed(u64) = whole;
    Temperature(f64) = any(Dimension::Temperature);
    Threads(usize) = threads;
    Voltage(f64) = positive(Dimension::Voltage);
}

/// The plain value of a field, if it is given.
pub fn given<'a, T: From<&'a V>, V>(field: &'a Option<V>) -> Option<T> {
    field.as_ref().map(T::from)
}

/// Lets JSON name the values of some enums as their flags do, in any letter case.
macro_rules! choices {
    ($($name:ty),*) => {$(
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                $crate::request::value::typed(deserializer, "", $crate::request::value::choice)
            }
        }
    )*};
}
pub(super) use choices;

pub fn choice<T: clap::ValueEnum>(text: &str) -> std::result::Result<T, String> {
    let names = T::value_variants()
        .iter()
        .filter_map(|variant| Some(variant.to_possible_value()?.get_name().to_owned()));
    T::from_str(text, true).map_err(|_| format!("[possible values: {}]", Vec::from_iter(names).join(", ")))
}

fn any(dimension: Dimension) -> impl Fn(&str) -> Result<f64> {
    move |text| quantity::parse(text, dimension)
}

/// Reads a size that cannot be zero or negative.
fn positive(dimension: Dimension) -> impl Fn(&str) -> Result<f64> {
    move |text| quantity::positive(quantity::parse(text, dimension)?, dimension)
}

fn whole<T: FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| Error::input("that is not a whole number", "write one such as 100"))
}

fn threads(text: &str) -> Result<usize> {
    match whole(text)? {
        count @ 1..=MOST_THREADS => Ok(count as usize),
        count => Err(Error::input(format!("{count} is not from 1 to {MOST_THREADS}"), "")),
    }
}

fn one_frequency(text: &str) -> Result<f64> {
    match quantity::frequency_list(text)?[..] {
        [frequency] => Ok(frequency),
        _ => Err(Error::input("a figure shows one frequency", "give one, as in --at 2kHz")),
    }
}

fn memory(text: &str) -> Result<u64> {
    match quantity::parse(text, Dimension::Memory)? {
        ..1.0 => Err(Error::input("that leaves no memory", "give a size such as 500MB")),
        bytes => Ok(bytes as u64),
    }
}

fn density(text: &str) -> Result<Density> {
    let (kind, count) = text.split_once(':').unwrap_or(("graded", text));
    match (kind, count.parse()) {
        ("graded", Ok(count @ 1..)) => Ok(Density::Graded(count)),
        ("constant", Ok(count @ 1..)) => Ok(Density::GradedConstant(count)),
        ("uniform", Ok(count @ 1..)) => Ok(Density::Uniform(count)),
        _ => Err(Error::input("not a density", "write graded:N, constant:N or uniform:N, with N from 1")),
    }
}

/// The frequencies to solve at.
#[derive(clap::Args, Debug, Default, serde::Deserialize)]
#[serde(default)]
pub struct Frequencies {
    /// In place of the case's: a list (50,1k) or a log-spaced range FROM:TO:POINTS (50:1M:41); 0 is DC
    #[arg(short, long, value_name = "LIST", allow_hyphen_values = true)]
    #[serde(deserialize_with = "repeated")]
    frequencies: Vec<String>,
}

impl Frequencies {
    /// The frequencies that are given, if any are, in Hz.
    pub fn given(&self) -> Result<Option<Vec<f64>>> {
        let list = self.frequencies.join(",");
        let parse = || quantity::frequency_list(&list).map_err(|error| error.within(format!("-f {list}")));
        (!self.frequencies.is_empty()).then(parse).transpose()
    }

    /// The frequencies that are given, or else those of the case, in Hz.
    pub fn or_from(&self, model: &Model) -> Result<Vec<f64>> {
        model.frequencies_or(self.given()?.as_deref()).map(<[f64]>::to_vec)
    }
}
