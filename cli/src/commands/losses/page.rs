//! The page of `losses`.

use super::report::{HarmonicRecord, LossesReport};
use super::text;
use crate::case::Model;
use crate::commands::page::{add_field, inputs, solve};
use crate::failure::Result;
use crate::output::{Table, significant};
use crate::pictures::{Axis, Chapter, Figure, Mark, Page, Request, Scale, Series, chart, colour};
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Error, Options, Solution};

pub const FIGURES: [&str; 2] = ["harmonic-loss", "spectrum"];

/// The charts end at the order below which lies this share of the loss, or at [`LEAST_ORDERS`] if that is later.
const SHARE_SHOWN: f64 = 0.99;
const LEAST_ORDERS: f64 = 25.0;
/// The current density is drawn for this many harmonics, those that lose most.
const MOST_MAPPED: usize = 16;
/// The loss is split by conductor if there are no more than this.
const MOST_STACKED: usize = 10;

/// `model` is at the temperatures that were found.
pub fn page(report: &LossesReport, model: &Model, options: &Options, request: Request) -> Result<Page> {
    let mut mapped: Vec<_> = report.harmonics.iter().collect();
    let is_asked = |own: &HarmonicRecord| request.at == Some(own.frequency_hz);
    mapped.sort_by(|a, b| is_asked(b).cmp(&is_asked(a)).then(b.loss_w_per_m.total_cmp(&a.loss_w_per_m)));
    mapped.truncate(MOST_MAPPED);
    let frequencies: Vec<_> = mapped.iter().map(|harmonic| harmonic.frequency_hz).collect();
    let mut page = Page::new(&report.name, "Harmonic losses", &frequencies, request);
    page.lead.push(text::origin(report) + ".");
    page.judge(report.converged, report.error_estimate, options.tolerance);
    page.warnings.clone_from(&report.warnings);
    page.fact("RMS current", format!("{} A", significant(report.current_rms_a, 4)));
    page.fact("Loss", format!("{} W/m", significant(report.loss_w_per_m, 4)));
    page.fact("Extra loss of harmonics", format!("{} W/m", significant(report.extra_loss_w_per_m, 4)));
    page.fact("Derating factor", format!("{:.4}", report.derating_factor));
    if let Some(heating) = &report.heating {
        page.fact("Steady temperature", format!("{:.1} °C", heating.temperature_c));
    }
    page.chapters.push(Chapter::of_figures("By harmonic", figures(report)));
    let note = "The field solution at the harmonics that lose most, each with its own currents.";
    add_field(&mut page, &model.case, solution(model, &mapped, &frequencies, options), note)?;
    let mut summary = Table::new(["quantity", "value"]);
    text::summary(report).into_iter().for_each(|(name, value)| summary.push([name.into(), value.into()]));
    let tables = [
        ("Summary", summary),
        ("Harmonics", text::harmonics(report)),
        ("Conductors", text::conductors(report)),
    ];
    page.chapters.extend([Chapter::of_tables("Results", tables), inputs(model)]);
    Ok(page)
}

fn solution(
    model: &Model,
    harmonics: &[&HarmonicRecord],
    frequencies: &[f64],
    options: &Options,
) -> std::result::Result<Solution, Error> {
    let mut solution = solve(&model.case, frequencies, options)?;
    for (index, harmonic) in harmonics.iter().enumerate() {
        let currents: Vec<_> =
            harmonic.port_currents_a.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
        solution.points[index] = solution.with_port_currents(index, &currents)?;
    }
    Ok(solution)
}

fn figures(report: &LossesReport) -> [Figure; 2] {
    let mut so_far = 0.0;
    let is_needed = |harmonic: &&HarmonicRecord| {
        let is_needed = harmonic.order <= LEAST_ORDERS || so_far < SHARE_SHOWN * report.loss_w_per_m;
        so_far += if is_needed { harmonic.loss_w_per_m } else { 0.0 };
        is_needed
    };
    let shown: Vec<_> = report.harmonics.iter().take_while(is_needed).collect();
    let bars = |name: &str, shade, value: &dyn Fn(&HarmonicRecord) -> f64| {
        Series::new(name, Mark::Bars, colour(shade), shown.iter().map(|own| [own.order, value(own)]))
    };
    // The tallest first: each bar is the sum up to its conductor, and the next covers its foot.
    let stacked = report.conductors.iter().enumerate().rev().map(|(index, (name, _))| {
        bars(name, index, &|own| own.conductor_losses_w_per_m[..=index].iter().map(|own| own.1).sum())
    });
    let losses = match report.conductors.len() {
        2..=MOST_STACKED => stacked.collect(),
        _ => vec![bars("", 0, &|own| own.loss_w_per_m)],
    };
    let rest = 100.0 * (1.0 - so_far / report.loss_w_per_m);
    let caption =
        (rest > 1e-3).then(|| format!("Higher orders bring {} % of the loss.", significant(rest, 2)));
    let x = Axis::new("harmonic order", "", Scale::FromZero);
    let loss = Axis::prefixed("loss", "W/m", Scale::FromZero);
    let current = Axis::new(&format!("RMS current in {}", report.ports[0]), "A", Scale::FromZero);
    [
        Figure::new(FIGURES[0], [chart("Loss by harmonic", [&x, &loss], &losses)])
            .captioned(caption.unwrap_or_default()),
        Figure::new(FIGURES[1], [chart("Spectrum", [&x, &current], &[bars("", 0, &|own| own.current_a)])]),
    ]
}
