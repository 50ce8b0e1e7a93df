//! The debugger's state and what the user is typing in, one full screen out.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Clear, Paragraph};

use super::row::Row;
use super::{Debugger, data};
use crate::stage2::outputs::printable;

/// In columns and rows.
const SMALLEST: (u16, u16) = (40, 12);
const PROMPT: &str = "(kiln) ";
const KEYS: &str = "F5 continue  F7 step  F8 next  F9 out  F6 back  PgDn instruction  F1 help";
const KEYS_WHILE_MOVING: &str =
    "keys go to the console   Esc or Ctrl-C interrupts   PgUp enlarges the console";

/// What is on the screen beside the debugger's own state.
#[derive(Default)]
pub struct Screen {
    pub command: String,
    pub status: String,
    pub is_error: bool,
    /// A reply of several rows, which covers the panes, and how far it has been scrolled.
    pub reply: Vec<String>,
    pub scroll: usize,
    pub shows_only_console: bool,
}

impl Screen {
    pub fn draw(&mut self, frame: &mut Frame, debugger: &Debugger) {
        let whole = frame.area();
        if whole.width < SMALLEST.0 || whole.height < SMALLEST.1 {
            let need = format!("The debugger needs {}x{}.\nCtrl-] leaves.", SMALLEST.0, SMALLEST.1);
            return frame.render_widget(Paragraph::new(need), whole);
        }
        let status = wrap(&printable(&self.status), whole.width);
        let status_rows = status.len().clamp(1, 3) as u16;
        let [panes, status_area, command, keys] =
            Layout::vertical([Fill(1), Length(status_rows), Length(1), Length(1)]).areas(whole);
        if self.shows_only_console {
            console(frame, panes, debugger)
        } else {
            draw_panes(frame, panes, debugger)
        }
        self.draw_reply(frame, panes);
        let style = if self.is_error { Style::new().red().reversed() } else { Style::new().reversed() };
        frame.render_widget(Paragraph::new(lines(status)).style(style), status_area);
        frame.render_widget(
            Line::from(if debugger.is_moving() { KEYS_WHILE_MOVING } else { KEYS }).dim(),
            keys,
        );
        if !debugger.is_moving() {
            let line = Line::from(vec![PROMPT.bold(), printable(&self.command).into()]);
            let hidden = line.width().saturating_sub(usize::from(command.width) - 1).min(u16::MAX.into());
            frame.set_cursor_position(Position::new((line.width() - hidden) as u16, command.y));
            frame.render_widget(Paragraph::new(line).scroll((0, hidden as u16)), command);
        }
    }

    fn draw_reply(&mut self, frame: &mut Frame, panes: Rect) {
        if self.reply.is_empty() {
            return;
        }
        let height = (self.reply.len() + 1).min(panes.height.into());
        let hidden = self.reply.len() + 1 - height;
        self.scroll = self.scroll.min(hidden);
        let area = Rect { y: panes.bottom() - height as u16, height: height as u16, ..panes };
        frame.render_widget(Clear, area);
        let inner =
            pane(frame, area, if hidden > 0 { "Up and Down scroll, Esc closes" } else { "Esc closes" });
        frame.render_widget(Paragraph::new(lines(self.reply.iter().skip(self.scroll).take(height))), inner);
    }
}

fn draw_panes(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let (state, place) = (&debugger.state, debugger.shown_place());
    let [top, middle, bottom] = Layout::vertical([Fill(9), Fill(6), Fill(6)]).areas(area);
    // A row of 16 bytes of memory takes 70 columns, one of 8 takes 38, and one of 4 takes 22.
    let bytes: u16 = [16, 8].into_iter().find(|bytes| 2 * (4 * bytes + 6) <= area.width).unwrap_or(4);
    let [source, code] = Layout::horizontal([Fill(5), Fill(3)]).areas(top);
    let [stack, calls, registers] = Layout::horizontal([Fill(1), Fill(1), Length(20)]).areas(middle);
    let [terminal, memory] = Layout::horizontal([Fill(1), Length(4 * bytes + 6)]).areas(bottom);

    let file = place.map(|place| format!("Source: {}", state.trace.file_name(place.file)));
    let inner = pane(frame, source, file.as_deref().unwrap_or("Source"));
    match place {
        Some(place) => {
            draw_rows(frame, inner, &debugger.source_rows(place.file, place.line, inner.height.into()))
        }
        None => frame.render_widget(Line::from("There is none for this code.").dim(), inner),
    }

    let address = debugger.code_address();
    let generator =
        state.trace.program.part_at(address).map(|part| format!("Code: {}", part.generator.name()));
    let inner = pane(frame, code, generator.as_deref().unwrap_or("Code"));
    draw_rows(frame, inner, &debugger.code_rows(address, inner.height.into()));

    draw_stack(frame, stack, debugger);

    let inner = pane(frame, calls, "Calls");
    let words = debugger.backtrace().into_iter().enumerate().map(|(index, word)| {
        let place = word.place.map(|place| state.trace.position(place)).unwrap_or_default();
        let text = format!(
            "{}{} {}",
            word.name,
            word.remark.map(|remark| format!(" ({remark})")).unwrap_or_default(),
            place.rsplit('/').next().unwrap_or_default()
        );
        Row { margin: index.to_string(), text, is_current: index == debugger.selected, ..Row::default() }
    });
    draw_rows(
        frame,
        inner,
        &words.skip((debugger.selected + 1).saturating_sub(inner.height.into())).collect::<Vec<_>>(),
    );

    let inner = pane(frame, registers, "Registers");
    frame.render_widget(Paragraph::new(lines(state.register_rows())), inner);

    console(frame, terminal, debugger);
    let memory = match state.computer.lcd() {
        Some(rows) => {
            let [display, rest] = Layout::vertical([Length(rows.len() as u16 + 1), Fill(1)]).areas(memory);
            let inner = pane(frame, display, "Display");
            let rows = lines(rows).into_iter().map(|line| Line::from(line.to_string().black().on_green()));
            frame.render_widget(Paragraph::new(Vec::from_iter(rows)), inner);
            rest
        }
        None => memory,
    };
    let inner = pane(frame, memory, "Memory");
    let rows =
        state.memory_rows(debugger.memory_at, usize::from(bytes) * usize::from(inner.height), bytes.into());
    frame.render_widget(Paragraph::new(lines(rows)), inner);
}

