//! The user's terminal: its modes, its keys and its lines.

use std::{
    io::{self, IsTerminal, Write},
    time::Duration,
};

use crossterm::{
    cursor::{Hide, MoveTo, Show},
    event::{self, Event, KeyCode, KeyModifiers},
    execute, queue,
    style::Print,
    terminal::{
        self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
        LeaveAlternateScreen,
    },
};
use lcd_backpack_sim::Keys;

/// What a key asks for.
pub enum Request {
    Press(Keys),
    PowerCycle,
    Quit,
}

/// The terminal, which is restored when dropped.
pub struct Terminal {
    has_keyboard: bool,
    size: (u16, u16),
    shown: Vec<String>,
}

impl Terminal {
    /// Takes over the terminal, unless there is none or this is a background job.
    pub fn open() -> io::Result<Option<Self>> {
        let foreground = rustix::termios::tcgetpgrp(io::stdout());
        let in_background = foreground.is_ok_and(|group| group != rustix::process::getpgrp());
        if !io::stdout().is_terminal() || in_background {
            return Ok(None);
        }
        let taken = Self {
            has_keyboard: io::stdin().is_terminal(),
            size: (0, 0),
            shown: Vec::new(),
        };
        if taken.has_keyboard {
            terminal::enable_raw_mode()?;
        }
        execute!(io::stdout(), EnterAlternateScreen, Hide, DisableLineWrap)?;
        Ok(Some(taken))
    }

    pub fn next_request(&self) -> io::Result<Option<Request>> {
        while self.has_keyboard && event::poll(Duration::ZERO)? {
            let Event::Key(key) = event::read()? else {
                continue;
            };
            let request = match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
                (KeyCode::Char('c'), true) | (KeyCode::Char('q' | 'Q'), false) => Request::Quit,
                (KeyCode::Char('p' | 'P'), false) => Request::PowerCycle,
                (KeyCode::Char(legend), false) => match legend.to_string().parse() {
                    Ok(keys) => Request::Press(keys),
                    Err(_) => continue,
                },
                _ => continue,
            };
            return Ok(Some(request));
        }
        Ok(None)
    }

    /// Shows the lines that `view` makes for so many columns and rows, writing only what changed.
    pub fn draw(&mut self, view: impl FnOnce(usize, usize) -> Vec<String>) -> io::Result<()> {
        let size = rustix::termios::tcgetwinsize(io::stdout()).map(|s| (s.ws_col, s.ws_row));
        let size = size.ok().filter(|s| s.0 > 0 && s.1 > 0).unwrap_or((80, 24));
        let mut out = Vec::new();
        if std::mem::replace(&mut self.size, size) != size {
            queue!(out, Clear(ClearType::All))?;
            self.shown.clear();
        }
        let mut lines = view(size.0.into(), size.1.into());
        lines.resize(size.1.into(), String::new());
        for (row, line) in (0..).zip(&lines) {
            if self.shown.get(usize::from(row)) != Some(line) {
                queue!(
                    out,
                    MoveTo(0, row),
                    Clear(ClearType::CurrentLine),
                    Print(line)
                )?;
            }
        }
        self.shown = lines;
        io::stdout().write_all(&out)?;
        io::stdout().flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // These fail only when the terminal is gone, and then nothing is left to restore.
        let _ = execute!(io::stdout(), EnableLineWrap, Show, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
}
