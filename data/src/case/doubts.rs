//! What is legal in a case file, but probably not what was meant.

use super::file::CaseFile;
use super::materials::Material;
use super::tree::Node;
use crate::Warning;
use crate::quantity::{self, Dimension};
use std::collections::HashMap;
use strandline_mesh::number::significant;
use strandline_mesh::{Construction, Group, Section};
use strandline_solver::{Case, Connection};

/// A datasheet's resistance that is further than this factor from that of the layer's size and metal is probably a
/// slip. This factor and the next two are judgements.
const PLAUSIBLE_RESISTANCE: f64 = 2.0;
/// The factor that is allowed instead for a conductor known by its R and GMR, whose outline may hold air and steel.
const PLAUSIBLE_TABULATED: f64 = 30.0;
/// Three drives within this factor of each other look like the phases of one circuit.
const PLAUSIBLE_UNBALANCE: f64 = 1.5;

/// Warns of each `dc_resistance` that is far from the resistance of its layer's size and metal.
pub fn resistances(file: &CaseFile, materials: &[(String, Material)], section: &Section) -> Vec<Warning> {
    let doubt = |(index, group): (usize, &Group)| {
        let name = file.material_of(section, index)?;
        let (_, material) = materials.iter().find(|(defined, _)| defined == name)?;
        let Material::Metal(given) = material else { return None };
        let ratio = group.metal.resistivity / given.resistivity;
        let is_tabulated = matches!(group.construction, Construction::Tabulated(_));
        let plausible = if is_tabulated { PLAUSIBLE_TABULATED } else { PLAUSIBLE_RESISTANCE };
        (ratio.max(1.0 / ratio) > plausible).then(|| {
            let (place, ratio) = (group.place, significant(ratio, 3));
            let written = file.node_at(place).and_then(|layer| layer.get("dc_resistance"));
            let value = written.map(|written| written.get("value").unwrap_or(written));
            let has_unit = |text: &str| quantity::split(text, Dimension::ResistancePerLength).map_or(true, |(_, unit)| !unit.is_empty());
            let is_bare = value.is_some_and(|value| value.entries().is_empty() && !value.as_text().is_some_and(has_unit));
            let fix = match is_bare {
                true => "a bare number is in Ω/m, so write the unit, as in \"0.0754 ohm/km\"",
                false => "check the size and the material; for a conductor with a steel core, give its `gmr` or its wires",
            };
            let message = format!("{place}: dc_resistance is {ratio} times that of its size and metal; {fix}");
            Warning::suspicious(message).at(file.place_of(file.node_at(place)))
        })
    };
    let mut doubts: Vec<_> = section.groups().iter().enumerate().filter_map(doubt).collect();
    doubts.dedup();
    doubts
}

/// A current or a voltage that drives a conductor, and has no angle.
struct Drive<'a> {
    /// The key that gives it: `current` or `voltage`.
    key: &'static str,
    /// The RMS value, in A or V/m.
    rms: f64,
    conductor: &'a str,
    /// The value in the case file; absent if the drive is the default.
    written: Option<&'a Node>,
}

/// Warns of three like drives in a case that gives no drive an angle or a sign: they were probably meant as phases.
pub fn missing_angles(file: &CaseFile, case: &Case) -> Option<Warning> {
    let entries = file.root.get("conductors").map_or(&[][..], Node::entries);
    let tables: HashMap<_, _> = entries.iter().map(|named| (named.key.as_str(), &named.node)).collect();
    let mut drives = Vec::new();
    for (conductor, connection) in case.section.conductors().iter().zip(&case.connections) {
        let (key, drive) = match connection {
            Connection::Current(current) => ("current", current),
            Connection::Voltage(voltage) => ("voltage", voltage),
            _ => continue,
        };
        let table = tables.get(conductor.name.as_str());
        let written = table.and_then(|table| table.get(key));
        match written {
            None if conductor.phase.is_some() && table.is_none() => {}
            _ if drive.im != 0.0 || drive.re < 0.0 => return None,
            Some(written) if written.get("angle").is_some() => return None,
            _ if drive.re == 0.0 => {}
            _ => drives.push(Drive { key, rms: drive.re, conductor: &conductor.name, written }),
        }
    }
    // Any number of conductors may be left at 1 A for the sake of their matrix; three are probably a circuit.
    if drives.len() != 3 {
        drives.retain(|drive| drive.written.is_some());
    }
    drives.sort_by(|left, right| left.key.cmp(right.key).then(right.rms.total_cmp(&left.rms)));
    let phases @ [Drive { key, rms, written, .. }, ..] = drives
        .array_windows()
        .find(|[first, _, last]| first.key == last.key && first.rms <= PLAUSIBLE_UNBALANCE * last.rms)?;
    let [a, b, c] = phases.each_ref().map(|drive| drive.conductor);
    let message = format!(
        "the {key}s of {a}, {b} and {c} have no angle, so they are in phase; for three phases list them in a \
         [[circuit]], or write {key} = {{ rms = {rms}, angle = -120 }} and so on, \
         or write angle = 0 if they are meant to be in phase"
    );
    Some(Warning::suspicious(message).at(file.place_of(*written)))
}
