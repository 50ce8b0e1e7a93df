//! How a user's stack comment is read for the warnings. Only one that is plainly a list of cells is.
//!
//! People write much else between the parentheses, so what is in doubt is not read at all, and a
//! name that may stand for several cells is allowed any of those counts.

use std::ops::RangeInclusive;

/// Words that show a comment to be prose.
const PROSE: &str = "the an of in is are if or and as at by on it its not for with since than that then this when into \
    all any else only per be will has have returns return leaves prints print";
/// Names that people give to two cells, and to text that is parsed.
const PAIRS: &str =
    "d ud xd +d dn string str s$ $ $addr text name word token line msg filename pair double ca/u";
const PARSED: &str = "name text word token line ccc string filename";
/// Names for what is on another stack, or for no fixed number of cells.
const VAGUE: &str = "r f: r: c: s: orig dest args items list values stack nothing none empty etc";

pub struct Reading<'a> {
    sides: [Vec<&'a str>; 2],
}

fn listed(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|own| own.eq_ignore_ascii_case(name))
}

impl<'a> Reading<'a> {
    /// `comment` has its parentheses.
    pub fn of(comment: &'a str) -> Option<Self> {
        let words: Vec<&str> = comment.strip_prefix('(')?.strip_suffix(')')?.split_whitespace().collect();
        let (takes, rest) = words.split_at(words.iter().position(|&word| word == "--")?);
        // A description may follow the cells, after a mark.
        let is_mark = |word: &&str| ["=", ":", "\\"].contains(word) || word.starts_with(';');
        let leaves = &rest[1..rest.iter().position(is_mark).unwrap_or(rest.len())];
        takes
            .iter()
            .chain(leaves)
            .all(|word| cells(word).is_some())
            .then(|| Self { sides: [takes.into(), leaves.into()] })
    }

    fn counts(&self) -> [RangeInclusive<u16>; 2] {
        self.sides.each_ref().map(|side| {
            let counts = side.iter().filter_map(|word| cells(word));
            counts.fold(0..=0u16, |sum, own| {
                sum.start().saturating_add(*own.start())..=sum.end().saturating_add(*own.end())
            })
        })
    }

    /// Whether code with this effect fits. It may leave a cell alone that the comment shows.
    pub fn allows(&self, takes: u16, leaves: u16) -> bool {
        let [mut shown, left] = self.counts();
        shown.any(|shown| shown >= takes && left.contains(&(shown - takes).saturating_add(leaves)))
    }

    /// How it has been read, as a sentence.
    pub fn describe(&self) -> String {
        let [takes, leaves] = std::array::from_fn(|side| {
            let (count, names) = (self.counts()[side].clone(), self.sides[side].join(" "));
            match count.into_inner() {
                (0, 0) => "no cells".into(),
                (1, 1) => format!("1 cell (`{names}`)"),
                (least, most) if least == most => format!("{most} cells (`{names}`)"),
                (least, most) => format!("{least} to {most} cells (`{names}`)"),
            }
        });
        format!("the comment was read as taking {takes} and leaving {leaves}")
    }
}

/// How many cells a word of a comment may stand for, if it is plainly a name.
fn cells(word: &str) -> Option<RangeInclusive<u16>> {
    let is_quoted = |(open, close)| word.len() > 2 && word.starts_with(open) && word.ends_with(close);
    if is_quoted(('"', '"')) {
        // Some write the text that a word prints in this way.
        return Some(0..=2);
    } else if is_quoted(('<', '>')) && word.contains(char::is_alphabetic) {
        return Some(0..=1);
    }
    let stem = word.trim_end_matches(|char: char| char.is_ascii_digit() || char == '\'');
    let is_name = word.contains(char::is_alphanumeric)
        && word.chars().all(|char| char.is_alphanumeric() || "-+_'#$/".contains(char));
    let is_sentence = word.len() > 2
        && word.starts_with(char::is_uppercase)
        && word.chars().skip(1).all(char::is_lowercase);
    if !is_name || is_sentence || listed(PROSE, word) || listed(VAGUE, stem) || stem.ends_with("-sys") {
        return None;
    }
    let is_pair = listed(PAIRS, stem)
        || stem.contains(['$', '/'])
        || ["d-", "ud-", "d_"].iter().any(|start| stem.starts_with(start));
    Some(u16::from(!listed(PARSED, stem))..=if is_pair { 2 } else { 1 })
}

#[cfg(test)]
mod tests {
    use super::Reading;

    #[test]
    fn prose_and_formulas_are_not_read() {
        let comments = [
            "( a b -- a^2 + b^2 )",
            "( n1 n2 -- <=> )",
            "( m -- days since March 1 )",
            "( u -- Put it away )",
            "( n -- x | 0 )",
            "( i*x -- )",
            "( a remark )",
        ];
        for comment in comments {
            assert!(Reading::of(comment).is_none(), "{comment}");
        }
    }

    #[test]
    fn a_description_after_a_mark_is_passed_over() {
        for comment in [
            "( n1 -- n2 = Double the number )",
            "( u -- f  ;test U for a square)",
            "( d -- flag \\ is it so? )",
        ] {
            let reading = Reading::of(comment).unwrap();
            assert!(reading.allows(1, 1) && !reading.allows(1, 2), "{comment}");
        }
    }
}
