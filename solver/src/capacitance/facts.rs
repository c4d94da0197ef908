//! Gathers what the assumptions need to know of a section's insulation, whichever method solves its field.

use super::layers::{Chain, Link};
use crate::Case;
use crate::assumptions::capacitance::{CapacitanceFacts, Effect};
use num_complex::Complex64;
use strandline_mesh::{Body, Fill, Insulation};

/// The elastance that is taken for the space outside a cable, or about the cables within one, in units of 1/2πε0. It is
/// that of a gap of a few radii, and serves only to size assumptions.
const OPEN_SPACE: f64 = 1.0;
/// The permittivity that a layer which has none is compared with: that of XLPE.
const USUAL_PERMITTIVITY: f64 = 2.5;
/// Air in the grooves adds about this share of what it would add to the T network of wires that are clear of all else.
/// It is fitted to triangles, for 6 to 24 wires on PVC, where it lies between 0.47 and 0.55.
const GROOVE_SHARE: f64 = 0.51;

/// The insulation on one side of a link, up to the next metal.
struct Side {
    elastance: f64,
    /// The conductor that ends it, if any.
    facing: Option<usize>,
}

impl Side {
    fn along<'a>(links: impl Iterator<Item = &'a Link>) -> Self {
        let mut elastance = 0.0;
        for link in links {
            if link.conductor().is_some() {
                return Self { elastance, facing: link.conductor() };
            }
            elastance += Some(link.elastance()).filter(|elastance| elastance.is_finite()).unwrap_or(0.0);
        }
        Self { elastance, facing: None }
    }
}

pub(super) fn of(case: &Case) -> CapacitanceFacts {
    let (section, mut facts) = (&case.section, CapacitanceFacts::default());
    let is_driven =
        |conductor: Option<usize>| conductor.is_some_and(|conductor| case.connections[conductor].is_driven());
    let mut exposed_bodies = 0;
    for body in section.bodies() {
        let is_buried = case.earth.is_some() && body.outline.centre.y < 0.0 && body.host.is_none();
        let links = Chain::new(section, body, (!is_buried).then_some(Complex64::ONE)).links;
        for (index, &link) in links.iter().enumerate() {
            let sides = || [Side::along(links[..index].iter().rev()), Side::along(links[index + 1..].iter())];
            match link {
                Link::Arm { span, permittivity, .. } if permittivity != Complex64::ONE => {
                    let [inner, outer] = sides();
                    // A ring with no metal inside it has the field of the cables that lie in it.
                    let is_at_port =
                        is_driven(inner.facing) || is_driven(outer.facing) || inner.facing.is_none();
                    let is_closed = inner.facing.is_some() && (outer.facing.is_some() || is_buried);
                    let total = inner.elastance
                        + link.elastance()
                        + outer.elastance
                        + if is_closed { 0.0 } else { OPEN_SPACE };
                    let added = GROOVE_SHARE * span * (1.0 - permittivity.norm().recip());
                    if inner.facing != outer.facing {
                        facts.grooves.push(Effect {
                            place: body.place,
                            size: added / (total + added),
                            is_at_port,
                        });
                    }
                }
                Link::Electrode(None) => {
                    let [inner, outer] = sides();
                    let gap = inner.elastance.min(outer.elastance);
                    if gap > 0.0
                        && inner.facing.zip(outer.facing).is_some_and(|(inner, outer)| inner != outer)
                    {
                        let is_at_port = is_driven(inner.facing) || is_driven(outer.facing);
                        let size = gap / (inner.elastance + outer.elastance);
                        facts.floating.push(Effect { place: body.place, size, is_at_port });
                    }
                }
                _ => {}
            }
        }
        facts.unspecified.extend(unspecified(case, body, &links));
        exposed_bodies += usize::from(body.host.is_none());
    }
    let is_screened = |group: usize| {
        let body = section.groups()[group].body;
        let mut over = (group + 1..section.bodies()[body].groups.end)
            .chain(section.hosts_of(body).flat_map(|host| section.bodies()[host.body].groups.clone()));
        over.any(|outer| !is_driven(Some(section.groups()[outer].conductor)))
    };
    facts.is_in_the_open = case.earth.is_none() && exposed_bodies > 1;
    facts.has_unscreened_port = (0..section.groups().len())
        .any(|group| is_driven(Some(section.groups()[group].conductor)) && !is_screened(group));
    facts
}

/// The layers of a cable that have no permittivity. As dielectrics they would add to the elastance of its `links`.
fn unspecified(case: &Case, body: &Body, links: &[Link]) -> Vec<Effect> {
    let (groups, mut effects, mut is_at_port) = (case.section.groups(), Vec::new(), true);
    // The cable's first insulation stands for all, since it is that of the core.
    let over_core = links
        .iter()
        .skip_while(|link| link.conductor().is_none())
        .skip_while(|link| link.insulation().is_none());
    let elastance =
        Some(Side::along(over_core).elastance).filter(|&elastance| elastance > 0.0).unwrap_or(OPEN_SPACE);
    for layer in &body.strata {
        is_at_port =
            layer.group().map_or(is_at_port, |group| case.connections[groups[group].conductor].is_driven());
        if layer.fill == Fill::Insulation(Insulation::Unspecified) {
            let added = (layer.outer / layer.inner).ln() / USUAL_PERMITTIVITY;
            effects.push(Effect {
                place: layer.place,
                size: 1.0 - elastance / (elastance + added),
                is_at_port,
            });
        }
    }
    effects
}
