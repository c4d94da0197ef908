//! Reads `[[cable]]`.

use super::datasheet;
use super::fields::{Fields, KeyedValue};
use super::formation::{PLACEHOLDER_SPACING, formation};
use super::materials::{Material, Materials};
use super::schema::{CONSTRUCTIONS, EXTENTS};
use super::wires;
use crate::Result;
use strandline_mesh::{Cable, Construction, Extent, Layer, Metal, Solid};

/// The conductor's name and the temperature, in °C, that a layer inherits from its cable.
#[derive(Clone, Copy)]
struct Defaults<'a> {
    conductor: Option<&'a str>,
    temperature: f64,
}

/// Reads one cable. `temperature` is the case's, in °C, which holds unless the cable or a layer gives another.
pub fn cable(fields: Fields<'_>, temperature: f64, materials: &mut Materials<'_>) -> Result<Cable> {
    let defaults = Defaults { conductor: None, temperature }.overridden_by(fields)?;
    let mut layers = Vec::new();
    for table in fields.list("layers")? {
        layers.push(layer(table.fields()?, layers.is_empty(), defaults, materials)?);
    }
    let mut cable = Cable::new(layers);
    cable.name = fields.name()?;
    cable.at = fields.get("at").map_or(Ok(cable.at), KeyedValue::pair)?;
    (cable.formation, cable.phases, cable.formation_lay) =
        formation(fields, |_, _| Ok(cable.diameter().unwrap_or(PLACEHOLDER_SPACING)))?;
    Ok(cable)
}

impl<'a> Defaults<'a> {
    /// These defaults, with whichever of them a cable or a layer gives anew.
    fn overridden_by(self, fields: Fields<'a>) -> Result<Self> {
        Ok(Self {
            conductor: fields.optional("conductor", KeyedValue::name)?.or(self.conductor),
            temperature: fields.quantity("temperature")?.unwrap_or(self.temperature),
        })
    }

    /// The name of the conductor that a metal layer belongs to; an error if it has none.
    fn conductor(self, layer: Fields<'_>) -> Result<&'a str> {
        let fix = "add conductor = \"core\", or any other name, to the layer or its cable";
        self.conductor.ok_or_else(|| layer.table.error("this metal layer belongs to no `conductor`", fix))
    }
}

/// Reads one layer: wires, solid metal or insulation. `is_first` says that it lies at the cable's centre.
fn layer(
    fields: Fields<'_>,
    is_first: bool,
    defaults: Defaults<'_>,
    materials: &mut Materials<'_>,
) -> Result<Layer> {
    let defaults = defaults.overridden_by(fields)?;
    if fields.one_of(&["type", "wires", "wire_diameter"]).is_ok() {
        let conductor = || defaults.conductor(fields);
        return wires::layer(fields, is_first, conductor, defaults.temperature, materials);
    }
    let name = fields.name()?;
    let size = fields.one_of(EXTENTS)?;
    let extent = match size.key {
        "diameter" => Extent::Diameter(size.quantity()?),
        "thickness" => Extent::Thickness(size.quantity()?),
        _ => Extent::Area(size.quantity()?),
    };
    let material = fields.require("material")?;
    let (metal, magnetisation) = match materials.get(material.name()?, material)? {
        (Material::Metal(metal), curve) => (metal.with_temperature(defaults.temperature), curve),
        (Material::Insulation(insulation), _) => {
            let metal_keys =
                [&["conductor", "temperature", "resistivity_factor", "dc_resistance"], CONSTRUCTIONS];
            let fix = "remove it, or name a metal as the material";
            fields.refuse(&metal_keys.concat(), "insulation", fix)?;
            return Ok(Layer::Insulation(extent, insulation));
        }
    };
    let mut solid = Solid::new(defaults.conductor(fields)?, metal, extent);
    (solid.name, solid.magnetisation) = (name, magnetisation);
    solid.dc_resistance = datasheet::solid_resistance(fields, metal)?;
    solid.is_one_wire = datasheet::quoted_for_solid(fields)?.is_some_and(|quoted| quoted.class == Some(1));
    if let Some(factor) = fields.get("resistivity_factor") {
        solid.resistivity_factor = if factor.is_list() { factor.pair()? } else { [factor.quantity()?; 2] };
    }
    solid.construction = construction(fields, metal)?;
    Ok(solid.into())
}

/// Reads what a solid layer of metal stands for: plain metal, a segmental core, a lapped tape, or a conductor that is
/// known only by its tabulated GMR.
fn construction(fields: Fields<'_>, metal: Metal) -> Result<Construction> {
    let Ok(construction) = fields.one_of(CONSTRUCTIONS) else { return Ok(Construction::Solid) };
    let [skin, proximity] = match construction.key {
        "gmr" => return Ok(Construction::Tabulated(construction.quantity()?)),
        "overlap" => return Ok(Construction::Lapped(construction.quantity()?)),
        "milliken" => datasheet::milliken_factors(construction, fields.require("material")?.name()?, metal)?,
        _ => [1.0; 2],
    };
    Ok(Construction::Segmental {
        skin: fields.quantity("ks")?.unwrap_or(skin),
        proximity: fields.quantity("kp")?.unwrap_or(proximity),
    })
}
