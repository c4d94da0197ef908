//! The impedance in a table, from whichever pair of quantities an analyser was set to show.

use super::touchstone::impedance_of_reflection;
use crate::quantity::Dimension::{self, *};
use crate::table::{ANGLE, Column, ColumnKind, Heading, InputTable};
use crate::{Error, FilePlace, Result, Setting};
use std::f64::consts::TAU;
use std::ops::Mul;
use strandline_mesh::number::brief;
use strandline_solver::num_complex::Complex64;

const fn kind(names: &'static [&'static str], dimensions: &'static [Dimension]) -> ColumnKind {
    ColumnKind { names, dimensions, is_known_by_unit: false }
}

const OHMS: &[Dimension] = &[Resistance, ResistancePerLength];
const HENRIES: &[Dimension] = &[Inductance, InductancePerLength];
#[rustfmt::skip]
const RESISTANCE: ColumnKind = kind(
    &["resistance", "r", "rs", "rp", "rac", "esr", "re", "real", "zreal", "zre", "z'", "сопротивление", "widerstand",
      "résistance"],
    OHMS,
);
#[rustfmt::skip]
const REACTANCE: ColumnKind = kind(
    &["reactance", "x", "xs", "xp", "im", "imag", "imaginary", "zimag", "zim", "z''", "reaktanz", "réactance"],
    OHMS,
);
const MAGNITUDE: ColumnKind =
    kind(&["impedance", "z", "|z|", "zmod", "magnitude", "mag", "abs", "impedanz", "импеданс"], OHMS);
const INDUCTANCE: ColumnKind =
    kind(&["inductance", "l", "ls", "lp", "индуктивность", "induktivität"], HENRIES);
const QUALITY: ColumnKind = kind(&["q", "quality", "добротность"], &[Number]);
/// The dissipation factor D = 1/Q, as an LCR meter shows it.
const DISSIPATION: ColumnKind = kind(&["d", "dissipation"], &[Number]);
/// The reference resistance of a file that states none, in Ω.
pub const USUAL_REFERENCE: f64 = 50.0;
/// The settings that state the reference resistance.
const REFERENCE_NAMES: [&str; 4] = ["reference impedance", "reference resistance", "system impedance", "z0"];
/// The words that put an element in the parallel equivalent circuit.
const PARALLEL: [&str; 10] =
    ["parallel", "par", "p", "rp", "xp", "lp", "shunt", "parallèle", "параллельное", "параллельная"];
/// The words that mark a resistance as another than that of the conductor at the row's frequency.
const UNRELATED: [&str; 9] =
    ["dc", "direct", "gleichstrom", "постоянному", "insulation", "изоляции", "contact", "reference", "ref"];
/// Two readings of one impedance agree if their angles are this close, in radians. That allows for a phase in whole
/// degrees, or a Q with two decimals.
const SAME_ANGLE: f64 = 0.01;

/// What a column of ohms or henries is an element of.
#[derive(Clone, Copy, PartialEq)]
enum Circuit {
    Series,
    Parallel,
    Unrelated,
}

impl Circuit {
    fn of(heading: &Heading) -> Self {
        let words = heading.words();
        let has = |marks: &[&str]| words.iter().any(|word| marks.contains(&word.as_str()));
        match (has(&UNRELATED), has(&PARALLEL)) {
            (true, _) => Self::Unrelated,
            (_, true) => Self::Parallel,
            _ => Self::Series,
        }
    }
}

/// Whether a heading names a quantity that an impedance can be found from.
pub fn is_known(heading: &Heading) -> bool {
    [RESISTANCE, REACTANCE, MAGNITUDE, INDUCTANCE, QUALITY].iter().any(|kind| kind.knows(heading))
        || reflection_part(heading).is_some()
}

/// The impedance in each row of a table.
pub struct Impedances {
    /// The resistances, in Ω/m.
    pub resistances: Vec<f64>,
    /// The reactances, in Ω/m, if the table has them.
    pub reactances: Option<Vec<f64>>,
}

