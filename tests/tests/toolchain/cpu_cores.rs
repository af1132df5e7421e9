//! A core with a CPU port agrees with its export on every output in every cycle.
//!
//! Each port has one of the newer dialects, which use the blocks that the first five leave out.

use fastrand::Rng;
use lcd_backpack_hdl::{ApbCore, AxiLiteCore, Config, Hertz, WishboneCore};
use lcd_backpack_lockstep::Lockstep;
use rust_hdl::prelude::*;

/// Well beyond the LCD's power-on wait.
const CYCLES: u64 = 40_000;

fn config(only: &str) -> Config {
    let config = Config::builder().only(Some(only.parse().unwrap()));
    config.clock(Hertz::new(250_000)).rgb(true).build().unwrap()
}

/// What a program does on any bus: mostly it writes to `DATA`, going round its commands.
struct Program {
    commands: &'static [u8],
    sent: usize,
}

struct Request {
    is_write: bool,
    address: Bits<4>,
    data: Bits<32>,
}

impl Program {
    fn new(commands: &'static [u8]) -> Self {
        Self { commands, sent: 0 }
    }

    fn next(&mut self, random: &mut Rng) -> Request {
        let (is_write, byte) = (
            random.u8(..4) > 0,
            self.commands[self.sent % self.commands.len()],
        );
        let address = if random.u8(..4) > 0 {
            0
        } else {
            random.u8(4..16)
        };
        self.sent += usize::from(is_write && address == 0);
        Request {
            is_write,
            address: address.to_bits(),
            data: (random.u32(..) << 8 | u32::from(byte)).to_bits(),
        }
    }
}

/// Runs a core with `drive` on its bus. The outputs that start with one of `moving` must move.
macro_rules! check {
    ($core:ident, $only:literal, $moving:expr, $drive:expr) => {{
        let config = config($only);
        let core = $core::new(&config).unwrap();
        let mut pair = Lockstep::of_export(core, |core| &mut core.clock).unwrap();
        let (mut cycle, mut drive) = (0, $drive);
        let outcome = pair.run(1, CYCLES, |core, random| {
            core.reset.next = cycle < 4 || cycle == CYCLES - 2_000;
            core.keypad_column.next = 0b101.into();
            drive(core, random);
            cycle += 1;
        });
        assert_eq!(outcome, Ok(()));
        let mut idle = pair.idle_outputs();
        idle.retain(|output| $moving.iter().any(|start| output.starts_with(start)));
        // None of these is a 40x4.
        idle.retain(|&output| output != "lcd_e2");
        assert_eq!(idle, [""; 0]);
    }};
}

#[test]
fn wishbone_agrees_with_its_export() {
    let mut program = Program::new("Hi é\tthere\n\x1b[2;3H\x1b[K\x1b[L+\x1b[2Px\x1b[1L".as_bytes());
    let mut has_ended = true;
    let drive = |core: &mut WishboneCore, random: &mut Rng| {
        if has_ended {
            let request = program.next(random);
            (core.wb_cyc.next, core.wb_stb.next) = (true, true);
            (core.wb_we.next, core.wb_adr.next) = (request.is_write, request.address);
            (core.wb_dat_w.next, core.wb_sel.next) = (request.data, 0b1111.into());
        }
        has_ended = !has_ended && core.wb_ack.val();
    };
    check!(
        WishboneCore,
        "terminal,stream,keypad",
        ["wb_", "lcd_"],
        drive
    );
}

#[test]
fn thorough_apb_agrees_with_its_export() {
    let mut program = Program::new(b"Hi\x7C\x2B\x40\x80\xC0there\xFE\x18\x7C\x18\x20\x7C\x2D");
    let mut has_ended = true;
    let drive = |core: &mut ApbCore, random: &mut Rng| {
        (core.apb_psel.next, core.apb_penable.next) = (true, !has_ended);
        if has_ended {
            let request = program.next(random);
            (core.apb_pwrite.next, core.apb_paddr.next) = (request.is_write, request.address);
            (core.apb_pwdata.next, core.apb_pstrb.next) = (request.data, 0b1111.into());
        }
        has_ended = !has_ended && core.apb_pready.val();
    };
    check!(
        ApbCore,
        "openlcd,stream",
        ["apb_", "lcd_", "backlight"],
        drive
    );
}

#[test]
fn thorough_axi_lite_agrees_with_its_export() {
    let mut program = Program::new(b"Hi\xFE\x37\xFE\x47\x03\x02\xFE\x68\xFE\x7C\x01\x01\x00\x17");
    let mut has_ended = true;
    let drive = |core: &mut AxiLiteCore, random: &mut Rng| {
        if has_ended {
            let Request {
                is_write,
                address,
                data,
            } = program.next(random);
            (core.s_axil_awvalid.next, core.s_axil_awaddr.next) = (is_write, address);
            (core.s_axil_arvalid.next, core.s_axil_araddr.next) = (!is_write, address);
            (core.s_axil_wvalid.next, core.s_axil_wdata.next) = (is_write, data);
            core.s_axil_wstrb.next = 0b1111.into();
        }
        (core.s_axil_bready.next, core.s_axil_rready.next) = (random.bool(), random.bool());
        has_ended = !has_ended && (core.s_axil_awready.val() || core.s_axil_arready.val());
    };
    check!(
        AxiLiteCore,
        "matrix,stream,keypad",
        ["s_axil_", "lcd_", "irq"],
        drive
    );
}
