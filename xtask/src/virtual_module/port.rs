//! The pseudo-terminal that stands for the module's serial port.

use std::{
    ffi::OsString,
    fs, io,
    os::{
        fd::OwnedFd,
        unix::{ffi::OsStringExt, fs::symlink},
    },
    path::{Path, PathBuf},
};

use anyhow::{Context, ensure};
use lcd_backpack_hdl::Baud;
use rustix::{
    fs::{Mode, OFlags},
    io::Errno,
    pty::{self, OpenptFlags},
    termios::{self, OptionalActions},
};

pub struct Port {
    ours: OwnedFd,
    /// Held open, so that the line and its settings outlast each program that uses it.
    theirs: OwnedFd,
    path: PathBuf,
}

impl Port {
    /// A raw line at this rate, so that a plain `printf > port` works.
    pub fn open(baud: Baud) -> anyhow::Result<Self> {
        let open = || -> io::Result<Self> {
            let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
            pty::grantpt(&ours)?;
            pty::unlockpt(&ours)?;
            rustix::io::ioctl_fionbio(&ours, true)?;
            let name = pty::ptsname(&ours, Vec::new())?;
            let theirs = rustix::fs::open(&*name, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
            let mut settings = termios::tcgetattr(&theirs)?;
            settings.make_raw();
            settings.set_speed(baud.get())?;
            termios::tcsetattr(&theirs, OptionalActions::Now, &settings)?;
            let path = OsString::from_vec(name.into_bytes()).into();
            Ok(Self { ours, theirs, path })
        };
        open().context("cannot open a pseudo-terminal")
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The rate that the program has set, unless it has hung up with a rate of 0.
    pub fn baud(&self) -> io::Result<Option<Baud>> {
        let speed = termios::tcgetattr(&self.theirs)?.output_speed();
        Ok((speed > 0).then_some(Baud::new(speed)))
    }

    /// Takes what the program has written, up to `most`. The rest waits, and holds the program back.
    pub fn read(&self, most: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; most];
        let count = unless_blocked(rustix::io::read(&self.ours, &mut bytes))?;
        bytes.truncate(count);
        Ok(bytes)
    }

    /// As on a real port, replies are lost once a program that never reads has a full buffer.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        unless_blocked(rustix::io::write(&self.ours, bytes)).map(drop)
    }
}

fn unless_blocked(count: rustix::io::Result<usize>) -> io::Result<usize> {
    match count {
        Err(Errno::AGAIN | Errno::INTR) => Ok(0),
        count => Ok(count?),
    }
}

/// A symbolic link to the port, which is removed when dropped.
pub struct Link {
    path: PathBuf,
    target: PathBuf,
}

impl Link {
    /// Refuses a path that holds anything but the link of an earlier run.
    pub fn check(path: &Path) -> anyhow::Result<()> {
        let to_terminal = |target: PathBuf| target.starts_with("/dev/pts") || !path.exists();
        ensure!(
            path.symlink_metadata().is_err() || fs::read_link(path).is_ok_and(to_terminal),
            "{} exists and is no link to a pseudo-terminal; give --link another path",
            path.display()
        );
        Ok(())
    }

    pub fn make(path: &Path, target: &Path) -> anyhow::Result<Self> {
        Self::check(path)?;
        let context = || format!("cannot make the link {}", path.display());
        if path.is_symlink() {
            fs::remove_file(path).with_context(context)?;
        }
        symlink(target, path).with_context(context)?;
        Ok(Self {
            path: path.to_owned(),
            target: target.to_owned(),
        })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // A later run may have taken the path over.
        if fs::read_link(&self.path).is_ok_and(|target| target == self.target)
            && let Err(error) = fs::remove_file(&self.path)
        {
            eprintln!("warning: cannot remove {}: {error}", self.path.display());
        }
    }
}
