//! `strandline fit` on the files of impedance analysers, made here from the closed form of a pair of wires.

use crate::fit::fit;
use crate::harness::{assert_close, assert_contains, number};
use std::f64::consts::{PI, TAU};
use strandline_mesh::{MU0, Metal};
use strandline_solver::num_complex::Complex64;
use strandline_validation::ExactWire;

/// Two wires of 2 mm, at a spacing that the fit has to correct.
const PAIR: &str = "format = 1\nlength_unit = \"mm\"\nconductors.b.connection = \"return\"\n\
    [[cable]]\nlayers = [{ diameter = 2, material = \"copper\", conductor = \"a\" }]\n\
    [[cable]]\nat = [60, 0]\nlayers = [{ diameter = 2, material = \"copper\", conductor = \"b\" }]";
const FLAGS: &str = "--length 5m --free cable.2.at.x=60mm";
/// The true spacing of the wires, in m. So far apart, the proximity effect is 2e-4 of R, and only L shows the spacing.
const SPACING: f64 = 0.1;

/// The rows of a file. Each has a frequency, in multiples of `unit` Hz, and the two numbers that `pair` makes from ω
/// and the impedance of 5 m.
fn rows(unit: f64, separator: &str, pair: impl Fn(f64, Complex64) -> [f64; 2]) -> String {
    let wire = ExactWire::solid(1e-3, Metal::from_conductivity(58e6));
    let row = |frequency: f64| {
        let (at_frequency, omega) = (wire.at(frequency), TAU * frequency);
        let inductance = 2.0 * at_frequency.internal_inductance() + MU0 / PI * (SPACING / 1e-3).ln();
        let [first, second] =
            pair(omega, 5.0 * Complex64::new(2.0 * at_frequency.resistance(), omega * inductance));
        format!("{:e}{separator}{first:+.9e}{separator}{second:+.9e}\n", frequency / unit)
    };
    [1e3, 1e4, 1e5, 1e6].map(row).concat()
}

fn rectangular(value: Complex64) -> [f64; 2] {
    [value.re, value.im]
}

fn polar(value: Complex64) -> [f64; 2] {
    [value.norm(), value.arg().to_degrees()]
}

fn decibels(value: Complex64) -> [f64; 2] {
    [20.0 * value.norm().log10(), value.arg().to_degrees()]
}

/// The reflection coefficient S11 of an impedance, against a reference resistance in Ω.
fn reflection(impedance: Complex64, reference: f64) -> Complex64 {
    (impedance - reference) / (impedance + reference)
}

#[track_caller]
fn assert_spacing_is_found(file: &str) {
    println!("{file}");
    let result = fit(PAIR, file, FLAGS).json();
    assert_close(&result["parameters"]["cable.2.at.x"]["value"], SPACING, 2e-3);
    for point in result["points"].as_array().unwrap() {
        assert!(["residual", "l_residual"].iter().all(|key| number(&point[key]).abs() < 5e-4), "{point}");
    }
}

