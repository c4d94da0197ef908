//! Finds which value of a case a key such as `screen.thickness` stands for.

use super::file::CaseFile;
use super::grammar::ValueKind;
use super::material_names;
use super::owners::{Owner, ambiguity_error, check_conductor, first_part, names, owners_of};
use super::schema::{CABLE, CASE, MATERIAL};
use crate::quantity::Dimension;
use crate::{Error, Result, Warning, catalogue, suggest};

/// The length of the longest key that is accepted, in bytes.
const LONGEST_KEY: usize = 1_000;

/// A value of the case that can be set.
#[derive(Clone, Debug)]
pub struct Key {
    /// The key as it was typed, such as `screen.thickness`.
    pub name: String,
    /// The kind of value that the key takes.
    pub(super) kind: ValueKind,
    /// The way from the root to each value that the key sets. A conductor's name may lead to several layers.
    pub(super) paths: Vec<Vec<Step>>,
}

/// One step down the tree.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    /// Into a table by a key. The list holds the keys that this one excludes, which setting it removes.
    Field(String, Vec<&'static str>),
    /// Into a list or a row, by an index from 0.
    Element(usize),
    /// Into a pair, by an index from 0. A single value there stands for both halves.
    Half(usize),
}

impl Key {
    /// The dimension of the key's value, or of the numbers in its list or pair; absent if it takes no numbers.
    pub fn dimension(&self) -> Option<Dimension> {
        self.kind.dimension()
    }

    /// The dimension of the key's value, if that can be a single number.
    pub fn single_dimension(&self) -> Option<Dimension> {
        self.kind.number().map(|(dimension, _)| dimension)
    }

    /// Whether the key takes only whole numbers.
    pub(crate) fn is_count(&self) -> bool {
        self.kind.alternatives().iter().any(|kind| matches!(kind, ValueKind::Count))
    }

    /// Whether setting one of two keys would undo the other: one lies within the other, or they exclude each other.
    pub(crate) fn collides_with(&self, other: &Self) -> bool {
        let collide = |a: &[Step], b: &[Step]| match a.iter().zip(b).find(|(a, b)| a != b) {
            Some((Step::Field(_, exclusive), Step::Field(name, _))) => exclusive.contains(&name.as_str()),
            fork => fork.is_none(),
        };
        self.paths.iter().any(|path| other.paths.iter().any(|other_path| collide(path, other_path)))
    }
}

impl CaseFile {
    /// The warning for a key that changes a material of which nothing is made.
    pub(crate) fn warn_if_idle(&self, key: &Key) -> Option<Warning> {
        let [Step::Field(table, _), Step::Field(name, _), ..] = &key.paths[0][..] else { return None };
        (table == "materials" && !self.uses(name)).then(|| {
            Warning::suspicious(format!(
                "nothing in the case as given is made of `{name}`, so changing it has no effect"
            ))
        })
    }

    /// Resolves a key as [`Self::key`] does, but in any letter case and with spaces for underscores, as the heading of
    /// a column may have it. The key's name is then spelt as the case file spells it.
    pub(crate) fn key_in_any_case(&self, text: &str) -> Result<Key> {
        self.key(text).or_else(|_| {
            let names = names(&self.owners());
            let respell = |part: &str| {
                let alike: Vec<_> = names.iter().filter(|name| name.to_lowercase() == part).collect();
                if let [only] = alike[..] { (*only).to_owned() } else { part.replace(' ', "_") }
            };
            self.key(&Vec::from_iter(text.to_lowercase().split('.').map(respell)).join("."))
        })
    }

    /// Resolves a top-level key, `materials.NAME.KEY`, `conductors.NAME.KEY`, `earth.KEY`, `air.KEY`, or `NAME.KEY` of
    /// a layer, bar, cable or circuit.
    pub(crate) fn key(&self, text: &str) -> Result<Key> {
        let name = text.trim();
        if name.len() > LONGEST_KEY {
            return Err(Error::input("this is too long for a key", "write KEY=VALUE"));
        }

        let mut key = Key { name: name.to_owned(), kind: ValueKind::Name, paths: Vec::new() };
        for (mut path, kind, remainder) in self.starting_points(name)? {
            key.kind = descend(kind, &remainder, &mut path)?;
            key.paths.push(path);
        }
        Ok(key)
    }

