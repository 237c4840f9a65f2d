//! The phases in order, from text to a module. This is the crate's public API.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::editor::Language;
use crate::facts::Probe;
use crate::front_end::{Input, Output};
use crate::ir::Program;
use crate::shape::{DataFiles, NoFiles};
use crate::source::{FileId, SourceMap, Span};
use crate::{backend, elotos, optimise, xen};

/// The longest source file that is compiled, in bytes.
pub const MAX_SOURCE_SIZE: usize = 8 << 20;

/// A program, the source files that it may import, and the data files that it may load.
#[derive(Clone)]
pub struct Project {
    sources: SourceMap,
    main: FileId,
    eval: Option<FileId>,
    data: Rc<dyn DataFiles>,
    draws_terms: bool,
}

/// How to compile. None of these changes what a program prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub optimise: bool,
    /// Whether the optimiser merges generators into the loops that consume them.
    pub fuse: bool,
    /// Whether the module reports each pull, resume, yield and end of a stream to its host.
    /// Such a build is not optimised, so that it has the streams and locals that the source has.
    pub trace: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { optimise: true, fuse: true, trace: false }
    }
}

/// What [`Project::compile`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// Errors and warnings, in order of place.
    pub diagnostics: Vec<Diagnostic>,
    /// A Wasm GC module, present exactly when there is no error.
    pub wasm: Option<Vec<u8>>,
}

impl Project {
    /// A program is E-LOTOS if its name ends in `.elotos`, and Xen otherwise.
    pub fn new(name: &str, text: &str) -> Self {
        let mut sources = SourceMap::default();
        let main = sources.add(name, text);
        Self { sources, main, eval: None, data: Rc::new(NoFiles), draws_terms: false }
    }

    /// Adds a file for `import` to find under this name.
    pub fn add_source(&mut self, name: &str, text: &str) {
        self.sources.add(name, text);
    }

    /// Sets the files that `Load` sees. `liftlab-data-readers` implements the trait.
    pub fn attach(&mut self, data: Rc<dyn DataFiles>) {
        self.data = data;
    }

    /// Evaluates this expression in place of the program's entry point. Diagnostics call it `<eval>`.
    pub fn set_eval(&mut self, expression: &str) {
        self.eval = Some(self.sources.add("<eval>", expression));
    }

    /// Makes an E-LOTOS program send its value to the result view, as well as printing it.
    #[doc(hidden)]
    pub fn draw_terms(&mut self) {
        self.draws_terms = true;
    }

    /// What [`Diagnostic::render`] needs.
    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// Errors and warnings, in order of place.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.analyse(None).diagnostics
    }

    /// Checks the program and, if it has no error, compiles it.
    pub fn compile(&self, options: Options) -> Compilation {
        let Output { mut diagnostics, program, .. } = self.analyse(None);
        let module = program.and_then(|program| self.emit(program, options).map_err(|e| diagnostics.push(*e)).ok());
        Compilation { diagnostics, wasm: module.map(|module| module.bytes) }
    }

    /// Runs the front end.
    #[doc(hidden)]
    pub fn analyse(&self, probe: Option<Probe>) -> Output {
        self.front_end(probe, false)
    }

    /// Runs the front end for the reference evaluator, which is to share as little as it can with compiled code.
    #[doc(hidden)]
    pub fn analyse_for_reference(&self) -> Output {
        self.front_end(None, true)
    }

    /// Runs the optimiser, if asked, and the back end.
    #[doc(hidden)]
    pub fn emit(&self, mut program: Program, options: Options) -> Result<backend::Module, Box<Diagnostic>> {
        if options.optimise && !options.trace {
            optimise::optimise(&mut program, optimise::Options { fuse: options.fuse });
        }
        backend::emit(&program, &self.sources, &backend::Options { trace: options.trace }).map_err(|error| {
            Box::new(Diagnostic::error("program-too-large", program.inlinings.origin(error.span), error.message))
        })
    }

    fn front_end(&self, probe: Option<Probe>, for_reference: bool) -> Output {
        let diagnostics = self.oversized_files();
        if !diagnostics.is_empty() {
            return Output { diagnostics, ..Output::default() };
        }
        let Self { sources, main, eval, data, draws_terms } = self;
        let input =
            Input { sources, main: *main, eval: *eval, data: &**data, probe, for_reference, draws_terms: *draws_terms };
        let mut output = match sources.get(*main).map(|file| Language::of(&file.name)) {
            Some(Language::Elotos) => elotos::check(input),
            _ => xen::check(input),
        };
        output.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        output
    }

    fn oversized_files(&self) -> Vec<Diagnostic> {
        let oversized = self.sources.iter().filter(|(_, file)| file.text.len() > MAX_SOURCE_SIZE);
        let message = format!("this file is over the size limit of {} MB for source", MAX_SOURCE_SIZE >> 20);
        let refuse = |(id, _)| {
            Diagnostic::error("source-too-large", Span::new(id, 0, 0), &message)
                .hint("keep data in a file of its own, and read it with `Load`")
        };
        oversized.map(refuse).collect()
    }
}
