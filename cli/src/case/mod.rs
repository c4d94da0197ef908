//! The case file. Its text becomes a [`CaseFile`], a tree of values that flags can change, and that is
//! read as a checked [`Model`] in SI.

mod assign;
mod bars;
mod cables;
mod circuit;
mod datasheet;
mod fields;
mod keys;
mod materials;
mod model;
mod owners;
pub mod schema;
mod tree;

pub use assign::assignment;
pub use keys::Key;
pub use materials::Material;
pub use model::Model;

use crate::failure::{Failure, Result};
use crate::input::Source;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use strandline_mesh::Place;
use tree::{Node, Origin};

/// A parsed case file, with the changes made to it so far. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct CaseFile {
    source: Arc<Source>,
    root: Arc<Node>,
    /// As typed, such as `--set screen.thickness=3mm`.
    changes: Vec<Arc<str>>,
}

impl CaseFile {
    /// Checks the syntax only.
    pub fn parse(source: Source) -> Result<Self> {
        let root = Node::parse(&source.text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let cause = format!("this is not valid TOML: {}", error.message());
            Failure::input(cause, syntax_fix(&source.text, span.start)).pointing(&source, &[span])
        })?;
        Ok(Self { source: Arc::new(source), root: Arc::new(root), changes: Vec::new() })
    }

    /// That of the file or the example.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The flags that changed the file, as typed.
    pub fn changes(&self) -> Vec<String> {
        self.changes.iter().map(ToString::to_string).collect()
    }

    /// The `name` of a cable, layer or bar.
    pub fn name_at(&self, place: Place) -> Option<&str> {
        self.node_at(place)?.text("name")
    }

    /// The material of a layer or bar, by the name under which it is defined.
    pub fn material_at(&self, place: Place) -> Option<&str> {
        materials::defined_name(&self.root, self.node_at(place)?.text("material")?)
    }

    fn node_at(&self, place: Place) -> Option<&Node> {
        match place {
            Place::BendRadius => self.root.get("bend_radius"),
            Place::Cable(cable) => self.root.list("cable").get(cable),
            Place::Layer(cable, layer) => self.root.list("cable").get(cable)?.list("layers").get(layer),
            Place::Bar(bar) => self.root.list("bar").get(bar),
            _ => None,
        }
    }

    /// Places a failure where a value came from.
    fn blame(&self, failure: Failure, origin: &Origin) -> Failure {
        match origin {
            Origin::File(span) => failure.pointing(&self.source, std::slice::from_ref(span)),
            Origin::Flag(flag) => failure.within(flag),
            Origin::Nowhere => failure.within(&self.source.name),
        }
    }

    /// Places a failure of the mesher or the solver at items of the design. Any change may have
    /// caused it, so all are named.
    fn blame_places(&self, failure: Failure, places: impl IntoIterator<Item = Place>) -> Failure {
        let spans: Vec<_> =
            places.into_iter().filter_map(|place| self.node_at(place)?.origin.span()).collect();
        let failure = match self.changes.is_empty() {
            true => failure,
            false => failure.within(format_args!("with {}", self.changes.join(" "))),
        };
        failure.pointing(&self.source, &spans)
    }
}

/// By its values alone: not by its comments, its layout or its file's name.
impl Hash for CaseFile {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.root.hash(hasher);
    }
}

fn syntax_fix(text: &str, offset: usize) -> &'static str {
    let start = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default().split('#').next().unwrap_or_default();
    match line {
        _ if line.starts_with("```") => "remove the ``` lines that were copied with the case",
        _ if line.contains(['“', '”', '«', '»', '‘', '’', '„']) => {
            "use straight quotes, as in \"copper\""
        }
        _ if line.contains('\u{a0}') => "replace the no-break spaces on this line by plain ones",
        _ if line.trim_start().starts_with('[') => {
            "write each of [[cable]] and [[bar]] with two brackets, and any other table once; quote a name \
             that is not in Latin letters, as in [conductors.\"экран\"]"
        }
        _ => {
            "give each key once, close each bracket, and put names, units and decimal commas in quotes, as \
             in \"0,75 mm\"; `strandline example coax-110kv` prints a valid file"
        }
    }
}
