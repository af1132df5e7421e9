//! Three hosts at once.

use fastrand::Rng;
use lcd_backpack_hdl::{Baud, Buses, Config, Dialect, Hertz, Size};
use lcd_backpack_sim::{Bench, Inputs, Settle};

use crate::rig::{assert_no_violation, built, ms, rows};

const CLOCK: Hertz = Hertz::new(2_000_000);
/// The cycles of a bit on each bus. Its fastest SPI has 8.
const UART_BIT: usize = 16;
const I2C_BIT: usize = 20;
const SPI_BIT: usize = 8;

fn openlcd() -> Bench {
    let config = Config::builder()
        .dialect(Dialect::OPENLCD)
        .buses(Buses::All);
    let baud = Baud::new(CLOCK.get() / UART_BIT as u32);
    built(config.size(Size::S20x4).clock(CLOCK).baud(baud))
}

fn bits_of(byte: u8) -> [bool; 8] {
    std::array::from_fn(|bit| byte << bit & 0x80 != 0)
}

/// The line in each cycle.
fn uart(bytes: &[u8]) -> Vec<bool> {
    let frame = |&byte: &u8| [&[false][..], &bits_of(byte.reverse_bits()), &[true]].concat();
    (bytes.iter().flat_map(frame))
        .flat_map(|bit| [bit; UART_BIT])
        .collect()
}

/// The clock and the data in each cycle. The data changes while the clock is low.
fn clocked(bits: impl Iterator<Item = bool>, cycles: usize) -> impl Iterator<Item = (bool, bool)> {
    bits.flat_map(move |bit| (0..cycles).map(move |cycle| (cycle >= cycles / 2, bit)))
}

/// SCL and SDA of one write.
fn i2c(bytes: &[u8]) -> Vec<(bool, bool)> {
    let with_room_for_ack = |&byte: &u8| bits_of(byte).into_iter().chain([true]);
    let bits = [0x72 << 1].iter().chain(bytes).flat_map(with_room_for_ack);
    let (start, stop) = ([(true, false); I2C_BIT], [(true, true); I2C_BIT]);
    (start.into_iter())
        .chain(clocked(bits.chain([false]), I2C_BIT))
        .chain(stop)
        .collect()
}

#[test]
fn bytes_that_arrive_together_are_all_kept_in_their_order() {
    let (mut bench, mut rng) = (openlcd(), Rng::with_seed(1));
    let texts: [&[u8]; 3] = [
        b"abcdefghijklmnopqrstuvwx",
        b"ABCDEFGHIJKLMNOPQRSTUVW",
        b"0123456789012345678901234567890",
    ];
    for round in 0..100 {
        bench.send("|-");
        let (serial, two_wire) = (uart(texts[0]), i2c(texts[1]));
        let spi: Vec<_> = clocked(texts[2].iter().flat_map(|&it| bits_of(it)), SPI_BIT).collect();
        let delays: [usize; 3] = std::array::from_fn(|_| rng.usize(1..200));
        for cycle in 0..two_wire.len() + 200 {
            let [a, b, c] = delays.map(|delay| cycle.wrapping_sub(delay));
            let pins: &mut Inputs = bench.inputs_mut();
            pins.uart_rx = serial.get(a).copied().unwrap_or(true);
            (pins.i2c_scl, pins.i2c_sda) = two_wire.get(b).copied().unwrap_or((true, true));
            (pins.spi_sck, pins.spi_mosi) = spi.get(c).copied().unwrap_or((true, true));
            pins.spi_cs_n = !(0..delays[2] + spi.len() + SPI_BIT).contains(&cycle);
            bench.wait_cycles(1);
        }
        bench.settle(Settle::Lcd);
        let shown = bench.screen().codes.concat();
        for text in texts {
            let own = shown.iter().copied().filter(|it| text.contains(it));
            assert_eq!(
                Vec::from_iter(own),
                text,
                "round {round}:\n{}",
                bench.screen()
            );
        }
    }
    assert!(!bench.status().error);
}

/// The board's pull-ups hold chip select and the I2C lines high, but SPI's other pins may pick up anything.
#[test]
fn pins_with_nothing_on_them_cause_no_input() {
    let (mut bench, mut rng) = (openlcd(), Rng::with_seed(2));
    bench.send("Quiet");
    let end = bench.now() + ms(50);
    while bench.now() < end {
        let pins = bench.inputs_mut();
        (pins.spi_sck, pins.spi_mosi) = (rng.bool(), rng.bool());
        bench.wait_cycles(rng.u64(1..30));
    }
    assert_eq!(rows(&mut bench), ["Quiet", "", "", ""]);
    assert!(!bench.status().error);
    assert_no_violation(&bench);
}
