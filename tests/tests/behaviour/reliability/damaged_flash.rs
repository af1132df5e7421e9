//! Whatever the flash holds or does, the display works.

use lcd_backpack_hdl::Dialect;
use lcd_backpack_sim::{Bench, FlashFault, FlashImage, FlashPart};

use super::{Settings, image_after_saves, serdisp};
use crate::{
    flash_log::{self, RECORD_BYTES, SLOTS},
    rig::{assert_no_violation, ms, rows},
};

const DIALECT: Dialect = Dialect::SERDISP;

#[track_caller]
fn assert_displays(bench: &mut Bench) {
    bench.send("D1:Still\rD2:working\r");
    assert_eq!(rows(bench), ["Still", "working"]);
}

/// Starts from `image`, finds `wanted`, and can save again.
#[track_caller]
fn assert_recovers(image: FlashImage, wanted: &Settings) {
    let mut bench = serdisp(FlashPart::Sst26, image);
    assert_eq!(&Settings::shown(&mut bench), wanted);
    assert_displays(&mut bench);
    let next = Settings::numbered(1000);
    next.save(&mut bench);
    assert!(!bench.status().flash_fault);
    assert_eq!(Settings::after_power_cycle(&mut bench), next);
    assert_no_violation(&bench);
}

#[test]
fn a_blank_flash_gives_the_factory_settings() {
    assert_recovers(FlashImage::default(), &Settings::factory());
}

#[test]
fn junk_gives_the_factory_settings() {
    let area = flash_log::area(DIALECT);
    let mut rng = fastrand::Rng::with_seed(4);
    let noise = (0..4).map(|_| area.clone().map(|_| rng.u8(..)).collect());
    let plain = [0x00, 0x01, 0x55].map(|byte| vec![byte; area.len()]);
    for junk in noise.chain(plain) {
        let mut image = FlashImage::default();
        image.write(area.start, &junk).unwrap();
        assert_recovers(image, &Settings::factory());
    }
}

#[test]
fn a_bad_bit_in_any_byte_of_the_newest_record_gives_the_one_before() {
    let sound = image_after_saves(2);
    let mut bench = serdisp(FlashPart::Sst26, FlashImage::default());
    for index in 0..RECORD_BYTES {
        let mut record = flash_log::read(&sound, DIALECT, 1);
        record[index] ^= 1 << (index % 8);
        let image = bench.flash_mut().image_mut();
        image.clone_from(&sound);
        flash_log::write(image, DIALECT, 1, &record);
        let found = Settings::after_power_cycle(&mut bench);
        assert_eq!(found, Settings::numbered(1), "byte {index}");
    }
    assert_no_violation(&bench);
}

#[test]
fn a_record_of_a_newer_format_is_passed_over() {
    for format in [2, 3, 0x81] {
        let mut image = image_after_saves(2);
        let mut record = flash_log::read(&image, DIALECT, 1);
        assert_eq!(record[0], 1);
        assert_eq!(record, flash_log::sealed(&record));
        record[0] = format;
        flash_log::write(&mut image, DIALECT, 1, &flash_log::sealed(&record));
        assert_recovers(image, &Settings::numbered(1));
    }
}

#[test]
fn a_log_full_of_a_newer_format_gives_the_factory_settings() {
    let mut image = image_after_saves(1);
    let mut record = flash_log::read(&image, DIALECT, 0);
    record[0] = 2;
    for slot in 0..SLOTS {
        flash_log::write(&mut image, DIALECT, slot, &flash_log::sealed(&record));
    }
    assert_recovers(image, &Settings::factory());
}

#[test]
fn a_missing_or_stuck_flash_gives_the_factory_settings_and_a_fault() {
    let image = image_after_saves(1);
    for fault in [
        FlashFault::Missing,
        FlashFault::StuckLow,
        FlashFault::StuckBusy,
    ] {
        let mut bench = serdisp(FlashPart::Worst, image.clone());
        bench.flash_mut().set_fault(Some(fault));
        let found = Settings::after_power_cycle(&mut bench);
        assert_eq!(found, Settings::factory(), "{fault:?}");
        assert!(bench.status().flash_fault, "{fault:?}");
        Settings::numbered(2).send(&mut bench);
        bench.wait(ms(2000));
        assert!(bench.status().flash_fault, "{fault:?}");
        assert_displays(&mut bench);
        assert_no_violation(&bench);
    }
}

#[test]
fn a_failed_save_is_a_fault_until_a_save_succeeds() {
    for fault in [
        FlashFault::ReadOnly,
        FlashFault::Missing,
        FlashFault::StuckLow,
        FlashFault::StuckBusy,
    ] {
        let mut bench = serdisp(FlashPart::Worst, image_after_saves(1));
        assert_eq!(Settings::shown(&mut bench), Settings::numbered(1));
        bench.flash_mut().set_fault(Some(fault));
        Settings::numbered(2).send(&mut bench);
        bench.wait(ms(3000));
        assert!(bench.status().flash_fault, "{fault:?}");
        assert_displays(&mut bench);

        bench.flash_mut().set_fault(None);
        Settings::numbered(3).save(&mut bench);
        assert!(!bench.status().flash_fault, "{fault:?}");
        let found = Settings::after_power_cycle(&mut bench);
        assert_eq!(found, Settings::numbered(3), "{fault:?}");
        assert_no_violation(&bench);
    }
}

/// The flash is absent at start-up, so the core cannot know where the log ends.
#[test]
fn a_flash_that_comes_back_is_not_damaged() {
    let mut bench = serdisp(FlashPart::Worst, image_after_saves(3));
    bench.flash_mut().set_fault(Some(FlashFault::StuckBusy));
    assert_eq!(Settings::after_power_cycle(&mut bench), Settings::factory());
    bench.flash_mut().set_fault(None);
    Settings::numbered(9).send(&mut bench);
    bench.wait(ms(2000));
    let wanted = match bench.status().flash_fault {
        true => Settings::numbered(3),
        false => Settings::numbered(9),
    };
    assert_eq!(Settings::after_power_cycle(&mut bench), wanted);
}
