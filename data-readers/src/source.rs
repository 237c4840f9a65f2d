//! Where the bytes of a file come from.

use std::io;
use std::path::Path;

/// A file that is read in pieces, so that it never has to fit in memory: a native file, or a `Blob` in a worker.
pub trait Source {
    fn size(&self) -> u64;

    /// Reads from `offset` and gives the number of bytes read, which is 0 only at the end.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;

    /// Lets SQLite open a native file itself.
    fn path(&self) -> Option<&Path> {
        None
    }

    /// Up to `limit` bytes from the start.
    fn head(&self, limit: usize) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; self.size().min(limit as u64) as usize];
        let mut filled = 0;
        while filled < bytes.len() {
            match self.read_at(filled as u64, &mut bytes[filled..])? {
                0 => bytes.truncate(filled),
                count => filled += count,
            }
        }
        Ok(bytes)
    }
}

impl Source for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut &self[offset.min(self.size()) as usize..], buffer)
    }
}

#[cfg(not(target_arch = "wasm32"))]
pub use native::open_path;

#[cfg(not(target_arch = "wasm32"))]
mod native {
    use std::fs::File;
    use std::io::{self, Read, Seek, SeekFrom};
    use std::path::{Path, PathBuf};
    use std::rc::Rc;

    use super::Source;

    struct NativeFile {
        file: File,
        path: PathBuf,
        size: u64,
    }

    /// Opens a file on disk. A pipe can be read only once, so it is read into memory.
    pub fn open_path(path: &Path) -> io::Result<Rc<dyn Source>> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            return Ok(Rc::new(NativeFile { file, path: path.to_owned(), size: metadata.len() }));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(Rc::new(bytes))
    }

    impl Source for NativeFile {
        fn size(&self) -> u64 {
            self.size
        }

        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
            (&self.file).seek(SeekFrom::Start(offset))?;
            (&self.file).read(buffer)
        }

        fn path(&self) -> Option<&Path> {
            Some(&self.path)
        }
    }
}
