//! Refusals, warnings, error estimates, limits and cancellation.

use crate::{
    MM, MU0_OVER_2PI, bar, cables, case, copper, inductance, solve, solve_at, steel, tube, wire, with_return,
};
use approx::assert_relative_eq;
use strandline_mesh::{Bar, BarShape, Cable, Design, Metal, Wires, skin_depth};
use strandline_solver::{
    Cancel, Case, Connection, Density, ErrorKind, Limit, Method, Options, Progress, Reference, WarningKind,
    fit,
};

/// The cause of the input error that a case must give.
fn refusal(case: &Case, frequency: f64, options: &Options) -> String {
    let error = strandline_solver::solve(case, &[frequency], options).unwrap_err();
    assert!(error.is_input && !error.fix.is_empty());
    error.cause
}

#[test]
fn what_is_not_supported_is_refused_with_its_reason() {
    let (rod, options) = (Design::new().cable(wire("rod", steel(100.0), 5.0 * MM)), Options::new());
    let plate = case(Design::new().bar(bar("plate", copper(), 0.01, 0.1)));
    assert!(refusal(&case(rod.clone().bent(1.0)), 50.0, &options).contains("magnetic"));
    assert!(refusal(&case(rod), 50.0, &options.clone().with_method(Method::Cells)).contains("only shells"));
    assert!(refusal(&plate, 50.0, &options.clone().with_method(Method::Shells)).contains("not round"));
    assert!(refusal(&plate, f64::NAN, &options).contains("frequency"));
    assert!(refusal(&plate, 50.0, &options.clone().with_tolerance(0.0)).contains("tolerance"));
    let open = plate.clone().connect("plate", Connection::Open).unwrap();
    assert!(refusal(&open, 50.0, &options).contains("driven"));
    assert!(refusal(&plate, 50.0, &options.with_density(Density::Uniform(1000))).contains("limit"));
}

#[test]
fn a_memory_limit_gives_the_best_result_with_an_estimate_that_holds() {
    let case = case(Design::new().bar(bar("bar", copper(), 0.1, 0.1)));
    let mut options = Options::new().with_tolerance(1e-5);
    options.max_memory = 5_000_000;
    let solution = strandline_solver::solve(&case, &[1e3], &options).unwrap();
    assert!(
        !solution.converged && solution.warnings[0].limit == Some(Limit::Memory),
        "{:?}",
        solution.warnings
    );
    // The expected value comes from GetDP with quadratic elements, and is good to about 3e-5.
    let point = &solution.points[0];
    assert!((point.resistance[(0, 0)] / 2.576_245e-5 - 1.0).abs() < point.error_estimate);
    options.max_memory = 10_000;
    assert_eq!(strandline_solver::solve(&case, &[1e3], &options).unwrap_err().kind, ErrorKind::MemoryLimit);
}

#[test]
fn a_mesh_too_coarse_for_the_skin_admits_it() {
    let case = cables([wire("wire", copper(), 8.74 * MM)]);
    let solution =
        strandline_solver::solve(&case, &[1e6], &Options::new().with_density(Density::Uniform(6))).unwrap();
    let error = 1.0 - solution.points[0].k_r / 66.38; // The Bessel solution has k_r = 66.38.
    assert!(error > 0.5 && solution.points[0].error_estimate > 0.9 * error && !solution.converged);
}

#[test]
fn a_tube_finds_the_high_harmonic_of_the_wires_inside_it() {
    let mut wires = Wires::new("wires", copper(), 24, MM);
    wires.pitch_radius = Some(9.4 * MM);
    let case =
        with_return(cables([Cable::new([wires]), tube("tube", copper(), 10.0 * MM, 10.5 * MM)]), "tube");
    let (usual, tight) = (solve_at(&case, 1e6, 1e-3), solve_at(&case, 1e6, 1e-6));
    let tube = usual.parts[24];
    assert!(tube.proximity_loss.unwrap() > 0.2 * tube.loss);
    assert_relative_eq!(usual.resistance, tight.resistance, max_relative = usual.error_estimate);
}

#[test]
fn doubtful_input_is_solved_with_a_warning() {
    let kinds = |cable: Cable, frequency| -> Vec<_> {
        solve(&cables([cable]), &[frequency], 1e-3).warnings.iter().map(|warning| warning.kind).collect()
    };
    assert_eq!(kinds(wire("wire", copper(), 0.01), 50.0), []);
    assert!(kinds(wire("wire", copper(), 2.0), 50.0).contains(&WarningKind::Suspicious));
    assert_eq!(kinds(wire("wire", copper(), 0.01), 1e10), [WarningKind::ModelLimit]);
    let mut core = Wires::new("wire", steel(300.0), 1, 0.1 * MM);
    core.magnetisation = Some(strandline_mesh::Magnetisation::new([[0.0, 300.0, 0.0], [100.0, 400.0, 0.0]]));
    assert_eq!(kinds(Cable::new([core]), 50.0), [WarningKind::ModelLimit]);
}

#[test]
fn chords_do_not_spoil_the_internal_inductance_of_a_very_thin_skin() {
    let (radius, frequency) = (0.2, 1e6);
    let case = cables([wire("wire", copper(), radius)]).with_reference(Reference::Surface);
    let solution =
        strandline_solver::solve(&case, &[frequency], &Options::new().with_method(Method::Cells)).unwrap();
    // Bessel's L is μ0 δ/4πr but for a term in (δ/r)².
    let exact = MU0_OVER_2PI * skin_depth(copper().resistivity, 1.0, frequency) / (2.0 * radius);
    let point = &solution.points[0];
    assert!(solution.converged);
    assert_relative_eq!(inductance(point), exact, max_relative = point.error_estimate);
}

