//! The page of `losses`.

use super::{LossesReport, text};
use crate::chapters::{add_field, inputs};
use crate::job::{conductor_names, port_names};
use crate::pictures::{
    Axis, Chapter, Figure, Mark, Page, Scale, Series, Sketch, Wanted, chart, colour, number,
};
use crate::table::Table;
use strandline_data::Result;
use strandline_mesh::number::{rounded, significant};
use strandline_solver::harmonics::HarmonicLoss;
use strandline_solver::{Error, Solution, solve};

pub const FIGURES: [&str; 4] = ["harmonic-loss", "without-fundamental", "spectrum", "cumulative-loss"];

/// The bars end at the order below which lies this share of the loss, or at [`LEAST_ORDERS`] if that is later.
const SHARE_SHOWN: f64 = 0.95;
const LEAST_ORDERS: f64 = 50.0;
/// The current density is drawn for this many harmonics, those that lose most.
const MOST_MAPPED: usize = 16;
/// So many bars or fewer have a tick each.
const MOST_NUMBERED: usize = 20;
/// The loss is split by conductor if there are no more than this.
const MOST_STACKED: usize = 10;
/// A share of the loss under this many percent is not worth a caption.
const UNREMARKED: f64 = 1e-3;

pub fn page(report: &LossesReport, wanted: Wanted) -> Result<Page> {
    let LossesReport { model, options, losses, .. } = report;
    let mut mapped: Vec<_> = losses.harmonics.iter().collect();
    let is_asked = |harmonic: &HarmonicLoss| wanted.at() == Some(harmonic.frequency);
    mapped.sort_by(|a, b| is_asked(b).cmp(&is_asked(a)).then(b.loss.total_cmp(&a.loss)));
    mapped.truncate(MOST_MAPPED);
    let frequencies: Vec<_> = mapped.iter().map(|harmonic| harmonic.frequency).collect();
    let mut page = Page::new(&model.name, "Harmonic losses", &frequencies, wanted, options);
    page.lead.extend(text::origin(report).into_iter().map(|line| line + "."));
    page.judge(&report.quality, losses.error_estimate);
    page.fact("RMS current", format!("{} A", significant(report.current(), 4)));
    page.fact("Loss", format!("{} W/m", significant(losses.loss, 4)));
    page.fact("Extra loss of harmonics", format!("{} W/m", significant(losses.extra_loss, 4)));
    page.fact("Derating factor", format!("{:.4}", losses.derating));
    if let Some(temperature) = report.temperature {
        page.fact("Steady temperature", format!("{temperature:.1} °C"));
    }
    draw_harmonics(&mut page, report)?;
    let note = "The field solution at the harmonics that lose most, each with its own currents.";
    add_field(&mut page, &model.case, || solution(report, &mapped), note, true)?;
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

/// The field at some harmonics, with the steel as the fundamental leaves it, as in the table.
fn solution(report: &LossesReport, harmonics: &[&HarmonicLoss]) -> std::result::Result<Solution, Error> {
    let case = report.model.case.clone().with_held_steel(&report.losses.steel);
    let frequencies: Vec<_> = harmonics.iter().map(|harmonic| harmonic.frequency).collect();
    let mut solution = solve(&case, &frequencies, &report.options)?;
    for (index, harmonic) in harmonics.iter().enumerate() {
        solution.points[index] = solution.with_port_currents(index, &harmonic.currents)?;
    }
    Ok(solution)
}

fn draw_harmonics(page: &mut Page, report: &LossesReport) -> Result<()> {
    let (harmonics, mut share_so_far) = (&report.losses.harmonics, 0.0);
    let mut add = |harmonic: &HarmonicLoss| {
        share_so_far += harmonic.loss / report.losses.loss;
        [harmonic.frequency, 100.0 * share_so_far]
    };
    let cumulative: Vec<_> = harmonics.iter().map(&mut add).collect();
    let enough = 1 + cumulative.partition_point(|point| point[1] < 100.0 * SHARE_SHOWN);
    let count = harmonics.partition_point(|harmonic| harmonic.order <= LEAST_ORDERS).max(enough);
    let shown: Vec<_> = harmonics.iter().take(count).collect();
    let overtones: Vec<_> = shown.iter().copied().filter(|harmonic| harmonic.order != 1.0).collect();
    let beyond = 100.0 - cumulative[..shown.len()].last().map_or(0.0, |point| point[1]);
    let caption = (beyond > UNREMARKED)
        .then(|| format!("Higher orders bring {} % of the loss.", significant(beyond, 2)));

    let orders = shown.iter().map(|harmonic| (harmonic.order, number(rounded(harmonic.order, 4))));
    let scale = if shown.len() <= MOST_NUMBERED { Scale::Named(orders.collect()) } else { Scale::Linear };
    let order = Axis::new("harmonic order", "", scale);
    let loss = Axis::prefixed("loss", "W/m", Scale::FromZero);
    let by_harmonic = || {
        let frame = chart("Loss by harmonic", [&order, &loss], &losses(report, &shown));
        Figure::from(frame).captioned(caption.unwrap_or_default())
    };
    let without_fundamental =
        || chart("Loss without the fundamental", [&order, &loss], &losses(report, &overtones));
    let spectrum = || {
        let current =
            Axis::new(&format!("RMS current in {}", port_names(&report.model.case)[0]), "A", Scale::FromZero);
        chart("Spectrum", [&order, &current], &[bars("", 0, &shown, |harmonic| harmonic.currents[0].norm())])
    };
    let up_to_each_frequency = || {
        let axes = [&Axis::frequency(), &Axis::new("share of the loss", "%", Scale::Linear)];
        chart("Loss up to each frequency", axes, &[Series::new("", Mark::Line, colour(0), cumulative)])
    };
    let sketches = [
        Sketch::new(FIGURES[0], by_harmonic),
        Sketch::new(FIGURES[1], without_fundamental).shown_if(overtones.len() > 1),
        Sketch::new(FIGURES[2], spectrum),
        Sketch::new(FIGURES[3], up_to_each_frequency).shown_if(overtones.len() > 1),
    ];
    page.draw("By harmonic", sketches).map(drop)
}

fn bars(
    name: &str,
    shade: usize,
    harmonics: &[&HarmonicLoss],
    height: impl Fn(&HarmonicLoss) -> f64,
) -> Series {
    Series::new(
        name,
        Mark::Bars,
        colour(shade),
        harmonics.iter().map(|harmonic| [harmonic.order, height(harmonic)]),
    )
}

/// The losses stacked by conductor, the tallest first: each bar is the sum up to its conductor, and the next covers its
/// foot.
fn losses(report: &LossesReport, harmonics: &[&HarmonicLoss]) -> Vec<Series> {
    let names = conductor_names(&report.model.case);
    let stacked = names.iter().enumerate().rev().map(|(index, name)| {
        bars(name, index, harmonics, |harmonic| harmonic.conductor_losses[..=index].iter().sum())
    });
    match names.len() {
        2..=MOST_STACKED => stacked.collect(),
        _ => vec![bars("", 0, harmonics, |harmonic| harmonic.loss)],
    }
}

#[cfg(test)]
mod tests {
    use super::solution;
    use crate::{Options, losses};
    use strandline_data::CaseFile;
    use strandline_data::currents::PeriodicCurrents;
    use strandline_solver::harmonics::{Currents, Spectrum};

    #[test]
    fn the_strands_of_the_figures_lose_what_the_table_says() {
        let model = CaseFile::example("ac-300-39-stranded").unwrap().model().unwrap();
        let spectrum = Spectrum::new(50.0, [(1.0, 600.0), (25.0, 24.0)]).unwrap();
        let currents = PeriodicCurrents::new(Currents::Shared(spectrum), "");
        let report = losses(&model, &currents, Default::default(), &Options::new()).unwrap();
        let drawn = solution(&report, &Vec::from_iter(&report.losses.harmonics)).unwrap();
        for (point, harmonic) in drawn.points.iter().zip(&report.losses.harmonics) {
            let sum: f64 = point.parts.iter().map(|part| part.loss).sum();
            assert!((sum / harmonic.loss - 1.0).abs() < 1e-6, "{sum} at order {}", harmonic.order);
        }
    }
}
