//! The page of `fit`.

use super::FitReport;
use super::text::{parameter_table, point_table};
use crate::chapters::{add_field, inputs};
use crate::pictures::{
    Axis, Chapter, Figure, Frame, Mark, Page, Scale, Series, Sketch, Wanted, chart, colour,
};
use crate::quality::Quality;
use strandline_data::Result;
use strandline_mesh::number::significant;
use strandline_solver::solve;

pub const FIGURES: [&str; 3] = ["fit", "residuals", "fit-inductance"];

pub fn page(report: &FitReport, wanted: Wanted) -> Result<Page> {
    let FitReport { model, fit, data, options, .. } = report;
    let frequencies: Vec<_> = data.points.iter().map(|point| point.frequency).collect();
    let mut page = Page::new(&model.name, "Fit to measurements", &frequencies, wanted, options);
    page.lead.push(format!("Fitted to the {} points of {}.", data.points.len(), data.name));
    page.lead.extend(crate::job::reading_line(&data.reading).map(|line| line + "."));
    // The verdict is on the mesh, and says apart whether the search came to rest.
    let converged = fit.error_estimate <= options.tolerance;
    page.judge(&Quality { converged, ..report.quality.clone() }, [fit.error_estimate]);
    if !fit.converged {
        page.verdict = (false, format!("The fit has NOT converged. {}", page.verdict.1));
    }
    for (free, estimate) in report.free.iter().zip(&fit.estimates) {
        let (scale, unit) = free.dimension.shown_unit();
        let error = estimate.standard_error.map(|error| format!(" ± {}", significant(error * scale, 2)));
        page.fact(
            &free.name,
            format!("{}{} {unit}", significant(estimate.value * scale, 5), error.unwrap_or_default()),
        );
    }
    page.fact("Residuals", format!("{} % RMS", significant(100.0 * fit.rms_residual, 2)));
    let sketches = [
        Sketch::new(FIGURES[0], || resistance(report)),
        Sketch::new(FIGURES[1], || residuals(report)),
        Sketch::new(FIGURES[2], || inductance(report)).shown_if(report.has_inductance()),
    ];
    page.draw("The fit", sketches)?;
    add_field(
        &mut page,
        &model.case,
        || solve(&model.case, &frequencies, options),
        "With the fitted values.",
        true,
    )?;
    let tables = [("Parameters", parameter_table(report)), ("Measured and fitted", point_table(report))];
    page.chapters.extend([Chapter::of_tables("Results", tables), inputs(model)]);
    Ok(page)
}

/// A line and dots against frequency. `values` gives the height of each at a measurement, by its index.
fn line_and_dots(
    report: &FitReport,
    names: [&str; 2],
    values: impl Fn(usize) -> Option<[f64; 2]>,
) -> [Series; 2] {
    [(0, Mark::Line, 1), (1, Mark::Dots, 0)].map(|(curve, mark, shade)| {
        let measurements = report.data.points.iter().enumerate();
        let points =
            measurements.filter_map(|(index, measured)| Some([measured.frequency, values(index)?[curve]]));
        Series::new(names[curve], mark, colour(shade), points)
    })
}

fn resistance(report: &FitReport) -> Frame {
    let unit = report.resistance_unit();
    let series = line_and_dots(report, ["fitted", "measured"], |point| {
        Some(
            [report.fit.points[point].resistance, report.data.points[point].resistance]
                .map(|r| unit.factor * r),
        )
    });
    chart("Measured and fitted", [&Axis::frequency(), &Axis::new("R", &unit.symbol, Scale::Log)], &series)
}

fn residuals(report: &FitReport) -> Figure {
    let series =
        line_and_dots(report, ["", ""], |point| Some([0.0, 100.0 * report.fit.points[point].residual]));
    let y = Axis::new("measured over fitted, less 1", "%", Scale::Linear);
    Figure::from(chart("Residuals", [&Axis::frequency(), &y], &series)).captioned(
        "Scatter about zero is noise. A trend means that the case lacks something that the sample has.",
    )
}

fn inductance(report: &FitReport) -> Frame {
    let unit = report.inductance_unit();
    let series = line_and_dots(report, ["fitted", "measured"], |point| {
        report
            .inductance(point)
            .map(|inductance| [inductance.fitted, inductance.measured].map(|l| unit.factor * l))
    });
    chart(
        "Measured and fitted inductance",
        [&Axis::frequency(), &Axis::new("L", &unit.symbol, Scale::Linear)],
        &series,
    )
}
