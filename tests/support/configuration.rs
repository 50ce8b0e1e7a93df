//! The boards, compilers and settings that Forth tests run under.
//!
//! The list is not the full product of these. Each board meets both places and fused code, and
//! each setting meets both places.

use std::collections::BTreeMap;
use std::convert::identity;
use std::sync::{Arc, Mutex, OnceLock};

use kiln_forth::{Build, Optimize, Rom};

use super::{Console, built};

pub const LEVELS: [Optimize; 3] = [Optimize::None, Optimize::Speed, Optimize::Size];
pub const NMOS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/nmos.toml");
pub const WIRED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/wired.toml");
pub const SMALL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/small.toml");

const UNCHECKED: &str = "true uf-strip !";
const CALLS_ONLY: &str = "0 nc-limit !";
const INLINED: &str = "200 nc-limit !";
const RESIDENT: fn(Build) -> Build = |build| build.optimize(Optimize::None);
const THREADED: fn(Build) -> Build = |build| build.optimize(Optimize::Size);

pub const CONFIGURATIONS: &[Configuration] = &[
    Configuration::new("typed", Place::Console, "py65mon", ""),
    Configuration::new("typed-unchecked", Place::Console, "py65mon", UNCHECKED),
    Configuration::new("typed-inlined-nmos", Place::Console, NMOS, INLINED),
    Configuration::new("typed-calls-hb6502", Place::Console, "hb6502", CALLS_ONLY),
    Configuration::new("built", Place::Build, "py65mon", ""),
    Configuration::new("built-calls-nmos", Place::Build, NMOS, CALLS_ONLY).with(RESIDENT),
    Configuration::new("built-unchecked-nmos", Place::Build, NMOS, UNCHECKED),
    Configuration::new("built-inlined-hb6502", Place::Build, "hb6502", INLINED).with(RESIDENT),
    Configuration::new("built-resident", Place::Build, "py65mon", "").with(RESIDENT),
    Configuration::new("built-size-hb6502", Place::Build, "hb6502", "").with(THREADED),
    Configuration::new("built-size-nmos", Place::Build, NMOS, "").with(THREADED),
];

/// Where a test's source is compiled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Console,
    Build,
}

#[derive(Clone, Copy)]
pub struct Configuration {
    pub name: &'static str,
    pub place: Place,
    pub board: &'static str,
    /// Forth that comes before the test's source, and is in force after boot too.
    pub settings: &'static str,
    /// Further options of the build.
    pub options: fn(Build) -> Build,
}

impl Configuration {
    pub const fn new(name: &'static str, place: Place, board: &'static str, settings: &'static str) -> Self {
        Self { name, place, board, settings, options: identity }
    }

    /// The same with further options of the build.
    pub const fn with(self, options: fn(Build) -> Build) -> Self {
        Self { options, ..self }
    }

    /// A build that files can be added to.
    pub fn build(&self) -> Build {
        (self.options)(Build::new().board(self.board)).source("settings.fs", self.settings)
    }

    /// The prompt of the default image with these modules added. Each such image is built once.
    pub fn console(&self, modules: &[&str]) -> Console {
        static IMAGES: Mutex<BTreeMap<String, Arc<OnceLock<Rom>>>> = Mutex::new(BTreeMap::new());
        let key = format!("{} {} {} {modules:?}", self.name, self.board, self.settings);
        let image = Arc::clone(IMAGES.lock().unwrap().entry(key).or_default());
        let build = modules.iter().fold(self.build(), |build, module| build.with(module));
        Console::boot(self.board, image.get_or_init(|| built(&build)))
    }
}
