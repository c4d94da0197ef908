//! Reads the materials that a case defines, and the built-in ones.

use super::fields::{Fields, KeyedValue};
use super::material_names::{BUILT_IN, ELECTRICAL, built_in_name, defined_name, instead_of, table_in_file};
use crate::Result;
use std::collections::HashMap;
use strandline_mesh::{Insulation, Magnetisation, Metal};

/// The most materials in one case.
const MAX_MATERIALS: usize = 1_000;

/// What a layer or a bar is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Material {
    /// A metal, which conducts.
    Metal(Metal),
    /// An insulating material, which carries no lengthwise current.
    Insulation(Insulation),
}

/// A material, and its magnetisation curve if it has one.
type Definition = (Material, Option<Magnetisation>);

/// Looks up the materials that a case names, and records which it uses.
pub struct Materials<'a> {
    top: Fields<'a>,
    /// The materials under `[materials]`, by name.
    in_file: HashMap<&'a str, Definition>,
    /// The materials that were looked up, in the order of their first use; metals are at 20 °C.
    pub used: Vec<(String, Material)>,
}

impl<'a> Materials<'a> {
    /// Reads and checks every table under `[materials]`, whether it is used or not.
    pub fn read(top: Fields<'a>) -> Result<Self> {
        let mut in_file = HashMap::new();
        for table in top.optional("materials", KeyedValue::named)?.into_iter().flatten() {
            if in_file.len() == MAX_MATERIALS {
                let cause = format!("the case has more than the limit of {MAX_MATERIALS} materials");
                return Err(table.error(cause, "let layers share materials"));
            }
            let definition = match table.fields()? {
                fields if fields.one_of(ELECTRICAL).is_ok() => material(fields)?,
                // With a thermal resistivity alone, a built-in material keeps its other values.
                _ => match built_in_name(table.key).filter(|&name| name != "air") {
                    Some(name) => built_in(top, name)?,
                    None => (Material::Insulation(Insulation::Unspecified), None),
                },
            };
            in_file.insert(table.key, definition);
        }
        Ok(Self { top, in_file, used: Vec::new() })
    }

    /// The material of this name, and its magnetisation if it has one. An error points at `written`.
    pub fn get(&mut self, given: &str, written: KeyedValue<'_>) -> Result<Definition> {
        let root = self.top.table.node;
        let Some(name) = defined_name(root, given) else {
            return Err(written.error(format!("unknown material {given:?}"), instead_of(root, given)));
        };
        let (material, curve) =
            self.in_file.get(name).cloned().map_or_else(|| built_in(self.top, name), Ok)?;
        if self.used.iter().all(|(used, _)| used != name) {
            self.used.push((name.to_owned(), material));
        }
        Ok((material, curve))
    }

    /// The thermal resistivity, in K·m/W, of the material that is defined under a name, if there is a name
    /// and the material has that value.
    pub fn thermal_resistivity(&self, name: Option<&str>) -> Result<Option<f64>> {
        let table = name.and_then(|name| table_in_file(self.top.table.node, name).or(BUILT_IN.get(name)));
        table.map_or(Ok(None), |node| self.top.unchecked_material(node).quantity("thermal_resistivity"))
    }

    /// The metal of wires at a temperature in °C, and its magnetisation if it has one. An error points at `written`.
    pub fn wire_metal(
        &mut self,
        name: &str,
        written: KeyedValue<'_>,
        temperature: f64,
    ) -> Result<(Metal, Option<Magnetisation>)> {
        match self.get(name, written)? {
            (Material::Metal(metal), curve) => Ok((metal.with_temperature(temperature), curve)),
            (Material::Insulation(_), _) => Err(written.error(
                format!("{name:?} is not a metal"),
                "wires, coatings and bars need a material with conductivity or resistivity",
            )),
        }
    }

    /// The metal of a bar or a coating, at a temperature in °C. It may have no magnetisation curve.
    pub fn metal(&mut self, written: KeyedValue<'_>, temperature: f64) -> Result<Metal> {
        match self.wire_metal(written.name()?, written, temperature)? {
            (metal, None) => Ok(metal),
            (_, Some(_)) => Err(written.error(
                "a magnetisation curve is solved for steel wires only, since the field varies through a bar or a coating",
                "give it a material with a permeability and a loss_tangent for its field",
            )),
        }
    }

    /// The material of a region or of a bar's insulation. It may not be a metal.
    pub fn insulation(&mut self, written: KeyedValue<'_>) -> Result<Insulation> {
        match self.get(written.name()?, written)?.0 {
            Material::Insulation(insulation) => Ok(insulation),
            Material::Metal(_) => Err(written.error(
                format!("{:?} is a metal, and this carries no current", written.name()?),
                "name a material with a permittivity; metal is a [[bar]]",
            )),
        }
    }
}

/// The built-in material of this name, and its magnetisation if it has one.
fn built_in(top: Fields<'_>, name: &str) -> Result<Definition> {
    match (name, BUILT_IN.get(name)) {
        ("semicon", _) => Ok((Material::Insulation(Insulation::Semiconducting), None)),
        ("air", _) | (_, None) => Ok((Material::Insulation(Insulation::Air), None)),
        (_, Some(node)) => material(top.unchecked_material(node)),
    }
}

/// Reads a material's table: a metal at 20 °C with any magnetisation curve, or a dielectric.
fn material(fields: Fields<'_>) -> Result<Definition> {
    let electrical = fields.one_of(ELECTRICAL)?;
    let loss_tangent = fields.quantity("loss_tangent")?;
    let metal = match electrical.key {
        "conductivity" => Metal::from_conductivity(electrical.quantity()?),
        "resistivity" => Metal::from_resistivity(electrical.quantity()?),
        _ => {
            let is_impregnated = fields.optional("impregnated", KeyedValue::flag)? == Some(true);
            let insulation = if is_impregnated { Insulation::impregnated } else { Insulation::dielectric };
            let dielectric = insulation(electrical.quantity()?, loss_tangent.unwrap_or(0.0));
            return Ok((Material::Insulation(dielectric), None));
        }
    };
    let point = |row: KeyedValue<'_>| {
        let [field, permeability, tangent] = row.triple()?.map(KeyedValue::quantity);
        Ok([field?, permeability?, tangent?])
    };
    let points = fields.list("magnetisation")?.map(point).collect::<Result<Vec<_>>>()?;
    // The field across a wire is weak, since its shape demagnetises it, so the curve's first point gives the defaults.
    let [_, weak_permeability, weak_tangent] = points.first().copied().unwrap_or([0.0, 1.0, 0.0]);
    let metal = metal
        .with_permeability(fields.quantity("permeability")?.unwrap_or(weak_permeability))
        .with_loss_tangent(loss_tangent.unwrap_or(weak_tangent))
        .with_temperature_coefficient(fields.quantity("temperature_coefficient")?.unwrap_or(0.0));
    Ok((Material::Metal(metal), (!points.is_empty()).then(|| Magnetisation::new(points))))
}
