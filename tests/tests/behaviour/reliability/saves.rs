//! Saving wears the flash little, and holds nothing up.

use lcd_backpack_hdl::{Baud, Bus, Dialect};
use lcd_backpack_sim::{FlashImage, FlashPart, Settle};

use super::{Settings, image_after_saves, serdisp};
use crate::{
    flash_log::{self, SLOTS, SLOTS_PER_SECTOR},
    reference::Kind,
    rig::{Clock, Rig, assert_duty, assert_no_violation, flash_wear, ms, rows, run_until},
};

#[test]
fn text_at_115200_baud_during_a_400_ms_erase_loses_nothing() {
    let mut bench = Rig::new(Kind::Lcds420, Bus::Uart, Clock::Datasheet).painted();
    bench.send([0xFE, 0x61, 8]);
    bench.host_mut().baud = Baud::new(115_200);
    run_until(&mut bench, "an erase", |bench| flash_wear(bench).1 == 1);
    let erase_ends = bench.flash().busy_until().unwrap();
    assert!(erase_ends - bench.now() > ms(399));

    // Text wraps after 80 cells, so a byte lost anywhere would move all that follows.
    let letter = |n: usize| b'A' + (n % 23) as u8;
    let text: Vec<_> = (0..80 * 64).map(letter).collect();
    let (during, after) = text.split_at(80 * 50);
    let raw_order = |page: &[u8]| [0, 40, 20, 60].map(|start| page[start..][..20].to_vec());
    bench.send(during);
    bench.settle(Settle::Lcd);
    assert!(
        bench.now() < erase_ends,
        "the picture came during the erase"
    );
    assert_eq!(bench.screen().codes, raw_order(&during[80 * 49..]));
    bench.send(after);
    bench.settle(Settle::Saves);
    assert_eq!(bench.screen().codes, raw_order(&text[80 * 63..]));
    assert!(!bench.status().error);

    bench.power_cycle();
    bench.wait(ms(100));
    bench.send([0xFE, 0x71]);
    assert_eq!(rows(&mut bench)[0], "Baud 115200");
    assert_no_violation(&bench);
}

#[test]
fn a_50_hz_backlight_fade_causes_one_write() {
    let mut bench = Rig::serial(Kind::SerLcd).painted();
    let down_and_up = (0..29).rev().chain(1..=29);
    for level in down_and_up.cycle().take(3 * 58 + 19) {
        let next = bench.now() + ms(20);
        bench.send([0x7C, 0x80 + level]);
        bench.wait(next - bench.now());
    }
    assert_eq!(flash_wear(&bench), (0, 0));
    bench.wait(ms(3000));
    assert_eq!(flash_wear(&bench).0, 1);
    bench.power_cycle();
    bench.settle(Settle::Lcd);
    assert_duty(bench.backlight().duty, 10.0 / 29.0);
    assert_no_violation(&bench);
}

/// Two sectors of 100,000 erases each therefore last for 6.4 million saves.
#[test]
fn each_sector_is_erased_once_in_64_saves() {
    let mut bench = serdisp(FlashPart::Sst26, FlashImage::default());
    for save in 0..2 * SLOTS + 1 {
        let settings = Settings::numbered(save);
        settings.save(&mut bench);
        assert_eq!(flash_wear(&bench), (save + 1, save / SLOTS_PER_SECTOR + 1));
        let record = flash_log::read(bench.flash().image(), Dialect::SERDISP, save % SLOTS);
        assert_eq!(record, flash_log::sealed(&record), "save {save}");
        if save % 5 == 0 {
            assert_eq!(Settings::after_power_cycle(&mut bench), settings);
        }
    }
    assert_no_violation(&bench);
}

#[test]
fn saves_and_a_factory_reset_change_nothing_outside_the_dialects_sectors() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut before = FlashImage::default();
    let mut junk = |count| (0..count).map(|_| rng.u8(..)).collect::<Vec<_>>();
    before.write(0, &junk(0x10_0000)).unwrap();
    before.write(0x11_0000, &junk(0x1_0000)).unwrap();
    let mut bench = serdisp(FlashPart::Sst26, before.clone());
    (0..=SLOTS).for_each(|number| Settings::numbered(number).save(&mut bench));
    bench.factory_reset();
    bench.settle(Settle::Saves);

    let mut after = bench.flash().image().clone();
    assert!(after != before);
    let area = flash_log::area(Dialect::SERDISP);
    after.write(area.start, &before.read(area)).unwrap();
    assert!(after == before, "a byte outside the settings changed");
    assert_no_violation(&bench);
}

/// The change lands at each stage of the save before it, which here includes an erase.
#[test]
fn a_change_during_a_save_is_saved_too_and_never_mixed_in() {
    let image = image_after_saves(SLOTS_PER_SECTOR);
    for delay in (0..100).step_by(5).map(ms) {
        let mut bench = serdisp(FlashPart::Sst26, image.clone());
        let [first, second] = [100, 101].map(Settings::numbered);
        first.send(&mut bench);
        bench.settle(Settle::Lcd);
        run_until(&mut bench, "a save", |bench| !bench.outputs().flash_cs_n);
        bench.wait(delay);
        second.send(&mut bench);

        bench.wait(ms(200));
        let between = bench.flash().image().clone();
        let found = Settings::shown(&mut serdisp(FlashPart::Sst26, between));
        let whole = [&Settings::numbered(SLOTS_PER_SECTOR), &first, &second];
        assert!(whole.contains(&&found), "at {delay:?}: {found:?}");

        bench.settle(Settle::Saves);
        assert!(!bench.status().flash_fault, "at {delay:?}");
        assert_eq!(Settings::after_power_cycle(&mut bench), second, "{delay:?}");
        assert_no_violation(&bench);
    }
}

/// By the end of the 400 ms erase the settings have long been still, so nothing more is waited for.
#[test]
fn a_change_just_before_an_erase_is_saved_right_after_it() {
    for delay in (0..30).step_by(4).map(ms) {
        let mut bench = Rig::serial(Kind::SerLcd).painted();
        bench.stream_send([0x7C, 0x80]);
        run_until(&mut bench, "a save", |bench| !bench.outputs().flash_cs_n);
        bench.wait(delay);
        bench.stream_send([0x7C, 0x80 + 10]);
        bench.settle(Settle::Saves);
        assert!(!bench.status().flash_fault, "at {delay:?}");
        bench.power_cycle();
        bench.settle(Settle::Lcd);
        assert_duty(bench.backlight().duty, 10.0 / 29.0);
        assert_no_violation(&bench);
    }
}
