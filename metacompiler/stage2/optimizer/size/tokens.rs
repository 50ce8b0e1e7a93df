//! The table of routines that threaded code calls with one byte.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use crate::stage2::optimizer::record::Xt;

/// The routines that get an entry when first used. They are those that save most bytes in the
/// default system, by a count of the calls in its threaded code, and the commonest in programs.
const COMMON: &str = "
    thread_byte thread_minus thread_variable thread_fetch thread_cell thread_string thread_branch
    thread_zero_branch thread_loop need_0 need_1 need_2 need_3 (do) i unloop >r r> r@ 2>r 2r>
    dup drop swap over rot -rot nip tuck 2dup 2drop ?dup third nip-two 2swap true
    + - 1+ 1- * um/mod negate abs cell+ and or xor invert lshift rshift max high-byte pick
    = <> < > u< u> 0= 0< 0> 0<> within
    @ ! c@ c! +! 2@ 2! count /string move bounds execute throw throw-if throw-unless mismatch-if
    parse key emit type type-word cr space spaces . here , c, compile, literal latestxt name>xt name>flags name>text
    (c,) (,) (ram) (data) (close) (writable) (empty?) open opened closed check-entry
    block-size #declared data-kind #head #tail tail-text
    xt-immediate? (search-chain) put-text order-slot called
";

/// Any other routine earns a spare entry with its third call, since an entry costs two bytes.
const CALLS_TO_EARN: u32 = 3;

#[derive(Clone)]
pub struct Tokens {
    entries: Vec<Option<Xt>>,
    /// The entries that are not set aside for the common routines.
    spare: usize,
    calls: HashMap<Xt, u32>,
    /// Whether no more entries are given out for now.
    pub closed: bool,
}

impl Tokens {
    pub fn new(size: usize) -> Self {
        let spare = size.saturating_sub(COMMON.split_whitespace().count());
        Self { entries: vec![None; size], spare, calls: HashMap::new(), closed: false }
    }

    /// A table that sets nothing aside.
    pub fn all_spare(size: usize) -> Self {
        Self { spare: size, ..Self::new(size) }
    }

    pub fn is_common(name: &str) -> bool {
        static NAMES: LazyLock<HashSet<&str>> = LazyLock::new(|| COMMON.split_whitespace().collect());
        NAMES.contains(name)
    }

    pub fn entries(&self) -> &[Option<Xt>] {
        &self.entries
    }

    /// Counts a call, and gives the routine's entry if it has one now. `system` is its name
    /// if it is the system's.
    pub fn entry(&mut self, xt: Xt, system: Option<&str>, may_earn: bool) -> Option<u8> {
        let position = |entries: &[Option<Xt>], wanted| entries.iter().position(|&entry| entry == wanted);
        if let Some(index) = position(&self.entries, Some(xt)) {
            return Some(index as u8);
        }
        let index = position(&self.entries, None).filter(|_| !self.closed)?;
        if !system.is_some_and(Self::is_common) {
            let calls = self.calls.entry(xt).or_insert(0);
            *calls += u32::from(may_earn);
            self.spare = self.spare.checked_sub(1).filter(|_| *calls >= CALLS_TO_EARN)?;
        }
        self.entries[index] = Some(xt);
        Some(index as u8)
    }

    /// Frees the entries of words whose code began in this stretch.
    pub fn forget(&mut self, code: std::ops::Range<u16>) {
        self.entries.iter_mut().for_each(|entry| _ = entry.take_if(|xt| code.contains(&xt.0)));
        self.calls.retain(|xt, _| !code.contains(&xt.0));
    }
}
