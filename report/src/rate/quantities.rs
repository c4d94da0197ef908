//! The quantities of `rate`. Its CSV is one row, as a sweep has for each variant.

use super::RateReport;
use crate::job::{conductor_names, port_names};
use crate::json::FORMAT;
use crate::quality::Quality;
use crate::quantities::Format::{Csv, Text};
use crate::quantities::{Columns, Declared, Si::*};
use crate::units::Unit;
use strandline_solver::Case;
use strandline_solver::heat::{IecCable, IecRating, Outlet};

type Entry = crate::quantities::Entry<RateReport>;
type Record = crate::quantities::Record<RateReport>;
type At<'a> = crate::quantities::At<'a, RateReport>;

/// What is left of an open conductor's current is rounding, if it is under this share of the rating. So is a loss under
/// the square of this share of the whole.
const NO_CURRENT: f64 = 1e-6;

/// A way by which heat leaves a surface: its key, its name, and the heat in W/m if the surface has that way.
pub type Way = (&'static str, &'static str, fn(&Outlet) -> Option<f64>);

/// The loss within a cable, duct or bar, and the sun on it, leave by those of these that it has.
pub const WAYS: [Way; 4] = [
    ("to_ground_w_per_m", "to the ground", |outlet| outlet.is_buried.then_some(outlet.loss + outlet.sun)),
    // Some formulas do not tell convection from radiation.
    ("to_air_w_per_m", "to the air", |outlet| {
        (!outlet.is_buried && outlet.radiation.is_none()).then_some(outlet.loss + outlet.sun)
    }),
    ("convection_w_per_m", "convection", |outlet| Some(outlet.loss + outlet.sun - outlet.radiation?)),
    ("radiation_w_per_m", "radiation", |outlet| outlet.radiation),
];

impl<'a> At<'a> {
    fn outlet(self) -> &'a Outlet {
        &self.report.rating.outlets[self.member]
    }

    fn iec(self) -> Option<&'a IecRating> {
        self.report.rating.iec.as_ref().ok()
    }
}

impl RateReport {
    /// A loss in W/m, or 0 if it is only rounding.
    pub(super) fn significant_loss(&self, loss: f64) -> f64 {
        if loss > NO_CURRENT.powi(2) * self.rating.losses.loss { loss } else { 0.0 }
    }
}

impl Declared for RateReport {
    fn declaration(&self) -> Record {
        declaration(&self.model.case, Some(self))
    }

    fn rows(&self) -> usize {
        1
    }
}

/// The columns of a sweep whose variants are like this case.
pub fn sweep_columns(case: &Case) -> Columns<RateReport> {
    declaration(case, None).columns()
}

/// The columns follow from the case alone. Only the other forms need the report.
fn declaration(case: &Case, report: Option<&RateReport>) -> Record {
    let in_json = |entry: Entry| entry.always_in_json().not_in(Csv);
    let mut entries = vec![
        Entry::detail("format", |_| FORMAT),
        Entry::detail("name", |at| at.model.name.clone()),
        Entry::detail("source", |at| at.source.clone()),
        Entry::detail("reading", |at| at.reading.clone()),
        Entry::detail("ports", |at| port_names(&at.model.case)),
        Entry::new("fundamental_hz", "", Hertz, |at| at.fundamental()).column("frequency"),
        in_json(Entry::new("voltage_v", "", Volt, |at| at.settings.voltage)),
        in_json(Entry::new("max_temperature_c", "", Celsius, |at| at.settings.max_temperature)),
        Entry::new("rating_a", "", Ampere, |at| at.rating.current),
        in_json(Entry::new("current_factor", "", One, |at| at.rating.current_factor)),
        Entry::new("temperature_c", "", Celsius, |at| at.rating.temperature),
        in_json(Entry::new("sinusoidal_rating_a", "", Ampere, |at| at.rating.sinusoidal_current)),
        Entry::new("derating_factor", "", One, |at| at.derating_factor()).always_in_json(),
        Entry::new("loss_w_per_m", "", WattPerMetre, |at| at.rating.losses.loss),
        Entry::new("dielectric_loss_w_per_m", "", WattPerMetre, |at| at.rating.dielectric_loss),
        conductors(case),
    ];
    entries.extend(report.into_iter().flat_map(|report| [layers(case), surfaces(report)]).map(in_json));
    let mut iec = vec![
        Entry::new("rating_a", "", Ampere, |at| Some(at.iec()?.current)),
        in_json(Entry::new("rating_with_eddy_loss_a", "", Ampere, |at| at.iec()?.current_with_eddy_loss)),
    ];
    iec.extend(report.map(iec_cables).map(in_json));
    entries.extend([
        Entry::group("iec_60287", iec, |_, stem| format!("iec_60287_{stem}"))
            .always_in_json()
            .before("derating_factor", &[Csv]),
        // Why IEC 60287 gives no rating.
        Entry::detail("iec_60287_note", |at| at.rating.iec.as_ref().err().copied()),
        Entry::new("error_estimate", "", One, |at| at.rating.error_estimate),
    ]);
    entries.extend(Quality::entries());
    Record::new(entries)
}

