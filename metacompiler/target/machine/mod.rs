//! The simulated computer: a board and an image in, console output and a reason to stop out.
//!
//! It is as unforgiving as the hardware: RAM and registers power up as noise, ROM ignores writes,
//! and a serial chip works only as it was set up. It never reads the host's clock, so the same
//! image and input give the same run.

mod acia;
mod atari;
mod attach;
mod bus;
mod c64;
mod call;
mod chip;
mod computer;
mod console;
pub mod decode;
mod devices;
mod firmware;
mod idle;
mod image;
mod interrupts;
mod lcd;
mod lcd_dots;
mod mc6850;
mod memory;
mod noise;
mod ns16550;
mod pia;
mod picture;
pub mod probe;
mod processor;
mod sheet;
mod spin;
mod stand_in;
mod stop;
mod storage;
#[cfg(test)]
mod tests;
mod uart;
mod via;
mod watch;
mod wires;

pub use computer::Computer;
pub use console::Keyboard;
pub use devices::PinChange;
pub use image::Image;
pub use memory::{Memory, cell_at};
pub use picture::Picture;
pub use stop::Stop;
pub use via::Ports;
pub use wires::CardKind;
