//! The quantities of `losses`. Its CSV has a row for each harmonic, so the totals are in the JSON alone.

use super::LossesReport;
use crate::job::{conductor_names, port_names};
use crate::json::FORMAT;
use crate::quality::Quality;
use crate::quantities::Format::{Csv, Text};
use crate::quantities::{Declared, Si::*};
use crate::steel;
use crate::units::Unit;
use strandline_data::quantity::tidy;
use strandline_mesh::Section;
use strandline_mesh::number::exact;
use strandline_solver::SteelState;
use strandline_solver::harmonics::{self, Equivalent, HarmonicLoss, Sequence};

type Entry = crate::quantities::Entry<LossesReport>;
type Record = crate::quantities::Record<LossesReport>;
type At<'a> = crate::quantities::At<'a, LossesReport>;

/// What is left of an open conductor's current is rounding, if it is under this share of the first port's.
const NO_CURRENT: f64 = 1e-6;

impl<'a> At<'a> {
    /// The row's harmonic. The row after the last harmonic is for the loss beyond it, and has none.
    fn harmonic(self) -> Option<&'a HarmonicLoss> {
        self.report.losses.harmonics.get(self.row)
    }
}

impl Declared for LossesReport {
    fn declaration(&self) -> Record {
        let model =
            |at: At<'_>| if at.impedance == harmonics::Model::HalfSpace { "half-space" } else { "field" };
        let totals = [
            Entry::detail("format", |_| FORMAT),
            Entry::detail("name", |at| at.model.name.clone()),
            Entry::detail("model", model),
            Entry::detail("source", |at| at.source.clone()),
            Entry::detail("reading", |at| at.reading.clone()),
            Entry::detail("ports", |at| port_names(&at.model.case)),
            Entry::new("fundamental_hz", "", Hertz, |at| at.losses.fundamental),
            Entry::detail("cycles", |at| at.cycles),
            Entry::new("current_rms_a", "", Ampere, |at| at.current()),
            Entry::new("loss_w_per_m", "", WattPerMetre, |at| at.losses.loss),
            Entry::new("extra_loss_w_per_m", "", WattPerMetre, |at| at.losses.extra_loss),
            Entry::new("remainder_loss_w_per_m", "", WattPerMetre, |at| at.losses.remainder_loss),
            Entry::new("sinusoidal_loss_w_per_m", "", WattPerMetre, |at| at.losses.sinusoidal_loss),
            Entry::new("earth_loss_w_per_m", "", WattPerMetre, |at| at.losses.earth_loss),
            Entry::new("derating_factor", "", One, |at| at.losses.derating),
        ];
        let heating = [
            temperature(),
            Entry::new("temperature_error_k", "", Kelvin, |at| at.heating?.temperature_error)
                .always_in_json(),
            Entry::new("ambient_c", "", Celsius, |at| Some(at.heating?.cooling.ambient)),
            Entry::detail("heat_transfer_w_per_m2_k", |at| Some(at.heating?.cooling.heat_transfer)),
            Entry::new("current_factor", "", One, |at| Some(at.heating?.current_factor)),
        ];
        let heating = heating.map(|entry| entry.when(self.heating.is_some()));
        let before_rows = totals.into_iter().chain(heating).chain([equivalent(), conductors(self)]);
        let mut entries: Vec<_> = before_rows.map(|entry| entry.not_in(Csv)).collect();
        entries.push(Entry::rows("harmonics", harmonic(self)));
        entries.push(
            Entry::new("error_estimate", "", One, |at| at.losses.error_estimate).always_in_json().not_in(Csv),
        );
        entries.extend(Quality::entries());
        entries.push(steel::layers(&self.model.case.section, steel_states));
        Record::new(entries)
    }

    /// What lies beyond the last harmonic has a row of CSV with no order, so that the losses add up.
    fn rows(&self) -> usize {
        self.losses.harmonics.len() + usize::from(self.losses.remainder_loss > 0.0)
    }
}

/// The steel as the fundamental leaves it, and as it is held for every harmonic.
fn steel_states(at: At<'_>) -> (&Section, &[SteelState]) {
    (&at.report.model.case.section, &at.report.losses.steel)
}

/// The temperature of the hottest cable or bar.
fn temperature() -> Entry {
    Entry::new("temperature_c", "", Celsius, |at| at.temperature)
}

