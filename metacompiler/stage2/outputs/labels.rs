//! A label file for VICE and c65, whose names may hold only letters, digits and underscores.

use std::collections::{HashMap, HashSet};

use crate::stage2::debuginfo::DebugInfo;

/// VICE reads these after a dot as the CPU's registers.
const REGISTERS: [&str; 6] = ["a", "x", "y", "pc", "sp", "fl"];

const PUNCTUATION: &str = "!store \"quote #hash $dollar %percent &and 'tick (paren )close *star +plus ,comma \
    -minus .dot /slash :colon ;semicolon <less =equal >greater ?query @fetch [bracket \\backslash ]end ^caret \
    `backtick {brace |bar }unbrace ~tilde";

/// The newest word with a name keeps it. Older words and the kernel's labels get a number after it.
pub fn labels(info: &DebugInfo) -> String {
    let mut named = Vec::new();
    for word in info.words.iter().rev() {
        let name = spell(&word.name);
        named.push((name.clone(), word.address));
        named.extend(word.parts.iter().skip(1).map(|part| (format!("{name}_does"), part.address)));
        named.extend(word.data.map(|(address, _)| (format!("{name}_body"), address)));
    }
    named.extend(info.labels.iter().map(|label| (spell(&label.name), label.address)));
    let mut seen = HashSet::new();
    named.retain(|label| seen.insert(label.clone()));

    let plain: HashSet<_> = named.iter().map(|(name, _)| name.to_ascii_lowercase()).collect();
    let mut uses: HashMap<_, u32> = REGISTERS.map(|name| (name.to_owned(), 1)).into();
    for (name, _) in &mut named {
        let key = name.to_ascii_lowercase();
        let count = uses.entry(key.clone()).or_default();
        *count += 1;
        if *count > 1 {
            while plain.contains(&format!("{key}_{count}")) {
                *count += 1;
            }
            *name += &format!("_{count}");
        }
    }
    named.sort_by_key(|(_, address)| *address);
    named.iter().map(|(name, address)| format!("al {address:06X} .{name}\n")).collect()
}

/// `2dup` becomes `_2dup`, `+!` becomes `plus_store`, and `end-code` becomes `end_code`.
fn spell(name: &str) -> String {
    let is_plain = |char: char| char.is_ascii_alphanumeric() || char == '_';
    let chars: Vec<_> = name.chars().collect();
    let mut parts = vec![String::new()];
    for (index, &char) in chars.iter().enumerate() {
        let is_inside = index > 0 && index + 1 < chars.len();
        if is_plain(char) {
            parts.last_mut().into_iter().for_each(|part| part.push(char));
            continue;
        }
        if char != '-' || !is_inside {
            let spoken = PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(char));
            parts.push(spoken.map_or_else(|| format!("u{:04x}", u32::from(char)), str::to_owned));
        }
        parts.push(String::new());
    }
    parts.retain(|part| !part.is_empty());
    let spelt = parts.join("_");
    if spelt.starts_with(|char: char| !char.is_ascii_digit()) { spelt } else { format!("_{spelt}") }
}
