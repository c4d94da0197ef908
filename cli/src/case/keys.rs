//! Finds what a key of `--set`, `--vary` or `--free` stands for.

use super::schema::{BAR, CABLE, CASE, CONDUCTOR, EXTENTS, Kind, LAYER, MATERIAL, Schema, WIRE_KEYS};
use super::tree::Node;
use super::{CaseFile, materials};
use crate::failure::{Failure, Result};
use crate::quantity::Dimension;
use crate::{output, suggest};

/// No key is longer, in bytes.
const LONGEST_KEY: usize = 1_000;
/// By a conductor's name, these keys reach all its layers and bars.
const SHARED_KEYS: [&str; 2] = ["temperature", "clearance"];

/// A value of the case that can be set.
#[derive(Clone, Debug)]
pub struct Key {
    /// As typed.
    pub name: String,
    pub(super) kind: Kind,
    pub(super) paths: Vec<Vec<Step>>,
}

/// One step down the tree.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    /// A key, and those that it replaces.
    Field(String, &'static [&'static str]),
    Element(usize),
    /// One of a pair.
    Half(usize),
}

/// A cable, layer or bar.
struct Owner<'a> {
    node: &'a Node,
    schema: &'static Schema,
    /// Its key by position, such as `cable.1.layers.3`.
    address: String,
    /// For a cable, those of all its layers.
    conductors: Vec<&'a str>,
}

impl Key {
    /// That of its value, unless it takes a name.
    pub fn dimension(&self) -> Option<Dimension> {
        self.kind.dimension()
    }

    /// Whether setting one of the two would undo the other.
    pub fn collides_with(&self, other: &Self) -> bool {
        let collide = |a: &[Step], b: &[Step]| match a.iter().zip(b).find(|(a, b)| a != b) {
            Some((Step::Field(_, rivals), Step::Field(name, _))) => rivals.contains(&name.as_str()),
            parting => parting.is_none(),
        };
        self.paths.iter().any(|own| other.paths.iter().any(|path| collide(own, path)))
    }
}

impl CaseFile {
    /// Resolves a top-level key, `materials.NAME.KEY`, `conductors.NAME.KEY`, `earth.KEY`, or `NAME.KEY`
    /// of a layer, bar or cable.
    pub fn key(&self, text: &str) -> Result<Key> {
        let name = text.trim();
        if name.len() > LONGEST_KEY {
            return Err(Failure::input("this is too long for a key", "write KEY=VALUE"));
        }
        let owners = self.owners();
        let addresses = self.addresses(name, &owners)?;
        let mut key = Key { name: name.to_owned(), kind: Kind::Name, paths: Vec::new() };
        for (mut path, kind, rest) in addresses {
            key.kind = descend(kind, &rest, &mut path)?;
            key.paths.push(path);
        }
        Ok(key)
    }

