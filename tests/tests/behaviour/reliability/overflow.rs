//! An overfull FIFO drops only the newest bytes, says so, and carries on.
//!
//! No host can outrun the decoder, so these tests stall it: the stream asks for replies and does
//! not take them.

use lcd_backpack_hdl::Bus;
use lcd_backpack_sim::{Bench, Nack, Settle};

use crate::{
    reference::{Kind, Module, Route},
    rig::{Clock, Rig, assert_no_violation, ms, rows},
};

const CLEAR: u8 = 12;
const VERSION: u8 = 15;
const BACKLIGHT_ON: u8 = 19;
const BACKLIGHT_OFF: u8 = 20;
/// The FIFO holds 512 bytes, and those that stalled the decoder may take two places.
const ROOM: usize = 510;

fn stalled_lcd03(bus: Bus) -> Bench {
    let mut bench = Rig::new(Kind::Lcd03, bus, Clock::Lowest).painted();
    bench.inputs_mut().out_ready = false;
    let stalled = (0..1000).any(|query| {
        let light = query % 2 == 0;
        bench.stream_send([VERSION, if light { BACKLIGHT_ON } else { BACKLIGHT_OFF }]);
        bench.wait(ms(3));
        bench.outputs().backlight != light
    });
    assert!(stalled && !bench.status().error);
    bench
}

/// No two of its beginnings leave the same picture.
fn text() -> Vec<u8> {
    (b'a'..=b'w').cycle().take(1200).collect()
}

/// Lets the decoder go on, and finds the beginning of the text that the glass then shows.
fn bytes_kept(bench: &mut Bench) -> usize {
    bench.inputs_mut().out_ready = true;
    bench.wait(ms(200));
    bench.settle(Settle::Lcd);
    let size = bench.module().size;
    let (seen, mut model) = (bench.screen(), Module::new(Kind::Lcd03, size, Bus::Uart));
    let last = text().into_iter().position(|byte| {
        model.receive(byte, Route::Stream);
        model.outside.screen.codes() == seen.codes
    });
    1 + last.unwrap_or_else(|| panic!("the text did not begin so:\n{seen}"))
}

fn assert_carries_on(bench: &mut Bench) {
    bench.send([&[CLEAR], &b"Next"[..]].concat());
    assert_eq!(rows(bench), ["Next", "", "", ""]);
    assert!(bench.status().error, "the status bit stays");
    assert_no_violation(bench);
}

#[test]
fn on_the_uart() {
    let mut bench = stalled_lcd03(Bus::Uart);
    bench.send(&text()[..ROOM]);
    assert!(!bench.status().error);
    bench.send(&text()[ROOM..]);
    assert!(bench.status().error);
    let kept = bytes_kept(&mut bench);
    assert!((ROOM..text().len()).contains(&kept), "{kept} bytes");
    assert_carries_on(&mut bench);
}

#[test]
fn on_i2c_the_first_byte_that_does_not_fit_is_refused() {
    let mut bench = stalled_lcd03(Bus::I2c);
    let free = |bench: &mut Bench| usize::from(bench.i2c_write_read([0], 1).unwrap()[0]);
    let (text, first) = (text(), ROOM - 30);
    bench.send(&text[..first]);
    let promised = free(&mut bench);
    assert!(!bench.status().error);
    let Err(Nack::Data(refused)) = bench.i2c_write([&[0], &text[first..]].concat()) else {
        panic!("no byte was refused");
    };
    let acknowledged = refused - 1;
    assert!(bench.status().error);
    assert_eq!((promised, free(&mut bench)), (acknowledged, 0));
    assert!(first + acknowledged >= ROOM, "{acknowledged} more bytes");
    assert_eq!(bytes_kept(&mut bench), first + acknowledged);
    assert_eq!(free(&mut bench), 64);
    assert_carries_on(&mut bench);
}
