//! The flash model: it behaves like the two chips, and catches each misuse.

use std::time::Duration;

use lcd_backpack_sim::{
    Flash, FlashFault, FlashImage, FlashPart, Rule,
    models::{Complaints, FlashPins},
};

use crate::{ms, ns, rules, us};

const SETTINGS: u32 = 0x10_0000;

struct Driver {
    flash: Flash,
    log: Complaints,
    now: Duration,
    half_period: Duration,
    gap: Duration,
}

impl Driver {
    fn asleep(part: FlashPart) -> Self {
        Self {
            flash: Flash::new(part, FlashImage::default()),
            log: Complaints::default(),
            now: ms(10),
            half_period: ns(50),
            gap: us(20),
        }
    }

    fn awake(part: FlashPart) -> Self {
        let mut driver = Self::asleep(part);
        driver.send(&[0xAB]);
        driver
    }

    fn unlocked(part: FlashPart) -> Self {
        let mut driver = Self::awake(part);
        driver.send(&[0x06]).send(&[0x98]);
        driver
    }

    fn hold(&mut self, selected: bool, sck: bool, mosi: bool, time: Duration) {
        let pins = FlashPins {
            selected,
            sck,
            mosi,
        };
        self.flash.observe(self.now, pins, &mut self.log);
        self.now += time;
    }

    fn exchange(&mut self, bytes: &[u8], bits: usize) -> Vec<u8> {
        let mut answer = vec![0; bytes.len()];
        self.hold(true, false, false, self.half_period);
        for bit in 0..bits {
            let mosi = bytes[bit / 8] << (bit % 8) & 0x80 != 0;
            self.hold(true, false, mosi, self.half_period);
            answer[bit / 8] = answer[bit / 8] << 1 | u8::from(self.flash.miso());
            self.hold(true, true, mosi, self.half_period);
        }
        self.hold(false, false, false, self.gap);
        answer
    }

    fn send(&mut self, bytes: &[u8]) -> &mut Self {
        self.exchange(bytes, 8 * bytes.len());
        self
    }

    fn ask(&mut self, command: &[u8], count: usize) -> Vec<u8> {
        let bytes = [command, &vec![0; count]].concat();
        self.exchange(&bytes, 8 * bytes.len())
            .split_off(command.len())
    }

    fn write(&mut self, command: u8, address: u32, data: &[u8]) -> &mut Self {
        let frame = [&[command], &address.to_be_bytes()[1..], data].concat();
        self.send(&[0x06]).send(&frame)
    }

    fn wait(&mut self, time: Duration) -> &mut Self {
        self.now += time;
        self
    }

    fn is_busy(&mut self) -> bool {
        self.ask(&[0x05], 1)[0] & 1 == 1
    }

    fn read(&mut self, count: usize) -> Vec<u8> {
        self.ask(&[0x03, 0x10, 0, 0], count)
    }

    fn broken(&self) -> Vec<Rule> {
        rules(self.log.all())
    }
}

#[test]
fn each_part_has_its_id_and_its_longest_times() {
    for (part, id, program, erase) in [
        (FlashPart::W25q32, [0xEF, 0x40, 0x16], us(3000), ms(400)),
        (FlashPart::Sst26, [0xBF, 0x26, 0x42], us(1500), ms(25)),
    ] {
        let mut driver = Driver::unlocked(part);
        assert_eq!(driver.ask(&[0x9F], 3), id);
        assert!(
            driver
                .write(2, SETTINGS, &[1, 2])
                .wait(program - us(30))
                .is_busy()
        );
        assert!(!driver.is_busy());
        assert_eq!(driver.read(3), [1, 2, 0xFF]);
        assert!(
            driver
                .write(0x20, SETTINGS + 99, &[])
                .wait(erase - us(30))
                .is_busy()
        );
        assert!(!driver.is_busy());
        assert_eq!(driver.read(3), [0xFF; 3]);
        assert_eq!(driver.broken(), []);
    }
}

#[test]
fn it_starts_asleep_and_takes_time_to_wake() {
    let mut driver = Driver::asleep(FlashPart::Worst);
    assert_eq!(driver.ask(&[0x9F], 3), [0xFF; 3]);
    assert_eq!(driver.broken(), [Rule::FlashAsleep]);
    let mut driver = Driver::asleep(FlashPart::Worst);
    driver.gap = us(2);
    assert_eq!(
        driver.send(&[0xAB]).send(&[0x06]).broken(),
        [Rule::FlashAsleep]
    );
}

