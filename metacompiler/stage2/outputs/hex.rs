//! Intel HEX, at the addresses where the CPU sees the bytes.

use std::collections::BTreeMap;
use std::sync::Arc;

use ihex::Record;

use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::object::Chunk;
use crate::target::board::{ERASED, Region};

const RECORD_SIZE: usize = 16;

/// Every byte is written, erased ones too, so that no reader has to guess what lies between.
pub fn write(image: &Chunk) -> String {
    let offsets = (image.address..=u16::MAX).step_by(RECORD_SIZE);
    let data = offsets.zip(image.bytes.chunks(RECORD_SIZE));
    let data = data.map(|(offset, bytes)| Record::Data { offset, value: bytes.to_vec() });
    let records: Vec<_> = data.chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records).expect("the records are short, and the last ends them")
}

/// The whole of `rom`, erased wherever the file says nothing.
pub fn read(source: &Arc<Source>, rom: Region) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = BTreeMap::new();
    for range in source.line_ranges() {
        let error = |message: String| Diagnostic::error(message).at(source.span(range.clone()));
        let line = source.text()[range.clone()].trim();
        match Record::from_record_string(line) {
            _ if line.is_empty() => {}
            Ok(Record::EndOfFile) => {
                return Ok(rom.addresses().map(|at| bytes.get(&at).copied().unwrap_or(ERASED)).collect());
            }
            Ok(Record::Data { offset, value }) => {
                let data = Region { start: offset, size: value.len() as u32 };
                if !rom.encloses(data) {
                    return Err(error(format!("the data at {data} lies outside ROM, which is {rom}")));
                }
                bytes.extend(data.addresses().zip(value));
            }
            Ok(Record::ExtendedLinearAddress(1..) | Record::ExtendedSegmentAddress(1..)) => {
                return Err(error("this record moves the addresses, which a 6502 has no use for".into()));
            }
            Ok(_) => {}
            Err(cause) => return Err(error(format!("this is not a record of Intel HEX: {cause}"))),
        }
    }
    Err(Diagnostic::error(format!("{} is cut short: it has no end record", source.name())))
}
