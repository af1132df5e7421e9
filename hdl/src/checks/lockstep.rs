//! Each block's Rust simulation and its Verilog agree on every output in every cycle.

use std::num::NonZeroU8;

use lcd_backpack_lockstep::Lockstep;

use super::stimulus::{self, RATES, Random, whole_program};
use crate::{
    Hertz, I2cAddress, LcdRom, Part, blocks,
    cpu::{Apb, AxiLite, Wishbone},
    decoder::{Decoder, notepad::Notepad, number::Number},
    display::{
        Display, Lcd, LcdSpeed, Sequencer, font::Typesetter, painter::Painter, screen::Screen,
    },
    input::{
        BaudGenerator, Hearing, I2c, Input, Spi, UartRx, finder::RateFinder, guard::Guard,
        i2c_lines::I2cLines, intake::Intake, merger::Merger,
    },
    kit::*,
    peripherals::{Modulator, Peripherals, Tone, UartTx, lights::Lights, outbox::Outbox},
    settings::{Settings, frame::Frame},
    timebase::{TickRate, Timebase},
    top::Supervisor,
    vocabulary::{Baud, InputCommand, Listening},
};

const CYCLES: u64 = 40_000;
const SLOW: Hertz = Hertz::MIN_CLOCK;
const FAST: Hertz = Hertz::new(12_000_000);
const FINDING: Hertz = Hertz::new(3_000_000);
const BUS_CLOCK: Hertz = Hertz::new(100_000);

const PLAIN_LCD: Lcd = Lcd {
    heals: true,
    speed: LcdSpeed::Usual,
    is_tall: false,
    font: None,
};

