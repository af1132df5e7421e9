//! The file behind `--flash`: a raw image of the whole chip.

use std::{
    io::ErrorKind,
    path::{Path, PathBuf},
};

use anyhow::Context;
use lcd_backpack_sim::{Flash, FlashImage, FlashPart, input};

use crate::files;

pub struct FlashFile {
    path: PathBuf,
    kept: FlashImage,
}

impl FlashFile {
    /// Reads the file, or creates a blank one. What a short file lacks counts as erased.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        let mut file = Self {
            // Behind a link too, the file itself is what must be replaced in one step.
            path: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            kept: FlashImage::default(),
        };
        match input::read_file(path, u64::from(FlashImage::SIZE >> 20)) {
            Err(error) if error.kind() == ErrorKind::NotFound => file.write()?,
            bytes => {
                let context = || format!("cannot use {} as the flash", path.display());
                file.kept.write(0, &bytes.with_context(context)?)?;
            }
        }
        Ok(file)
    }

    pub fn chip(&self) -> Flash {
        Flash::new(FlashPart::Worst, self.kept.clone())
    }

    /// Replaces the file if the contents have changed.
    pub fn keep(&mut self, image: &FlashImage) -> anyhow::Result<()> {
        if *image == self.kept {
            return Ok(());
        }
        self.kept = image.clone();
        self.write()
    }

    fn write(&self) -> anyhow::Result<()> {
        files::replace(&self.path, &self.kept.read(0..FlashImage::SIZE))
    }
}