#[test]
fn short_sides_are_refined_too() {
    let corners =
        [[2.16, 0.37], [1.69, 1.95], [-0.4, 1.52], [-1.06, 0.7], [-2.6, -1.31], [-0.33, -1.75], [1.23, -1.2]];
    let shape = BarShape::Polygon(corners.iter().map(|corner| corner.map(|x| x * MM)).collect(), Vec::new());
    let case = case(Design::new().bar(Bar::new("bar", Metal::from_resistivity(2.14e-7), shape)));
    let (usual, tight) = (solve_at(&case, 3.8e5, 1e-3), solve_at(&case, 3.8e5, 3e-5));
    assert_relative_eq!(usual.resistance, tight.resistance, max_relative = usual.error_estimate);
}

#[test]
fn a_solve_stops_at_whichever_stage_it_is_cancelled() {
    let rod = wire("wire", copper(), 0.01);
    let both = case(Design::new().bar(bar("bar", copper(), 0.02, 0.1)).cable(rod.clone().at(0.03, 0.0)));
    let lone = cables([rod]);
    let stages = ["outlines", "assembling", "factorising", "losses"].map(|stage| (&both, stage));
    for (case, stage) in stages.into_iter().chain([(&lone, "solving")]) {
        let cancel = Cancel::new();
        let mut options = Options::new().with_cancel(cancel.clone());
        options.progress = Some(Progress::new(move |reached, _, _| {
            if reached == stage {
                cancel.cancel();
            }
        }));
        let error = strandline_solver::solve(case, &[50.0, 1e3, 1e4], &options).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Cancelled, "{stage}");
    }
}

#[test]
fn the_asymmetry_that_steel_leaves_in_the_inductances_is_measured_and_its_repair_does_no_harm() {
    let solved = |permeability: f64, options: Options| {
        let neighbour = bar("copper", copper(), 0.01, 0.02).at(0.015, 0.0);
        let case = case(Design::new().bar(bar("steel", steel(permeability), 0.01, 0.02)).bar(neighbour));
        strandline_solver::solve(&case, &[50.0], &options).unwrap()
    };
    let cells = |permeability: f64| solved(permeability, Options::new().with_density(Density::Graded(3)));
    // The bound currents, and so the asymmetry, go as μr − 1 while that is small.
    let [none, weak, twice] =
        [1.0, 1.01, 1.02].map(|permeability| cells(permeability).repairs.inductance_asymmetry);
    assert!(none == 0.0 && weak > 0.0);
    assert_relative_eq!(twice, 2.0 * weak, max_relative = 0.03);
    // Outlines have no bound currents, and need no repair.
    let (repaired, outlines) = (cells(100.0), solved(100.0, Options::new()));
    assert_eq!(outlines.repairs.inductance_asymmetry, 0.0);
    let [ours, exact] = [&repaired, &outlines].map(|solution| solution.points[0].impedance());
    assert!(
        (&ours - &exact).norm() < repaired.repairs.inductance_asymmetry * exact.norm(),
        "{ours} against {exact}"
    );
}

#[test]
fn a_fit_reports_a_failure_of_the_solver() {
    let cancel = Cancel::new();
    let calls = std::cell::Cell::new(0);
    let case_of = |values: &[f64]| {
        calls.set(calls.get() + 1);
        if calls.get() == 3 {
            cancel.cancel();
        }
        Some(cables([wire("wire", copper(), values[0])]))
    };
    let measured = [50.0, 1e3, 1e4].map(|frequency| fit::Measurement::new(frequency, 1e-3));
    let options = Options::new().with_cancel(cancel.clone());
    let error =
        fit::fit(&[fit::Parameter::positive("radius", MM)], &measured, case_of, &options).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Cancelled);
}

#[test]
fn a_hopeless_fit_gives_up_after_few_solutions() {
    let calls = std::cell::Cell::new(0);
    let case_of = |values: &[f64]| {
        calls.set(calls.get() + 1);
        Some(cables([wire(
            "wire",
            Metal::from_resistivity(values[1]).with_permeability(1.0 + values[2]),
            values[0],
        )]))
    };
    // No wire has a resistance that falls with frequency.
    let falling = |step: i32| fit::Measurement::new(50.0 * 1.2f64.powi(step), 0.05 / f64::from(step + 1));
    let starts = [("radius", MM), ("resistivity", 2e-8), ("susceptibility", 1.0)];
    let parameters = starts.map(|(name, start)| fit::Parameter::positive(name, start));
    let fit = fit::fit(&parameters, &Vec::from_iter((0..41).map(falling)), case_of, &Options::new()).unwrap();
    assert!(!fit.warnings.is_empty());
    // A single descent of full length takes 1400.
    assert!(calls.get() < 400, "{}", calls.get());
}

#[test]
fn a_fit_does_not_creep_towards_data_that_are_out_of_reach() {
    let calls = std::cell::Cell::new(0);
    let case_of = |values: &[f64]| {
        calls.set(calls.get() + 1);
        Some(cables([wire("wire", Metal::from_resistivity(2e-8 * (1.0 + 0.004 * values[0])), MM)]))
    };
    // The data are those of a wire that is a million degrees hot, and a step adds at most fifty.
    let measured = [0.0, 50.0, 100.0].map(|frequency| fit::Measurement::new(frequency, 25.0));
    let fit =
        fit::fit(&[fit::Parameter::signed("rise", 0.0, 50.0)], &measured, case_of, &Options::new()).unwrap();
    assert!(!fit.converged);
    // A single descent of full length takes 600.
    assert!(calls.get() < 100, "{}", calls.get());
}
