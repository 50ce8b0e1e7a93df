//! The simulator's file device: a request in memory in, its results there out.
//!
//! It is the contract of a file driver, which docs/storage.md states, done by the host.

use super::dma::Dma;
use super::folder::{Fault, Folder};

/// The cells of a request.
const ACTION: u16 = 0;
const IOR: u16 = 2;
const NAME_LENGTH: u16 = 4;
const NAME: u16 = 6;
const COUNT: u16 = 8;
const DATA: u16 = 10;
const POSITION: u16 = 12;

const FIND: u16 = 0;
const SIZE: u16 = 1;
const READ: u16 = 2;
const WRITE: u16 = 3;
const CREATE: u16 = 4;
const RESIZE: u16 = 5;
const FLUSH: u16 = 6;
const DELETE: u16 = 7;
const RENAME: u16 = 8;
const REPLACE: u16 = 9;
const LIST: u16 = 10;

pub(super) fn serve(folder: &Folder, request: u16, dma: &mut Dma) {
    let ior: i16 = match act(folder, request, dma) {
        Ok(()) => 0,
        Err(Fault::Other) => -37,
        Err(Fault::Missing) => -38,
        Err(Fault::Exists) => -271,
        Err(Fault::BadName) => -272,
        Err(Fault::Full) => -273,
        Err(Fault::Protected) => -274,
    };
    // A request outside RAM cannot be answered.
    _ = dma.store(request.wrapping_add(IOR), &ior.to_le_bytes());
}

fn act(folder: &Folder, request: u16, dma: &mut Dma) -> Result<(), Fault> {
    let at = |field| request.wrapping_add(field);
    let [action, name_length, name, count, data, high, low] =
        [ACTION, NAME_LENGTH, NAME, COUNT, DATA, POSITION, POSITION + 2].map(|field| dma.cell(at(field)));
    let position = u64::from(high) << 16 | u64::from(low);
    let text = |address, length: u16| {
        String::from_utf8(dma.bytes(address, length.into())?.into()).map_err(|_| Fault::BadName)
    };
    let name = &if action == LIST { String::new() } else { text(name, name_length)? };
    let bytes = match action {
        FIND => return folder.size(name).map(drop),
        SIZE => {
            let size = u32::try_from(folder.size(name)?).map_err(|_| Fault::Other)?;
            return dma.store(at(POSITION), &size.rotate_left(16).to_le_bytes());
        }
        WRITE => return folder.write(name, position, dma.bytes(data, count.into())?),
        CREATE => return folder.create(name),
        RESIZE => return folder.resize(name, position),
        FLUSH => return folder.sync(name),
        DELETE => return folder.delete(name),
        RENAME => return folder.rename(name, &text(data, count)?),
        REPLACE => return folder.replace(name, &text(data, count)?),
        READ => folder.read(name, position, count.into())?,
        LIST => listing(folder)?.into_iter().skip(position as usize).take(count.into()).collect(),
        _ => return Err(Fault::Other),
    };
    dma.store(data, &bytes)?;
    dma.store(at(COUNT), &(bytes.len() as u16).to_le_bytes())
}

/// A line for each file, with its size, and for each folder.
fn listing(folder: &Folder) -> Result<Vec<u8>, Fault> {
    let line = |name: String| match folder.size(&name) {
        Ok(size) => Some(format!("{size:7} {name}\n")),
        Err(_) => folder.has_folder(&name).then(|| format!("{:7} {name}/\n", "")),
    };
    Ok(folder.names()?.into_iter().filter_map(line).collect::<String>().into())
}
