//! The image of a 1541's disk: 35 tracks of sectors, with the directory and the map of free blocks on track 18.

use super::{Flaw, petscii};
use crate::foundations::text::Diagnostic;

pub const MAX_NAME: usize = 16;
/// The bytes of a file in each sector. The first two link it to the next.
pub const BLOCK: usize = 254;

const TRACKS: u8 = 35;
const DIRECTORY: u8 = 18;
const SIZE: usize = 683 * 256;
const MOST_FILES: usize = 144;
const ENTRY: usize = 32;
const PADDING: u8 = 0xA0;
const CLOSED: u8 = 0x80;
/// The sectors from one block to the next, so that the drive is ready just as that comes round.
const INTERLEAVE: usize = 10;
const DIRECTORY_INTERLEAVE: usize = 3;

/// A file's name and its bytes.
pub type File = (String, Vec<u8>);
/// A track, counted from 1, and a sector.
type Block = (u8, u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Seq = 1,
    Prg = 2,
    Usr = 3,
}

/// How Kiln keeps these bytes on a disk. bootstrap/file/commodore.fs has the reasons.
pub fn stored(bytes: &[u8]) -> (Kind, &[u8]) {
    match bytes {
        [] => (Kind::Usr, b"\r\r"),
        [first, 0, 2, last] if first == last => (Kind::Usr, bytes),
        _ => (Kind::Prg, bytes),
    }
}

/// The other way.
pub fn meant(kind: Kind, bytes: &[u8]) -> &[u8] {
    if (kind, bytes) == stored(&[]) { &[] } else { bytes }
}

/// What goes on a disk beside the program.
#[derive(Default)]
pub struct Disk {
    /// Of the disk and of the program.
    pub name: String,
    pub files: Vec<File>,
}

fn sectors(track: u8) -> u8 {
    match track {
        ..=17 => 21,
        18..=24 => 19,
        25..=30 => 18,
        _ => 17,
    }
}

fn offset((track, sector): Block) -> usize {
    ((1..track).map(|earlier| usize::from(sectors(earlier))).sum::<usize>() + usize::from(sector)) * 256
}

/// The sectors of a track from the first, each so many after the one before, or else the next that is left.
fn in_order(track: u8, step: usize) -> Vec<Block> {
    let (count, mut order, mut next) = (usize::from(sectors(track)), Vec::new(), 0);
    while order.len() < count {
        let is_new = !order.contains(&(track, next as u8));
        order.extend(is_new.then_some((track, next as u8)));
        next = (next + if is_new { step } else { 1 }) % count;
    }
    order
}

fn is_allowed(char: char) -> bool {
    (' '..='~').contains(&char) && !",:=*?\"/\\".contains(char)
}

fn padded(name: &str) -> Vec<u8> {
    let mut bytes: Vec<u8> = name.bytes().map(petscii::from_ascii).collect();
    bytes.resize(MAX_NAME, PADDING);
    bytes
}

impl Disk {
    /// The program comes first, so that `LOAD"*",8` finds it.
    pub(super) fn write(&self, program: Vec<u8>) -> Result<Vec<u8>, Diagnostic> {
        let name: String =
            self.name.to_lowercase().chars().filter(|&char| is_allowed(char)).take(MAX_NAME).collect();
        let files =
            [vec![(if name.is_empty() { "forth".into() } else { name }, program)], self.files.clone()]
                .concat();
        let tracks = (1..DIRECTORY).rev().chain(DIRECTORY + 1..=TRACKS);
        let blocks: Vec<Block> = tracks.flat_map(|track| in_order(track, INTERLEAVE)).collect();
        check(&files, blocks.len())?;
        let (mut image, mut free, mut entries) = (vec![0; SIZE], &blocks[..], Vec::new());
        for (name, bytes) in &files {
            let (kind, bytes) = stored(bytes);
            let own;
            (own, free) = free.split_at(bytes.len().div_ceil(BLOCK));
            lay(&mut image, own, bytes.chunks(BLOCK));
            let mut entry = [vec![0, 0, CLOSED | kind as u8, own[0].0, own[0].1], padded(name)].concat();
            entry.resize(ENTRY - 2, 0);
            entries.extend(entry.into_iter().chain((own.len() as u16).to_le_bytes()));
        }
        entries.resize(entries.len().next_multiple_of(256), 0);
        let mut listing: Vec<Block> = (0..18)
            .map(|index| (DIRECTORY, (1 + index * DIRECTORY_INTERLEAVE % 18 + index / 6) as u8))
            .collect();
        let spare = listing.split_off(entries.len() / 256);
        lay(&mut image, &listing, entries.chunks(256).map(|sector| &sector[2..]));
        image[offset((DIRECTORY, 0))..][..256]
            .copy_from_slice(&header(&files[0].0, &[free, &spare].concat()));
        Ok(image)
    }
}

