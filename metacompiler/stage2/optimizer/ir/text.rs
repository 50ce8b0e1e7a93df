//! The text form of a function, for listings and for the verifier's complaints.

use std::fmt::{self, Display, Formatter};

use super::{Edge, Exit, Function, Inst, Op, Value, Var};
use crate::stage1::program::Xt;
use crate::stage2::optimizer::range::Range;

type NameOf<'a> = &'a dyn Fn(Xt) -> String;

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn lower(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

fn bounds(range: Range) -> String {
    let (start, end) = (range.start.cast_signed(), range.end().cast_signed());
    if range.span == u16::MAX { String::new() } else { format!("[{start} to {end}]") }
}

impl Display for Var {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Var(var) => var.fmt(f),
            Self::Const(value) => value.cast_signed().fmt(f),
        }
    }
}

impl Display for Edge {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.args.is_empty() {
            write!(f, "b{}", self.to)
        } else {
            write!(f, "b{}({})", self.to, list(&self.args))
        }
    }
}

impl Inst {
    fn write(&self, f: &mut Formatter, name_of: NameOf) -> fmt::Result {
        if !self.results.is_empty() {
            write!(f, "{} = ", list(&self.results))?;
        }
        let name = match &self.op {
            Op::Binary(binary) => lower(binary),
            Op::Compare(test) => lower(test),
            Op::Call(call) => {
                let after = call.after.map_or("?".to_owned(), |height| height.to_string());
                format!("call {} from height {} to {after}", name_of(call.target), call.height)
            }
            Op::Load(access) => format!("load({})", lower(access.width)),
            Op::Store(access) => format!("store({})", lower(access.width)),
            Op::Peek(position, range) => format!("peek({position}){}", bounds(*range)),
            Op::Argument(cell, range) => format!("argument({cell}){}", bounds(*range)),
            Op::Text(bytes) => format!("text({:?})", String::from_utf8_lossy(bytes)),
            Op::Within(range) => format!("within{}", bounds(*range)),
            op => lower(op),
        };
        write!(f, "{}", format!("{name} {}", list(&self.args)).trim_end())
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Named(self, &|xt| format!("item {}", xt.item.0)).fmt(f)
    }
}

impl Function {
    /// With the names of the words that it calls.
    pub fn text(&self, name_of: NameOf) -> String {
        Named(self, name_of).to_string()
    }
}

struct Named<'a>(&'a Function, NameOf<'a>);

impl Display for Named<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, block) in self.0.blocks.iter().enumerate() {
            writeln!(
                f,
                "{}:",
                Edge { to: index, args: block.params.iter().copied().map(Value::Var).collect() }
            )?;
            block.insts.iter().try_for_each(|inst| {
                f.write_str("  ").and_then(|()| inst.write(f, self.1)).and_then(|()| writeln!(f))
            })?;
            match &block.exit {
                Exit::Jump(edge) => writeln!(f, "  jump {edge}"),
                Exit::Branch(condition, [yes, no]) => {
                    writeln!(
                        f,
                        "  if {} {} then {yes} else {no}",
                        lower(condition.test),
                        list(condition.args)
                    )
                }
                Exit::Return(height) => writeln!(f, "  return at height {height}"),
                Exit::Unreachable => writeln!(f, "  unreachable"),
            }?;
        }
        Ok(())
    }
}
