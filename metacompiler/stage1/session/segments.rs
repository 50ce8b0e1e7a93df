//! Deep recursion during a build. The host keeps the segments of kernel/deep.s, since RAM is the program's.

use super::state::{Resume, Served, Session};

/// More than any board has RAM for.
const MOST_SEGMENTS: usize = 1024;

impl Session<'_> {
    pub fn split_return_stack(&mut self) -> Served {
        if self.segments.len() == MOST_SEGMENTS {
            return Ok(self.throw(-5));
        }
        self.segments.push(self.machine.return_stack());
        self.machine.set_return_stack(&[]);
        Ok(Resume::At(self.platform.kernel.required("run_split")?))
    }

    /// A CATCH in a file that has included this one is not in `handler`.
    pub fn run_split_word(&mut self) -> Served {
        Ok(match self.sources.is_caught(&self.machine) {
            true => Resume::At(self.platform.kernel.required("run_under_catch")?),
            false => Resume::Proceed,
        })
    }

    pub fn join_return_stack(&mut self) -> Served {
        self.machine.set_return_stack(&self.segments.pop().unwrap_or_default());
        Ok(Resume::At(self.platform.kernel.required("throw")?))
    }
}
