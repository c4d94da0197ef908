//! Awkward cases, in which a wrong answer, a wrong message or no answer at all is easy to give.

use crate::{
    MM, MU0_OVER_2PI, air, bar, cables, case, copper, inductance, solid, solve, solve_at, tube, wire,
};
use approx::assert_relative_eq;
use std::f64::consts::{PI, TAU};
use strandline_mesh::{Cable, Design, Extent, Formation, Insulation, Layer, Metal, Point, Solid, Wires};
use strandline_solver::formulas::ExactWire;
use strandline_solver::line::{Shunt, loss_factor};
use strandline_solver::num_complex::Complex64;
use strandline_solver::{Connection, Earth, Method, Options};

#[test]
fn a_sheath_has_its_loss_factor_over_its_own_core_with_two_cables_a_phase() {
    let cable = |place: usize| {
        let core = solid(["R", "S", "T", "T", "S", "R"][place], copper(), 32.8 * MM);
        let sheath =
            Solid::new(format!("s{place}"), Metal::from_resistivity(6.3e-8), Extent::Thickness(2.0 * MM));
        Cable::new([core, air(46.0 * MM), sheath.into()]).at(0.2 * place as f64, 0.0)
    };
    let mut case = cables((0..6).map(cable));
    for (conductor, connection) in case.section.conductors().iter().zip(&mut case.connections) {
        let phase = ["R", "S", "T"].iter().position(|name| *name == conductor.name);
        *connection = phase.map_or(Connection::Return, |phase| {
            Connection::Current(Complex64::cis(-TAU / 3.0 * phase as f64))
        });
    }
    let point = &solve_at(&case, 50.0, 1e-3);
    // The expected values come from a multipole series with Bessel functions.
    for (sheath, expected) in [(1, 2.86848), (3, 2.21886), (5, 4.19118)] {
        assert_relative_eq!(loss_factor(&case, point, sheath).unwrap(), expected, max_relative = 3e-3);
    }
}

#[test]
fn in_a_thin_skin_the_internal_reactance_of_any_outline_is_about_its_resistance() {
    let single = case(Design::new().bar(bar("a", copper(), 0.01, 0.02)));
    let bundle = cables([0.0, 0.02].map(|x| wire("a", copper(), 5.0 * MM).at(x, 0.0)));
    for case in [single, bundle] {
        let point = solve_at(&case, 1e6, 1e-3);
        assert_relative_eq!(
            TAU * 1e6 * point.internal_inductance.unwrap(),
            point.resistance[(0, 0)],
            max_relative = 0.07
        );
    }
}

#[test]
fn thousands_of_layers_are_solved_within_little_memory() {
    let core = solid("a", copper(), 5.0 * MM);
    let films = (0..3_000).map(|_| Solid::new("a", copper(), Extent::Thickness(1e-6)).into());
    let wraps =
        (0..16_000).map(|_| Layer::Insulation(Extent::Thickness(1e-6), Insulation::dielectric(2.0, 0.0)));
    let screen = Solid::new("screen", copper(), Extent::Thickness(MM)).into();
    let layers = [core].into_iter().chain(films).chain(wraps).chain([screen]);
    let case = cables([Cable::new(layers)]).connect("screen", Connection::Open).unwrap();
    let mut options = Options::new();
    options.max_memory = 50_000_000;
    let point = &strandline_solver::solve(&case, &[1e4], &options).unwrap().points[0];
    assert_relative_eq!(
        point.conductors[0].loss,
        ExactWire::solid(5.5 * MM, copper()).at(1e4).resistance(),
        max_relative = 1e-5
    );
    let capacitance = Shunt::new(&case).unwrap().ports.capacitance[0];
    assert_relative_eq!(
        capacitance,
        2.0 * TAU * 8.854_187_812_8e-12 / (21.5f64 / 5.5).ln(),
        max_relative = 1e-8
    );
}

