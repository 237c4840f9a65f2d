//! Console output for a worker, where each write is a message to the page.

use std::io;

use crate::Output;

/// How many writes may go out one by one in a burst.
const BURST: f64 = 4000.0;
const WRITES_PER_MILLISECOND: f64 = 0.5;

/// Joins writes that come faster than a page can take them.
///
/// No timer runs in a busy worker, so text that is held back waits for the next write. Hence nothing is held back
/// until a burst has used up its credit.
pub struct Batched {
    output: Box<dyn Output>,
    held: String,
    credit: f64,
    credited_at: f64,
}

impl Batched {
    pub fn new(output: Box<dyn Output>) -> Self {
        Self { output, held: String::new(), credit: BURST, credited_at: js_sys::Date::now() }
    }
}

impl Output for Batched {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.held += text;
        let now = js_sys::Date::now();
        self.credit = (self.credit + (now - self.credited_at).abs() * WRITES_PER_MILLISECOND).min(BURST);
        self.credited_at = now;
        if self.credit < 1.0 {
            return Ok(());
        }
        self.credit -= 1.0;
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.held.is_empty() {
            self.output.write(&self.held)?;
            self.held.clear();
        }
        self.output.flush()
    }
}
