//! `Wire`: each step of the Uno's TWI is clocked at the core's pins, and gets the core's answer.

use std::time::Duration;

use lcd_backpack_hdl::{Hertz, I2cAddress};
use lcd_backpack_sim::{Bench, Host};

use super::{Brake, Findings, Rig, Wire};
use crate::arduino::{
    advice,
    emulator::{Deed, Event, I2cStep, Order},
};

/// A sketch that looks for its display has found it by then.
const SEARCH: Duration = Duration::from_secs(1);
/// While a transfer is open, it is looked at this often to see if it has ended.
const GLANCE: Duration = Duration::from_micros(5);
/// How long the core is kept running for the next step of an open transfer.
const NEXT_STEP: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct I2c {
    is_open: bool,
    first_refusal: Option<Duration>,
    was_acknowledged: bool,
    brake: Brake,
}

/// Returns the answer, for a step that has one.
fn clock(step: I2cStep, bench: &mut Bench) -> Option<u8> {
    match step {
        I2cStep::Start => bench.i2c_start(),
        I2cStep::Stop => bench.i2c_stop(),
        I2cStep::Address(byte) | I2cStep::Write(byte) => return Some(bench.i2c_byte(byte).into()),
        I2cStep::Read { acknowledge } => return Some(bench.i2c_read_byte(acknowledge)),
    }
    None
}

impl Wire for I2c {
    fn carry(&mut self, Event { at, deed }: Event, rig: &mut Rig) -> anyhow::Result<bool> {
        let Deed::I2c { step, period, .. } = deed else {
            return Ok(false);
        };
        // A STOP on a free bus moves no line.
        if !self.is_open && matches!(step, I2cStep::Stop) {
            return Ok(true);
        }
        self.run_to(at, rig);
        let answer = (self.brake).run(
            rig,
            period.frequency(),
            Hertz::lowest_for_i2c,
            |bench, scl| {
                bench.host_mut().scl = scl;
                clock(step, bench)
            },
        );
        self.is_open = !matches!(step, I2cStep::Stop);
        rig.timeline.awake_until = at + NEXT_STEP * self.is_open.into();
        match (step, answer) {
            (I2cStep::Address(byte), Some(1)) => {
                self.was_acknowledged = true;
                rig.bench.host_mut().address = I2cAddress::from_write_byte(byte);
            }
            (I2cStep::Address(_), _) => self.first_refusal = self.first_refusal.or(Some(at)),
            (I2cStep::Write(byte), Some(1)) => rig.sent.push(byte),
            _ => {}
        }
        answer.map_or(Ok(()), |it| rig.emulator.order(Order::Answer(it)))?;
        Ok(true)
    }

    fn busy_until(&self, now: Duration) -> Option<Duration> {
        self.is_open.then_some(now + GLANCE)
    }

    fn let_go(&mut self, rig: &mut Rig) {
        if std::mem::take(&mut self.is_open) {
            rig.bench.i2c_abandon();
        }
    }

    fn notices(&self, findings: Findings) -> Vec<String> {
        let module = findings.bench.module();
        let has_given_up = |first| findings.now.is_none_or(|now| now > first + SEARCH);
        let address = (!self.was_acknowledged && self.first_refusal.is_some_and(has_given_up))
            .then(|| advice::about_address(findings.survey, module, Host::of(module).address));
        let rate = self.brake.notice("I2C", Hertz::lowest_for_i2c);
        address.into_iter().chain(rate).collect()
    }
}
