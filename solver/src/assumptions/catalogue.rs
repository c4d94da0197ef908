//! What a case takes on trust from the built-in catalogue of conductors, and from the built-in steels.
//!
//! The sizes are from the tables in docs/twisted.md, but for the two that it calls guesses.

use super::AssumptionKind::{Catalogue, Steel};
use super::{Assumption, largest_first};
use strandline_mesh::Section;

/// Where the values of one metal layer or bar came from, which only the case file knows.
pub struct LayerOrigin {
    /// The name of the catalogue's conductor that the layer is part of.
    pub catalogue_name: Option<&'static str>,
    /// Whether that conductor's row has not been checked against its standard.
    pub is_unchecked: bool,
    /// Whether the case gives the layer's `lay_ratio`.
    pub has_lay_ratio: bool,
    /// Whether the layer is of the built-in `steel`, with the built-in permeability.
    pub is_typical_steel: bool,
    /// The name of the layer's material, if that is the catalogue's steel for cores.
    pub core_steel: Option<&'static str>,
    /// Whether the layer has IEC 60228's resistance for 2500 mm² of aluminium, on which the editions differ.
    pub has_disputed_resistance: bool,
    /// Whether the layer is of stranded aluminium alloy, and has IEC 60228's resistance, which is that of aluminium.
    pub is_stranded_alloy_as_aluminium: bool,
    /// Whether the catalogue's steel for cores keeps its built-in magnetisation curve, which is fitted.
    pub is_fitted: bool,
}

/// Adds the assumptions of the catalogue to those of a solution, and puts the largest first. `origins` has one element
/// for each of the section's groups.
pub fn add_catalogue_assumptions(
    mut assumptions: Vec<Assumption>,
    section: &Section,
    origins: &[LayerOrigin],
    is_alternating: bool,
) -> Vec<Assumption> {
    for assumption in assumptions.iter_mut().filter(|assumption| assumption.kind == Steel) {
        let mut layers = section.groups().iter().zip(origins);
        if layers.any(|(group, origin)| origin.is_typical_steel && assumption.place == Some(group.place)) {
            assumption.message += "; the built-in steel is only typical, so give the maker's values";
        }
    }
    let mut assume = |kind, size, message: String| {
        let assumption = Assumption::new(kind, size, message);
        assumptions.extend((!assumptions.contains(&assumption)).then_some(assumption));
    };
    for (index, (group, origin)) in section.groups().iter().zip(origins).enumerate() {
        if let Some(name) = origin.catalogue_name.filter(|_| origin.is_unchecked) {
            let message = format!(
                "the catalogue's row for {name} is not checked against its standard, and R may be off by 2 %"
            );
            assume(Catalogue, 0.02, message);
        }
        if origin.has_disputed_resistance {
            let message = "2500 mm² of aluminium has the 0.0119 Ω/km of IEC 60228 of 2023, and tables from the edition of 2004 have 7 % more; give the maker's dc_resistance";
            assume(Catalogue, 0.07, message.into());
        }
        if origin.is_stranded_alloy_as_aluminium {
            let message = "IEC 60228 leaves stranded alloy to agreement, so it has the resistance of aluminium, where solid alloy has 16 % more; give the maker's dc_resistance";
            assume(Catalogue, 0.16, message.into());
        }
        let Some(steel) = origin.core_steel.filter(|_| is_alternating) else { continue };
        let aluminium_layers = section.groups()[index..section.bodies()[group.body].groups.end]
            .iter()
            .filter(|layer| layer.conductor == group.conductor && layer.magnetisation.is_none());
        // Each pair is a size and the same in words: first for the error of the fit, and then for other lays.
        let ((fit_size, fit_error), other_lays) = match aluminium_layers.count() {
            0 if origin.is_fitted => {
                let message = format!(
                    "{steel} is fitted for cores under aluminium, and elsewhere is a guess that may move R and X by 10 % or more; give the steel's own magnetisation"
                );
                assume(Steel, 0.1, message);
                continue;
            }
            0 => continue,
            1 => ((0.07, "R within 4 % and X within 7 %"), Some((0.25, "2 to 28 %"))),
            2 => ((0.005, "R and X within 0.5 %"), Some((0.015, "up to 1.6 %"))),
            3 => ((0.03, "R within 3 %"), Some((0.07, "up to 7 %"))),
            _ => ((0.005, "R and X within 0.5 %"), None),
        };
        if origin.is_fitted {
            let message = format!(
                "the core's steel is fitted to a maker's table at 60 Hz; for like conductors outside the fit, it gives {fit_error}"
            );
            assume(Steel, fit_size, message);
        }
        if let (Some(name), Some((size, effect)), false) =
            (origin.catalogue_name, other_lays, origin.has_lay_ratio)
        {
            let message = format!(
                "{name} has the usual lays, and others that are allowed move R by {effect}; give the maker's lay_ratio"
            );
            assume(Catalogue, size, message);
        }
    }
    largest_first(assumptions)
}
