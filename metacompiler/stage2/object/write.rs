//! An object, or an image with its symbols, as an ELF file. The same contents always give the same bytes.

use ::object::write::elf::{FileHeader, ProgramHeader, SectionHeader, SectionIndex, Sym, Writer};
use ::object::{Endianness, elf};

use super::contents::{Chunk, Object, Symbols};
use super::section::{self, KILN_SECTION, MACHINE, OBJECT_VERSION, RAM_PREFIX, ROM_PREFIX, SYMBOLS_VERSION};
use crate::foundations::isa::Cpu;
use crate::stage1::program::{Content, Space};
use crate::stage2::debuginfo::DebugInfo;

/// As llvm-mos has them: the 6502 with decimal mode, and that with the 65C02's, Rockwell's and WDC's additions.
const NMOS_FLAGS: u32 = 0x03;
const W65C02_FLAGS: u32 = 0x3b;

struct Section<'a> {
    name: String,
    flags: elf::SectionFlags,
    address: u16,
    bytes: &'a [u8],
}

struct Symbol {
    name: String,
    info: elf::SymbolInfo,
    /// `None` for an address outside the chunks, such as that of a kernel word.
    section: Option<SectionIndex>,
    address: u16,
    size: u16,
}

/// What the two kinds of file have in common.
struct Contents<'a> {
    cpu: Cpu,
    /// Where an image starts. An object has no such place, and nothing to load.
    entry: Option<u16>,
    rom: &'a [Chunk],
    ram: &'a [Chunk],
    debug: &'a DebugInfo,
}

impl Object {
    /// For other tools, the file also shows the data and the symbols of `linked`, which it links to.
    pub fn to_elf(&self, linked: &DebugInfo) -> Vec<u8> {
        let [rom, ram] = [Space::Rom, Space::Ram].map(|space| {
            let items = self
                .program
                .items
                .iter()
                .filter(|item| item.content == Content::Data(space) && item.is_placed);
            let mut chunks: Vec<Chunk> = Vec::new();
            for item in items.filter(|item| item.size() > 0) {
                match chunks.last_mut().filter(|last| last.end() == u32::from(item.address)) {
                    Some(last) => last.bytes.extend(&item.bytes),
                    None => chunks.push(Chunk { address: item.address, bytes: item.bytes.clone() }),
                }
            }
            chunks
        });
        let contents = Contents { cpu: self.cpu, entry: None, rom: &rom, ram: &ram, debug: linked };
        contents.to_elf(&section::encode(section::OBJECT, OBJECT_VERSION, self))
    }
}

impl Symbols {
    pub fn to_elf(&self) -> Vec<u8> {
        let reset = self.image.bytes.last_chunk().map(|&[low, high, _, _]| u16::from_le_bytes([low, high]));
        let rom = std::slice::from_ref(&self.image);
        Contents { cpu: self.cpu, entry: reset, rom, ram: &[], debug: &self.debug }.to_elf(&section::encode(
            section::SYMBOLS,
            SYMBOLS_VERSION,
            self,
        ))
    }
}

impl Contents<'_> {
    fn to_elf(&self, kiln: &[u8]) -> Vec<u8> {
        let mut sections = Vec::new();
        let kinds = [(self.rom, ROM_PREFIX, elf::SHF_EXECINSTR), (self.ram, RAM_PREFIX, elf::SHF_WRITE)];
        for (chunks, prefix, flag) in kinds {
            sections.extend(chunks.iter().map(|chunk| Section {
                name: format!("{prefix}{:04x}", chunk.address),
                flags: elf::SHF_ALLOC | flag,
                address: chunk.address,
                bytes: &chunk.bytes,
            }));
        }
        let flags = elf::SectionFlags(0);
        sections.push(Section { name: KILN_SECTION.into(), flags, address: 0, bytes: kiln });
        let mut file = Vec::new();
        let offsets = write(&mut file, self, &sections).expect("16-bit addresses fit in ELF32");
        section::seal(&mut file, offsets[sections.len() - 1] as usize);
        file
    }

    fn header(&self) -> FileHeader {
        FileHeader {
            os_abi: elf::ELFOSABI_NONE,
            abi_version: 0,
            e_type: elf::ET_EXEC,
            e_machine: elf::Machine(MACHINE),
            e_entry: self.entry.unwrap_or(0).into(),
            e_flags: elf::FileFlags(match self.cpu {
                Cpu::Nmos => NMOS_FLAGS,
                Cpu::Cmos => W65C02_FLAGS,
            }),
        }
    }

    /// Symbols for other tools. Labels and private words are local, and ELF wants those first.
    fn symbols(&self) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        let mut add = |name: String, bind, kind, (address, size): (u16, u16)| {
            let mut chunks = self.rom.iter().chain(self.ram);
            let index = chunks.position(|chunk| chunk.address <= address && u32::from(address) < chunk.end());
            let section = index.map(|index| SectionIndex(index as u32 + 1));
            let info = elf::SymbolInfo::new(bind, kind);
            symbols.push(Symbol { name: name.replace('\0', "\\0"), info, section, address, size });
        };
        for label in &self.debug.labels {
            let kind = if label.size == 0 { elf::STT_NOTYPE } else { elf::STT_OBJECT };
            add(label.name.clone(), elf::STB_LOCAL, kind, (label.address, label.size));
        }
        for (private, bind) in [(true, elf::STB_LOCAL), (false, elf::STB_GLOBAL)] {
            for word in self.debug.words.iter().filter(|word| word.private == private) {
                add(word.name.clone(), bind, elf::STT_FUNC, (word.address, word.size));
                for part in word.parts.iter().skip(1) {
                    add(format!("{}.does", word.name), bind, elf::STT_FUNC, (part.address, part.size));
                }
                if let Some(body) = word.data {
                    add(format!("{}.body", word.name), bind, elf::STT_OBJECT, body);
                }
            }
        }
        symbols
    }
}

