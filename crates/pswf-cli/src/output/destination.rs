//! Where bytes go. A regular file appears whole or not at all; anything else is written in place.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::draft::Draft;

/// Linux gives up on a chain of symbolic links at this length.
const MOST_LINKS: usize = 40;
/// Entries here stand for files that are already open, such as those of a shell's redirections.
const DESCRIPTOR_FOLDERS: [&str; 2] = ["/proc", "/dev/fd"];

/// Whether anything still reads what is written.
#[derive(PartialEq, Eq)]
pub enum Flow {
    Open,
    Closed,
}

pub struct Destination {
    pub name: String,
    sink: Sink,
}

enum Sink {
    Stdout,
    /// A device, a pipe or an open descriptor.
    InPlace(File),
    Draft(Draft),
}

impl Destination {
    /// `-` is standard output.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            let (name, sink) = ("standard output".into(), Sink::Stdout);
            return Ok(Self { name, sink });
        }
        let name = format!("{path:?}");
        let sink = Sink::open(path).with_context(|| format!("cannot write to {name}"))?;
        Ok(Self { name, sink })
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout => io::stdout().is_terminal(),
            Sink::InPlace(file) => file.is_terminal(),
            Sink::Draft(..) => false,
        }
    }

    pub fn is_pipe(&self) -> bool {
        match &self.sink {
            Sink::Stdout => is_pipe(None),
            Sink::InPlace(file) => is_pipe(Some(file)),
            Sink::Draft(..) => false,
        }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        match (&self.sink, &other.sink) {
            (Sink::Stdout, Sink::Stdout) => true,
            (Sink::Draft(one), Sink::Draft(another)) => one.target == another.target,
            _ => false,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<Flow> {
        let written = match &mut self.sink {
            Sink::Stdout => {
                let mut stdout = io::stdout().lock();
                stdout.write_all(bytes).and_then(|()| stdout.flush())
            }
            Sink::InPlace(file) => file.write_all(bytes),
            Sink::Draft(draft) => draft.file().write_all(bytes),
        };
        match written {
            Ok(()) => Ok(Flow::Open),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(Flow::Closed),
            Err(error) => Err(error).context(format!("cannot write to {}", self.name)),
        }
    }

    /// Puts the file in place. Without this, dropping leaves things as they were.
    pub fn finish(self) -> Result<()> {
        if let Sink::Draft(draft) = self.sink {
            let placed = draft.finish();
            placed.with_context(|| format!("cannot write to {}", self.name))?;
        }
        Ok(())
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        // Opening what is there changes nothing, and fails for a folder or a protected file.
        let existing = match OpenOptions::new().append(true).open(path) {
            Ok(file) => Some((file.metadata()?, file)),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        match (existing, behind_links(path)?) {
            (None, Some(target)) => Draft::new(target, None).map(Self::Draft),
            (Some((old, _)), Some(target)) if old.is_file() => {
                Draft::new(target, Some(&old)).map(Self::Draft)
            }
            (Some((_, file)), _) => Ok(Self::InPlace(file)),
            (None, None) => Err(io::Error::other("it is not the name of a file")),
        }
    }
}

/// The full name of the file that `path` leads to, which need not exist yet. An open descriptor
/// has none.
fn behind_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            break;
        };
        let folder = folder.canonicalize()?;
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_as_folder || DESCRIPTOR_FOLDERS.iter().any(|it| folder.starts_with(it)) {
            break;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Ok(None)
}

/// Whether another program reads `file`, or standard output if there is none.
#[cfg(unix)]
fn is_pipe(file: Option<&File>) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    let stdout = || File::from(io::stdout().as_fd().try_clone_to_owned()?).metadata();
    let kind = file
        .map_or_else(stdout, File::metadata)
        .map(|it| it.file_type());
    kind.is_ok_and(|it| it.is_fifo() || it.is_socket())
}

#[cfg(not(unix))]
fn is_pipe(file: Option<&File>) -> bool {
    file.is_none() && !io::stdout().is_terminal()
}
