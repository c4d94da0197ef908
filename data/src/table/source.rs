//! Where a table comes from: a file, bytes in memory, or columns of cells.

use super::decimals;
use crate::input;
use base64::Engine;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::path::PathBuf;
use std::sync::Arc;
use std::{fmt, iter};
use strandline_mesh::number::exact;

/// A table of currents, measurements or variants.
///
/// It deserialises from a string, which is a path, or from a map with an optional `name` and one of these keys:
///
/// | Key | Value |
/// |---|---|
/// | `text` | The text of a file. |
/// | `bytes` | The bytes of a file; in JSON, a string in base64. |
/// | `columns` | `{"heading": [cells], …}` or `[["heading", [cells]], …]`. A cell is a number, text, boolean or null. |
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TableSource {
    /// A file, or standard input for `-`.
    Path(PathBuf),
    /// The contents of a file.
    Bytes {
        /// The file's name, for messages. Its ending marks a COMTRADE record.
        name: String,
        /// The bytes, in any format and encoding that a file may have.
        bytes: Arc<[u8]>,
    },
    /// Cells, which are read as a comma-separated file of them would be. The headings are row 1.
    Columns {
        /// The table's name, for messages.
        name: String,
        /// Each column's heading, and its cells as they would be typed, with a decimal point.
        columns: Vec<(String, Vec<String>)>,
    },
}

impl TableSource {
    /// What messages call the table.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => input::name_of(path),
            Self::Bytes { name, .. } | Self::Columns { name, .. } => name.clone(),
        }
    }
}

impl<P: Into<PathBuf>> From<P> for TableSource {
    fn from(path: P) -> Self {
        Self::Path(path.into())
    }
}

impl<'de> Deserialize<'de> for TableSource {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SourceVisitor)
    }
}

/// Reads a string as a path, and a map as an [`InlineTable`].
struct SourceVisitor;

/// The keys of a table that is given as a map.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct InlineTable {
    name: Option<String>,
    text: Option<String>,
    bytes: Option<InlineBytes>,
    columns: Option<InlineColumns>,
}

#[derive(Deserialize)]
#[serde(transparent)]
struct InlineBytes(#[serde(deserialize_with = "bytes")] Vec<u8>);

#[derive(Deserialize)]
#[serde(transparent)]
struct InlineColumns(#[serde(deserialize_with = "columns")] HeadedColumns);

/// A cell of a table that is given as columns.
#[derive(Deserialize)]
#[serde(untagged, expecting = "a cell must be a number, a text, true, false or null")]
enum Cell {
    Whole(i64),
    Real(f64),
    Text(String),
    Flag(bool),
    Empty,
}

impl<'de> Visitor<'de> for SourceVisitor {
    type Value = TableSource;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table: a path, or a map with `text`, `bytes` or `columns`")
    }

    fn visit_str<E: Error>(self, path: &str) -> Result<TableSource, E> {
        Ok(TableSource::Path(path.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<TableSource, A::Error> {
        let table = InlineTable::deserialize(MapAccessDeserializer::new(map))?;
        let name = table.name.unwrap_or_else(|| "the table".into());
        match (table.text.map(String::into_bytes), table.bytes.map(|bytes| bytes.0), table.columns) {
            (Some(bytes), None, None) | (None, Some(bytes), None) => {
                Ok(TableSource::Bytes { name, bytes: bytes.into() })
            }
            (None, None, Some(InlineColumns(columns))) => {
                let columns = Vec::from_iter(columns.into_iter().map(as_typed));
                input::check_lengths(&name, &columns).map_err(A::Error::custom)?;
                Ok(TableSource::Columns { name, columns })
            }
            _ => Err(A::Error::custom("a table needs exactly one of `text`, `bytes` and `columns`")),
        }
    }
}

/// Writes a column's cells as text. A number reads back exactly, whatever the decimal mark of the other cells.
fn as_typed((heading, cells): (String, Vec<Cell>)) -> (String, Vec<String>) {
    let text = |cell| match cell {
        Cell::Whole(number) => number.to_string(),
        Cell::Real(number) => decimals::unmistakable(exact(number)),
        Cell::Text(text) => text,
        Cell::Flag(flag) => flag.to_string(),
        Cell::Empty => String::new(),
    };
    (heading, cells.into_iter().map(text).collect())
}

/// Reads the value of the key `bytes`.
fn bytes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    struct BytesVisitor;
    impl Visitor<'_> for BytesVisitor {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("bytes, or a string in base64")
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.to_vec())
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
            let decoded = base64::engine::general_purpose::STANDARD.decode(text);
            decoded.map_err(|error| E::custom(format_args!("`bytes` is not in base64: {error}")))
        }
    }
    deserializer.deserialize_any(BytesVisitor)
}

/// Each column's heading and its cells.
type HeadedColumns = Vec<(String, Vec<Cell>)>;

