//! The Parallax's piezo, measured at the pin against the datasheet's tables.

use std::time::Duration;

use lcd_backpack_hdl::Bus;
use lcd_backpack_sim::{Bench, Settle, Tone};

use crate::{
    reference::{Kind, Note, PITCHES_HZ},
    rig::{Clock, Rig, assert_no_violation, ms, rows, us},
};

const SIXTY_FOURTH: u8 = 208;
const SCALE_3: u8 = 215;
const SCALE_7: u8 = 219;
const A: u8 = 220;
const SIXTY_FOURTH_SLOT: Duration = us(31_250);

fn play(bench: &mut Bench, bytes: &[u8]) -> Vec<Tone> {
    bench.send(bytes);
    bench.settle(Settle::Notes);
    assert!(!bench.outputs().tone, "the pin rests low");
    assert_no_violation(bench);
    bench.take_tones()
}

#[track_caller]
fn assert_tune(heard: &[Tone], wanted: &[(u32, Duration)]) {
    assert_eq!(heard.len(), wanted.len(), "notes heard");
    for (tone, &(hz, slot)) in heard.iter().zip(wanted) {
        let note = Note { hz: Some(hz), slot };
        assert!(note.sounds_like(tone), "heard {tone:?}, not {note:?}");
    }
    for (pair, (_, slot)) in heard.windows(2).zip(wanted) {
        let took = pair[1].start - pair[0].start;
        assert!(took.abs_diff(*slot) <= *slot / 100, "{took:?} for {slot:?}");
    }
}

fn all_60_pitches(clock: Clock) {
    let mut bytes = vec![SIXTY_FOURTH];
    for scale in SCALE_3..=SCALE_7 {
        bytes.push(scale);
        bytes.extend(A..A + 12);
    }
    let wanted: Vec<_> = (PITCHES_HZ.as_flattened().iter())
        .map(|&hz| (hz, SIXTY_FOURTH_SLOT))
        .collect();
    let mut bench = Rig::new(Kind::Parallax, Bus::Uart, clock).painted();
    assert_tune(&play(&mut bench, &bytes), &wanted);
}

#[test]
fn all_60_pitches_at_the_lowest_clock() {
    all_60_pitches(Clock::Lowest);
}

#[test]
fn all_60_pitches_at_2_mhz() {
    all_60_pitches(Clock::Datasheet);
}

#[test]
fn the_lowest_and_highest_pitch_at_the_boards_clock() {
    let mut bench = Rig::new(Kind::Parallax, Bus::Uart, Clock::Board).power_up();
    bench.wait(ms(10));
    assert_tune(
        &play(&mut bench, &[SIXTY_FOURTH, SCALE_3, A, SCALE_7, A + 11]),
        &[(220, SIXTY_FOURTH_SLOT), (6645, SIXTY_FOURTH_SLOT)],
    );
}

/// Each is played twice, so that the second note's start ends the first one's slot.
#[test]
fn all_7_lengths() {
    let bytes: Vec<_> = (0..7).flat_map(|n| [SIXTY_FOURTH + n, A, A]).collect();
    let wanted: Vec<_> = (0..7)
        .flat_map(|n| [(440, ms(2000) / (64 >> n)); 2])
        .collect();
    let mut bench = Rig::serial(Kind::Parallax).painted();
    assert_tune(&play(&mut bench, &bytes), &wanted);
}

/// While a whole note plays, `count` short ones arrive, and then text.
fn queue_behind_a_whole_note(count: usize) -> (Vec<Tone>, Vec<(u32, Duration)>) {
    let steps = (0..count).map(|n| n * 5 % 12);
    let mut bytes = vec![SIXTY_FOURTH + 6, A, SIXTY_FOURTH];
    bytes.extend(steps.clone().map(|step| A + step as u8));
    bytes.extend(b"Text");
    let mut bench = Rig::serial(Kind::Parallax).painted();
    bench.send(bytes);
    assert_eq!(rows(&mut bench), ["Text", ""]);
    assert_eq!(bench.take_tones(), [], "the whole note still plays");
    let mut wanted = vec![(440, ms(2000))];
    wanted.extend(steps.map(|step| (PITCHES_HZ[1][step], SIXTY_FOURTH_SLOT)));
    (play(&mut bench, &[]), wanted)
}

#[test]
fn the_queue_holds_256_notes() {
    let (heard, wanted) = queue_behind_a_whole_note(255);
    assert_tune(&heard, &wanted);
}

#[test]
fn notes_beyond_the_queue_are_dropped() {
    let (heard, wanted) = queue_behind_a_whole_note(1500);
    assert!((256..1500).contains(&heard.len()), "{} notes", heard.len());
    assert_tune(&heard, &wanted[..heard.len()]);
}
