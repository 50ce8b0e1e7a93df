//! The items that the source makes, the addresses that it sees them at, and which of them HERE is in.

mod addresses;
mod blocks;
mod here;
mod items;
mod lot;

pub use addresses::{Addresses, Vantage};
pub use here::{Checkpoint, Filling, Shortage, Spaces};
