//! A cable as the electric field sees it: gaps and electrodes, from the centre outwards.

use super::capacitors::Flaw;
use super::grating::{Grating, Ripple, Tee};
use crate::Error;
use num_complex::Complex64;
use strandline_mesh::{Body, Fill, Insulation, Section, Shape, Stratum};

/// Wires are in contact with the layer below if they clear it by less than this share of their diameter, or by less than
/// [`CONTACT_GAP`]. Both are judgements of what is only rounding in a datasheet.
const CONTACT_SHARE: f64 = 0.05;
/// The clearance under which any wires are in contact with the layer below, in m.
const CONTACT_GAP: f64 = 2e-5;
/// A dielectric fills the grooves under wires wholly up to this share of the clearance at which contact ends. The share
/// is chosen to take in the default clearance of 0.01 mm, which only keeps metal apart.
const PRESSED_SHARE: f64 = 0.6;
/// A layer of wires screens if its leakage elastance is under this: about that share of the field passes it.
const SCREENING_LEAKAGE: f64 = 0.01;

/// One link of a cable's [`Chain`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    /// Insulation from one radius to another, in m.
    Gap { inner: f64, outer: f64, permittivity: Complex64 },
    /// The part of a layer of wires that acts as insulation. `span` is ln(b/a) of a coaxial gap that does the same.
    Arm { span: f64, permittivity: Complex64, ripple: Ripple },
    /// A closed surface: the metal of a conductor or, with none, a semiconducting layer.
    Electrode(Option<usize>),
    /// Wires with insulation on both sides, and the elastance through which they hold the potential there.
    Sheet { conductor: usize, leakage: Complex64 },
}

/// A cable's links, and what is doubtful about them.
#[derive(Default)]
pub(super) struct Chain {
    /// The links, from the centre outwards.
    pub links: Vec<Link>,
    pub flaws: Vec<Flaw>,
}

impl Link {
    /// The link's ln(b/a) and its permittivity, if it insulates.
    pub fn insulation(self) -> Option<(f64, Complex64)> {
        match self {
            Self::Gap { inner, outer, permittivity } => Some(((outer / inner).ln(), permittivity)),
            Self::Arm { span, permittivity, .. } => Some((span, permittivity)),
            _ => None,
        }
    }

    /// The size of the link's elastance. It is zero unless the link insulates, and infinite for a cable's filled centre.
    pub fn elastance(self) -> f64 {
        self.insulation().map_or(0.0, |(span, permittivity)| span / permittivity.norm())
    }

    pub fn conductor(self) -> Option<usize> {
        match self {
            Self::Electrode(conductor) => conductor,
            Self::Sheet { conductor, .. } => Some(conductor),
            _ => None,
        }
    }

    /// Whether the link is metal that keeps the fields on its two sides apart.
    pub fn screens(self) -> bool {
        matches!(self, Self::Electrode(Some(_)))
            || matches!(self, Self::Sheet { leakage, .. } if leakage.re < SCREENING_LEAKAGE)
    }

    /// The inverse of the effective permittivity that a multipole of this order meets in front of the link, given
    /// the same quantity `behind` it. It is zero at an electrode.
    pub fn carry(self, order: f64, behind: Complex64) -> Complex64 {
        match (self, self.insulation()) {
            (_, Some((span, permittivity))) => {
                let depth = (order * span).tanh();
                (behind + depth / permittivity) / (1.0 + behind * permittivity * depth)
            }
            (Self::Sheet { leakage, .. }, _) => behind * order * leakage / (behind + order * leakage),
            _ => Complex64::ZERO,
        }
    }
}

/// The conductors that a field meets along some links, up to the first that screens.
pub(super) fn exposed<'a>(links: impl Iterator<Item = &'a Link>) -> Vec<usize> {
    let mut conductors = Vec::new();
    for link in links {
        conductors.extend(link.conductor());
        if link.screens() {
            break;
        }
    }
    conductors
}

/// The complex relative permittivity of a fill. Metal and semiconducting layers have none.
pub(super) fn permittivity(fill: Fill) -> Option<Complex64> {
    match fill {
        Fill::Insulation(Insulation::Air) => Some(Complex64::ONE),
        Fill::Insulation(Insulation::Dielectric { permittivity, loss_tangent, .. }) => {
            Some(permittivity * Complex64::new(1.0, -loss_tangent))
        }
        _ => None,
    }
}

/// Whether a layer is metal or semiconducting.
pub(super) fn conducts(layer: &Stratum) -> bool {
    permittivity(layer.fill).is_none()
}

/// The conductor that a metal layer belongs to.
pub(super) fn conductor_of(section: &Section, layer: &Stratum) -> Option<usize> {
    Some(section.groups()[layer.group()?].conductor)
}

