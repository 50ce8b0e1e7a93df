//! What the kernel has only for a build that asks for a module, since it changes the kernel here and there.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Additions {
    pub tasks: bool,
    pub floats: bool,
    /// Whether the routines for floats are the short ones.
    pub compact: bool,
}

impl Additions {
    pub const FLOAT_MODULE: &str = "float";

    /// These, and what a module needs in a build that is for size or not.
    pub fn with_module(self, name: &str, is_for_size: bool) -> Self {
        let floats = self.floats || name == Self::FLOAT_MODULE;
        Self { tasks: self.tasks || name == "tasks", floats, compact: self.compact || floats && is_for_size }
    }

    /// Those of a kernel, by the values of its symbols.
    pub fn of_kernel(is_set: impl Fn(&str) -> bool) -> Self {
        Self { tasks: is_set("TASKS"), floats: is_set("FLOATS"), compact: is_set("COMPACT") }
    }
}
