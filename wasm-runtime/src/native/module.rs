//! The Wasmtime host.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use compiler_core::backend::abi;
use compiler_core::backend::manifest::{self, Manifest};
use wasmtime::{
    Caller, Config, Engine, Error, GcHeapOutOfMemory, Linker, Memory, Module, OptLevel, RegallocAlgorithm,
    ResourceLimiter, Store, Trap,
};

use super::stack;
use crate::imports::{self, Imports};
use crate::{Failure, Limits, Session};

/// The collector copies all that is alive whenever half of the heap fills, so a small heap makes it run too often.
/// Only the pages that are touched cost memory.
const FIRST_HEAP: u64 = 64 << 20;
/// Cranelift's alias analysis is cubic in the globals that one function touches, and the start function sets one for
/// each string constant: 500 of them take seconds, and 1,500 minutes.
const MOST_OPTIMISED_GLOBALS: u64 = 300;
/// In bytes. Only machine-written programs are larger, and they spend their time being compiled.
const LARGEST_OPTIMISED: usize = 512 << 10;

/// Runs a module's `main`.
pub fn run(wasm: &[u8], session: Session) -> Result<(), Failure> {
    MachineCode::new(wasm, &session.console.limits, Effort::Full)?.run(session)
}

/// How hard Cranelift works.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Full,
    /// For tests, whose runs are short.
    Least,
}

struct State {
    imports: Imports,
    memory: Option<Memory>,
    limiter: Limiter,
}

/// A module that Cranelift has compiled, for runs under the same limits.
#[doc(hidden)]
pub struct MachineCode {
    wasm: Vec<u8>,
    module: Module,
}

impl MachineCode {
    pub fn new(wasm: &[u8], limits: &Limits, effort: Effort) -> Result<Self, Failure> {
        // A module of another version gets that for its message, whatever Wasmtime would make of it.
        Manifest::read(wasm).map_err(Failure::bad_module)?;
        let engine = engine(wasm, limits, effort).map_err(Failure::internal)?;
        let module = Module::from_binary(&engine, wasm).map_err(|error| Failure::bad_module(format!("{error:#}")))?;
        Ok(Self { wasm: wasm.to_vec(), module })
    }

    pub fn run(&self, session: Session) -> Result<(), Failure> {
        self.run_within(stack::budget(), session)
    }

    /// With every recursive call on a heap frame, as otherwise only deep recursion has.
    pub fn run_on_heap_frames(&self, session: Session) -> Result<(), Failure> {
        self.run_within(0, session)
    }

    fn run_within(&self, stack: u32, session: Session) -> Result<(), Failure> {
        let (limits, engine) = (session.console.limits, self.module.engine());
        let imports = Imports::new(&self.wasm, session)?;
        let limiter = Limiter { limit: limits.memory, refused: false };
        let mut store = Store::new(engine, State { imports, memory: None, limiter });
        store.limiter(|state| &mut state.limiter);
        store.set_epoch_deadline(1);
        let _alarm = limits.time.map(|time| set_alarm(engine, time));
        let ending = call_main(&mut store, &self.module, stack);

        let state = store.data_mut();
        let ending = ending.map_err(|error| explain(error, &limits, state.limiter.refused));
        state.imports.session.finish(ending)
    }
}

fn engine(wasm: &[u8], limits: &Limits, effort: Effort) -> wasmtime::Result<Engine> {
    let stack = 3 * stack::budget() as usize;
    let mut config = Config::new();
    config.wasm_gc(true).wasm_function_references(true).wasm_tail_call(true).wasm_exceptions(true);
    config.max_wasm_stack(stack).async_stack_size(stack).gc_heap_initial_size(FIRST_HEAP.min(limits.memory));
    config.wasm_branch_hinting(true);
    // Modules keep their own stack traces.
    config.wasm_backtrace_max_frames(None).generate_address_map(false);
    // The checks in loops and calls are compiled in only for a run that has a time limit.
    config.epoch_interruption(limits.time.is_some());
    if manifest::global_count(wasm) > MOST_OPTIMISED_GLOBALS || wasm.len() > LARGEST_OPTIMISED {
        config.cranelift_opt_level(OptLevel::None);
    }
    if effort == Effort::Least {
        config.cranelift_opt_level(OptLevel::None).cranelift_regalloc_algorithm(RegallocAlgorithm::SinglePass);
    }
    Engine::new(&config)
}

