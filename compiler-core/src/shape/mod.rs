//! Types as the data readers and writers see them.

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct ShapeTable {}

/// The attached data files, as far as the checker needs to know them.
pub trait DataFiles {}
