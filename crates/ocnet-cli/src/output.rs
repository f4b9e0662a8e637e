//! Standard output and output files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ocnet::formats;
use same_file::Handle;

use crate::status::{Failure, Outcome};
use crate::stdio::is_stdin;

/// Writes to standard output. Unlike `print!`, it does not panic on a closed pipe or a full disk.
pub fn print(text: impl AsRef<[u8]>) -> Outcome<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()).map_err(cannot_write)
}

pub fn cannot_write(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Message(format!("cannot write the output: {error}")),
    }
}

/// Prints `value`, an object, as one line of JSON. The warnings that came before it are in it too,
/// because a script does not read standard error.
pub fn print_json(value: &impl serde::Serialize) -> Outcome<()> {
    #[derive(serde::Serialize)]
    struct Warned<T> {
        #[serde(flatten)]
        value: T,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        warnings: Vec<String>,
    }
    let value = Warned { value, warnings: crate::stdio::take_warnings() };
    print(formats::text::printable_json(serde_json::to_string(&value)?) + "\n")
}

/// Refuses to write `path` if it is one of `inputs`, under whatever name.
pub fn protect(path: &Path, inputs: &[&Path]) -> Outcome<()> {
    // Opening a pipe would wait for its other end.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(output) = open(path) else { return Ok(()) };
    let handle = |input: &Path| if is_stdin(input) { Handle::stdin().ok() } else { open(input) };
    if inputs.iter().filter_map(|input| handle(input)).any(|input| input == output) {
        return Err(Failure::new(
            format!("{} is an input, so it is not overwritten", path.display()),
            "choose another name",
        ));
    }
    Ok(())
}

/// Makes a write beyond the user's limit on file size an error like any other, where it would be a kill.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}

/// Writes a file whole or not at all, or standard output if `path` is `-`.
pub fn save(path: &Path, content: impl AsRef<[u8]>) -> Outcome<()> {
    survive_file_size_limit();
    // Behind `/dev/stdout` may be a log that is being appended to, which must not be replaced.
    let is_stdout =
        path.is_file() && Handle::from_path(path).is_ok_and(|file| Handle::stdout().is_ok_and(|out| out == file));
    if path == Path::new("-") || is_stdout { print(content) } else { Ok(formats::save_bytes(path, content.as_ref())?) }
}

/// The `-o` option.
#[derive(clap::Args, Clone)]
pub struct Destination {
    /// Write to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Destination {
    /// Writes `content`, but never over one of `inputs`.
    pub fn write(&self, content: impl AsRef<[u8]>, inputs: &[&Path]) -> Outcome<()> {
        let Some(path) = &self.output else { return print(content) };
        protect(path, inputs)?;
        save(path, content)
    }
}
