//! Resets, power cuts and faults.

use super::{Activity, Bench};
use crate::{
    models::{Hd44780, LcdFault},
    pins::{Inputs, Outputs},
    straps::Straps,
};

/// How long `reset` and `factory_reset` are held.
const PULSE_CYCLES: u64 = 4;
/// How long after such a pulse the outputs may take to come to rest.
const SETTLING_CYCLES: u64 = 8;

impl Bench {
    /// Rewires the straps. At the next reset the host takes on the new module's factory bus,
    /// rate and address.
    pub fn set_straps(&mut self, straps: Straps) {
        self.straps = straps;
    }

    /// Resets the core alone. A pulse or frame that this cuts short is no violation.
    pub fn reset(&mut self) {
        self.restart(|inputs| &mut inputs.reset);
    }

    /// Pulses the `factory_reset` port.
    pub fn factory_reset(&mut self) {
        self.restart(|inputs| &mut inputs.factory_reset);
    }

    /// Cuts the power of the core, the LCD and the flash at this instant, restores it, and resets.
    pub fn power_cycle(&mut self) {
        self.flash.power_cycle(self.now, self.seeds.u64(..));
        self.lcd
            .controllers()
            .for_each(|it| it.power_cycle(self.now));
        self.engine.power_cycle();
        self.outputs = Outputs::default();
        self.tones.observe(self.now, false);
        self.observe_backlights();
        self.contrast.observe(self.now, false);
        self.keypad.observe(self.now, 0);
        self.reset();
    }

    /// Lets a mishap befall the LCD, with both controllers of a 40x4.
    /// Until the core has resynchronised it, only the timing of
    /// its pins is checked.
    pub fn lcd_fault(&mut self, fault: LcdFault) {
        self.lcd.inject(self.now, fault);
    }

    fn restart(&mut self, pin: fn(&mut Inputs) -> &mut bool) {
        let module = self.straps.module(&self.config);
        if std::mem::replace(&mut self.module, module) != module {
            self.host.follow(module);
            self.demands = self.config.demands_of(module.dialect);
        }
        (self.driven.dialect, self.driven.jumpers) =
            (self.straps.module).map_or((0, 0), |(dialect, j)| (dialect.strap(), j.get()));
        self.driven.size = self.straps.size.map_or(0, |size| size.strap());
        let at_rest = self.time_of(self.cycle + PULSE_CYCLES + SETTLING_CYCLES);
        self.complaints.excuse_until(at_rest);
        for cycle in 0..PULSE_CYCLES + SETTLING_CYCLES {
            *pin(&mut self.driven) = cycle < PULSE_CYCLES;
            self.lcd.controllers().for_each(Hd44780::driver_reset);
            self.wait_cycles(1);
        }
        self.receiver.abandon();
        self.activity = Activity::after_reset(self.now);
    }
}