/// Writes the file, and returns the offset of each section.
fn write(file: &mut Vec<u8>, contents: &Contents, sections: &[Section]) -> ::object::write::Result<Vec<u64>> {
    let symbols = &contents.symbols();
    let mut writer = Writer::new(Endianness::Little, false, file);
    let section_names: Vec<_> =
        sections.iter().map(|section| writer.add_section_name(section.name.as_bytes())).collect();
    let symbol_names: Vec<_> =
        symbols.iter().map(|symbol| writer.add_string(symbol.name.as_bytes())).collect();
    writer.reserve_file_header();
    writer.reserve_program_headers(contents.entry.is_some().into());
    let offsets = reserve(&mut writer, sections, symbols)?;

    writer.write_file_header(&contents.header())?;
    if contents.entry.is_some() {
        writer.write_align_program_headers();
        writer.write_program_header(&sections[0].segment(offsets[0]));
    }
    sections.iter().for_each(|section| writer.write(section.bytes));
    writer.write_null_symbol();
    for (symbol, name) in symbols.iter().zip(symbol_names) {
        writer.write_symbol(&symbol.entry(writer.string_offset(Some(name))));
    }
    writer.write_symtab_shndx();
    writer.write_strtab();
    writer.write_shstrtab();

    writer.write_null_section_header();
    for ((section, name), &offset) in sections.iter().zip(section_names).zip(&offsets) {
        writer.write_section_header(&section.header(writer.section_name_offset(Some(name)), offset));
    }
    let locals = symbols.iter().filter(|symbol| symbol.info.st_bind() == elf::STB_LOCAL).count();
    writer.write_symtab_section_header(1 + locals as u32);
    writer.write_symtab_shndx_section_header();
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    Ok(offsets)
}

/// Plans the rest of the file, in the order in which it is written.
fn reserve(
    writer: &mut Writer,
    sections: &[Section],
    symbols: &[Symbol],
) -> ::object::write::Result<Vec<u64>> {
    writer.reserve_null_section_index();
    let mut offsets = Vec::new();
    for section in sections {
        writer.reserve_section_index();
        offsets.push(writer.reserve(section.bytes.len() as u64, 1));
    }
    writer.reserve_null_symbol_index();
    for symbol in symbols {
        writer.reserve_symbol_index(symbol.section);
    }
    writer.reserve_symtab_section_index();
    if writer.symtab_shndx_needed() {
        writer.reserve_symtab_shndx_section_index();
    }
    writer.reserve_strtab_section_index();
    writer.reserve_shstrtab_section_index();
    writer.reserve_symtab();
    writer.reserve_symtab_shndx();
    writer.reserve_strtab()?;
    writer.reserve_shstrtab()?;
    writer.reserve_section_headers();
    Ok(offsets)
}

impl Section<'_> {
    fn segment(&self, offset: u64) -> ProgramHeader {
        let (address, size) = (self.address.into(), self.bytes.len() as u64);
        ProgramHeader {
            p_type: elf::PT_LOAD,
            p_flags: elf::PF_R | elf::PF_X,
            p_offset: offset,
            p_vaddr: address,
            p_paddr: address,
            p_filesz: size,
            p_memsz: size,
            p_align: 1,
        }
    }

    fn header(&self, name: u32, offset: u64) -> SectionHeader {
        SectionHeader {
            sh_name: name,
            sh_type: elf::SHT_PROGBITS,
            sh_flags: self.flags,
            sh_addr: self.address.into(),
            sh_offset: offset,
            sh_size: self.bytes.len() as u64,
            sh_link: 0,
            sh_info: 0,
            sh_addralign: 1,
            sh_entsize: 0,
        }
    }
}

impl Symbol {
    fn entry(&self, name: u32) -> Sym {
        Sym {
            section: self.section.map(|index| index.0),
            st_name: name,
            st_info: self.info,
            st_other: elf::SymbolOther(0),
            st_shndx: elf::SHN_ABS,
            st_value: self.address.into(),
            st_size: self.size.into(),
        }
    }
}
