//! The flags that choose the views.

use std::{net::TcpListener, path::PathBuf};

use anyhow::anyhow;
use lcd_backpack_hosts::listen_on_loopback;

use super::{
    lines::Lines,
    panel::Panel,
    plain::Plain,
    running::RunningModule,
    state_file::StateFile,
    terminal::{Footer, Terminal},
    view::View,
};

/// What goes to standard output while the module runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardOutput {
    /// The module, drawn over the whole terminal. With no terminal, a heading and then lines.
    Drawn,
    /// Lines only, which leave the terminal and its keyboard to the host.
    Lines,
    /// The same, above the module on the terminal's last rows.
    LinesAndFooter,
    /// Nothing, as it is kept for the JSON at the end.
    Json,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ViewFlags {
    /// Keep the JSON of `show --json` current in this file
    #[arg(long, value_name = "FILE")]
    pub state: Option<PathBuf>,

    /// Say what each command and each run of text means, and warn of mistakes
    #[arg(long)]
    explain: bool,

    /// Also show the module as a page on 127.0.0.1, and print its address
    #[arg(long)]
    web: bool,

    /// The page's TCP port; implies --web [default: any that is free]
    #[arg(long, value_name = "N")]
    web_port: Option<u16>,
}

impl ViewFlags {
    /// The page's port, if there is to be one. It is taken early, to refuse before any long wait.
    pub fn take_port(&self) -> anyhow::Result<Option<TcpListener>> {
        let port = self.web_port.or(self.web.then_some(0));
        port.map(listen_on_loopback).transpose().map_err(|error| {
            anyhow!(
                "cannot serve the page on {error}; \
                 give --web-port another, or use --web alone for any that is free"
            )
        })
    }

    /// Opens each view that was asked for, and the one on standard output.
    pub fn open(
        &self,
        module: &mut RunningModule,
        port: Option<TcpListener>,
        output: StandardOutput,
    ) -> anyhow::Result<Vec<Box<dyn View>>> {
        module.explained = self.explain.then(Vec::new);
        if self.explain || port.is_some() {
            module.start_commentary();
        }
        let mut views: Vec<Box<dyn View>> = Vec::new();
        if let Some(path) = &self.state {
            views.push(Box::new(StateFile::new(path.clone())));
        }
        if let Some(port) = port {
            views.push(Box::new(Panel::open(port, module.bench().module())?));
        }
        if output == StandardOutput::LinesAndFooter {
            views.push(Box::new(Footer::default()));
        }
        views.push(match output {
            StandardOutput::Drawn => match Terminal::open()? {
                Some(terminal) => Box::new(terminal),
                None => Box::new(Plain::default()),
            },
            StandardOutput::Lines | StandardOutput::LinesAndFooter => Box::new(Lines::new(true)),
            StandardOutput::Json => {
                module.remember_for_a_report();
                Box::new(Lines::new(false))
            }
        });
        Ok(views)
    }
}
