//! The text form of a function, for listings and for the verifier's complaints.

use std::fmt::{self, Display, Formatter};

use super::{Edge, Exit, Function, Inst, Op, Value, Var};

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn lower(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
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

impl Display for Inst {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.results.is_empty() {
            write!(f, "{} = ", list(&self.results))?;
        }
        let name = match &self.op {
            Op::Binary(binary) => lower(binary),
            Op::Compare(test) => lower(test),
            Op::Call(call) => {
                let after = call.after.map_or("?".to_owned(), |height| height.to_string());
                format!("call ${:04x} from height {} to {after}", call.target.0, call.height)
            }
            op => lower(op),
        };
        write!(f, "{}", format!("{name} {}", list(&self.args)).trim_end())
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, block) in self.blocks.iter().enumerate() {
            writeln!(
                f,
                "{}:",
                Edge { to: index, args: block.params.iter().copied().map(Value::Var).collect() }
            )?;
            block.insts.iter().try_for_each(|inst| writeln!(f, "  {inst}"))?;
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
