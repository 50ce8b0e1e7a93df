//! Warns of a number in the source that has more bits than its cells.

use super::state::{Resume, Served, Session};
use crate::foundations::text::Diagnostic;

impl Session<'_> {
    /// The interpreter is about to try its word as a number.
    pub fn check_number(&mut self) -> Served {
        let base = self.machine.cell(self.machine.at.base).value;
        let is_users = !self.sources.in_system_file() && !self.sources.in_dialect();
        let span = self
            .sources
            .span(self.sources.token)
            .filter(|span| is_users && span.text() == self.sources.culprit);
        let warning = span.and_then(|span| Some(too_large(span.text(), base.into())?.at(span)));
        self.transcript.warnings.extend(warning);
        Ok(Resume::Proceed)
    }
}

fn too_large(text: &str, base: u32) -> Option<Diagnostic> {
    let prefixed = [('#', 10), ('$', 16), ('%', 2)]
        .into_iter()
        .find_map(|(prefix, base)| Some((text.strip_prefix(prefix)?, base)));
    let (rest, base) = prefixed.unwrap_or((text, base));
    let (rest, is_negative) = rest.strip_prefix('-').map_or((rest, false), |rest| (rest, true));
    let (digits, bits) = rest.strip_suffix('.').map_or((rest, 16), |digits| (digits, 32));
    let digit = |char: char| char.to_digit(36).filter(|&digit| digit < base);
    let (mut size, mut low) = (0u64, 0u32);
    for digit in digits.chars().map(digit) {
        size = size.saturating_mul(base.into()).saturating_add(digit?.into());
        low = low.wrapping_mul(base).wrapping_add(digit?);
    }
    if size <= if is_negative { 1 << (bits - 1) } else { (1 << bits) - 1 } {
        return None;
    }
    let low = if is_negative { low.wrapping_neg() } else { low };
    Some(match bits {
        16 if size < 1 << 32 => Diagnostic::warning(format!(
            "`{text}` does not fit a cell of 16 bits, and is taken as {}",
            low as u16
        ))
        .help(format!("with a dot, as `{text}.`, it is a double number of two cells")),
        16 => Diagnostic::warning(format!(
            "`{text}` does not fit a cell of 16 bits, and is taken as {}",
            low as u16
        )),
        _ => Diagnostic::warning(format!(
            "`{text}` does not fit a double number of 32 bits, and is taken as {low}"
        )),
    })
}

#[cfg(test)]
mod tests {
    use super::too_large;

    #[test]
    fn a_number_fits_if_it_does_as_signed_or_as_unsigned() {
        for text in
            ["65535", "-32768", "$ffff", "115200.", "4294967295.", "-2147483648.", "99999x", "'a'", "-", "."]
        {
            assert!(too_large(text, 10).is_none(), "{text}");
        }
        for text in ["65536", "-32769", "$10000", "#-40000", "4294967296.", "99999999999999999999999"] {
            assert!(too_large(text, 10).is_some(), "{text}");
        }
        assert!(too_large("face1", 16).is_some() && too_large("face1", 10).is_none());
    }
}
