//! What to tell someone whose word is undefined. The glossary says which module has which word.

use super::glossary::{self, ALWAYS_THERE};
use crate::foundations::text::Diagnostic;
use crate::target::board::Additions;

/// The modules that only copy other Forths.
const DIALECTS: [&str; 2] = ["alexforth", "durexforth"];

/// The module that has a word, unless every image has that.
pub fn module_of(word: &str) -> Option<&'static str> {
    let modules = glossary::find(word).map(|entry| entry.module);
    modules.min_by_key(|module| DIALECTS.contains(module)).filter(|module| !ALWAYS_THERE.contains(module))
}

/// Whether the word looks like `1e0` or `-2.5E`.
fn is_float(word: &str) -> bool {
    let Some((digits, exponent)) = word.split_once(['e', 'E']) else { return false };
    let is_number = digits.parse::<f64>().is_ok() && digits.contains(|char: char| char.is_ascii_digit());
    is_number && exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit())
}

/// Adds the best advice that there is. `known` are the names that could have been meant.
pub fn advise<'a>(error: Diagnostic, word: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let known: Vec<&str> = known.into_iter().filter(|name| !name.eq_ignore_ascii_case(word)).collect();
    let is_hex = |digits: &&str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    if word.chars().any(|char| char.is_whitespace() || char == '\u{feff}') {
        error.help("it holds a character that only looks like a space")
    } else if is_float(word) && known.contains(&"fdup") {
        error.help("a floating-point number is read only when BASE is decimal")
    } else if is_float(word) || module_of(word) == Some(Additions::FLOAT_MODULE) {
        error.help("floating point is in the module `float`: build with `--with float`, or add `require float` to the source of a build")
    } else if let Some(digits) = word.strip_prefix("0x").filter(is_hex) {
        error.help(format!("a hexadecimal number is written `${digits}`"))
    } else if let Some(module) = module_of(word) {
        let error = error.help(format!(
            "it is in the module `{module}`: add `require {module}`, or build with `--with {module}`"
        ));
        let error = if module == "file" {
            error.note("the file words work only on the running board, not during a build")
        } else {
            error
        };
        if DIALECTS.contains(&module) { error.suggest(word, known) } else { error }
    } else {
        error.suggest(word, known)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_lead_to_their_modules() {
        let modules = ["R/O", "lda,#", "locals|", "dup", "frobnicate"].map(module_of);
        assert_eq!(modules, [Some("file"), Some("assembler"), Some("locals"), None, None]);
    }

    #[test]
    fn only_numbers_with_an_exponent_are_floats() {
        assert!(["1e", "1e0", "-2.5E-3"].into_iter().all(is_float));
        assert!(!["e", "1.5", "infe", "1ex", "free"].into_iter().any(is_float));
    }
}
