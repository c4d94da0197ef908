//! What `solve` found, in the shape of its JSON.

use super::line::{LinePoint, LineReport};
use crate::case::Model;
use crate::failure::Result;
use crate::output::{FORMAT, Report, Table};
use serde::{Serialize, Serializer};
use strandline_mesh::{Group, Section};
use strandline_solver::nalgebra::DMatrix;
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Options, PartResult, Point, Solution};

/// What to give besides the ports and conductors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Views {
    /// Layers and wires, in JSON.
    pub layers: bool,
    /// Layers and wires, in the table.
    pub detail: bool,
    pub full_matrix: bool,
    /// Every mode, however many there are.
    pub modes: bool,
    /// For the dielectric loss, in V.
    pub voltage: Option<f64>,
    /// The filaments' matrices, in `.npz`.
    pub matrices: bool,
}

#[derive(Serialize)]
pub struct SolveReport<'a> {
    format: u32,
    pub name: &'a str,
    pub ports: Vec<&'a str>,
    /// In the order of the full matrix.
    pub conductor_names: Vec<&'a str>,
    pub method: &'static str,
    pub filaments: usize,
    pub unknowns: usize,
    pub tolerance: f64,
    pub converged: bool,
    pub warnings: Vec<String>,
    #[serde(flatten)]
    pub line: LineReport<'a>,
    pub points: Vec<PointReport<'a>>,
    #[serde(skip)]
    pub model: &'a Model,
    #[serde(skip)]
    pub options: &'a Options,
    #[serde(skip)]
    pub solution: &'a Solution,
    #[serde(skip)]
    pub views: Views,
}

/// Row by row.
pub type Matrix = Vec<Vec<f64>>;

#[derive(Serialize)]
pub struct PointReport<'a> {
    pub frequency_hz: f64,
    pub r_ohm_per_m: Matrix,
    /// Null at DC with an earth return, where it is unbounded.
    pub l_h_per_m: Option<Matrix>,
    pub k_r: f64,
    pub k_f: f64,
    pub error_estimate: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub internal_l_h_per_m: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gmr_m: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub screen_loss_factor: Option<f64>,
    #[serde(serialize_with = "by_name")]
    pub conductors: Vec<ConductorReport<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub full_r_ohm_per_m: Option<Matrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub full_x_ohm_per_m: Option<Matrix>,
    #[serde(flatten)]
    pub line: LinePoint<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<LayerReport<'a>>,
}

#[derive(Serialize)]
pub struct ConductorReport<'a> {
    #[serde(skip)]
    pub name: &'a str,
    #[serde(serialize_with = "as_pair")]
    pub current_a: Complex64,
    #[serde(serialize_with = "as_pair")]
    pub voltage_v_per_m: Complex64,
    pub loss_w_per_m: f64,
    pub k_f: Option<f64>,
    /// On a conductor that is not driven: its loss over that of its cable's cores.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loss_factor: Option<f64>,
    /// On a conductor that is bonded at one point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standing_voltage_v_per_m: Option<f64>,
}

/// A metal layer or a bar.
#[derive(Serialize)]
pub struct LayerReport<'a> {
    pub name: &'a str,
    pub conductor: &'a str,
    #[serde(flatten)]
    pub total: Share,
    /// Anticlockwise from the first; absent for a solid layer or a bar.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wires: Vec<Share>,
}

/// What a wire or a layer carries.
#[derive(Serialize)]
pub struct Share {
    #[serde(serialize_with = "as_pair")]
    pub current_a: Complex64,
    pub loss_w_per_m: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skin_loss_w_per_m: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proximity_loss_w_per_m: Option<f64>,
}

