//! Runs modules on the browser's own engine. Calls block, so use this in a worker, and end the worker to stop.

mod batched;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use batched::Batched;
use compiler_core::backend::abi;
use js_sys::{Array, Function, Object, Reflect, Uint8Array, WebAssembly};
use wasm_bindgen::prelude::*;

use crate::imports::{self, Imports};
use crate::{Failure, FailureKind, Session};

/// A module that declares a struct type, and has a function with a `try_table` and a tail call.
const FEATURE_PROBE: &[u8] =
    b"\0asm\x01\0\0\0\x01\x06\x02\x5f\0\x60\0\0\x03\x02\x01\x01\x0a\x0a\x01\x08\0\x1f\x40\0\x0b\x12\0\x0b";

/// Fails, with a message that names the browsers that will do, if this one cannot run Liftlab's modules.
pub fn check_support() -> Result<(), Failure> {
    if WebAssembly::validate(&Uint8Array::from(FEATURE_PROBE)) == Ok(true) {
        return Ok(());
    }
    let message = "Liftlab needs Chrome 137, Firefox 131, Safari 18.4 or later, for WebAssembly GC and exceptions";
    Err(Failure::new(FailureKind::BadModule, "this browser is too old", message))
}

pub(crate) fn since_unix_epoch() -> Duration {
    Duration::from_millis(js_sys::Date::now() as u64)
}

/// A module that is ready to run. Keep it for as long as its paused `Show`s may be asked for more.
pub struct Instance {
    exports: Object,
    state: Rc<RefCell<State>>,
    _call: Closure<dyn Fn(u32, u32, u32) -> Result<u32, JsValue>>,
    _fetch: Closure<dyn Fn(u32) -> Result<(), JsValue>>,
}

struct State {
    imports: Imports,
    memory: Option<WebAssembly::Memory>,
    request: Vec<u8>,
    /// Why the host ended the run. The exception that unwinds the module carries nothing.
    failure: Option<Failure>,
}

impl Instance {
    pub fn new(wasm: &[u8], mut session: Session) -> Result<Self, Failure> {
        session.console.output = Box::new(Batched::new(session.console.output));
        let state = State { imports: Imports::new(wasm, session)?, memory: None, request: Vec::new(), failure: None };
        Self::link(wasm, Rc::new(RefCell::new(state)))
            .map_err(|error| check_support().err().unwrap_or_else(|| Failure::bad_module(describe(&error))))
    }

    fn link(wasm: &[u8], state: Rc<RefCell<State>>) -> Result<Self, JsValue> {
        let (for_call, for_fetch) = (state.clone(), state.clone());
        let call = Closure::new(move |op, at, length| for_call.borrow_mut().call(op, at, length));
        let fetch = Closure::new(move |at| for_fetch.borrow().fetch(at));
        // Taken from our own function table, so that Wasm calls Wasm with no JavaScript between them.
        let table: WebAssembly::Table = wasm_bindgen::function_table().unchecked_into();
        let math = table.get(imports::math as *const () as u32)?;

        let (functions, imports) = (Object::new(), Object::new());
        for (name, function) in [(abi::CALL, call.as_ref()), (abi::FETCH, fetch.as_ref()), (abi::MATH, math.as_ref())] {
            Reflect::set(&functions, &name.into(), function)?;
        }
        Reflect::set(&imports, &abi::IMPORT_MODULE.into(), &functions)?;
        let module = WebAssembly::Module::new(&Uint8Array::from(wasm))?;
        let exports = WebAssembly::Instance::new(&module, &imports)?.exports();
        state.borrow_mut().memory = Reflect::get(&exports, &abi::MEMORY.into())?.dyn_into().ok();
        Ok(Self { exports, state, _call: call, _fetch: fetch })
    }

    /// Runs the program.
    pub fn run(&self) -> Result<(), Failure> {
        self.enter(abi::MAIN, &[abi::BROWSER_STACK])
    }

    /// Continues a paused `Show`.
    pub fn more(&self, show: u32) -> Result<(), Failure> {
        self.enter(abi::MORE, &[abi::BROWSER_STACK, show])
    }

    fn enter(&self, export: &str, arguments: &[u32]) -> Result<(), Failure> {
        let arguments: Array = arguments.iter().copied().map(JsValue::from).collect();
        let ending = Reflect::get(&self.exports, &export.into())
            .and_then(|function| function.dyn_into::<Function>()?.apply(&JsValue::UNDEFINED, &arguments));
        // An exception from the engine can cut a host call short, and leave its borrow standing.
        let Ok(mut state) = self.state.try_borrow_mut() else { return ending.map(drop).map_err(|e| explain(&e)) };
        let ending = ending.map(drop).map_err(|error| state.failure.clone().unwrap_or_else(|| explain(&error)));
        state.imports.session.finish(ending)
    }
}

impl State {
    fn window(&self, at: u32, length: u32) -> Result<Uint8Array, JsValue> {
        let memory = self.memory.as_ref().ok_or("the module exports no memory")?;
        Ok(Uint8Array::new_with_byte_offset_and_length(&memory.buffer(), at, length))
    }

    fn call(&mut self, op: u32, at: u32, length: u32) -> Result<u32, JsValue> {
        if self.failure.is_none() {
            self.request.resize(length as usize, 0);
            self.window(at, length)?.copy_to(&mut self.request);
            match self.imports.call(op, &self.request) {
                Ok(length) => return Ok(length),
                Err(failure) => self.failure = Some(failure),
            }
        }
        Err(JsValue::UNDEFINED)
    }

    fn fetch(&self, at: u32) -> Result<(), JsValue> {
        let reply = &self.imports.reply;
        self.window(at, reply.len() as u32)?.copy_from(reply);
        Ok(())
    }
}

fn describe(error: &JsValue) -> String {
    let message = error.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| error.as_string()).unwrap_or_else(|| "the module stopped".to_owned())
}

/// Engines tell these failures apart only in their wording.
fn explain(error: &JsValue) -> Failure {
    let message = describe(error);
    let mentions = |words: &[&str]| words.iter().any(|word| message.to_lowercase().contains(word));
    if mentions(&["call stack", "too much recursion"]) {
        Failure::stack_overflow()
    } else if mentions(&["out of memory", "too large", "too many array elements", "allocat"]) {
        Failure::new(FailureKind::Memory, "out of memory", "the program needs more than this browser allows")
    } else {
        Failure::internal(message)
    }
}
