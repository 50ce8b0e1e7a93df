//! The assembler's state, and the reading of one line: a label, then an instruction, a macro
//! call, an assignment or a directive.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::conditional::Conditions;
use super::cursor::Cursor;
use super::expression::Expression;
use super::fault::{Fault, Place, Result};
use super::input::Input;
use super::instruction::Processor;
use super::linkage::Offer;
use super::macros::Macro;
use super::output::{Field, Output};
use super::scope::{Enumeration, Path};
use super::symbols::{Definition, SymbolId, Symbols};
use super::token::{Directive, KEYWORDS, Kind, Name, Operator};
use super::value::AddressSize;
use super::{Area, Include, splice};
use crate::foundations::isa::{Cpu, Mnemonic};
use crate::foundations::text::{Diagnostic, Source};

pub struct Assembler<'a> {
    include: Include<'a>,
    pub input: Input,
    pub conditions: Conditions,
    pub macros: HashMap<Name, Rc<Macro>>,
    pub symbols: Symbols,
    pub output: Output,
    pub assertions: Vec<Assertion>,
    pub offers: Vec<Offer>,
    pub enumeration: Option<Enumeration>,
    pub processor: Processor,
}

/// An `.assert`, which is checked after layout.
pub struct Assertion {
    pub place: Place,
    pub condition: Expression,
    pub message: Option<Name>,
}

impl<'a> Assembler<'a> {
    pub fn new(cpu: Cpu, include: Include<'a>, layout: &[Area]) -> Self {
        Self {
            include,
            input: Input::default(),
            conditions: Conditions::default(),
            macros: HashMap::new(),
            symbols: Symbols::default(),
            output: Output::new(layout),
            assertions: Vec::new(),
            offers: Vec::new(),
            enumeration: None,
            processor: Processor::of(cpu),
        }
    }

    /// Reads `root` and all that it includes.
    pub fn read(&mut self, root: &Arc<Source>) -> Result<()> {
        self.input.push_file(root, None)?;
        let mut line = Vec::new();
        while self.input.next_line(&mut line)? {
            if self.conditions.skipping() || line[0].kind == Kind::Directive(Directive::ElseIf) {
                self.skip_line(&line)?;
            } else {
                splice::fold(&mut line, &mut self.input)?;
                self.statement(&mut Cursor::new(&line))?;
            }
        }
        self.conditions.expect_all_closed()?;
        self.expect_all_scopes_closed()?;
        self.output.expect_all_popped()
    }

    /// The instruction with this name on the current CPU. Others' names are free for macros.
    pub fn mnemonic(&self, name: Name) -> Option<Mnemonic> {
        self.input.names.mnemonic(name).filter(|&mnemonic| self.processor.has(mnemonic))
    }

    fn statement(&mut self, line: &mut Cursor) -> Result<()> {
        if let Some(open) = self.enumeration.take() {
            self.enumeration = self.member(open, line)?;
            return Ok(());
        }
        let place = line.place();
        if line.eat(Kind::Colon) {
            self.symbols.define_unnamed(self.output.here(place)?, place);
        }
        if let Kind::Name(name) = line.peek()
            && self.definition(name, line)?
        {
            return line.expect_end();
        }
        let place = line.place();
        match line.peek() {
            Kind::EndOfLine => Ok(()),
            Kind::Name(name) => match (self.mnemonic(name), self.macros.get(&name).cloned()) {
                (Some(mnemonic), _) => self.instruction(mnemonic, line),
                (None, Some(definition)) => self.expand_macro(name, &definition, line),
                (None, None) => Err(self.unknown_instruction(name, place)),
            },
            Kind::Directive(directive) => {
                line.take();
                self.directive(directive, place, line)
            }
            Kind::Unknown(name) => Err(self.unsupported(name, place)),
            _ => Err(line.expected("an instruction, a macro or a directive")),
        }
    }

    /// Reads a label or an assignment, if one is next. Returns whether it was an assignment.
    fn definition(&mut self, name: Name, line: &mut Cursor) -> Result<bool> {
        const EQUALS: Kind = Kind::Operator(Operator::Equal);
        const SET: Kind = Kind::Directive(Directive::Set);
        let (place, sign) = (line.place(), line.peek_second());
        if !matches!(sign, Kind::Colon | Kind::ColonEquals | EQUALS | SET) {
            return Ok(false);
        }
        if self.mnemonic(name).is_some() || self.macros.contains_key(&name) {
            let text = self.input.names.text(name);
            return Err(
                place.error(format!("`{text}` is an instruction or a macro, so it cannot name a symbol"))
            );
        }
        line.take();
        line.take();
        let definition = match sign {
            Kind::Colon => Definition::Label(self.output.here(place)?),
            SET => Definition::Variable(self.constant(line)?),
            _ => {
                Definition::Equate { expression: self.expression(line)?, is_label: sign == Kind::ColonEquals }
            }
        };
        self.define(Path { scope: None, name, place }, definition)?;
        Ok(sign != Kind::Colon)
    }

    pub fn define(&mut self, path: Path, definition: Definition) -> Result<SymbolId> {
        self.symbols.define(path, definition, &self.input.names)?.map_err(|id| self.defined_twice(path, id))
    }

    pub fn defined_twice(&self, path: Path, first: SymbolId) -> Fault {
        let first = self.symbols.entry(first);
        let (done, deed) = match first.definition {
            Some(Definition::Import) => ("imported", "import"),
            _ => ("defined", "first definition"),
        };
        let error = Diagnostic::error(format!("`{}` is already {done}", self.input.names.text(path.name)));
        path.place.blame(error.note(format!("the {deed} is at {}", self.input.span(first.place))))
    }

