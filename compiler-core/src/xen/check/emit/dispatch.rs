//! Code that depends on an object's run-time type. The whole program is known, so each such function is a switch
//! over the types that are ever made, with a direct call in each arm.

use super::instances::Key;
use crate::xen::check::call::{Candidate, Receiver};
use crate::xen::check::prelude::*;

const SPAN: Span = Span::GENERATED;

#[derive(Clone)]
pub struct Dispatcher {
    id: ir::FuncId,
    name: Rc<str>,
    receiver: Ty,
    parameters: Vec<ir::Type>,
    result: Ty,
    question: Question,
    /// How many live types its code covers so far.
    covered: Option<usize>,
}

#[derive(Clone)]
enum Question {
    Call(Candidate, Vec<Ty>),
    Implements(Ty),
    TypeName {
        is_full: bool,
    },
    /// Whether two boxes hold the same array, delegate or stream.
    SameContent,
}

impl Checker<'_> {
    pub fn mark_live(&mut self, ty: &Ty) {
        let ty = self.concrete(ty);
        if !self.is_survey && self.emitted.is_live.insert(ty.clone()) {
            self.emitted.live.push(ty);
        }
    }

    /// The receiver is not null.
    pub fn call_virtual(
        &mut self,
        candidate: &Candidate,
        type_arguments: &[Ty],
        receiver: Value,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let (method, type_arguments) = (&candidate.method, self.body.substitution.apply_all(type_arguments));
        let owner = candidate.owner.as_ref().map(|owner| self.concrete(owner));
        let substitution = self.substitution_for(method, owner.as_ref(), &type_arguments);
        let parameters = method
            .parameters
            .iter()
            .map(|parameter| self.lower_parameter(&substitution.apply(&parameter.ty), parameter.passing))
            .collect();
        let key = (format!("virtual {}", method.id), owner.iter().chain(&type_arguments).cloned().collect());
        let question = Question::Call(Candidate { method: method.clone(), owner }, type_arguments);
        self.ask(question, key, (parameters, substitution.apply(&method.result)), receiver, arguments).at(span)
    }

    /// The object is not null.
    pub fn implements(&mut self, object: Value, interface: &Ty) -> Expr {
        let interface = self.concrete(interface);
        let key = ("implements".into(), vec![interface.clone()]);
        self.ask(
            Question::Implements(interface),
            key,
            (Vec::new(), Ty::Bool),
            Value { ty: Ty::Object, ..object },
            Vec::new(),
        )
    }

    pub fn runtime_type_name(&mut self, object: Value, is_full: bool) -> Expr {
        let key = (format!("type name {is_full}"), Vec::new());
        self.ask(Question::TypeName { is_full }, key, (Vec::new(), Ty::String), object, Vec::new())
    }

    pub fn boxes_same_reference(&mut self, object: Value, other: Expr) -> Expr {
        self.ask(
            Question::SameContent,
            ("same content".into(), Vec::new()),
            (vec![ir::Type::Any], Ty::Bool),
            object,
            vec![other],
        )
    }

    fn ask(
        &mut self,
        question: Question,
        (name, mut key): (String, Vec<Ty>),
        (parameters, result): (Vec<ir::Type>, Ty),
        receiver: Value,
        mut arguments: Vec<Expr>,
    ) -> Expr {
        let (ty, span, lowered) = (self.concrete(&receiver.ty), receiver.span(), self.lower(&result));
        key.push(ty.clone());
        let (id, is_new) = self.function_for(Key::Generated(name.as_str().into(), key), span);
        if is_new {
            let name = match &question {
                Question::Call(candidate, _) => format!("virtual {}", self.method_name(&candidate.method)).into(),
                _ => name.into(),
            };
            self.emitted.dispatchers.push(Dispatcher {
                id,
                name,
                receiver: ty,
                parameters,
                result,
                question,
                covered: None,
            });
        }
        arguments.insert(0, receiver.code);
        Expr::call(id, arguments, lowered, span)
    }

    /// Rewrites the dispatch functions that new types have made stale. Tells whether there were any.
    pub(super) fn update_dispatchers(&mut self) -> bool {
        self.mark_live(&Ty::String);
        let live = Some(self.emitted.live.len());
        let stale = self.emitted.dispatchers.iter_mut().filter_map(|dispatcher| {
            (std::mem::replace(&mut dispatcher.covered, live) != live).then(|| dispatcher.clone())
        });
        for dispatcher in stale.collect::<Vec<_>>() {
            self.later(move |checker| checker.define_dispatcher(&dispatcher));
        }
        !self.emitted.jobs.is_empty()
    }

    fn define_dispatcher(&mut self, dispatcher: &Dispatcher) {
        let result = self.lower(&dispatcher.result);
        self.body.function = ir::Function::new(&dispatcher.name, SPAN, result.clone());
        let (first, receiver) = self.temporary(&dispatcher.receiver, SPAN);
        let rest: Vec<_> =
            dispatcher.parameters.iter().map(|ty| self.body.function.add_local("", ty.clone())).collect();
        let (mut views, mut string) = (Vec::<(Ty, Vec<i32>)>::new(), None);
        for ty in self.emitted.live.clone() {
            let is_possible = self.ancestors(&ty).contains(&dispatcher.receiver);
            match is_possible.then(|| self.view_for(&dispatcher.question, &ty)).flatten() {
                Some(_) if ty == Ty::String => string = Some(ty),
                Some(view) => {
                    let tag = self.object_record(&ty).0 as i32;
                    match views.iter_mut().find(|(known, _)| *known == view) {
                        Some((_, tags)) => tags.push(tag),
                        None => views.push((view, vec![tag])),
                    }
                }
                None => {}
            }
        }
        let answer = |checker: &mut Self, view: &Ty| {
            let object = Value { is_fresh: true, ..receiver.clone() };
            let arguments = rest.iter().map(|&local| checker.body.function.get(local, SPAN)).collect();
            checker.answer(&dispatcher.question, object, view, arguments)
        };
        let mut arms: Vec<_> =
            views.into_iter().map(|(view, values)| ir::Arm { values, body: answer(self, &view) }).collect();
        let mut code = match dispatcher.question {
            Question::Implements(_) | Question::SameContent => Expr::bool(false, SPAN),
            _ => arms.pop().map_or(Expr::unreachable(SPAN), |arm| arm.body),
        };
        let is_erased = receiver.code.ty == ir::Type::Any;
        let is_string = receiver.code.clone().apply(Op::Is(ir::Type::Str), ir::Type::Bool);
        if !arms.is_empty() {
            let root = ir::Type::Record(self.object_record(&Ty::Object));
            let record =
                if is_erased { receiver.code.clone().apply(Op::Downcast, root) } else { receiver.code.clone() };
            code = record.apply(Op::RecordTag, ir::Type::Int).switch(arms, code, result.clone());
        }
        if let Some(string) = string {
            code = is_string.branch(answer(self, &string), code, result);
        } else if dispatcher.receiver == Ty::Object {
            code = is_string.branch(Expr::bool(false, SPAN), code, result);
        }
        self.finish_function(dispatcher.id, [vec![first], rest].concat(), code);
    }

    /// The type to treat an object of type `ty` as. Types with the same view share an arm.
    fn view_for(&mut self, question: &Question, ty: &Ty) -> Option<Ty> {
        match question {
            Question::Call(Candidate { method, owner }, _) if ty.is_kind(ClassKind::Class) => {
                let declarer = owner.as_ref()?;
                let found = self.implementation(ty, method, declarer)?;
                // A base class can implement an interface that only the derived class lists.
                let is_same =
                    self.implementation(&found.1, method, declarer).is_some_and(|again| again.0.id == found.0.id);
                Some(if is_same { found.1 } else { ty.clone() })
            }
            Question::Call(..) | Question::TypeName { .. } => Some(ty.clone()),
            Question::Implements(interface) => self.ancestors(ty).contains(interface).then_some(Ty::Object),
            Question::SameContent => (!ty.is_object() && (ty.is_reference() || ty.is_sequence())).then(|| ty.clone()),
        }
    }

    fn answer(&mut self, question: &Question, object: Value, view: &Ty, mut arguments: Vec<Expr>) -> Expr {
        match question {
            Question::Implements(_) => Expr::bool(true, SPAN),
            Question::TypeName { is_full } => Expr::str(&self.type_name(view, *is_full), SPAN),
            Question::SameContent => {
                let other = Value::new(Ty::Object, arguments.remove(0));
                let test = self.holds(other.clone(), view);
                test.and(self.unbox(object, view).code.with(Op::Same, self.unbox(other, view).code, ir::Type::Bool))
            }
            Question::Call(candidate, type_arguments) => {
                let place = view.is_kind(ClassKind::Struct).then(|| self.boxed_place(object.clone(), view));
                let value = Value { is_fresh: true, ..self.unbox(object, view) };
                let found =
                    candidate.owner.as_ref().and_then(|owner| self.implementation(view, &candidate.method, owner));
                let Some((method, owner)) = found else { return Expr::unreachable(SPAN) };
                let receiver = Receiver { place, ..Receiver::exact(value) };
                self.invoke(&Candidate { method, owner: Some(owner) }, type_arguments, Some(receiver), arguments, SPAN)
            }
        }
    }

    /// As .NET names it: `Int32` or `System.Int32`.
    pub fn type_name(&self, ty: &Ty, is_full: bool) -> String {
        let Some((id, _)) = self.class_of(ty) else {
            return if let Ty::Array(element) = ty {
                format!("{}[]", self.type_name(element, is_full))
            } else {
                ty.to_string()
            };
        };
        let (class, arguments) = (self.class(id), ty.class().map_or(&[][..], |class| &class.arguments));
        let own = arguments.len() - class.outer.map_or(0, |outer| self.class(outer).parameters.len());
        let name = if own == 0 { class.name.to_string() } else { format!("{}`{own}", class.name) };
        if !is_full {
            return name;
        }
        let prefix = match class.outer {
            Some(outer) => format!("{}+", self.class(outer).name),
            None if class.is_library && own > 0 => "System.Collections.Generic.".into(),
            None if class.is_library => "System.".into(),
            None => String::new(),
        };
        let arguments: Vec<_> = arguments.iter().map(|argument| self.type_name(argument, true)).collect();
        if arguments.is_empty() { prefix + &name } else { format!("{prefix}{name}[{}]", arguments.join(",")) }
    }
}
