//! Says what each byte means, by following a dialect's table as the decoder does.
//!
//! It runs the gateware's own shadow screen, and stands in for the decoder's registers.

mod fit;
mod haste;
mod line;
mod registers;
mod shadow;
mod transcript;
mod wording;

use std::time::Duration;

pub use fit::Fit;
pub use line::{Explained, Trouble};
use registers::Registers;
use shadow::Shadow;
use transcript::Transcript;

use crate::{
    config::Config,
    dialects::Dialect,
    kit::{Packed, Word},
    table::{Entry, Node, NodeId, Outline, Value},
    vocabulary::{Baud, Bus, Condition, I2cAddress, Jumpers, Mode, Size, Straps, Wait},
};

/// A way to start the module afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restart {
    /// Saved settings stay.
    PowerCycle,
    /// They are forgotten.
    FactoryReset,
}

/// Follows a module from power-up with factory settings. Times never go back.
pub struct Explainer {
    outline: Outline,
    straps: Straps,
    registers: Registers,
    /// What the table waits for, and where it goes on then.
    waiting: (Wait, NodeId),
    transcript: Transcript,
    fit: Fit,
    marks_writes: bool,
}

impl Explainer {
    /// For a core of this configuration, which the straps make `dialect` in `mode` on this glass.
    pub fn new(config: &Config, dialect: Dialect, mode: Mode, size: Size) -> Self {
        let outline = Outline::of(&Entry {
            strapped: [mode; Jumpers::ALL.len()],
            unstrapped: Some(mode),
            ..config.entry(dialect)
        });
        let mut explainer = Self {
            straps: Straps {
                size: Word::new(size.strap().into()),
                ..Straps::default()
            },
            registers: Registers::new(
                &outline.program,
                Shadow::new(config.program(), size),
                config.rom(),
            ),
            waiting: (Wait::Byte, outline.commands),
            outline,
            transcript: Transcript::default(),
            fit: Fit::of(dialect),
            marks_writes: dialect.module.listening.marks_writes,
        };
        explainer.registers.finds_baud = mode.finds_baud;
        explainer.restart(Duration::ZERO, Restart::PowerCycle);
        explainer
    }

    /// The module starts afresh.
    pub fn restart(&mut self, at: Duration, how: Restart) {
        self.finish();
        self.transcript.haste.waited();
        self.registers.now = at;
        self.registers.reset(how == Restart::FactoryReset);
        self.registers.current = self.straps.pack() as u8;
        self.follow(self.outline.reset);
    }

    /// Takes the module to listen at this rate, as it may have saved or found it.
    pub fn assume_baud(&mut self, baud: Baud) {
        self.registers.baud = baud;
    }

    /// The same for its address.
    pub fn assume_address(&mut self, address: I2cAddress) {
        self.registers.i2c_address = address.write_byte();
    }

    /// The rate that the UART listens at.
    pub fn baud(&self) -> Baud {
        self.registers.baud
    }

    /// The address that I2C answers.
    pub fn i2c_address(&self) -> I2cAddress {
        I2cAddress::from_write_byte(self.registers.i2c_address)
    }

    /// Time passes, which may end a splash.
    pub fn advance(&mut self, to: Duration) {
        self.registers.now = self.registers.now.max(to);
        if self.waiting.0 == Wait::Splash && self.registers.holds(Condition::Started) {
            self.registers.no_byte = true;
            self.follow(self.waiting.1);
        }
    }

    /// The bytes from now on come over this bus.
    pub fn hear_on(&mut self, bus: Bus) {
        self.registers.beside_uart = bus != Bus::Uart;
    }

    /// An I2C write to the module begins.
    pub fn new_write(&mut self) {
        if self.marks_writes {
            self.waiting.1 = self.outline.commands;
        }
    }

    /// The decoder gets a byte.
    pub fn byte(&mut self, at: Duration, byte: u8) {
        self.advance(at);
        self.transcript.byte(at, byte);
        (self.registers.current, self.registers.no_byte) = (byte, false);
        self.follow(self.waiting.1);
    }