    /// Resolves the name at the start of a key. For each table that it leads to, this gives a path, the kind of value
    /// at the end of that path, and the key that remains to be followed from there.
    fn starting_points(&self, key: &str) -> Result<Vec<(Vec<Step>, ValueKind, String)>> {
        let owners = &self.owners();
        let from_top = |key: String| (Vec::new(), ValueKind::Table(&CASE), key);
        let (first, remainder) = key.split_once('.').unwrap_or((key, ""));
        if let Some(ValueKind::Named(schema)) = CASE.kind(first) {
            let resolve_name = |name, tail| match first {
                "materials" => self.material(name, tail),
                _ => check_conductor(name, owners),
            };
            // A name may hold dots, and a key may end in another, as `magnetisation.2.permeability` does.
            let valid_splits =
                || splits(remainder).filter(|(_, tail)| schema.kind(first_part(tail)).is_some());
            let split = valid_splits()
                .find(|&(name, tail)| resolve_name(name, tail).is_ok())
                .or(valid_splits().last())
                .or(splits(remainder).next());
            let (name, tail) = split
                .ok_or_else(|| Error::input("the key is incomplete", format!("write {first}.NAME.KEY")))?;
            let name = resolve_name(name, tail)?;
            let path = [first, name].map(|name| Step::Field(name.to_owned(), Vec::new()));
            return Ok(vec![(path.to_vec(), ValueKind::Table(schema), tail.to_owned())]);
        }
        // `NAME.KEY` belongs to whatever has that name, unless it is a key by position such as `cable.1.at`.
        let by_position = first_part(remainder).parse::<usize>().is_ok();
        let spellings = if first == "circuit" || first == "circuits" { [key, remainder] } else { [key, ""] };
        for (name, tail) in
            spellings.into_iter().flat_map(splits).filter(|_| first != "earth" && !by_position)
        {
            let matches = owners_of(name, tail, owners)?;
            if !matches.is_empty() {
                let start = |owner: &&Owner<'_>| from_top(format!("{}.{tail}", owner.address));
                return Ok(matches.iter().map(start).collect());
            }
        }
        // A cable's key needs no name in front if there is only one cable, nor does the only formation.
        let mut candidates: Vec<_> = owners.iter().filter(|owner| owner.node.get(first).is_some()).collect();
        if first != "formation" || candidates.is_empty() {
            candidates = owners.iter().filter(|owner| owner.is(&CABLE)).collect();
        }
        match candidates[..] {
            _ if CASE.kind(first).is_some() => Ok(vec![from_top(key.to_owned())]),
            [only] if CABLE.kind(first).is_some() => Ok(vec![from_top(format!("{}.{key}", only.address))]),
            [_, _, ..] if CABLE.kind(first).is_some() => Err(ambiguity_error(key, key, &candidates)),
            _ if remainder.is_empty() || CABLE.kind(first).is_some() => {
                let fix = match CASE.titles_with_key(first)[..] {
                    [] => suggest::instead_of(first, CASE.names()),
                    _ => format!("say whose it is: NAME.{key}"),
                };
                Err(Error::input(format!("unknown key `{key}`"), fix))
            }
            _ if MATERIAL.kind(remainder).is_some()
                && material_names::defined_name(&self.root, first).is_some() =>
            {
                Err(Error::input(format!("unknown key `{key}`"), format!("did you mean `materials.{key}`?")))
            }
            _ => {
                let names = names(owners).into_iter().chain(["materials", "conductors", "earth", "air"]);
                let cause = format!("no layer, bar, cable or conductor is called `{first}`");
                Err(Error::input(cause, suggest::instead_of(first, names)))
            }
        }
    }

    /// The name under which a material is defined, or is to be defined by a change of this key.
    fn material<'a>(&'a self, name: &'a str, key: &str) -> Result<&'a str> {
        let is_in_file = |name| material_names::table_in_file(&self.root, name).is_some();
        match material_names::defined_name(&self.root, name) {
            Some("semicon") if key == "thermal_resistivity" => Ok("semicon"),
            Some(name @ ("air" | "semicon")) if !is_in_file(name) => Err(Error::input(
                format!("the built-in `{name}` has no values"),
                "define a material of your own",
            )),
            Some(defined) => Ok(defined),
            None if self.uses(name) => Ok(name),
            None => Err(Error::input(
                format!("unknown material {name:?}"),
                material_names::instead_of(&self.root, name),
            )),
        }
    }

    /// Whether any layer, coating, bar or region is made of the material that is defined under this name.
    fn uses(&self, material: &str) -> bool {
        let mut used = self.owners().into_iter().flat_map(|owner| {
            let written = [Some(owner.node), owner.node.get("coating"), owner.node.get("insulation")]
                .map(|table| table?.text("material"));
            let catalogued = owner.node.text("type").and_then(catalogue::find);
            let rings = catalogued.into_iter().flat_map(|conductor| &conductor.rings);
            written.into_iter().flatten().chain(rings.map(|ring| ring.material))
        });
        used.any(|name| material_names::defined_name(&self.root, name).unwrap_or(name) == material)
    }
}

/// Every way to split a key at a dot into a name and the rest, the longest name first, since names may hold dots.
fn splits(key: &str) -> impl Iterator<Item = (&str, &str)> {
    key.rmatch_indices('.').map(|(dot, _)| (&key[..dot], &key[dot + 1..]))
}

/// Follows the parts of a key through the schema, adds a step to `path` for each, and returns the kind of its value.
fn descend(mut kind: ValueKind, key: &str, path: &mut Vec<Step>) -> Result<ValueKind> {
    for part in key.split('.') {
        let numbered = part.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let step = kind.alternatives().iter().find_map(|kind| match *kind {
            ValueKind::Table(schema) => {
                let exclusive = schema.exclusive.iter().filter(|set| set.contains(&part)).copied().flatten();
                Some((Step::Field(part.to_owned(), exclusive.copied().collect()), schema.kind(part)?))
            }
            ValueKind::Pair(half, names) => {
                Some((Step::Half(names.iter().position(|name| *name == part)?), *half))
            }
            ValueKind::Row(columns) => {
                let index = columns.iter().position(|(name, _)| *name == part).or(numbered)?;
                Some((Step::Element(index), columns.get(index)?.1))
            }
            ValueKind::List(element, _) => Some((Step::Element(numbered?), *element)),
            _ => None,
        });
        let Some((step, below)) = step else {
            let fix = kind.alternatives().iter().rev().find_map(|kind| match kind {
                ValueKind::Table(schema) => Some(suggest::instead_of(part, schema.names())),
                ValueKind::Pair(_, names) => Some(format!("use `{}` or `{}`", names[0], names[1])),
                ValueKind::Row(columns) => {
                    Some(suggest::instead_of(part, columns.iter().map(|(name, _)| *name)))
                }
                ValueKind::List(..) => Some("number the items of a list from 1".to_owned()),
                _ => None,
            });
            let fix = fix.unwrap_or_else(|| "what comes before it is one value: end the key there".into());
            return Err(Error::input(format!("unknown key `{part}`"), fix));
        };
        path.push(step);
        kind = below;
    }
    Ok(kind)
}