#[test]
fn a_rope_of_a_thousand_wires_has_far_fewer_unknowns_than_multipoles() {
    let layers = (0..19).map(|layer| Wires::new("rope", copper(), (6 * layer).max(1), MM));
    let solution = solve(&cables([Cable::new(layers)]), &[1e3], 1e-3);
    // By its symmetry, each of the 19 layers needs only the few multipoles of one wire.
    assert!(solution.unknowns <= 19 * 6, "{}", solution.unknowns);
    // The wires are thin beside the skin depth, so the rope is nearly a solid rod of their mean conductivity.
    let radius = 18.5 * MM;
    let mean = Metal::from_conductivity(58e6 * 1_027.0 * (0.5 * MM / radius).powi(2));
    let rod = ExactWire::solid(radius, mean).at(1e3).resistance();
    assert_relative_eq!(solution.points[0].resistance[0], rod, max_relative = 0.02);
}

#[test]
fn a_foil_a_million_times_as_wide_as_thick_has_the_inductance_of_a_strip() {
    let point = solve_at(&case(Design::new().bar(bar("foil", copper(), 1.0, 1e-6))), 0.0, 1e-3);
    assert_relative_eq!(point.resistance[0], 1e6 / 58e6, max_relative = 1e-6);
    assert_relative_eq!(inductance(&point), 1.5 * MU0_OVER_2PI, max_relative = 1e-3);
}

#[test]
fn a_cable_above_a_tray_is_not_said_to_touch_it() {
    let design = Design::new()
        .cable(wire("a", copper(), 0.01).at(0.0, 1.037))
        .bar(bar("tray", copper(), 0.3, 0.002).at(0.0, 1.0));
    let case = case(design).with_earth(Earth::new(100.0));
    assert_relative_eq!(case.section.gap(0, 1), 0.026, max_relative = 1e-9);
    // The tray is eight times as wide as the wire is high, and so nearly a plane to it.
    let over_plane = TAU * 8.854_187_812_8e-12 / 3.6f64.acosh();
    assert_relative_eq!(Shunt::new(&case).unwrap().ports.capacitance[0], over_plane, max_relative = 0.02);
}

#[test]
fn an_overlap_says_what_would_fit_and_an_impossible_lay_what_is_possible() {
    let fix = |design: Design| design.build().unwrap_err().fix;
    let rod = wire("a", copper(), 0.01);
    assert!(fix(Design::new().cable(rod.clone().in_formation(Formation::Trefoil(0.015)))).contains("20 mm"));
    let plate = |x: f64| bar("a", copper(), 0.01, 0.1).at(x, 0.0);
    assert!(fix(Design::new().bar(plate(0.0)).bar(plate(0.008))).contains("10 mm"));
    let pipe = tube("b", copper(), 0.02, 0.03);
    assert!(fix(Design::new().cable(rod.at(0.015, 0.0)).cable(pipe)).contains("50 mm"));
    let mut screen = Wires::new("screen", copper(), 40, 0.9 * MM);
    (screen.pitch_radius, screen.lay_length) = (Some(0.016), Some(0.012));
    assert!(fix(Design::new().cable(Cable::new([screen]))).contains("not a ratio"));
}

#[test]
fn the_vector_potential_of_a_wire_is_that_of_amperes_law_inside_and_out() {
    let radius = 5.0 * MM;
    let case = cables([wire("a", copper(), radius)]);
    let positions = [0.0, 0.5, 2.0, 30.0].map(|share| Point::new(0.6 * share * radius, 0.8 * share * radius));
    for method in [Method::Shells, Method::Cells] {
        let solution = strandline_solver::solve(&case, &[0.0], &Options::new().with_method(method)).unwrap();
        let potentials = solution.vector_potential_at(0, &positions).unwrap();
        for (potential, drop) in potentials.iter().zip([0.0, 0.125, 0.5 + 2f64.ln(), 0.5 + 30f64.ln()]) {
            let difference = (potentials[0] - potential).re;
            assert_relative_eq!(difference, 4e-7 * PI / TAU * drop, epsilon = 2e-3 * MU0_OVER_2PI);
        }
    }
}