    /// Where a key starts from, what lies there, and the rest of the key.
    fn addresses(&self, key: &str, owners: &[Owner<'_>]) -> Result<Vec<(Vec<Step>, Kind, String)>> {
        let from_top = |key: String| (Vec::new(), Kind::Table(&CASE), key);
        let (first, rest) = key.split_once('.').unwrap_or((key, ""));
        if let Some(schema) =
            [("materials", &MATERIAL), ("conductors", &CONDUCTOR)].iter().find(|(table, _)| *table == first)
        {
            let cut =
                splits(rest).find(|(_, tail)| schema.1.kind(head(tail)).is_some()).or(splits(rest).next());
            let (name, tail) = cut
                .ok_or_else(|| Failure::input("the key is incomplete", format!("write {first}.NAME.KEY")))?;
            let name =
                if first == "materials" { self.material(name, owners)? } else { conductor(name, owners)? };
            let path = [first, name].map(|name| Step::Field(name.to_owned(), &[]));
            return Ok(vec![(path.to_vec(), Kind::Table(schema.1), tail.to_owned())]);
        }
        let by_position = head(rest).parse::<usize>().is_ok();
        for (name, tail) in splits(key).filter(|_| first != "earth" && !by_position) {
            let found = owners_of(name, tail, owners)?;
            if !found.is_empty() {
                return Ok(found.iter().map(|owner| from_top(format!("{}.{tail}", owner.address))).collect());
            }
        }
        let cables = || owners.iter().filter(|owner| owner.is(&CABLE));
        let laid: Vec<_> =
            cables().filter(|cable| cables().nth(1).is_none() || cable.node.get(first).is_some()).collect();
        match laid[..] {
            _ if CASE.kind(first).is_some() => Ok(vec![from_top(key.to_owned())]),
            [only] if CABLE.kind(first).is_some() => Ok(vec![from_top(format!("{}.{key}", only.address))]),
            _ if rest.is_empty() || CABLE.kind(first).is_some() => {
                let fix = match CASE.homes_of(first)[..] {
                    [] => suggest::instead_of(first, CASE.names()),
                    _ => format!("say whose it is: NAME.{key}"),
                };
                Err(Failure::input(format!("unknown key `{key}`"), fix))
            }
            _ if MATERIAL.kind(rest).is_some() && materials::defined_name(&self.root, first).is_some() => {
                Err(Failure::input(
                    format!("unknown key `{key}`"),
                    format!("did you mean `materials.{key}`?"),
                ))
            }
            _ => {
                let mut names: Vec<_> = owners
                    .iter()
                    .flat_map(|owner| owner.node.text("name").into_iter().chain(owner.conductors.clone()))
                    .collect();
                names.extend(["materials", "conductors", "earth"]);
                names.sort_unstable();
                names.dedup();
                let cause = format!("no layer, bar, cable or conductor is called `{first}`");
                Err(Failure::input(cause, suggest::instead_of(first, names)))
            }
        }
    }

    fn owners(&self) -> Vec<Owner<'_>> {
        let mut owners = Vec::new();
        for (index, cable) in self.root.list("cable").iter().enumerate() {
            let address = format!("cable.{}", index + 1);
            let mut all = Vec::new();
            for (index, layer) in cable.list("layers").iter().enumerate() {
                let is_metal =
                    layer.text("material").is_none_or(|name| materials::is_metal(&self.root, name));
                let conductors =
                    Vec::from_iter(layer.text("conductor").or(cable.text("conductor")).filter(|_| is_metal));
                all.extend(&conductors);
                owners.push(Owner {
                    node: layer,
                    schema: &LAYER,
                    address: format!("{address}.layers.{}", index + 1),
                    conductors,
                });
            }
            owners.push(Owner { node: cable, schema: &CABLE, address, conductors: all });
        }
        owners.extend(self.root.list("bar").iter().enumerate().map(|(index, bar)| Owner {
            node: bar,
            schema: &BAR,
            address: format!("bar.{}", index + 1),
            conductors: Vec::from_iter(bar.text("conductor")),
        }));
        owners
    }

    /// The name under which a material is, or is to be, defined.
    fn material<'a>(&'a self, name: &'a str, owners: &[Owner<'_>]) -> Result<&'a str> {
        let defined = |name| materials::defined_name(&self.root, name);
        let tables = owners.iter().flat_map(|owner| [Some(owner.node), owner.node.get("coating")]).flatten();
        let mut used = tables.filter_map(|table| table.text("material"));
        match defined(name) {
            Some(own @ ("air" | "semicon"))
                if self.root.get("materials").and_then(|table| table.get(own)).is_none() =>
            {
                Err(Failure::input(
                    format!("the built-in `{own}` has no values"),
                    "define a material of your own",
                ))
            }
            Some(own) => {
                if !used.any(|used| defined(used) == Some(own)) {
                    output::warn(&format!(
                        "nothing in the case as given is made of `{own}`, so changing it has no effect"
                    ));
                }
                Ok(own)
            }
            None if used.any(|used| used == name) => Ok(name),
            None => Err(Failure::input(
                format!("unknown material {name:?}"),
                materials::instead_of(&self.root, name),
            )),
        }
    }
}

impl Owner<'_> {
    fn is(&self, schema: &Schema) -> bool {
        self.schema.title == schema.title
    }

    fn takes(&self, key: &str) -> bool {
        let is_stranded = self.node.get("wires").is_some();
        let misfit = if is_stranded {
            EXTENTS.contains(&key) || key == "resistivity_factor"
        } else {
            WIRE_KEYS.contains(&key)
        };
        self.schema.kind(key).is_some() && !(self.is(&LAYER) && misfit)
    }
}

fn head(key: &str) -> &str {
    key.split('.').next().unwrap_or(key)
}

