//! Values from datasheets and standards: a quoted `dc_resistance`, those of IEC 60228, and the factors of a Milliken
//! core.

use super::fields::{Fields, KeyedValue};
use super::material_names::built_in_name;
use crate::Result;
use crate::quantity::tidy;
use strandline_mesh::Metal;

/// The greatest DC resistance at 20 °C that IEC 60228 of 2023 allows, as CSV with `#` comments.
pub const IEC_60228: &str = include_str!("../../iec-60228.csv");

/// The nominal resistivity at 20 °C, in Ω·m, by which a material of the case is taken for copper.
const COPPER_RESISTIVITY: f64 = 1.72e-8;
/// The nominal resistivity at 20 °C, in Ω·m, by which a material of the case is taken for aluminium.
const ALUMINIUM_RESISTIVITY: f64 = 2.83e-8;
/// A material's resistivity may differ from a nominal one by this share. The value is a judgement.
const RESISTIVITY_TOLERANCE: f64 = 0.1;

/// IEC 60228's factor on the resistance of solid aluminium, for a conductor of aluminium alloy (table 1, note c, in the
/// edition of 2004).
const SOLID_ALLOY: f64 = 1.162;

/// A `dc_resistance` as a datasheet quotes it, or as IEC 60228 lists it.
#[derive(Clone, Copy)]
pub struct QuotedResistance<'a> {
    /// The value in the case file, at which errors point.
    written: KeyedValue<'a>,
    /// The resistance at `temperature`, in Ω/m.
    pub ohms_per_metre: f64,
    /// The temperature at which the resistance is quoted, in °C.
    pub temperature: f64,
    /// Whether it is the resistance of one straight wire, and not of the whole layer.
    pub is_per_wire: bool,
    /// The class of IEC 60228, if the resistance is from there.
    pub class: Option<usize>,
}

impl<'a> QuotedResistance<'a> {
    /// Reads a `dc_resistance`. IEC 60228 is looked up by the `area` and `material` of the layer, bar or conductor that
    /// has it.
    pub fn read(written: KeyedValue<'a>, area: Option<KeyedValue<'_>>, material: &str) -> Result<Self> {
        let plain = |ohms_per_metre| Self {
            written,
            ohms_per_metre,
            temperature: 20.0,
            is_per_wire: false,
            class: None,
        };
        let standard = |size, metal, class| {
            Ok(Self { class: Some(class), ..plain(iec_60228_resistance(written, size, metal, class)?) })
        };
        if written.word().is_some() {
            let fix = "give the nominal size, as in dc_resistance = { iec_60228 = \"240 mm2\" }";
            let size = area.ok_or_else(|| written.error("there is no `area` here to look up", fix))?;
            return standard(size, material, 2);
        } else if !written.is_table() {
            return written.quantity().map(plain);
        }
        let fields = written.fields()?;
        if let Some(size) = fields.get("iec_60228") {
            let metal = fields.get("metal").map_or(Ok(material), KeyedValue::name)?;
            let class = fields.get("class").map_or(Ok(2), KeyedValue::count)?;
            return standard(size, metal, class);
        }
        Ok(Self {
            temperature: fields.quantity("temperature")?.unwrap_or(20.0),
            is_per_wire: fields.optional("per", KeyedValue::choice)? == Some("wire"),
            ..plain(fields.require("value")?.quantity()?)
        })
    }

    /// Passes the resistance of a whole layer or conductor, and refuses one per wire.
    pub fn refuse_per_wire(self) -> Result<Self> {
        if self.is_per_wire {
            let cause = "a resistance per wire needs a layer of like wires";
            return Err(self.written.error(cause, "give that of the whole"));
        }
        Ok(self)
    }

    /// The resistance at 20 °C, in Ω/m, of metals in parallel. Each is given with its area, in any one unit.
    pub fn at_20_celsius(&self, metals: &[(f64, Metal)]) -> Result<f64> {
        let resistivity =
            |metal: &Metal, temperature| metal.with_temperature(temperature).working_resistivity();
        if metals.iter().any(|(_, metal)| resistivity(metal, self.temperature) <= 0.0) {
            let cause =
                format!("the linear temperature law leaves no resistivity at {} °C", self.temperature);
            return Err(self.written.error(cause, "give the resistance at 20 °C"));
        }
        let conductance = |at| metals.iter().map(|(area, metal)| area / resistivity(metal, at)).sum::<f64>();
        Ok(self.ohms_per_metre * (conductance(self.temperature) / conductance(20.0)))
    }
}

