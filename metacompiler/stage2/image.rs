//! A finished image, and what lies where in it.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The whole of a board's ROM, and how much memory it leaves.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub start: u16,
    pub bytes: Vec<u8>,
    pub rom_used: u32,
    pub rom_free: u32,
    pub ram_used: u32,
    pub ram_free: u32,
    /// What it holds, ascending.
    pub areas: Vec<Area>,
}

impl Image {
    pub fn sha256_hex(&self) -> String {
        Sha256::digest(&self.bytes).iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// A stretch of ROM, and what it is for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    pub what: Purpose,
    pub start: u16,
    pub size: u32,
}

/// A symbols file holds this as its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Purpose {
    Kernel,
    Code,
    Data,
    Headers,
    BootTable,
    Vectors,
    /// A placed file or a segment of assembly, by name.
    Brought(String),
}

impl Purpose {
    const OWN: [Self; 6] =
        [Self::Kernel, Self::Code, Self::Data, Self::Headers, Self::BootTable, Self::Vectors];

    pub fn name(&self) -> &str {
        match self {
            Self::Kernel => "the kernel",
            Self::Code => "compiled code",
            Self::Data => "data in ROM",
            Self::Headers => "headers",
            Self::BootTable => "the boot table",
            Self::Vectors => "the vector table",
            Self::Brought(name) => name,
        }
    }
}

impl From<String> for Purpose {
    fn from(name: String) -> Self {
        Self::OWN.into_iter().find(|own| own.name() == name).unwrap_or(Self::Brought(name))
    }
}

impl From<Purpose> for String {
    fn from(purpose: Purpose) -> Self {
        purpose.name().into()
    }
}
