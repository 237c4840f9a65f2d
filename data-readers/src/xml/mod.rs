//! XML, read whole: as inferred classes, or against declared ones.

mod declared;
pub mod document;
mod entities;
mod grouped;
mod infer;
mod parse;
mod read;

use std::rc::Rc;

use compiler_core::shape::{FileFormat, Inferred, LoadPlan, ShapeTable, layout};
pub use infer::Purpose;
pub use parse::parse;

use crate::chunk::RowReader;
use crate::input::{Input, Result};

pub fn infer(input: &Input, purpose: Purpose) -> Result<Inferred> {
    let (shapes, shape, warnings) = infer::infer(&parse(input)?, purpose)?;
    let plan = LoadPlan { shape, options: (*input.options).clone(), spellings: None };
    Ok(Inferred { format: FileFormat::Xml, shapes, plan, warnings })
}

pub fn open(input: &Input, shapes: &Rc<ShapeTable>, plan: &LoadPlan) -> Result<Box<dyn RowReader>> {
    Ok(Box::new(read::Reader::new(parse(input)?, shapes, plan.shape)?))
}

/// The prefixes and URIs of namespace declarations, as a layout holds them.
pub fn declarations(scope: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut parts = scope.split(layout::SEPARATOR);
    std::iter::from_fn(move || parts.next().zip(parts.next()))
}
