//! Finding a board on USB and writing its flash, with openFPGALoader.

use std::fs;

use anyhow::{Context, bail, ensure};
use lcd_backpack_bsp::Board;
use lcd_backpack_sim::tools::Tool;

/// Every supported board has an FT2232H, with FTDI's own vendor and product IDs.
const FT2232H: &str = "0x0403:0x6010";

/// One line of `openFPGALoader --scan-usb`.
#[derive(Debug)]
struct Probe {
    /// The USB bus and device numbers, as `bus:device`.
    place: String,
    /// The probe type, maker, serial number and product, any of which may hold spaces.
    names: String,
}

impl Probe {
    fn parse(line: &str) -> Option<Self> {
        let words: Vec<_> = line.split_whitespace().collect();
        let [bus, device, FT2232H, names @ ..] = &words[..] else {
            return None;
        };
        let (bus, device): (u8, u8) = (bus.parse().ok()?, device.parse().ok()?);
        Some(Self {
            place: format!("{bus}:{device}"),
            names: names.join(" "),
        })
    }

    /// The board that its USB name says it is.
    fn board(&self) -> Option<Board> {
        let is_named = |board: &Board| {
            board
                .usb_product()
                .is_some_and(|it| self.names.ends_with(it))
        };
        Board::ALL.iter().copied().find(is_named)
    }
}

/// The one attached board that may be programmed.
pub struct Programmer(Probe);

impl Programmer {
    pub fn find(board: Board) -> anyhow::Result<Self> {
        let scan = (Tool::OpenFpgaLoader.command()?.arg("--scan-usb").output())
            .context("cannot run openFPGALoader")?;
        let listing = String::from_utf8_lossy(&[scan.stdout, scan.stderr].concat()).into_owned();
        let probes = listing.lines().filter_map(Probe::parse);
        let (unnamed, named): (Vec<_>, Vec<_>) = probes.partition(|it| it.board().is_none());
        let (mut candidates, others): (Vec<_>, Vec<_>) =
            named.into_iter().partition(|it| it.board() == Some(board));
        // A Cu of the other version is more likely the board meant than a nameless FTDI beside it.
        if candidates.is_empty() && (others.is_empty() || board.usb_product().is_none()) {
            candidates = unnamed;
        }
        if let Some(probe) = candidates.pop() {
            ensure!(
                candidates.is_empty(),
                "{} attached devices could be the {}; unplug all but one",
                candidates.len() + 1,
                board.title()
            );
            return Ok(Self(probe));
        }
        if let Some(other) = others.iter().find_map(Probe::board) {
            bail!(
                "the attached board is an {}, whose pins differ from those of the {}; \
                 use --board {other}",
                other.title(),
                board.title()
            );
        }
        ensure!(
            !listing.contains("can't open device"),
            "a board is attached but cannot be opened; install openFPGALoader's udev rules, \
             or close the program that is using it"
        );
        let complaint = match scan.status.success() {
            true => String::new(),
            false => format!("\nopenFPGALoader said: {}", listing.trim()),
        };
        bail!(
            "no board is attached; plug in the {} with a USB data cable{complaint}",
            board.title()
        )
    }

    /// Erases, writes and verifies just the sectors that `contents` covers.
    pub fn write(&self, address: u32, contents: &[u8]) -> anyhow::Result<()> {
        let mut folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        fs::write(folder.path().join("image.bin"), contents).context("cannot stage the image")?;
        let job = (Tool::OpenFpgaLoader.job(folder.path())?)
            .args(["--board", "ice40_generic", "--busdev-num", &self.0.place])
            .args(["--write-flash", "--unprotect-flash", "--verify"])
            .args(["--offset", &address.to_string(), "image.bin"]);
        // A failure's message points to the log in this folder.
        let log = job.run().inspect_err(|_| folder.disable_cleanup(true))?;
        // Some versions report a failed verification or start-up and still exit with success.
        match log
            .lines()
            .find(|line| line.to_lowercase().contains("fail"))
        {
            Some(line) => bail!("openFPGALoader failed: {}", line.trim()),
            None => Ok(()),
        }
    }
}