#[test]
fn a_locked_part_ignores_writes() {
    for (part, byte, broken) in [
        (FlashPart::W25q32, 7, vec![]),
        (FlashPart::Sst26, 0xFF, vec![Rule::FlashLocked]),
        (FlashPart::Worst, 0xFF, vec![Rule::FlashLocked]),
    ] {
        let mut driver = Driver::awake(part);
        assert_eq!(driver.write(2, SETTINGS, &[7]).wait(ms(4)).read(1), [byte]);
        assert_eq!(driver.broken(), broken);
    }
}

#[test]
fn programming_only_clears_bits() {
    let mut driver = Driver::unlocked(FlashPart::Worst);
    driver.write(2, SETTINGS, &[0x0F]).wait(ms(4));
    assert_eq!(
        driver.write(2, SETTINGS, &[0x3C]).wait(ms(4)).read(1),
        [0x0C]
    );
    assert_eq!(driver.broken(), [Rule::FlashNotErased]);
}

#[test]
fn a_program_wraps_within_its_page() {
    let mut driver = Driver::unlocked(FlashPart::Worst);
    assert_eq!(
        driver.write(2, SETTINGS + 255, &[1, 2]).wait(ms(4)).read(1),
        [2]
    );
    assert_eq!(driver.broken(), [Rule::FlashPageWrap]);
}

#[test]
fn each_other_misuse_is_caught() {
    let check = |rule, misuse: fn(&mut Driver) -> &mut Driver| {
        assert_eq!(
            misuse(&mut Driver::unlocked(FlashPart::Worst)).broken(),
            [rule]
        );
    };
    check(Rule::FlashWriteEnable, |d| d.send(&[2, 0x10, 0, 0, 0]));
    check(Rule::FlashBusy, |d| d.write(0x20, SETTINGS, &[]).send(&[6]));
    check(Rule::FlashBitstream, |d| d.write(0x20, SETTINGS - 1, &[]));
    check(Rule::FlashCommand, |d| d.write(0xD8, SETTINGS, &[]));
    check(Rule::FlashFrame, |d| d.send(&[6]).send(&[0x20, 0x10, 0]));
    check(Rule::FlashFrame, |d| {
        d.exchange(&[6], 7);
        d
    });
    check(Rule::FlashTiming, |d| {
        d.half_period = ns(12);
        d.send(&[5, 0])
    });
    check(Rule::FlashTiming, |d| {
        d.gap = ns(49);
        d.send(&[5, 0]).send(&[5, 0])
    });
    check(Rule::FlashTiming, |d| {
        d.flash.power_cycle(d.now, 0);
        d.send(&[0xAB]).send(&[6]).send(&[0x98])
    });
}

#[test]
fn a_power_cut_leaves_random_bits() {
    let left_by = |command, data: &[u8], time, seed| {
        let mut driver = Driver::unlocked(FlashPart::Worst);
        driver.write(2, SETTINGS, &[0xF0; 32]).wait(ms(4));
        driver.write(command, SETTINGS, data).wait(time);
        driver.flash.power_cycle(driver.now, seed);
        driver.flash.image().read(SETTINGS..SETTINGS + 32)
    };
    let programmed = left_by(2, &[0x30; 32], us(1500), 1);
    assert!(programmed.iter().all(|byte| byte & 0x3F == 0x30));
    assert!(programmed.contains(&0x30) && programmed.contains(&0xF0));
    assert_ne!(programmed, left_by(2, &[0x30; 32], us(1500), 2));
    for time in [ms(100), ms(300)] {
        let erased = left_by(0x20, &[], time, 1);
        assert!(erased.iter().any(|byte| ![0xF0, 0xFF].contains(byte)));
    }
}

#[test]
fn each_fault_shows_at_the_pins() {
    let with = |fault| {
        let mut driver = Driver::unlocked(FlashPart::Worst);
        driver.flash.set_fault(Some(fault));
        driver
    };
    assert_eq!(with(FlashFault::Missing).ask(&[0x9F], 3), [0xFF; 3]);
    assert_eq!(with(FlashFault::StuckLow).ask(&[0x9F], 3), [0; 3]);
    assert!(with(FlashFault::StuckBusy).wait(ms(9000)).is_busy());
    let mut read_only = with(FlashFault::ReadOnly);
    assert_eq!(
        read_only.write(2, SETTINGS, &[0]).wait(ms(4)).read(1),
        [0xFF]
    );
}
