//! Tests of the capacitance against closed forms, published values and the second method.

use super::*;
use crate::{Connection, Earth};
use approx::assert_relative_eq;
use strandline_mesh::{
    Bar, BarShape, Cable, Design, Extent, Formation, Insulation, Layer, Metal, Solid, Wires,
};

/// 2πε0, in F/m.
const UNIT: f64 = TAU * EPSILON0;

fn metal(conductor: &str, radius: f64) -> Layer {
    Solid::new(conductor, Metal::from_conductivity(58e6), Extent::Diameter(2.0 * radius)).into()
}

fn layer(insulation: Insulation, radius: f64) -> Layer {
    Layer::Insulation(Extent::Diameter(2.0 * radius), insulation)
}

fn plastic(permittivity: f64, radius: f64) -> Layer {
    layer(Insulation::dielectric(permittivity, 0.0), radius)
}

fn wires(conductor: &str, count: usize, radius: f64, pitch: Option<f64>) -> Layer {
    let mut wires = Wires::new(conductor, Metal::from_conductivity(58e6), count, 2.0 * radius);
    wires.pitch_radius = pitch;
    wires.into()
}

fn wire(conductor: &str, radius: f64, [x, y]: [f64; 2]) -> Cable {
    Cable::new([metal(conductor, radius)]).at(x, y)
}

/// A case of these cables, in which the conductors whose names start with `s` are returns.
fn case(cables: impl IntoIterator<Item = Cable>) -> Case {
    let mut case = Case::new(cables.into_iter().fold(Design::new(), Design::cable).build().unwrap());
    for (conductor, connection) in case.section.conductors().iter().zip(&mut case.connections) {
        if conductor.base_name.starts_with('s') {
            *connection = Connection::Return;
        }
    }
    case
}

fn earthed(cables: impl IntoIterator<Item = Cable>) -> Case {
    case(cables).with_earth(Earth::new(100.0))
}

/// The ports' capacitance matrix, divided by 2πε0.
fn ports(case: Case) -> DMatrix<f64> {
    Shunt::new(&case).unwrap().ports.capacitance / UNIT
}

/// The admittance by the method for round cables alone, whatever its doubts.
fn of_round_cables(case: &Case) -> Result<Shunt, Error> {
    Shunt::of_circuit(case, &Assembly::new(case)?.circuit)
}

fn refusal(case: Case) -> String {
    Shunt::new(&case).unwrap_err().cause
}

#[test]
fn the_cable_of_tb_880_has_the_published_capacitance_and_loss() {
    let cable = Cable::new([
        metal("core", 15.15e-3),
        layer(Insulation::Semiconducting, 16.65e-3),
        layer(Insulation::dielectric(2.5, 1e-3), 32.15e-3),
        layer(Insulation::Semiconducting, 33.45e-3),
        metal("sheath", 34.25e-3),
        plastic(2.3, 37.75e-3),
    ]);
    let shunt =
        Shunt::new(&earthed([cable.at(0.0, -1.0).in_formation(Formation::Trefoil(75.5e-3))])).unwrap();
    // IEC 60287 rounds 1/2πε0 to 18e9, which is 0.14 % high.
    let rounding = 18e9 * UNIT;
    assert_relative_eq!(
        shunt.ports.capacitance,
        DMatrix::identity(3, 3) * 0.21108e-9 * rounding,
        max_relative = 3e-5
    );
    let loss = shunt.ports.dielectric_loss(50.0, &[(132e3 / 3f64.sqrt()).into()]);
    assert_relative_eq!(loss, 0.385138 * rounding, max_relative = 1e-5);
    let conductors = shunt.conductors.unwrap().capacitance;
    assert_relative_eq!(conductors.row(1).sum(), UNIT * 2.3 / (37.75f64 / 34.25).ln(), max_relative = 1e-12);
}

#[test]
fn lossy_dielectrics_add_in_series() {
    let [inner, outer] = [(2.3, 0.001), (4.0, 0.2)];
    let lossy =
        |(permittivity, tangent), radius| layer(Insulation::dielectric(permittivity, tangent), radius);
    let cable = Cable::new([metal("core", 1.0), lossy(inner, 2.0), lossy(outer, 3.0), metal("screen", 3.1)]);
    let impedance = |(permittivity, tangent): (f64, f64), ratio: f64| {
        ratio.ln() / (UNIT * permittivity * TAU * 50.0 * Complex64::new(tangent, 1.0))
    };
    let admittance = Shunt::new(&case([cable])).unwrap().ports.at(50.0)[(0, 0)];
    assert!((admittance * (impedance(inner, 2.0) + impedance(outer, 1.5)) - 1.0).norm() < 1e-12);
}

