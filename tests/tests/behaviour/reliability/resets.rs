//! A reset at any moment breaks no rule of the LCD or the flash that matters afterwards.

use fastrand::Rng;
use lcd_backpack_sim::{Bench, FlashPart, Settle};

use super::{Settings, image_after_saves, serdisp};
use crate::{
    flash_log::SLOTS_PER_SECTOR,
    rig::{assert_no_violation, ms, rows, run_until},
};

fn run_for_up_to(bench: &mut Bench, longest_ms: u64, rng: &mut Rng) {
    bench.wait(ms(longest_ms).mul_f64(rng.f64()));
}

#[test]
fn during_start_up_and_painting() {
    let mut rng = Rng::with_seed(5);
    let mut bench = serdisp(FlashPart::Worst, image_after_saves(3));
    let saved = Settings::numbered(3);
    for trial in 0..90 {
        match trial % 3 {
            0 => {
                bench.power_cycle();
                run_for_up_to(&mut bench, 100, &mut rng);
            }
            1 => {
                bench.power_cycle();
                run_until(&mut bench, "the LCD", |bench| bench.outputs().lcd_e);
                run_for_up_to(&mut bench, 25, &mut rng);
            }
            _ => {
                bench.send(format!("D1:{trial:->40}\rD2:{trial:=<40}\r"));
                run_for_up_to(&mut bench, 6, &mut rng);
            }
        }
        bench.reset();
        assert_eq!(Settings::shown(&mut bench), saved, "trial {trial}");
        bench.send("D2:Again\r");
        assert_eq!(rows(&mut bench), ["", "Again"], "trial {trial}");
        assert_no_violation(&bench);
    }
}

/// The flash keeps its power, so an erase or a program outlives the reset.
#[test]
fn during_a_save() {
    let mut rng = Rng::with_seed(6);
    let mut bench = serdisp(FlashPart::Sst26, image_after_saves(SLOTS_PER_SECTOR - 1));
    let mut old = Settings::numbered(SLOTS_PER_SECTOR - 1);
    let mut kept = [0, 0];
    for trial in 100..180 {
        let new = Settings::numbered(trial);
        new.send(&mut bench);
        bench.settle(Settle::Lcd);
        run_until(&mut bench, "a save", |bench| !bench.outputs().flash_cs_n);
        run_for_up_to(&mut bench, 80, &mut rng);
        bench.reset();
        let found = Settings::shown(&mut bench);
        assert!(found == old || found == new, "trial {trial}: {found:?}");
        assert!(!bench.status().flash_fault, "trial {trial}");
        assert_no_violation(&bench);
        kept[usize::from(found == new)] += 1;
        old = found;
    }
    assert!(kept[0] >= 10 && kept[1] >= 10, "old and new: {kept:?}");
}

#[test]
fn during_a_400_ms_erase() {
    let mut bench = serdisp(FlashPart::Worst, image_after_saves(SLOTS_PER_SECTOR));
    let old = Settings::numbered(SLOTS_PER_SECTOR);
    Settings::numbered(100).send(&mut bench);
    run_until(&mut bench, "an erase", |bench| bench.flash().erases() == 1);
    bench.reset();
    assert_eq!(Settings::shown(&mut bench), old);
    assert!(!bench.status().flash_fault);
    let new = Settings::numbered(101);
    new.save(&mut bench);
    assert_eq!(Settings::after_power_cycle(&mut bench), new);
    assert_no_violation(&bench);
}

#[test]
fn a_power_cut_during_a_factory_reset_leaves_the_old_or_the_factory_settings() {
    let image = image_after_saves(SLOTS_PER_SECTOR);
    let old = Settings::numbered(SLOTS_PER_SECTOR);
    let mut found = Vec::new();
    for cut in (0..400).step_by(7).map(ms) {
        let mut bench = serdisp(FlashPart::Sst26, image.clone());
        bench.factory_reset();
        bench.wait(cut);
        found.push(Settings::after_power_cycle(&mut bench));
        assert_no_violation(&bench);
    }
    found.dedup();
    assert_eq!(found, [old, Settings::factory()]);
}