#[test]
fn every_pair_of_quantities_gives_the_spacing() {
    let table = |header: &str, pair: &dyn Fn(f64, Complex64) -> [f64; 2]| {
        format!("{header}\n{}", rows(1.0, ",", pair))
    };
    for table in [
        table("!Analyser,serial 0\nBEGIN CH1_DATA\nFrequency(Hz), R(Ohm)-data, X(Ohm)-data", &|_, z| {
            rectangular(z)
        }) + "END,of the sweep\n",
        table("Frequency (Hz),Trace 1: Impedance: Real (Ω),Trace 1: Impedance: Imaginary (Ω)", &|_, z| {
            rectangular(z)
        }),
        table("freq/Hz,Re(Z)/Ohm,-Im(Z)/Ohm", &|_, z| rectangular(z.conj())),
        table("Frequency (Hz),|Z| (Ohm),Phase (deg)", &|_, z| polar(z)),
        table("Frequency(Hz), |Z|(Ohm)-data, theta-z(deg)-data", &|_, z| polar(z)),
        table("Frequency (Hz),Trace 1: Impedance: Magnitude (Ω),Trace 2: Impedance: Phase (°)", &|_, z| {
            polar(z)
        }),
        table("FREQ,1.0E+03,Hz\nFREQ[Hz],Z[ohm],PHASE[rad]", &|_, z| [z.norm(), z.arg()]),
        table("Frequency (Hz),Z (Ω),-Phase (°)", &|_, z| polar(z.conj())),
        table("Freq (Hz),Ls (H),Q", &|omega, z| [z.im / omega, z.im / z.re]),
        table("Freq (Hz),Ls (µH),D", &|omega, z| [1e6 * z.im / omega, z.re / z.im]),
        table("frequency_hz,r_ohm_per_m,l_h_per_m", &|omega, z| [z.re / 5.0, z.im / omega / 5.0]),
        table("Freq,Lp,Rp", &|omega, z| [-1.0 / (omega * z.inv().im), 1.0 / z.inv().re]),
        table("Frequency (Hz),Parallel Inductance (H),Parallel Resistance (Ohm)", &|omega, z| {
            [-1.0 / (omega * z.inv().im), 1.0 / z.inv().re]
        }),
        table("f,R_p (Ω),Q", &|_, z| [1.0 / z.inv().re, z.im / z.re]),
        table("Reference impedance,75\nf,S11(REAL),S11(IMAG)", &|_, z| rectangular(reflection(z, 75.0))),
        table("Freq(Hz),S11(REAL),S11(IMAG)", &|_, z| rectangular(reflection(z, 50.0))),
        table("Freq(Hz),S11(DB),S11(DEG)", &|_, z| decibels(reflection(z, 50.0))),
    ] {
        assert_spacing_is_found(&table.replace(',', ";").replace('.', ","));
        assert_spacing_is_found(&table);
    }
}

#[test]
fn two_traces_that_follow_each_other_give_the_spacing() {
    let file = |parameter: &str, separator: &str, pair: &dyn Fn(f64, Complex64) -> [f64; 2]| {
        let header = ["\"Frequency\"", "\"Data Trace Real\"", "\"Data Trace Imag\""].join(separator);
        let trace = |name: &str, index: usize| {
            let rows = rows(1.0, separator, |omega, z| [pair(omega, z)[index], 0.0]);
            format!("\"TRACE: {name}\"\n\"FORMAT: LINEAR\"\n\n{header}\n{rows}\n")
        };
        format!(
            "\"4294A REV1.11\"\n\"MEASURE PARAMETER: {parameter}\"\n\"BW: 1\"\n{}{}",
            trace("A", 0),
            trace("B", 1)
        )
    };
    for separator in ["\t", " "] {
        assert_spacing_is_found(&file("IMPEDANCE MAG PHASE (DEG)", separator, &|_, z| polar(z)));
        assert_spacing_is_found(&file("LS-RS", separator, &|omega, z| [z.im / omega, z.re]));
    }
    fit(PAIR, &file("ADMITTANCE MAG PHASE (DEG)", "\t", &|_, z| polar(z.inv())), FLAGS)
        .is_refused(&["ADMITTANCE"]);
}

