//! Scenario files: a device, then steps that send, wait and expect.

mod action;
mod compare;
mod document;
mod expect;
mod proofread;
mod rows;
mod script;
mod setup;
mod sketch;
mod step;
mod values;

use std::{
    fmt, fs, io,
    path::{Path, PathBuf},
};

use document::Problem;
use lcd_backpack_hdl::Hertz;
use lcd_backpack_text::{console::printable, files};
use script::Script;
pub use sketch::{ScenarioHost, ScenarioSketch};

use crate::{
    bench::{Bench, BenchBuilder},
    engine::EngineKind,
};

const MOST_MIB: u64 = 4;

/// A scenario that has been read and found free of mistakes.
///
/// ```
/// use lcd_backpack_sim::{EngineKind, Scenario};
///
/// let text = "[[step]]\nsend = 'Hi'\nexpect.rows = ['Hi']";
/// Scenario::parse(text, "hi.toml")?.run(EngineKind::Rust)?;
/// # Ok::<(), lcd_backpack_sim::ScenarioError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scenario {
    path: PathBuf,
    text: String,
    script: Script,
}

/// A mistake in a scenario file, or an expectation that was not met.
///
/// It displays as `file:line: what is wrong`, and `Debug` does the same, for readable tests.
#[derive(Clone, PartialEq, Eq)]
pub struct ScenarioError {
    path: PathBuf,
    line: Option<usize>,
    message: String,
}

impl ScenarioError {
    /// The line of the file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    fn new(path: &Path, line: Option<usize>, message: impl fmt::Display) -> Self {
        Self {
            path: path.to_owned(),
            line,
            message: message.to_string(),
        }
    }

    fn placed(path: &Path, text: &str, problem: Problem) -> Self {
        let before = text.bytes().take(problem.at);
        let line = before.filter(|&byte| byte == b'\n').count() + 1;
        Self::new(path, Some(line), problem.message)
    }

    /// A problem that was found in reading, and so may quote anything that the file holds.
    fn quoting(path: &Path, text: &str, problem: &Problem) -> Self {
        Self::placed(
            path,
            text,
            Problem::new(problem.at, printable(&problem.message)),
        )
    }
}

impl fmt::Display for ScenarioError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let path = printable(&self.path.to_string_lossy());
        write!(f, "{path}{line}: {}", self.message)
    }
}

impl fmt::Debug for ScenarioError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ScenarioError {}

impl Scenario {
    /// The `.toml` files in a folder and those below it, sorted. Hidden ones are passed over.
    ///
    /// # Errors
    ///
    /// When a folder cannot be read.
    pub fn find(folder: impl AsRef<Path>) -> io::Result<Vec<PathBuf>> {
        let mut found = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type()?.is_dir() {
                found.extend(Self::find(path)?);
            } else if (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("toml")) {
                found.push(path);
            }
        }
        found.sort();
        Ok(found)
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// When it cannot be read, or holds a mistake.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ScenarioError> {
        let path = path.as_ref();
        let bytes = files::read_file(path, MOST_MIB)
            .map_err(|error| ScenarioError::new(path, None, error))?;
        let text = files::text(bytes).map_err(|error| {
            let message = "this line is neither UTF-8 nor UTF-16; save the file as UTF-8";
            ScenarioError::new(path, Some(error.line), message)
        })?;
        Self::parse(&text, path)
    }

    /// Reads a scenario as if it were the file at `path`.
    ///
    /// # Errors
    ///
    /// When it holds a mistake.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self, ScenarioError> {
        let path = path.as_ref();
        let script = Script::read(text, path.parent().unwrap_or(path))
            .map_err(|problem| ScenarioError::quoting(path, text, &problem))?;
        Ok(Self {
            path: path.to_owned(),
            text: text.to_owned(),
            script,
        })
    }

    /// The file's title.
    pub fn title(&self) -> Option<&str> {
        self.script.title.as_deref()
    }

    /// What the file may not mean as it is written, each as `file:line: why`.
    pub fn warnings(&self) -> Vec<String> {
        let placed = |problem| ScenarioError::quoting(&self.path, &self.text, problem).to_string();
        self.script.warnings.iter().map(placed).collect()
    }

    /// Powers up on an engine and plays the steps.
    ///
    /// # Errors
    ///
    /// When the engine cannot start, and as [`Self::play`].
    pub fn run(&self, engine: EngineKind) -> Result<(), ScenarioError> {
        let bench = self.bench().start(engine);
        self.play(&mut bench.map_err(|error| ScenarioError::new(&self.path, None, error))?)
    }

    /// The bench that the file describes, to start and then hand to [`Self::play`].
    pub fn bench(&self) -> BenchBuilder {
        self.script.wiring.clone()
    }

    /// The same with a clock of at least `clock`, unless the file names its own.
    ///
    /// # Errors
    ///
    /// When no core can be built for that clock.
    pub fn bench_at(&self, clock: Hertz) -> Result<BenchBuilder, ScenarioError> {
        (self.script.wiring_at(clock))
            .map_err(|problem| ScenarioError::placed(&self.path, &self.text, problem))
    }

    /// The sketch that is to be the host, for [`Self::play_with`].
    pub fn sketch(&self) -> Option<&ScenarioSketch> {
        self.script.sketch.as_ref()
    }

    /// Plays the steps on a bench that has just started.
    ///
    /// # Errors
    ///
    /// At the first expectation that is not met, or the first violation. A file that names a
    /// sketch is refused.
    pub fn play(&self, bench: &mut Bench) -> Result<(), ScenarioError> {
        if self.sketch().is_some() {
            let message = "its host is a sketch; run it with `cargo xtask sim`";
            return Err(ScenarioError::new(&self.path, None, message));
        }
        self.play_with(bench, &mut sketch::Silent)
    }

    /// The same, with a host that runs whenever a step waits.
    ///
    /// # Errors
    ///
    /// At the first expectation that is not met, the first violation, or a failure of the host.
    pub fn play_with(
        &self,
        bench: &mut Bench,
        host: &mut dyn ScenarioHost,
    ) -> Result<(), ScenarioError> {
        (self.script.play(bench, host))
            .map_err(|problem| ScenarioError::placed(&self.path, &self.text, problem))
    }
}