#[test]
fn close_round_conductors_match_the_bipolar_solutions() {
    let towards = |distance: f64| [distance * 0.6, distance * 0.8];
    let twin = ports(case([wire("go", 1.0, [0.0; 2]), wire("s", 1.0, towards(2.1))]));
    assert_relative_eq!(twin[0], 0.5 / 1.05f64.acosh(), max_relative = 1e-6);
    assert_relative_eq!(
        ports(earthed([wire("go", 1.0, [3.0, 1.1])]))[0],
        1.0 / 1.1f64.acosh(),
        max_relative = 1e-6
    );
    let pipe = Cable::new([plastic(3.0, 4.0), metal("s", 4.2)]);
    let eccentric = ports(case([wire("go", 1.0, towards(2.5)), pipe]));
    assert_relative_eq!(eccentric[0], 3.0 / ((17.0 - 6.25) / 8.0f64).acosh(), max_relative = 1e-6);
}

#[test]
fn the_earth_acts_as_the_mirror_image() {
    let covered = |name, x, y| Cable::new([metal(name, 0.6), plastic(4.0, 1.0)]).at(x, y);
    let pair = |names: [&'static str; 2], side: f64| {
        [covered(names[0], 0.0, 1.2 * side), covered(names[1], 1.6, 2.5 * side)]
    };
    let over_earth = ports(earthed(pair(["a", "b"], 1.0)));
    let four = case(pair(["a", "b"], 1.0).into_iter().chain(pair(["s1", "s2"], -1.0)));
    let conductors = Shunt::new(&four).unwrap().conductors.unwrap().capacitance / UNIT;
    let mirrored = conductors.view((0, 0), (2, 2)) - conductors.view((0, 2), (2, 2));
    assert_relative_eq!(over_earth, mirrored, max_relative = 1e-5);
}

#[test]
fn coverings_and_linings_pass_from_air_to_metal_with_their_permittivity() {
    for (permittivity, [radius, bore]) in [(1.0, [0.5, 4.0]), (1e6, [1.0, 3.0f64])] {
        let covered = Cable::new([metal("go", 0.5), plastic(permittivity, 1.0)]).at(1.2, -0.9);
        let pipe = Cable::new([layer(Insulation::Air, 3.0), plastic(permittivity, 4.0), metal("s", 4.2)]);
        let exact = 1.0 / ((radius * radius + bore * bore - 2.25) / (2.0 * radius * bore)).acosh();
        assert_relative_eq!(ports(case([covered, pipe]))[0], exact, max_relative = 1e-5);
    }
}

#[test]
fn a_ring_of_wires_acts_as_its_wires_laid_one_by_one() {
    for (count, radius) in [(6, 0.05), (12, 0.2)] {
        let core = [metal("core", 0.3), layer(Insulation::Air, 0.7)];
        let ring = Cable::new(core.into_iter().chain([wires("s", count, radius, Some(1.0))])).at(0.0, 4.0);
        let single = (0..count).map(|index| {
            let (sin, cos) = (TAU * index as f64 / count as f64).sin_cos();
            wire("s", radius, [cos, 4.0 + sin])
        });
        let apart = earthed([wire("core", 0.3, [0.0, 4.0])].into_iter().chain(single));
        let [ring, apart] =
            [earthed([ring]), apart].map(|case| Shunt::new(&case).unwrap().conductors.unwrap());
        assert_relative_eq!(ring.capacitance / UNIT, apart.capacitance / UNIT, max_relative = 5e-4);
    }
}

#[test]
fn an_earth_wire_is_eliminated_as_by_potential_coefficients() {
    let line = earthed([wire("phase", 0.01, [0.0, 10.0]), wire("shield", 0.005, [3.0, 14.0])]);
    let mutual = (3f64.hypot(24.0) / 5.0).ln();
    assert_relative_eq!(
        ports(line)[0],
        1.0 / (2000f64.ln() - mutual * mutual / 5600f64.ln()),
        max_relative = 1e-5
    );
}

#[test]
fn screens_in_contact_leave_the_ports_known() {
    let cable = Cable::new([metal("core", 1.0), plastic(2.0, 2.0), metal("s", 2.5)]);
    let touching = case([cable.clone().in_formation(Formation::Trefoil(5.0))]);
    for case in [touching, earthed([cable.at(0.0, -9.0)])] {
        let shunt = Shunt::new(&case).unwrap();
        assert_relative_eq!(shunt.ports.capacitance[0] / UNIT, 2.0 / 2f64.ln(), max_relative = 1e-12);
        assert!(shunt.conductors.is_err());
    }
}

