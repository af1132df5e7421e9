//! Simulate, export, build and flash a serial character-LCD controller.

mod checkout;
mod commands;
mod device;
mod export;
mod files;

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
    /// Run every check: format, clippy, docs, tests on all engines, proofs and synthesis
    Test(commands::test::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Verilog(args) => commands::verilog::run(&args),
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
