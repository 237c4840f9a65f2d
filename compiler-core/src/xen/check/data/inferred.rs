//! The Xen type of an inferred shape.

use super::element::{Element, LAYOUT};
use crate::shape::{self, Scalar, Shape, ShapeId, ShapeTable};
use crate::xen::check::prelude::*;

struct Translation<'a> {
    shapes: &'a ShapeTable,
    classes: FxHashMap<ShapeId, Ty>,
    date_time: Ty,
}

impl Checker<'_> {
    /// Declares a class for each one in the table. They are not in scope by name.
    pub(super) fn inferred_type(&mut self, shapes: &ShapeTable, root: ShapeId, span: Span) -> Ty {
        let classes = (0..).map(ShapeId).zip(&shapes.shapes).filter_map(|(id, shape)| match shape {
            Shape::Class(class) => Some((id, class)),
            _ => None,
        });
        let declare = |(id, class): (ShapeId, &shape::Class)| {
            (
                id,
                self.declare_foreign_class(
                    &ast::Name { text: class.name.as_str().into(), span },
                    ClassKind::Class,
                    None,
                ),
            )
        };
        let declared = classes.clone().map(declare).collect();
        let translation = Translation { shapes, classes: declared, date_time: self.library_type("DateTime", &[]) };
        for (id, class) in classes {
            let (content, layout) = (translation.ty(class.content), Member::labelled(LAYOUT, Ty::String));
            let element = Rc::new(Element { is_interleaved: class.is_interleaved });
            self.define_foreign_class(&translation.classes[&id], Some(content), vec![layout], element);
        }
        self.within_limits(translation.ty(root), span)
    }
}

impl Translation<'_> {
    fn ty(&self, id: ShapeId) -> Ty {
        let member = |member: &shape::Member| Member {
            label: member.label.as_deref().map(Rc::from),
            is_attribute: member.is_attribute,
            ty: self.ty(member.shape),
        };
        match &self.shapes[id] {
            Shape::Scalar(Scalar::Bool) => Ty::Bool,
            Shape::Scalar(Scalar::Int) => Ty::Int,
            Shape::Scalar(Scalar::Long) => Ty::Long,
            Shape::Scalar(Scalar::Double) => Ty::Double,
            Shape::Scalar(Scalar::DateTime) => self.date_time.clone(),
            Shape::Maybe(inner) => Ty::maybe(self.ty(*inner)),
            Shape::Sequence(inner) => Ty::sequence(self.ty(*inner)),
            Shape::Tuple(members) => Ty::tuple(members.iter().map(member)),
            Shape::Either(alternatives) => Ty::either(alternatives.iter().map(|&alternative| self.ty(alternative))),
            Shape::Class(_) => self.classes[&id].clone(),
            // Inference gives no other shape but a string.
            _ => Ty::String,
        }
    }
}
