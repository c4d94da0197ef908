//! A case file as a tree of values, each with the place that it came from.

use super::material_names;
use super::tree::{Node, Origin};
use crate::examples::{EXAMPLES, example};
use crate::{Error, FilePlace, Result, Setting, Source, catalogue, input, suggest};
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::Arc;
use strandline_mesh::{Group, Place, Section};

/// The largest case file, in MiB.
const MAX_SIZE: u64 = 4;

/// A parsed case file, with the changes made to it so far. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct CaseFile {
    /// The text of the file, without the changes.
    pub(super) source: Arc<Source>,
    /// The top table of values, with the changes made.
    pub(super) root: Arc<Node>,
    /// The changes made so far, as messages name them, such as `screen.thickness=3mm`.
    pub(super) changes: Vec<Arc<str>>,
}

impl CaseFile {
    /// Reads a file. Only its syntax is checked until [`Self::model`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(input::name_of(path.as_ref()), input::read_bytes(path.as_ref(), MAX_SIZE, u64::MAX)?)
    }

    /// A built-in case, by its name in any letter case.
    pub fn example(name: &str) -> Result<Self> {
        let example = example(&name.to_lowercase()).ok_or_else(|| {
            let fix = suggest::instead_of(name, EXAMPLES.iter().map(|example| example.name));
            Error::input(format!("there is no example {name:?}"), fix)
        })?;
        Self::parse(example.name, example.text)
    }

    /// Parses the text or the bytes of a file. The name is for messages.
    pub fn parse(name: impl Into<String>, text: impl AsRef<[u8]>) -> Result<Self> {
        let source = Arc::new(input::decode(&FilePlace::file(&name.into()), text.as_ref())?);
        let root = Node::parse(&source.text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            if let Some(kind) = foreign_kind(&source.text) {
                let cause = format!("this is {kind}, and not a case");
                let fix = "describe the cross-section in TOML; the example coax-110kv is a valid file";
                return Error::input(cause, fix).about(Setting::Example).pointing(&source, &[span]);
            }
            let cause = format!("this is not valid TOML: {}", error.message());
            syntax_error(cause, &source.text, span.start).pointing(&source, &[span])
        })?;
        Ok(Self { source, root: Arc::new(root), changes: Vec::new() })
    }

    /// The file or the example, without the changes.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The changes made to the file, as messages name them.
    pub fn changes(&self) -> Vec<String> {
        self.changes.iter().map(ToString::to_string).collect()
    }

    /// The `name` of a cable, layer or bar.
    #[doc(hidden)]
    pub fn name_at(&self, place: Place) -> Option<&str> {
        self.node_at(place)?.text("name")
    }

    /// The material of a layer or bar, by the name under which it is defined. For a conductor of the catalogue, `ring`
    /// is the index of one of its rings of wires.
    #[doc(hidden)]
    pub fn material_at(&self, place: Place, ring: usize) -> Option<&str> {
        let node = self.node_at(place)?;
        let listed = || Some(catalogue::find(node.text("type")?)?.rings.get(ring)?.material);
        material_names::defined_name(&self.root, node.text("material").or_else(listed)?)
    }

    /// The name of the material of a bar's insulation.
    #[doc(hidden)]
    pub fn covering_at(&self, place: Place) -> Option<&str> {
        self.material_under(place, "insulation")
    }

    /// The name of the material that coats a layer's wires.
    #[doc(hidden)]
    pub fn coating_at(&self, place: Place) -> Option<&str> {
        self.material_under(place, "coating")
    }

    fn material_under(&self, place: Place, key: &str) -> Option<&str> {
        material_names::defined_name(&self.root, self.node_at(place)?.get(key)?.text("material")?)
    }

    /// The name of the material of one of a section's groups.
    pub(super) fn material_of(&self, section: &Section, group: usize) -> Option<&str> {
        let Group { place, body, .. } = section.groups()[group];
        let beneath = &section.groups()[section.bodies()[body].groups.start..group];
        self.material_at(place, beneath.iter().rev().take_while(|ring| ring.place == place).count())
    }

    /// The value of the file that describes a part of the design.
    pub(super) fn node_at(&self, place: Place) -> Option<&Node> {
        match place {
            Place::BendRadius => self.root.get("bend_radius"),
            Place::Cable(cable) => self.root.list("cable").get(cable),
            Place::Layer(cable, layer) => self.root.list("cable").get(cable)?.list("layers").get(layer),
            Place::Bar(bar) => self.root.list("bar").get(bar),
            Place::Region(region) => self.root.list("region").get(region),
            _ => None,
        }
    }

    /// Where a value is written. If it is absent, or came from a change, only the file is known.
    pub(super) fn place_of(&self, node: Option<&Node>) -> FilePlace {
        FilePlace::span(&self.source, node.and_then(|node| node.origin.span()))
    }

    /// Places an error where a value came from: in the file, or in a change.
    pub(super) fn blame(&self, error: Error, origin: &Origin) -> Error {
        match origin {
            Origin::Change(change) => error.within(change),
            _ => error.pointing(&self.source, origin.span().as_slice()),
        }
    }

    /// Places an error of the mesher or the solver at parts of the design. Any change may have caused it, so all the
    /// changes are named.
    pub(super) fn blame_places(&self, error: Error, places: impl IntoIterator<Item = Place>) -> Error {
        let spans: Vec<_> =
            places.into_iter().filter_map(|place| self.node_at(place)?.origin.span()).collect();
        let error = match self.changes.is_empty() {
            true => error,
            false => error.within(format_args!("with {}", self.changes.join(" "))),
        };
        error.pointing(&self.source, &spans)
    }
}

