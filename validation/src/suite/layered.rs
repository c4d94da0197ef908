//! Wires of several metals.

use super::check::hertz;
use super::{Check, Subject, impedance_checks};
use crate::specimens::{MM, aluminium, copper, core_steel, lone, solid};
use crate::{Error, ExactWire};
use strandline_mesh::Extent::Diameter;
use strandline_mesh::{Coating, Metal, Solid, Wires};
use strandline_solver::Options;

pub const SUBJECT: Subject = Subject {
    name: "layered",
    title: "Layered wires against the multi-layer Bessel solution",
    note: "L is internal. The graded layer's reference is a staircase of 1024 uniform rings.",
    checks,
};

const FREQUENCIES: [f64; 4] = [0.0, 1e3, 1e5, 1e7];

fn checks() -> Result<Vec<Check>, Error> {
    let coated = |core: Metal, diameter: f64, coating: Metal, thickness: f64| {
        let mut wire = Wires::new("wire", core, 1, diameter * MM);
        wire.coating = Some(Coating::new(coating, thickness * MM));
        let radius = diameter * MM / 2.0;
        (lone([wire]), ExactWire::solid(radius - thickness * MM, core).clad(radius, coating))
    };
    let (tin, zinc) = (Metal::from_conductivity(8.7e6), Metal::from_conductivity(17e6));
    let three = [(1.0, copper()), (1.5, core_steel()), (1.6, aluminium())];
    let mut skin = Solid::new("wire", copper(), Diameter(1.75 * MM));
    skin.resistivity_factor = [1.0, 1.3];
    let drawn = lone([solid("wire", copper(), Diameter(1.35 * MM)), skin.into()]);
    let wires = [
        ("copper-clad steel", coated(core_steel(), 3.0, copper(), 0.3)),
        ("tinned copper", coated(copper(), 1.0, tin, 0.005)),
        ("galvanised steel", coated(core_steel(), 2.65, zinc, 0.03)),
        ("copper, steel, aluminium", {
            let [(radius, core), rest @ ..] = three;
            let clad = |wire: ExactWire, (radius, metal): (f64, Metal)| wire.clad(radius * MM, metal);
            let layers = three.map(|(radius, metal)| solid("wire", metal, Diameter(2.0 * radius * MM)));
            (lone(layers), rest.into_iter().fold(ExactWire::solid(radius * MM, core), clad))
        }),
        ("graded by 30 % over 0.2 mm", (drawn.clone(), ExactWire::of_section(&drawn.design.build()?))),
    ];
    let mut checks = Vec::new();
    for (name, (specimen, exact)) in wires {
        for point in specimen.solve_internal(&FREQUENCIES, &Options::new())?.points {
            let (place, field) = (format!("{name}, {}", hertz(point.frequency)), exact.at(point.frequency));
            checks.extend(impedance_checks(
                &place,
                [field.resistance(), field.internal_inductance()],
                &point,
            ));
        }
    }
    Ok(checks)
}
