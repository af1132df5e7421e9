//! Outside programs: finding, installing and running them.

/// A tool could not be installed or run, or it failed. The message has the telling lines of its log.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ToolError(String);

impl ToolError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}
