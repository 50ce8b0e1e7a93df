//! A check of the generator itself. A call that the model refuses is left out, so a phrase with a
//! mistake in it would otherwise test nothing, and nothing would show that.

use super::calls::Caller;
use super::kinds::{self, Kind};
use super::templates::Role;
use super::{Callee, Writer};
use crate::differential::model::Model;
use crate::differential::program::tokens;

/// The phrases of kinds.rs that the model accepts in none of several small programs.
pub fn refused_phrases(model: &Model) -> Vec<&'static str> {
    let records = [kinds::RECORDS];
    let groups = [
        kinds::SCALARS,
        kinds::POINTERS,
        kinds::ARRAYS,
        kinds::HEAPS,
        &records,
        kinds::RECORD_USERS,
        kinds::TOKENS,
    ];
    let phrases =
        groups.into_iter().flatten().flat_map(|kind| kind.1.iter().map(move |phrase| (kind, phrase)));
    let refused =
        phrases.filter(|&(kind, &phrase)| !(0..8).any(|seed| is_accepted(kind, phrase, seed, model)));
    refused.map(|(_, phrase)| phrase.1).collect()
}

fn is_accepted(kind: &Kind, (role, text): (Role, &str), seed: u64, model: &Model) -> bool {
    let mut writer = Writer::new(seed);
    writer.family = vec![Callee { name: "member".into(), takes: 1, leaves: 1, ..Callee::default() }];
    let mut definitions = [vec![tokens(": member 1+ ;")], writer.records(), writer.thing(kind)].concat();
    let ending = match role {
        Role::Read => ".",
        Role::Write | Role::Prompt | Role::Report => "",
        Role::Record => "/r@@ .digest",
        Role::Cell => "@ .",
        Role::Bytes => "16 .digest",
    };
    let template = format!("{} {ending}", text.replace('#', &writer.newest_thing()));
    let call = if role == Role::Prompt {
        writer.line_of(&template)
    } else {
        writer.depth = 0;
        writer.template(&format!(": subject {template} ;"), 0);
        definitions.push(std::mem::take(&mut writer.line));
        tokens("subject")
    };
    let mut caller = Caller::new(definitions, model);
    // The second call finds what the first has made.
    caller.try_some(2, |_| call.clone());
    caller.program.calls.len() == 2
}
