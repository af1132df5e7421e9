//! The on-chip byte stream holds back its sender, and waits for its receiver.

use fastrand::Rng;
use lcd_backpack_sim::{Bench, Route, Settle};

use crate::{
    reference::Kind,
    rig::{Rig, assert_no_violation, ms, rows},
};

/// Lines for a SERDISP, of which some are wrong, with the answers to them.
fn conversation(lines: usize, rng: &mut Rng) -> (Vec<u8>, Vec<u8>) {
    let (mut sent, mut answers) = (Vec::new(), Vec::new());
    for _ in 0..lines {
        let (line, answer) = [("L1:\r", "OK\r"), ("\r", "?0\r")][rng.usize(0..2)];
        sent.extend(line.bytes());
        answers.extend(answer.bytes());
    }
    sent.extend(b"D2:The end\r");
    answers.extend(b"OK\r");
    (sent, answers)
}

#[track_caller]
fn assert_nothing_lost(bench: &mut Bench, answers: &[u8]) {
    bench.inputs_mut().out_ready = true;
    assert_eq!(rows(bench), ["", "The end"]);
    let replies = bench.take_replies();
    assert!(replies == answers, "{}", replies.escape_ascii());
    assert!(!bench.status().error);
    assert_no_violation(bench);
}

#[test]
fn replies_that_are_not_taken_hold_back_the_input() {
    let mut bench = Rig::serial(Kind::SerDisp).painted();
    let (sent, answers) = conversation(2000, &mut Rng::with_seed(1));
    bench.inputs_mut().out_ready = false;
    let taken = bench.stream_offer(&sent, ms(500));
    assert!(taken < sent.len(), "the core cannot have kept it all");
    assert_eq!(bench.take_replies(), []);
    bench.inputs_mut().out_ready = true;
    bench.stream_send(&sent[taken..]);
    assert_nothing_lost(&mut bench, &answers);
}

#[test]
fn both_sides_may_pause_on_any_cycle() {
    for (seed, percent_valid, percent_ready) in [(2, 100, 1), (3, 50, 50), (4, 2, 90), (5, 90, 3)] {
        let mut rng = Rng::with_seed(seed);
        let mut bench = Rig::serial(Kind::SerDisp).painted();
        let (sent, answers) = conversation(800, &mut rng);
        let (mut next, deadline) = (0, bench.now() + ms(5000));
        while next < sent.len() {
            let ready = bench.outputs().in_ready;
            let pins = bench.inputs_mut();
            pins.in_valid |= rng.u8(0..100) < percent_valid;
            pins.in_data = if pins.in_valid {
                sent[next]
            } else {
                rng.u8(..)
            };
            pins.out_ready = rng.u8(0..100) < percent_ready;
            let taken = pins.in_valid && ready;
            bench.wait_cycles(1);
            next += usize::from(taken);
            bench.inputs_mut().in_valid &= !taken;
            assert!(bench.now() < deadline, "stuck at byte {next}");
        }
        assert_nothing_lost(&mut bench, &answers);
    }
}

#[test]
fn input_from_the_first_cycle_after_reset_is_kept() {
    let mut bench = Rig::serial(Kind::SerDisp).power_up();
    let (sent, answers) = conversation(400, &mut Rng::with_seed(6));
    bench.stream_send(sent);
    assert_nothing_lost(&mut bench, &answers);
}

#[test]
fn each_reply_goes_back_the_way_its_command_came() {
    let mut bench = Rig::serial(Kind::SerDisp).painted();
    bench.inputs_mut().out_ready = false;
    bench.uart_send("L1:\r");
    bench.stream_send("wrong\r");
    bench.settle(Settle::Lcd);
    assert_eq!(bench.take_replies(), b"OK\r", "on the UART");
    bench.inputs_mut().out_ready = true;
    let uart_spoke = bench.wait_for(ms(20), |bench| !bench.outputs().uart_tx);
    assert!(!uart_spoke);
    assert_eq!(bench.take_replies(), b"?0\r", "on the stream");
    assert_no_violation(&bench);
}

/// Both write the same cells, so the cursor counts the bytes of the two together.
#[test]
fn the_stream_and_the_uart_at_once_lose_nothing() {
    let mut bench = Rig::serial(Kind::SerLcd).painted();
    assert_eq!(bench.host().route, Route::Uart);
    let mut rng = Rng::with_seed(7);
    let (uart_bytes, cycles_per_bit) = (300, 26);
    let frame = (0..10).map(|bit| (u16::from(b'u') << 1 | 0x200) >> bit & 1 == 1);
    let mut total = uart_bytes;
    for level in frame.cycle().take(10 * uart_bytes) {
        for _ in 0..cycles_per_bit {
            let ready = bench.outputs().in_ready;
            let pins = bench.inputs_mut();
            (pins.uart_rx, pins.in_data) = (level, b's');
            pins.in_valid |= rng.u8(0..40) == 0;
            let taken = pins.in_valid && ready;
            bench.wait_cycles(1);
            total += usize::from(taken);
            bench.inputs_mut().in_valid &= !taken;
        }
    }
    bench.inputs_mut().in_valid = false;
    bench.wait(ms(200));
    bench.settle(Settle::Lcd);
    let cursor = bench.screen().cursor.position.unwrap();
    assert_eq!(usize::from(cursor.row * 16 + cursor.column), total % 32);
    assert!(!bench.status().error);
    assert_no_violation(&bench);
}
