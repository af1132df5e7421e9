//! The hosts catch a core that misbehaves. Small faulty designs stand in for it.

use lcd_backpack_hdl::{Config, Hertz};
use lcd_backpack_sim::{Bench, Engine, Inputs, Outputs, Route, Rule, Settle};

use crate::{ms, rules, us};

/// Sets the outputs from the microseconds since power-up and the inputs.
pub type Logic = fn(u64, &Inputs, &mut Outputs);

struct Design {
    logic: Logic,
    cycles: u64,
    outputs: Outputs,
}

impl Engine for Design {
    fn run(&mut self, inputs: &Inputs, max_cycles: u64) -> (u64, Outputs) {
        let (before, mut ran) = (self.outputs, 0);
        while ran < max_cycles && self.outputs == before {
            ran += 1;
            (self.logic)((self.cycles + ran) / 2, inputs, &mut self.outputs);
        }
        self.cycles += ran;
        (ran, self.outputs)
    }

    fn power_cycle(&mut self) {
        (self.cycles, self.outputs) = (0, Outputs::default());
    }
}

/// A bench around this logic at 2 MHz, 1 ms after power-up.
pub fn around(logic: Logic) -> Bench {
    let config = Config::builder()
        .clock(Hertz::new(2_000_000))
        .build()
        .unwrap();
    let mut bench = Bench::builder(&config).start_on(Box::new(Design {
        logic,
        cycles: 0,
        outputs: Outputs::default(),
    }));
    bench.wait(ms(1) - bench.now());
    bench
}

fn broken(logic: Logic, act: fn(&mut Bench)) -> Vec<Rule> {
    let mut bench = around(logic);
    act(&mut bench);
    rules(bench.violations())
}

#[test]
fn a_loopback_returns_what_was_sent_and_a_missing_stop_bit_is_caught() {
    let mut bench = around(|_, inputs, outputs| outputs.uart_tx = inputs.uart_rx);
    bench.uart_send([0, 0xA5, 0xFF]);
    assert_eq!(bench.take_replies(), [0, 0xA5, 0xFF]);
    assert_eq!(bench.violations(), []);
    bench.uart_bad_frames([0x55]);
    assert_eq!(rules(bench.violations()), [Rule::UartFraming]);
}

#[test]
fn the_rate_error_stretches_the_frames() {
    for (error, micros) in [(0.0, 12_500), (0.25, 10_000), (-0.2, 15_625)] {
        let mut bench = around(|_, _, _| {});
        bench.host_mut().baud_error = error;
        bench.uart_send([0; 12]);
        assert!((bench.now() - ms(1)).abs_diff(us(micros)) < us(1));
    }
}

#[test]
fn sda_must_move_soon_after_scl_falls() {
    // SCL falls 4.8 µs after the START, and rises 5.2 µs later.
    let clock_a_bit: fn(&mut Bench) = |bench| {
        bench.i2c_start();
        bench.i2c_bit(true);
    };
    let in_time: Logic = |micros, _, outputs| outputs.i2c_sda_low = micros >= 1008;
    let late: Logic = |micros, _, outputs| outputs.i2c_sda_low = micros >= 1009;
    let while_high: Logic = |micros, _, outputs| outputs.i2c_sda_low = micros >= 1012;
    assert_eq!(broken(in_time, clock_a_bit), []);
    assert_eq!(broken(late, clock_a_bit), [Rule::I2cTiming]);
    assert_eq!(broken(while_high, clock_a_bit), [Rule::I2cTiming]);
}

#[test]
fn a_write_that_nobody_acknowledges_is_caught() {
    let send: fn(&mut Bench) = |bench| {
        bench.host_mut().route = Route::I2c;
        bench.send("Hi");
    };
    assert_eq!(broken(|_, _, _| {}, send), [Rule::I2cAcknowledge]);
}

#[test]
fn a_bus_clear_fails_on_a_stuck_sda() {
    assert_eq!(
        around(|_, _, pins| pins.i2c_sda_low = true).i2c_bus_clear(),
        None
    );
    assert_eq!(around(|_, _, _| {}).i2c_bus_clear(), Some(0));
}

#[test]
fn an_offer_that_is_withdrawn_is_caught() {
    let refuse: fn(&mut Bench) = |bench| {
        bench.inputs_mut().out_ready = false;
        bench.wait(ms(1));
    };
    let fickle: Logic = |micros, _, outputs| outputs.out_valid = micros == 1500;
    assert_eq!(broken(fickle, refuse), [Rule::StreamHandshake]);
}

#[test]
fn a_dead_core_ends_every_wait_with_a_violation() {
    let dead: Logic = |_, _, _| {};
    assert_eq!(broken(dead, |b| b.settle(Settle::All)), [Rule::Progress]);
    assert_eq!(broken(dead, |b| b.stream_send("Hi")), [Rule::Progress]);
}
