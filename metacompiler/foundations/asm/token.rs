//! Tokens, and the table that turns their text into small numbers.

use std::collections::HashMap;
use std::rc::Rc;

use super::fault::Place;
use super::instruction::Processor;
use super::linkage::Linkage;
use super::scope::ScopeKind;
use super::value::AddressSize;
use crate::foundations::isa::Mnemonic;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier, with its `@` if it is cheap.
    Name(Name),
    String(Name),
    /// A number or a character constant.
    Number(u32),
    /// `:+` is 1, `:--` is -2.
    Unnamed(i32),
    Directive(Directive),
    Function(Function),
    /// A dotted word outside the subset. It is an error only if it is assembled.
    Unknown(Name),
    Operator(Operator),
    A,
    X,
    Y,
    /// `a:`
    ForceAbsolute,
    /// `z:`
    ForceZeroPage,
    Colon,
    ColonColon,
    ColonEquals,
    Comma,
    Hash,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    EndOfLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Star,
    Slash,
    Modulo,
    BitAnd,
    BitOr,
    Caret,
    Tilde,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    And,
    Or,
    Xor,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Align,
    Asciiz,
    Assert,
    Begin(ScopeKind),
    Byte,
    Declare(Linkage, Option<AddressSize>),
    Dword,
    Else,
    ElseIf,
    End(ScopeKind),
    EndIf,
    EndMacro,
    EndRepeat,
    Enter(Standard),
    Error,
    ExitMacro,
    HiBytes,
    If(Test),
    Include,
    LoBytes,
    Local,
    Macro,
    Org,
    PopSeg,
    PushSeg,
    Repeat,
    Res,
    Segment,
    Set,
    SetCpu,
    Use(Processor),
    Word,
}

/// A segment that has a directive of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    Bss,
    Code,
    Data,
    ReadOnlyData,
    ZeroPage,
}

impl Standard {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bss => "BSS",
            Self::Code => "CODE",
            Self::Data => "DATA",
            Self::ReadOnlyData => "RODATA",
            Self::ZeroPage => "ZEROPAGE",
        }
    }
}

/// What one of the `.if` directives asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    NonZero,
    Defined,
    NotDefined,
    Blank,
    NotBlank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    BankByte,
    Blank,
    Concat,
    Defined,
    HiByte,
    Ident,
    LoByte,
    ParamCount,
    StrAt,
    String,
    StrLen,
}

