//! `Load("name")` and `Load<T>("name")`, with their options.

use super::form::Form;
use super::{Mode, int};
use crate::shape::{DataError, FileFormat, LoadOptions, LoadPlan, OptionValue, Spelling};
use crate::xen::check::prelude::*;

/// One call, apart from its type.
struct Load {
    file: Value,
    options: LoadOptions,
    spellings: Option<Vec<Spelling>>,
    mode: Mode,
    span: Span,
}

fn constant_text(value: &Value) -> Option<String> {
    match value.constant()? {
        ir::Const::Str(text) => Some(String::from_utf16_lossy(text)),
        ir::Const::Char(unit) => Some(String::from_utf16_lossy(&[*unit])),
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn load(
        &mut self,
        types: &[ast::Type],
        arguments: &[ast::Argument],
        expected: Option<&Ty>,
        span: Span,
    ) -> Value {
        let (Some((first, options)), [] | [_]) = (arguments.split_first(), types) else {
            let diagnostic = Diagnostic::error(
                "wrong-arguments",
                span,
                "`Load` takes the name of an attached file, and at most one type",
            );
            return self.fail(diagnostic.hint(r#"write `Load("sales.csv")` or `Load<T>("sales.csv")`"#));
        };
        let (file, ty) =
            (self.expr_to(&first.value, &Ty::String), types.first().map(|ty| (self.written_type(ty), ty.span)));
        let Some(options) = self.load_options(options).filter(|_| !file.ty.is_error()) else {
            return Value::error(span);
        };
        let load = Load { file, options, spellings: None, mode: Mode::Complete, span };
        // No inferred type converts to a declared class, so `bib b = Load("bib.xml");` can only mean `Load<bib>`.
        let expected = expected
            .filter(|ty| matches!(self.form(ty.element()), Form::Class) && self.foreign(ty.element()).is_none());
        match ty.or(expected.map(|ty| (ty.clone(), span))) {
            Some((ty, written)) => self.load_declared(&ty, written, load),
            None => self.load_inferred(load),
        }
    }

    fn load_options(&mut self, arguments: &[ast::Argument]) -> Option<LoadOptions> {
        let (mut options, mut are_valid) = (LoadOptions::default(), true);
        let names = LoadOptions::ALL.map(|(name, _)| name);
        for argument in arguments {
            let value = self.operand_value(&argument.value);
            let text = constant_text(&value);
            let constant = match value.constant() {
                Some(ir::Const::Int(number)) => Some(OptionValue::Number(*number)),
                Some(ir::Const::Bool(truth)) => Some(OptionValue::Bool(*truth)),
                _ => text.as_deref().map(OptionValue::Text),
            };
            let all_options = format!("the options are `{}`", names.join("`, `"));
            let diagnostic = match argument
                .name
                .as_ref()
                .map(|name| (name, LoadOptions::ALL.iter().find(|(known, _)| **known == *name.text)))
            {
                None => Diagnostic::error(
                    "load-option",
                    value.span(),
                    r#"an option of `Load` needs its name, as in `dates: "dmy"`"#,
                )
                .note(all_options),
                Some((name, None)) => {
                    Diagnostic::error("load-option", name.span, format!("`Load` has no option `{}`", name.text))
                        .note(all_options)
                        .suggest(name.span, &name.text, names)
                }
                Some((_, Some((name, _)))) if constant.and_then(|constant| options.set(name, constant)).is_some() => {
                    continue;
                }
                Some((_, Some((name, takes)))) => {
                    Diagnostic::error("load-option", value.span(), format!("`{name}` takes a constant: {takes}"))
                }
            };
            if !value.ty.is_error() {
                self.report(diagnostic);
            }
            are_valid = false;
        }
        are_valid.then_some(options)
    }

    fn load_declared(&mut self, ty: &Ty, written: Span, load: Load) -> Value {
        if ty.is_error() {
            return Value::error(load.span);
        }
        if let Some(part) = self.reachable_types(ty).into_iter().find(|part| !self.is_readable(part)) {
            let diagnostic = self.unreadable(&part, written);
            return self.fail(diagnostic);
        }
        // The file is needed only when the program runs, so what is amiss with it now is a warning.
        if let Some(name) = constant_text(&load.file) {
            let missing = self.not_attached(Diagnostic::warning, &name, load.file.span());
            self.diagnostics.extend(missing);
            self.warn_of(&self.input.data.doubts(&name, &load.options), &load);
        }
        Value { ty: ty.clone(), ..self.read_file(&self.concrete(ty), load) }
    }

    fn load_inferred(&mut self, load: Load) -> Value {
        let span = load.file.span();
        let Some(name) = constant_text(&load.file) else {
            let diagnostic = Diagnostic::error(
                "load-name",
                span,
                "`Load` infers a type while compiling, so the file's name must be a constant",
            );
            return self.fail(diagnostic.hint("`Load<T>(name)` takes any name"));
        };
        if let Some(diagnostic) = self.not_attached(Diagnostic::error, &name, span) {
            return self.fail(diagnostic);
        }
        let inferred = match self.input.data.infer(&name, &load.options) {
            Ok(inferred) => inferred,
            Err(error) => {
                return self.fail(Diagnostic {
                    hint: error.hint.clone(),
                    ..Diagnostic::error("bad-data", span, error.headline())
                });
            }
        };
        self.warn_of(&inferred.warnings, &load);
        let key = (name, load.options.clone());
        let ty = self
            .data
            .inferred
            .get(&key)
            .cloned()
            .unwrap_or_else(|| self.inferred_type(&inferred.shapes, inferred.plan.shape, load.span));
        self.data.inferred.insert(key, ty.clone());
        let load = Load { spellings: inferred.plan.spellings.clone(), mode: Mode::Pruned, ..load };
        if inferred.format != FileFormat::Sqlite || !matches!(ty, Ty::Tuple(_)) {
            return self.read_file(&ty, load);
        }
        // Each table is a stream of its own, so one that is not used is never read.
        let table = |table: &Member| {
            let options = LoadOptions { table: table.label.as_deref().map(str::to_owned), ..load.options.clone() };
            self.read_file(&table.ty, Load { file: load.file.clone(), options, spellings: None, ..load }).code
        };
        let tables = ty.members().iter().map(table).collect();
        self.group(&ty, tables, load.span)
    }

    fn read_file(&mut self, ty: &Ty, Load { file, options, spellings, mode, span }: Load) -> Value {
        if self.is_survey || ty.is_error() {
            return self.default_value(ty, span).after(vec![file.code]);
        }
        let shape = self.load_shape(ty, mode);
        let mut arguments = vec![file, int(self.program.shapes.loads.len() as i32)];
        self.program.shapes.loads.push(LoadPlan { shape, options, spellings });
        let marker = if mode == Mode::Pruned { self.library_type("__Pruned", &[]) } else { Ty::Object };
        match self.form(ty) {
            Form::Stream(row) => {
                let can_keep =
                    self.reachable_types(&row).iter().all(|part| !part.is_reference() || *part == Ty::String);
                arguments.push(Value::bool(Expr::bool(can_keep, span)));
                self.call_support("__LoadRows", &[row, marker], arguments, span)
            }
            Form::Collection(element) => {
                let items = self.call_support("__LoadArray", &[element, marker], arguments, span);
                self.collection_of(ty, items)
            }
            _ => self.call_support("__LoadValue", &[ty.clone(), marker], arguments, span),
        }
    }

    pub(super) fn is_readable(&mut self, ty: &Ty) -> bool {
        match self.form(ty) {
            Form::Term(_) => false,
            Form::Opaque => ty.is_generic() || ty.is_error(),
            Form::Collection(_) => {
                ty.class().is_none_or(|class| matches!(&*class.name, "List" | "HashSet" | "Dictionary"))
            }
            Form::Class => !self.is_abstract(ty) || !self.direct_subclasses(ty).is_empty(),
            _ => true,
        }
    }

    pub(super) fn unreadable(&self, ty: &Ty, span: Span) -> Diagnostic {
        Diagnostic::error("not-data", span, format!("{} cannot be read from a file", ty.brief())).note(
            "data is made of scalars, `DateTime`, enums, tuples, `either`, `all`, streams, arrays, `List`, `HashSet`, \
             `Dictionary`, and classes of those",
        )
    }

    fn not_attached(
        &self,
        severity: fn(&'static str, Span, String) -> Diagnostic,
        name: &str,
        span: Span,
    ) -> Option<Diagnostic> {
        let names = self.input.data.names();
        if names.iter().any(|attached| attached == name) {
            return None;
        }
        let diagnostic = severity("file-not-attached", span, format!("no file named `{name}` is attached"));
        let base_name = name.rsplit(['/', '\\']).next().filter(|base| names.iter().any(|attached| attached == base));
        Some(match base_name.map(str::to_owned).or_else(|| crate::diagnostic::nearest_name(name, &names)) {
            Some(near) => diagnostic.hint(format!("did you mean `{near}`?")).fix(
                format!("Change to {near}"),
                span,
                format!("{near:?}"),
            ),
            None if names.is_empty() => {
                diagnostic.hint("drop it on the page, or name it on the command line after the program")
            }
            None => diagnostic.hint(format!("the attached files are `{}`", names.join("`, `"))),
        })
    }

    /// The first option that a hint names becomes a fix.
    fn warn_of(&mut self, doubts: &[DataError], load: &Load) {
        let after_name = Span { start: load.file.span().end, ..load.file.span() };
        for doubt in doubts {
            let diagnostic = Diagnostic {
                hint: doubt.hint.clone(),
                ..Diagnostic::warning("ambiguous-data", load.file.span(), doubt.headline())
            };
            let option = doubt.hint.as_deref().and_then(|hint| hint.split_once("pass `")?.1.split('`').next());
            let is_new = |option: &&str| {
                self.input
                    .sources
                    .text(load.span)
                    .is_some_and(|call| !call.contains(option.split(' ').next().unwrap_or(option)))
            };
            self.report(match option.filter(is_new) {
                Some(option) => diagnostic.fix(format!("Pass {option}"), after_name, format!(", {option}")),
                None => diagnostic,
            });
        }
    }
}
