//! What a result must say, and must not say, of a line's earthing, its screens and its soil.

use crate::harness::{
    Run, assert_close, assert_contains, file_of, number, run_case, run_example, run_line, run_line_with,
    set_flags,
};
use serde_json::Value;

/// Three 110 kV cables with cross-bonded screens of twisted wires.
const LINE: &str = "length_unit = 'mm'
frequencies = [50]
earth = { resistivity = 100, thermal_resistivity = 1, temperature = 15 }
conductors = { core.current = 800, screen.connection = 'cross-bonded' }
[[cable]]
at = [0, -1200]
formation = { kind = 'trefoil', spacing = 'touching' }
layers = [
  { conductor = 'core', material = 'copper', diameter = 34, dc_resistance = '0.0221 ohm/km', temperature = 90 },
  { material = 'semicon', thickness = 1.3 },
  { material = 'xlpe', thickness = 16 },
  { material = 'semicon', thickness = 1.5 },
  { conductor = 'screen', material = 'copper', wires = 72, area = 240, lay_length = 650, temperature = 70 },
  { material = 'hdpe', thickness = 4.5 },
]
";
/// The changes that leave a current in phase A of [`LINE`] alone.
const EARTH_FAULT: [&str; 3] =
    ["conductors.A.core.current=40kA", "conductors.B.core.current=0", "conductors.C.core.current=0"];

fn solved(case: &str) -> Value {
    run_line("solve - --format json", case).json()
}

/// The assumption of a result that has these words.
#[track_caller]
fn assumption<'a>(result: &'a Value, words: &str) -> &'a Value {
    let mut all = result["assumptions"].as_array().unwrap().iter();
    all.find(|item| item["message"].as_str().unwrap().contains(words))
        .unwrap_or_else(|| panic!("{}", result["assumptions"]))
}

fn total_loss(result: &Value) -> f64 {
    result["points"][0]["conductors"]
        .as_object()
        .unwrap()
        .values()
        .map(|conductor| number(&conductor["loss_w_per_m"]))
        .sum()
}

#[test]
fn nine_sections_are_given_the_loss_that_their_major_sections_would_add() {
    let route = |sections: &str| {
        solved(&format!(
            "{LINE}[[circuit]]\nphases = ['A.core', 'B.core', 'C.core']\nsections = [{sections}]"
        ))
    };
    let (whole, major) = (route("500, 800, 1000, 1000, 500, 800, 800, 1000, 500"), route("500, 800, 1000"));
    assert_close(
        &assumption(&whole, "every third joint")["size"],
        total_loss(&major) / total_loss(&whole) - 1.0,
        0.1,
    );
    assert!(!major["assumptions"].to_string().contains("third joint"));
}

#[test]
fn an_earth_fault_tells_of_its_electrodes_and_of_the_loss_in_the_earth() {
    let case = LINE.replace("cross-bonded", "single-point");
    let text = |changes: &[&str]| run_line_with("solve - --format table", &set_flags(changes), &case).text();
    assert_contains(
        &text(&EARTH_FAULT),
        &["electrodes at the ends have no resistance", "R includes the loss in the earth"],
    );
    assert!(!text(&[]).contains("electrodes"));
}

#[test]
fn a_floating_semiconducting_layer_is_given_the_share_of_c_that_it_costs() {
    let cable = |gap: &str| {
        let case = format!(
            "conductors.sheath.connection = 'return'\n[[cable]]\nlayers = [{{ conductor = 'core', material = 'copper', diameter = 36 }}, \
             {{ material = 'xlpe', diameter = 68 }}, {{ material = 'semicon', diameter = 76 }}, {{ material = '{gap}', diameter = 82 }}, \
             {{ conductor = 'sheath', material = 'aluminium', thickness = 2 }}]"
        );
        run_case("solve", &case, &[]).json()
    };
    let (floating, touching) = (cable("air"), cable("semicon"));
    let capacitance = |result: &Value| number(&result["points"][0]["c_f_per_m"][0][0]);
    assert_close(
        &assumption(&floating, "touches no metal")["size"],
        1.0 - capacitance(&floating) / capacitance(&touching),
        1e-3,
    );
}

