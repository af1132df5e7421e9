//! A program that writes to a serial port, whose bytes go out on the module's bus.

#[cfg_attr(not(unix), path = "no_pseudo_terminal.rs")]
mod pseudo_terminal;
mod socket;

use std::{io, time::Duration};

use lcd_backpack_hdl::{
    Baud,
    explain::{Explainer, Restart},
};
use lcd_backpack_sim::{Bench, Route, pitfalls};
pub use pseudo_terminal::{Link, PseudoTerminal};
pub use socket::{Socket, listen_on_loopback};

use crate::real_host::{RealHost, Turn};

/// About how long a turn lasts.
const TURN: Duration = Duration::from_millis(2);

/// Where a program reaches the module's serial line.
pub trait SerialPort {
    /// What the program opens.
    fn name(&self) -> String;

    /// Takes what the program has written, up to `most`. The rest waits, and holds the program back.
    ///
    /// # Errors
    ///
    /// When the system refuses. A program that has gone away is no error.
    fn read(&mut self, most: usize) -> io::Result<Vec<u8>>;

    /// As on a real port, replies are lost once a program that never reads has a full buffer.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The rate that the program has set, if this port has one.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    fn baud(&self) -> io::Result<Option<Baud>>;
}

/// The programs behind one or more ports, which share the module's line.
pub struct SerialHost {
    /// The one that has sent last comes first.
    ports: Vec<Box<dyn SerialPort>>,
    name: String,
    /// Follows the commands that change the module's rate, for a port that has none of its own.
    module: Explainer,
}

impl SerialHost {
    /// For the module on `bench`, which has received nothing yet.
    pub fn new(ports: Vec<Box<dyn SerialPort>>, bench: &Bench) -> Self {
        let (names, it): (Vec<_>, _) = (ports.iter().map(|it| it.name()).collect(), bench.module());
        Self {
            name: Some(names.join(" and "))
                .filter(|it| !it.is_empty())
                .unwrap_or("no port".into()),
            ports,
            module: Explainer::new(bench.config(), it.dialect, it.mode, it.size),
        }
    }

    /// The next bytes of the port that has sent last, or else of another.
    fn read(&mut self, most: usize) -> io::Result<Vec<u8>> {
        for place in 0..self.ports.len() {
            let bytes = self.ports[place].read(most)?;
            if !bytes.is_empty() {
                self.ports.swap(0, place);
                return Ok(bytes);
            }
        }
        Ok(Vec::new())
    }
}

impl RealHost for SerialHost {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn take_turn(&mut self, bench: &mut Bench) -> anyhow::Result<Turn> {
        let most = TURN.div_duration_f64(bench.host().time_for(1)).max(1.0);
        let bytes = match bench.status().ready {
            true => self.read(most as usize)?,
            false => Vec::new(),
        };
        // Asked after the read, as a program sets its rate before it writes.
        let own_rate = self.ports.first().map_or(Ok(None), |port| port.baud())?;
        self.module.advance(bench.now());
        bench.host_mut().baud = own_rate.unwrap_or(self.module.baud());
        if bytes.is_empty() {
            return Ok(Turn::Passed);
        }
        let is_followed = own_rate.is_none() && bench.host().route == Route::Uart;
        for piece in bytes.chunks(if is_followed { 1 } else { bytes.len() }) {
            // A serial port cannot pass on an I2C refusal.
            let _ = bench.try_send(piece);
            piece
                .iter()
                .for_each(|&byte| self.module.byte(bench.now(), byte));
            bench.host_mut().baud = own_rate.unwrap_or(self.module.baud());
        }
        // Only its rate is wanted, and what it says of the bytes must not pile up.
        self.module.limit(0);
        self.module.take_lines();
        Ok(Turn::Took(bytes))
    }

    fn hear(&mut self, replies: &[u8]) -> anyhow::Result<()> {
        Ok(self
            .ports
            .iter_mut()
            .try_for_each(|port| port.write(replies))?)
    }

    fn module_restarts(&mut self, at: Duration, how: Restart) {
        self.module.restart(at, how);
    }

    /// The pins do not tell the rate in force, so this goes by the factory rate.
    fn notices(&self, bench: &Bench) -> Vec<String> {
        let factory = bench.module().mode.baud;
        let set = self.ports.iter().filter_map(|port| port.baud().ok()?);
        let others = set.filter(|&baud| bench.host().route == Route::Uart && baud != factory);
        if bench.module().mode.finds_baud {
            return others
                .filter_map(|baud| pitfalls::unfindable_rate(baud, bench.config().clock()))
                .collect();
        }
        let notice = |baud| {
            format!("the program set {baud} baud; the module's is {factory} unless it was changed")
        };
        others.map(notice).collect()
    }
}
