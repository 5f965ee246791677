//! From a source file, an executable or a command line to a command that the sandbox can run.

mod builder;
mod cache;
mod compile;
mod execute;
mod includes;
mod java;
mod language;
mod mentions;
mod solution;
mod template;
mod toolchain;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use builder::Builder;
pub use compile::CompileError;
pub use execute::execute;
pub use language::Languages;
pub use solution::{Gathered, Solution, Source, gather};

use crate::sandbox::{Access, Command};
use crate::suite::FileIo;
use crate::units::Limits;
use template::Word;

/// What `{binary}` is called in a build folder.
const BINARY: &str = "solution";

pub struct Program {
    words: Vec<Word>,
    environment: Vec<(OsString, Word)>,
    access: Arc<Access>,
    time_factor: f64,
    /// The user's files that it was made from.
    origins: Vec<PathBuf>,
    file_hint: OnceLock<Option<String>>,
}

impl Program {
    pub fn command(&self, limits: &Limits) -> Command {
        let own = self.environment.iter().map(|(name, value)| (name.clone(), value.finish(limits)));
        Command {
            words: self.words.iter().map(|word| word.finish(limits)).collect(),
            environment: own.chain([("ONLINE_JUDGE".into(), "1".into())]).collect(),
            access: self.access.clone(),
        }
    }

    /// `limits` as they apply to this program's language.
    pub fn limits(&self, limits: Limits) -> Limits {
        let millis = (limits.time.as_millis() as f64 * self.time_factor).round();
        limits.with_time(std::time::Duration::from_millis(millis as u64))
    }

    /// Why the program may have printed nothing.
    pub fn file_hint(&self, file_io: Option<&FileIo>) -> Option<&str> {
        self.file_hint.get_or_init(|| mentions::file_hint(&self.origins, file_io)).as_deref()
    }
}
