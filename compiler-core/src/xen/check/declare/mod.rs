//! What a program declares. Classes are collected by name first; their bases and members are resolved on first use,
//! so the unused part of the library costs almost nothing.

mod collect;
mod constants;
mod hierarchy;
mod kinds;
mod members;
mod resolve;
mod validate;

use std::cell::RefCell;

pub use kinds::kind_error;

use super::prelude::*;

/// The names under which members that have no name of their own are kept.
pub const CONSTRUCTOR: &str = "new ";
pub const STATIC_CONSTRUCTOR: &str = "static new ";
pub const INDEXER: &str = "this";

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
    source: ConstantSource,
    state: RefCell<constants::State>,
}

enum ConstantSource {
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
        Site { class: Some(id), type_parameters: Vec::new(), is_library: self.class(id).is_library }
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
