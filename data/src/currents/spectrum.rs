//! Reads a table of harmonics.

use super::columns::{self, CURRENT};
use super::convention::Convention;
use super::settings::{CurrentSettings, PeriodicCurrents};
use super::spice_log::{self, FourierTable};
use crate::quantity::Dimension;
use crate::table::{ANGLE, Column, ColumnKind, DataFile, FREQUENCY, InputTable, Row, TableSource};
use crate::{Error, Result, Setting};
use std::collections::HashMap;
use std::path::Path;
use strandline_solver::Case;
use strandline_solver::harmonics::{
    Currents, MAX_HARMONICS, Spectrum, check_order, fundamental_of, order_of,
};
use strandline_solver::num_complex::Complex64;

#[rustfmt::skip]
const ORDER: ColumnKind = ColumnKind {
    names: &[
        "order", "harmonic", "harmonics", "h", "k", "n", "гармоника", "гармоники", "порядок", "ordnung", "rang",
    ],
    dimensions: &[Dimension::Number],
    is_known_by_unit: false,
};
/// What a column that the user chose may hold: amperes, shares of the fundamental, or a probe's volts.
const MAGNITUDE: ColumnKind =
    ColumnKind { dimensions: &[Dimension::Current, Dimension::Number, Dimension::Voltage], ..CURRENT };
/// The first words of the rows in which analysers sum a spectrum up.
const SUMMARIES: [&str; 12] = [
    "thd", "tdd", "total", "rms", "k-factor", "k factor", "kfactor", "crest", "odd", "even", "partial", "кни",
];
/// The settings that state the fundamental frequency.
const FUNDAMENTAL: [&str; 4] = ["fundamental frequency", "frequency", "nominal frequency", "line frequency"];
/// A row's frequency may differ from its order times the fundamental by this share, as printed ones are rounded.
/// The value is a judgement.
const FREQUENCY_TOLERANCE: f64 = 0.01;
/// This share of the lines' spacing is just under half, so that two lines are never rounded to the same order.
const UNDER_HALF: f64 = 0.499;

/// Reads a table of harmonics, such as `order,current_a`. Its values are RMS unless the file or the settings
/// say that they are peak, and order 0 is DC.
pub fn read_spectrum(path: &Path, settings: &CurrentSettings, case: &Case) -> Result<PeriodicCurrents> {
    spectrum_from(&path.into(), settings, case)
}

