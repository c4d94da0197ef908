//! The files of oscilloscopes, simulators, recorders and power analysers. All are made here, from one current.

mod comtrade;
mod doubts;
mod records;
mod spectra;

use crate::harness::{Run, assert_close, path_in, run};
use std::f64::consts::{SQRT_2, TAU};
use strandline_mesh::Metal;
use strandline_validation::ExactWire;

/// The order and the RMS current, in A, of each harmonic.
const HARMONICS: [(f64, f64); 3] = [(1.0, 300.0), (5.0, 60.0), (7.0, 42.0)];
/// The time between samples, in s, which gives 64 samples in a cycle of 50 Hz.
const STEP: f64 = 3.125e-4;
/// The number of samples in a record, which makes two and a half cycles.
const COUNT: usize = 160;
const WIRE: &str = "format = 1\nlength_unit = \"mm\"\n[[cable]]\n\
    layers = [{ area = 240, material = \"copper\", conductor = \"core\" }]\n";
const TREFOIL: &str = r#"format = 1
length_unit = "mm"
conductors.screen.connection = "return"
[[cable]]
formation = { kind = "trefoil", spacing = 70 }
layers = [
  { area = 240, material = "copper", conductor = "core" },
  { diameter = 53, material = "xlpe" },
  { thickness = 1, material = "copper", conductor = "screen" },
]"#;
/// The loss of [`TREFOIL`] with [`HARMONICS`], in W/m, from an independent multipole series.
const TREFOIL_LOSS: f64 = 29.9645;

/// The current at a time in s, with a fundamental of 50 Hz.
fn current(time: f64) -> f64 {
    HARMONICS.iter().map(|(order, rms)| SQRT_2 * rms * (order * (TAU * 50.0 * time + 0.4)).sin()).sum()
}

/// The loss of [`WIRE`] with [`HARMONICS`] of this fundamental, in W/m, from the Bessel solution.
fn exact_loss(fundamental: f64) -> f64 {
    let wire = ExactWire::solid((240e-6 / std::f64::consts::PI).sqrt(), Metal::from_conductivity(58e6));
    HARMONICS.iter().map(|(order, rms)| rms * rms * wire.at(fundamental * order).resistance()).sum()
}

/// Writes a line for each sample from a pattern. In it `{n}` is the sample's number, `{t}` and `{ms}` are its time in s
/// and ms, `{i}` is its current in A, and `{v}` is that current as volts at 10 mV/A.
fn rows(pattern: &str, count: usize) -> String {
    let row = |index: usize| {
        let time = index as f64 * STEP;
        let values =
            [("{t}", time), ("{ms}", 1e3 * time), ("{i}", current(time)), ("{v}", current(time) / 100.0)];
        let row = pattern.replace("{n}", &index.to_string()) + "\n";
        values.iter().fold(row, |row, (mark, value)| row.replace(mark, &format!("{value:.7e}")))
    };
    (0..count).map(row).collect()
}

/// Saves a case and some files in a folder, and runs `losses` with the path of the first file after the flags.
fn with_files(case: &str, flags: &str, files: &[(&str, &[u8])]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files.iter().chain([&("case.toml", case.as_bytes())]) {
        std::fs::write(path_in(&folder, name), bytes).unwrap();
    }
    let [case, file] = ["case.toml", files[0].0].map(|name| path_in(&folder, name));
    let fixed = ["losses", &case, "--format", "json"];
    run(&fixed.into_iter().chain(flags.split_whitespace()).chain([file.as_str()]).collect::<Vec<_>>())
}

fn losses(case: &str, flags: &str, file: impl AsRef<[u8]>) -> Run {
    with_files(case, flags, &[("file.txt", file.as_ref())])
}

/// Asserts that a run on [`WIRE`] found the fundamental of 50 Hz and the exact loss.
#[track_caller]
fn assert_exact(run: Run) {
    let result = run.json();
    assert_close(&result["fundamental_hz"], 50.0, 1e-9);
    assert_close(&result["loss_w_per_m"], exact_loss(50.0), 1e-3);
}
