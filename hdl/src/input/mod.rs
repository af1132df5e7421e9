//! From the host's pins to a queue of bytes: the buses, the noise guard and the FIFO.

pub(crate) mod baud;
pub(crate) mod buses;
mod filter;
pub(crate) mod finder;
pub(crate) mod guard;
pub(crate) mod i2c;
pub(crate) mod i2c_lines;
pub(crate) mod intake;
pub(crate) mod merger;
pub(crate) mod rate;
mod serial;
pub(crate) mod spi;
pub(crate) mod uart_rx;

pub(crate) use baud::BaudGenerator;
use buses::{Buses, HostPins};
use guard::Guard;
pub(crate) use i2c::I2c;
use intake::Intake;
use serial::Serial;
pub(crate) use spi::Spi;
pub(crate) use uart_rx::UartRx;

use crate::{kit::*, vocabulary::*};

/// The most free space that is owned up to, unless a table sets another limit.
const FREE_LIMIT: u8 = 64;

/// What the input is built to do beside hearing one bus at a set rate.
#[derive(Clone, Copy)]
pub(crate) struct Hearing {
    pub all_buses: bool,
    pub finds_rate: bool,
}

/// No bus is live until a table says which.
#[apply(block!)]
pub(crate) struct Input {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub command: Signal<In, InputCommand>,
    pub from_decoder: Signal<In, DecoderReport>,
    pub from_peripherals: Signal<In, PeripheralsReport>,
    pub pins: Signal<In, HostPins>,
    pub i2c_sda_low: Signal<Out, Bit>,
    pub stream_data: Signal<In, Word<8>>,
    pub stream_valid: Signal<In, Bit>,
    pub stream_ready: Signal<Out, Bit>,
    pub report: Signal<Out, InputReport>,
    pub host: Signal<Out, HostLink>,
    buses: Buses,
    serial: Serial,
    guard: Guard,
    intake: Intake,
    listening: Setting<8>,
    address: Setting<8>,
    exposed: Setting<8>,
    free_limit: Setting<8>,
    free: DFF<Word<8>>,
    live: Signal<Local, Listening>,
}

impl Input {
    pub fn new(clock: Hertz, program: &Program, parts: &[Part], hearing: Hearing) -> Self {
        Self {
            buses: Buses::new(clock, parts.contains(&Part::Uart), hearing.all_buses),
            serial: Serial::new(clock, program, hearing.finds_rate),
            guard: Guard::new(),
            intake: Intake::new(parts.contains(&Part::Stream), hearing.all_buses),
            listening: Setting::new(Op::Listen, program, 0),
            address: Setting::set_before_use(Op::I2cAddress, program),
            exposed: Setting::set_before_use(Op::Expose, program),
            free_limit: Setting::new(Op::FreeLimit, program, FREE_LIMIT),
            ..Self::blank()
        }
    }
}

impl Logic for Input {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, free);
        clock!(
            self, clock, buses, serial, guard, intake, listening, address, exposed, free_limit
        );
        self.listening.reset.next = self.reset.val();
        self.listening.set.next = self.command.val().listen;
        self.listening.operand.next = self.command.val().operand;
        self.address.reset.next = self.reset.val();
        self.address.set.next = self.command.val().i2c_address;
        self.address.operand.next = self.command.val().operand;
        self.exposed.reset.next = self.reset.val();
        self.exposed.set.next = self.command.val().expose;
        self.exposed.operand.next = self.command.val().operand;
        self.free_limit.reset.next = self.reset.val();
        self.free_limit.set.next = self.command.val().free_limit;
        self.free_limit.operand.next = self.command.val().operand;
        self.free.d.next = self.intake.space.val().get_bits::<8>(0);
        if self.intake.space.val() >= bits_as::<10, 8>(self.free_limit.value.val()) {
            self.free.d.next = self.free_limit.value.val();
        }

        self.live.next = self.listening.value.val().into();
        self.buses.listening.next = self.live.val();
        self.buses.uart.next = self.serial.arrival.val();
        self.buses.address.next = self.address.value.val();
        self.buses.pins.next = self.pins.val();
        self.buses.room.next = self.intake.room.val();
        self.buses.free.next = self.free.q.val();
        self.buses.exposed.next = self.exposed.value.val();
        self.buses.from_peripherals.next = self.from_peripherals.val();
        self.i2c_sda_low.next = self.buses.i2c_sda_low.val();
        self.host.next.on_uart = self.live.val().uart;
        self.host.next.pace = self.serial.pace.val();
        self.host.next.two_stop_bits = self.live.val().two_stop_bits;
        self.host.next.on_i2c = self.live.val().i2c;
        self.host.next.read = self.buses.took_reply.val();

        self.serial.reset.next = self.reset.val();
        self.serial.is_live.next = self.live.val().uart;
        self.serial.step.next = self.step.val();
        self.serial.command.next = self.command.val();
        self.serial.decoder_is_behind.next = self.intake.token_valid.val();
        self.serial.noisy.next = self.guard.noisy.val();
        self.serial.rx.next = self.pins.val().uart_rx;
        self.guard.reset.next = self.reset.val();
        self.guard.step.next = self.step.val();
        self.guard.error.next = self.serial.noise.val();

        self.intake.reset.next = self.reset.val();
        self.intake.bus_data.next = self.buses.arrival.val().data;
        self.intake.bus_valid.next = self.buses.arrival.val().valid;
        self.intake.bus_error.next = self.buses.arrival.val().error;
        self.intake.bus_clocked.next = self.buses.is_clocked.val();
        self.intake.stream_data.next = self.stream_data.val();
        self.intake.stream_valid.next = self.stream_valid.val();
        self.intake.token_ready.next = self.from_decoder.val().took_token;
        self.stream_ready.next = self.intake.stream_ready.val();

        self.report.next.token = self.intake.token.val();
        self.report.next.has_token = self.intake.token_valid.val();
        self.report.next.free = self.free.q.val();
        self.report.next.i2c_address = self.address.value.val();
        self.report.next.noisy = self.guard.noisy.val();
        self.report.next.received =
            self.buses.arrival.val().valid || (self.stream_valid.val() && self.stream_ready.val());
        self.report.next.lost = self.serial.arrival.val().error
            || self.buses.refused.val()
            || self.intake.overflow.val();
    }
}