    /// The UART drops a frame with these bits.
    pub fn framing_error(&mut self, at: Duration, byte: u8) {
        self.advance(at);
        self.registers.framing_error();
        if self.waiting.0 == Wait::Byte {
            self.waiting.1 = self.outline.commands;
        }
        self.transcript
            .cut_short(Trouble::BrokenOff, &self.registers);
        self.transcript.byte(at, byte);
        self.transcript
            .cut_short(Trouble::FramingError, &self.registers);
    }

    /// A byte of an I2C write is dropped, since it is not for the register that takes commands.
    pub fn wrong_register(&mut self) {
        self.fit.add_senseless_byte();
    }

    /// The host pauses, so a run of text ends.
    pub fn pause(&mut self) {
        self.transcript.pause(&self.registers);
    }

    /// Ends any line that has more than `most` bytes.
    pub fn limit(&mut self, most: usize) {
        self.transcript.limit(most, &self.registers);
    }

    /// The input ends.
    pub fn finish(&mut self) {
        self.transcript
            .cut_short(Trouble::Unfinished, &self.registers);
        self.transcript.end_run();
    }

    /// The lines that have become complete since the last call.
    pub fn take_lines(&mut self) -> Vec<Explained> {
        let lines = self.transcript.take_lines();
        lines.iter().for_each(|line| self.fit.add(line));
        lines
    }

    /// A warning for each command that has been followed sooner than the original's datasheet allows,
    /// the first time that it was. It means something only if the bytes' times are a real host's.
    pub fn take_timing_warnings(&mut self) -> Vec<String> {
        self.transcript.haste.take_warnings()
    }

    /// How well the lines that have been taken fit the dialect.
    pub fn fit(&self) -> Fit {
        self.fit
    }

    /// Whether the table has the backlight on.
    pub fn is_lit(&self) -> bool {
        self.registers.backlight > 0
    }

    /// The character codes on the glass, row by row.
    pub fn codes(&mut self) -> Vec<Vec<u8>> {
        self.registers.shadow.codes()
    }

    /// Follows the table from `place` to its next wait.
    fn follow(&mut self, mut place: NodeId) {
        let (outline, registers, transcript) =
            (&self.outline, &mut self.registers, &mut self.transcript);
        self.waiting = loop {
            place = match *outline.node(place) {
                Node::Fire(op, operand, next) => {
                    let operand = match operand {
                        Value::Fixed(value) => value,
                        Value::BytePlus(more) => registers.current.wrapping_add(more),
                    };
                    (registers.fire(op, operand).into_iter()).for_each(|it| transcript.effect(it));
                    next
                }
                Node::Ask(condition, then, _) if registers.holds(condition) => then,
                Node::Ask(_, _, next) | Node::Jump(next) => next,
                Node::Branch(ref exits) => exits[usize::from(registers.current)],
                Node::Means(meaning, next) => {
                    transcript.means(meaning);
                    next
                }
                Node::Says(ref bytes, ref pieces, next) => {
                    let place = bytes.0.iter().position(|&byte| byte == registers.current);
                    transcript.says(pieces.clone(), registers.current, place.unwrap_or_default());
                    next
                }
                Node::Remark(remark, next) => {
                    transcript.remark(remark, registers);
                    next
                }
                Node::Outside(ref legal, next) => {
                    transcript.warn(Trouble::Illegal(Some((registers.current, legal.clone()))));
                    next
                }
                Node::Again => {
                    transcript.again(registers);
                    outline.commands
                }
                Node::Wait { wait, topic, next } => {
                    match wait {
                        Wait::Splash => transcript.close(registers),
                        _ => transcript.is_about(topic),
                    }
                    break (wait, next);
                }
                Node::Done => {
                    transcript.done(registers);
                    break (Wait::Byte, outline.commands);
                }
            };
        };
    }
}
