//! Results at the edges of a rule's range: they are right there, and do not jump across it.

use crate::harness::{assert_close, file_of, number, run_case, run_example, set_flags};
use serde_json::Value;
use std::f64::consts::{PI, TAU};

const EPSILON_0: f64 = 8.854_187_812_8e-12;

fn capacitance(result: &Value) -> &Value {
    &result["points"][0]["c_f_per_m"][0][0]
}

#[test]
fn a_film_of_air_conducts_as_still_air() {
    let rating = |gap: &str| {
        let case = format!(
            "earth = {{ thermal_resistivity = 1, temperature = 20 }}\n[[cable]]\nat = [0, -1000]\nlayers = [\
             {{ diameter = 20, material = 'copper', conductor = 'core' }}, {{ thickness = 6, material = 'xlpe' }}, \
             {{ thickness = {gap}, material = 'air' }}, {{ thickness = 2, material = 'pe' }}]"
        );
        run_case("rate", &case, &["--fundamental", "0", "--max-temperature", "90"]).json()["rating_a"].clone()
    };
    // XLPE, still air at about 75 °C, PE and the soil are in series.
    let layers = 3.5 * 1.6f64.ln() + (16.01f64 / 16.0).ln() / 0.03 + 3.5 * (18.01f64 / 16.01).ln();
    let thermal = (layers + (1000.0f64 / 18.01).acosh()) / TAU;
    let resistance = (1.0 + 0.00393 * 70.0) / (58e6 * PI * 1e-4);
    assert_close(&rating("0.01"), (70.0 / (thermal * resistance)).sqrt(), 1e-3);
    // From a film to a duct, no doubling of the gap moves the rating by much.
    let ratings = Vec::from_iter((0..12).map(|step| number(&rating(&(0.01 * 2f64.powi(step)).to_string()))));
    assert!(ratings.windows(2).all(|pair| (pair[1] / pair[0] - 1.0).abs() < 0.1), "{ratings:?}");
}

#[test]
fn a_slit_lets_no_air_into_a_box() {
    let rating = |bars: &str| {
        let case = format!("air.temperature = 35\nconductors.bus.current = 500\n{bars}");
        run_case("rate", &case, &["--max-temperature", "90"]).json()["rating_a"].clone()
    };
    let bar =
        |shape: &str| format!("[[bar]]\nmaterial = 'copper'\nconductor = 'bus'\nemissivity = 0.9\n{shape}\n");
    let closed =
        rating(&bar("rectangle = [100, 100]\nholes = [[[-44, -44], [44, -44], [44, 44], [-44, 44]]]"));
    let channel =
        bar("polygon = [[-50, -50], [0, -50], [0, -44], [-44, -44], [-44, 44], [0, 44], [0, 50], [-50, 50]]");
    let slit = rating(&format!("{channel}at = [-0.05, 0]\n{channel}at = [0.05, 0]\nangle = 180"));
    assert_close(&slit, number(&closed), 0.01);
}

/// A core under wires that are its return.
fn wire_screen(insulation: &str, wires: usize, clearance: f64) -> Value {
    let case = format!(
        "conductors.screen.connection = 'return'\n[[cable]]\nlayers = [{{ diameter = 10, material = 'copper', conductor = 'core' }}, \
         {insulation}, {{ wires = {wires}, wire_diameter = 1.2, material = 'copper', conductor = 'screen', clearance = {clearance} }}, \
         {{ thickness = 2, material = 'pvc' }}]"
    );
    run_case("solve", &case, &[]).json()
}

#[test]
fn the_capacitance_of_a_wire_screen_falls_smoothly_with_its_clearance() {
    let [under, over] =
        [0.0599, 0.0601].map(|gap| wire_screen("{ thickness = 1.6, material = 'pvc' }", 16, gap));
    // The value is that of finite elements for wires in air.
    assert_close(capacitance(&over), 7.94e-10, 0.01);
    assert_close(capacitance(&under), number(capacitance(&over)), 2e-3);
    // From the default clearance on, C falls by nearly half, but by little in each micrometre.
    let at = |micrometres: u32| {
        let result = wire_screen("{ thickness = 1.6, material = 'pvc' }", 16, f64::from(micrometres) / 1e3);
        number(capacitance(&result))
    };
    let falling = Vec::from_iter([10, 20].into_iter().chain(30..=62).map(at));
    assert!(falling.windows(2).all(|pair| (0.95..1.0).contains(&(pair[1] / pair[0]))), "{falling:?}");
}

