//! All that `losses` found, as its JSON has it.

use super::ModelName;
use super::source::Input;
use crate::arguments::PICTURES;
use crate::case::Model;
use crate::output::{Cell, Report, Table};
use serde::Serialize;
use std::f64::consts::TAU;
use strandline_mesh::Section;
use strandline_solver::Case;
use strandline_solver::harmonics::{HarmonicLoss, Losses};
use strandline_solver::heat::{Cooling, Heating};
use strandline_solver::num_complex::Complex64;

#[derive(Serialize)]
pub struct LossesReport {
    format: u32,
    pub name: String,
    pub model: ModelName,
    /// Where the current came from.
    pub source: String,
    pub ports: Vec<String>,
    pub fundamental_hz: f64,
    /// Of the first port.
    pub current_rms_a: f64,
    pub loss_w_per_m: f64,
    pub extra_loss_w_per_m: f64,
    pub remainder_loss_w_per_m: f64,
    pub sinusoidal_loss_w_per_m: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earth_loss_w_per_m: Option<f64>,
    pub derating_factor: f64,
    #[serde(flatten)]
    pub heating: Option<HeatingRecord>,
    pub equivalent: Option<EquivalentRecord>,
    #[serde(serialize_with = "crate::output::by_name")]
    pub conductors: Vec<(String, ConductorRecord)>,
    pub harmonics: Vec<HarmonicRecord>,
    pub error_estimate: Option<f64>,
    pub converged: bool,
    pub warnings: Vec<String>,
    /// At the temperatures that were found.
    #[serde(skip)]
    pub section: Section,
}

#[derive(Serialize)]
pub struct HeatingRecord {
    /// Of the hottest cable or bar.
    pub temperature_c: f64,
    pub temperature_error_k: Option<f64>,
    pub ambient_c: f64,
    pub heat_transfer_w_per_m2_k: f64,
    /// What `--max-temperature` multiplied the given currents by.
    pub current_factor: f64,
}

#[derive(Serialize)]
pub struct EquivalentRecord {
    pub current_a: f64,
    pub n: f64,
    pub r_ohm_per_m: f64,
    pub l_h_per_m: f64,
    pub skin_depth_m: Option<f64>,
    pub skin_depth_r_m: Option<f64>,
    pub skin_depth_l_m: Option<f64>,
}

#[derive(Serialize)]
pub struct ConductorRecord {
    pub current_rms_a: f64,
    pub loss_w_per_m: f64,
    pub r_dc_ohm_per_m: f64,
    /// Of its hottest metal.
    pub temperature_c: f64,
}

#[derive(Serialize)]
pub struct HarmonicRecord {
    pub order: f64,
    pub frequency_hz: f64,
    /// The RMS value in the first port.
    pub current_a: f64,
    /// Real and imaginary part, in the order of `ports`.
    pub port_currents_a: Vec<[f64; 2]>,
    /// Of three ports whose currents are balanced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sequence: Option<&'static str>,
    pub r_ohm_per_m: f64,
    pub loss_w_per_m: f64,
    #[serde(serialize_with = "crate::output::by_name")]
    pub conductor_losses_w_per_m: Vec<(String, f64)>,
    pub error_estimate: Option<f64>,
}

