//! What a program declares. Classes are collected by name first; their bases and members are resolved on first use,
//! so the unused part of the library costs almost nothing.

mod collect;
mod constants;
mod hierarchy;
mod kinds;
mod members;
mod model;
mod resolve;
mod signatures;
mod validate;

use std::cell::RefCell;

pub use kinds::kind_error;
pub use model::*;

use super::prelude::*;

#[derive(Default)]
pub struct Declarations {
    classes: Vec<Class>,
    user: Namespace,
    library: Namespace,
    /// Names that may qualify a type, and are otherwise ignored.
    namespaces: Vec<Rc<str>>,
    static_usings: Vec<ast::Name>,
    /// Indexed by `ParameterTy::id`.
    constraints: Vec<Constraints>,
    method_count: u32,
    /// Named delegates being expanded, to catch one that mentions itself.
    expanding: Vec<Span>,
    /// How many classes are having their bases resolved.
    deriving: usize,
    kinds: kinds::Kinds,
}

#[derive(Default)]
struct Namespace {
    types: FxHashMap<Rc<str>, Vec<TypeName>>,
    functions: FxHashMap<Rc<str>, Vec<Rc<Function>>>,
    /// The classes that declare an extension method of each name.
    extensions: FxHashMap<Rc<str>, Vec<ClassId>>,
}

#[derive(Clone)]
enum TypeName {
    Class(ClassId),
    /// A named delegate or an imported synonym: another spelling of a structural type.
    Delegate(Rc<ast::TypeDecl>, Site),
    Alias(Ty),
}

/// A top-level function, resolved on first use.
struct Function {
    syntax: Option<Rc<ast::Method>>,
    is_library: bool,
    method: RefCell<Option<Rc<Method>>>,
}

/// Where some code stands, which decides the names that it sees.
#[derive(Clone, Default)]
pub struct Site {
    pub class: Option<ClassId>,
    /// Of the enclosing method. The class has its own.
    pub type_parameters: Vec<Ty>,
    /// Of the methods around a local function.
    pub outer_parameters: Vec<Ty>,
    /// The real type arguments of the code around a local function, which each instance of that code declares anew.
    pub outer_arguments: Substitution,
    pub is_library: bool,
}

pub struct Class {
    pub name: Rc<str>,
    pub span: Span,
    pub modifiers: ast::Modifiers,
    /// The class applied to its own parameters; for the library's `Int32` and the like, the built-in type.
    pub ty: Ty,
    /// Those of enclosing classes come first.
    pub parameters: Vec<Ty>,
    pub outer: Option<ClassId>,
    pub is_library: bool,
    pub foreign: Option<Rc<dyn Foreign>>,
    syntax: Option<Rc<ast::TypeDecl>>,
    nested: FxHashMap<Rc<str>, Vec<TypeName>>,
    supers: Option<Rc<Supers>>,
    members: Option<Rc<Members>>,
}

#[derive(Default)]
pub struct Supers {
    /// `None` stands for `object`.
    pub base: Option<Ty>,
    pub interfaces: Vec<Ty>,
}

#[derive(Clone, Default)]
pub struct Constraints {
    pub bounds: Vec<Ty>,
    pub is_class: bool,
    pub is_struct: bool,
    pub has_constructor: bool,
    /// The library's `where T : __Ordered`.
    pub is_ordered: bool,
    /// The library's `where T : __Enum`.
    pub is_enum: bool,
}

/// Behaviour for a class that has no Xen source, because it comes from a data file or from E-LOTOS.
/// The values passed in can be read more than once.
pub trait Foreign {
    /// The core type of its values, in place of one made from its slots. Such a class must be a `Struct`.
    fn representation(&self) -> Option<ir::Type> {
        None
    }

    /// Read-only members that it has where no slot has the name.
    fn members(&self, _checker: &mut Checker) -> Vec<(Rc<str>, Ty)> {
        Vec::new()
    }

    fn member(&self, _checker: &mut Checker, value: Value, _name: &str) -> Value {
        Value::error(value.span())
    }

    /// What `.*` and `...` see in place of its slots: a structural value whose labelled members come in order.
    fn children(&self, _checker: &mut Checker, _value: Value) -> Option<Value> {
        None
    }

    fn derive(&self, _checker: &mut Checker, _what: super::emit::Derived, _values: &[Value]) -> Option<Expr> {
        None
    }
}

impl Checker<'_> {
    pub fn class(&self, id: ClassId) -> &Class {
        &self.declarations.classes[id.0 as usize]
    }

    fn class_mut(&mut self, id: ClassId) -> &mut Class {
        &mut self.declarations.classes[id.0 as usize]
    }

    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.declarations.classes.len() as u32).map(ClassId)
    }

    pub fn foreign(&self, ty: &Ty) -> Option<Rc<dyn Foreign>> {
        self.class(ty.class()?.id).foreign.clone()
    }

    pub fn site_of(&self, id: ClassId) -> Site {
        Site { class: Some(id), is_library: self.class(id).is_library, ..Site::default() }
    }

    /// Innermost first.
    pub fn enclosing_classes(&self, site: &Site) -> impl Iterator<Item = ClassId> {
        std::iter::successors(site.class, |&class| self.class(class).outer)
    }

    /// The name of a method as users know it.
    pub fn method_name(&self, method: &Method) -> String {
        let name = method.name.trim_start_matches("get ").trim_start_matches("set ");
        match method.site.class.filter(|_| !matches!(method.code, Code::Local(..))) {
            Some(class) if method.is_constructor() => format!("new {}", self.class(class).name),
            Some(class) => format!("{}.{}", self.class(class).name, name.trim_end()),
            None => name.to_owned(),
        }
    }
}
