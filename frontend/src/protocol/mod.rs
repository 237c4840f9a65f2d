//! The messages between the page and its workers.

mod program;

use compiler_core::backend::graph::Machine;
use compiler_core::backend::trace;
use compiler_core::editor::{Location, Problem, Range};
use compiler_core::elotos::DecisionTree;
use compiler_core::shape::{ShapeId, ShapeTable};
use js_sys::Uint8Array;
pub use program::{Attachment, Program, SourceFile};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsValue, throw_str, throw_val};
use wasm_runtime::Failure;

/// What the compiler is asked about. Each method reads the fields that it needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub program: Program,
    pub file: String,
    pub offset: u32,
    /// The new name, for `rename`.
    pub name: String,
}

impl Question {
    pub fn about(program: Program) -> Self {
        Self { file: program.main.clone(), program, offset: 0, name: String::new() }
    }
}

/// The answer to `compile` and `trace`.
#[derive(Serialize, Deserialize)]
pub struct Build {
    pub problems: Vec<Problem>,
    /// Empty if there is an error.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    pub module: Uint8Array,
    /// What the events of a trace build refer to.
    pub machines: Vec<Machine>,
    /// `None` for the opening example, which is compiled when the site is built.
    pub milliseconds: Option<f64>,
}

/// The answer to `machines`.
#[derive(Serialize, Deserialize)]
pub struct Graphs {
    pub machines: Vec<Machine>,
    pub trees: Vec<DecisionTree>,
}

/// Generated text, with the source of each part. Links nest, and an outer one comes first.
#[derive(Default, Serialize)]
pub struct Listing {
    pub text: String,
    pub links: Vec<Link>,
}

#[derive(Serialize)]
pub struct Link {
    pub range: Range,
    pub source: Location,
}

/// How many bytes of a data file have been read.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub name: String,
    pub done: f64,
    pub total: f64,
}

/// What a run worker tells the page.
#[derive(Serialize, Deserialize)]
pub enum RunEvent {
    Text(String),
    /// The next shown value. They are numbered from 0.
    Show {
        shapes: ShapeTable,
        row: ShapeId,
        is_stream: bool,
    },
    Rows {
        show: u32,
        count: u32,
        #[serde(with = "serde_wasm_bindgen::preserve")]
        bytes: Uint8Array,
        ended: bool,
    },
    TooManyValues,
    Progress(Progress),
    Trace(trace::Event),
    /// The program has returned or failed. Unless it failed, its paused streams can be asked for more.
    Ended {
        failure: Option<Failure>,
        milliseconds: f64,
    },
}

/// Both ends of a message are ours, so one that does not convert is a bug, and is thrown as such.
pub fn encode<T: Serialize + ?Sized>(value: &T) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible();
    value.serialize(&serializer).unwrap_or_else(|error| throw_val(error.into()))
}

pub fn decode<T: DeserializeOwned>(value: JsValue) -> T {
    serde_wasm_bindgen::from_value(value).unwrap_or_else(|error| throw_val(error.into()))
}

/// Makes a panic reach JavaScript as an error with its message, where it would be a bare trap.
pub fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| throw_str(&panic.to_string())));
}
