//! A transfer that is cut off at any bit does not harm the next.

use lcd_backpack_hdl::{Bus, Hertz};
use lcd_backpack_sim::{Bench, Keys, SpiMode};

use crate::{
    reference::Kind,
    rig::{Clock, Rig, assert_no_violation, ms, rows},
};

const LCD03_WRITE: u8 = 0xC6;
const LCD03_READ: u8 = 0xC7;
const LCD03_CLEAR: u8 = 12;
/// Eight bits and the acknowledgement.
const CLOCKS_PER_BYTE: usize = 9;

/// What an I2C controller does after it has lost its place.
#[derive(Clone, Copy, Debug)]
enum Recovery {
    /// It lets go of both lines, and clears the bus only if SDA is low.
    LetGo,
    /// It sends a STOP at once, which the target may be in no position to see.
    Stop,
    /// It gives nine clocks regardless, as many drivers do.
    NineClocks,
}

/// The levels that a controller leaves on SDA, clock by clock.
fn levels(bytes: &[(u8, bool)]) -> Vec<bool> {
    let of_byte = |&(byte, ninth): &(u8, bool)| {
        let bits = (0..8).rev().map(move |bit| byte >> bit & 1 == 1);
        bits.chain([ninth])
    };
    bytes.iter().flat_map(of_byte).collect()
}

fn cut_and_recover(bench: &mut Bench, levels: &[bool], recovery: Recovery) {
    bench.i2c_start();
    for &level in levels {
        bench.i2c_bit(level);
    }
    match recovery {
        Recovery::LetGo => bench.i2c_abandon(),
        Recovery::Stop => bench.i2c_stop(),
        Recovery::NineClocks => {
            (0..CLOCKS_PER_BYTE).for_each(|_| _ = bench.i2c_bit(true));
            bench.i2c_abandon();
        }
    }
    if !bench.inputs().i2c_sda {
        let clocks = bench.i2c_bus_clear();
        assert!(clocks.is_some(), "SDA stayed low for nine clocks");
    }
}

fn cut_i2c_at_every_bit(transfer: &[(u8, bool)]) {
    let mut bench = Rig::new(Kind::Lcd03, Bus::I2c, Clock::Lowest)
        .wire(|wiring| wiring.keys(Keys::from_bits(0x001)))
        .painted();
    let levels = levels(transfer);
    for recovery in [Recovery::LetGo, Recovery::Stop, Recovery::NineClocks] {
        for cut in 0..=levels.len() {
            cut_and_recover(&mut bench, &levels[..cut], recovery);
            let text = format!("{recovery:?} {cut}");
            bench.send([&[LCD03_CLEAR], text.as_bytes()].concat());
            assert_eq!(bench.i2c_write_read([1], 3), Ok(vec![1, 0, 9]), "{text}");
            assert_eq!(rows(&mut bench), [&text, "", "", ""]);
            assert_no_violation(&bench);
        }
    }
}

/// Whatever bits finish these bytes, they stay text and start no command.
#[test]
fn an_i2c_write_cut_at_any_bit() {
    cut_i2c_at_every_bit(&[(LCD03_WRITE, true), (0, true), (0xA0, true), (0xD5, true)]);
}

/// The registers read 01, 00 and 09, so the target holds SDA low for as long as it ever can.
#[test]
fn an_i2c_read_cut_at_any_bit() {
    cut_i2c_at_every_bit(&[
        (LCD03_READ, true),
        (0xFF, false),
        (0xFF, false),
        (0xFF, true),
    ]);
}

#[test]
fn a_cut_i2c_write_keeps_its_whole_bytes_and_drops_the_rest() {
    let mut bench = Rig::new(Kind::Lcds420, Bus::I2c, Clock::Lowest).painted();
    let levels = levels(&[(0x50, true), (b'a', true), (b'b', true)]);
    // A STOP's own clock is one more bit, so a cut just before a byte's last bit completes it.
    for bits in 0..7 {
        bench.send([0xFE, 0x51]);
        let cut = 2 * CLOCKS_PER_BYTE + bits;
        cut_and_recover(&mut bench, &levels[..cut], Recovery::Stop);
        bench.send("z");
        assert_eq!(rows(&mut bench)[0], "az", "{bits} bits of the second byte");
    }
    assert_no_violation(&bench);
}

/// UM10204 asks Fast-mode inputs to suppress spikes of up to 50 ns.
#[test]
fn i2c_spikes_of_50_ns_are_ignored() {
    let mut bench = Rig::new(Kind::Lcd03, Bus::I2c, Clock::Board).power_up();
    bench.wait(ms(10));
    bench.host_mut().scl = Hertz::new(100_000);
    let spike = |bench: &mut Bench, on_scl: bool| {
        for cycles in [5, 50] {
            let pins = bench.inputs_mut();
            *(if on_scl {
                &mut pins.i2c_scl
            } else {
                &mut pins.i2c_sda
            }) ^= true;
            bench.wait_cycles(cycles);
        }
    };
    bench.i2c_start();
    for level in levels(&[(LCD03_WRITE, true), (3, true)]) {
        bench.inputs_mut().i2c_sda = level;
        bench.wait_cycles(100);
        spike(&mut bench, true);
        bench.inputs_mut().i2c_scl = true;
        bench.wait_cycles(100);
        spike(&mut bench, false);
        spike(&mut bench, true);
        bench.inputs_mut().i2c_scl = false;
        bench.wait_cycles(100);
    }
    bench.i2c_stop();
    assert_eq!(bench.i2c_read(1), Ok(vec![9]), "the pointer was set to 3");
}

#[test]
fn an_spi_frame_cut_at_any_bit() {
    let mut bench = Rig::new(Kind::Lcds420, Bus::Spi, Clock::Lowest).painted();
    let frame = "abcd";
    for mode in [SpiMode::Mode3, SpiMode::Mode0] {
        bench.host_mut().spi_mode = mode;
        for bits in 0..=8 * frame.len() {
            bench.send([0xFE, 0x51]);
            bench.spi_send_bits(frame, bits);
            bench.send("Next");
            let wanted = format!("{}Next", &frame[..bits / 8]);
            assert_eq!(rows(&mut bench)[0], wanted, "{mode:?}, {bits} bits");
        }
    }
    assert_no_violation(&bench);
}