/// The share was fitted to a thin layer of PVC, so it is judged on a thicker one of XLPE.
#[test]
fn filled_grooves_are_given_the_size_that_air_in_them_has() {
    let filled = wire_screen("{ thickness = 3.4, material = 'xlpe' }", 14, 0.01);
    let clear = wire_screen(
        "{ thickness = 3.4, material = 'xlpe' }, { thickness = 0.01, material = 'air' }",
        14,
        0.0,
    );
    let assumption =
        filled["assumptions"].as_array().unwrap().iter().find(|item| item["kind"] == "capacitance");
    let fall = 1.0 - number(capacitance(&clear)) / number(capacitance(&filled));
    assert_close(&assumption.unwrap()["size"], fall, 0.35);
}

#[test]
fn cores_close_to_a_ring_of_wires_have_the_capacitance_that_ngsolve_gives() {
    let case = "conductors.pen.connection = 'return'\n[[cable]]\nformation = { kind = 'trefoil', spacing = 10.05 }\n\
        layers = [{ diameter = 8, material = 'copper', conductor = 'core' }, { thickness = 1, material = 'xlpe' }]\n[[cable]]\n\
        layers = [{ diameter = 21.6, material = 'air' }, { wires = 20, wire_diameter = 1.5, material = 'copper', conductor = 'pen' }]";
    assert_close(capacitance(&run_case("solve", case, &[]).json()), 1.9723e-10, 2e-3);
}

#[test]
fn a_port_in_a_ring_of_few_wires_has_the_capacitance_of_the_full_matrix() {
    let case = "conductors = { ring.connection = 'open', back.connection = 'return' }\n\
        [[cable]]\nlayers = [{ diameter = 4.03, material = 'air' }, \
        { wires = 4, wire_diameter = 2.52, pitch_radius = 3.276, material = 'aluminium', conductor = 'ring' }]\n\
        [[cable]]\nlayers = [{ diameter = 3.08, material = 'copper', conductor = 'core' }]\n\
        [[bar]]\nrectangle = [13, 3]\nat = [0, 19]\nmaterial = 'copper'\nconductor = 'back'";
    // The value is that of finite elements.
    for flags in [&[][..], &["--full-matrix"]] {
        assert_close(capacitance(&run_case("solve", case, flags).json()), 1.357e-10, 2e-3);
    }
}

#[test]
fn half_a_degree_from_a_return_is_still_a_return() {
    let spectrum = file_of("order,current_a\n1,1000\n2,300\n4,200\n6,200\n");
    let losses = |angle: f64| {
        let case = format!(
            "bar = [{{ rectangle = [10, 100], material = 'copper', conductor = 'a' }}, \
             {{ rectangle = [10, 100], material = 'copper', conductor = 'b', at = [20, 0] }}]\n\
             conductors = {{ a.current = 1000, b.current = {{ rms = 1000, angle = {angle} }} }}"
        );
        run_case("losses", &case, &["--spectrum", spectrum.path().to_str().unwrap()]).json()
    };
    assert_close(&losses(179.5)["loss_w_per_m"], number(&losses(180.0)["loss_w_per_m"]), 1e-3);
    assert!(losses(170.0)["assumptions"].to_string().contains("is taken for a return"));
}

#[test]
fn three_cables_at_one_angle_have_the_voltage_to_earth() {
    let cable = |n: usize| {
        format!(
            "[[cable]]\nat = [{n}000, -1000]\nlayers = [{{ diameter = 20, material = 'copper', conductor = 'c{n}' }}, \
             {{ diameter = 40, material = 'lossy' }}, {{ thickness = 1, material = 'lead', conductor = 's{n}' }}, {{ thickness = 2, material = 'pe' }}]\n\
             [conductors.c{n}]\ncurrent = {{ rms = 100, angle = 0 }}\n[conductors.s{n}]\nconnection = 'open'\n"
        )
    };
    let heading = "earth = { resistivity = 100, thermal_resistivity = 1 }\n\
        materials.lossy = { permittivity = 4, loss_tangent = 0.01, thermal_resistivity = 5 }\n";
    let result =
        run_case("rate", &(heading.to_owned() + &[1, 2, 3].map(cable).concat()), &["--voltage", "20kV"])
            .json();
    let each = TAU * 50.0 * (TAU * 4.0 * EPSILON_0 / 2f64.ln()) * 0.01 * 20e3 * 20e3;
    assert_close(&result["dielectric_loss_w_per_m"], 3.0 * each, 1e-3);
}

