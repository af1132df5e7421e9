//! Each block's Rust simulation and its Verilog agree on every output in every cycle.

use std::num::NonZeroU8;

use lcd_backpack_sim::Lockstep;

use super::stimulus::Random;
use crate::{
    Baud, Config, Hertz, I2cAddress, blocks,
    bus::{BaudGenerator, I2c, I2cLines, Spi, UartRx, UartTx},
    controls::Controls,
    decoder::{Decoder, Notepad},
    display::{Cursor, Painter, Screen, Sequencer},
    fifo::Fifo,
    guard::Guard,
    host::Host,
    intake::Intake,
    keypad::Keypad,
    kit::*,
    outbox::{Deliveries, Outbox},
    pwm::Modulator,
    store::{Frame, Store},
    supervisor::Supervisor,
    timebase::{TickRate, Timebase},
    tone::Tone,
};

const CYCLES: u64 = 40_000;
const SLOW: Hertz = Hertz::MIN_CLOCK;
const FAST: Hertz = Hertz::new(12_000_000);
const BUS_CLOCK: Hertz = Hertz::new(100_000);
const RATES: [Baud; 3] = [Baud::new(750_000), Baud::new(500_000), Baud::new(300)];

fn config() -> Config {
    Config::builder().clock(FAST).build().unwrap()
}

/// A test of one block. An input marked `pulses n` is high in one cycle of `n`, one marked
/// `changes n` gets a random value in one cycle of `n`, and a closure may then adjust them.
/// Every output has to move, or the agreement would show little.
macro_rules! lockstep {
    ($($name:ident: $block:expr, { $($port:ident $how:ident $n:literal),* } $($then:expr)?;)*) => {$(
        #[test]
        fn $name() {
            let mut pair = Lockstep::new($block, |block| &mut block.clock).unwrap();
            let mut cycle = 0_u32;
            let outcome = pair.run(7, CYCLES, |block, rng| {
                block.reset.next = cycle == 0 || (cycle > 30_000 && rng.u32(..2_000) == 0);
                $(lockstep!(@$how block.$port.next, rng, rng.u32(..$n) == 0);)*
                $($then(block, cycle);)?
                cycle += 1;
            });
            assert_eq!(outcome, Ok(()));
            assert_eq!(pair.idle_outputs(), [""; 0]);
        }
    )*};
    (@pulses $port:expr, $rng:ident, $now:expr) => {
        $port = $now
    };
    (@changes $port:expr, $rng:ident, $now:expr) => {
        if $now {
            $port = Random::random($rng);
        }
    };
}

/// SCL and SDA of a controller that addresses 0x28 again and again, and then goes on with `noise`.
fn i2c_traffic(cycle: u32, noise: bool) -> (bool, bool) {
    let (transfer, bit, phase) = (cycle / 1_200, cycle % 1_200 / 30, cycle % 30);
    let address = 0x50 | (transfer & 1);
    let sda = match bit {
        0 => phase < 20,
        1..=8 => address >> (8 - bit) & 1 == 1,
        _ if transfer % 4 == 3 => noise,
        _ => transfer % 3 == 1 && bit % 5 == 0,
    };
    (phase >= 8, sda)
}

fn drive_i2c(block: &mut I2c, cycle: u32) {
    (block.scl.next, block.sda.next) = i2c_traffic(cycle, block.sda.next);
    block.address.next = 0x28.into();
}

fn drive_i2c_target(block: &mut blocks::I2cTarget, cycle: u32) {
    (block.scl.next, block.sda.next) = i2c_traffic(cycle, block.sda.next);
}

fn drive_host(block: &mut Host, cycle: u32) {
    (block.i2c_scl.next, block.i2c_sda.next) = i2c_traffic(cycle, block.i2c_sda.next);
    block.address.next = 0x50.into();
    block.ready.next = true;
    block.rate.next = block.rate.next & 1;
    block.listening.next = (block.listening.next & 24) | (1 << (cycle / 5_000 % 3));
}

/// Reading is slow for a while, so that the queue fills.
fn fill_then_drain(ready: &mut Bit, cycle: u32) {
    *ready &= cycle % 8_000 > 5_000;
}

fn drive_outbox(block: &mut Outbox, cycle: u32) {
    fill_then_drain(&mut block.stream_ready.next, cycle / 4);
    fill_then_drain(&mut block.uart_ready.next, cycle / 4);
    fill_then_drain(&mut block.note_ready.next, cycle / 4);
}

const EVERYWHERE: Deliveries = Deliveries {
    uart: true,
    stream: true,
    tone: true,
};

