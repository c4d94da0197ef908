//! `--set`.

use crate::harness::{Run, assert_close, run_example, run_line_with, run_with_input, set_flags};
use serde_json::json;

fn check(example: &str, settings: &[&str]) -> Run {
    run_example("check", example, &set_flags(settings))
}

#[test]
fn a_size_replaces_whichever_the_layer_had() {
    let sizes = ["core.diameter=20", "screen.thickness=3mm", "cable.1.layers.6.diameter=7cm"];
    let layers = &check("coax-110kv", &sizes).json()["layers"];
    for (layer, diameter) in [(0, 0.020), (4, 0.059), (5, 0.070)] {
        assert_close(&layers[layer]["outer_diameter_m"], diameter, 1e-12);
    }
}

#[test]
fn a_built_in_material_keeps_its_other_values() {
    let result = check("wire-240", &["materials.Cu.resistivity=2.4e-8", "temperature=120"]).json();
    assert_close(&result["conductors"][0]["r_dc_ohm_per_m"], 1.393e-4, 1e-12);
    let result = check("wire-240", &["materials.new.resistivity=4.8e-8", "core.material=new"]).json();
    assert_close(&result["conductors"][0]["r_dc_ohm_per_m"], 2e-4, 1e-12);
    check("ac-300-39", &["materials.steel.permeability=9"]).says(&["no effect"]);
}

#[test]
fn nested_keys_and_halves_of_pairs() {
    let settings =
        ["formation.spacing=0.5m", "core.at.y=-2m", "conductors.B.core.current=7", "earth.resistivity=1"];
    let result = check("110kv-flat-both-ends", &settings).json();
    assert_eq!(result["layers"][0]["centre_m"], json!([-0.5, -2.0]));
    assert_close(&result["conductors"][0]["current_a"], 500.0, 1e-12);
    assert_close(&result["conductors"][2]["current_a"], 7.0, 1e-12);
    let result = check("busbar-pair", &["go.rectangle.height=50", "back.at=[3cm, 1]"]).json();
    assert_close(&result["layers"][0]["area_m2"], 500e-6, 1e-12);
    assert_eq!(result["layers"][1]["centre_m"], json!([0.03, 0.001]));
}

#[test]
fn a_drive_replaces_the_other_kind() {
    let drive = |settings: &[&str]| check("132kv-both-ends", settings).json()["conductors"][0].take();
    let turned = drive(&["conductors.core.current.angle=30"]);
    assert_close(&turned["current_a"], 821.776, 1e-12);
    assert_close(&turned["angle_deg"], 30.0, 1e-12);
    assert_close(&drive(&["conductors.core.voltage=20V/km"])["voltage_v_per_m"], 0.02, 1e-12);
    let swapped = drive(&["conductors.core.connection=open", "conductors.sheath.connection=driven"]);
    assert_eq!(swapped["connection"], "open");
}

#[test]
fn temperature_and_clearance_reach_a_whole_conductor() {
    let result = check("ac-300-39", &["wire.clearance=0.1", "wire.temperature=70"]).json();
    assert_close(&result["layers"][3]["outer_diameter_m"], (3.0 * 2.65 + 16.0 + 0.6) * 1e-3, 1e-12);
    assert!(result["layers"].as_array().unwrap().iter().all(|layer| layer["temperature_c"] == 70.0));
}

#[test]
fn errors_name_the_flag() {
    let cases = [
        ("screen.thicknes=3", "did you mean `thickness`?"),
        ("scren.thickness=3", "did you mean `screen`?"),
        ("screen.thickness=3kg", "not a unit of length"),
        ("screen.thickness=0", "above 0"),
        ("screen.thickness", "KEY=VALUE"),
        ("core.current=5", "conductors.core.current"),
        ("copper.conductivity=5", "materials.copper.conductivity"),
        ("materials.coper.conductivity=5", "did you mean `copper`?"),
        ("conductors.cor.current=5", "did you mean `core`?"),
        ("core.at.1=5", "`x` or `y`"),
        ("cable.2.at.x=5", "no item 2"),
        ("core.diameter=60", "layer 3 of cable 1"),
    ];
    for (setting, words) in cases {
        check("coax-110kv", &[setting]).is_refused(&[&format!("--set {setting}"), words]);
    }
    check("ac-300-39", &["wire.wire_diameter=3"]).is_refused(&["ambiguous", "`name`"]);
}

#[test]
fn a_name_that_leads_to_several_places_is_refused_with_the_choices() {
    let case = "length_unit = 'mm'\n[[cable]]\nlayers = [{ diameter = 9, material = 'pe' },\n\
        { wires = 9, wire_diameter = 1, material = 'Cu', conductor = 'screen' },\n\
        { thickness = 0.2, material = 'Al', conductor = 'screen' }]\n\
        [[cable]]\nat = [30, 0]\nlayers = [{ area = 16, material = 'Cu', conductor = 'pe' }]\n\
        [[bar]]\nat = [60, 0]\nrectangle = [2, 20]\nmaterial = 'Cu'\nconductor = 'pe'";
    let set =
        |setting| run_with_input(&["check", "-", "-f", "50", "--format", "json", "--set", setting], case);
    for setting in
        ["screen.area=35", "screen.diameter=12", "screen.resistivity_factor=2", "screen.material=Pb"]
    {
        set(setting).is_refused(&["ambiguous", "cable.1.layers.2 (a layer of wires", "cable.1.layers.3."]);
    }
    set("pe.area=25").is_refused(&["bar.1", "cable.2.layers.1.area"]);
    set("pe.at.y=5").is_refused(&["cable.2.at.y or bar.1.at.y"]);
    set("at.y=5").is_refused(&["cable.1.at.y or cable.2.at.y"]);
    // Only wires have a count, and only the foil a thickness.
    assert_close(&set("screen.wires=12").json()["layers"][1]["area_m2"], 3e-6 * std::f64::consts::PI, 1e-12);
    assert_close(&set("screen.thickness=1").json()["layers"][2]["outer_diameter_m"], 13.02e-3, 1e-12);
}

#[test]
fn an_item_of_a_list_is_reached_by_its_number() {
    let point = [
        "materials.acsr-steel.magnetisation.2.permeability=70",
        "materials.acsr-steel.magnetisation.2.loss_tangent=0.2",
    ];
    let result = check("ac-300-39-stranded", &point).json();
    assert_eq!(result["materials"][0]["magnetisation"][1], json!([200.0, 70.0, 0.2]));
    check("ac-300-39-stranded", &["materials.acsr.magnetisation.2.permeability=70"])
        .is_refused(&["unknown material \"acsr\""]);
    check("ac-300-39-stranded", &["wire.lay_ratio.2=11"]).is_refused(&["no list", "whole list"]);
}

#[test]
fn a_key_replaces_those_of_every_set_that_it_is_in() {
    let case = "length_unit = 'mm'\n[[cable]]\nlayers = [{ conductor = 'a', material = 'copper', diameter = 40, dc_resistance = 2e-5, milliken = 4, ks = 0.5, kp = 0.4 }]";
    let solved = |case: &str, changes: &[&str]| {
        run_line_with("solve - -f 50 --format csv", &set_flags(changes), case).text()
    };
    assert_eq!(
        solved(case, &["a.gmr=16"]),
        solved(&case.replace("milliken = 4, ks = 0.5, kp = 0.4", "gmr = 16"), &[])
    );
}
