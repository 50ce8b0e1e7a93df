//! Packs the system's headers into one table, with no links and no common beginning stored twice.
//!
//! kernel/word.inc has the layout.

use crate::stage1::program::Header;
use crate::target::system::word::{FORTH_WORDLIST, NAME_GROUPS};

const MOST_SHARED: usize = 7;
const MOST_OWN: usize = 8;
/// The flags, the token and the first character of the entry that ends the table.
const END: [u8; 4] = [0; 4];

#[derive(Clone, Default)]
pub struct Table {
    /// With zeros for the tokens.
    pub bytes: Vec<u8>,
    /// Where each group starts.
    pub groups: Vec<usize>,
    /// The index of each header that it holds, and where its entry starts.
    pub places: Vec<(usize, usize)>,
    last_name: Vec<u8>,
}

/// A header, and its index.
type Member<'a> = (usize, &'a Header);

impl Table {
    /// `headers` are oldest first. It leaves out those that it cannot hold.
    pub fn of(headers: &[&Header]) -> Self {
        let mut table = Self::default();
        let is_plain = |(_, header): &Member| {
            let is_folded = |byte: &u8| byte.is_ascii_graphic() && !byte.is_ascii_uppercase();
            header.wordlist == FORTH_WORDLIST && header.name.iter().all(is_folded)
        };
        for group in 0..NAME_GROUPS {
            table.groups.push(table.bytes.len());
            let members = headers
                .iter()
                .copied()
                .enumerate()
                .filter(|(_, header)| header.name[0] % NAME_GROUPS == group);
            let mut members: Vec<Member> = members.filter(is_plain).collect();
            members.sort_by_key(|(_, header)| header.name[0]);
            table.add_all(members, 0);
        }
        table.bytes.extend(END);
        table.places.sort_unstable();
        table
    }

    /// Adds names that agree in `known` characters. The oldest, which are the most used, lead.
    fn add_all(&mut self, mut members: Vec<Member>, known: usize) {
        // Of two with one name, the newer stays linked, and so is found first.
        members.iter().find(|(_, header)| header.name.len() == known).inspect(|member| self.add(member));
        members.retain(|(_, header)| header.name.len() > known);
        while let Some(next) = members.first().map(|(_, header)| header.name[known]) {
            let alike;
            (alike, members) = members.into_iter().partition(|(_, header)| header.name[known] == next);
            self.add_all(alike, known + 1);
        }
    }

    fn add(&mut self, &(index, header): &Member) {
        let shared = header.name.iter().zip(&self.last_name).take_while(|(one, other)| one == other).count();
        let own = &header.name[shared..];
        if shared <= MOST_SHARED && (1..=MOST_OWN).contains(&own.len()) {
            self.places.push((index, self.bytes.len()));
            self.bytes.extend([header.flags | ((own.len() - 1) << 3 | shared) as u8, 0, 0]);
            self.bytes.extend(own);
            self.last_name.clone_from(&header.name);
        }
    }
}