/// The `dc_resistance` of a solid layer or a bar, if it has one.
pub fn quoted_for_solid(fields: Fields<'_>) -> Result<Option<QuotedResistance<'_>>> {
    fields.optional("dc_resistance", |written| {
        QuotedResistance::read(written, fields.get("area"), fields.require("material")?.name()?)?
            .refuse_per_wire()
    })
}

/// The resistance at 20 °C, in Ω/m, of a solid layer or a bar of this metal, if it has a `dc_resistance`.
pub fn solid_resistance(fields: Fields<'_>, metal: Metal) -> Result<Option<f64>> {
    quoted_for_solid(fields)?.map(|quoted| quoted.at_20_celsius(&[(1.0, metal)])).transpose()
}

/// The greatest resistance at 20 °C, in Ω/m, that IEC 60228 allows for a nominal size, a metal and a class.
fn iec_60228_resistance(
    written: KeyedValue<'_>,
    size: KeyedValue<'_>,
    metal: &str,
    class: usize,
) -> Result<f64> {
    let is_solid_alloy = class == 1 && built_in_name(metal) == Some("aluminium-alloy");
    let metal = match built_in_name(metal) {
        Some("copper") => "copper",
        Some("aluminium" | "aluminium-alloy") => "aluminium",
        _ if super::grammar::word_among(metal, &["tinned copper"]).is_some() => "tinned",
        _ => {
            let fix = "say which, as in dc_resistance = { iec_60228 = \"240 mm2\", metal = \"copper\" }";
            return Err(written.error("IEC 60228 lists copper, tinned copper and aluminium only", fix));
        }
    };
    let heading = match class {
        2 => format!("{metal}_ohm_per_km"),
        // Class 6 has the values of class 5.
        6 => format!("{metal}_class_5_ohm_per_km"),
        _ => format!("{metal}_class_{class}_ohm_per_km"),
    };
    let mut lines = IEC_60228.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(','));
    let column = lines.next().and_then(|mut headings| headings.position(|name| name == heading));
    let column = column.ok_or_else(|| {
        let cause = format!("IEC 60228 has no class {class} of this metal");
        written.error(cause, "give class 1 or 2, or for copper 5 or 6")
    })?;
    // Each row is a size in mm² and its resistance in Ω/km.
    let rows: Vec<(f64, f64)> = lines
        .filter_map(|mut cells| Some((cells.next()?.parse().ok()?, cells.nth(column - 1)?.parse().ok()?)))
        .collect();
    let square_millimetres = tidy(size.quantity()? * 1e6);
    let row = rows.iter().find(|(area, _)| (square_millimetres / area - 1.0).abs() < 1e-6).ok_or_else(|| {
        let sizes: Vec<_> = rows.iter().map(|(area, _)| area.to_string()).collect();
        size.error(
            format!("{square_millimetres} mm² is not among the built-in sizes of IEC 60228 for this metal in class {class}"),
            format!("give the datasheet's resistance, or one of {} mm²", sizes.join(", ")),
        )
    })?;
    Ok(tidy(row.1 / 1e3 * if is_solid_alloy { SOLID_ALLOY } else { 1.0 }))
}

/// The skin and proximity factors [k_s, k_p] of a Milliken core by IEC 60287-1-1, as cableizer.com/documentation quotes
/// them. A material that the case defines counts as copper or aluminium if its resistivity is close to theirs.
pub fn milliken_factors(wire_kind: KeyedValue<'_>, material: &str, metal: Metal) -> Result<[f64; 2]> {
    let counts_as = |name: &str, resistivity: f64| match built_in_name(material) {
        Some(built_in) => built_in.starts_with(name),
        None => (metal.resistivity / resistivity - 1.0).abs() < RESISTIVITY_TOLERANCE,
    };
    match wire_kind.choice()? {
        _ if counts_as("aluminium", ALUMINIUM_RESISTIVITY) => Ok([0.25, 0.15]),
        _ if !counts_as("copper", COPPER_RESISTIVITY) => Err(wire_kind.error(
            "IEC 60287 has factors for copper and aluminium only",
            "give `ks` and `kp` in place of `milliken`",
        )),
        "insulated" => Ok([0.35, 0.2]),
        "bare-unidirectional" => Ok([0.62, 0.37]),
        "bare-bidirectional" => Ok([0.8, 0.37]),
        _ => Ok([0.435, 0.37]),
    }
}
