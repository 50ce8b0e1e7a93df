//! Another assembler's label file in, debug information that holds only labels out.

use std::sync::Arc;

use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::debuginfo::{DebugInfo, Label};

/// Reads VICE's `al C:8000 .name`, and 64tass's and ACME's `name = $8000`.
pub fn read(source: &Arc<Source>) -> Result<DebugInfo, Diagnostic> {
    let mut labels = Vec::new();
    for range in source.line_ranges() {
        let line = source.text()[range.clone()].split(';').next().unwrap_or_default().trim();
        let (name, value) = match (&line.split_whitespace().collect::<Vec<_>>()[..], line.split_once('=')) {
            ([] | ["break" | "watch", _], _) => continue,
            (&["al" | "add_label", address, name], _) => {
                let digits = address.trim_start_matches(['C', 'c']).strip_prefix(':').unwrap_or(address);
                (
                    name.strip_prefix('.').unwrap_or(name),
                    u32::from_str_radix(digits.trim_start_matches('$'), 16).ok(),
                )
            }
            // Such a file lists constants and strings too. Only hexadecimal values are addresses.
            (_, Some((name, value))) => match value.trim().strip_prefix('$') {
                Some(digits) => (name.trim_end_matches(':').trim(), u32::from_str_radix(digits, 16).ok()),
                None => continue,
            },
            _ => (line, None),
        };
        let value = value.ok_or_else(|| {
            let error = Diagnostic::error("this is not a label").at(source.span(range));
            error.note("a line of a label file is `al 8000 .name` or `name = $8000`")
        })?;
        labels.extend(u16::try_from(value).map(|address| Label { name: name.to_owned(), address, size: 0 }));
    }
    if labels.is_empty() {
        return Err(Diagnostic::error(format!("{} has no labels", source.name())));
    }
    labels.sort_by_key(|label| label.address);
    Ok(DebugInfo { labels, ..DebugInfo::default() })
}
