//! Cables and all other concentric conductors, described layer by layer from the centre.

use super::{Hand, Insulation, Lay, Magnetisation, Metal};

/// A wire, tube, stranded conductor or cable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cable {
    /// The name that messages and results use.
    pub name: Option<String>,
    /// The centre of the cable, or of its formation, in m.
    pub at: [f64; 2],
    /// The cable's layers, from the centre outwards.
    pub layers: Vec<Layer>,
    /// A formation makes three copies of the cable, whose conductors are `A.NAME`, `B.NAME` and `C.NAME`.
    pub formation: Option<Formation>,
    /// The phase at each position of the formation, in the order that [`Formation`] names the positions: 0, 1 or 2 for
    /// A, B or C.
    pub phases: [usize; 3],
    /// The helix in which the three cables of a trefoil are twisted together.
    pub formation_lay: Option<Lay>,
}

impl Cable {
    /// A cable at the origin.
    pub fn new(layers: impl IntoIterator<Item = impl Into<Layer>>) -> Self {
        Self {
            name: None,
            at: [0.0; 2],
            layers: layers.into_iter().map(Into::into).collect(),
            formation: None,
            phases: [0, 1, 2],
            formation_lay: None,
        }
    }

    /// Moves the cable.
    pub fn at(self, x: f64, y: f64) -> Self {
        Self { at: [x, y], ..self }
    }

    /// Lays three copies of the cable.
    pub fn in_formation(self, formation: Formation) -> Self {
        Self { formation: Some(formation), ..self }
    }
}

/// An arrangement of three cables or bars. Its number is the distance between neighbouring centres, in m.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Formation {
    /// A horizontal row, with A, B and C from left to right.
    Flat(f64),
    /// An equilateral triangle, with A, B and C at 90°, 210° and 330° from its centre.
    Trefoil(f64),
}

/// How far a solid layer reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extent {
    /// The layer's outer diameter, in m.
    Diameter(f64),
    /// The layer's radial thickness, in m.
    Thickness(f64),
    /// The area of the layer itself, without the layers under it, in m².
    Area(f64),
}

/// One layer of a cable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Layer {
    /// Insulation, a semiconducting screen or the bore of a tube.
    Insulation(Extent, Insulation),
    /// A solid core or a tube.
    Solid(Solid),
    /// Round wires on a circle.
    Wires(Wires),
    /// A stranded conductor of several rings of wires.
    Stranded(Stranded),
}

/// A solid metal layer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// The name that messages and results use.
    pub name: Option<String>,
    /// The name of the conductor that this metal belongs to. All metal of one conductor is in parallel.
    pub conductor: String,
    /// The metal that the layer is made of.
    pub metal: Metal,
    /// The layer's size.
    pub extent: Extent,
    /// The factors on the resistivity at the inner and at the outer radius. The factor is linear between them.
    pub resistivity_factor: [f64; 2],
    /// The layer's resistance at 20 °C, in Ω/m, which replaces the metal's resistivity.
    pub dc_resistance: Option<f64>,
    /// Whether the layer is one solid wire. Otherwise, one that has a `dc_resistance` stands for compacted wires.
    pub is_one_wire: bool,
    /// How the layer is really made, where it is not one piece of metal.
    pub construction: Construction,
    /// The permeability of a steel core as a function of the field. If given, it replaces the metal's permeability.
    pub magnetisation: Option<Magnetisation>,
}

/// What a solid layer stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Construction {
    /// One piece of metal.
    #[default]
    Solid,
    /// A segmental (Milliken) core, by the factors of IEC 60287-1-1.
    Segmental {
        /// The skin-effect factor k_s. The net current has the skin effect of a solid core at this share of the
        /// frequency.
        skin: f64,
        /// The proximity-effect factor k_p. The core has the proximity effect of a solid core at this share of the
        /// frequency.
        proximity: f64,
    },
    /// A conductor known only by its resistance and this geometric mean radius, in m. Both hold at every frequency.
    Tabulated(f64),
    /// A helical tape whose turns overlap by this share of its width.
    Lapped(f64),
}