/// Every way to part a key at a dot, the longest name first: names may hold dots.
fn splits(key: &str) -> impl Iterator<Item = (&str, &str)> {
    key.rmatch_indices('.').map(|(dot, _)| (&key[..dot], &key[dot + 1..]))
}

fn conductor<'a>(name: &'a str, owners: &[Owner<'_>]) -> Result<&'a str> {
    let mut names: Vec<_> = owners.iter().flat_map(|owner| owner.conductors.iter().copied()).collect();
    let base = ["A.", "B.", "C."].iter().find_map(|phase| name.strip_prefix(phase)).unwrap_or(name);
    if names.contains(&name) || names.contains(&base) {
        return Ok(name);
    }
    names.sort_unstable();
    names.dedup();
    Err(Failure::input(format!("no metal belongs to a conductor {name:?}"), suggest::instead_of(name, names)))
}

/// What has this `name`, or else this conductor; empty if nothing has.
fn owners_of<'a, 'b>(name: &str, tail: &str, owners: &'b [Owner<'a>]) -> Result<Vec<&'b Owner<'a>>> {
    let key = head(tail);
    let named: Vec<_> = owners.iter().filter(|owner| owner.node.text("name") == Some(name)).collect();
    let (cables, metal): (Vec<_>, Vec<_>) =
        owners.iter().filter(|owner| owner.conductors.contains(&name)).partition(|owner| owner.is(&CABLE));
    for (candidates, may_share) in [(&named, false), (&metal, SHARED_KEYS.contains(&key)), (&cables, false)] {
        let takers: Vec<_> = candidates.iter().copied().filter(|owner| owner.takes(key)).collect();
        match &takers[..] {
            [] => {}
            [first, second, ..] if !may_share => {
                return Err(Failure::input(
                    format!("`{name}` is ambiguous: it is {} and {}", first.address, second.address),
                    format!("give the one you mean a `name` of its own, or write {}.{tail}", first.address),
                ));
            }
            _ => return Ok(takers),
        }
    }
    let all = || named.iter().chain(&metal).chain(&cables);
    if all().next().is_none() {
        return Ok(Vec::new());
    }
    let mut keys: Vec<_> =
        all().flat_map(|owner| owner.schema.names().filter(|key| owner.takes(key))).collect();
    keys.sort_unstable();
    keys.dedup();
    let fix = match all().find_map(|owner| owner.node.text("material")) {
        _ if CONDUCTOR.kind(key).is_some() => format!("did you mean `conductors.{name}.{tail}`?"),
        Some(material) if MATERIAL.kind(key).is_some() => {
            format!("did you mean `materials.{material}.{tail}`?")
        }
        _ => suggest::instead_of(key, keys),
    };
    Err(Failure::input(format!("`{name}` has no key `{key}`"), fix))
}

/// Follows the parts of a key through the schema, and gives the kind of its value.
fn descend(mut kind: Kind, key: &str, path: &mut Vec<Step>) -> Result<Kind> {
    for part in key.split('.') {
        let step = kind.alternatives().iter().find_map(|kind| match *kind {
            Kind::Table(schema) => {
                let rivals = schema.rivals.iter().copied().find(|rivals| rivals.contains(&part));
                Some((Step::Field(part.to_owned(), rivals.unwrap_or_default()), schema.kind(part)?))
            }
            Kind::Pair(dimension, names) => {
                Some((Step::Half(names.iter().position(|name| *name == part)?), Kind::Quantity(dimension)))
            }
            Kind::List(element) => {
                Some((Step::Element(part.parse::<usize>().ok()?.checked_sub(1)?), *element))
            }
            _ => None,
        });
        let Some((step, below)) = step else {
            let fix = kind.alternatives().iter().rev().find_map(|kind| match kind {
                Kind::Table(schema) => Some(suggest::instead_of(part, schema.names())),
                Kind::Pair(_, names) => Some(format!("use `{}` or `{}`", names[0], names[1])),
                Kind::List(_) => Some("number the items of a list from 1".to_owned()),
                _ => None,
            });
            let fix = fix.unwrap_or_else(|| "what comes before it is one value: end the key there".into());
            return Err(Failure::input(format!("unknown key `{part}`"), fix));
        };
        path.push(step);
        kind = below;
    }
    Ok(kind)
}