#[test]
fn what_is_not_computed_says_why() {
    let go = || wire("go", 1.0, [0.0, -5.0]);
    assert!(refusal(case([go()])).contains("no screen, return conductor or earth"));
    assert!(refusal(earthed([go()])).contains("between \"go\" and the earth"));
    assert!(refusal(case([go(), wire("s", 1.0, [2.0, -5.0])])).contains("touches"));
    let bar = Bar::new("bar", Metal::from_conductivity(58e6), BarShape::Rectangle(1.0, 0.1)).at(0.0, -3.0);
    let busbar = Case::new(Design::new().bar(bar).build().unwrap()).with_earth(Earth::new(100.0));
    assert!(refusal(busbar).contains("between \"bar\" and the earth"));
}

#[test]
fn cancelling_is_an_error_though_the_ports_are_known() {
    let bar = Bar::new("s2", Metal::from_conductivity(58e6), BarShape::Rectangle(1.0, 1.0)).at(9.0, 0.0);
    let design =
        Design::new().cable(Cable::new([metal("core", 1.0), plastic(2.0, 2.0), metal("s", 2.5)])).bar(bar);
    let case = Case::new(design.build().unwrap()).connect("s", Connection::Return).unwrap();
    let (case, cancel) = (case.connect("s2", Connection::Return).unwrap(), crate::Cancel::default());
    cancel.cancel();
    assert_eq!(
        Shunt::solve(&case, &Options::new().with_cancel(cancel)).unwrap_err().kind,
        ErrorKind::Cancelled
    );
}

/// The two methods are independent: one uses multipoles and gratings, and the other finite elements.
#[test]
fn triangles_agree_with_the_round_solution() {
    let lossy = |radius| layer(Insulation::dielectric(8.0, 0.1), radius);
    let semicon = |radius| layer(Insulation::Semiconducting, radius);
    let core = |name, x| Cable::new([metal(name, 1.0), lossy(1.5)]).at(x, 0.2);
    let screened = [
        metal("go", 5.0),
        semicon(5.5),
        plastic(2.5, 9.0),
        semicon(9.5),
        wires("s", 24, 0.5, None),
        lossy(13.0),
    ];
    let stranded = [
        wires("go", 1, 1.0, None),
        wires("go", 6, 0.99, None),
        plastic(2.3, 9.0),
        wires("s", 30, 0.4, None),
        lossy(12.0),
    ];
    let cases = [
        case([core("go", -1.5), core("s", 1.5), Cable::new([plastic(2.0, 4.0), metal("pipe", 4.5)])]),
        earthed([core("go", 0.0).at(0.0, 2.0), wire("s", 0.5, [3.0, 4.0])]),
        earthed([Cable::new(screened).at(0.0, -100.0)]),
        earthed([Cable::new(stranded).at(0.0, 30.0)]),
    ];
    for case in cases {
        let [round, drawn] =
            [of_round_cables(&case), Shunt::on_triangles(&case, &Options::new())].map(Result::unwrap);
        assert!(drawn.error_estimate.unwrap() <= 1e-3);
        let [round, drawn] = [round, drawn].map(|shunt| shunt.conductors.unwrap().complex_capacitance());
        assert!((&drawn - &round).norm() < 1e-3 * round.norm(), "{drawn} against {round}");
    }
}

/// A jacket far larger than its cores is an unbounded dielectric to them.
#[test]
fn cores_in_a_jacket_with_no_screen() {
    let cores =
        case([wire("go", 1.0, [0.0, -2.0]), wire("s", 1.0, [0.0, 2.0]), Cable::new([plastic(2.0, 300.0)])]);
    let capacitance = Shunt::new(&cores).unwrap().ports.capacitance[(0, 0)];
    assert_relative_eq!(capacitance, UNIT / 2f64.acosh(), max_relative = 1e-3);
}

