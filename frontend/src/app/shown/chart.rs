//! Bar, line and scatter charts of a value's columns.

use data_readers::{Column, ColumnKind, Shown};
use liftlab_frontend::protocol::encode;
use serde::Serialize;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{Order, Value, row_at};
use crate::widgets::{Tabs, select, setter};
use crate::{glue, words};

const KINDS: [(&str, &str); 3] = [("Bar", "bar"), ("Line", "line"), ("Scatter", "scatter")];
const BAR: usize = 0;
const LINE: usize = 1;
const MOST_BARS: usize = 200;
const MOST_POINTS: usize = 20_000;
const MOST_SERIES: usize = 6;

#[derive(Serialize)]
struct ChartData {
    kind: &'static str,
    x_name: String,
    x_is_date: bool,
    labels: Vec<String>,
    xs: Option<Vec<Option<f64>>>,
    series: Vec<Series>,
}

#[derive(Serialize)]
struct Series {
    name: String,
    values: Vec<Option<f64>>,
}

#[derive(Clone, PartialEq)]
struct Plan {
    kind: usize,
    /// `None` for the row number.
    x: Option<usize>,
    ys: Vec<usize>,
    /// Every so many rows are drawn, up to `count` of them.
    stride: usize,
    count: usize,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub value: Value,
    pub order: Order,
}

#[component]
pub fn Chart(Props { value, order }: &Props) -> Html {
    let columns = value.shown.borrow().columns();
    let numbers: Vec<_> = (0..columns.len()).filter(|&index| columns[index].kind == ColumnKind::Number).collect();
    let is_label = |column: &Column| matches!(column.kind, ColumnKind::Text | ColumnKind::Date);
    let x = use_state_eq(|| columns.iter().position(is_label).or(numbers.get(1).and(numbers.first().copied())));
    let y = use_state_eq(|| numbers.iter().position(|&column| Some(column) != *x).unwrap_or_default());
    let kind = use_state_eq(|| if x.is_some_and(|x| columns[x].kind == ColumnKind::Text) { BAR } else { LINE });
    let (canvas, has_failed) = (use_node_ref(), use_state_eq(|| false));

    let others = numbers.iter().copied().filter(|&column| Some(column) != *x).take(MOST_SERIES);
    let stride = if *kind == BAR { 1 } else { value.rows.div_ceil(MOST_POINTS).max(1) };
    let count = value.rows.div_ceil(stride).min(if *kind == BAR { MOST_BARS } else { MOST_POINTS });
    let ys = numbers.get(*y).map_or_else(|| others.collect(), |&column| vec![column]);
    let plan = Plan { kind: *kind, x: *x, ys, stride, count };
    use_effect_with((plan, value.clone(), order.clone()), {
        let (canvas, has_failed) = (canvas.clone(), has_failed.setter());
        move |(plan, value, order)| {
            let data = encode(&plan.data(&value.shown.borrow(), order));
            if let Some(canvas) = canvas.cast() {
                spawn_local(async move { has_failed.set(glue::draw_chart(canvas, data).await.is_err()) });
            }
        }
    });

    let name = |column: usize| columns[column].name.clone();
    let x_choices: Vec<_> = ["row number".to_owned()].into_iter().chain((0..columns.len()).map(name)).collect();
    let y_choices: Vec<_> =
        numbers.iter().copied().map(name).chain(numbers.get(1).map(|_| "all numbers".to_owned())).collect();
    let x_choice = x.map_or(0, |x| x + 1);
    let description = format!("{} chart of {} by {}", KINDS[*kind].0, y_choices[*y], x_choices[x_choice]);
    let tabs = Vec::from(KINDS.map(|(title, _)| Html::from(title)));
    html! {
        <>
            <div class="chart-axes row">
                <Tabs label="Kind of chart" pills=true {tabs} selected={*kind} on_select={setter(&kind)} />
                {select("Vertical axis", y_choices, *y, setter(&y))}
                <span class="muted">{"by"}</span>
                {select("Horizontal axis", x_choices, x_choice, setter(&x).reform(|choice: usize| choice.checked_sub(1)))}
                if *has_failed {
                    <span role="alert">{"The chart could not be drawn. Check the connection."}</span>
                } else if stride > 1 {
                    <span class="muted">{format!("One row in {}", words::grouped(stride))}</span>
                } else if count < value.rows {
                    <span class="muted">{format!("First {count} rows")}</span>
                }
            </div>
            <div class="chart"><canvas role="img" aria-label={description} ref={canvas} /></div>
        </>
    }
}

impl Plan {
    fn data(&self, shown: &Shown, order: &Order) -> ChartData {
        let columns = shown.columns();
        let positions = (0..self.count).map(|index| index * self.stride);
        let rows: Vec<_> = positions.clone().map(|position| shown.cells(row_at(order, position))).collect();
        let numbers =
            |column: usize| rows.iter().map(|cells| cells[column].number.filter(|number| number.is_finite())).collect();
        let x_kind = self.x.map_or(ColumnKind::Number, |x| columns[x].kind);
        let is_scale = self.kind != BAR && matches!(x_kind, ColumnKind::Number | ColumnKind::Date);
        let (labels, xs) = match self.x {
            Some(x) if is_scale => (Vec::new(), Some(numbers(x))),
            None if is_scale => (Vec::new(), Some(positions.map(|position| Some(position as f64 + 1.0)).collect())),
            Some(x) => (rows.iter().map(|cells| cells[x].text.clone().unwrap_or_default()).collect(), None),
            None => (positions.map(|position| (position + 1).to_string()).collect(), None),
        };
        ChartData {
            kind: KINDS[self.kind].1,
            x_name: self.x.map_or("row number", |x| &columns[x].name).to_owned(),
            x_is_date: x_kind == ColumnKind::Date,
            labels,
            xs,
            series: self.ys.iter().map(|&y| Series { name: columns[y].name.clone(), values: numbers(y) }).collect(),
        }
    }
}
