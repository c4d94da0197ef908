//! `strandline fit`, on exact Bessel data with seeded noise and on a published table.

use crate::harness::{Run, assert_close, file_of, number, run, run_line, run_line_with};
use serde_json::Value;
use std::f64::consts::TAU;
use strandline_mesh::Metal;
use strandline_validation::ExactWire;

const WIRE: &str = r#"
format = 1
length_unit = "mm"
materials.drawn = { resistivity = 1.724e-8 }
[[cable]]
conductor = "wire"
layers = [
  { name = "core", diameter = 1.55, material = "drawn" },
  { name = "surface", thickness = 0.1, material = "drawn" },
]"#;
const LAYER_KEYS: [&str; 2] = ["surface.depth", "surface.resistivity_factor"];

/// Fits a case to a table of measurements, for the JSON. The flags are separated by spaces.
pub fn fit(case: &str, data: &str, flags: &str) -> Run {
    let file = file_of(data);
    run_line_with(&format!("fit - --format json {flags} --data"), &[file.path().to_str().unwrap()], case)
}

/// A table of the resistance of 62 cm of 1.75 mm copper wire, from 20 Hz to 2 MHz, with this relative Gaussian noise.
/// The wire's outer 200 µm is divided into equal steps, whose resistivities have these factors.
fn measured(factors: &[f64], noise: f64, seed: u64) -> String {
    let metal = |factor: f64| Metal::from_resistivity(1.724e-8 * factor);
    let radius = |step: i32| 0.675e-3 + 0.2e-3 * f64::from(step) / factors.len() as f64;
    let core = ExactWire::solid(radius(0), metal(1.0));
    let wire =
        factors.iter().zip(1..).fold(core, |wire, (&factor, step)| wire.clad(radius(step), metal(factor)));
    let mut random = fastrand::Rng::with_seed(seed);
    let rows = (0..=40).map(|step| {
        let frequency = 20.0 * 10f64.powf(f64::from(step) / 8.0);
        let gaussian = (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos();
        format!("{frequency},{}\n", 0.62 * wire.at(frequency).resistance() * (1.0 + noise * gaussian))
    });
    format!("frequency_hz,r_ohm\n{}", rows.collect::<String>())
}

/// Fits the depth and the resistivity factor of the surface layer, from these starting values.
fn fit_layer(data: &str, depth: &str, factor: &str) -> Value {
    let [depth_key, factor_key] = LAYER_KEYS;
    fit(WIRE, data, &format!("--length 62cm --free {depth_key}={depth} --free {factor_key}={factor}")).json()
}

/// How many of its standard errors a parameter is from the truth.
fn deviation(result: &Value, key: &str, truth: f64) -> f64 {
    let field = |name: &str| number(&result["parameters"][key][name]);
    (field("value") - truth) / field("standard_error")
}

#[test]
fn a_200_micrometre_layer_is_recovered_within_errors_that_match_the_scatter() {
    let mut squares = [0.0; 2];
    for seed in 0..12 {
        let result = fit_layer(&measured(&[1.1], 1e-3, seed), "100um", "1.05");
        assert_close(&result["parameters"][LAYER_KEYS[0]]["value"], 200e-6, 0.05);
        for (square, (key, truth)) in squares.iter_mut().zip(LAYER_KEYS.into_iter().zip([200e-6, 1.1])) {
            assert!(deviation(&result, key, truth).abs() < 3.5, "{result}");
            *square += deviation(&result, key, truth).powi(2);
        }
        assert_eq!(result["warnings"], serde_json::json!([]));
    }
    // χ² with 12 degrees of freedom lies here 99.8 % of the time.
    assert!(squares.iter().all(|square| (2.2..32.9).contains(square)), "{squares:?}");
}

#[test]
fn poor_starts_lead_to_the_same_layer() {
    let data = measured(&[1.1], 0.0, 0);
    for (depth, factor) in [("2um", "1"), ("800um", "3"), ("20um", "0.5"), ("500um", "1"), ("1um", "50")] {
        let result = fit_layer(&data, depth, factor);
        assert_close(&result["parameters"][LAYER_KEYS[0]]["value"], 200e-6, 1e-3);
        assert_close(&result["parameters"][LAYER_KEYS[1]]["value"], 1.1, 1e-4);
    }
}

#[test]
fn a_graded_layer_is_recovered() {
    let steps: Vec<f64> = (0..100).map(|step| 1.0 + 0.3 * (f64::from(step) + 0.5) / 100.0).collect();
    let flags = "--length 62cm --free surface.depth=0.1 surface.resistivity_factor.outer=1.1";
    let result = fit(WIRE, &measured(&steps, 0.0, 0), flags).json();
    assert_close(&result["parameters"]["surface.depth"]["value"], 200e-6, 2e-3);
    assert_close(&result["parameters"]["surface.resistivity_factor.outer"]["value"], 1.3, 1e-3);
}

#[test]
fn belosvetovs_third_table_gives_a_permeability_near_1000() {
    let case = "format = 1\nlength_unit = \"mm\"\nmaterials.core = { conductivity = 7.246e6 }\n[[cable]]\n\
        conductor = \"wire\"\nlayers = [{ area = 39, material = \"core\" }, { area = 300, material = \"aluminium\" }]";
    // Belosvetov and Manusov (2025) give these frequencies, with the current in A and its angle in degrees for 1 V
    // across 50 m.
    #[rustfmt::skip]
    let currents: [(f64, f64, f64); 8] = [
        (0.0, 217.940, 0.0), (50.0, 210.120, -8.074), (200.0, 176.470, -26.023), (400.0, 132.580, -36.806),
        (800.0, 91.678, -41.036), (1200.0, 75.023, -41.458), (1600.0, 65.532, -41.761), (2000.0, 59.015, -42.088),
    ];
    let rows = currents
        .map(|(frequency, current, angle)| format!("{frequency},{}\n", angle.to_radians().cos() / current));
    for start in [1, 100, 20_000] {
        let flags = format!("--length 50m --free materials.core.permeability={start}");
        let result = fit(case, &format!("frequency_hz,r_ohm\n{}", rows.concat()), &flags).json();
        assert_close(&result["parameters"]["materials.core.permeability"]["value"], 1000.0, 0.05);
    }
}

#[test]
fn the_gap_of_a_go_and_return_pair_is_found_from_its_loop_resistance() {
    let case = "format = 1\nlength_unit = \"mm\"\nconductors.back.current = { rms = 1, angle = 180 }\n\
        [[cable]]\nlayers = [{ diameter = 20, material = \"copper\", conductor = \"go\" }]\n\
        [[cable]]\nat = [40, 0]\nlayers = [{ diameter = 20, material = \"copper\", conductor = \"back\" }]";
    // With a thin skin, each wire has the resistance of a lone wire divided by √(1 − (diameter/spacing)²).
    let wire = ExactWire::solid(0.01, Metal::from_conductivity(58e6));
    let row = |frequency: f64| format!("{frequency},{}\n", 2.0 * wire.at(frequency).resistance() / 0.6);
    let data = format!("frequency_hz,r_ohm_per_m\n{}", [2e7, 4e7, 6e7, 1e8].map(row).concat());
    assert_close(
        &fit(case, &data, "--free back.at.x=60").json()["parameters"]["back.at.x"]["value"],
        0.025,
        2e-3,
    );
}

#[test]
fn doubtful_fits_are_flagged() {
    let data = measured(&[1.1], 1e-3, 1);
    let low_band: String = data.split_inclusive('\n').take(12).collect();
    for (data, flags, words) in [
        (&low_band, "62cm --free surface.depth=0.1 surface.resistivity_factor=1.05", "cannot tell"),
        (
            &data,
            "62cm --free surface.depth=0.1:0.01:0.15 surface.resistivity_factor=1.05",
            "ended on a bound",
        ),
        (&data, "62cm --free temperature=30 surface.resistivity_factor=1.05", "hardly determine temperature"),
        (&data, "75cm --free surface.resistivity_factor=1.05", "follow a trend"),
    ] {
        let run = fit(WIRE, data, &format!("--length {flags}"));
        assert!(run.status == 0 && run.stderr.contains(words), "{flags}: {}", run.stderr);
    }
}

#[test]
fn stated_uncertainties_weigh_the_points() {
    let data = measured(&[1.1], 0.0, 0).replace('\n', ",0.1\n").replacen(",0.1", ",Uncertainty (%)", 1);
    let result = fit_layer(&format!("{data}1000,0.01,1e6\n"), "100um", "1.05");
    assert_close(&result["parameters"][LAYER_KEYS[0]]["value"], 200e-6, 1e-3);
    // A scatter of 0.1 % gives the same standard error, as nearly as 41 points can measure a scatter.
    let scattered = fit_layer(&measured(&[1.1], 1e-3, 0), "100um", "1.05");
    let expected = number(&scattered["parameters"][LAYER_KEYS[0]]["standard_error"]);
    assert_close(&result["parameters"][LAYER_KEYS[0]]["standard_error"], expected, 0.35);
}

#[test]
fn bad_requests_are_refused() {
    let data = measured(&[1.1], 0.0, 0);
    for (flags, words) in [
        ("--free surface.depth=0.1", "--length"),
        ("--length 1m --free surfase.depth=0.1", "did you mean `surface`"),
        ("--length 1m --free core.depth=0.1", "no depth"),
        ("--length 1m --free surface.depth=2", "surface.depth"),
        ("--length 1m --free surface.depth=0.1 core.diameter=1", "same value"),
        ("--length 1m --free surface.depth=0.1:0.2:0.3", "bounds"),
        ("--length 1m --free surface.material=1", "does not take a number"),
    ] {
        fit(WIRE, &data, flags).is_refused(&[words]);
    }
    fit(WIRE, "f,r\n50,1\n", "--length 1m --free surface.depth=0.1").is_refused(&["more measurements"]);
    fit(WIRE, "f,r\n50,1\n60,0\n", "--length 1m --free surface.depth=0.1").is_refused(&["row 3"]);
}

#[test]
fn the_csv_of_solve_gives_back_the_temperature_that_it_was_solved_at() {
    for example in ["wire-240", "coax-110kv", "double-circuit"] {
        let case = run(&["example", example]).text();
        let csv = run_line("solve - -f 0,50,1k --set temperature=55 --format csv --length 9m", &case).text();
        let result = fit(&case, &csv, "--free temperature=30").json();
        assert_close(&result["parameters"]["temperature"]["value"], 55.0, 5e-3);
        if example != "wire-240" {
            let point = &result["points"][2];
            assert_close(&point["measured_l_h_per_m"], number(&point["fitted_l_h_per_m"]), 2e-3);
        }
    }
}

#[test]
fn a_plain_inductance_counts_before_the_imaginary_part_of_another_quantity() {
    let table = "f,r_ohm_per_m,l_h_per_m,zc_imag_ohm\n50,7.2e-3,1e-6,-300\n60,7.2e-3,1e-6,-280";
    assert_eq!(fit(WIRE, table, "--free temperature=30").status, 0);
}

#[test]
fn the_table_of_a_solution_is_fitted_by_its_first_loaded_port() {
    let case = "length_unit = 'mm'\nconductors = { idle.current = 0, wire.current = 1 }\n\
        [[cable]]\nat = [900, 0]\nlayers = [{ conductor = 'idle', diameter = 1, material = 'copper' }]\n\
        [[cable]]\nlayers = [{ conductor = 'wire', diameter = 3, material = 'copper' }]";
    let table = run_line("solve - -f 100:100k:7 --format csv", case).text();
    assert_close(
        &fit(case, &table, "--free wire.diameter=2.5mm").json()["parameters"]["wire.diameter"]["value"],
        3e-3,
        1e-3,
    );
}

#[test]
fn the_reactance_of_cross_bonded_cables_is_that_of_a_loop() {
    let case = "length_unit = 'mm'\nconductors = { 'A.core'.current = 1, 'B.core'.current = 0, 'C.core'.current = 0, screen.connection = 'cross-bonded' }\n\
        [[cable]]\nformation = { kind = 'trefoil', spacing = 40 }\nlayers = [{ conductor = 'core', diameter = 10, material = 'copper' }, \
        { diameter = 24, material = 'xlpe' }, { conductor = 'screen', thickness = 1, material = 'copper' }]";
    let table = run_line("solve - -f 50:5k:5 --format csv", case).text();
    let run = fit(case, &table, "--free core.diameter=9mm");
    assert!(!run.stderr.contains("only the resistance"), "{}", run.stderr);
    assert_close(&run.json()["parameters"]["core.diameter"]["value"], 0.01, 1e-3);
}
