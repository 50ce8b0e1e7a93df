//! What a build must tell kernel/handler.s, and learn from it, about interrupt handlers.

use super::Host;
use crate::foundations::text::Diagnostic;
use crate::stage2::optimizer::Runtime;
use crate::stage2::optimizer::record::Xt;

/// IRQ and NMI.
const LEVELS: u16 = 2;

impl Host<'_> {
    /// The level and the token of each handler that the source has installed.
    pub(super) fn handlers(&self) -> Vec<(u16, Xt)> {
        let at = |name| self.platform.kernel.symbol(name);
        let Some((low, high)) = at("handler_lo").zip(at("handler_hi")) else { return Vec::new() };
        let xt = |level| Xt(u16::from_le_bytes([low, high].map(|half| self.target.peek(half + level))));
        (0..LEVELS).map(|level| (level, xt(level))).filter(|(_, xt)| xt.0 > 0xFF).collect()
    }

    /// Says how many of the optimiser's registers to put aside. A handler that the build has
    /// installed needs only its own; any other may use the whole image's.
    pub(super) fn size_handlers(&mut self) -> Result<(), Diagnostic> {
        if !self.platform.board.has_interrupts() {
            return Ok(());
        }
        let kernel = self.platform.kernel;
        let all = Runtime::extent(self.registers).unwrap_or_default();
        self.target.poke(kernel.required("registers_used")?, all);
        for (level, xt) in self.handlers() {
            let own = Runtime::extent(self.words().summary(xt).clobbers);
            self.target.poke(kernel.required("handler_registers")? + level, own.unwrap_or(all));
        }
        Ok(())
    }

    /// For an image that has no prompt to go back to.
    pub(super) fn disable_break_key(&mut self) {
        self.platform
            .kernel
            .symbol("break_key")
            .into_iter()
            .for_each(|key| self.target.set_cell(key, u16::MAX));
    }
}