fn check(files: &[File], room: usize) -> Result<(), Diagnostic> {
    for (index, (name, _)) in files.iter().enumerate() {
        if !(1..=MAX_NAME).contains(&name.len()) || !name.chars().all(is_allowed) {
            return Err(Diagnostic::error(format!("a file on a disk cannot be named `{name}`")).note(
                format!("a name has at most {MAX_NAME} ASCII characters, and none of , : = * ? \" / \\"),
            ));
        } else if files[..index].iter().any(|(other, _)| other == name) {
            return Err(Diagnostic::error(format!("the disk would have two files named `{name}`")));
        }
    }
    let blocks: usize = files.iter().map(|(_, bytes)| stored(bytes).1.len().div_ceil(BLOCK)).sum();
    if files.len() > MOST_FILES {
        Err(Diagnostic::error(format!("there are {} files, and a disk holds {MOST_FILES}", files.len())))
    } else if blocks > room {
        Err(Diagnostic::error(format!(
            "the files take {blocks} blocks of {BLOCK} bytes, and a disk has {room}"
        )))
    } else {
        Ok(())
    }
}

/// In place of a link, the last block has 0 and the offset of its last byte.
fn lay<'a>(image: &mut [u8], blocks: &[Block], contents: impl Iterator<Item = &'a [u8]>) {
    for (index, bytes) in contents.enumerate() {
        let (track, sector) = blocks.get(index + 1).copied().unwrap_or((0, bytes.len() as u8 + 1));
        image[offset(blocks[index])..][..2 + bytes.len()]
            .copy_from_slice(&[&[track, sector], bytes].concat());
    }
}

/// The sector with the map of free blocks and the disk's name.
fn header(name: &str, free: &[Block]) -> Vec<u8> {
    let mut bytes = vec![DIRECTORY, 1, b'A', 0];
    for track in 1..=TRACKS {
        let bits: u32 = free.iter().filter(|block| block.0 == track).map(|block| 1 << block.1).sum();
        bytes.extend((bits << 8 | bits.count_ones()).to_le_bytes());
    }
    bytes.extend(padded(name));
    bytes.extend(b"\xA0\xA0KF\xA02A\xA0\xA0\xA0\xA0");
    bytes.resize(256, 0);
    bytes
}

/// The files of a disk, in the order of its directory. Gives `None` for what is no disk.
pub fn read(image: &[u8]) -> Option<Result<Vec<File>, Flaw>> {
    // Some images end with a byte of errors for each sector.
    [SIZE, SIZE + SIZE / 256]
        .contains(&image.len())
        .then(|| files(image).ok_or("has a broken chain of blocks".into()))
}

fn files(image: &[u8]) -> Option<Vec<File>> {
    let mut files = Vec::new();
    for entry in chain(image, (DIRECTORY, 1))?.into_iter().flat_map(|sector| sector.chunks(ENTRY)) {
        let kind = [Kind::Seq, Kind::Prg, Kind::Usr]
            .into_iter()
            .find(|&kind| entry[2] & 0x87 == CLOSED | kind as u8);
        let name = entry[5..][..MAX_NAME].iter().take_while(|&&byte| byte != PADDING);
        let Some((kind, name)) = kind.zip(name.map(|&byte| petscii::to_ascii(byte)).collect()) else {
            continue;
        };
        let mut bytes = Vec::new();
        for sector in chain(image, (entry[3], entry[4]))? {
            bytes.extend(
                sector.get(2..=if sector[0] == 0 { sector[1].into() } else { 255 }).unwrap_or_default(),
            );
        }
        files.push((name, meant(kind, &bytes).into()));
    }
    (files.len() <= MOST_FILES).then_some(files)
}

fn chain(image: &[u8], mut block: Block) -> Option<Vec<&[u8]>> {
    let mut found = Vec::new();
    while block.0 != 0 {
        if block.0 > TRACKS || block.1 >= sectors(block.0) || found.len() * 256 == SIZE {
            return None;
        }
        let sector = &image[offset(block)..][..256];
        block = (sector[0], sector[1]);
        found.push(sector);
    }
    Some(found)
}
