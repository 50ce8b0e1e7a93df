//! Headers: at the top of ROM for public words, and on loan from the host for private ones.
//!
//! kernel/word.inc has the layout.

use super::Host;
use super::dictionary::Entry;
use super::effect::StackComment;
use super::faults::Failure;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use crate::foundations::text::Diagnostic;

pub const FORTH_WORDLIST: u8 = 1;

pub const FLAGS: u16 = 2;
pub const XT: u16 = 3;
const NAME: u16 = 5;
const IMMEDIATE: u8 = 0x80;
const COMPILE_ONLY: u8 = 0x40;
pub const HAS_WORDLIST: u8 = 0x20;
pub const NAME_LENGTH: u8 = 0x1f;
/// In the kernel's list of names.
const PRIVATE: u8 = 0x01;
const HOP_SIZE: u16 = 3;

/// In the system's files, `kernel.dp` is the value of the kernel's symbol `dp`.
const SYMBOL_PREFIX: &str = "kernel.";

pub fn header(link: u16, flags: u8, xt: u16, name: &[u8]) -> Vec<u8> {
    let flags = flags & !(HAS_WORDLIST | NAME_LENGTH) | name.len() as u8;
    [&link.to_le_bytes()[..], &[flags], &xt.to_le_bytes(), name].concat()
}

