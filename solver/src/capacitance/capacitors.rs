//! A circuit of capacitors, and its reduction to the conductors.

use crate::Error;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::collections::BTreeMap;
use strandline_mesh::Conductor;

/// A pivot is only rounding if elimination has shrunk it to this share of what it was.
const NEGLIGIBLE_PIVOT: f64 = 1e-12;

/// The doubts of a ring's two sides act together. In 800 random rings the error reached 1.6 times the larger.
const DOUBT_MARGIN: f64 = 2.0;

/// An equipotential. The conductors come first, then the earth, and then the surfaces between layers.
pub(super) type Node = usize;

/// Something that leaves the capacitances among some conductors unknown.
pub(super) struct Flaw {
    pub conductors: Vec<usize>,
    pub reason: Error,
}

/// Something that the round cables' model leaves out of the capacitances among some conductors.
pub(super) struct Doubt {
    pub conductors: Vec<usize>,
    /// The estimated relative error.
    pub error: f64,
}

/// A circuit of capacitors, in units of 2πε0.
pub(super) struct Capacitors<'a> {
    conductors: &'a [Conductor],
    /// For each node, a lower node that it is in contact with, or else the node itself.
    joined_to: Vec<Node>,
    /// The row, column and value of each term of the nodal matrix. Terms at the same place add up.
    terms: Vec<(Node, Node, Complex64)>,
    pub flaws: Vec<Flaw>,
    pub doubts: Vec<Doubt>,
}

impl<'a> Capacitors<'a> {
    pub fn new(conductors: &'a [Conductor]) -> Self {
        let joined_to = (0..=conductors.len()).collect();
        Self { conductors, joined_to, terms: Vec::new(), flaws: Vec::new(), doubts: Vec::new() }
    }

    pub fn earth(&self) -> Node {
        self.conductors.len()
    }

    pub fn add_node(&mut self) -> Node {
        self.joined_to.push(self.joined_to.len());
        self.joined_to.len() - 1
    }

    /// The lowest node that a node is in contact with.
    fn root(&self, mut node: Node) -> Node {
        while self.joined_to[node] != node {
            node = self.joined_to[node];
        }
        node
    }

    /// Puts two nodes in contact. Contact between two conductors, or a conductor and the earth, is a flaw.
    pub fn join(&mut self, first: Node, second: Node) {
        let (first, second) = (self.root(first), self.root(second));
        let (low, high) = (first.min(second), first.max(second));
        if high > self.earth() {
            self.joined_to[high] = low;
        } else if low != high {
            let name = |node: Node| {
                self.conductors
                    .get(node)
                    .map_or("the earth".into(), |conductor| format!("{:?}", conductor.name))
            };
            let reason = Error::input(
                format!("no insulation lies between {} and {}", name(low), name(high)),
                "add the layer that parts them",
            );
            self.flaws.push(Flaw { conductors: vec![low, high], reason });
        }
    }

    /// Returns the reason of the first flaw that concerns any of these ports, as an error.
    pub fn check(&self, ports: &[usize]) -> Result<(), Error> {
        let flaw = self.flaws.iter().find(|flaw| ports.iter().any(|port| flaw.conductors.contains(port)));
        flaw.map_or(Ok(()), |flaw| Err(flaw.reason.clone()))
    }

    /// The estimated relative error of the capacitances of some conductors: the largest doubt that concerns any of them,
    /// with its margin.
    pub fn error_of(&self, conductors: &[usize]) -> f64 {
        let doubts = self
            .doubts
            .iter()
            .filter(|doubt| doubt.conductors.iter().any(|doubted| conductors.contains(doubted)));
        DOUBT_MARGIN * doubts.map(|doubt| doubt.error).fold(0.0, f64::max)
    }

    /// Adds a capacitor between two nodes.
    pub fn link(&mut self, first: Node, second: Node, capacitance: Complex64) {
        self.couple(&[first], second, &DMatrix::from_element(1, 1, capacitance));
    }

    /// Adds a capacitance matrix of some nodes against a common one.
    pub fn couple(&mut self, nodes: &[Node], common: Node, capacitance: &DMatrix<Complex64>) {
        for (row, &first) in nodes.iter().enumerate() {
            for (column, &second) in nodes.iter().enumerate() {
                let term = capacitance[(row, column)];
                self.terms.extend([(first, second, term), (first, common, -term)]);
                self.terms.extend([(common, second, -term), (common, common, term)]);
            }
        }
    }

    /// The capacitance matrix of the conductors, with the earth at zero voltage and no net charge on any other node.
    /// The other nodes are removed by Gaussian elimination, from the last to the first.
    pub fn reduce(&self) -> DMatrix<Complex64> {
        // The rows are sparse, since a cable of thousands of layers is a long chain.
        let mut rows = vec![BTreeMap::<Node, Complex64>::new(); self.joined_to.len()];
        let mut roots = self.joined_to.clone();
        (0..roots.len()).for_each(|node| roots[node] = roots[roots[node]]);
        for &(row, column, term) in &self.terms {
            *rows[roots[row]].entry(roots[column]).or_default() += term;
        }
        let diagonal = |node: Node| rows[node].get(&node).map_or(0.0, |term| term.norm());
        let diagonals: Vec<f64> = (0..rows.len()).map(diagonal).collect();
        for node in (self.earth() + 1..rows.len()).rev() {
            let pivot_row = std::mem::take(&mut rows[node]);
            // A node with no pivot is joined to another, or is the last of a set that is coupled to nothing else.
            let is_usable = |pivot: &&Complex64| pivot.norm() > NEGLIGIBLE_PIVOT * diagonals[node];
            let Some(pivot) = pivot_row.get(&node).filter(is_usable) else { continue };
            for (&row, _) in pivot_row.range(..node) {
                let share = rows[row].remove(&node).unwrap_or_default() / pivot;
                for (&column, term) in pivot_row.range(..node) {
                    *rows[row].entry(column).or_default() -= share * term;
                }
            }
        }
        DMatrix::from_fn(self.earth(), self.earth(), |row, column| {
            rows[row].get(&column).copied().unwrap_or_default()
        })
    }
}
