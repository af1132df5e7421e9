//! What the host sends: the flags that `show` and `identify` share.

mod capture;
mod mismatch;
mod picks;
mod slips;

use std::{
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, anyhow, bail};
pub use capture::{CaptureFile, Replay};
use lcd_backpack_captures::{ByteList, is_capture};

use lcd_backpack_sim::{Module, pitfalls};
use lcd_backpack_text::files as text_files;

#[derive(Debug, clap::Args)]
pub struct Source {
    /// What your program sends, in single quotes. Write any byte as \xNN; \r, \n, \t, \e, \0, \\ and octal such as \376 work too
    #[arg(group = "input")]
    pub text: Option<String>,
    /// Send this file, byte for byte; - is standard input
    #[arg(long, group = "input")]
    pub file: Option<PathBuf>,
    /// Play what a logic analyser or an oscilloscope recorded: a CSV, a sigrok .sr or a VCD
    #[arg(long, group = "input", value_name = "FILE")]
    pub replay: Option<PathBuf>,
    /// The text or the file is a list of bytes, such as 'FE 01 48 69', a C array, or the output of xxd or hexdump -C
    #[arg(long, conflicts_with = "replay")]
    pub hex: bool,
    #[command(flatten)]
    pub reading: capture::Options,
}

/// An input that is not a capture.
pub enum Message {
    Text(String),
    File {
        name: String,
        bytes: Vec<u8>,
    },
    /// Either of those, read with `--hex`.
    List(ByteList),
}

impl Source {
    /// The file's bytes, or else the text, which may be empty.
    pub fn message(&self) -> anyhow::Result<Message> {
        let message = self.as_given()?;
        match &message {
            Message::Text(text) if self.hex => {
                if let Some(slip) = slips::names_a_file(text) {
                    bail!(slip);
                }
                let list = ByteList::read(text.as_bytes());
                Ok(Message::List(list.context("--hex cannot read the text")?))
            }
            Message::File { name, bytes } if self.hex => {
                let list = ByteList::read(bytes).map_err(|error| match is_capture(bytes) {
                    true => anyhow!("{error}; {}", slips::USE_REPLAY),
                    false => error.into(),
                });
                let list = list.with_context(|| format!("--hex cannot read {name}"))?;
                Ok(Message::List(list))
            }
            _ => Ok(message),
        }
    }

    fn as_given(&self) -> anyhow::Result<Message> {
        let Some(path) = &self.file else {
            return Ok(Message::Text(self.text.clone().unwrap_or_default()));
        };
        let (name, bytes) = match path == Path::new("-") {
            true => (
                "standard input".to_owned(),
                text_files::read_all(io::stdin(), text_files::MOST_MIB_TO_SEND),
            ),
            false => (
                path.display().to_string(),
                text_files::read_file(path, text_files::MOST_MIB_TO_SEND),
            ),
        };
        let bytes = bytes.with_context(|| format!("cannot read {name}"))?;
        Ok(Message::File { name, bytes })
    }
}

impl Message {
    /// What this module is sent.
    pub fn bytes(&self, module: Module) -> anyhow::Result<Vec<u8>> {
        match self {
            Self::Text(text) => Ok(module.encode(text)?),
            Self::File { bytes, .. } => Ok(bytes.clone()),
            Self::List(list) => Ok(list.bytes.clone()),
        }
    }

    /// A warning if that is probably not what was meant.
    pub fn pitfall(&self, module: Module) -> Option<String> {
        let dialect = module.dialect;
        let unwrapped = |contents: &[u8]| {
            let bytes = slips::is_plain(contents).then(|| self.bytes(module).ok())??;
            slips::needs_wrapping(dialect, &bytes)
        };
        match self {
            Self::Text(text) => slips::names_a_file(text)
                .or_else(|| pitfalls::octal_lookalike(text))
                // Escapes give bytes as it is.
                .or_else(|| slips::lists_bytes(text.as_bytes()).filter(|_| !text.contains('\\')))
                .or_else(|| unwrapped(text.as_bytes())),
            Self::File { name, bytes } => slips::holds_a_capture(bytes)
                .or_else(|| slips::lists_bytes(bytes))
                .or_else(|| unwrapped(bytes))
                .or_else(|| pitfalls::unicode_in_raw_bytes(dialect, bytes))
                .map(|it| format!("{name}: {it}")),
            Self::List(list) => list.doubt.map(str::to_owned),
        }
    }

    /// Drops the bytes after the first `most`, and tells how many there were if any are lost.
    pub fn truncate(&mut self, most: usize) -> Option<usize> {
        let (Self::File { bytes, .. } | Self::List(ByteList { bytes, .. })) = self else {
            // A command line is short enough.
            return None;
        };
        let all = bytes.len();
        bytes.truncate(most);
        (all > most).then_some(all)
    }
}
