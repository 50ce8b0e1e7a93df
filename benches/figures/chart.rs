//! Draws the README's chart of speeds.

use std::fmt::Write;
use std::fs;

use crate::support::root;

const WIDTH: usize = 720;
const ROW: usize = 22;
/// Where the bars start, and the length of one that stands for the speed of oscar64.
const LEFT: usize = 270;
const UNIT: f64 = 260.0;

/// A title, and each system with its speed as a multiple of oscar64's.
pub type Group = (String, Vec<(&'static str, f64)>);

pub fn draw(groups: Vec<Group>) {
    let (mut shapes, mut y) = (String::new(), 0);
    for (title, mut bars) in groups {
        y += ROW + 8;
        writeln!(shapes, r#"<text x="12" y="{y}" font-weight="bold">{title}</text>"#).unwrap();
        bars.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        for (name, speed) in bars {
            y += ROW;
            let colour = if name.starts_with("Kiln") { "#d9480f" } else { "#868e96" };
            let length = (speed * UNIT).round() as usize;
            let (label, top, figure) = (LEFT - 8, y - 13, LEFT + length + 6);
            writeln!(
                shapes,
                r#"<text x="{label}" y="{y}" text-anchor="end">{name}</text>
<rect x="{LEFT}" y="{top}" width="{length}" height="16" fill="{colour}"/><text x="{figure}" y="{y}">{speed:.2}</text>"#
            )
            .unwrap();
        }
        y += 8;
    }
    let picture = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
{shapes}</svg>
"#,
        y + 8
    );
    fs::write(root("docs/pictures/speed.svg"), picture).expect("the chart can be written");
}