/// The top comes first, after what is in registers.
fn draw_stack(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let cells = debugger.state.stack();
    let depth = cells.as_ref().map(|cells| format!(": {}", cells.len())).unwrap_or_default();
    let remark = if debugger.is_in_optimised_code() { ", may lag" } else { "" };
    let inner = pane(frame, area, &format!("Data stack{depth}{remark}"));
    let notes = lines(debugger.stack_notes()).into_iter().map(Stylize::yellow);
    let cells = cells.map_or_else(
        |why| wrap(&format!("It {why}."), inner.width),
        |cells| cells.iter().rev().map(|&cell| format!("{:>12}", data::cell(cell))).collect(),
    );
    let floats = debugger.state.float_line().map(|line| wrap(&line, inner.width)).unwrap_or_default();
    let floats = lines(floats).into_iter().map(Stylize::cyan);
    frame.render_widget(Paragraph::new(notes.chain(floats).chain(lines(cells)).collect::<Vec<_>>()), inner);
}

/// Long lines are wrapped, and the cursor's is kept in view.
fn console(frame: &mut Frame, area: Rect, debugger: &Debugger) {
    let inner = pane(frame, area, "Console");
    let (console, width) = (&debugger.state.console, usize::from(inner.width.max(1)));
    let ((cursor_row, column), mut rows, mut cursor) = (console.cursor(), Vec::new(), 0);
    for (index, row) in console.rows().iter().enumerate() {
        let start = rows.len();
        rows.extend(wrap(row, inner.width));
        if index == cursor_row {
            cursor = start + column / width;
            rows.resize(rows.len().max(cursor + 1), String::new());
        }
    }
    let first = rows.len().saturating_sub(inner.height.into()).min(cursor);
    frame.render_widget(Paragraph::new(lines(&rows[first..])), inner);
    if debugger.is_moving() {
        frame.set_cursor_position(Position::new(
            inner.x + (column % width) as u16,
            inner.y + (cursor - first) as u16,
        ));
    }
}

/// Draws a title above, and a line on the left unless that is the screen's edge. Gives the room inside.
fn pane(frame: &mut Frame, area: Rect, title: &str) -> Rect {
    let borders = if area.x == 0 { Borders::TOP } else { Borders::TOP | Borders::LEFT };
    let title = Span::styled(format!(" {} ", printable(title)), Style::new().cyan().bold().not_dim());
    let block = Block::new().borders(borders).border_style(Style::new().dim()).title(title);
    frame.render_widget(&block, area);
    block.inner(area)
}

/// The text moves left as far as it must to show the highlight.
fn draw_rows(frame: &mut Frame, area: Rect, rows: &[Row]) {
    let overflow = |row: &Row| {
        let [before, word, _] = row.parts().map(|part| part.chars().count());
        (3 + row.margin.len() + before + word + 1).saturating_sub(area.width.into()).min(before)
    };
    let shift = rows.iter().map(overflow).max().unwrap_or(0);
    let line = |row: &Row| {
        let mut left = shift;
        let [before, word, after] = row.parts().map(|part| {
            let rest: String = part.chars().skip(left).collect();
            left = left.saturating_sub(part.chars().count());
            rest
        });
        let margin = format!("{}{}", row.margin, if shift > 0 { '<' } else { ' ' });
        let line = Line::from(vec![
            row.marks().red(),
            margin.dim(),
            before.into(),
            word.yellow().reversed(),
            after.into(),
        ]);
        if row.is_current { line.bold() } else { line }
    };
    frame.render_widget(Paragraph::new(rows.iter().map(line).collect::<Vec<_>>()), area);
}

fn lines(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Line<'static>> {
    rows.into_iter().map(|row| Line::from(printable(row.as_ref()))).collect()
}

/// An empty text is still one row.
fn wrap(text: &str, width: u16) -> Vec<String> {
    let characters: Vec<_> = text.chars().collect();
    let rows: Vec<String> = characters.chunks(width.max(1).into()).map(String::from_iter).collect();
    if rows.is_empty() { vec![String::new()] } else { rows }
}
