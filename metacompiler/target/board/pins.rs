//! What hangs on a VIA's pins: text such as `"via.PB6"` in, pins that have one use each out.

use std::fmt;

use super::table::{Table, Value};
use crate::foundations::text::Diagnostic;

/// A pin of a VIA. Displays as `PB6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// The VIA's address.
    pub via: u16,
    /// 0 to 7 for port B, and 8 to 15 for port A, in the order of their registers.
    pub number: u8,
}

impl Pin {
    /// Its bit among both ports.
    pub fn mask(self) -> u16 {
        1 << self.number
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P{}{}", if self.number < 8 { 'B' } else { 'A' }, self.number % 8)
    }
}

/// A board's VIAs, by name and address, and the pins that are taken, with the keys that took them.
#[derive(Default)]
pub struct Pins {
    pub vias: Vec<(String, u16)>,
    taken: Vec<(Pin, String)>,
}

impl Pins {
    pub fn take_one(&mut self, value: &Value) -> Result<Pin, Diagnostic> {
        match self.take(value)? {
            (pin, 1) => Ok(pin),
            _ => Err(value.error(format!("`{}` must be a single pin", value.key()))),
        }
    }

    /// The lowest of a run of pins in one port, and their number.
    fn take(&mut self, value: &Value) -> Result<(Pin, u8), Diagnostic> {
        let malformed = || {
            value
                .error(format!("`{}` must name a VIA and its pins", value.key()))
                .help("write one pin as \"via.PA0\", and several of a port as \"via.PB0-PB3\"")
        };
        let (name, run) = value.text()?.rsplit_once('.').ok_or_else(malformed)?;
        let Some(&(_, via)) = self.vias.iter().find(|(known, _)| known == name) else {
            let names = self.vias.iter().map(|(known, _)| known.as_str());
            return Err(value.error(format!("there is no 6522 named `{name}`")).suggest(name, names));
        };
        let pin = |text: &str| {
            let mut all = (0..16).map(|number| Pin { via, number });
            all.find(|pin| pin.to_string().eq_ignore_ascii_case(text.trim())).ok_or_else(malformed)
        };
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let (first, last) = (pin(first)?, pin(last)?);
        if first.number > last.number || first.number / 8 != last.number / 8 {
            return Err(malformed());
        }
        for pin in (first.number..=last.number).map(|number| Pin { via, number }) {
            if let Some((_, user)) = self.taken.iter().find(|(taken, _)| *taken == pin) {
                return Err(value.error(format!("{pin} of `{name}` is already used for `{user}`")));
            }
            self.taken.push((pin, value.key().to_owned()));
        }
        Ok((first, last.number - first.number + 1))
    }
}

/// A character display with an HD44780, on the pins of one VIA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lcd {
    pub columns: u8,
    pub rows: u8,
    /// The lowest of the data pins.
    pub data: Pin,
    /// 8, or 4 if only D4-D7 are wired.
    pub bits: u8,
    pub enable: Pin,
    pub rs: Pin,
    /// `None` if R/W is tied low.
    pub rw: Option<Pin>,
}

impl Lcd {
    pub(super) const KEYS: &[&str] = &["kind", "columns", "rows", "data", "enable", "rs", "rw"];
    const CHARACTERS: u32 = 80;

    pub(super) fn read(table: &Table, pins: &mut Pins) -> Result<Self, Diagnostic> {
        table.allow(Self::KEYS)?;
        let value = table.required("rows")?;
        let rows = value.number(1..=4).ok().filter(|&rows| rows != 3);
        let rows = rows.ok_or_else(|| value.error("`rows` must be 1, 2 or 4"))?;
        let columns = table.required("columns")?.number(1..=Self::CHARACTERS / rows)?;

        let value = table.required("data")?;
        let (data, bits @ (4 | 8)) = pins.take(&value)? else {
            return Err(value.error("`data` must be 8 pins, for D0-D7, or 4, for D4-D7"));
        };
        let mut control = |value: Value| match pins.take_one(&value)? {
            pin if pin.via == data.via => Ok(pin),
            _ => Err(value.error("all of a display's pins must be on one VIA")),
        };
        Ok(Self {
            columns: columns as u8,
            rows: rows as u8,
            data,
            bits,
            enable: control(table.required("enable")?)?,
            rs: control(table.required("rs")?)?,
            rw: table.optional("rw").map(control).transpose()?,
        })
    }

    /// The data pins among both ports.
    pub fn data_mask(&self) -> u16 {
        ((1 << self.bits) - 1) << self.data.number
    }
}
