//! A call tree in, a flame graph out: an SVG with a bar for each path of calls, as wide as its
//! cycles, on top of its caller's. It has no script; each bar has a tooltip.

use std::cmp::Reverse;
use std::fmt::Write;

use super::Profiler;
use super::report::share;
use super::tree::Tree;
use crate::stage2::outputs::printable;
use crate::tools::trace::Author;

/// In pixels.
const WIDTH: f64 = 960.0;
const MARGIN: f64 = 10.0;
const HEADING: f64 = 52.0;
const ROW: f64 = 20.0;
const CHARACTER: f64 = 7.3;
const NARROWEST: f64 = 0.2;

const KINDS: [(Author, &str, &str); 3] = [
    (Author::User, "#f6a04d", "your words"),
    (Author::System, "#8fc1e3", "the system"),
    (Author::Machine, "#c9ced4", "assembly"),
];

pub fn flame_graph(profiler: &Profiler, title: &str) -> String {
    let (nodes, totals) = (&profiler.tree.nodes, profiler.tree.totals());
    let scale = (WIDTH - 2.0 * MARGIN) / totals[Tree::ROOT].max(1) as f64;
    let mut bars = Vec::new();
    let mut pending = vec![(Tree::ROOT, MARGIN, 0)];
    while let Some((node, mut left, level)) = pending.pop() {
        let mut children = nodes[node].children.clone();
        children.sort_by_key(|&child| Reverse(totals[child]));
        for child in children.into_iter().filter(|&child| totals[child] as f64 * scale >= NARROWEST) {
            bars.push((child, left, level + 1));
            pending.push((child, left, level + 1));
            left += totals[child] as f64 * scale;
        }
    }
    let bottom = HEADING + ROW * f64::from(bars.iter().map(|bar| bar.2).max().unwrap_or(0));
    let mut svg = heading(title, bottom + MARGIN);
    for (node, x, level) in bars {
        let (routine, cycles) = (&profiler.routines.all[nodes[node].routine], totals[node]);
        let (y, width) = (bottom - ROW * f64::from(level), cycles as f64 * scale);
        let colour = KINDS.iter().find(|kind| kind.0 == routine.author).map_or("none", |kind| kind.1);
        let tip = format!("{}: {cycles} cycles, {}", routine.name, share(cycles, totals[Tree::ROOT]));
        let _ = write!(svg, "<g><title>{}</title>", escape(&tip));
        let _ = write!(svg, r#"<rect x="{x:.2}" y="{y}" width="{width:.2}" height="{ROW}" fill="{colour}" "#);
        let _ = write!(svg, r#"stroke="white" stroke-width="{:.2}"/>"#, (width / 4.0).min(1.0));
        if let Some(label) = label(&routine.name, width) {
            let _ = write!(svg, r#"<text x="{:.2}" y="{}">{}</text>"#, x + 3.0, y + 14.0, escape(&label));
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn heading(title: &str, height: f64) -> String {
    let mut svg = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="monospace" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="22" font-size="15">{}</text>
"#,
        escape(title)
    );
    let mut x = MARGIN;
    for (_, colour, name) in KINDS {
        let _ = write!(svg, r#"<rect x="{x:.0}" y="32" width="10" height="10" fill="{colour}"/>"#);
        let _ = writeln!(svg, r#"<text x="{:.0}" y="41">{name}</text>"#, x + 14.0);
        x += 34.0 + CHARACTER * name.len() as f64;
    }
    svg
}

/// As much of a name as fits.
fn label(name: &str, width: f64) -> Option<String> {
    match ((width - 5.0) / CHARACTER) as usize {
        room if name.chars().count() <= room => Some(name.to_owned()),
        0..3 => None,
        room => Some(name.chars().take(room - 1).chain(['…']).collect()),
    }
}

/// XML allows neither control characters nor the last two of the first plane.
fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