/// As [`read_spectrum`], from a path, from bytes or from columns.
#[doc(hidden)]
pub fn spectrum_from(
    source: &TableSource,
    settings: &CurrentSettings,
    case: &Case,
) -> Result<PeriodicCurrents> {
    let (file, mut settings) = (DataFile::read(source, settings.max_memory)?, settings.clone());
    let log = spice_log::fourier_table(&file, &mut settings.columns)?;
    let file = log.as_ref().map_or(Ok(file), |log| DataFile::read(&log.source, settings.max_memory))?;
    let settings = &settings;
    let is_known = |heading: &_| {
        [ORDER, FREQUENCY, ANGLE].iter().any(|kind| kind.knows(heading))
            || columns::is_current(heading, case)
            || settings.chooses(heading)
    };
    let mut table = InputTable::parse(&file, &is_known, "order,current_a")?;
    drop_summaries(&mut table)?;
    let magnitudes = magnitudes(&mut table, log.as_ref(), settings, case)?;
    let (fundamental, orders) = orders(&table, &magnitudes[0], settings)?;
    let taken: Vec<usize> = magnitudes.iter().map(|column| column.index).collect();
    let port_angles = if taken.len() > 1 { columns::by_port(&table, &ANGLE, case, &taken)? } else { None };
    let shared_angle = match port_angles {
        None => table.find_where(&ANGLE, |angle| !taken.contains(&angle.index))?,
        Some(_) => None,
    };
    // SPICE gives peak values, and does not say so.
    let (implied, mut measures) = (log.as_ref().map(|_| Convention::Peak), Vec::new());
    let mut spectra = Vec::new();
    for (port, column) in magnitudes.iter().enumerate() {
        let angle = port_angles.as_ref().map(|angles| &angles[port]).or(shared_angle.as_ref());
        let harmonic = |(row, &order): (&Row, &f64)| Ok((order, phasor(&table, row, order, column, angle)?));
        let mut harmonics = table.rows.iter().zip(&orders).map(harmonic).collect::<Result<Vec<_>>>()?;
        let refuse = |cause: String, fix| {
            Err(Error::input(cause, fix).at(table.column_place(column.index)).about(Setting::Current))
        };
        // These factors turn the values of order 0 into amperes, and those of the other orders into RMS amperes.
        let [direct, alternating] = match column.dimension {
            Dimension::Current | Dimension::Voltage if settings.current.is_some() => {
                let cause = format!(
                    "a given current scales a spectrum in percent, and {} is in amperes",
                    table.place
                );
                return refuse(cause, "leave it out, or put % in the column's heading");
            }
            Dimension::Current | Dimension::Voltage => {
                let direct =
                    table.setting(&["dc component"], column.dimension)?.filter(|_| !orders.contains(&0.0));
                harmonics.extend(direct.map(|direct| (0.0, direct.into())));
                let scale = columns::scale(&table, column, settings.scale)?;
                let convention = Convention::of(&mut table, column.index, settings, implied)?;
                measures.push(convention.name());
                [scale, scale * convention.rms_factor()]
            }
            _ if settings.scale.is_some() => {
                let cause = format!("a scale turns values into amperes, and {} is in percent", table.place);
                return refuse(cause, "give the fundamental's current instead");
            }
            _ => {
                if settings.peak {
                    let message = "is in percent, which is the same for peak and RMS values: \
                        the fundamental's current is RMS";
                    table.warnings.push(table.place.warning_that(message));
                }
                measures.push("shares of the fundamental");
                let fundamental_share = hundred_percent(&mut table, column.index, &mut harmonics)?;
                [settings.port_current(case, port, &mut table.warnings)? / fundamental_share; 2]
            }
        };
        let scaled = |(order, phasor)| (order, phasor * if order == 0.0 { direct } else { alternating });
        let spectrum = Spectrum::new(fundamental, harmonics.into_iter().map(scaled));
        spectra.push(spectrum.map_err(|error| table.place.blame(error))?);
    }
    table.warnings.dedup();
    measures.dedup();
    let mut reading = format!(
        "{}{} from {}",
        measures.join(" and "),
        log.map(|log| format!(" of {}", log.signal)).unwrap_or_default(),
        columns::described(&table, &magnitudes, settings.scale)
    );
    let angles: Vec<Column> = port_angles.iter().flatten().chain(&shared_angle).cloned().collect();
    if !angles.is_empty() {
        reading += &format!("; angles from {}", columns::described(&table, &angles, None));
    }
    let currents = match (spectra.len(), port_angles) {
        (1, _) => Currents::Shared(spectra.remove(0)),
        (_, None) => Currents::InSequence(spectra),
        (_, Some(_)) => Currents::Absolute(spectra),
    };
    let description = format!("the {} rows of {}", orders.len(), table.place);
    Ok(PeriodicCurrents {
        warnings: table.warnings,
        reading: Some(reading),
        ..PeriodicCurrents::new(currents, description)
    })
}

/// The indices of the columns of orders and of frequencies, where the table has them.
fn axes(table: &InputTable) -> Result<Vec<usize>> {
    let columns = [table.find(&ORDER)?, table.find(&FREQUENCY)?];
    Ok(columns.iter().flatten().map(|column| column.index).collect())
}

/// Takes out rows such as `THD`, which only repeat what the harmonics say, and checks how many rows are left.
fn drop_summaries(table: &mut InputTable) -> Result<()> {
    let (axes, width) = (axes(table)?, table.headings.len());
    table.rows.retain(|row| {
        let sums_up = |column: usize| {
            let cell = row.cell(column).to_lowercase();
            SUMMARIES.iter().any(|word| cell.trim_start_matches(['%', ' ']).starts_with(word))
        };
        let is_unnumbered = axes.iter().all(|&axis| row.cell(axis).is_empty());
        !(axes.iter().copied().any(sums_up) || (is_unnumbered && (0..width).any(sums_up)))
    });
    if (1..=MAX_HARMONICS + 1).contains(&table.rows.len()) {
        return Ok(());
    }
    let cause = format!("has {} harmonics", table.rows.len());
    Err(table.place.error_that(cause, format!("give from 1 to the limit of {MAX_HARMONICS}")))
}