/// A test of one block. An input marked `pulses n` is high in one cycle of `n`, one marked
/// `changes n` gets a random value and one marked `fires n` an op in one cycle of `n`, and a closure
/// may then adjust them.
/// Every output has to move, or the agreement would show little, unless it is named as `without`.
macro_rules! lockstep {
    ($($name:ident: $block:expr, $(without $($still:ident)+,)? { $($($port:ident).+: $how:ident $n:literal),* } $($then:expr)?;)*) => {$(
        #[test]
        fn $name() {
            let mut pair = Lockstep::new($block, |block| &mut block.clock).unwrap();
            let mut cycle = 0_u32;
            let outcome = pair.run(7, CYCLES, |block, rng| {
                block.reset.next = cycle == 0 || (cycle > 30_000 && rng.u32(..2_000) == 0);
                $(lockstep!(@$how block$(.$port)+, rng, $n);)*
                $($then(block, cycle);)?
                cycle += 1;
            });
            assert_eq!(outcome, Ok(()));
            assert_eq!(pair.idle_outputs(), [$($(stringify!($still)),+)?] as [&str; _]);
        }
    )*};
    (@pulses $port:expr, $rng:ident, $n:literal) => {
        $port = $rng.u32(..$n) == 0
    };
    (@fires $port:expr, $rng:ident, $n:literal) => {
        $port = stimulus::command($port, $n, $rng)
    };
    (@changes $port:expr, $rng:ident, $n:literal) => {
        lockstep!(@takes Random::random, $port, $rng, $n)
    };
    (@bits $port:expr, $rng:ident, $n:literal) => {
        lockstep!(@takes stimulus::public_bits, $port, $rng, $n)
    };
    (@jobs $port:expr, $rng:ident, $n:literal) => {
        lockstep!(@takes stimulus::job, $port, $rng, $n)
    };
    (@takes $random:path, $port:expr, $rng:ident, $n:literal) => {
        if $rng.u32(..$n) == 0 {
            $port = $random($rng);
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

/// Each bus in turn, and I2C at the address that the traffic has.
fn drive_input(block: &mut Input, cycle: u32) {
    let pins = &mut block.pins.next;
    (pins.i2c_scl, pins.i2c_sda) = i2c_traffic(cycle, pins.i2c_sda);
    let command = &mut block.command.next;
    if command.listen {
        let buses = u64::from(cycle / 5_000 % 3);
        let behaviour = command.operand.pack() & !0b111;
        command.operand = Listening::unpack(behaviour | 1 << buses).into();
    }
    if command.i2c_address {
        *command = InputCommand {
            operand: 0x50.into(),
            ..*command
        };
    }
}

/// Text at one rate, then at another, and then noise.
fn drive_finder(block: &mut RateFinder, cycle: u32) {
    let rate = match cycle / 12_000 {
        0 => Baud::new(115_200),
        1 => Baud::new(57_600),
        _ => return,
    };
    let bit = u64::from(cycle % 12_000) * u64::from(rate.get()) / u64::from(FINDING.get());
    let frame = u16::from(b"Hello"[bit as usize / 11 % 5]) << 2 | 0x401;
    block.rx.next = frame >> (bit % 11) & 1 == 1;
}

/// Reading is slow for a while, so that the queue fills.
fn fill_then_drain(ready: &mut Bit, cycle: u32) {
    *ready &= cycle % 8_000 > 5_000;
}

fn drive_outbox(block: &mut Outbox, cycle: u32) {
    fill_then_drain(&mut block.stream_ready.next, cycle / 4);
    fill_then_drain(&mut block.bus_ready.next, cycle / 4);
    fill_then_drain(&mut block.note_ready.next, cycle / 4);
}

/// A flash that is large and idle, and whose other answers are whatever the noise makes them.
fn drive_settings(block: &mut Settings, cycle: u32) {
    block.miso.next &= cycle % 4_000 > 2_000;
}

lockstep! {
    timebase: Timebase::new(SLOW), {};
    supervisor: Supervisor::blank(), {
        factory_reset.next: changes 200, from_settings.next: changes 20, beat.next: pulses 30,
        from_decoder.next: changes 90, from_input.next.received: pulses 200,
        from_input.next.lost: pulses 900
    };
    fifo: Fifo::<Word<8>, 4, 5>::new(), {
        in_data.next: changes 1, in_valid.next: changes 30, out_ready.next: changes 30
    };

    input: Input::new(FAST, &whole_program(), Part::ALL, Hearing { all_buses: false, finds_rate: false }), {
        step.next: pulses 90, command.next: fires 300, from_decoder.next.took_token: pulses 9,
        from_peripherals.next: changes 50, pins.next.uart_rx: changes 12,
        pins.next.i2c_sda: changes 25, pins.next.spi_cs_n: changes 400,
        pins.next.spi_sck: changes 2, pins.next.spi_mosi: changes 3, stream_data.next: changes 1,
        stream_valid.next: pulses 200
    } drive_input;
    merger: Merger::blank(), { uart.next: changes 5, i2c.next: changes 5, spi.next: changes 9 };
    rate_finder: RateFinder::new(FINDING), {
        step.next: pulses 90, rx.next: changes 30, announced.next: pulses 30_000,
        noisy.next: changes 900
    } drive_finder;
    baud_generator: BaudGenerator::new(FAST, &RATES), { rate.next: changes 100 };
    uart_receiver: UartRx::new(), { pace.next: changes 1, rx.next: changes 12 };
    i2c_lines: I2cLines::new(Hertz::new(100_000_000)), { scl.next: changes 40, sda.next: changes 40 };
    i2c: I2c::new(FAST), {
        sda.next: changes 25, has_registers.next: changes 3_000, readable.next: changes 3_000,
        contents.next: changes 50, room.next: changes 500
    } drive_i2c;
    spi: Spi::new(), { cs_n.next: changes 400, sck.next: changes 2, mosi.next: changes 3 };
    guard: Guard::new(), { step.next: pulses 2, error.next: pulses 70 };
    intake: Intake::new(true, true), {
        bus_clocked.next: changes 9,
        bus_data.next: changes 5, bus_valid.next: pulses 6, bus_error.next: pulses 90,
        stream_data.next: changes 1, stream_valid.next: changes 9, token_ready.next: changes 1
    } |block: &mut Intake, cycle| fill_then_drain(&mut block.token_ready.next, cycle);

    decoder: Decoder::new(Hertz::new(100_000_000), &whole_program()), {
        forget.next: changes 9, beat.next: pulses 5, straps.next: changes 1,
        from_input.next: changes 3, from_display.next: changes 3, from_peripherals.next: changes 3,
        from_settings.next.busy: pulses 9, peeked.next: changes 1, saved_access.next: changes 1
    } |block: &mut Decoder, cycle| block.from_input.next.token.broken &= cycle % 8_000 > 7_800;
    number: Number::blank(), { command.next: fires 6 };
    notepad: Notepad::new(&whole_program()), {
        command.next: fires 3, current.next: changes 4, counter.next: changes 4,
        peeked.next: changes 1, saved_access.next: changes 1
    };

    display: Display::new(SLOW, &whole_program(), PLAIN_LCD), without lcd_e2, {
        cold_reset.next: pulses 20_000, time.next.tick: changes 1, time.next.beat: pulses 90,
        cursor_command.next: fires 90, screen_command.next: fires 90, peek.next: changes 2
    };
    thorough_tall_display_with_a_font: Display::new(SLOW, &whole_program(), Lcd { is_tall: true, font: Some(LcdRom::A00), ..PLAIN_LCD }), {
        cold_reset.next: pulses 30_000, time.next.tick: changes 1, time.next.beat: pulses 90,
        cursor_command.next: fires 90, screen_command.next: fires 90, peek.next: changes 2
    };
    typesetter: Typesetter::new(Some(LcdRom::A00), true), {
        command.next: fires 90, touched.next: pulses 900, defining.next: changes 30_000,
        shift.next: changes 9_000, lower_shift.next: changes 9_000, start.next: pulses 9,
        screen_data.next: changes 60, borrowed.next: pulses 20, read_address.next: changes 1
    };
    screen: Screen::new(&whole_program(), true), {
        cursor_command.next: fires 9, command.next: fires 20, read_address.next: changes 1
    };
    painter: Painter::new(true), {
        beat.next: pulses 200, touched.next: pulses 900, view.next: changes 300,
        read_data.next: changes 200, borrowed.next: pulses 20, ready.next: pulses 3,
        idle.next: changes 1, may_begin.next: changes 9
    };
    sequencer: Sequencer::new(TickRate::at(SLOW), LcdSpeed::Slow), {
        time.next.tick: changes 1, time.next.beat: pulses 50, request.next: changes 9,
        request.next.resynchronise: pulses 90, slow.next: pulses 40
    };

    peripherals: Peripherals::new(SLOW, &whole_program(), Part::ALL, true, true), {
        cold_reset.next: pulses 20_000, time.next: changes 1, command.next: fires 9,
        from_decoder.next: changes 40, host.next: changes 400, host.next.pace: changes 1,
        host.next.read: pulses 40, stream_ready.next: changes 1, keypad_column.next: changes 90
    };
    lights: Lights::new(FAST, &whole_program(), true), {
        tick.next: changes 1, command.next: fires 400
    };
    modulator: Modulator::<5>::blank(), {
        tick.next: changes 1, steps.next: changes 500, level.next: changes 90
    };
    outbox: Outbox::new(&whole_program(), Part::ALL), {
        command.next: fires 1, from_decoder.next.waiting: changes 3,
        from_decoder.next.streamed: changes 400, from_decoder.next.clocked: changes 400, bus_listens.next: changes 900,
        key_valid.next: pulses 40, key_data.next: changes 9, bus_ready.next: pulses 9,
        stream_ready.next: changes 1, note_ready.next: pulses 9
    } drive_outbox;
    uart_transmitter: UartTx::new(), {
        pace.next: changes 1, two_stop_bits.next: changes 900, data.next: changes 200,
        valid.next: changes 200
    };
    tone: Tone::new(TickRate::at(SLOW)), {
        time.next.tick: changes 1, time.next.step: pulses 4, note.next: changes 700,
        valid.next: changes 90
    };

    settings: Settings::new(SLOW, &whole_program(), true), {
        step.next: pulses 3, command.next: fires 3_000, saved.next.changed: pulses 3_000,
        saved.next.in_use: pulses 4, saved.next.data: changes 1, miso.next: changes 3
    } drive_settings;
    flash_frame: Frame::new(Hertz::new(30_000_000), true), {
        job.next: jobs 300, area.next: changes 900, place.next: changes 90,
        second_page.next: changes 900, spoiled.next: pulses 900, saved.next: changes 1,
        miso.next: changes 40
    };

    wishbone: Wishbone::new(true), {
        from_core.next: changes 3, wb_cyc.next: changes 9, wb_stb.next: changes 5,
        wb_we.next: changes 5, wb_adr.next: bits 5, wb_sel.next: bits 5, wb_dat_w.next: bits 2
    };
    apb: Apb::new(true), {
        from_core.next: changes 3, apb_psel.next: changes 5, apb_pwrite.next: changes 5,
        apb_paddr.next: bits 5, apb_pstrb.next: bits 5, apb_pwdata.next: bits 2
    };
    axi_lite: AxiLite::new(true), {
        from_core.next: changes 3, s_axil_awvalid.next: changes 5, s_axil_awaddr.next: bits 5,
        s_axil_wvalid.next: changes 5, s_axil_wdata.next: bits 2, s_axil_wstrb.next: bits 5,
        s_axil_bready.next: changes 2, s_axil_arvalid.next: changes 5, s_axil_araddr.next: bits 5,
        s_axil_rready.next: changes 2
    };

    public_uart: blocks::Uart::new(FAST, RATES[0]).unwrap(), {
        rx.next: changes 12, tx_data.next: bits 200, tx_valid.next: changes 200
    };
    public_i2c_target: blocks::I2cTarget::new(FAST, BUS_CLOCK, I2cAddress::from_write_byte(0x50))
        .unwrap(), { sda.next: changes 25, room.next: changes 500 } drive_i2c_target;
    public_spi_target: blocks::SpiTarget::new(FAST, BUS_CLOCK).unwrap(), {
        cs_n.next: changes 400, sck.next: changes 2, mosi.next: changes 3
    };
    public_hd44780: blocks::Hd44780::new(SLOW).unwrap(), {
        data.next: bits 9, is_data.next: changes 9, valid.next: changes 9
    };
    public_pwm: blocks::Pwm::new(FAST, NonZeroU8::MAX).unwrap(), { level.next: bits 900 };
    public_tone_generator: blocks::ToneGenerator::new(SLOW).unwrap(), {
        pitch.next: bits 900, octave.next: bits 900, valid.next: changes 90
    };
}
