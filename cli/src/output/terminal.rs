//! Standard output and standard error.

use crate::failure::Result;
use std::io::{ErrorKind, Write};

/// Writes to standard output. Returns false, quietly, if its reader has gone.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<bool> {
    print_stream(|out| out.write_all(bytes.as_ref()))
}

/// As [`print`], for what is too large to hold.
pub fn print_stream(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match write(&mut stdout).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(super::write_failure("standard output", &error)),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn to_stderr(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn warn(message: &str) {
    to_stderr(&format!("warning: {}", printable(message)));
}

/// Text on one line, with escapes in place of whatever would steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match character.is_control() || reorders {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// With a capital first letter.
pub fn capitalised(words: &str) -> String {
    let mut characters = words.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