    fn directive(&mut self, directive: Directive, place: Place, line: &mut Cursor) -> Result<()> {
        match directive {
            Directive::If(_) | Directive::ElseIf | Directive::Else | Directive::EndIf => {
                return self.conditional(directive, place, line);
            }
            Directive::Byte => self.values(Field::Byte, line)?,
            Directive::Word => self.values(Field::Word, line)?,
            Directive::Dword => self.values(Field::Dword, line)?,
            Directive::LoBytes => self.values(Field::LowByte, line)?,
            Directive::HiBytes => self.values(Field::HighByte, line)?,
            Directive::Asciiz => self.asciiz(line)?,
            Directive::Res => self.reserve(line)?,
            Directive::Align => self.align(line)?,
            Directive::Declare(linkage, size) => self.declare(linkage, size, line)?,
            Directive::Begin(kind) => self.begin_scope(kind, place, line)?,
            Directive::End(kind) => self.end_scope(kind, place)?,
            Directive::Enter(segment) => self.output.enter(segment.name(), None, place)?,
            Directive::Segment => self.segment(line)?,
            Directive::PushSeg => self.output.push_segment(),
            Directive::PopSeg => self.output.pop_segment(place)?,
            Directive::Use(processor) => self.processor = processor,
            Directive::SetCpu => self.set_cpu(line)?,
            Directive::Include => self.include(line)?,
            Directive::Assert => self.assert(place, line)?,
            Directive::Error => return Err(place.error(self.input.names.text(line.string()?))),
            Directive::Macro => self.define_macro(line)?,
            Directive::ExitMacro => self.conditions.close_down_to(self.input.exit_macro(place)?),
            Directive::Repeat => self.repeat(place, line)?,
            Directive::Org => {
                let error =
                    Diagnostic::error("`.org` cannot set an address: segments are placed by the linker");
                return Err(place.blame(error.help("remove it, and use labels for the addresses")));
            }
            Directive::EndMacro => return Err(place.error("this `.endmacro` has no `.macro`")),
            Directive::EndRepeat => return Err(place.error("this `.endrepeat` has no `.repeat`")),
            Directive::Local => return Err(place.error("`.local` must start a line inside a macro")),
            Directive::Set => return Err(place.error("a name must come before `.set`")),
        }
        line.expect_end()
    }

    /// Reads a name that must be one of `choices`, in any letter case.
    fn one_of<T: Copy>(&self, line: &mut Cursor, choices: &[(&str, T)], what: &str) -> Result<T> {
        let wrong = line.expected(what);
        let Kind::Name(name) = line.take().kind else { return Err(wrong) };
        let text = self.input.names.text(name);
        choices
            .iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(text))
            .map(|&(_, choice)| choice)
            .ok_or(wrong)
    }

    /// Reads `: zeropage` or `: absolute`, if one is next.
    pub fn address_size(&self, line: &mut Cursor) -> Result<Option<AddressSize>> {
        use AddressSize::{Absolute, ZeroPage};
        let sizes = [("zeropage", ZeroPage), ("zp", ZeroPage), ("absolute", Absolute), ("abs", Absolute)];
        line.eat(Kind::Colon).then(|| self.one_of(line, &sizes, "`zeropage` or `absolute`")).transpose()
    }

    fn segment(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let name = line.string()?;
        self.output.enter(self.input.names.text(name), self.address_size(line)?, place)
    }

    fn set_cpu(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        self.processor = match self.input.names.text(line.string()?) {
            "6502" => Processor::Nmos,
            "65SC02" | "65sc02" => Processor::EarlyCmos,
            "65C02" | "65c02" => Processor::Cmos,
            _ => return Err(place.error("expected \"6502\", \"65SC02\" or \"65C02\"")),
        };
        Ok(())
    }

    fn include(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let name = self.input.names.text(line.string()?);
        let source = (self.include)(name).ok_or_else(|| place.error(format!("cannot find \"{name}\"")))?;
        self.input.push_file(&source, Some(place))
    }

    fn assert(&mut self, place: Place, line: &mut Cursor) -> Result<()> {
        let condition = self.expression(line)?;
        line.expect(Kind::Comma, "`, error`")?;
        self.one_of(line, &[("error", ()), ("lderror", ())], "`error`")?;
        let message = line.eat(Kind::Comma).then(|| line.string()).transpose()?;
        self.input.spend(message.map_or(0, |text| self.input.names.text(text).len()), place)?;
        self.assertions.push(Assertion { place, condition, message });
        Ok(())
    }

    fn unknown_instruction(&self, name: Name, place: Place) -> Fault {
        let names = &self.input.names;
        let text = names.text(name);
        if names.mnemonic(name).is_some() {
            return place.error(format!("only the 65C02 has `{text}`"));
        }
        let mut known: Vec<_> = self.macros.keys().map(|&name| names.text(name).to_owned()).collect();
        known.sort();
        known.extend(
            Mnemonic::ALL.iter().filter(|&&mnemonic| self.processor.has(mnemonic)).map(Mnemonic::to_string),
        );
        let error = Diagnostic::error(format!("`{text}` is not an instruction or a macro"));
        place.blame(error.suggest(text, known.iter().map(String::as_str)))
    }

    pub fn unsupported(&self, name: Name, place: Place) -> Fault {
        let text = self.input.names.text(name);
        let error = Diagnostic::error(format!("`{text}` is not in the subset of ca65 that Kiln assembles"));
        place.blame(error.suggest(text, KEYWORDS.iter().map(|&(keyword, _)| keyword)))
    }
}