/// Reads a table's columns per metre of the sample.
pub struct ImpedanceReader {
    pub table: InputTable,
    /// The frequency of each row, in Hz.
    pub frequencies: Vec<f64>,
    /// The length of the sample, in m, if it was given.
    pub length: Option<f64>,
    /// Whether any column was divided by the sample's length.
    pub length_used: bool,
    /// Each quantity that was read, with its column and unit, in words.
    pub readings: Vec<String>,
}

impl ImpedanceReader {
    /// Each row's resistance and, if the table has it, its reactance, in Ω/m. `chosen` names the column of the series
    /// resistance. Without it, the headings tell; where they give the resistance in two ways, those must agree.
    pub fn impedances(&mut self, chosen: Option<&str>) -> Result<Impedances> {
        let about_column = |error: Error| error.about(Setting::Column);
        let resistance = match chosen {
            Some(name) => {
                let index = self.table.index_of(name).map_err(about_column)?;
                Some(self.table.column_at(index, &RESISTANCE)?)
            }
            None => self.element(&RESISTANCE, Circuit::Series).map_err(about_column)?,
        };
        let Some(column) = resistance else {
            let impedances =
                self.without_resistance()?.ok_or_else(|| about_column(self.lacks_resistance()))?;
            let (resistances, reactances) = impedances.iter().map(|z| (z.re, z.im)).unzip();
            return Ok(Impedances { resistances, reactances: Some(reactances) });
        };
        let resistances = self.per_metre("the series resistance", &column, true)?;
        if chosen.is_none() {
            self.check_resistances(&column, &resistances).map_err(about_column)?;
        }
        let reactances = match self.reactances(Circuit::Series)? {
            None => self.x_over_r()?.map(|ratios| paired(&resistances, &ratios, f64::mul)),
            given => given,
        };
        Ok(Impedances { resistances, reactances })
    }

    /// Each row's impedance, in Ω/m, from the first of these that the table has: S11; |Z| and its angle; X or L with
    /// X/R; two of Rp, Lp and X/R.
    fn without_resistance(&mut self) -> Result<Option<Vec<Complex64>>> {
        if let Some((reflections, reference)) = self.reflections()? {
            let length = self.sample_length()?;
            return Ok(Some(
                reflections.iter().map(|&s11| impedance_of_reflection(s11, reference) / length).collect(),
            ));
        }
        if let Some((magnitudes, angles)) = self.magnitude()?.zip(self.table.find(&ANGLE)?) {
            let magnitudes = self.per_metre("|Z|", &magnitudes, true)?;
            return Ok(Some(paired(
                &magnitudes,
                &self.per_metre("its angle", &angles, false)?,
                Complex64::from_polar,
            )));
        }
        let parallel_resistance = self.element(&RESISTANCE, Circuit::Parallel)?;
        let parallel_resistances = parallel_resistance
            .map(|column| self.per_metre("the parallel resistance", &column, true))
            .transpose()?;
        let in_parallel = |r: f64, x: f64| Complex64::new(1.0 / r, -1.0 / x).inv();
        let parallel_reactances = self.reactances(Circuit::Parallel)?;
        if let Some((resistances, reactances)) =
            parallel_resistances.as_ref().zip(parallel_reactances.as_ref())
        {
            return Ok(Some(paired(resistances, reactances, in_parallel)));
        }
        let Some(ratios) = self.x_over_r()? else { return Ok(None) };
        Ok(match (parallel_resistances, parallel_reactances) {
            (Some(resistances), _) => {
                Some(paired(&resistances, &ratios, |r, ratio| in_parallel(r, r / ratio)))
            }
            (_, Some(reactances)) => Some(paired(&reactances, &ratios, |x, ratio| in_parallel(x * ratio, x))),
            _ => self
                .reactances(Circuit::Series)?
                .map(|reactances| paired(&reactances, &ratios, |x, ratio| Complex64::new(x / ratio, x))),
        })
    }

