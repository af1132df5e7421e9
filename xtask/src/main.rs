//! Simulate, export, build and flash a serial character-LCD controller.

mod bench;
mod bitstream;
mod checkout;
mod commands;
mod device;
mod export;
mod files;
mod programmer;
mod session;
mod virtual_module;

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
    /// Power up the simulated module, send it some input and print its screen
    Show(commands::show::Args),
    /// Run a virtual module on a pseudo-terminal, for your own program to drive
    Serve(commands::serve::Args),
    /// Run scenario files as waveform tests
    Sim(commands::sim::Args),
    /// Export the core as one Verilog file
    Verilog(commands::verilog::Args),
    /// Make a bitstream for a board
    Build(commands::build::Args),
    /// Make a bitstream and program a board with it
    Flash(commands::flash::Args),
    /// Measure speed, latency and size against their targets
    Bench(commands::bench::Args),
    /// Run every check: format, clippy, docs, tests on all engines, proofs and synthesis
    Test(commands::test::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Show(args) => commands::show::run(&args),
        Command::Serve(args) => commands::serve::run(&args),
        Command::Sim(args) => commands::sim::run(&args),
        Command::Verilog(args) => commands::verilog::run(&args),
        Command::Build(args) => commands::build::run(&args),
        Command::Flash(args) => commands::flash::run(&args),
        Command::Bench(args) => commands::bench::run(&args),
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

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_two_flags_clash() {
        super::Cli::command().debug_assert();
    }
}