/// Interrupts the engine after that time, unless the result is dropped first.
fn set_alarm(engine: &Engine, time: Duration) -> mpsc::Sender<()> {
    let (cancel, cancelled) = mpsc::channel();
    let engine = engine.clone();
    std::thread::spawn(move || {
        if cancelled.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
            engine.increment_epoch();
        }
    });
    cancel
}

fn call_main(store: &mut Store<State>, module: &Module, stack: u32) -> wasmtime::Result<()> {
    let mut linker = Linker::new(store.engine());
    linker.func_wrap(abi::IMPORT_MODULE, abi::CALL, call)?;
    linker.func_wrap(abi::IMPORT_MODULE, abi::FETCH, fetch)?;
    linker.func_wrap(abi::IMPORT_MODULE, abi::MATH, |function: u32, x: f64, y: f64| imports::math(function, x, y))?;
    let instance = linker.instantiate_pre(module).map_err(Failure::bad_module)?.instantiate(&mut *store)?;
    store.data_mut().memory = instance.get_memory(&mut *store, abi::MEMORY);
    instance.get_typed_func(&mut *store, abi::MAIN).map_err(Failure::bad_module)?.call(store, stack)
}

fn call(mut caller: Caller<State>, op: u32, at: u32, length: u32) -> wasmtime::Result<u32> {
    let (request, imports) = window(&mut caller, at, length as usize)?;
    Ok(imports.call(op, request)?)
}

fn fetch(mut caller: Caller<State>, at: u32) -> wasmtime::Result<()> {
    let length = caller.data().imports.reply.len();
    let (room, imports) = window(&mut caller, at, length)?;
    room.copy_from_slice(&imports.reply);
    Ok(())
}

fn window<'a>(caller: &'a mut Caller<State>, at: u32, length: usize) -> Result<(&'a mut [u8], &'a mut Imports), Trap> {
    let memory = caller.data().memory.ok_or(Trap::MemoryOutOfBounds)?;
    let (bytes, state) = memory.data_and_store_mut(caller);
    let window = bytes.get_mut(at as usize..at as usize + length).ok_or(Trap::MemoryOutOfBounds)?;
    Ok((window, &mut state.imports))
}

fn explain(error: Error, limits: &Limits, refused_memory: bool) -> Failure {
    if let Some(failure) = error.downcast_ref::<Failure>() {
        return failure.clone();
    }
    match error.downcast_ref() {
        Some(Trap::Interrupt) => limits.out_of_time(),
        Some(Trap::StackOverflow) => Failure::stack_overflow(),
        Some(Trap::AllocationTooLarge) => limits.out_of_memory(),
        _ if refused_memory || error.is::<GcHeapOutOfMemory<()>>() => limits.out_of_memory(),
        _ => Failure::internal(format!("{error:#}")),
    }
}

/// Holds the collected heap and the linear memory each to the limit.
struct Limiter {
    limit: u64,
    refused: bool,
}

impl ResourceLimiter for Limiter {
    fn memory_growing(&mut self, _: usize, desired: usize, _: Option<usize>) -> wasmtime::Result<bool> {
        let allowed = desired as u64 <= self.limit;
        self.refused |= !allowed;
        Ok(allowed)
    }

    fn table_growing(&mut self, _: usize, desired: usize, maximum: Option<usize>) -> wasmtime::Result<bool> {
        self.memory_growing(0, desired.saturating_mul(size_of::<usize>()), maximum)
    }
}