#[test]
fn random_layouts_are_passive_and_unchanged_by_turning_and_reordering() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut compared = 0;
    for _ in 0..60 {
        let mut cables = Vec::new();
        for (place, name) in ["a", "b", "s"].into_iter().enumerate() {
            let core = if random.bool() {
                metal(name, 0.3)
            } else {
                wires(name, random.usize(5..12), 0.05, Some(0.25))
            };
            let mut layers =
                vec![core, layer(Insulation::dielectric(1.0 + 5.0 * random.f64(), 0.1 * random.f64()), 0.7)];
            layers.extend(random.bool().then(|| wires("s", random.usize(12..40), 0.04, None)));
            layers.extend(random.bool().then(|| plastic(3.0, 1.0)));
            cables.push((
                layers,
                Complex64::from_polar(1.5 + random.f64(), 2.1 * place as f64 + 0.3 * random.f64()),
            ));
        }
        if random.bool() {
            cables.push((vec![plastic(2.0, 4.0), metal("s", 4.2)], Complex64::new(0.3, 0.1)));
        }
        let turn = Complex64::cis(TAU * random.f64());
        let laid = |turn: Complex64| {
            cables
                .iter()
                .map(move |(layers, at)| Cable::new(layers.clone()).at((at * turn).re, (at * turn).im))
        };
        let Ok(first) = of_round_cables(&case(laid(Complex64::ONE))) else { continue };
        let second = of_round_cables(&case(laid(turn).rev())).unwrap().ports.complex_capacitance();
        let (ports, conductors) = (first.ports.complex_capacitance(), first.conductors.unwrap().capacitance);
        assert!((block(&second, &[1, 0]) - &ports).norm() < 1e-6 * ports.norm());
        assert!(first.ports.loss.symmetric_eigenvalues().min() > 0.0 && ports[(0, 1)].re <= 0.0);
        // With no earth, the charges sum to zero.
        assert!(conductors.row_sum().amax() < 1e-10 * conductors.amax());
        compared += 1;
    }
    assert!(compared > 40, "only {compared} layouts were computed");
}

/// A random case with a ring of wires: about a core, about two cores, or beside a wire. Its air or plastic varies.
fn ring_of_wires(random: &mut fastrand::Rng) -> Case {
    let count = [3, 4, 6, 9, 14, 20, 32][random.usize(..7)];
    let radius = (TAU / 2.0 / count as f64).sin() * (0.1 + 0.85 * random.f64());
    let [under, over] = [(); 2].map(|()| [1.0, 2.3, 8.0][random.usize(..3)]);
    let ring = |name| wires(name, count, radius, Some(1.0));
    let (bore, reach) = (1.0 - radius, 0.3 + 0.65 * random.f64());
    let jacket = plastic(over, 1.0 + radius + 0.05 + 0.5 * random.f64());
    match random.usize(..5) {
        0 => {
            earthed([Cable::new([metal("go", reach * bore), plastic(under, bore), ring("s"), jacket])
                .at(0.0, -9.0)])
        }
        1 => case([Cable::new([
            metal("go", 0.5 * reach * bore),
            plastic(under, reach * bore),
            ring("s"),
            jacket,
        ])]),
        2 => {
            let core = |name, side: f64| {
                Cable::new([metal(name, 0.35 * reach * bore), plastic(2.3, 0.45 * reach * bore)])
                    .at(side * 0.55 * reach * bore, 0.0)
            };
            case([core("a", -1.0), core("b", 1.0), Cable::new([plastic(under, bore), ring("s"), jacket])])
        }
        3 => {
            let layers = [
                metal("go", 0.3 * bore),
                plastic(2.3, 0.9 * bore),
                layer(Insulation::Semiconducting, bore),
                ring("s"),
                jacket,
            ];
            earthed([Cable::new(layers).at(0.0, -9.0)])
        }
        _ => case([
            Cable::new([plastic(under, bore), ring("go"), jacket]),
            wire("s", 0.5, [2.2 + radius + 3.0 * random.f64(), 0.0]),
        ]),
    }
}

#[test]
fn the_doubts_of_round_cables_cover_their_difference_from_triangles() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..60 {
        let case = ring_of_wires(&mut random);
        let circuit = Assembly::new(&case).unwrap().circuit;
        // A ring that is too open to screen its cores is left to triangles.
        if !circuit.flaws.is_empty() {
            continue;
        }
        let estimate = circuit.error_of(&Vec::from_iter(0..case.connections.len()));
        let [round, drawn] = [
            Shunt::of_circuit(&case, &circuit),
            Shunt::on_triangles(&case, &Options::new().with_tolerance(1e-4)),
        ]
        .map(|shunt| shunt.unwrap().conductors.unwrap().capacitance);
        let error = (&round - &drawn).diagonal().component_div(&drawn.diagonal()).amax();
        // The triangles are good to 1e-4.
        assert!(error <= estimate + 1e-4, "{error:e} over {estimate:e} in {:?}", case.section.bodies());
    }
}
