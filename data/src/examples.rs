//! The example cases. To add one, put `NAME.toml` in `examples/` and its name in the list below.

/// A built-in case file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Example {
    /// As given to `--example`.
    pub name: &'static str,
    /// The case file.
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal,)*) => {
        &[$(Example { name: $name, text: include_str!(concat!("../examples/", $name, ".toml")) },)*]
    };
}

/// Every example.
pub const EXAMPLES: &[Example] = examples![
    // Solid conductors and bars
    "wire-240",
    "coax-110kv",
];

/// The example of this name.
pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}

impl Example {
    /// The first line of its opening comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}