    /// Refuses a column of resistances that the rest of the file contradicts, as it does a parallel resistance or one at
    /// DC that is headed as plain `R`.
    fn check_resistances(&mut self, column: &Column, resistances: &[f64]) -> Result<()> {
        let fix = "remove the column if it is not the series resistance, or choose it if it is";
        let says_series = self.table.headings[column.index]
            .words()
            .iter()
            .any(|word| ["rs", "series", "esr"].contains(&word.as_str()));
        if self.table.preamble.has_value("parallel") && !says_series {
            let predicate = "may be a parallel resistance, since a setting above the table says so";
            let fix = "head the columns Rp and Lp if it is, or choose it if it is the series resistance";
            return Err(self.table.column_error(column.index, predicate, fix));
        }
        // The other columns are only compared, so they leave no trace, and a fault in them is no matter here.
        let (readings, warnings, length_used) =
            (self.readings.len(), self.table.warnings.len(), self.length_used);
        let others = self.without_resistance().ok().flatten().unwrap_or_default();
        self.readings.truncate(readings);
        self.table.warnings.truncate(warnings);
        self.length_used = length_used;
        let differs = |(other, &r): (&Complex64, &f64)| {
            (other.im.atan2(r) - other.arg()).abs() > SAME_ANGLE && other.im != 0.0
        };
        let Some(row) = others.iter().zip(resistances).position(differs) else { return Ok(()) };
        let [read, other] = [resistances[row], others[row].re].map(brief);
        let cause = format!("it gives R = {read} Ω/m, and the row's other columns give {other} Ω/m");
        Err(self.table.cell_place(&self.table.rows[row], column.index).error(cause, fix))
    }

    /// The error for a table that gives no series resistance. It names a resistance that was passed over.
    fn lacks_resistance(&self) -> Error {
        let Some(column) =
            self.table.candidates(&RESISTANCE).into_iter().find(|column| RESISTANCE.claims(column))
        else {
            return self.table.lacks(&RESISTANCE);
        };
        let (predicate, fix) = match Circuit::of(&self.table.headings[column.index]) {
            Circuit::Parallel => (
                "is a parallel resistance",
                "add the parallel inductance or Q, or choose it as the series one",
            ),
            _ => ("is not the series resistance at each frequency", "add that, or choose this one as it"),
        };
        self.table.column_error(column.index, predicate, fix)
    }

    /// The column of a resistance, reactance or inductance in one of the equivalent circuits.
    fn element(&self, kind: &ColumnKind, circuit: Circuit) -> Result<Option<Column>> {
        self.table.find_where(kind, |column| Circuit::of(&self.table.headings[column.index]) == circuit)
    }

    /// A column's values in SI. Ohms and henries, which are of the whole sample, are divided by its length.
    pub fn per_metre(&mut self, quantity: &str, column: &Column, must_be_positive: bool) -> Result<Vec<f64>> {
        self.readings.push(format!("{quantity} from {}", self.table.described(column)));
        let divisor =
            if matches!(column.dimension, Resistance | Inductance) { self.sample_length()? } else { 1.0 };
        // Electrochemists list −Im Z, and the phase's opposite.
        let sign = if self.table.headings[column.index].text.starts_with(['-', '−']) { -1.0 } else { 1.0 };
        let values = self.table.values(column, "over 0", |value| sign * value > 0.0 || !must_be_positive)?;
        Ok(values.into_iter().map(|value| sign * value / divisor).collect())
    }

    fn sample_length(&mut self) -> Result<f64> {
        self.length_used = true;
        self.length.ok_or_else(|| unknown_length(&self.table.place))
    }

    /// The column of |Z|. A heading such as `Impedance: Imaginary` names the impedance too, but is not that column.
    fn magnitude(&self) -> Result<Option<Column>> {
        Ok(self.table.find(&MAGNITUDE)?.filter(|column| !REACTANCE.knows(&self.table.headings[column.index])))
    }

