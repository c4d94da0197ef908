//! Gathers what only the case file knows of its layers, from which the solver finds the catalogue's assumptions.

use super::datasheet::QuotedResistance;
use super::fields::Fields;
use super::material_names::table_in_file;
use super::model::Model;
use super::tree::Origin;
use crate::catalogue::{self, CORE_STEEL};
use strandline_mesh::Place;
use strandline_solver::{Assumption, LayerOrigin, add_catalogue_assumptions};

/// IEC 60228's resistance of 2500 mm² of aluminium, in Ω/m, on which its editions differ.
const DISPUTED_RESISTANCE: f64 = 1.19e-5;

impl Model {
    /// The solver's assumptions about a solution at these frequencies, together with those of the built-in conductors
    /// and steels that the case uses. The largest comes first.
    pub fn assumptions(
        &self,
        solver: &[Assumption],
        frequencies: impl IntoIterator<Item = f64>,
    ) -> Vec<Assumption> {
        let is_alternating = frequencies.into_iter().any(|frequency| frequency > 0.0);
        let section = &self.case.section;
        let origins = Vec::from_iter((0..section.groups().len()).map(|group| self.layer_origin(group)));
        add_catalogue_assumptions(solver.to_vec(), section, &origins, is_alternating)
    }

    /// Where the values of one of the section's groups came from.
    fn layer_origin(&self, group: usize) -> LayerOrigin {
        let (section, file) = (&self.case.section, &self.file);
        let place = section.groups()[group].place;
        let layer = file.node_at(place);
        let conductor = layer.and_then(|layer| catalogue::find(layer.text("type")?));
        let standard =
            layer.and_then(|layer| layer.get("dc_resistance")).and_then(|_| self.standard_resistance(place));
        LayerOrigin {
            catalogue_name: conductor.map(|conductor| conductor.name),
            is_unchecked: conductor.is_some_and(|conductor| conductor.is_unchecked()),
            has_lay_ratio: layer.is_some_and(|layer| layer.get("lay_ratio").is_some()),
            is_typical_steel: file.material_at(place, 0) == Some("steel")
                && self.is_built_in("steel", "permeability"),
            core_steel: (file.material_of(section, group) == Some(CORE_STEEL)).then_some(CORE_STEEL),
            has_disputed_resistance: standard
                .is_some_and(|(ohms_per_metre, _)| ohms_per_metre == DISPUTED_RESISTANCE),
            is_stranded_alloy_as_aluminium: standard.is_some_and(|(_, class)| class == 2)
                && file.material_at(place, 0) == Some("aluminium-alloy"),
            is_fitted: self.is_built_in(CORE_STEEL, "magnetisation"),
        }
    }

    /// The resistance in Ω/m and the class of a layer or bar that has its `dc_resistance` from IEC 60228.
    fn standard_resistance(&self, place: Place) -> Option<(f64, usize)> {
        fn item<'a>(table: Fields<'a>, key: &'static str, index: usize) -> Option<Fields<'a>> {
            table.list(key).ok()?.nth(index)?.fields().ok()
        }
        let top = self.file.top().ok()?;
        let fields = match place {
            Place::Layer(cable, layer) => item(item(top, "cable", cable)?, "layers", layer)?,
            Place::Bar(bar) => item(top, "bar", bar)?,
            _ => return None,
        };
        let quoted = QuotedResistance::read(
            fields.get("dc_resistance")?,
            fields.get("area"),
            self.file.material_at(place, 0)?,
        )
        .ok()?;
        Some((quoted.ohms_per_metre, quoted.class?))
    }

    /// Whether the case leaves a value of a built-in material as it is.
    fn is_built_in(&self, material: &str, key: &str) -> bool {
        let table = table_in_file(&self.file.root, material);
        table.is_none_or(|table| table.get(key).is_some_and(|node| matches!(node.origin, Origin::Nowhere)))
    }
}
