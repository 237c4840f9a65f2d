//! From the syntax of a type to the type.

use super::collect::HOLDERS;
use super::{Site, TypeName, is_hidden};
use crate::xen::check::prelude::*;
use crate::xen::syntax::substitute_type;

const KEYWORDS: [(&str, Ty); 9] = [
    ("void", Ty::Void),
    ("bool", Ty::Bool),
    ("char", Ty::Char),
    ("int", Ty::Int),
    ("long", Ty::Long),
    ("float", Ty::Float),
    ("double", Ty::Double),
    ("string", Ty::String),
    ("object", Ty::Object),
];

const STANDARD_NAMESPACES: [&str; 6] = ["System", "Collections", "Generic", "Text", "Linq", "Globalization"];

/// .NET classes outside the subset, and what to use instead.
const UNSUPPORTED: &[(&str, &str)] = &[
    ("Task", "an ordinary function"),
    ("Tuple", "struct{…}"),
    ("Span", "an array"),
    ("IList", "List<T>"),
    ("ICollection", "List<T>"),
    ("IReadOnlyList", "List<T>"),
    ("LinkedList", "List<T> or Queue<T>"),
    ("ArrayList", "List<T>"),
    ("IDictionary", "Dictionary<K, V>"),
    ("SortedDictionary", "Dictionary<K, V> with `order by`"),
    ("Hashtable", "Dictionary<K, V>"),
    ("Enumerable", "the stream functions, such as `Range` and `Sum`"),
    ("Enum", "a cast to or from int"),
    ("File", "`Load`, which reads an attached file"),
    ("Regex", "the members of string"),
    ("Thread", "an ordinary function"),
];

