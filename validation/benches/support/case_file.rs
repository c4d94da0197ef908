//! Writes a specimen as a case file, for the binary to solve. It covers what the benchmarks' specimens use.

use super::Result;
use serde_json::{Map, Value, json};
use strandline_mesh::{Bar, BarShape, Extent, Layer, Metal};
use strandline_solver::Connection;
use strandline_validation::specimens::Specimen;

pub fn text(specimen: &Specimen, frequencies: &[f64]) -> Result<String> {
    let (design, mut metals) = (&specimen.design, Metals(Vec::new()));
    let cables: Vec<_> = (design.cables.iter())
        .map(|cable| json!({ "at": cable.at, "layers": cable.layers.iter().map(|layer| metals.layer(layer)).collect::<Vec<_>>() }))
        .collect();
    let bars: Vec<_> = design.bars.iter().map(|bar| metals.bar(bar)).collect();
    let conductors: Map<_, _> =
        specimen.connections.iter().map(|(name, own)| (name.clone(), connection(*own))).collect();
    let case = json!({
        "format": 1, "length_unit": "m", "frequencies": frequencies, "bend_radius": design.bend_radius,
        "materials": metals.table(), "cable": cables, "bar": bars, "conductors": conductors,
    });
    Ok(toml::to_string(&without_blanks(case))?)
}

/// The metals met so far; each is named by its place.
struct Metals(Vec<Metal>);

impl Metals {
    fn name(&mut self, metal: Metal) -> String {
        if !self.0.contains(&metal) {
            self.0.push(metal);
        }
        format!("metal_{}", self.0.iter().take_while(|&&known| known != metal).count())
    }

    fn table(mut self) -> Map<String, Value> {
        let values = |metal: Metal| json!({ "resistivity": metal.working_resistivity(), "permeability": metal.permeability });
        self.0.clone().into_iter().map(|metal| (self.name(metal), values(metal))).collect()
    }

    fn layer(&mut self, layer: &Layer) -> Value {
        match layer {
            Layer::Insulation(extent, _) => sized(json!({ "material": "air" }), *extent),
            Layer::Solid(solid) => {
                let factor = Some(solid.resistivity_factor).filter(|factor| *factor != [1.0; 2]);
                let keys = json!({ "material": self.name(solid.metal), "conductor": solid.conductor, "resistivity_factor": factor });
                sized(keys, solid.extent)
            }
            Layer::Wires(wires) => json!({
                "material": self.name(wires.metal), "conductor": wires.conductor, "wires": wires.count,
                "wire_diameter": wires.diameter, "angle": wires.angle.to_degrees(), "clearance": wires.clearance,
                "coating": wires.coating.map(|coating| json!({ "material": self.name(coating.metal), "thickness": coating.thickness })),
            }),
            _ => Value::Null,
        }
    }

    fn bar(&mut self, bar: &Bar) -> Value {
        let mut keys = json!({ "material": self.name(bar.metal), "conductor": bar.conductor, "at": bar.at, "angle": bar.angle.to_degrees() });
        match &bar.shape {
            BarShape::Rectangle(width, height) => keys["rectangle"] = json!([width, height]),
            BarShape::Polygon(outline, holes) => {
                (keys["polygon"], keys["holes"]) = (json!(outline), json!(holes))
            }
            BarShape::Sector(sector) => {
                keys["sector"] = json!({
                    "radius": sector.radius, "opening": sector.opening.to_degrees(), "gap": sector.gap,
                    "corner_radius": sector.corner_radius,
                });
            }
            _ => {}
        }
        keys
    }
}

fn sized(mut keys: Value, extent: Extent) -> Value {
    match extent {
        Extent::Diameter(diameter) => keys["diameter"] = diameter.into(),
        Extent::Thickness(thickness) => keys["thickness"] = thickness.into(),
        Extent::Area(area) => keys["area"] = area.into(),
        _ => {}
    }
    keys
}

fn connection(connection: Connection) -> Value {
    match connection {
        Connection::Current(current) => {
            json!({ "current": { "rms": current.norm(), "angle": current.arg().to_degrees() } })
        }
        Connection::Open => json!({ "connection": "open" }),
        _ => json!({ "connection": "return" }),
    }
}

/// TOML has no null, and an empty list is noise.
fn without_blanks(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(without_blanks).collect(),
        Value::Object(keys) => {
            let given = keys.into_iter().filter(|(_, value)| !value.is_null() && *value != json!([]));
            given.map(|(key, value)| (key, without_blanks(value))).collect()
        }
        other => other,
    }
}
