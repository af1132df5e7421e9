//! Installing pinned PyPI packages, without root, each set in a virtual environment of its own.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use super::{Job, ToolError, cache::Entry, find_on_path};

/// Returns the `bin` folder of an environment with these `pip install` arguments installed.
///
/// # Errors
///
/// When there is no Python, or pip fails.
pub fn python_environment(name: &str, packages: &[&str]) -> Result<PathBuf, ToolError> {
    Ok(install(name, packages, |_| Ok(()))?.join("bin"))
}

pub(super) fn is_installed(name: &str, packages: &[&str]) -> bool {
    Entry::tool(name, packages).is_ok_and(|entry| entry.is_filled())
}

/// Returns the environment's folder. `finish` runs once, as the last step of installing.
pub(super) fn install(
    name: &str,
    packages: &[&str],
    finish: impl FnOnce(&Path) -> Result<(), ToolError>,
) -> Result<PathBuf, ToolError> {
    Entry::tool(name, packages)?.get_or_fill(|folder| {
        let python = find_on_path("python3").ok_or_else(|| {
            ToolError::new(format!(
                "{name} is not on PATH, and neither is python3 to install it with; install either"
            ))
        })?;
        eprintln!("Installing {name} from PyPI into {}", folder.display());
        pip_for_new_environment(&python, folder)?
            .args(["install", "--disable-pip-version-check", "--no-input"])
            .args(packages)
            .run()?;
        finish(folder)
    })
}

fn pip_for_new_environment(python: &Path, folder: &Path) -> Result<Job, ToolError> {
    let job = |name, python: &Path| Job::new(name, Command::new(python), folder);
    let venv = || job("venv", python).args(["-m", "venv", "."]);
    let Err(no_venv) = venv().run() else {
        return Ok(job("pip", &folder.join("bin/python")).args(["-m", "pip"]));
    };
    // Debian keeps the part of `venv` that adds pip in a package that only root can install.
    let outer_pip = || job("pip", python).args(["-m", "pip"]);
    outer_pip().args(["--version"]).run().map_err(|_| no_venv)?;
    venv().args(["--without-pip"]).run()?;
    Ok(outer_pip().args(["--python", "bin/python"]))
}

/// The folder of an installed package.
pub(super) fn package_folder(environment: &Path, package: &str) -> Result<PathBuf, ToolError> {
    let lib = environment.join("lib");
    (lib.read_dir().map_err(ToolError::io("read", &lib))?)
        .flatten()
        .map(|python| python.path().join("site-packages").join(package))
        .find(|folder| folder.is_dir())
        .ok_or_else(|| {
            let environment = environment.display();
            ToolError::new(format!("{package} is gone; delete {environment} and retry"))
        })
}
