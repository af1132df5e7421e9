//! The core inside a larger rust-hdl design, tested on the simulator's bench.
//!
//! The design is a doorbell that adds a `*` to the display at each ring, through the stream port.
//!
//! ```sh
//! cargo run -p lcd-backpack-sim --example embed
//! ```

use std::{error::Error, time::Duration};

use lcd_backpack_hdl::{Config, Core};
use lcd_backpack_sim::{Bench, Engine, Inputs, Outputs, Settle};
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
struct Doorbell {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub bell: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub lcd_rs: Signal<Out, Bit>,
    pub lcd_e: Signal<Out, Bit>,
    pub lcd_data: Signal<Out, Bits<4>>,
    star: Constant<Bits<8>>,
    was_ringing: DFF<Bit>,
    unprinted: DFF<Bit>,
    display: Core,
}

impl Doorbell {
    fn new(config: &Config) -> Self {
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            bell: Signal::default(),
            uart_rx: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_e: Signal::default(),
            lcd_data: Signal::default(),
            star: Constant::new(b'*'.to_bits()),
            was_ringing: DFF::default(),
            unprinted: DFF::default(),
            display: Core::new(config),
        }
    }
}

impl Logic for Doorbell {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_ringing, unprinted);
        clock!(self, clock, display);
        self.was_ringing.d.next = self.bell.val();
        if self.display.in_ready.val() || self.reset.val() {
            self.unprinted.d.next = false;
        }
        if self.bell.val() && !self.was_ringing.q.val() {
            self.unprinted.d.next = true;
        }
        self.display.in_data.next = self.star.val();
        self.display.in_valid.next = self.unprinted.q.val();

        self.display.reset.next = self.reset.val();
        self.display.uart_rx.next = self.uart_rx.val();
        self.lcd_rs.next = self.display.lcd_rs.val();
        self.lcd_e.next = self.display.lcd_e.val();
        self.lcd_data.next = self.display.lcd_data.val();

        // rust-hdl wants every input driven, also those of parts that are left out.
        self.display.dialect.next = 0.into();
        self.display.jumpers.next = 0.into();
        self.display.size.next = 0.into();
        self.display.out_ready.next = true;
        self.display.i2c_scl.next = true;
        self.display.i2c_sda.next = true;
        self.display.spi_cs_n.next = true;
        self.display.spi_sck.next = true;
        self.display.spi_mosi.next = false;
        self.display.keypad_column.next = 7.into();
        self.display.flash_miso.next = true;
        self.display.factory_reset.next = false;
    }
}

/// Shows the doorbell to the bench. The bench's `in_valid` line stands for the bell.
struct Harness {
    config: Config,
    design: Doorbell,
}

impl Harness {
    fn new(config: Config) -> Self {
        let mut design = Doorbell::new(&config);
        design.connect_all();
        Self { config, design }
    }
}

impl Engine for Harness {
    fn run(&mut self, inputs: &Inputs, max_cycles: u64) -> (u64, Outputs) {
        self.design.reset.next = inputs.reset;
        self.design.uart_rx.next = inputs.uart_rx;
        self.design.bell.next = inputs.in_valid;
        // An engine may stop after any cycle, so one cycle per call is the simplest that works.
        let cycles = max_cycles.min(1);
        if cycles == 1 {
            for level in [false, true] {
                self.design.clock.next = level.into();
                assert!(simulate(&mut self.design, 100), "the design has a loop");
            }
        }
        (cycles, Outputs::of(&self.design.display))
    }

    fn power_cycle(&mut self) {
        *self = Self::new(self.config.clone());
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let config = Config::builder()
        .only(Some("serlcd,uart,stream".parse()?))
        .build()?;
    let harness = Harness::new(config.clone());
    let lines = generate_verilog(&harness.design).lines().count();
    println!("The design is {lines} lines of Verilog");

    let mut bench = Bench::builder(&config).start_on(Box::new(harness));
    bench.wait(Duration::from_millis(100));
    bench.send("Rings: ");
    for ringing in [false, true, false, true, false, true] {
        bench.inputs_mut().in_valid = ringing;
        bench.wait(Duration::from_millis(2));
    }
    bench.settle(Settle::Lcd);

    let rows = bench.screen().rows();
    println!("{}", rows.join("\n"));
    assert_eq!(rows[0].trim_end(), "Rings: ***");
    assert_eq!(bench.violations(), []);
    Ok(())
}

#[test]
fn each_ring_adds_a_star() -> Result<(), Box<dyn Error>> {
    main()
}