lockstep! {
    timebase: Timebase::new(SLOW), {};
    supervisor: Supervisor::default(), {
        factory_reset changes 200, store_idle changes 20, beat pulses 30, received pulses 200,
        lost pulses 900
    };
    baud_generator: BaudGenerator::new(FAST, &RATES), { rate changes 100 };
    uart_receiver: UartRx::default(), { pace changes 1, rx changes 12 };
    uart_transmitter: UartTx::default(), {
        pace changes 1, two_stop_bits changes 900, data changes 200, valid changes 200
    };
    i2c_lines: I2cLines::new(Hertz::new(100_000_000)), { scl changes 40, sda changes 40 };
    i2c: I2c::new(FAST), {
        sda changes 25, has_registers changes 3_000, contents changes 50, room changes 500
    } drive_i2c;
    spi: Spi::default(), { cs_n changes 400, sck changes 2, mosi changes 3 };
    host: Host::new(&config(), &RATES, true), {
        listening changes 2_000, rate changes 2_000, uart_rx changes 12, i2c_sda changes 25,
        spi_cs_n changes 400, spi_sck changes 2, spi_mosi changes 3, room changes 300,
        reply changes 200, reply_valid changes 200, free changes 50, keys changes 50
    } drive_host;
    guard: Guard::default(), { step pulses 2, error pulses 70 };
    fifo: Fifo::<Word<8>, 4, 5>::default(), {
        in_data changes 1, in_valid changes 30, out_ready changes 30
    };
    intake: Intake::new(true), {
        bus_data changes 5, bus_valid pulses 6, bus_error pulses 90, stream_data changes 1,
        stream_valid changes 9, token_ready changes 1
    } |block: &mut Intake, cycle| fill_then_drain(&mut block.token_ready.next, cycle);
    decoder: Decoder::new(&config().table().rules), {
        beat pulses 50, straps changes 1, i2c_address changes 90, token changes 1,
        token_valid pulses 3, conditions changes 3, busy pulses 4, fetched changes 1,
        fetched_valid pulses 300
    };
    notepad: Notepad::new(&config().table().constants, true), {
        command changes 1, current changes 4, peeked changes 1, port changes 1
    };
    controls: Controls::new(&config().table().rules), { command changes 1 };
    cursor: Cursor::new(true), { size changes 1, command changes 1, decrement changes 90 };
    screen: Screen::new(true), { size changes 1, command changes 1, read_address changes 1 };
    painter: Painter::new(true), {
        beat pulses 200, touched pulses 900, view changes 300, read_data changes 200,
        borrowed pulses 20, ready pulses 3, idle changes 1
    };
    sequencer: Sequencer::new(TickRate::at(SLOW)), {
        tick changes 1, beat pulses 50, data changes 9, is_data changes 9, slow pulses 40,
        resynchronise pulses 90, valid changes 9
    };
    modulator: Modulator::<5>::default(), { tick changes 1, steps changes 500, level changes 90 };
    outbox: Outbox::new(EVERYWHERE), {
        command changes 1, waiting changes 3, streamed changes 400, on_uart changes 900,
        free changes 9, keys changes 9, note_length changes 9, note_scale changes 9,
        uart_ready pulses 9, stream_ready changes 1, note_ready pulses 9
    } drive_outbox;
    tone: Tone::new(TickRate::at(SLOW)), {
        tick changes 1, step pulses 4, note changes 700, valid changes 90
    };
    keypad: Keypad::default(), { step pulses 3, phase changes 4, fast changes 90, column changes 2 };
    flash_frame: Frame::new(Hertz::new(30_000_000)), {
        start changes 9, job changes 300, slot changes 90, lap changes 9, spoiled pulses 900,
        port_busy pulses 4, stored changes 1, miso changes 40
    };
    store: Store::new(SLOW), {
        step pulses 3, command changes 1, changed pulses 3_000, port_busy pulses 4,
        stored changes 1, miso changes 1
    };
    public_uart: blocks::Uart::new(FAST, RATES[0]).unwrap(), {
        rx changes 12, tx_data changes 200, tx_valid changes 200
    };
    public_i2c_target: blocks::I2cTarget::new(FAST, BUS_CLOCK, I2cAddress::from_write_byte(0x50))
        .unwrap(), { sda changes 25, room changes 500 } drive_i2c_target;
    public_spi_target: blocks::SpiTarget::new(FAST, BUS_CLOCK).unwrap(), {
        cs_n changes 400, sck changes 2, mosi changes 3
    };
    public_hd44780: blocks::Hd44780::new(SLOW).unwrap(), {
        data changes 9, is_data changes 9, valid changes 9
    };
    public_pwm: blocks::Pwm::new(FAST, NonZeroU8::MAX).unwrap(), { level changes 900 };
    public_tone_generator: blocks::ToneGenerator::new(SLOW).unwrap(), {
        pitch changes 900, octave changes 900, valid changes 90
    };
}