fn by_name<S: Serializer>(
    conductors: &[ConductorReport<'_>],
    out: S,
) -> std::result::Result<S::Ok, S::Error> {
    out.collect_map(conductors.iter().map(|conductor| (conductor.name, conductor)))
}

fn as_pair<S: Serializer>(phasor: &Complex64, out: S) -> std::result::Result<S::Ok, S::Error> {
    [phasor.re, phasor.im].serialize(out)
}

pub fn rows(matrix: &DMatrix<f64>) -> Matrix {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}

impl<'a> SolveReport<'a> {
    pub fn new(model: &'a Model, options: &'a Options, solution: &'a Solution, views: Views) -> Self {
        let conductor_names: Vec<_> =
            model.case.section.conductors().iter().map(|own| own.name.as_str()).collect();
        let line = LineReport::new(&model.case, solution, views);
        let point = |point: (usize, &Point)| {
            PointReport::new(model, point.1, line.at(&model.case, point, views), views)
        };
        Self {
            format: FORMAT,
            name: &model.name,
            ports: solution.ports.iter().map(|&port| conductor_names[port]).collect(),
            conductor_names,
            method: crate::commands::job::method(solution.cells, solution.shells),
            filaments: solution.cells + solution.shells,
            unknowns: solution.unknowns,
            tolerance: options.tolerance,
            converged: solution.converged,
            warnings: model.warnings(&solution.warnings),
            points: solution.points.iter().enumerate().map(point).collect(),
            line,
            model,
            options,
            solution,
            views,
        }
    }
}

impl<'a> PointReport<'a> {
    fn new(model: &'a Model, point: &Point, line: LinePoint<'a>, views: Views) -> Self {
        let section = &model.case.section;
        let conductors = point.conductors.iter().enumerate().map(|(index, result)| ConductorReport {
            name: &section.conductors()[index].name,
            current_a: result.current,
            voltage_v_per_m: result.voltage,
            loss_w_per_m: result.loss,
            k_f: result.k_f,
            loss_factor: strandline_solver::line::loss_factor(&model.case, point, index),
            standing_voltage_v_per_m: (model.case.connections[index] == strandline_solver::Connection::Open)
                .then(|| result.voltage.norm()),
        });
        let groups = if views.layers { section.groups() } else { &[] };
        let full =
            |part: fn(Complex64) -> f64| views.full_matrix.then(|| rows(&point.full_impedance.map(part)));
        Self {
            frequency_hz: point.frequency,
            r_ohm_per_m: rows(&point.resistance),
            l_h_per_m: point.inductance.as_ref().map(rows),
            k_r: point.k_r,
            k_f: point.k_f,
            error_estimate: point.error_estimate,
            internal_l_h_per_m: point.internal_inductance,
            gmr_m: point.gmr,
            screen_loss_factor: point.screen_loss_factor,
            conductors: conductors.collect(),
            full_r_ohm_per_m: full(|impedance| impedance.re),
            full_x_ohm_per_m: full(|impedance| impedance.im),
            line,
            layers: groups.iter().map(|group| LayerReport::new(section, group, point)).collect(),
        }
    }
}

impl<'a> LayerReport<'a> {
    fn new(section: &'a Section, group: &'a Group, point: &Point) -> Self {
        let parts = &point.parts[group.parts.clone()];
        let is_stranded = section.bodies()[group.body].strata.iter().any(|stratum| {
            matches!(stratum.fill, strandline_mesh::Fill::Wires(own) if section.groups()[own].parts == group.parts)
        });
        Self {
            name: &group.name,
            conductor: &section.conductors()[group.conductor].name,
            total: Share::of(parts),
            wires: if is_stranded { parts.chunks(1).map(Share::of).collect() } else { Vec::new() },
        }
    }
}

impl Share {
    fn of(parts: &[PartResult]) -> Self {
        let loss = parts.iter().map(|part| part.loss).sum();
        let proximity: Option<f64> = parts.iter().map(|part| part.proximity_loss).sum();
        Self {
            current_a: parts.iter().map(|part| part.current).sum(),
            loss_w_per_m: loss,
            skin_loss_w_per_m: proximity.map(|proximity| loss - proximity),
            proximity_loss_w_per_m: proximity,
        }
    }
}

impl Report for SolveReport<'_> {
    const FILES: &'static [&'static str] = &["npz", "html", "svg"];

    fn text(&self) -> String {
        super::text::text(self)
    }

    fn csv(&self) -> Table {
        let columns = super::columns(&self.model.case, self.views);
        let mut table = Table::new(columns.iter().map(|column| &column.heading));
        for point in &self.points {
            table.push(columns.iter().map(|column| column.of(point)));
        }
        table
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn file(&self, _ending: &str) -> Result<Vec<u8>> {
        super::arrays::npz(self)
    }
}