/// Nosov's equivalent sinusoid.
fn equivalent() -> Entry {
    let entry = |key, unit, read: fn(Equivalent) -> Option<f64>| {
        Entry::new(key, "", unit, move |at| at.losses.equivalent.and_then(read)).always_in_json()
    };
    let entries = [
        entry("current_a", Ampere, |sinusoid| Some(sinusoid.current)),
        entry("n", One, |sinusoid| Some(sinusoid.n)),
        entry("r_ohm_per_m", OhmPerMetre, |sinusoid| Some(sinusoid.resistance)),
        entry("l_h_per_m", HenryPerMetre, |sinusoid| Some(sinusoid.inductance)),
        entry("skin_depth_m", Metre, |sinusoid| sinusoid.skin_depth),
        entry("skin_depth_r_m", Metre, |sinusoid| sinusoid.resistance_depth),
        entry("skin_depth_l_m", Metre, |sinusoid| sinusoid.inductance_depth),
    ];
    Entry::group("equivalent", entries, |_, stem| stem.into()).always_in_json()
}

/// Each conductor, over all harmonics.
pub fn conductors(report: &LossesReport) -> Entry {
    let current = |at: At<'_>| at.losses.conductors[at.member].current;
    let hottest = |at: At<'_>| {
        let layers = at.model.case.section.groups().iter().filter(|group| group.conductor == at.member);
        layers.map(|group| group.metal.temperature).fold(f64::MIN, f64::max)
    };
    let flowing = move |at: At<'_>| if current(at) > NO_CURRENT * at.current() { current(at) } else { 0.0 };
    let entries = vec![
        Entry::new("current_rms_a", "", Ampere, current),
        Entry::new("current_rms_a", "RMS current", Ampere, flowing).only(&[Text]),
        Entry::new("loss_w_per_m", "loss", WattPerMetre, |at| at.losses.conductors[at.member].loss),
        Entry::new("r_dc_ohm_per_m", "R_dc", OhmPerMetre, |at| {
            at.model.case.section.dc_resistance(at.member)
        }),
        Entry::new("temperature_c", "temperature", Celsius, hottest)
            .shown_as(|degrees| format!("{degrees:.1}")),
    ];
    Entry::by_name("conductors", Record::for_each(conductor_names(&report.model.case), entries), |_, stem| {
        stem.into()
    })
}

/// The quantities of one harmonic.
pub fn harmonic(report: &LossesReport) -> Vec<Entry> {
    let loss = |at: At<'_>| at.harmonic().map_or(at.losses.remainder_loss, |harmonic| harmonic.loss);
    // The sequence of three ports whose currents are balanced.
    let sequence = |at: At<'_>| {
        Sequence::of(&at.harmonic()?.currents).map(|sequence| match sequence {
            Sequence::Zero => "zero",
            Sequence::Positive => "positive",
            Sequence::Negative => "negative",
        })
    };
    let conductor_loss =
        Entry::new("", "", WattPerMetre, |at| Some(at.harmonic()?.conductor_losses[at.member]));
    let conductors = Record::for_each(conductor_names(&report.model.case), vec![conductor_loss]);
    vec![
        Entry::new("order", "order", One, |at| Some(at.harmonic()?.order))
            .shown_as(|order| exact(tidy(order))),
        Entry::new("frequency_hz", "frequency", Hertz, |at| Some(at.harmonic()?.frequency)),
        // The RMS current of the first port.
        Entry::new("current_a", "current", Ampere, |at| Some(at.harmonic()?.currents[0].norm())),
        Entry::detail("port_currents_a", |at| {
            Some(Vec::from_iter(at.harmonic()?.currents.iter().map(|current| [current.re, current.im])))
        }),
        Entry::new("sequence", "sequence", One, sequence).not_in(Csv).before("current_a", &[Text]),
        Entry::new("r_ohm_per_m", "R", OhmPerMetre, |at| Some(at.harmonic()?.resistance)),
        Entry::new("loss_w_per_m", "loss", WattPerMetre, loss),
        Entry::new("share", "share", One, move |at| 100.0 * loss(at) / at.losses.loss)
            .shown_in(|_| Unit::new(1.0, "%"))
            .shown_as(|percent| format!("{percent:.2}"))
            .only(&[Text]),
        Entry::by_name("conductor_losses_w_per_m", conductors, |name, _| format!("{name}.loss")),
        temperature().only(&[Csv]).when(report.heating.is_some()),
        Entry::new("error_estimate", "", One, |at| at.harmonic()?.error_estimate).always_in_json(),
    ]
}