impl LossesReport {
    pub(super) fn new(
        model: &Model,
        impedance: ModelName,
        input: &Input,
        losses: &Losses,
        heating: Option<(Cooling, &Heating)>,
    ) -> Self {
        let section = heating.map_or(&model.case.section, |(_, heating)| &heating.section);
        let name = |conductor: usize| section.conductors()[conductor].name.clone();
        let conductors = losses.conductors.iter().enumerate().map(|(index, conductor)| {
            let own = section.groups().iter().filter(|group| group.conductor == index);
            let record = ConductorRecord {
                current_rms_a: conductor.current,
                loss_w_per_m: conductor.loss,
                r_dc_ohm_per_m: section.dc_resistance(index),
                temperature_c: own.map(|group| group.metal.temperature).fold(f64::MIN, f64::max),
            };
            (name(index), record)
        });
        let ports = model.case.ports();
        Self {
            format: 1,
            name: model.name.clone(),
            model: impedance,
            source: input.description.clone(),
            fundamental_hz: losses.fundamental,
            current_rms_a: losses.conductors[ports[0]].current,
            ports: ports.into_iter().map(name).collect(),
            loss_w_per_m: losses.loss,
            extra_loss_w_per_m: losses.extra_loss,
            remainder_loss_w_per_m: losses.remainder_loss,
            sinusoidal_loss_w_per_m: losses.sinusoidal_loss,
            earth_loss_w_per_m: losses.earth_loss,
            derating_factor: losses.derating,
            heating: heating.map(|(cooling, heating)| HeatingRecord {
                temperature_c: heating.temperature,
                temperature_error_k: heating.temperature_error,
                ambient_c: cooling.ambient,
                heat_transfer_w_per_m2_k: cooling.heat_transfer,
                current_factor: heating.current_factor,
            }),
            equivalent: losses.equivalent.map(|equivalent| EquivalentRecord {
                current_a: equivalent.current,
                n: equivalent.n,
                r_ohm_per_m: equivalent.resistance,
                l_h_per_m: equivalent.inductance,
                skin_depth_m: equivalent.skin_depth,
                skin_depth_r_m: equivalent.resistance_depth,
                skin_depth_l_m: equivalent.inductance_depth,
            }),
            conductors: conductors.collect(),
            harmonics: losses
                .harmonics
                .iter()
                .map(|harmonic| HarmonicRecord::new(&model.case, harmonic))
                .collect(),
            error_estimate: losses.error_estimate,
            converged: losses.converged,
            warnings: [input.warnings.clone(), model.warnings(&losses.warnings)].concat(),
            section: section.clone(),
        }
    }
}

impl HarmonicRecord {
    fn new(case: &Case, harmonic: &HarmonicLoss) -> Self {
        let names = case.section.conductors().iter().map(|conductor| conductor.name.clone());
        Self {
            order: harmonic.order,
            frequency_hz: harmonic.frequency,
            current_a: harmonic.currents[0].norm(),
            port_currents_a: harmonic.currents.iter().map(|current| [current.re, current.im]).collect(),
            sequence: sequence(&harmonic.currents),
            r_ohm_per_m: harmonic.resistance,
            loss_w_per_m: harmonic.loss,
            conductor_losses_w_per_m: names.zip(harmonic.conductor_losses.iter().copied()).collect(),
            error_estimate: harmonic.error_estimate,
        }
    }
}

fn sequence(currents: &[Complex64]) -> Option<&'static str> {
    let &[a, b, c] = currents else { return None };
    let lags_by = |thirds: usize| {
        let lag = Complex64::cis(-TAU / 3.0 * thirds as f64);
        (b - a * lag).norm() + (c - b * lag).norm() < 0.01 * a.norm()
    };
    (0..3).find(|&thirds| lags_by(thirds)).map(|thirds| ["zero", "positive", "negative"][thirds])
}

impl Report for LossesReport {
    const FILES: &'static [&'static str] = &PICTURES;

    fn text(&self) -> String {
        super::text::render(self)
    }

    /// A row for each harmonic. What lies beyond the last has a row with no order, so that the losses add up.
    fn csv(&self) -> Table {
        let mut table = Table::default();
        let row = |harmonic: Option<&HarmonicRecord>| {
            let loss = harmonic.map_or(self.remainder_loss_w_per_m, |harmonic| harmonic.loss_w_per_m);
            let of = |field: &dyn Fn(&HarmonicRecord) -> Cell| harmonic.map_or(Cell::Empty, field);
            let mut row = vec![
                ("order".to_owned(), of(&|harmonic| harmonic.order.into())),
                ("frequency_hz".into(), of(&|harmonic| harmonic.frequency_hz.into())),
                ("current_a".into(), of(&|harmonic| harmonic.current_a.into())),
                ("r_ohm_per_m".into(), of(&|harmonic| harmonic.r_ohm_per_m.into())),
                ("loss_w_per_m".into(), loss.into()),
            ];
            row.extend(self.conductors.iter().enumerate().map(|(index, (name, _))| {
                (
                    format!("{name}.loss_w_per_m"),
                    of(&|harmonic| harmonic.conductor_losses_w_per_m[index].1.into()),
                )
            }));
            row.extend(
                self.heating.iter().map(|heating| ("temperature_c".into(), heating.temperature_c.into())),
            );
            row.push(("error_estimate".into(), of(&|harmonic| harmonic.error_estimate.into())));
            row
        };
        let beyond = (self.remainder_loss_w_per_m > 0.0).then_some(None);
        self.harmonics.iter().map(Some).chain(beyond).for_each(|harmonic| table.push_named(row(harmonic)));
        table
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
