//! A cell or a panel as the kernels see it.

use super::near::{self, Mutuals};
use super::patch::{Patch, Support, circle_around};
use super::{Expansion, Frame};
use num_complex::Complex64;
use strandline_mesh::cells::{Cell, Panel};

/// Patches that carry the same modes of current.
#[derive(Clone, Debug)]
pub(crate) struct Patches {
    pub expansion: Expansion,
    pub(super) patches: Vec<Patch>,
}

impl Patches {
    pub fn of_cell(cell: &Cell, frame: &Frame) -> Self {
        Self::new(cell.pieces.iter().map(|piece| Patch::from_piece(piece, frame)).collect())
    }

    /// The two modes of current along a panel.
    pub fn of_panel(panel: &Panel, frame: &Frame) -> Self {
        Self::new(vec![Patch::from_panel(panel, Support::Line, frame)])
    }

    /// The outward derivative of the potential just under a panel, weighted by the same two modes.
    pub fn flux_through(panel: &Panel, frame: &Frame) -> Self {
        Self::new(vec![Patch::from_panel(panel, Support::Flux, frame)])
    }

    fn new(patches: Vec<Patch>) -> Self {
        if let [only] = &patches[..] {
            return Self { expansion: only.expansion.clone(), patches };
        }
        let (centre, radius) = circle_around(&patches.iter().flat_map(Patch::points).collect::<Vec<_>>());
        let mut expansion = Expansion::empty(centre, radius);
        patches.iter().for_each(|patch| expansion.absorb(&patch.expansion));
        Self { expansion, patches }
    }

    /// A point that lies in the metal.
    pub fn inner(&self) -> Complex64 {
        self.patches[0].inner
    }

    /// The mutuals of its modes (rows) with those of another.
    #[inline(always)]
    pub fn mutuals(&self, other: &Self) -> Mutuals {
        let mut mutuals = Mutuals::default();
        if self.expansion.is_apart_from(&other.expansion) {
            self.expansion.add_mutuals(&other.expansion, &mut mutuals);
            return mutuals;
        }
        for patch in &self.patches {
            if other.patches.len() > 1 && patch.expansion.is_apart_from(&other.expansion) {
                patch.expansion.add_mutuals(&other.expansion, &mut mutuals);
                continue;
            }
            for second in &other.patches {
                near::add_mutuals(patch, second, &mut mutuals);
            }
        }
        mutuals
    }

    /// The inductances among a cell's own modes.
    pub fn self_inductances(&self) -> Mutuals {
        let mut mutuals = Mutuals::default();
        near::add_union(&self.patches, &mut mutuals);
        mutuals
    }
}
