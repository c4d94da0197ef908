//! What is assumed of the electric field, and by how much that may move the capacitance.

use super::{Assumption, AssumptionKind, MIN_SIZE, percent};
use strandline_mesh::{Insulation, Place, Section};

/// The share of C that an earthed wall adds, by the method of images for two round wires five diameters apart.
const WALL_SIZE: f64 = 0.05;
/// The share of C that a covering or a region is taken to move as a dielectric. It is a guess.
const SHAPE_SIZE: f64 = 0.1;

/// What the assumptions need to know of a section's insulation.
#[derive(Default)]
pub(crate) struct CapacitanceFacts {
    /// What air would change in each place where wires lie against a solid dielectric.
    pub grooves: Vec<Effect>,
    /// What the gap costs beside each semiconducting layer that touches no metal.
    pub floating: Vec<Effect>,
    /// What each layer with no permittivity would change as a dielectric.
    pub unspecified: Vec<Effect>,
    /// Whether several cables or bars have neither an earth nor an enclosure.
    pub is_in_the_open: bool,
    /// Whether any driven metal has no screen about it.
    pub has_unscreened_port: bool,
}

/// What one layer or cable does to the capacitance.
#[derive(Clone, Copy)]
pub(crate) struct Effect {
    pub place: Place,
    /// The share of the capacitance across it.
    pub size: f64,
    /// Whether that is the capacitance of a port.
    pub is_at_port: bool,
}

/// One thing that a capacitance assumes.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    /// What is assumed, with no size.
    pub words: String,
    /// The assumption as it bears on the ports, and as it bears on all conductors. Each is absent if it is too small.
    pub sized: [Option<Assumption>; 2],
}

/// What the capacitance of a section assumes.
pub(crate) fn statements(section: &Section, mut facts: CapacitanceFacts) -> Vec<Statement> {
    let coverings = section.bodies().iter().filter_map(|body| Some((body.place, body.covering?.material)));
    let shapes = coverings.chain(section.regions().iter().map(|region| (region.place, region.material)));
    let shapes = shapes.filter(|&(_, material)| material == Insulation::Unspecified);
    let is_at_port = facts.has_unscreened_port;
    facts.unspecified.extend(shapes.map(|(place, _)| Effect { place, size: SHAPE_SIZE, is_at_port }));
    let wall = facts.is_in_the_open.then_some(Effect { place: Place::Cable(0), size: WALL_SIZE, is_at_port });
    let statements = [
        statement(
            &facts.grooves,
            |_| {
                "where wires lie against insulation with no semiconducting layer, it is taken to fill the grooves between them".into()
            },
            |size| {
                format!(
                    "; air there would lower C by about {size}, and a layer of air or a wider `clearance` puts it there"
                )
            },
        ),
        statement(
            wall.as_slice(),
            |_| "no earth or enclosure is near, so the conductors' charges sum to zero".into(),
            |size| format!("; an earthed wall as far from them as they are apart adds about {size} to C"),
        ),
        statement(
            &facts.unspecified,
            |place| format!("{place} has no permittivity, and is semiconducting"),
            |size| format!("; as a dielectric it may lower C by about {size}"),
        ),
        statement(
            &facts.floating,
            |place| format!("a semiconducting layer of {place} touches no metal, and floats"),
            |size| {
                format!(
                    ", which lowers C by {size}; if it touches anywhere along the cable, make the gap semiconducting"
                )
            },
        ),
    ];
    statements.into_iter().flatten().collect()
}

/// The statement of the largest of some effects, if there are any. `consequence` words a size that is given as text.
fn statement(
    effects: &[Effect],
    words: impl Fn(Place) -> String,
    consequence: impl Fn(String) -> String,
) -> Option<Statement> {
    let largest = |of_all: bool| {
        let effects = effects.iter().filter(|effect| of_all || effect.is_at_port);
        effects.reduce(|largest, next| if next.size > largest.size { next } else { largest })
    };
    let sized = [false, true].map(|of_all| {
        let &Effect { place, size, .. } = largest(of_all).filter(|effect| effect.size >= MIN_SIZE)?;
        Some(Assumption::new(AssumptionKind::Capacitance, size, words(place) + &consequence(percent(size))))
    });
    Some(Statement { words: words(largest(true)?.place), sized })
}