/// Every dotted word of the subset.
pub const KEYWORDS: &[(&str, Kind)] = &[
    (".addr", Kind::Directive(Directive::Word)),
    (".align", Kind::Directive(Directive::Align)),
    (".and", Kind::Operator(Operator::And)),
    (".asciiz", Kind::Directive(Directive::Asciiz)),
    (".assert", Kind::Directive(Directive::Assert)),
    (".bankbyte", Kind::Function(Function::BankByte)),
    (".bitand", Kind::Operator(Operator::BitAnd)),
    (".bitnot", Kind::Operator(Operator::Tilde)),
    (".bitor", Kind::Operator(Operator::BitOr)),
    (".bitxor", Kind::Operator(Operator::Caret)),
    (".blank", Kind::Function(Function::Blank)),
    (".bss", Kind::Directive(Directive::Enter(Standard::Bss))),
    (".byt", Kind::Directive(Directive::Byte)),
    (".byte", Kind::Directive(Directive::Byte)),
    (".code", Kind::Directive(Directive::Enter(Standard::Code))),
    (".concat", Kind::Function(Function::Concat)),
    (".data", Kind::Directive(Directive::Enter(Standard::Data))),
    (".def", Kind::Function(Function::Defined)),
    (".defined", Kind::Function(Function::Defined)),
    (".dword", Kind::Directive(Directive::Dword)),
    (".else", Kind::Directive(Directive::Else)),
    (".elseif", Kind::Directive(Directive::ElseIf)),
    (".endenum", Kind::Directive(Directive::End(ScopeKind::Enum))),
    (".endif", Kind::Directive(Directive::EndIf)),
    (".endmac", Kind::Directive(Directive::EndMacro)),
    (".endmacro", Kind::Directive(Directive::EndMacro)),
    (".endproc", Kind::Directive(Directive::End(ScopeKind::Proc))),
    (".endrep", Kind::Directive(Directive::EndRepeat)),
    (".endrepeat", Kind::Directive(Directive::EndRepeat)),
    (".endscope", Kind::Directive(Directive::End(ScopeKind::Scope))),
    (".enum", Kind::Directive(Directive::Begin(ScopeKind::Enum))),
    (".error", Kind::Directive(Directive::Error)),
    (".exitmac", Kind::Directive(Directive::ExitMacro)),
    (".exitmacro", Kind::Directive(Directive::ExitMacro)),
    (".export", Kind::Directive(Directive::Declare(Linkage::Export, None))),
    (".exportzp", Kind::Directive(Directive::Declare(Linkage::Export, Some(AddressSize::ZeroPage)))),
    (".global", Kind::Directive(Directive::Declare(Linkage::Global, None))),
    (".globalzp", Kind::Directive(Directive::Declare(Linkage::Global, Some(AddressSize::ZeroPage)))),
    (".hibyte", Kind::Function(Function::HiByte)),
    (".hibytes", Kind::Directive(Directive::HiBytes)),
    (".ident", Kind::Function(Function::Ident)),
    (".if", Kind::Directive(Directive::If(Test::NonZero))),
    (".ifblank", Kind::Directive(Directive::If(Test::Blank))),
    (".ifdef", Kind::Directive(Directive::If(Test::Defined))),
    (".ifnblank", Kind::Directive(Directive::If(Test::NotBlank))),
    (".ifndef", Kind::Directive(Directive::If(Test::NotDefined))),
    (".import", Kind::Directive(Directive::Declare(Linkage::Import, None))),
    (".importzp", Kind::Directive(Directive::Declare(Linkage::Import, Some(AddressSize::ZeroPage)))),
    (".include", Kind::Directive(Directive::Include)),
    (".lobyte", Kind::Function(Function::LoByte)),
    (".lobytes", Kind::Directive(Directive::LoBytes)),
    (".local", Kind::Directive(Directive::Local)),
    (".mac", Kind::Directive(Directive::Macro)),
    (".macro", Kind::Directive(Directive::Macro)),
    (".mod", Kind::Operator(Operator::Modulo)),
    (".not", Kind::Operator(Operator::Not)),
    (".or", Kind::Operator(Operator::Or)),
    (".org", Kind::Directive(Directive::Org)),
    (".p02", Kind::Directive(Directive::Use(Processor::Nmos))),
    (".paramcount", Kind::Function(Function::ParamCount)),
    (".pc02", Kind::Directive(Directive::Use(Processor::Cmos))),
    (".popseg", Kind::Directive(Directive::PopSeg)),
    (".proc", Kind::Directive(Directive::Begin(ScopeKind::Proc))),
    (".psc02", Kind::Directive(Directive::Use(Processor::EarlyCmos))),
    (".pushseg", Kind::Directive(Directive::PushSeg)),
    (".repeat", Kind::Directive(Directive::Repeat)),
    (".res", Kind::Directive(Directive::Res)),
    (".rodata", Kind::Directive(Directive::Enter(Standard::ReadOnlyData))),
    (".scope", Kind::Directive(Directive::Begin(ScopeKind::Scope))),
    (".segment", Kind::Directive(Directive::Segment)),
    (".set", Kind::Directive(Directive::Set)),
    (".setcpu", Kind::Directive(Directive::SetCpu)),
    (".shl", Kind::Operator(Operator::ShiftLeft)),
    (".shr", Kind::Operator(Operator::ShiftRight)),
    (".strat", Kind::Function(Function::StrAt)),
    (".string", Kind::Function(Function::String)),
    (".strlen", Kind::Function(Function::StrLen)),
    (".word", Kind::Directive(Directive::Word)),
    (".xor", Kind::Operator(Operator::Xor)),
    (".zeropage", Kind::Directive(Directive::Enter(Standard::ZeroPage))),
];

/// The text of an identifier or a string. Equal texts have equal names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

#[derive(Default)]
pub struct Names {
    by_text: HashMap<Rc<str>, Name>,
    entries: Vec<Entry>,
}

struct Entry {
    text: Rc<str>,
    mnemonic: Option<Mnemonic>,
    macro_local: bool,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        if let Some(&name) = self.by_text.get(text) {
            return name;
        }
        let text: Rc<str> = text.into();
        let name =
            self.add(Entry { text: text.clone(), mnemonic: Mnemonic::parse(&text), macro_local: false });
        self.by_text.insert(text, name);
        name
    }

    /// A name that is spelt like `name` but equal to no other, for one expansion of a `.local`.
    pub fn fresh(&mut self, name: Name) -> Name {
        self.add(Entry { text: self.entry(name).text.clone(), mnemonic: None, macro_local: true })
    }

    fn add(&mut self, entry: Entry) -> Name {
        self.entries.push(entry);
        Name(self.entries.len() as u32 - 1)
    }

    fn entry(&self, name: Name) -> &Entry {
        &self.entries[name.0 as usize]
    }

    pub fn text(&self, name: Name) -> &str {
        &self.entry(name).text
    }

    pub fn mnemonic(&self, name: Name) -> Option<Mnemonic> {
        self.entry(name).mnemonic
    }

    pub fn is_cheap(&self, name: Name) -> bool {
        self.text(name).starts_with('@')
    }

    pub fn is_global(&self, name: Name) -> bool {
        !self.is_cheap(name) && !self.is_macro_local(name)
    }

    pub fn is_macro_local(&self, name: Name) -> bool {
        self.entry(name).macro_local
    }
}