/// Reads the value of the key `columns`. Unlike a map, the result keeps the columns' order and any repeated heading.
fn columns<'de, D: Deserializer<'de>>(deserializer: D) -> Result<HeadedColumns, D::Error> {
    struct ColumnsVisitor;
    impl<'de> Visitor<'de> for ColumnsVisitor {
        type Value = HeadedColumns;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map from headings to lists of cells, or a list of [heading, cells] pairs")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<HeadedColumns, A::Error> {
            iter::from_fn(|| map.next_entry().transpose()).collect()
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut pairs: A) -> Result<HeadedColumns, A::Error> {
            iter::from_fn(|| pairs.next_element().transpose()).collect()
        }
    }
    deserializer.deserialize_any(ColumnsVisitor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::currents::{CurrentSettings, spectrum_from, waveform_from};
    use crate::variants::Variants;
    use crate::{CaseFile, Measurements, Result};
    use serde_json::{from_str, from_value, json};

    /// Checks that a reader makes the same of a file, its bytes and its columns, and gives that as text.
    fn read_alike<T: fmt::Debug>(csv: &str, read: impl Fn(&TableSource) -> Result<T>) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, csv).unwrap();
        let name = file.path().display().to_string();
        let rows: Vec<Vec<_>> = csv.lines().map(|line| line.split(',').collect()).collect();
        let column = |index: usize| (rows[0][index], Vec::from_iter(rows[1..].iter().map(|row| row[index])));
        let columns: Vec<_> = (0..rows[0].len()).map(column).collect();
        let [of_path, of_bytes, of_columns] =
            [json!(name), json!({"name": name, "text": csv}), json!({"name": name, "columns": columns})]
                .map(|source| format!("{:?}", read(&from_value(source).unwrap())));
        assert_eq!([&of_bytes, &of_columns], [&of_path; 2]);
        of_path
    }

    #[test]
    fn each_reader_takes_a_path_bytes_and_columns_alike() {
        let file = CaseFile::example("wire-240").unwrap();
        let (case, settings) = (file.model().unwrap().case, CurrentSettings::default());
        let spectrum = |source: &TableSource| spectrum_from(source, &settings, &case);
        assert!(
            read_alike("order,current_a,angle\n0,2,\n1,100.125,0\n,,\n5,20,30", spectrum).starts_with("Ok")
        );
        assert!(read_alike("order,current_a\n1,100\n,\n5,", spectrum).contains("row 4"));
        let waveform = |source: &TableSource| waveform_from(source, &settings, &case);
        assert!(read_alike("time_ms,current_a\n0,0\n5,1\n15,-1\n20,0", waveform).starts_with("Ok"));
        let measured = |source: &TableSource| Measurements::from_source(source, Some(2.0), None, u64::MAX);
        assert!(read_alike("f,R\nkHz,mohm\n1,1.250\n2,1.5", measured).starts_with("Ok"));
        let variants =
            |source: &TableSource| Variants::from_sources(&file, Some(source), &[""; 0], "", u64::MAX);
        assert!(read_alike("core.area_mm2,note\n240,a\n300,b", variants).starts_with("Ok"));
        assert!(read_alike("temperature\n20\n90", variants).starts_with("Ok"));
    }

    #[test]
    fn the_limits_hold_for_every_kind_of_source() {
        let measured = |source: &TableSource| Measurements::from_source(source, Some(1.0), None, 600);
        assert!(read_alike("f,r\n1,1", measured).starts_with("Ok"));
        assert!(read_alike("f,r\n1,1\n2,1", measured).contains("MemoryLimit"));
        let huge = "1".repeat(64 << 20);
        for source in [json!({"text": format!("f\n{huge}")}), json!({"columns": {"f": [huge]}})] {
            let error =
                Measurements::from_source(&from_value(source).unwrap(), None, None, u64::MAX).unwrap_err();
            assert_eq!(error.cause(), "the table is over the file size limit of 64 MiB");
        }
    }

    #[test]
    fn comtrade_as_bytes_must_be_one_file() {
        let case = CaseFile::example("wire-240").unwrap().model().unwrap().case;
        let read = |name: &str, text: &str| {
            let source = from_value(json!({"name": name, "text": text})).unwrap();
            waveform_from(&source, &CurrentSettings::default(), &case)
        };
        let configuration = "a,b\n1,1A,0D\n1,I,,,A,1,0,0,-9,9\n50\n1\n200,4\n,\n,\nASCII\n";
        assert!(read("a.cfg", configuration).unwrap_err().cause().contains("two files"));
        let data = "1,0,0\n2,0,1\n3,0,0\n4,0,-1\n";
        read("a.CFF", &format!("--- file type: CFG ---\n{configuration}--- file type: DAT ---\n{data}"))
            .unwrap();
    }

    #[test]
    fn columns_keep_their_order_and_their_numbers() {
        let source =
            from_str(r#"{"columns": {"z": [0.30000000000000004, 1e-300, 7], "a": ["x", true, null]}}"#);
        let columns = [("z", ["0.30000000000000004", "1e-300", "7"]), ("a", ["x", "true", ""])];
        let columns = columns.map(|(heading, cells)| (heading.into(), cells.map(String::from).into())).into();
        assert_eq!(TableSource::Columns { name: "the table".into(), columns }, source.unwrap());
        let source = from_str(r#"{"name": "a", "bytes": "AP8="}"#);
        assert_eq!(TableSource::Bytes { name: "a".into(), bytes: [0, 255].into() }, source.unwrap());
    }

    #[test]
    fn a_malformed_source_is_explained() {
        for (text, words) in [
            (r#"{"colums": {}}"#, "unknown field `colums`"),
            (r#"{"columns": {"a": [1, 2], "b": [1]}}"#, r#"column "b": it has 1 cell(s), and "a" has 2"#),
            (r#"{"columns": {"a": [[1]]}}"#, "a cell must be"),
            (r#"{"text": "", "bytes": ""}"#, "exactly one"),
            (r#"{"bytes": "a,b"}"#, "not in base64"),
            ("3", "a path, or a map"),
        ] {
            let error = from_str::<TableSource>(text).unwrap_err().to_string();
            assert!(error.contains(words), "{error}");
        }
    }
}
