//! What a step does.

use std::{path::Path, time::Duration};

use lcd_backpack_hdl::explain::Restart;
use lcd_backpack_text::files;

use super::{
    document::{Result, Table, Value},
    setup::{self, HOST_KEYS, HostChange},
    sketch::ScenarioHost,
};
use crate::{
    bench::{Bench, Nack, Settle},
    host::{Host, Route},
    models::{Keys, LcdFault},
    straps::{Module, Straps},
};

const MOST_READ: usize = 4096;

pub(super) const ACTION_KEYS: [&str; 17] = [
    "send",
    "send_file",
    "wait",
    "settle",
    "host",
    "uart_low",
    "bad_frame",
    "i2c_write",
    "i2c_read",
    "spi",
    "stream",
    "keys",
    "straps",
    "power_cycle",
    "reset",
    "factory_reset",
    "lcd_fault",
];

/// What reading a step depends on.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub folder: &'a Path,
    /// The wait that follows a restart by default.
    pub after: Duration,
    /// The module that hears this step.
    pub module: Module,
}

#[derive(Clone, Debug)]
pub(super) enum Action {
    Send(Vec<u8>),
    Wait(Duration),
    Settle(Settle),
    Host(HostChange),
    UartLow(Duration),
    BadFrame(Vec<u8>),
    I2c {
        write: Option<Vec<u8>>,
        read: Option<usize>,
    },
    Spi {
        bytes: Vec<u8>,
        bits: usize,
    },
    Stream(Vec<u8>),
    Keys(Keys),
    Straps(Straps),
    Restart {
        /// `None` is a reset of the core alone.
        how: Option<Restart>,
        then: Duration,
    },
    LcdFault(LcdFault),
}

impl Action {
    /// The step's action, if it has one.
    pub fn read(step: &Table, context: Context) -> Result<Option<Self>> {
        let joined = |key: &str| key == "i2c_read" && step.get("i2c_write").is_some();
        let mut given = (ACTION_KEYS.into_iter().filter(|key| !joined(key)))
            .filter_map(|key| Some((key, step.get(key)?)));
        if let (Some(bits), None) = (step.get("bits"), step.get("spi")) {
            return Err(bits.problem("`bits` belongs beside `spi`"));
        }
        match (given.next(), given.next()) {
            (None, _) => Ok(None),
            (Some((key, value)), None) => Self::named(key, value, step, context).map(Some),
            (Some((first, a)), Some((second, b))) => {
                let later = if a.at > b.at { a } else { b };
                Err(later.problem(format!(
                    "a step has one action; put `{first}` and `{second}` each under a [[step]]"
                )))
            }
        }
    }

    fn named(key: &str, value: Value, step: &Table, context: Context) -> Result<Self> {
        let bytes = |value: Value| value.bytes_for(context.module);
        let restart = |how| {
            let then = match value.toml.as_bool() {
                Some(true) => context.after,
                Some(false) => return Err(value.wrong("true, or the time to wait afterwards")),
                None => value.time()?,
            };
            Ok(Self::Restart { how, then })
        };
        Ok(match key {
            "send" => Self::Send(bytes(value)?),
            "send_file" => Self::Send(value.file(context.folder, files::MOST_MIB_TO_SEND)?),
            "wait" => Self::Wait(value.time()?),
            "settle" => Self::Settle(value.choice(&[
                ("lcd", Settle::Lcd),
                ("notes", Settle::Notes),
                ("saves", Settle::Saves),
                ("all", Settle::All),
            ])?),
            "host" => Self::Host(HostChange::read(&value.table(&HOST_KEYS)?)?),
            "uart_low" => Self::UartLow(value.time()?),
            "bad_frame" => Self::BadFrame(bytes(value)?),
            "i2c_write" | "i2c_read" => Self::I2c {
                write: step.read("i2c_write", bytes)?,
                read: step.read("i2c_read", |count| count.whole(1..=MOST_READ))?,
            },
            "spi" => {
                let bytes = bytes(value)?;
                let all = 8 * bytes.len();
                let bits = step.read("bits", |bits| bits.whole(0..=all))?;
                let bits = bits.unwrap_or(all);
                Self::Spi { bytes, bits }
            }
            "stream" => Self::Stream(bytes(value)?),
            "keys" => Self::Keys(value.parsed()?),
            "straps" => Self::Straps(setup::straps(value)?),
            "power_cycle" => restart(Some(Restart::PowerCycle))?,
            "reset" => restart(None)?,
            "factory_reset" => restart(Some(Restart::FactoryReset))?,
            _ => Self::LcdFault(value.choice(&[
                ("stray-pulse", LcdFault::StrayPulse),
                ("power-cycle", LcdFault::PowerCycle),
                ("scramble", LcdFault::Scramble),
                ("unplug", LcdFault::Unplug),
                ("plug", LcdFault::Plug),
            ])?),
        })
    }

    /// Where this sends bytes, if it does.
    pub fn route(&self, host: &Host) -> Option<Route> {
        match self {
            Self::Send(_) => Some(host.route),
            Self::BadFrame(_) => Some(Route::Uart),
            Self::I2c { .. } => Some(Route::I2c),
            Self::Spi { .. } => Some(Route::Spi),
            Self::Stream(_) => Some(Route::Stream),
            _ => None,
        }
    }

    /// Whether it takes the host's lines, or changes what they lead to.
    pub fn is_the_hosts(&self) -> bool {
        !matches!(
            self,
            Self::Wait(_)
                | Self::Settle(_)
                | Self::Keys(_)
                | Self::Restart { .. }
                | Self::LcdFault(_)
        )
    }

    /// The time that passes afterwards, in which the host runs.
    pub fn pause(&self) -> Option<Duration> {
        match self {
            Self::Wait(time) | Self::Restart { then: time, .. } => Some(*time),
            _ => None,
        }
    }

    /// Does all but its pause, and returns the bytes read over I2C.
    pub fn perform(
        &self,
        bench: &mut Bench,
        host: &mut dyn ScenarioHost,
    ) -> std::result::Result<Vec<u8>, Nack> {
        match self {
            Self::Send(bytes) => bench.try_send(bytes)?,
            Self::Wait(_) => {}
            Self::Settle(what) => bench.settle(*what),
            Self::Host(change) => change.apply(bench.host_mut()),
            Self::UartLow(time) => bench.uart_low(*time),
            Self::BadFrame(bytes) => bench.uart_bad_frames(bytes),
            Self::I2c { write, read } => return bench.i2c_transfer(write.as_deref(), *read),
            Self::Spi { bytes, bits } => bench.spi_send_bits(bytes, *bits),
            Self::Stream(bytes) => bench.stream_send(bytes),
            Self::Keys(keys) => bench.hold_keys(*keys),
            Self::Straps(straps) => bench.set_straps(*straps),
            Self::Restart { how: None, .. } => bench.reset(),
            Self::Restart { how: Some(how), .. } => {
                host.module_restarts(bench.now(), *how);
                match how {
                    Restart::FactoryReset => bench.factory_reset(),
                    _ => bench.power_cycle(),
                }
            }
            Self::LcdFault(fault) => bench.lcd_fault(*fault),
        }
        Ok(Vec::new())
    }
}