/// A cable's layers with no space between them: each starts where those below it end. Where wires lie clear of the layer
/// below, a layer is added for what is in that gap.
pub(super) fn gapless_layers(body: &Body) -> Vec<Stratum> {
    let (mut layers, mut below) = (Vec::<Stratum>::new(), 0.0);
    for mut layer in body.strata.iter().copied() {
        let contact = (CONTACT_SHARE * (layer.outer - layer.inner)).max(CONTACT_GAP);
        let under = layers.last().and_then(|under| permittivity(under.fill));
        match in_gap((layer.inner - below) / contact, under) {
            Some(insulation) => {
                let mut gap = layer;
                (gap.inner, gap.outer, gap.fill) = (below, layer.inner, Fill::Insulation(insulation));
                layers.push(gap);
            }
            None => layer.inner = below,
        }
        layers.push(layer);
        below = layer.inner.max(layer.outer);
    }
    layers
}

/// What is in the gap and the grooves under wires, unless it is the layer below. `clearance` is a share of that at which
/// contact ends, and `under` is the permittivity of that layer if it insulates.
///
/// As wires lift off a dielectric, air takes its place by degrees, so that C does not jump. The two act in series.
fn in_gap(clearance: f64, under: Option<Complex64>) -> Option<Insulation> {
    if clearance > 1.0 {
        return Some(Insulation::Air);
    }
    let lift = Some((clearance - PRESSED_SHARE) / (1.0 - PRESSED_SHARE)).filter(|&lift| lift > 0.0)?;
    let air_share = lift * lift * (3.0 - 2.0 * lift);
    let mixed = (air_share + (1.0 - air_share) / under?).inv();
    Some(Insulation::dielectric(mixed.re, -mixed.im / mixed.re))
}

impl Chain {
    /// The chain of a cable. `outside` is the permittivity about it, and is absent in the soil.
    pub fn new(section: &Section, body: &Body, outside: Option<Complex64>) -> Self {
        let (layers, mut chain) = (gapless_layers(body), Self::default());
        let conductor_of = |layer| conductor_of(section, layer);
        for (index, layer @ &Stratum { inner, outer, fill, .. }) in layers.iter().enumerate() {
            if let Some(permittivity) = permittivity(fill) {
                // A twisted core is longer than the line.
                chain.links.push(Link::Gap { inner, outer, permittivity: permittivity * body.stretch() });
                continue;
            }
            let Some((grating, conductor)) = grating_of(section, body, fill).zip(conductor_of(layer)) else {
                chain.links.push(Link::Electrode(conductor_of(layer)));
                continue;
            };
            let (below, above) = (&layers[..index], &layers[index + 1..]);
            let under = below.last().and_then(|layer| permittivity(layer.fill));
            let over = above.first().map_or(outside, |layer| permittivity(layer.fill));
            chain.add_wires(conductor, grating, inner, [under, over]);
        }
        chain
    }

    /// Adds the links of a layer of wires. `below` is the radius at which the layers under it end. `sides` has the
    /// permittivities under and over it, each absent where that side conducts.
    fn add_wires(&mut self, conductor: usize, grating: Grating, below: f64, sides: [Option<Complex64>; 2]) {
        let electrode = Link::Electrode(Some(conductor));
        if sides == [None; 2] {
            return self.links.push(electrode);
        }
        // Wires that clear the layer below a little have its insulation in that gap too.
        let clearance = if below > 0.0 {
            ((grating.pitch_radius - grating.wire_radius) / below).max(1.0).ln()
        } else {
            0.0
        };
        let arm = |side: usize, (span, ripple): (f64, Ripple)| {
            let span = if side == 0 { span + clearance } else { span };
            sides[side].map(|permittivity| Link::Arm { span, permittivity, ripple })
        };
        let links = match sides {
            [Some(inner), Some(outer)] => grating.tee().map(|Tee { arms, leakage, ripples }| {
                let sheet = Link::Sheet { conductor, leakage: 2.0 * leakage / (inner + outer) };
                [arm(0, (arms[0], ripples[0])), Some(sheet), arm(1, (arms[1], ripples[1]))]
            }),
            // Wires about the axis, with nothing under them, have no field inside.
            [None, _] if below == 0.0 => grating
                .tee()
                .map(|tee| [None, Some(electrode), arm(1, (tee.arms[1] + tee.leakage, tee.ripples[1]))]),
            [under, _] => {
                let side = usize::from(under.is_none());
                grating.backed(side).map(|backed| [arm(0, backed), Some(electrode), arm(1, backed)])
            }
        };
        let Some(links) = links else {
            let reason = Error::singular("a layer of wires' charges");
            self.flaws.push(Flaw { conductors: vec![conductor], reason });
            return self.links.push(electrode);
        };
        self.links.extend(links.into_iter().flatten());
    }
}

/// The ring of wires of a layer. A solid layer has none, and neither has one wire at the centre.
fn grating_of(section: &Section, body: &Body, fill: Fill) -> Option<Grating> {
    let Fill::Wires(group) = fill else { return None };
    let parts = &section.parts()[section.groups()[group].parts.clone()];
    let Shape::Round(wire) = &parts[0].shape else { return None };
    let (pitch_radius, wire_radius) = ((wire.centre - body.outline.centre).norm(), wire.outer());
    (pitch_radius > 1e-6 * wire_radius).then_some(Grating { count: parts.len(), pitch_radius, wire_radius })
}