impl Solid {
    /// A layer of uniform metal.
    pub fn new(conductor: impl Into<String>, metal: Metal, extent: Extent) -> Self {
        let conductor = conductor.into();
        Self {
            name: None,
            conductor,
            metal,
            extent,
            resistivity_factor: [1.0; 2],
            dc_resistance: None,
            is_one_wire: false,
            construction: Construction::Solid,
            magnetisation: None,
        }
    }
}

/// A layer of equal, evenly spaced round wires.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wires {
    /// The name that messages and results use.
    pub name: Option<String>,
    /// The name of the conductor that this metal belongs to. All metal of one conductor is in parallel.
    pub conductor: String,
    /// The metal of the wires, under their coating if they have one.
    pub metal: Metal,
    /// The number of wires in the layer.
    pub count: usize,
    /// The diameter of one wire, over its coating, in m.
    pub diameter: f64,
    /// The direction of the first wire from the cable's centre, in radians anticlockwise from the x axis.
    pub angle: f64,
    /// The radius of the circle through the wires' centres, in m. By default it is the radius of the layer below, plus
    /// `clearance`, plus the radius of a wire.
    pub pitch_radius: Option<f64>,
    /// The gap to the layer below, in m. It is 0.01 mm by default.
    pub clearance: f64,
    /// The length of one turn of the helix, in m. Wires that are laid in a helix carry equal currents.
    pub lay_length: Option<f64>,
    /// The lay length divided by the layer's outer diameter. It may be given in place of `lay_length`.
    pub lay_ratio: Option<f64>,
    /// The hand of the helix. By default it is opposite to that of a helical layer directly over this one, and
    /// otherwise right.
    pub lay_direction: Option<Hand>,
    /// The permeability of steel wires as a function of the field along them. For fields across them, the metal's
    /// permeability holds.
    pub magnetisation: Option<Magnetisation>,
    /// The cladding, tin or zinc on each wire.
    pub coating: Option<Coating>,
    /// The layer's resistance at 20 °C, in Ω/m, lay included. If given, the resistivities are scaled to match it.
    pub dc_resistance: Option<f64>,
}

impl Wires {
    /// Straight, bare wires lying on the layer below.
    pub fn new(conductor: impl Into<String>, metal: Metal, count: usize, diameter: f64) -> Self {
        Self {
            name: None,
            conductor: conductor.into(),
            metal,
            count,
            diameter,
            angle: 0.0,
            pitch_radius: None,
            clearance: 1e-5,
            lay_length: None,
            lay_ratio: None,
            lay_direction: None,
            magnetisation: None,
            coating: None,
            dc_resistance: None,
        }
    }
}

/// Rings of wires that a datasheet gives as one conductor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stranded {
    /// The rings of wires, from the centre outwards. Messages and results number them from 1.
    pub rings: Vec<Wires>,
    /// The resistance of the rings together at 20 °C, in Ω/m, lays included, which scales their resistivities alike.
    pub dc_resistance: Option<f64>,
    /// How many of the inner rings `dc_resistance` leaves out, as most standards do a steel core.
    pub uncounted: usize,
}

impl Stranded {
    /// A stranded conductor of these rings, the innermost first.
    pub fn new(rings: impl IntoIterator<Item = Wires>) -> Self {
        Self { rings: rings.into_iter().collect(), dc_resistance: None, uncounted: 0 }
    }
}

/// The outer metal of a layered wire.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coating {
    /// The metal that the coating is made of.
    pub metal: Metal,
    /// The coating's radial thickness, in m. It counts within the wire's diameter.
    pub thickness: f64,
}

impl Coating {
    /// A coating of the given metal and thickness.
    pub fn new(metal: Metal, thickness: f64) -> Self {
        Self { metal, thickness }
    }
}

impl From<Solid> for Layer {
    fn from(solid: Solid) -> Self {
        Self::Solid(solid)
    }
}

impl From<Wires> for Layer {
    fn from(wires: Wires) -> Self {
        Self::Wires(wires)
    }
}

impl From<Stranded> for Layer {
    fn from(stranded: Stranded) -> Self {
        Self::Stranded(stranded)
    }
}
