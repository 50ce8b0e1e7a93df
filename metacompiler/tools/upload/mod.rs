//! Source for a running board: files in, lines that its prompt can take out, and the exchange
//! that types them over a serial port.

mod habits;
mod loader;
mod port;
mod prompt;
mod reply;
mod scanner;
mod script;
pub mod wozmon;

pub use loader::Loader;
pub use port::Port;
pub use prompt::Prompt;
pub use reply::{Answer, undefined_word};
pub use script::{Line, Script};
