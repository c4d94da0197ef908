//! The case's own materials, and the built-in ones.

use super::fields::{Fields, Item};
use super::tree::{Node, Value};
use crate::failure::Result;
use crate::suggest;
use std::sync::LazyLock;
use strandline_mesh::{Insulation, Metal};

/// The most materials in one case.
const MAX_MATERIALS: usize = 1_000;

pub static BUILT_IN: LazyLock<Node> =
    LazyLock::new(|| Node::parse(strandline_data::MATERIALS).expect("the built-in materials are valid TOML"));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Material {
    Metal(Metal),
    Insulation(Insulation),
}

/// Every material that a case may name, and those that it did.
pub struct Materials<'a> {
    top: Fields<'a>,
    own: Vec<(&'a str, Material)>,
    pub used: Vec<(String, Material)>,
}

/// The built-in material that has this name or alias, in any letter case.
pub fn built_in_name(name: &str) -> Option<&'static str> {
    let folded = name.trim().to_lowercase();
    let is_alias = |alias: &Node| matches!(&alias.value, Value::Text(alias) if *alias == folded);
    let entry = BUILT_IN
        .entries()
        .iter()
        .find(|entry| entry.key == folded || entry.node.list("aliases").iter().any(is_alias));
    entry.map(|entry| entry.key.as_str())
}

/// The name under which a material is defined. The case's own come first, and letter case counts
/// only where it tells two of them apart.
pub fn defined_name<'a>(root: &'a Node, name: &str) -> Option<&'a str> {
    let own = || own_names(root);
    let alike = |name: &str| {
        let folded = name.trim().to_lowercase();
        own().filter(|own| own.to_lowercase() == folded).collect::<Vec<_>>()
    };
    own().find(|own| *own == name).or_else(|| match alike(name)[..] {
        [] => built_in_name(name).map(|built_in| alike(built_in).pop().unwrap_or(built_in)),
        [only] => Some(only),
        _ => None,
    })
}

fn own_names(root: &Node) -> impl Iterator<Item = &str> {
    root.get("materials").map_or(&[][..], Node::entries).iter().map(|entry| entry.key.as_str())
}

/// The fix for an unknown material.
pub fn instead_of(root: &Node, name: &str) -> String {
    suggest::instead_of(
        name,
        own_names(root).chain(BUILT_IN.entries().iter().map(|entry| entry.key.as_str())),
    )
}

impl<'a> Materials<'a> {
    pub fn read(top: Fields<'a>) -> Result<Self> {
        let mut own = Vec::new();
        for item in top.get("materials").map(Item::named).transpose()?.into_iter().flatten() {
            if own.len() == MAX_MATERIALS {
                let cause = format!("the case has more than the limit of {MAX_MATERIALS} materials");
                return Err(item.error(cause, "let layers share materials"));
            }
            own.push((item.key, material(item.fields()?)?));
        }
        Ok(Self { top, own, used: Vec::new() })
    }

    /// The material that an item names.
    pub fn get(&mut self, item: Item<'_>) -> Result<Material> {
        let (root, given) = (self.top.item.node, item.name()?);
        let Some(name) = defined_name(root, given) else {
            return Err(item.error(format!("unknown material {given:?}"), instead_of(root, given)));
        };
        if let Some(&(_, material)) = self.used.iter().find(|(used, _)| used == name) {
            return Ok(material);
        }
        let material = match (self.own.iter().find(|(own, _)| *own == name), BUILT_IN.get(name)) {
            (Some(&(_, material)), _) => material,
            _ if name == "semicon" => Material::Insulation(Insulation::Semiconducting),
            (None, Some(node)) if name != "air" => material(self.top.built_in(node))?,
            _ => Material::Insulation(Insulation::Air),
        };
        self.used.push((name.to_owned(), material));
        Ok(material)
    }

    /// The metal that an item names, at a temperature in °C.
    pub fn metal(&mut self, item: Item<'_>, temperature: f64) -> Result<Metal> {
        match self.get(item)? {
            Material::Metal(metal) => Ok(metal.with_temperature(temperature)),
            Material::Insulation(_) => Err(item.error(
                format!("{:?} is not a metal", item.name()?),
                "wires, coatings and bars need a material with conductivity or resistivity",
            )),
        }
    }
}

fn material(fields: Fields<'_>) -> Result<Material> {
    let given = fields.one_of(&["conductivity", "resistivity", "permittivity"])?;
    let fix = "a material is a metal or insulation: keep the keys of one";
    let metal = match given.key {
        "conductivity" => Metal::from_conductivity(given.positive()?),
        "resistivity" => Metal::from_resistivity(given.positive()?),
        _ => {
            fields.refuse(&["permeability", "temperature_coefficient"], "insulation", fix)?;
            let loss_tangent = fields.quantity("loss_tangent")?.unwrap_or(0.0);
            return Ok(Material::Insulation(Insulation::dielectric(given.positive()?, loss_tangent)));
        }
    };
    fields.refuse(&["permittivity", "loss_tangent"], "a metal", fix)?;
    let permeability = fields.get("permeability").map_or(Ok(1.0), |item| item.positive())?;
    let coefficient = fields.quantity("temperature_coefficient")?.unwrap_or(0.0);
    Ok(Material::Metal(metal.with_permeability(permeability).with_temperature_coefficient(coefficient)))
}

/// Whether a name stands for a metal. An unknown one may yet be defined as one.
pub fn is_metal(root: &Node, name: &str) -> bool {
    let table = |name| root.get("materials").and_then(|own| own.get(name)).or(BUILT_IN.get(name));
    defined_name(root, name)
        .and_then(table)
        .is_none_or(|table| table.get("conductivity").or(table.get("resistivity")).is_some())
}