impl Host<'_> {
    /// Makes the headers of the words that the kernel lists in its NAMES segment.
    pub(super) fn declare_kernel_words(&mut self) -> Result<(), Failure> {
        let kernel = self.platform.kernel;
        let mut names = kernel.segment("NAMES").map_or(&[][..], |segment| &segment.bytes);
        while let [low, high, size, flags, length, rest @ ..] = names {
            let Some((name, rest)) =
                rest.split_at_checked((*length).into()).filter(|_| *length <= NAME_LENGTH)
            else {
                return Err(Diagnostic::error("the kernel's NAMES segment is malformed").into());
            };
            names = rest;
            let xt = u16::from_le_bytes([*low, *high]);
            let mut entry = Entry::new(self.fill(), self.included.len());
            entry.name = String::from_utf8_lossy(name).into();
            entry.code = xt..xt.wrapping_add((*size).into());
            entry.span = kernel.assembly.instructions().get(&xt).cloned();
            entry.comment = entry.span.as_ref().and_then(StackComment::above_kernel_word);
            (entry.flags, entry.private, entry.system, entry.closed) =
                (*flags, flags & PRIVATE != 0, true, true);
            self.withhold_header(&mut entry);
            self.dictionary.push(entry);
            self.enter_in_library();
        }
        self.pack_headers()
    }

    fn bucket(&self, name: &[u8]) -> u16 {
        name.iter().fold(name.len() as u16, |sum, &byte| sum.wrapping_add(byte.into())) % self.at.buckets
    }

    fn bucket_head(&self, bucket: u16) -> u16 {
        u16::from_le_bytes([self.at.bucket_lo, self.at.bucket_hi].map(|half| self.target.peek(half + bucket)))
    }

    pub(super) fn set_bucket_head(&mut self, bucket: u16, nt: u16) {
        let [low, high] = nt.to_le_bytes();
        self.target.poke(self.at.bucket_lo + bucket, low);
        self.target.poke(self.at.bucket_hi + bucket, high);
    }

    /// Places a header, and links it into its bucket.
    pub(super) fn link_header(&mut self, mut header: Vec<u8>, name: &[u8]) -> Result<u16, Failure> {
        let bucket = self.bucket(name);
        header[..2].copy_from_slice(&self.bucket_head(bucket).to_le_bytes());
        let nt = self.place_header(&header)?;
        self.set_bucket_head(bucket, nt);
        Ok(nt)
    }

    /// Puts a header below the others and makes it the newest.
    fn place_header(&mut self, header: &[u8]) -> Result<u16, Failure> {
        let older = self.dictionary.newest_header();
        let hopping = [header, &older.to_le_bytes(), &[0]].concat();
        let code = u32::from(self.fill().seen_from(false).rom);
        let place = self.spaces.spans.iter().rev().find_map(|span| {
            let end = span.end.min(self.spaces.headers);
            let bytes = if end == u32::from(older) { header } else { &hopping };
            let start = end.checked_sub(bytes.len() as u32).filter(|&start| start >= span.start.max(code))?;
            Some((start, bytes))
        });
        let (start, bytes) = place.ok_or(Failure::RomFull { at_least: 1 })?;
        self.target.write(start as u16, bytes);
        self.spaces.headers = start;
        self.set_here(Space::Rom, self.here(Space::Rom));
        self.target.set_cell(self.at.latest, start as u16);
        Ok(start as u16)
    }

    /// Moves the header that the kernel has just laid at HERE.
    pub(super) fn take_header(&mut self) -> Served {
        let start = self.target.cell(self.at.latest);
        let end = self.here(Space::Rom);
        let bytes = self.target.bytes(start, end.wrapping_sub(start).saturating_sub(HOP_SIZE));
        let flags = self.target.peek(start.wrapping_add(FLAGS));
        let name = self.target.bytes(start.wrapping_add(NAME), (flags & NAME_LENGTH).into());
        self.target.release(start.into()..end.into());
        self.set_here(Space::Rom, start);
        let nt = self.place_header(&bytes)?;
        let wordlist = bytes.last().copied().filter(|_| flags & HAS_WORDLIST != 0).unwrap_or(FORTH_WORDLIST);
        self.name_definition(&name, nt, wordlist);
        Ok(Resume::Proceed)
    }

    /// Takes the newest header out of the target if it is private. Until the next definition
    /// it stays there, so that words such as IMMEDIATE can change it.
    pub(super) fn evict_private_header(&mut self) {
        let Some(entry) = self.dictionary.last_mut().filter(|entry| entry.private) else { return };
        let Some(nt) = entry.nt.take() else { return };
        entry.flags = self.target.peek(nt + FLAGS);
        entry.synonym_of = Some(self.target.cell(nt + XT)).filter(|&xt| xt != entry.code.start);
        let headers = entry.before.headers;
        let name = self.target.bytes(nt + NAME, (entry.flags & NAME_LENGTH).into());
        self.set_bucket_head(self.bucket(&name), self.target.cell(nt));
        self.target.set_cell(self.at.latest, self.dictionary.newest_header());
        self.release_headers(headers);
    }

    /// Corrects the result of FIND-NAME: the system's files see the system's words, private
    /// ones too, whatever the user has redefined; the user's files see their own private words.
    pub(super) fn amend_search(&mut self) -> Served {
        let length = self.target.pick(0);
        let found = self.target.cell(self.at.tmp2);
        if length == 0 || length > NAME_LENGTH.into() {
            return Ok(Resume::Proceed);
        }
        let name = self.target.string(0);
        let is_local = found != 0 && !self.dictionary.named(&name).any(|entry| entry.nt == Some(found));
        if is_local {
            return Ok(Resume::Proceed);
        }
        let system = self.in_system_file();
        let order = self.target.bytes(self.at.order, self.target.peek(self.at.order_depth).into());
        let better = self.dictionary.named(&name).filter(|entry| entry.closed).find(|entry| match system {
            true => entry.system && order.contains(&entry.wordlist),
            false if entry.private => entry.is_seen_by_user() && order.contains(&entry.wordlist),
            false => entry.nt == Some(found),
        });
        let better =
            better.map(|entry| (entry.nt, entry.flags, entry.synonym_of.unwrap_or(entry.code.start)));
        let nt = match better {
            Some((Some(nt), ..)) => nt,
            Some((None, flags, xt)) => self.lend_header(flags, xt, &name),
            None if system => self.lend_inlined(&name)?.or_else(|| self.lend_symbol(&name)).unwrap_or(0),
            None if found == 0 && self.in_dialect() => self.lend_symbol(&name).unwrap_or(0),
            None => found,
        };
        self.target.set_cell(self.at.tmp2, nt);
        Ok(Resume::Proceed)
    }

    /// A word's execution token, which for a synonym is another word's.
    pub(super) fn token_of(&self, entry: &Entry) -> u16 {
        entry.nt.map(|nt| self.target.cell(nt + XT)).or(entry.synonym_of).unwrap_or(entry.code.start)
    }

    pub(super) fn is_compile_only(&self, name: &str, xt: u16) -> bool {
        let flags = |entry: &Entry| entry.nt.map_or(entry.flags, |nt| self.target.peek(nt + FLAGS));
        let entry = self.dictionary.named(name).find(|entry| self.token_of(entry) == xt);
        entry.is_some_and(|entry| flags(entry) & COMPILE_ONLY != 0)
    }

    /// Whether the search that is ending is the text interpreter's own.
    pub(super) fn is_interpreter_searching(&self) -> bool {
        let caller = self.target.return_stack().first_chunk().map_or(0, |&bytes| u16::from_le_bytes(bytes));
        (self.at.interpret..self.at.end_of_interpret).contains(&caller)
    }

    pub(super) fn token_in_header(&self, nt: u16) -> u16 {
        self.target.cell(nt.wrapping_add(XT))
    }

    pub(super) fn lend_header(&mut self, flags: u8, xt: u16, name: &str) -> u16 {
        self.target.write(self.at.host_header, &header(0, flags, xt, name.as_bytes()));
        self.at.host_header
    }

    fn lend_symbol(&mut self, name: &str) -> Option<u16> {
        let value = self.platform.kernel.symbol(name.strip_prefix(SYMBOL_PREFIX)?)?;
        Some(self.lend_number(name, value))
    }

    /// An immediate word that acts as a number would.
    pub(super) fn lend_number(&mut self, name: &str, value: u16) -> u16 {
        let [low, high] = value.to_le_bytes();
        let prefix = self.at.host_header + NAME + u16::from(NAME_LENGTH);
        let [jump_low, jump_high] = self.at.number_in_ay.to_le_bytes();
        // No size, no traits; lda #low, ldy #high, jmp number_in_ay.
        self.target.write(prefix, &[0, 0, 0xa9, low, 0xa0, high, 0x4c, jump_low, jump_high]);
        self.note_taken(value);
        self.lend_header(IMMEDIATE, prefix + 2, name)
    }

    /// The execution token that the user's files would find by this name.
    pub(super) fn look_up(&mut self, name: &str) -> Result<Option<u16>, Failure> {
        if name.len() > NAME_LENGTH.into() {
            return Ok(None);
        }
        self.target.write(self.at.line_buffer, name.as_bytes());
        self.target.push(self.at.line_buffer);
        self.target.push(name.len() as u16);
        self.call(self.at.find_name)?;
        let nt = self.target.pop();
        Ok((nt != 0).then(|| self.token_in_header(nt)))
    }
}
