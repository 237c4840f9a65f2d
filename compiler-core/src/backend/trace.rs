//! The events that a trace build reports.

use serde::{Deserialize, Serialize};

use crate::source::{FileId, Span};

/// A trace build reports this many events at most, and then runs on in silence.
pub const EVENT_LIMIT: u32 = 10_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    pub kind: EventKind,
    /// Tells apart the runs of generators: the stages of a pipeline. They count from 1, in order of opening.
    pub cursor: u32,
    /// The cursor's generator, as a position in `Module::machines`.
    pub machine: usize,
    /// The state that the cursor is in, as a position in `Machine::states`.
    pub state: usize,
    /// For `Pull`, the cursor that asks, if a generator does. For `Splice`, the cursor that is spliced in.
    pub other: Option<u32>,
    /// The consumer for `Pull`, otherwise the state's span. It may lie in the library.
    pub span: Span,
    /// The state's saved locals; empty for `Pull`.
    pub locals: Vec<Local>,
    /// The element, for `Yield`.
    pub value: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EventKind {
    /// A consumer asks for an element.
    Pull,
    /// The generator goes on from its state.
    Resume,
    Yield,
    Splice,
    /// The generator's body has finished.
    End,
    /// An exception leaves the generator.
    Throw,
    /// The consumer gave up, and the generator's cleanups are about to run.
    Close,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Local {
    pub name: String,
    /// Shortened if it is long or deep.
    pub value: String,
}

/// An event is eight `Int`s and then pieces, each of which is one of these bytes and its operand.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    /// A string: the name of the local whose value follows.
    Local,
    /// The element follows.
    Value,
    /// A string to show as it is.
    Text,
    Str,
    Bool,
    Char,
    Long,
    Float,
    Double,
}

impl Event {
    /// Decodes the request of [`Report::Trace`](super::abi::Report::Trace).
    pub fn decode(request: &[u8]) -> Option<Self> {
        use EventKind::*;
        let mut reader = Reader(request);
        let mut header = [0; 8];
        for word in &mut header {
            *word = u32::from_le_bytes(reader.bytes()?);
        }
        let [kind, cursor, machine, state, other, file, start, end] = header;
        let mut event = Self {
            kind: *[Pull, Resume, Yield, Splice, End, Throw, Close].get(kind as usize)?,
            cursor,
            machine: machine as usize,
            state: state as usize,
            other: (other != 0).then_some(other),
            span: Span { file: FileId(file), start, end },
            locals: Vec::new(),
            value: None,
        };
        while !reader.0.is_empty() {
            event.read_piece(&mut reader)?;
        }
        Some(event)
    }

    fn read_piece(&mut self, reader: &mut Reader) -> Option<()> {
        use Piece::*;
        let [piece] = reader.bytes()?;
        let text = match [Local, Value, Text, Str, Bool, Char, Long, Float, Double].get(usize::from(piece))? {
            Local => {
                self.locals.push(self::Local { name: reader.string()?, value: String::new() });
                return Some(());
            }
            Value => {
                self.value = Some(String::new());
                return Some(());
            }
            Text => reader.string()?,
            Str => format!("{:?}", reader.string()?),
            Bool => (reader.bytes()? != [0]).to_string(),
            Char => format!("'{}'", String::from_utf16_lossy(&[u16::from_le_bytes(reader.bytes()?)]).escape_debug()),
            Long => i64::from_le_bytes(reader.bytes()?).to_string(),
            Float => f32::from_le_bytes(reader.bytes()?).to_string(),
            Double => f64::from_le_bytes(reader.bytes()?).to_string(),
        };
        self.value.as_mut().or(self.locals.last_mut().map(|local| &mut local.value))?.push_str(&text);
        Some(())
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*bytes)
    }

    fn string(&mut self) -> Option<String> {
        let count = u32::from_le_bytes(self.bytes()?);
        let units: Option<Vec<_>> = (0..count).map(|_| self.bytes().map(u16::from_le_bytes)).collect();
        Some(String::from_utf16_lossy(&units?))
    }
}
