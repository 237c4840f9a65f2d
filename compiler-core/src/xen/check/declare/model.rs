//! The members of a class, once their types are resolved.

use std::cell::RefCell;

use super::{Site, constants};
use crate::xen::check::prelude::*;

/// The names under which members that have no name of their own are kept.
pub const CONSTRUCTOR: &str = "new ";
pub const STATIC_CONSTRUCTOR: &str = "static new ";
pub const INDEXER: &str = "this";

/// A class's own members. Their types mention its parameters.
#[derive(Default)]
pub struct Members {
    /// What an instance stores, in order.
    pub slots: Vec<Slot>,
    /// The declared content. A tuple has one slot for each member, and any other type has one unlabelled slot.
    pub content: Option<Ty>,
    pub statics: Vec<Rc<StaticField>>,
    /// Accessors are here too, as the methods `get P` and `set P`.
    pub by_name: FxHashMap<Rc<str>, Vec<Named>>,
    /// In the order of the source.
    pub methods: Vec<Rc<Method>>,
}

#[derive(Clone)]
pub enum Named {
    Slot(usize),
    Static(Rc<StaticField>),
    Constant(Rc<Constant>),
    Property(Rc<Property>),
    Method(Rc<Method>),
}

#[derive(Clone)]
pub struct Slot {
    pub member: Member,
    pub span: Span,
    pub is_content: bool,
    pub access: ast::Access,
    pub writable: Writable,
    pub initial: Initial,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Writable {
    By(ast::Access),
    /// `readonly`, or an automatic property with no setter.
    InConstructor,
}

/// The declaration that may hold a field's initial value.
#[derive(Clone)]
pub enum Initial {
    None,
    Field(Rc<ast::Field>),
    Property(Rc<ast::Property>),
}

pub struct StaticField {
    pub name: Rc<str>,
    pub slot: Slot,
}

pub struct Constant {
    pub name: ast::Name,
    pub owner: ClassId,
    pub access: ast::Access,
    pub ty: Ty,
    pub(super) source: ConstantSource,
    pub(super) state: RefCell<constants::State>,
}

pub(super) enum ConstantSource {
    Field(Rc<ast::Field>),
    /// The member of the owning enum at this position.
    Enumerator(usize),
}

pub struct Property {
    pub name: Rc<str>,
    pub span: Span,
    pub modifiers: ast::Modifiers,
    pub ty: Ty,
    pub has_setter: bool,
    /// The slot of an automatic property.
    pub slot: Option<usize>,
}

#[derive(Clone)]
pub struct Method {
    pub id: u32,
    pub name: Rc<str>,
    /// Of its name.
    pub span: Span,
    pub modifiers: ast::Modifiers,
    /// Includes its own type parameters.
    pub site: Site,
    pub parameters: Vec<Parameter>,
    pub result: Ty,
    /// The interface of an explicit implementation.
    pub interface: Option<Ty>,
    pub code: Code,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Rc<str>,
    pub ty: Ty,
    pub passing: Passing,
    pub is_params: bool,
    pub is_optional: bool,
}

/// Builds the code of a call in place, from arguments that already have the parameters' types.
pub type NativeCode = Rc<dyn Fn(&mut Checker, Vec<Value>, Span) -> Expr>;

#[derive(Clone)]
pub enum Code {
    Written(Rc<ast::Method>),
    Getter(Rc<ast::Property>),
    Setter(Rc<ast::Property>),
    DefaultConstructor,
    /// A local function, which is nested in the body being checked.
    Local(Rc<ast::Method>, ir::FuncId),
    Native(NativeCode),
    /// `new`, as a function that makes an object and runs this constructor on it.
    Constructs(NativeCode, Rc<Method>),
}

impl Slot {
    /// A public slot with no initial value.
    pub fn plain(member: Member, is_content: bool, span: Span) -> Self {
        let access = ast::Access::Public;
        Self { member, span, is_content, access, writable: Writable::By(access), initial: Initial::None }
    }

    /// The library and the data readers keep state in slots that programs do not see.
    pub fn is_hidden(&self) -> bool {
        !self.is_content && self.member.label.as_deref().is_some_and(is_hidden)
    }
}

pub fn is_hidden(name: &str) -> bool {
    name.starts_with("__")
}

impl Initial {
    pub fn expression(&self) -> Option<&ast::Expr> {
        match self {
            Self::None => None,
            Self::Field(field) => field.value.as_ref(),
            Self::Property(property) => property.value.as_ref(),
        }
    }
}

impl Members {
    pub fn named(&self, name: &str) -> &[Named] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The slots of an instance, then the static ones.
    pub fn storage(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().chain(self.statics.iter().map(|field| &field.slot))
    }

    pub fn access_of(&self, named: &Named) -> ast::Access {
        match named {
            Named::Slot(index) => self.slots[*index].access,
            Named::Static(field) => field.slot.access,
            Named::Constant(constant) => constant.access,
            Named::Property(property) => property.modifiers.access,
            Named::Method(method) => method.modifiers.access,
        }
    }

    pub fn span_of(&self, named: &Named) -> Span {
        match named {
            Named::Slot(index) => self.slots[*index].span,
            Named::Static(field) => field.slot.span,
            Named::Constant(constant) => constant.name.span,
            Named::Property(property) => property.span,
            Named::Method(method) => method.span,
        }
    }

    pub fn methods_named(&self, name: &str) -> impl Iterator<Item = &Rc<Method>> {
        self.named(name).iter().filter_map(|named| match named {
            Named::Method(method) => Some(method),
            _ => None,
        })
    }
}

impl Method {
    pub fn type_parameters(&self) -> &[Ty] {
        &self.site.type_parameters
    }

    pub fn is_constructor(&self) -> bool {
        &*self.name == CONSTRUCTOR
    }

    pub fn is_virtual(&self) -> bool {
        self.modifiers.is_virtual || self.modifiers.is_abstract || self.modifiers.is_override
    }

    pub fn is_extension(&self) -> bool {
        matches!(&self.code, Code::Written(syntax) if syntax.parameters.first().is_some_and(|first| first.is_this))
    }

    /// The syntax of its parameters, where it has any.
    pub fn written_parameters(&self) -> &[ast::Parameter] {
        match &self.code {
            Code::Written(syntax) | Code::Local(syntax, _) => &syntax.parameters,
            Code::Getter(syntax) | Code::Setter(syntax) => &syntax.parameters,
            Code::Constructs(_, constructor) => constructor.written_parameters(),
            Code::DefaultConstructor | Code::Native(_) => &[],
        }
    }
}

impl Parameter {
    pub fn plain(name: &str, ty: Ty) -> Self {
        Self { name: name.into(), ty, passing: Passing::Value, is_params: false, is_optional: false }
    }
}