/// The columns of the harmonics' magnitudes. Of a table that has both amperes and percentages, the amperes are taken,
/// unless the settings give a current for the percentages.
fn magnitudes(
    table: &mut InputTable,
    log: Option<&FourierTable>,
    settings: &CurrentSettings,
    case: &Case,
) -> Result<Vec<Column>> {
    let (axes, wanted) =
        (axes(table)?, if settings.current.is_some() { Dimension::Number } else { Dimension::Current });
    let mut magnitudes = match settings.columns.is_empty() {
        true => columns::currents(table, &CURRENT, wanted, &axes, case)?,
        false => columns::chosen(table, &MAGNITUDE, settings, &axes, case)?,
    };
    if magnitudes.is_empty() {
        return Err(table.lacks(&CURRENT).about(Setting::Column));
    }
    // SPICE names what it analysed only in the title.
    if log.is_some_and(FourierTable::is_voltage) {
        for column in magnitudes.iter_mut().filter(|column| !column.has_unit()) {
            column.dimension = Dimension::Voltage;
        }
    }
    Ok(magnitudes)
}

/// The fundamental frequency, in Hz, and each row's order.
fn orders(table: &InputTable, magnitude: &Column, settings: &CurrentSettings) -> Result<(f64, Vec<f64>)> {
    let given = settings.fundamental;
    let read = |column| table.values(&column, "a frequency", |frequency| frequency >= 0.0);
    let frequencies = table.find(&FREQUENCY)?.map(read).transpose()?;
    // A setting that cannot be read matters only where nothing else gives the fundamental.
    let stated = match table.setting(&FUNDAMENTAL, Dimension::Frequency) {
        Err(error) if given.is_none() && frequencies.is_none() => {
            return Err(error.about(Setting::Fundamental));
        }
        stated => stated.ok().flatten().filter(|_| given.is_none()),
    };
    let expected = stated.unwrap_or(settings.expected());
    let (fundamental, orders) = match (table.find(&ORDER)?, &frequencies) {
        (Some(column), _) => {
            let orders =
                table.rows.iter().map(|row| order(table, row, &column)).collect::<Result<Vec<_>>>()?;
            // The highest order shows the fundamental with the least rounding.
            let pairs = orders.iter().zip(frequencies.iter().flatten()).filter(|(order, _)| **order > 0.0);
            let highest = pairs.max_by(|(left, _), (right, _)| left.total_cmp(right));
            let shown = highest.map(|(order, frequency)| frequency / order);
            (given.or(shown).unwrap_or(expected), orders)
        }
        (None, Some(frequencies)) => {
            let magnitudes = table.values(magnitude, "a current", f64::is_finite)?;
            let mut lines: Vec<_> = frequencies.iter().copied().zip(magnitudes).collect();
            lines.sort_by(|left, right| right.1.total_cmp(&left.1).then(left.0.total_cmp(&right.0)));
            let strongest_first: Vec<f64> = lines.iter().map(|&(frequency, _)| frequency).collect();
            let fundamental = given.unwrap_or_else(|| fundamental_of(&strongest_first, expected));
            (fundamental, orders_of(frequencies, fundamental))
        }
        (None, None) => return Err(table.lacks(&ORDER)),
    };
    let mut row_of_order = HashMap::new();
    for (index, (row, &order)) in table.rows.iter().zip(&orders).enumerate().filter(|_| fundamental > 0.0) {
        let place = table.place.at_row(row.number);
        check_order(order, fundamental).map_err(|error| place.blame(error))?;
        if let Some(stated) = frequencies.as_ref().map(|frequencies| frequencies[index])
            && (stated - order * fundamental).abs() > FREQUENCY_TOLERANCE * stated
        {
            let cause = format!("order {order} of {fundamental} Hz is not {stated} Hz");
            let fix = "correct the row, or the fundamental frequency";
            return Err(place.error(cause, fix).about(Setting::Fundamental));
        }
        if let Some(earlier) = row_of_order.insert(order.abs().to_bits(), row.number) {
            let cause = format!("order {order} is in row {earlier} too");
            return Err(place.error(cause, "give each order once, with a column for each phase"));
        }
    }
    Ok((fundamental, orders))
}

