//! E-LOTOS types, operations and exceptions, seen from Xen.
//!
//! A data type is a struct with no slots, whose values are the E-LOTOS lowering's own records. An operation is a
//! function with no source. Nothing is lowered until the Xen code that uses it is emitted.

mod exceptions;
mod operations;
mod terms;

use std::cell::RefCell;

use super::prelude::*;
use crate::editor::Language;
use crate::elotos::check::check_file;
use crate::elotos::lower::{Lowered, Lowering};
use crate::elotos::typed::{Module, TypeId};
use crate::source::FileId;
pub use terms::Term;

#[derive(Default)]
pub struct State {
    imports: Vec<Rc<Import>>,
    terms: FxHashMap<Ty, Term>,
    /// The predefined exceptions are the same in every file.
    predefined: Vec<Ty>,
}

struct Import {
    file: FileId,
    module: Module,
    /// By `TypeId`.
    types: Vec<Ty>,
    /// By `ExceptionId`.
    exceptions: Vec<Ty>,
    lowered: RefCell<Lowered>,
}

impl Import {
    fn ty(&self, ty: TypeId) -> Ty {
        self.types[ty.0 as usize].clone()
    }
}

fn name_at(text: &str, span: Span) -> ast::Name {
    ast::Name { text: text.into(), span }
}

impl Checker<'_> {
    /// Runs once, before the survey, so it may add to the program.
    pub fn import_files(&mut self, names: &[ast::Name]) {
        for name in names {
            let is_new = |checker: &Self, file| checker.imports.imports.iter().all(|import| import.file != file);
            if let Some(file) = self.imported_file(name).filter(|&file| is_new(self, file)) {
                self.import_file(file);
            }
        }
        self.name_exceptions();
    }

    fn imported_file(&mut self, name: &ast::Name) -> Option<FileId> {
        let sources = self.input.sources;
        let base_name = name.text.rsplit(['/', '\\']).next().unwrap_or_default();
        let found = sources.find(&name.text).or_else(|| sources.find(base_name));
        let importable =
            sources.iter().map(|(_, file)| &*file.name).filter(|name| Language::of(name) == Language::Elotos);
        let error = match found {
            Some(file) if Language::of(base_name) == Language::Elotos => return Some(file),
            Some(_) => Diagnostic::error("bad-import", name.span, "only E-LOTOS files can be imported")
                .hint("their names end in `.elotos`; read a data file with `Load`"),
            None => {
                let error =
                    Diagnostic::error("bad-import", name.span, format!("there is no file `{}` to import", name.text));
                match crate::diagnostic::nearest_name(base_name, importable) {
                    Some(near) => error.hint(format!("did you mean `{near}`?")),
                    None => error.hint("open it beside this one, or name it on the command line after the program"),
                }
            }
        };
        self.report(error);
        None
    }

    fn import_file(&mut self, file: FileId) {
        let checked = check_file(self.input.sources, file, None, None);
        self.diagnostics.extend(checked.diagnostics);
        let module = checked.module;
        let scalars = [Ty::Bool, Ty::Long, Ty::Long, Ty::Double, Ty::Char, Ty::String, Ty::Void];
        let mut types = Vec::from(scalars);
        types.resize(TypeId::PREDEFINED.len(), Ty::Error);
        for ty in module.declared_types() {
            let name = name_at(&module[ty].name, module[ty].span);
            let class = self.declare_foreign_class(&name, ClassKind::Struct, None);
            self.declare_alias(&name, class.clone());
            types.push(class);
        }
        let exceptions = self.declare_exceptions(&module);
        let lowered = Lowered::new(&module, &mut self.program, self.input.for_reference).into();
        let import = Rc::new(Import { file, module, types, exceptions, lowered });
        for synonym in &import.module.synonyms {
            self.declare_alias(&name_at(&synonym.name, synonym.span), import.ty(synonym.ty));
        }
        for ty in import.module.declared_types() {
            let term = Term::new(import.clone(), ty);
            self.define_foreign_class(&import.ty(ty), None, Vec::new(), Rc::new(term.clone()));
            self.imports.terms.insert(import.ty(ty), term);
        }
        self.declare_operations(&import);
        self.imports.imports.push(import);
    }

    /// Runs when emission starts. Gives the code that must run before the program's own.
    pub fn start_imports(&mut self) -> Vec<Expr> {
        let imports = self.imports.imports.clone();
        let start = |import: Rc<Import>| {
            let exceptions = self.thrown_by(&import);
            import.lowered.borrow_mut().represent_exceptions(exceptions);
            self.lowering(&import, |lowering| lowering.initialise())
        };
        imports.into_iter().map(start).collect()
    }

    fn lowering<T>(&mut self, import: &Import, request: impl FnOnce(&mut Lowering) -> T) -> T {
        let mut lowered = import.lowered.borrow_mut();
        let mut lowering = lowered.resume(&import.module, &mut self.program);
        let result = request(&mut lowering);
        lowering.finish();
        result
    }

    /// `Values<T>()`.
    pub fn values_call(&mut self, types: &[ast::Type], arguments: &[ast::Argument], span: Span) -> Value {
        let ([written], []) = (types, arguments) else {
            let error = Diagnostic::error("bad-values", span, "`Values` takes one type and no arguments");
            return self.fail(error.hint("write `Values<T>()`, where `T` is a type from an E-LOTOS file"));
        };
        let ty = self.written_type(written);
        let concrete = self.concrete(&ty);
        let stream = Ty::sequence(ty.clone());
        match self.synonym_written(written, &ty).or_else(|| self.imported_term(&concrete).map(Term::into_parts)) {
            _ if ty.is_error() => Value::error(span),
            Some((import, id)) if !self.is_survey => {
                Value::new(stream, self.lowering(&import, |lowering| lowering.values(id)).at(span))
            }
            Some(_) => self.default_value(&stream, span),
            None if matches!(concrete, Ty::Parameter(_)) => self.default_value(&stream, span),
            None => {
                let message =
                    format!("`Values` lists the values of an E-LOTOS type, and {} is not one", concrete.brief());
                self.fail(Diagnostic::error("bad-values", written.span, message))
            }
        }
    }

    /// Only its name tells a synonym of `nat` from one of `int`.
    fn synonym_written(&self, written: &ast::Type, ty: &Ty) -> Option<(Rc<Import>, TypeId)> {
        let ast::TypeKind::Named { name, .. } = &written.kind else { return None };
        self.imports.imports.iter().find_map(|import| {
            let synonym = import
                .module
                .synonyms
                .iter()
                .find(|synonym| synonym.name == name.text && import.ty(synonym.ty) == *ty)?;
            Some((import.clone(), synonym.ty))
        })
    }

    pub fn imported_term(&self, ty: &Ty) -> Option<Term> {
        self.imports.terms.get(ty).cloned()
    }
}
