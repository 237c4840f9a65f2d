//! SQLite as `web/workers/sqlite.ts` offers it.

use std::rc::Rc;

use data_readers::{Database, Source, SqlValue, SqliteEngine};
use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;

const SLICE: usize = 4 << 20;

#[wasm_bindgen]
extern "C" {
    type Handle;

    #[wasm_bindgen(method, catch)]
    fn rows(this: &Handle, sql: &str) -> Result<Array, JsValue>;

    #[wasm_bindgen(method)]
    fn close(this: &Handle);
}

/// The function that opens a database from its bytes.
pub struct SqlJs(pub Function);

struct Connection(Handle);

impl SqliteEngine for SqlJs {
    fn open(&self, source: &dyn Source) -> Result<Rc<dyn Database>, String> {
        let size = i32::try_from(source.size()).map_err(|_| "a browser cannot open a database of over 2 GB")? as u32;
        let bytes = Uint8Array::new_with_length(size);
        let (mut slice, mut done) = (vec![0; SLICE], 0);
        while let count @ 1.. = source.read_at(done.into(), &mut slice).map_err(|error| error.to_string())? {
            bytes.subarray(done, done + count as u32).copy_from(&slice[..count]);
            done += count as u32;
        }
        let handle = self.0.call1(&JsValue::UNDEFINED, &bytes).map_err(message)?;
        Ok(Rc::new(Connection(handle.unchecked_into())))
    }
}

impl Database for Connection {
    fn query(&self, sql: &str, row: &mut dyn FnMut(&[SqlValue])) -> Result<(), String> {
        for cells in self.0.rows(sql).map_err(message)? {
            let cells = cells.unchecked_into::<Array>().into_iter();
            let cells: Vec<_> = cells.map(|cell| (cell.as_f64(), cell.as_string())).collect();
            let values = cells.iter().map(|cell| match cell {
                (Some(number), _) => SqlValue::Real(*number),
                (_, Some(text)) => SqlValue::Text(text),
                _ => SqlValue::Null,
            });
            row(&values.collect::<Vec<_>>());
        }
        Ok(())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.0.close();
    }
}

fn message(error: JsValue) -> String {
    let message = error.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| error.as_string()).unwrap_or_default()
}
