//! Conductors from the literature.

use super::Specimen;
use strandline_mesh::Extent::{Area, Diameter, Thickness};
use strandline_mesh::{Cable, Design, Extent, Formation, Insulation, Layer, Metal, Solid, Wires};
use strandline_solver::{Connection, Earth};

/// A millimetre, in m.
pub const MM: f64 = 1e-3;

pub fn copper() -> Metal {
    Metal::from_conductivity(58e6)
}

pub fn aluminium() -> Metal {
    Metal::from_conductivity(35.38e6)
}

/// The steel that fits Belosvetov and Manusov's tables.
pub fn core_steel() -> Metal {
    Metal::from_conductivity(7.246e6).with_permeability(1000.0)
}

pub fn solid(conductor: &str, metal: Metal, extent: Extent) -> Layer {
    Solid::new(conductor, metal, extent).into()
}

pub fn air(extent: Extent) -> Layer {
    Layer::Insulation(extent, Insulation::Air)
}

/// One cable at the origin.
pub fn lone(layers: impl IntoIterator<Item = impl Into<Layer>>) -> Specimen {
    Specimen::new(Design::new().cable(Cable::new(layers)))
}

/// Solid copper of an area in mm².
pub fn copper_wire(area: f64) -> Specimen {
    lone([solid("core", copper(), Area(area * MM * MM))])
}

/// Cross-linked polyethylene between semiconducting screens, by the three outer diameters in mm.
fn screened_xlpe([inner, insulation, outer]: [f64; 3]) -> [Layer; 3] {
    [
        Layer::Insulation(Diameter(inner * MM), Insulation::Semiconducting),
        Layer::Insulation(Diameter(insulation * MM), Insulation::dielectric(2.5, 1e-3)),
        Layer::Insulation(Diameter(outer * MM), Insulation::Semiconducting),
    ]
}

/// A 110 kV cable of 240 mm², whose current returns in a copper screen of this thickness in mm.
pub fn coax_110kv(screen: f64) -> Specimen {
    let mut layers = vec![solid("core", copper(), Area(240.0 * MM * MM))];
    layers.extend(screened_xlpe([19.5, 51.5, 53.0]));
    layers.push(solid("screen", copper(), Thickness(screen * MM)));
    lone(layers).connect("screen", Connection::Return)
}

/// AC 300/39: 7 steel and 24 aluminium wires, each layer this far in mm from the one below.
pub fn ac_300_39(clearance: f64) -> Specimen {
    let layers =
        [(core_steel(), 1, 2.65), (core_steel(), 6, 2.65), (aluminium(), 9, 4.0), (aluminium(), 15, 4.0)];
    lone(layers.map(|(metal, count, diameter)| {
        let mut wires = Wires::new("wire", metal, count, diameter * MM);
        wires.clearance = clearance * MM;
        wires
    }))
}

/// CIGRE TB 880, case 0: 132 kV, 630 mm², in touching trefoil, with the sheaths at a temperature in °C.
pub fn cigre_case_0(bonding: Connection, sheath_temperature: f64) -> Specimen {
    let metal = |resistivity, coefficient, temperature| {
        Metal::from_resistivity(resistivity)
            .with_temperature_coefficient(coefficient)
            .with_temperature(temperature)
    };
    let mut layers = vec![solid("core", metal(2.04062e-8, 0.00393, 90.0), Diameter(30.3 * MM))];
    layers.extend(screened_xlpe([33.3, 64.3, 66.9]));
    layers.push(solid("sheath", metal(2.84e-8, 0.00403, sheath_temperature), Diameter(68.5 * MM)));
    layers.push(Layer::Insulation(Diameter(75.5 * MM), Insulation::dielectric(2.3, 1e-3)));
    buried(Cable::new(layers).in_formation(Formation::Trefoil(75.5 * MM))).connect("sheath", bonding)
}

/// 1 m deep, in earth of 100 Ω·m.
pub fn buried(cable: Cable) -> Specimen {
    Specimen { earth: Some(Earth::new(100.0)), ..Specimen::new(Design::new().cable(cable.at(0.0, -1.0))) }
}