    /// Each row's reactance in one of the circuits, in Ω/m, from a column of X or else as 2π f L.
    fn reactances(&mut self, circuit: Circuit) -> Result<Option<Vec<f64>>> {
        let name = |element| {
            format!("the {} {element}", if circuit == Circuit::Series { "series" } else { "parallel" })
        };
        let is_plain = |column: &Column| column.label.is_empty();
        let reactance = self.element(&REACTANCE, circuit)?;
        // Beside a plain L, a heading such as `zc_imag_ohm` is another quantity's.
        let inductance = match &reactance {
            Some(column) if is_plain(column) => None,
            Some(_) => self.element(&INDUCTANCE, circuit)?.filter(is_plain),
            None => self.element(&INDUCTANCE, circuit)?,
        };
        let Some(column) = inductance else {
            return reactance.map(|column| self.per_metre(&name("reactance"), &column, false)).transpose();
        };
        let inductances = self.per_metre(&name("inductance"), &column, false)?;
        Ok(Some(paired(&self.frequencies, &inductances, |frequency, l| TAU * frequency * l)))
    }

    /// Each row's X/R in the series circuit: from the phase angle, from Q, or from D = 1/Q.
    fn x_over_r(&mut self) -> Result<Option<Vec<f64>>> {
        let sources = [
            ("the angle", ANGLE, f64::tan as fn(f64) -> f64),
            ("Q", QUALITY, |q| q),
            ("D", DISSIPATION, f64::recip),
        ];
        for (quantity, kind, to_ratio) in sources {
            if let Some(column) = self.table.find(&kind)? {
                return Ok(Some(
                    self.per_metre(quantity, &column, false)?.into_iter().map(to_ratio).collect(),
                ));
            }
        }
        Ok(None)
    }

    /// Each row's reflection coefficient S11 and their reference resistance in Ω, if the table is a network analyser's.
    fn reflections(&mut self) -> Result<Option<(Vec<Complex64>, f64)>> {
        let table = &mut self.table;
        let part = |names: &[&str]| {
            let is_named =
                |heading| reflection_part(heading).is_some_and(|part| names.contains(&part.as_str()));
            table.headings.iter().position(is_named).map(|index| table.numbers(index)).transpose()
        };
        let cartesian = part(&["real", "re"])?.zip(part(&["imag", "im", "imaginary"])?);
        let reflections = match (cartesian, part(&["deg", "phase", "phasedeg"])?) {
            (Some((real, imaginary)), _) => paired(&real, &imaginary, Complex64::new),
            (None, Some(angles)) => {
                let decibels = part(&["db", "logmagdb"])?
                    .map(|levels| levels.iter().map(|level| 10f64.powf(level / 20.0)).collect());
                let Some(magnitudes) = decibels.or(part(&["mag", "linmag"])?) else { return Ok(None) };
                paired(&magnitudes, &angles, |magnitude, angle| {
                    Complex64::from_polar(magnitude, angle.to_radians())
                })
            }
            _ => return Ok(None),
        };
        let reference = table.setting(&REFERENCE_NAMES, Resistance)?.unwrap_or_else(|| {
            let message =
                format!("S11 was taken to refer to {USUAL_REFERENCE} Ω; a Touchstone file would state that");
            table.warnings.push(table.place.warning(message));
            USUAL_REFERENCE
        });
        self.readings.push(format!("S11 against {reference} Ω"));
        Ok(Some((reflections, reference)))
    }
}

/// The error for a file in ohms, when the sample's length is not given.
pub fn unknown_length(file: &FilePlace) -> Error {
    let cause = "holds the resistance of a sample of unknown length";
    file.error_that(cause, "give that length").about(Setting::SampleLength)
}

/// The letters of a heading besides `S11`, as the `real` of `S11(REAL)`.
fn reflection_part(heading: &Heading) -> Option<String> {
    let text = heading.text.to_lowercase();
    text.contains("s11")
        .then(|| text.replace("s11", "").chars().filter(|letter| letter.is_alphabetic()).collect())
}

/// Combines two columns row by row.
fn paired<T>(first: &[f64], second: &[f64], join: impl Fn(f64, f64) -> T) -> Vec<T> {
    first.iter().zip(second).map(|(&first, &second)| join(first, second)).collect()
}