#[test]
fn every_form_of_touchstone_gives_the_spacing() {
    let version_2 = "[Version] 2.0\n# Hz Z RI R 50\n[Number of Ports] 1\n[Network Data]\n";
    let at_ten_ohms =
        rows(1.0, " ", |_, z| rectangular(reflection(z, 10.0))).replace('\n', "\n! Port Impedance 10 0\n");
    fit(PAIR, &format!("# Hz S RI R 50\n{at_ten_ohms}"), FLAGS).is_refused(&["50 Ω", "port impedance"]);
    for file in [
        format!("! one port\n# HZ S RI R 50\n{}", rows(1.0, " ", |_, z| rectangular(reflection(z, 50.0)))),
        format!(
            "# kHz S DB R 75\n{}",
            rows(1e3, "\t", |_, z| decibels(reflection(z, 75.0))).replace('.', ",")
        ),
        format!("# S\n{}", rows(1e9, " ", |_, z| polar(reflection(z, 50.0))).replace('\n', " ! a note\n")),
        format!("!Data is not renormalized\n# Hz S RI R 50\n{at_ten_ohms}"),
        format!("# Hz S RI\n{at_ten_ohms}"),
        format!("# MHz Z MA R 50\n{}", rows(1e6, " ", |_, z| polar(z / 50.0))),
        format!("# R 25 ri y hz\n{}", rows(1.0, " ", |_, z| rectangular(25.0 / z))),
        format!("{version_2}{}[End]\n", rows(1.0, " ", |_, z| rectangular(z))),
        format!(
            "[Version] 2.0\n# Hz S RI\n[Reference]\n10\n{}",
            rows(1.0, " ", |_, z| rectangular(reflection(z, 10.0)))
        ),
    ] {
        assert_spacing_is_found(&file);
    }
    fit(PAIR, "# Hz S RI R 50\n1e3 0 0 1 0 1 0 0 0\n", FLAGS).is_refused(&["line 2", "one-port"]);
    fit(PAIR, "# Hz S RI R 50\n1e3 -1.01 0\n", FLAGS).is_refused(&["line 2", "calibration"]);
    fit(PAIR, "[Version] 2.0\n# Hz Z RI\n[Number of Frequencies] 3\n1 1 1\n2 1 1\n", FLAGS)
        .is_refused(&["states 3"]);
    fit(PAIR, "# Hz S RI R 50\n1e308 0 0\n", FLAGS).is_refused(&["line 2", "range"]);
}

#[test]
fn the_inductance_is_left_out_on_request_and_where_the_case_has_no_return() {
    let table = format!("f,R (Ω),X (Ω)\n{}", rows(1.0, ",", |_, z| [z.re, 3.0 * z.im]));
    let alone = fit(PAIR, &table, "--length 5m --resistance-only --free temperature=50").json();
    assert_close(&alone["parameters"]["temperature"]["value"], 20.0, 0.02);
    assert!(alone["points"][0].get("l_residual").is_none());
    let wire =
        "format = 1\n[[cable]]\nlayers = [{ diameter = \"2 mm\", material = \"copper\", conductor = \"a\" }]";
    let lone = fit(wire, &table, "--length 10m --free temperature=50");
    lone.says(&["no return"]);
    assert_close(&lone.json()["parameters"]["temperature"]["value"], 20.0, 1e-3);
    fit(PAIR, "f,|Z| (Ω)\n1,1\n2,1\n", FLAGS).is_refused(&["no column of the resistance"]);
}

#[test]
fn no_other_resistance_is_taken_for_the_series_one() {
    let with_third_column = |header: &str, third: &str| {
        let rows =
            rows(1.0, ",", |omega, z| [z.im / omega, z.im / z.re]).replace('\n', &format!(",{third}\n"));
        format!("{header}\n{rows}")
    };
    assert_spacing_is_found(&with_third_column("frequency_hz,ls_h,q,r_dc_ohm", "0.055"));
    fit(PAIR, &with_third_column("f,L,Q,R cold (Ω)", "0.055"), FLAGS)
        .is_refused(&["other columns", "--column"]);
    let series = rows(1.0, ",", |omega, z| [z.re, z.im / omega]);
    for header in ["f,R DC (Ω),L", "f,Parallel resistance (Ω),L", "Circuit,Parallel\nf,R,L"] {
        let table = format!("{header}\n{series}");
        fit(PAIR, &table, FLAGS).is_refused(&["--column"]);
        let result = fit(PAIR, &table, &format!("{FLAGS} --column 2")).json();
        assert_close(&result["parameters"]["cable.2.at.x"]["value"], SPACING, 2e-3);
        assert_contains(result["reading"].as_str().unwrap(), &["the series resistance from column 2"]);
    }
}