#[test]
fn the_true_permeability_of_aluminium_does_not_make_it_steel() {
    let flags = [
        "--max-temperature",
        "90",
        "--voltage",
        "132kV",
        "--set",
        "materials.sheath_aluminium.permeability=1.00002",
    ];
    // The value is that of CIGRE TB 880.
    assert_close(&run_example("rate", "132kv-buried", &flags).json()["iec_60287"]["rating_a"], 821.8, 1e-3);
}

#[test]
fn solid_alloy_has_the_factor_of_iec_60228() {
    let case = "[[cable]]\nlayers = [{ area = 95, material = 'aluminium-alloy', dc_resistance = { iec_60228 = 95, class = 1 }, conductor = 'core' }]";
    let result = run_case("solve", case, &["-f", "0"]).json();
    assert_close(&result["points"][0]["r_ohm_per_m"][0][0], 1.162 * 0.320e-3, 1e-9);
}

#[test]
fn stranded_copper_in_paper_has_the_lower_proximity_factor_of_iec_60287() {
    let case = "earth.thermal_resistivity = 1\nconductors.sheath.connection = 'single-point'\n\
        materials.dry = { permittivity = 3.6, thermal_resistivity = 5 }\n\
        [[cable]]\nat = [0, -1000]\nformation = { kind = 'trefoil', spacing = 'touching' }\n\
        layers = [{ diameter = 38, material = 'copper', dc_resistance = { iec_60228 = 1000 }, conductor = 'core' }, \
        { name = 'over', diameter = 45, material = 'paper' }, { diameter = 49, material = 'lead', conductor = 'sheath' }, { diameter = 55, material = 'pe' }]";
    let rating = |changes: &[&str]| {
        let result =
            run_case("rate", case, &[vec!["--max-temperature", "65"], set_flags(changes)].concat()).json();
        result["iec_60287"]["rating_a"].clone()
    };
    // The value is the standard's, worked out apart with k_p = 0.8.
    assert_close(&rating(&[]), 888.2, 3e-3);
    let [extruded, impregnated] =
        [false, true].map(|is| rating(&["over.material=dry", &format!("materials.dry.impregnated={is}")]));
    assert!(number(&impregnated) > 1.01 * number(&extruded));
}

#[test]
fn steel_wires_close_to_a_bar_are_within_the_estimate() {
    let case = "conductors = { armour.connection = 'open', back.connection = 'return' }\n\
        [[cable]]\nlayers = [{ diameter = 8.5, material = 'copper', conductor = 'core' }, \
        { wires = 12, wire_diameter = 1.5, pitch_radius = 6, material = 'steel', conductor = 'armour' }]\n\
        [[bar]]\nrectangle = [100, 3]\nat = [0, 8.45]\nmaterial = 'copper'\nconductor = 'back'";
    let [usual, tight] = ["1e-3", "1e-5"]
        .map(|tol| run_case("solve", case, &["-f", "5k", "--tol", tol]).json()["points"][0].clone());
    assert_close(
        &usual["r_ohm_per_m"][0][0],
        number(&tight["r_ohm_per_m"][0][0]),
        number(&usual["error_estimate"]),
    );
}

#[test]
fn a_thin_open_sheath_under_steel_wires_has_the_loss_of_the_multipole_series() {
    let case = "materials = { fe = { resistivity = 1.4e-7, permeability = 150 }, pb.resistivity = 2.1e-7 }\n\
        conductors = { s.connection = 'open', w.connection = 'return' }\n\
        [[cable]]\nat = [1, 1.2]\nlayers = [{ diameter = 16, material = 'copper', conductor = 'a' }]\n\
        [[cable]]\nlayers = [{ diameter = 38, material = 'air' }, { thickness = 0.3, material = 'pb', conductor = 's' }, \
        { thickness = 1, material = 'pe' }, { wires = 27, wire_diameter = 4.4, material = 'fe', conductor = 'w' }]";
    let result = run_case("solve", case, &["-f", "3k"]).json();
    assert_close(&result["points"][0]["conductors"]["s"]["loss_w_per_m"], 5.17259e-6, 2e-3);
}

#[test]
fn triangles_are_spared_unless_the_screens_own_capacitances_are_shown() {
    let [ports, all] =
        [&[][..], &["--full-matrix"]].map(|flags| run_example("solve", "armoured", flags).json());
    assert!(ports.get("c_error_estimate").is_none() && all.get("c_error_estimate").is_some());
    assert_eq!(capacitance(&ports), capacitance(&all));
}
