//! What the tools need to know of a board.

use std::{collections::HashSet, fmt, str::FromStr};

use lcd_backpack_hdl::Hertz;
use lcd_backpack_typed::plain;

use crate::{
    boards,
    facts::{Facts, Fpga},
    pins::{Extras, Pad, PadKind, Pins},
};

/// A supported board. It parses from, and displays as, its name on the command line.
#[derive(Clone, Copy)]
pub struct Board {
    pub(crate) facts: &'static Facts,
    extras: Extras,
}

impl Board {
    /// Alchitry Cu V1.
    pub const CU: Self = Self::of(&boards::cu::FACTS);
    /// Alchitry Cu V2.
    pub const CU_V2: Self = Self::of(&boards::cu_v2::FACTS);
    /// 1BitSquared iCEBreaker.
    pub const ICEBREAKER: Self = Self::of(&boards::icebreaker::FACTS);
    /// Lattice iCEstick.
    pub const ICESTICK: Self = Self::of(&boards::icestick::FACTS);
    /// Every board.
    pub const ALL: &[Self] = &[Self::CU, Self::CU_V2, Self::ICEBREAKER, Self::ICESTICK];

    const fn of(facts: &'static Facts) -> Self {
        Self {
            facts,
            extras: Extras {
                rgb: false,
                second_enable: false,
            },
        }
    }

    /// The same board with pins for the green and blue backlights, if it has any for them.
    pub fn with_rgb(self) -> Option<Self> {
        self.with(Extras {
            rgb: true,
            ..self.extras
        })
    }

    /// The same board with a pin for the second enable of a 40x4, if it has one left.
    pub fn with_second_enable(self) -> Option<Self> {
        self.with(Extras {
            second_enable: true,
            ..self.extras
        })
    }

    fn with(self, extras: Extras) -> Option<Self> {
        let board = Self { extras, ..self };
        let (pins, pads) = (board.pins(), board.pads());
        let has_pins =
            (pins.colours.is_some(), pins.lcd_e2.is_some()) == (extras.rgb, extras.second_enable);
        let balls: HashSet<_> = pads.iter().map(|pad| &pad.ball).collect();
        (has_pins && balls.len() == pads.len()).then_some(board)
    }

    pub(crate) fn pins(self) -> Pins {
        (self.facts.pins)().for_lcd(self.extras)
    }

    /// The maker's name for it.
    pub fn title(self) -> &'static str {
        self.facts.title
    }

    /// Its USB product string, if that is known and tells it from other boards.
    pub fn usb_product(self) -> Option<&'static str> {
        self.facts.usb_product
    }

    /// Its FPGA.
    pub fn fpga(self) -> Fpga {
        self.facts.fpga
    }

    /// Its oscillator, which clocks the core directly.
    pub fn clock(self) -> Hertz {
        self.facts.clock
    }

    /// Whether there is room for every dialect and part at once.
    pub fn holds_everything(self) -> bool {
        self.facts.holds_everything
    }

    /// Every pad that the design uses.
    pub fn pads(self) -> Vec<Pad> {
        self.pins().pads()
    }

    /// The ports of [`Top`](crate::Top) that have no pin here. Delete them before placing.
    pub fn unwired_ports(self) -> Vec<&'static str> {
        self.pins().unwired_ports()
    }

    /// The pin and clock constraints, as a `.pcf` file for nextpnr.
    pub fn constraints(self) -> String {
        let megahertz = f64::from(self.clock().get()) / 1e6;
        let mut text = format!(
            "# {}. Generated from its pin table in bsp/src/boards; do not edit.\n\
             set_frequency clock {megahertz}\n",
            self.title()
        );
        for pad in self.pads() {
            let pull = match pad.kind {
                PadKind::PulledUp | PadKind::OpenDrain => "-pullup yes",
                PadKind::Input | PadKind::Output => "",
            };
            let (port, ball, label) = (pad.port, pad.ball, pad.label);
            text += &format!("set_io {pull:11} {port:16} {ball:3} # {label}\n");
        }
        text
    }
}

impl PartialEq for Board {
    fn eq(&self, other: &Self) -> bool {
        self.facts.name == other.facts.name
    }
}

impl Eq for Board {}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts.name)
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts.name)
    }
}

/// A name that is no board's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a board; use one of {names}", names = names())]
pub struct UnknownBoard(String);

fn names() -> String {
    let names: Vec<_> = Board::ALL.iter().map(|board| board.facts.name).collect();
    names.join(", ")
}

/// A name in plain form, without the maker's.
fn short(name: &str) -> String {
    plain(name).replace("alchitry", "").replace("lattice", "")
}

impl FromStr for Board {
    type Err = UnknownBoard;

    fn from_str(text: &str) -> Result<Self, UnknownBoard> {
        let is_called = |board: &Self| {
            let names = [
                board.facts.name,
                board.title(),
                board.usb_product().unwrap_or(board.facts.name),
            ];
            names.map(short).contains(&short(text))
        };
        (Self::ALL.iter().copied().find(is_called)).ok_or_else(|| UnknownBoard(text.to_owned()))
    }
}
