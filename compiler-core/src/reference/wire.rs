//! The bytes of requests and replies, laid out as [`HostCall`](crate::ir::HostCall) describes.

use super::value::Value;
use crate::ir::{Const, Type};

#[derive(Default)]
pub struct Wire {
    pub request: Vec<u8>,
    pub reply: Vec<u8>,
    /// How many bytes of the reply have been taken.
    pub taken: usize,
}

impl Wire {
    pub fn put(&mut self, value: &Value) {
        let request = &mut self.request;
        let Value::Const(value) = value else { return request.extend((-1i32).to_le_bytes()) };
        match value {
            Const::Bool(x) => request.push(u8::from(*x)),
            Const::Char(x) => request.extend(x.to_le_bytes()),
            Const::Int(x) => request.extend(x.to_le_bytes()),
            Const::Long(x) => request.extend(x.to_le_bytes()),
            Const::Float(x) => request.extend(x.to_le_bytes()),
            Const::Double(x) => request.extend(x.to_le_bytes()),
            Const::Str(text) => {
                request.extend((text.len() as i32).to_le_bytes());
                request.extend(text.iter().flat_map(|unit| unit.to_le_bytes()));
            }
        }
    }

    pub fn take<'p>(&mut self, ty: &Type) -> Option<Value<'p>> {
        Some(Value::Const(match ty {
            Type::Bool => Const::Bool(self.bytes()? != [0]),
            Type::Char => Const::Char(u16::from_le_bytes(self.bytes()?)),
            Type::Int => Const::Int(i32::from_le_bytes(self.bytes()?)),
            Type::Long => Const::Long(i64::from_le_bytes(self.bytes()?)),
            Type::Float => Const::Float(f32::from_le_bytes(self.bytes()?)),
            Type::Double => Const::Double(f64::from_le_bytes(self.bytes()?)),
            Type::Str => match i32::from_le_bytes(self.bytes()?) {
                ..0 => return Some(Value::Null),
                count => Const::Str((0..count).map(|_| self.bytes().map(u16::from_le_bytes)).collect::<Option<_>>()?),
            },
            _ => return None,
        }))
    }

    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.reply.get(self.taken..)?.first_chunk()?;
        self.taken += N;
        Some(bytes)
    }
}