/// A case file hashes by its values alone: not by its comments, its layout or its name.
impl Hash for CaseFile {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.root.hash(hasher);
    }
}

/// What a text that is not TOML is instead, if one of its lines starts as only another kind of file does.
fn foreign_kind(text: &str) -> Option<&'static str> {
    const KINDS: [(&[&str], &str); 6] = [
        (
            &["new circuit.", "new line", "new wiredata.", "new cndata.", "new tsdata.", "new object="],
            "an OpenDSS script",
        ),
        (&[".subckt", ".tran ", ".ac "], "a SPICE netlist"),
        (&[".external", ".freq "], "a FastHenry file"),
        (&["begin new data case"], "an ATP data case"),
        (&["<?xml", "<!doctype", "<svg"], "XML or HTML"),
        (&["{\"format\":", "{\"parameters\":", "\"format\":", "frequency_hz,"], "a result or a table"),
    ];
    text.lines().find_map(|line| {
        let line = line.trim_start().to_lowercase();
        KINDS
            .iter()
            .find(|(starts, _)| starts.iter().any(|start| line.starts_with(start)))
            .map(|&(_, kind)| kind)
    })
}

/// An error of TOML syntax, with a fix that is guessed from the line that holds the byte at `offset`.
fn syntax_error(cause: String, text: &str, offset: usize) -> Error {
    let start = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default().split('#').next().unwrap_or_default();
    let fix = match line {
        _ if line.starts_with("```") => "remove the ``` lines that were copied with the case",
        _ if line.contains(['“', '”', '«', '»', '‘', '’', '„']) => {
            "use straight quotes, as in \"copper\""
        }
        _ if line.contains('\u{a0}') => "replace the no-break spaces on this line by plain ones",
        _ if line.trim_start().starts_with('[') => {
            "write each of [[cable]], [[bar]] and [[circuit]] with two brackets, and any other table once; \
             quote a name that is not in Latin letters, as in [conductors.\"экран\"]"
        }
        _ => {
            let fix = "give each key once, close each bracket, and put names, units and decimal commas in quotes, as \
             in \"0,75 mm\"; the example coax-110kv is a valid file";
            return Error::input(cause, fix).about(Setting::Example);
        }
    };
    Error::input(cause, fix)
}