fn temperature(read: impl Fn(At<'_>) -> Option<f64> + Send + Sync + 'static) -> Entry {
    Entry::new("temperature_c", "temperature", Celsius, read).shown_as(|degrees| format!("{degrees:.2}"))
}

/// Each conductor, with the temperature of its hottest layer.
pub fn conductors(case: &Case) -> Entry {
    let loss = |at: At<'_>| at.significant_loss(at.rating.losses.conductors[at.member].loss);
    let current = |at: At<'_>| match at.rating.losses.conductors[at.member].current {
        current if current > NO_CURRENT * at.rating.current => current,
        _ => 0.0,
    };
    let entries = vec![
        temperature(|at| Some(at.rating.conductor_temperatures[at.member])),
        Entry::new("loss_w_per_m", "loss", WattPerMetre, loss),
        Entry::new("current_a", "RMS current", Ampere, current).before("loss_w_per_m", &[Text, Csv]),
    ];
    Entry::by_name("conductors", Record::for_each(conductor_names(case), entries), |name, stem| {
        format!("{stem}_{name}")
    })
}

/// Each metal layer and bar.
fn layers(case: &Case) -> Entry {
    let entries = vec![
        Entry::detail("name", |at| at.rating.section.groups()[at.member].name.clone()),
        Entry::detail("conductor", |at| {
            at.rating.section.conductors()[at.rating.section.groups()[at.member].conductor].name.clone()
        }),
        temperature(|at| Some(at.rating.section.groups()[at.member].metal.temperature)),
        Entry::new("loss_w_per_m", "", WattPerMetre, |at| {
            at.significant_loss(at.rating.layer_losses[at.member])
        }),
    ];
    Entry::list("layers", Record::for_each(0..case.section.groups().len(), entries), |_, stem| stem.into())
}

/// The outside of each cable, duct or bar.
pub fn surfaces(report: &RateReport) -> Entry {
    let mut entries = vec![
        Entry::detail("name", |at| at.surface_name(at.outlet()).to_owned()),
        Entry::detail("method", |at| at.outlet().method),
        temperature(|at| Some(at.outlet().temperature)),
        Entry::new("loss_w_per_m", "loss within", WattPerMetre, |at| at.outlet().loss),
        Entry::new("sun_w_per_m", "", WattPerMetre, |at| at.outlet().sun),
        // A table has no column for the sun where there is none.
        Entry::new("sun_w_per_m", "sun", WattPerMetre, |at| Some(at.outlet().sun).filter(|&sun| sun > 0.0))
            .only(&[Text]),
    ];
    let way = |(key, name, heat): Way| Entry::new(key, name, WattPerMetre, move |at| heat(at.outlet()));
    entries.extend(WAYS.map(way).map(Entry::always_in_json));
    let names = report.rating.outlets.iter().map(|outlet| report.surface_name(outlet));
    Entry::list("surfaces", Record::for_each(names, entries), |_, stem| stem.into())
}

/// The terms of IEC 60287 for each core, at the standard's own rating.
pub fn iec_cables(report: &RateReport) -> Entry {
    fn cable(at: At<'_>) -> Option<&IecCable> {
        at.iec()?.cables.get(at.member)
    }
    let term = |key, symbol, unit, read: fn(&IecCable) -> f64| {
        Entry::new(key, symbol, unit, move |at| cable(at).map(read))
    };
    let mut entries = vec![
        temperature(|at| Some(cable(at)?.temperature)),
        term("r_ohm_per_m", "R", OhmPerMetre, |cable| cable.resistance).shown_in(|_| OhmPerMetre.usual()),
        term("sheath_loss_factor", "λ1", One, |cable| cable.sheath_loss_factor),
        term("armour_loss_factor", "λ2", One, |cable| cable.armour_loss_factor),
        term("dielectric_loss_w_per_m", "Wd", WattPerMetre, |cable| cable.dielectric_loss),
        Entry::detail("thermal_resistances_k_m_per_w", |at| Some(cable(at)?.thermal_resistances)),
    ];
    // The table has a column for each of T1 to T4, and names their unit once.
    for (index, (symbol, unit)) in
        [("T1", ""), ("T2", ""), ("T3", ""), ("T4", "K·m/W")].into_iter().enumerate()
    {
        let resistance = Entry::new("", symbol, One, move |at| Some(cable(at)?.thermal_resistances[index]));
        entries.push(resistance.shown_in(move |_| Unit::new(1.0, unit)).only(&[Text]));
    }
    let cores = report.rating.iec.iter().flat_map(|iec| &iec.cables);
    let names = cores.map(|cable| &report.rating.section.conductors()[cable.conductor].name);
    Entry::by_name("cables", Record::for_each(names, entries), |_, stem| stem.into())
}
