//! An overfull FIFO drops only the newest bytes, says so, and carries on.
//!
//! No host can outrun the decoder, so these tests stall it: the stream asks for replies and does
//! not take them.

use lcd_backpack_hdl::Bus;
use lcd_backpack_sim::{Bench, Nack, Settle};

use crate::{
    reference::Kind,
    rig::{Clock, FIFO_BYTES, Rig, assert_no_violation, ms, rows},
};

const CLEAR: u8 = 12;
const VERSION: u8 = 15;
const CELLS: usize = 80;

/// An LCD03 whose decoder is stalled, and whose FIFO has room for just `room` more bytes.
fn stalled_lcd03(bus: Bus, room: usize) -> Bench {
    let mut bench = Rig::new(Kind::Lcd03, bus, Clock::Lowest).painted();
    bench.inputs_mut().out_ready = false;
    let capacity = bench.stream_offer([VERSION; 4000], ms(20));
    assert!((FIFO_BYTES..4000).contains(&capacity), "{capacity}");
    resume(&mut bench);
    assert_eq!(bench.take_replies(), vec![9; capacity]);

    bench.inputs_mut().out_ready = false;
    bench.stream_send(vec![VERSION; capacity - room]);
    bench.wait(ms(20));
    assert!(!bench.status().error, "the stream waits and loses nothing");
    bench
}

fn resume(bench: &mut Bench) {
    bench.inputs_mut().out_ready = true;
    bench.settle(Settle::Lcd);
}

fn text(length: usize) -> Vec<u8> {
    (b'a'..=b'z').cycle().take(length).collect()
}

/// The text on the glass, which must be how `sent` began.
fn kept(bench: &mut Bench, sent: &[u8]) -> usize {
    resume(bench);
    let shown = bench.screen().codes.concat();
    let shown = shown.trim_ascii_end();
    assert!(sent.starts_with(shown), "{}", bench.screen());
    shown.len()
}

fn assert_carries_on(bench: &mut Bench) {
    bench.send([&[CLEAR], &b"Next"[..]].concat());
    assert_eq!(rows(bench), ["Next", "", "", ""]);
    assert!(bench.status().error, "the status bit stays");
    assert_no_violation(bench);
}

#[test]
fn on_the_uart() {
    let mut bench = stalled_lcd03(Bus::Uart, 30);
    let sent = text(CELLS);
    bench.send(&sent[..30]);
    assert!(!bench.status().error);
    bench.send(&sent[30..]);
    assert!(bench.status().error);
    // The stream stops a few bytes short of full, which the UART may still use.
    let kept = kept(&mut bench, &sent);
    assert!((30..40).contains(&kept), "{kept} bytes were kept");
    assert_carries_on(&mut bench);
}

#[test]
fn on_i2c_the_first_byte_that_does_not_fit_is_refused() {
    let mut bench = stalled_lcd03(Bus::I2c, 30);
    let sent = text(CELLS);
    let free = bench.i2c_write_read([0], 1).unwrap()[0];
    let Err(Nack::Data(refused)) = bench.i2c_write([&[0], &sent[..]].concat()) else {
        panic!("no byte was refused");
    };
    let acknowledged = refused - 1;
    assert!(bench.status().error);
    assert_eq!(bench.i2c_write_read([0], 1), Ok(vec![0]), "free bytes");
    assert!((30..40).contains(&acknowledged), "{acknowledged} bytes");
    assert!(
        (28..=acknowledged).contains(&free.into()),
        "{free} were free"
    );
    assert_eq!(kept(&mut bench, &sent), acknowledged);
    assert_eq!(bench.i2c_write_read([0], 1), Ok(vec![64]), "free bytes");
    assert_carries_on(&mut bench);
}
