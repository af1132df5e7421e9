//! Simulate, export, build and flash a serial character-LCD controller.

mod bitstream;
mod checkout;
mod commands;
mod device;
mod export;
mod files;
mod programmer;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Simulate, export, build and flash a serial character-LCD controller.
#[derive(Debug, Parser)]
#[command(name = "lcd-backpack", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Export the core as one Verilog file
    Verilog(commands::verilog::Args),
    /// Make a bitstream for a board
    Build(commands::build::Args),
    /// Make a bitstream and program a board with it
    Flash(commands::flash::Args),
    /// Run every check: format, clippy, docs, tests on all engines, proofs and synthesis
    Test(commands::test::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Verilog(args) => commands::verilog::run(&args),
        Command::Build(args) => commands::build::run(&args),
        Command::Flash(args) => commands::flash::run(&args),
        Command::Test(args) => commands::test::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
