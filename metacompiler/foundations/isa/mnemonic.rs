//! The names of instructions.

use std::fmt;

macro_rules! mnemonics {
    ($($name:ident)*) => {
        /// An instruction, apart from its addressing mode. Displays in lower case.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Mnemonic { $($name),* }

        impl Mnemonic {
            /// Every mnemonic, in alphabetical order.
            pub const ALL: &[Self] = &[$(Self::$name),*];
            const NAMES: &[&str] = &[$(stringify!($name)),*];
        }
    };
}

mnemonics! {
    Adc And Asl Bbr0 Bbr1 Bbr2 Bbr3 Bbr4 Bbr5 Bbr6 Bbr7 Bbs0 Bbs1 Bbs2 Bbs3 Bbs4 Bbs5 Bbs6
    Bbs7 Bcc Bcs Beq Bit Bmi Bne Bpl Bra Brk Bvc Bvs Clc Cld Cli Clv Cmp Cpx
    Cpy Dec Dex Dey Eor Inc Inx Iny Jmp Jsr Lda Ldx Ldy Lsr Nop Ora Pha Php
    Phx Phy Pla Plp Plx Ply Rmb0 Rmb1 Rmb2 Rmb3 Rmb4 Rmb5 Rmb6 Rmb7 Rol Ror Rti Rts
    Sbc Sec Sed Sei Smb0 Smb1 Smb2 Smb3 Smb4 Smb5 Smb6 Smb7 Sta Stp Stx Sty Stz Tax
    Tay Trb Tsb Tsx Txa Txs Tya Wai
}

impl Mnemonic {
    /// The mnemonic with this name, in any letter case.
    pub fn parse(name: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))?;
        Some(Self::ALL[index])
    }
}

impl fmt::Display for Mnemonic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Self::NAMES[*self as usize].to_ascii_lowercase())
    }
}