/// The order of each frequency. Where lines lie close, as a Fourier transform's do, a line is rounded to a harmonic only
/// if that is within half the way to its nearest neighbour.
fn orders_of(frequencies: &[f64], fundamental: f64) -> Vec<f64> {
    let mut rising = frequencies.to_vec();
    rising.sort_by(f64::total_cmp);
    let order = |&frequency: &f64| {
        let place = rising.partition_point(|&lower| lower < frequency);
        let neighbours = rising[..place].last().into_iter().chain(rising.get(place + 1));
        let spacing = neighbours.map(|neighbour| (neighbour - frequency).abs()).fold(f64::INFINITY, f64::min);
        match order_of(frequency, fundamental) {
            order if (order * fundamental - frequency).abs() < UNDER_HALF * spacing => order,
            _ => frequency / fundamental,
        }
    };
    frequencies.iter().map(order).collect()
}

/// Reads a row's order: a number, or as analysers write it: `DC`, `Fundamental`, `H5`, `5th`.
fn order(table: &InputTable, row: &Row, column: &Column) -> Result<f64> {
    let cell = row.cell(column.index).to_lowercase();
    let ordinal = ["st", "nd", "rd", "th"].iter().find_map(|ending| cell.strip_suffix(ending));
    let digits = ordinal.or(cell.strip_prefix('h'));
    let order = match (cell.as_str(), digits.and_then(|digits| digits.trim().parse::<u32>().ok())) {
        ("dc", _) => 0.0,
        ("fundamental" | "fund", _) => 1.0,
        (_, Some(order)) => order.into(),
        _ => table.value(row, column)?,
    };
    if order < 0.0 {
        let fix = "give 0 for DC, or more; the sequence follows from it";
        return Err(table.cell_place(row, column.index).error(format!("{order} is not an order"), fix));
    }
    Ok(order)
}

/// Reads a row's magnitude and angle as one complex number, which is not yet scaled.
fn phasor(
    table: &InputTable,
    row: &Row,
    order: f64,
    column: &Column,
    angle: Option<&Column>,
) -> Result<Complex64> {
    let magnitude = table.value(row, column)?;
    if magnitude < 0.0 && order > 0.0 {
        let fix = "give its size, and 180° in a column of angles";
        return Err(table.cell_place(row, column.index).error("an RMS value is not negative", fix));
    }
    // DC has a sign and no angle, so its cell may be empty.
    let angle = angle.filter(|angle| order > 0.0 || !["", "-"].contains(&row.cell(angle.index)));
    let turn = Complex64::cis(angle.map_or(Ok(0.0), |angle| table.value(row, angle))?);
    if let Some(angle) = angle.filter(|_| order == 0.0 && magnitude != 0.0 && turn.im.abs() > 1e-9) {
        let place = table.cell_place(row, angle.index);
        return Err(place.error("a direct current has no angle", "give 0 or 180°"));
    }
    Ok(turn * magnitude)
}

/// The fundamental's value in a column of shares. That is 1, or 0.01 where fractions stand under the heading %. If the
/// fundamental was left out, it is added to the shares.
fn hundred_percent(table: &mut InputTable, column: usize, shares: &mut Vec<(f64, Complex64)>) -> Result<f64> {
    let Some(index) = shares.iter().position(|&(order, _)| order == 1.0) else {
        let cause = "is in percent of the fundamental, but has no row for it";
        if shares.iter().all(|(_, share)| share.norm() <= 0.01) {
            let fix = "add one, with 100, to show that the others are all under 1 %";
            return Err(table.place.error_that(cause, fix));
        }
        table.warnings.push(table.place.warning_that(format!("{cause}: it was added, at 100 %")));
        shares.push((1.0, Complex64::ONE));
        return Ok(1.0);
    };
    let share = shares[index].1.norm();
    if [1.0, 0.01].iter().any(|whole| (share / whole - 1.0).abs() < 1e-6) {
        return Ok(share);
    }
    let fix = "give the harmonics in percent of the fundamental, or in amperes";
    Err(table.cell_place(&table.rows[index], column).error("the fundamental is not 100 %", fix))
}
