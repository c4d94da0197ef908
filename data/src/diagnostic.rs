//! Errors and warnings in one form that programs can read.

use crate::{Error, FilePlace, Setting, Warning};
use serde::Serialize;
use strandline_solver::{ErrorKind, WarningKind};

/// An [`Error`] or a [`Warning`] with its kind and its place, to be serialised. What is absent is left out:
///
/// ```json
/// {"severity": "error", "kind": "invalid", "message": "…", "fix": "…", "place": {"file": "a.csv", "row": 3}}
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// This field serialises as two: `severity`, which is `error` or `warning`, and `kind`, such as `memory-limit`.
    #[serde(flatten)]
    severity: Severity,
    /// The error's cause, or the warning's text.
    pub message: String,
    /// What to change, if the error says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix: Option<String>,
    /// What the caller could give or change to mend the error or settle the doubt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setting: Option<Setting>,
    /// The part of a case file or of a table that is meant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<FilePlace>,
}

/// Whether a diagnostic is an error or a warning, and of which kind.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "severity", content = "kind", rename_all = "lowercase")]
enum Severity {
    Error(ErrorKind),
    Warning(WarningKind),
}

impl Diagnostic {
    /// Whether this is a warning that a tolerance was not reached.
    #[doc(hidden)]
    pub fn is_about_tolerance(&self) -> bool {
        matches!(self.severity, Severity::Warning(WarningKind::NotConverged))
    }
}

/// A diagnostic displays as its message, and then its fix if it has one.
impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)?;
        self.fix.iter().try_for_each(|fix| write!(f, "; {fix}"))
    }
}

impl From<&Error> for Diagnostic {
    fn from(error: &Error) -> Self {
        Self {
            severity: Severity::Error(error.kind()),
            message: error.cause().to_owned(),
            fix: Some(error.fix().to_owned()).filter(|fix| !fix.is_empty()),
            setting: error.setting(),
            place: error.place.as_deref().cloned(),
        }
    }
}

impl From<&Warning> for Diagnostic {
    fn from(warning: &Warning) -> Self {
        let Warning { kind, message, setting, place } = warning.clone();
        Self { severity: Severity::Warning(kind), message, fix: None, setting, place }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CaseFile, Measurements, TableSource};
    use serde_json::{Value, json};

    fn json_of(diagnostic: impl Into<Diagnostic>) -> Value {
        serde_json::to_value(diagnostic.into()).unwrap()
    }

    fn case_with(layer: &str) -> CaseFile {
        let text =
            format!("format = 1\r\n[[cable]]\r\nlayers = [\r\n  {{ conductor = \"жила\", {layer} }},\r\n]");
        CaseFile::parse("a.toml", text).unwrap()
    }

    #[test]
    fn an_error_in_a_case_has_its_line_and_its_column_in_characters() {
        let error = case_with(r#"diameter = "9 kg", material = "copper""#).model().unwrap_err();
        let place = json!({"file": "a.toml", "line": 4, "column": 36, "end_line": 4, "end_column": 42});
        let (message, fix) = (error.cause(), error.fix());
        let expected =
            json!({"severity": "error", "kind": "invalid", "message": message, "fix": fix, "place": place});
        assert_eq!(json_of(&error), expected);
    }

    #[test]
    fn warnings_point_at_their_layer() {
        let layer = r#"diameter = "9 m", material = "copper", dc_resistance = 1e-5"#;
        let model = case_with(layer).model().unwrap();
        let warnings = model.warnings(&model.solve(&[0.0], &Default::default()).unwrap().warnings);
        let place = json!({"file": "a.toml", "line": 4, "column": 3, "end_line": 4, "end_column": 86});
        for words in ["dc_resistance is", "m across"] {
            let warning = warnings.iter().find(|warning| warning.message.contains(words)).unwrap();
            let expected =
                json!({"severity": "warning", "kind": "suspicious", "message": warning, "place": place});
            assert_eq!(json_of(warning), expected);
        }
    }

    #[test]
    fn messages_about_a_table_have_its_row_and_heading() {
        let read = |text: &str, max_memory| {
            let source = TableSource::Bytes { name: "a.csv".into(), bytes: text.as_bytes().into() };
            Measurements::from_source(&source, Some(1.0), None, max_memory)
        };
        let error = read("f,r_ohm\n50,1\n\n60,x", u64::MAX).unwrap_err();
        assert_eq!(json_of(&error)["place"], json!({"file": "a.csv", "row": 4, "heading": "r_ohm"}));
        let warnings = read("f,r_ohm,sigma\n50,1,2\n# 55,1,2", u64::MAX).unwrap().warnings;
        assert_eq!(json_of(&warnings[0])["place"], json!({"file": "a.csv", "row": 3}));
        assert_eq!(json_of(&warnings[1])["place"], json!({"file": "a.csv", "heading": "sigma"}));
        let error = json_of(&read("f,r_ohm\n50,1", 10).unwrap_err());
        assert_eq!([&error["kind"], &error["setting"]], ["memory-limit", "memory"]);
    }

    #[test]
    fn what_is_unknown_is_left_out() {
        let error = Error::failure("it broke", "");
        assert_eq!(json_of(&error), json!({"severity": "error", "kind": "failed", "message": "it broke"}));
    }
}