#[test]
fn a_pipeline_has_no_part_in_the_standing_voltage_of_a_line() {
    let pipe = "[[cable]]\nat = [5000, -1500]\nlayers = [{ material = 'air', diameter = 310 }, \
        { conductor = 'pipe', material = 'steel', thickness = 7 }, { material = 'pe', thickness = 3 }]";
    let bonded = LINE.replace(
        "screen.connection = 'cross-bonded'",
        "screen.connection = 'both-ends', pipe.connection = 'open'",
    );
    let text = run_line("solve - --format table --length 1km", bonded + pipe).text();
    let totals = text.lines().skip_while(|line| !line.starts_with("Totals for")).nth(1).unwrap();
    assert!(totals.contains("loss") && !totals.contains("standing"), "{text}");
}

#[test]
fn a_missing_lay_is_given_the_size_that_it_has() {
    let (straight, twisted) = (solved(&LINE.replace("lay_length = 650, ", "")), solved(LINE));
    assert_close(
        &assumption(&straight, "are straight")["size"],
        total_loss(&straight) / total_loss(&twisted) - 1.0,
        0.15,
    );
}

#[test]
fn a_dry_region_takes_the_place_of_the_note_on_drying() {
    let notes = |side: f64| {
        let region = format!(
            "[materials.dry]\nthermal_resistivity = 2.5\n[[region]]\nmaterial = 'dry'\nrectangle = [{side}, {side}]\nat = [0, -1200]"
        );
        run_line("rate - --format json --max-temperature 90", format!("{LINE}{region}")).json()["assumptions"]
            .to_string()
    };
    let [small, large] = [220.0, 1500.0].map(notes);
    assert!(small.contains("enlarge the dry one") && !small.contains("does not dry out"), "{small}");
    assert!(!large.contains("dry"), "{large}");
}

#[test]
fn the_notes_on_a_spectrum_speak_of_its_fundamental() {
    let rows = String::from_iter((1..50).map(|order| format!("{order},{}\n", 800 / order)));
    let spectrum = file_of(&format!("order,current_a\n{rows}"));
    let result =
        run_line_with("rate - --format json --spectrum", &[spectrum.path().to_str().unwrap()], LINE).json();
    assumption(&result, "lower at 50 Hz");
}

#[test]
fn a_rating_is_that_of_the_first_phase_that_is_loaded() {
    let rating = |unloaded: &str| {
        let change = format!("conductors.{unloaded}.core.current=0");
        run_example("rate", "132kv-buried", &["--max-temperature", "90", "--set", &change]).json()["rating_a"]
            .clone()
    };
    // The phases of a trefoil are alike but for their depth.
    assert_close(&rating("A"), number(&rating("B")), 0.02);
}

#[test]
fn a_resistance_with_a_unit_is_not_told_to_get_one() {
    let warning = |resistance: &str| -> Run {
        let case = format!(
            "[[cable]]\nlayers = [{{ conductor = 'a', material = 'aluminium', diameter = 12.4, dc_resistance = {resistance} }}]"
        );
        run_case("solve", &case, &[])
    };
    warning("0.25").says(&["write the unit"]);
    let with_unit = warning("'0.92 ohm/km'");
    with_unit.says(&["check the size"]);
    assert!(!with_unit.stderr.contains("write the unit"));
}

#[test]
fn the_file_of_another_program_is_named_as_such() {
    run_line("solve - -f 60", "Clear\nNew Circuit.feeder basekv=12.47\n")
        .is_refused(&["OpenDSS", "not a case"]);
}

#[test]
fn the_editions_of_iec_60228_are_told_apart_where_they_differ() {
    let notes = |size: &str| {
        let case = format!(
            "[[cable]]\nlayers = [{{ diameter = 64, material = 'aluminium', dc_resistance = {{ iec_60228 = {size} }}, conductor = 'a' }}]"
        );
        run_case("solve", &case, &[]).json()["assumptions"].to_string()
    };
    assert_contains(&notes("2500"), &["0.0119", "2023", "2004"]);
    assert!(!notes("2000").contains("2004"));
}
