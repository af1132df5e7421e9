//! Value change dumps. Every bit is a wire of its own, since PulseView reads no vectors.

use std::{
    io::{self, Write},
    time::Duration,
};

use lcd_backpack_hdl::Config;
use vcd::{IdCode, TimescaleUnit, Writer};

use super::Format;
use crate::pins::{Inputs, Outputs};

pub(super) struct Vcd<W: Write> {
    writer: Writer<W>,
    nanos_per_tick: u64,
    /// For each port, its bits from the highest, the order in which GTKWave joins them. A port
    /// that this core lacks has none.
    wires: Vec<Vec<IdCode>>,
    levels: Option<(Inputs, Outputs)>,
    written_tick: Option<u64>,
    tick: u64,
}

fn words((inputs, outputs): (Inputs, Outputs)) -> impl Iterator<Item = u64> {
    inputs.words().into_iter().chain(outputs.words())
}

impl<W: Write> Vcd<W> {
    pub fn new(to: W, config: &Config) -> io::Result<Self> {
        // PulseView keeps a sample for every tick, so take the coarsest that shows each cycle.
        let quarter_period = (250_000_000 / config.clock().get()).clamp(1, 1000);
        let nanos_per_tick = 10_u32.pow(quarter_period.ilog10());
        let mut writer = Writer::new(to);
        writer.version(concat!("lcd-backpack ", env!("CARGO_PKG_VERSION")))?;
        match nanos_per_tick {
            1000 => writer.timescale(1, TimescaleUnit::US)?,
            nanos => writer.timescale(nanos, TimescaleUnit::NS)?,
        }
        writer.add_module("lcd_backpack")?;
        let mut wires = Vec::new();
        let absent = config.absent_ports();
        for port in Inputs::PORTS.into_iter().chain(Outputs::PORTS) {
            let wire = |bit| match port.bits {
                1 => writer.add_wire(1, port.name),
                _ => writer.add_wire(1, &format!("{}[{bit}]", port.name)),
            };
            let bits = (0..port.bits)
                .rev()
                .filter(|_| !absent.contains(&port.name));
            wires.push(bits.map(wire).collect::<io::Result<_>>()?);
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Self {
            writer,
            nanos_per_tick: nanos_per_tick.into(),
            wires,
            levels: None,
            written_tick: None,
            tick: 0,
        })
    }
}

impl<W: Write + Send> Format for Vcd<W> {
    fn write(&mut self, at: Duration, inputs: &Inputs, outputs: &Outputs) -> io::Result<()> {
        self.tick = at.as_nanos() as u64 / self.nanos_per_tick;
        let now = (*inputs, *outputs);
        let before = self.levels.replace(now);
        if before == Some(now) {
            return Ok(());
        }
        // The first levels stand for the reset before them too.
        let tick = before.map_or(0, |_| self.tick);
        if self.written_tick.replace(tick) != Some(tick) {
            self.writer.timestamp(tick)?;
        }
        let old_words = words(before.unwrap_or(now));
        for ((new, old), wires) in words(now).zip(old_words).zip(&self.wires) {
            for (bit, &wire) in wires.iter().rev().enumerate() {
                if before.is_none() || (new ^ old) >> bit & 1 == 1 {
                    self.writer.change_scalar(wire, new >> bit & 1 == 1)?;
                }
            }
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.writer.timestamp(self.tick + 1)?;
        self.writer.flush()
    }
}
