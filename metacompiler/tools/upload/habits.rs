//! What a word seems to take from the source, as far as the words in its definition show.

/// The system's words that take the next word as a name, when they are interpreted.
const TAKE_A_NAME: &str = ": ' char constant 2constant variable 2variable value 2value create defer buffer: \
    marker code see forget synonym vocabulary begin-structure +field field: cfield: parse-name parse-word word \
    include require";
/// All that a word needs in order to throw text away.
const FOR_COMMENTS: &str = "\\ ( parse parse-name parse-word word refill source >in bl count compare drop 2drop nip dup \
    2dup swap over rot = <> 0= 0<> and or invert true false @ c@ if else then endif begin while repeat until again exit";

pub fn listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|name| name == word)
}

/// From the least to the most.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Appetite {
    Name,
    /// Up to a right parenthesis, on whatever line that is.
    Paren,
    Rest,
    /// Up to this word, on whatever line that is.
    Until(String),
}

#[derive(Clone, Default)]
pub struct Habits {
    appetite: Option<Appetite>,
    pub is_immediate: bool,
    /// Whether it reads more lines, and whether it may do more than throw the text away.
    refills: bool,
    has_effect: bool,
    /// The last string in its definition, which may be what ends its text.
    pub last_string: String,
}

impl Habits {
    pub fn of_system(word: &str) -> Option<Self> {
        let appetite = match word {
            "(" => Appetite::Paren,
            "\\" | "#!" | "parse" => Appetite::Rest,
            _ if listed(TAKE_A_NAME, word) => Appetite::Name,
            _ => return None,
        };
        let (is_immediate, has_effect) = (listed("( \\ #!", word), !listed(FOR_COMMENTS, word));
        Some(Self { appetite: Some(appetite), is_immediate, has_effect, ..Self::default() })
    }

    /// Notes a word that it runs. `moves_in` is whether that stores to `>in`.
    pub fn learn(&mut self, word: &str, callee: Option<Self>, moves_in: bool) {
        let is_harmless = listed(FOR_COMMENTS, word) || moves_in || word.parse::<i32>().is_ok();
        self.has_effect |= callee.as_ref().map_or(!is_harmless, |callee| callee.has_effect);
        self.refills |= word == "refill" || callee.as_ref().is_some_and(|callee| callee.refills);
        let appetite =
            if moves_in { Some(Appetite::Rest) } else { callee.and_then(|callee| callee.appetite()) };
        self.appetite = self.appetite.take().max(appetite);
    }

    pub fn appetite(&self) -> Option<Appetite> {
        let has_end = self.refills && !self.last_string.is_empty() && !self.last_string.contains(' ');
        if has_end { Some(Appetite::Until(self.last_string.clone())) } else { self.appetite.clone() }
    }

    pub fn is_comment(&self) -> bool {
        !self.has_effect
    }
}