impl Checker<'_> {
    /// Resolves a type that is written in the current body.
    pub fn written_type(&mut self, syntax: &ast::Type) -> Ty {
        let ty = self.value_type(syntax, &self.body.site.clone());
        self.check_instance_kinds(&ty, syntax.span);
        ty
    }

    /// Resolves a type that must have values, so that `void` is an error.
    pub fn value_type(&mut self, syntax: &ast::Type, site: &Site) -> Ty {
        match self.resolve_type(syntax, site) {
            Ty::Void => self.fail(Diagnostic::error("void-value", syntax.span, "`void` can only be a result type")).ty,
            ty => ty,
        }
    }

    pub fn resolve_type(&mut self, syntax: &ast::Type, site: &Site) -> Ty {
        let ty = match &syntax.kind {
            ast::TypeKind::Error => Ty::Error,
            ast::TypeKind::Var => {
                let message = "`var` needs an initial value to take its type from";
                self.fail(Diagnostic::error("cannot-infer", syntax.span, message).hint("write the type out")).ty
            }
            ast::TypeKind::Named { qualifier, name, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(|argument| self.value_type(argument, site)).collect();
                self.qualified_type(qualifier.as_deref(), name, &arguments, site)
            }
            ast::TypeKind::Stream(wrapper, element) => Ty::stream(*wrapper, self.value_type(element, site)),
            ast::TypeKind::Array(element, rank) => {
                let element = self.value_type(element, site);
                self.array_of_rank(element, *rank, syntax.span)
            }
            ast::TypeKind::Group(group, members) => self.group_type(*group, members, syntax.span, site),
            ast::TypeKind::Delegate { result, parameters } => {
                let parameters: Vec<_> = parameters.iter().map(|parameter| self.value_type(parameter, site)).collect();
                Ty::function(parameters, self.resolve_type(result, site))
            }
        };
        self.note_restriction(&ty, syntax.span);
        self.within_limits(ty, syntax.span)
    }

    fn array_of_rank(&mut self, element: Ty, rank: usize, span: Span) -> Ty {
        match rank {
            1 => Ty::array(element),
            2 | 3 => self.library_type(&format!("__Array{rank}"), &[element]),
            _ => {
                let diagnostic = Diagnostic::error(
                    "unsupported-feature",
                    span,
                    "arrays of more than three dimensions are not supported",
                );
                self.fail(diagnostic.hint("use an array of arrays")).ty
            }
        }
    }

    fn group_type(&mut self, group: ast::Group, written: &[ast::GroupMember], span: Span, site: &Site) -> Ty {
        let mut members = Vec::new();
        for member in written {
            let label = member.label.as_ref().map(|label| label.text.clone());
            members.push(Member { label, is_attribute: member.is_attribute, ty: self.value_type(&member.ty, site) });
        }
        match group {
            ast::Group::Struct => Ty::tuple(members),
            ast::Group::All => Ty::all(members),
            ast::Group::Either if members.is_empty() => {
                self.fail(Diagnostic::error("empty-either", span, "an `either` needs at least one alternative")).ty
            }
            ast::Group::Either => Ty::either_of_members(members),
        }
    }

    fn qualified_type(&mut self, qualifier: Option<&ast::Type>, name: &ast::Name, arguments: &[Ty], site: &Site) -> Ty {
        let is_namespace = |checker: &Self, qualifier: &ast::Type| match &qualifier.kind {
            ast::TypeKind::Named { name, .. } => {
                checker.is_namespace(&name.text) && checker.meanings(&name.text, site).is_empty()
            }
            _ => false,
        };
        let found = match qualifier.filter(|qualifier| !is_namespace(self, qualifier)) {
            Some(qualifier) => match self.resolve_type(qualifier, site) {
                Ty::Error => return Ty::Error,
                outer => self.nested_type(&outer, name, arguments),
            },
            None => self.type_named(name, arguments, site),
        };
        self.offer_types(name, site);
        found.unwrap_or_else(|| self.unknown_type(name, arguments.len(), site))
    }

    pub fn is_namespace(&self, name: &str) -> bool {
        STANDARD_NAMESPACES.contains(&name) || self.declarations.namespaces.iter().any(|known| **known == *name)
    }

    pub fn nested_type(&mut self, outer: &Ty, name: &ast::Name, arguments: &[Ty]) -> Option<Ty> {
        let (id, substitution) = self.class_of(outer)?;
        let meanings = self.class(id).nested.get(&name.text)?.clone();
        Some(substitution.apply(&self.apply_meaning(&meanings, name, arguments)?))
    }

    /// The type that a simple name means here, if it means one.
    pub fn type_named(&mut self, name: &ast::Name, arguments: &[Ty], site: &Site) -> Option<Ty> {
        if arguments.is_empty() {
            let own = site.class.iter().flat_map(|&class| &self.class(class).parameters);
            let is_it = |ty: &&Ty| matches!(ty, Ty::Parameter(parameter) if parameter.name == name.text);
            let keyword = KEYWORDS.iter().find(|(keyword, _)| **keyword == *name.text).map(|(_, ty)| ty.clone());
            if let Some(ty) =
                keyword.or(own.chain(&site.outer_parameters).chain(&site.type_parameters).rfind(is_it).cloned())
            {
                return Some(ty);
            }
        }
        let meanings = self.meanings(&name.text, site);
        self.apply_meaning(&meanings, name, arguments).or_else(|| built_in_type(&name.text, arguments, site))
    }

    /// From the innermost scope outwards.
    fn meanings(&self, name: &str, site: &Site) -> Vec<TypeName> {
        let mut tables = Vec::new();
        for outer in self.enclosing_classes(site) {
            let base = |class: &ClassId| Some(self.class(*class).supers.as_ref()?.base.as_ref()?.class()?.id);
            tables.extend(std::iter::successors(Some(outer), base).map(|class| &self.class(class).nested));
        }
        tables.extend((!site.is_library).then_some(&self.declarations.user.types));
        tables.extend((site.is_library || !is_hidden(name)).then_some(&self.declarations.library.types));
        tables.into_iter().filter_map(|table| table.get(name)).flatten().cloned().collect()
    }

    fn apply_meaning(&mut self, meanings: &[TypeName], name: &ast::Name, arguments: &[Ty]) -> Option<Ty> {
        let meaning = meanings.iter().find(|meaning| self.arity(meaning) == arguments.len())?;
        if arguments.contains(&Ty::Error) {
            return Some(Ty::Error);
        }
        let (ty, definition) = match meaning {
            TypeName::Alias(ty) => (ty.clone(), ty.class().map_or(Span::GENERATED, |class| self.class(class.id).span)),
            TypeName::Delegate(syntax, site) => (self.expand_delegate(syntax, site, arguments), syntax.name.span),
            TypeName::Class(id) => {
                let class = self.class(*id);
                let substitution =
                    Substitution::new(&class.parameters[class.parameters.len() - arguments.len()..], arguments);
                let applied = (substitution.apply(&class.ty), class.span);
                self.note_instance(substitution, !self.class(*id).is_library, name.span);
                applied
            }
        };
        self.note_reference(name.span, definition, || ty.to_string());
        Some(ty)
    }

    pub(super) fn expand_delegate(&mut self, syntax: &ast::TypeDecl, site: &Site, arguments: &[Ty]) -> Ty {
        let ast::TypeDeclKind::Delegate { result, parameters } = &syntax.kind else { return Ty::Error };
        if self.declarations.expanding.contains(&syntax.span) || self.declarations.expanding.len() > 32 {
            let message = format!("the delegate `{}` mentions itself", syntax.name.text);
            let hint = "delegates are structural, so tie the knot with a class or an interface";
            return self.fail(Diagnostic::error("recursive-type", syntax.name.span, message).hint(hint)).ty;
        }
        self.declarations.expanding.push(syntax.span);
        let site = Site { type_parameters: self.new_type_parameters(&syntax.type_parameters), ..site.clone() };
        let parameters =
            parameters.iter().map(|parameter| (parameter.passing, self.value_type(&parameter.ty, &site))).collect();
        let ty = Ty::delegate(parameters, self.resolve_type(result, &site));
        self.declarations.expanding.pop();
        Substitution::new(&site.type_parameters, arguments).apply(&ty)
    }

    /// A class of the library, whatever the user has declared under the same name.
    pub fn library_type(&self, name: &str, arguments: &[Ty]) -> Ty {
        let mut meanings = self.declarations.library.types.get(name).into_iter().flatten();
        match meanings.find(|meaning| self.arity(meaning) == arguments.len()) {
            Some(TypeName::Class(id)) => {
                Substitution::new(&self.class(*id).parameters, arguments).apply(&self.class(*id).ty)
            }
            _ => Ty::Error,
        }
    }

    /// The class that declares the members of `ty`, and the meaning of its parameters.
    pub fn class_of(&self, ty: &Ty) -> Option<(ClassId, Substitution)> {
        if let Ty::Class(class) = ty {
            return Some((class.id, Substitution::new(&self.class(class.id).parameters, &class.arguments)));
        }
        let (name, _) = HOLDERS.iter().find(|(_, held)| held == ty)?;
        match self.declarations.library.types.get(*name)?.first()? {
            TypeName::Class(id) => Some((*id, Substitution::default())),
            _ => None,
        }
    }

    pub fn type_names(&self, site: &Site) -> Vec<Rc<str>> {
        let tables = self
            .enclosing_classes(site)
            .map(|class| &self.class(class).nested)
            .chain([&self.declarations.user.types, &self.declarations.library.types]);
        let built_in =
            KEYWORDS.iter().map(|(keyword, _)| *keyword).chain(["sequence", "maybe", "definitely", "Func", "Action"]);
        tables
            .flat_map(|table| table.keys().cloned())
            .chain(built_in.map(Rc::from))
            .filter(|name| !is_hidden(name))
            .collect()
    }

    pub fn unsupported_type(name: &ast::Name) -> Option<Diagnostic> {
        let class = UNSUPPORTED.iter().find(|(known, _)| **known == *name.text);
        let instead = class.map(|(_, instead)| *instead).or_else(|| substitute_type(&name.text))?;
        let message = format!("C#'s `{}` type is not supported in Xen", name.text);
        Some(Diagnostic::error("unsupported-feature", name.span, message).hint(format!("use {instead}")))
    }

    fn unknown_type(&mut self, name: &ast::Name, given: usize, site: &Site) -> Ty {
        let text = &name.text;
        let arities = self.meanings(text, site).first().map(|meaning| self.arity(meaning));
        let diagnostic = match arities.or(built_in_type(text, &[Ty::Int], site).map(|_| 1)) {
            _ if text.is_empty() => return Ty::Error,
            Some(arity) => {
                let message =
                    format!("`{text}` takes {arity} type argument{}, not {given}", if arity == 1 { "" } else { "s" });
                Diagnostic::error("type-arguments", name.span, message)
            }
            None => Self::unsupported_type(name).unwrap_or_else(|| {
                Diagnostic::error("unknown-type", name.span, format!("there is no type named `{text}`")).suggest(
                    name.span,
                    text,
                    self.type_names(site),
                )
            }),
        };
        self.fail(diagnostic).ty
    }
}

/// The generic names that spell structural types.
fn built_in_type(name: &str, arguments: &[Ty], site: &Site) -> Option<Ty> {
    Some(match (name, arguments) {
        ("sequence" | "IEnumerable", [element]) => Ty::sequence(element.clone()),
        ("maybe" | "Nullable", [element]) => Ty::maybe(element.clone()),
        ("definitely", [element]) => Ty::stream(Wrapper::Definitely, element.clone()),
        ("Func", [parameters @ .., result]) => Ty::function(parameters.to_vec(), result.clone()),
        ("Action", parameters) => Ty::function(parameters.to_vec(), Ty::Void),
        ("Predicate", [element]) => Ty::function([element.clone()], Ty::Bool),
        ("Comparison", [element]) => Ty::function([element.clone(), element.clone()], Ty::Int),
        ("Converter", [from, to]) => Ty::function([from.clone()], to.clone()),
        ("__Cursor", [element]) if site.is_library => Ty::Cursor(element.clone().into()),
        _ => return None,
    })
}
