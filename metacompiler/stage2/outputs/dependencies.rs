//! A dependency file for make: the files that an output was made from.

use std::path::{Path, PathBuf};

/// Each input also has an empty rule, so that make goes on if one has been removed.
pub fn dependencies(output: &Path, inputs: &[PathBuf]) -> Vec<u8> {
    let inputs: Vec<_> = inputs.iter().map(|input| escaped(input)).collect();
    let mut text = format!("{}:", escaped(output));
    text.extend(inputs.iter().map(|input| format!(" \\\n  {input}")));
    text.push('\n');
    text.extend(inputs.iter().map(|input| format!("\n{input}:\n")));
    text.into()
}

fn escaped(path: &Path) -> String {
    let escape = |character| match character {
        ' ' | '#' | ':' => format!("\\{character}"),
        '$' => "$$".into(),
        _ => character.to_string(),
    };
    path.to_string_lossy().chars().map(escape).collect()
}
