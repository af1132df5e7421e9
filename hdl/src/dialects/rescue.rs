//! The way back to 9600 baud that SparkFun's two modules share: 12 during the splash.

use crate::{
    table::{Action, Setup, words::*},
    vocabulary::Baud,
};

pub(super) const RESCUE: u8 = 0x12;
pub(super) const RESCUE_RATE: Baud = Baud::new(9600);
/// How long the splash stays, and the rescue is heard.
pub(super) const SPLASH_BEATS: u8 = 5;
/// The byte of the command that set the rate.
pub(super) const RATE: Cell = Cell::saved(0);

/// The command that sets [`RESCUE_RATE`].
const RESCUE_COMMAND: u8 = 0x0D;
/// What a flood of [`RESCUE`] reads as, for ever, to a receiver that starts in mid-byte.
const MISREAD_RESCUES: [u8; 2] = [0x22, 0x24];
/// So many of either in a row count as the rescue.
const MISREAD_RUN: u8 = 8;

/// Starts the splash's time, during which a saved rate gives way to the rescue's.
pub(super) fn start(setup: Setup) -> Action {
    let listen = (setup.saves && setup.baud != RESCUE_RATE)
        .then(|| RATE.unset(nothing(), rate(RESCUE_RATE)));
    all([op(Op::Timer, SPLASH_BEATS), all(listen)])
}

/// Obeys a rescue that came at the factory rate.
pub(super) fn obey(setup: Setup) -> Action {
    let set = all([RATE.set(RESCUE_COMMAND), rate(RESCUE_RATE)]);
    match setup.baud {
        RESCUE_RATE => guarded([RATE.unset(nothing(), set)]),
        _ => guarded([set]),
    }
}

/// Ends the splash. With another rate saved, the UART hears only the rescue until then.
pub(super) fn splash_or_rescue(setup: Setup, rates: RateCodes) -> Action {
    if setup.finds_baud {
        return splash();
    }
    let cases = [
        case([0, RESCUE_COMMAND], [splash()]),
        case(.., [await_rescue(rates)]),
    ];
    all([RATE.recall(), which(cases)])
}

fn await_rescue(rates: RateCodes) -> Action {
    let first_byte = Cell::scratch(0);
    let rescued = || guarded([RATE.set(RESCUE_COMMAND), Action::clear(), DONE]);
    let runs = [Cell::scratch(1), Cell::scratch(2)];
    let lengthen = |own: usize| {
        let count = which([case(MISREAD_RUN, [rescued()])]);
        let longer = [runs[own].recall(), runs[own].set(Value::BytePlus(1)), count];
        case(MISREAD_RESCUES[own], [runs[1 - own].set(0), all(longer)])
    };
    let no_runs = || all([runs[0].set(0), runs[1].remember()]);
    let cases = [
        case(RESCUE, [rescued()]),
        lengthen(0),
        lengthen(1),
        case(.., [no_runs()]),
    ];
    all([
        no_runs(),
        repeat([
            await_first_byte(),
            when(Condition::NoByte, [BREAK]),
            when(Condition::BesideUart, [BREAK]),
            which(cases),
        ]),
        first_byte.remember(),
        RATE.recall(),
        rates.set(),
        first_byte.recall(),
        end_splash(),
    ])
}
