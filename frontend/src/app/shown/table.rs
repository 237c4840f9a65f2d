//! A sortable table that puts only the rows in sight into the page.

use std::ops::Range;

use data_readers::{Cell, Column, ColumnKind, Shown};
use web_sys::Element;
use yew::prelude::*;

use super::{Order, Value, row_at};
use crate::widgets::{Icon, icon};
use crate::words;

/// As the style sheet has it, in pixels.
const ROW_HEIGHT: i64 = 28;
/// Browsers limit an element's height. Beyond this, a pixel of scrolling stands for more than one of rows.
const TALLEST: i64 = 8_000_000;
/// Drawn above and below what is in sight, to cover the moment between a scroll and the next drawing.
const SPARE_ROWS: i64 = 12;
const SAMPLED_ROWS: usize = 60;
/// Wider tables show their first columns; downloads have them all.
const MOST_COLUMNS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub struct Sort {
    pub column: usize,
    pub is_descending: bool,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub value: Value,
    pub order: Order,
    pub sort: Option<Sort>,
    pub on_sort: Callback<Option<Sort>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Viewport {
    top: i64,
    height: i64,
    /// How far it can scroll.
    travel: i64,
}

/// The rows to draw, and the empty heights that stand for the others.
struct Window {
    rows: Range<usize>,
    above: i64,
    below: i64,
}

impl Viewport {
    fn window(self, rows: usize) -> Window {
        let natural = rows as i64 * ROW_HEIGHT;
        let height = natural.min(TALLEST);
        let skipped = (natural - height) * self.top.min(self.travel) / self.travel.max(1);
        let first = ((self.top + skipped) / ROW_HEIGHT - SPARE_ROWS).max((skipped + ROW_HEIGHT - 1) / ROW_HEIGHT);
        let above = first * ROW_HEIGHT - skipped;
        let count = (self.height / ROW_HEIGHT + 2 * SPARE_ROWS).min((height - above) / ROW_HEIGHT).max(0);
        Window { rows: first as usize..(first + count) as usize, above, below: height - above - count * ROW_HEIGHT }
    }
}

#[component]
pub fn Table(Props { value, order, sort, on_sort }: &Props) -> Html {
    let shown = value.shown.borrow();
    let columns = use_memo(value.rows.min(SAMPLED_ROWS), |&sampled| measure(&shown, sampled));
    let viewport = use_state_eq(|| {
        let screen = gloo::utils::window().inner_height().ok().and_then(|height| height.as_f64());
        Viewport { top: 0, height: screen.unwrap_or_default().max(600.0) as i64, travel: 0 }
    });
    let Window { rows, above, below } = viewport.window(value.rows);
    let onscroll = move |event: Event| {
        let scroller: Element = event.target_unchecked_into();
        let (top, height) = (scroller.scroll_top().max(0).into(), scroller.client_height().into());
        viewport.set(Viewport { top, height, travel: i64::from(scroller.scroll_height()) - height });
    };
    let row = |position: usize| {
        let row = row_at(order, position);
        html! {
            <tr aria-rowindex={(position + 2).to_string()}>
                <td class="row-number">{words::grouped(position + 1)}</td>
                {for shown.cells(row).into_iter().zip(columns.iter()).map(|(content, (column, _))| cell(content, column))}
                <td />
            </tr>
        }
    };
    let heading = |(index, (column, width)): (usize, &(Column, usize))| {
        let direction = sort.filter(|sort| sort.column == index).map(|sort| sort.is_descending);
        let next = (direction != Some(true)).then_some(Sort { column: index, is_descending: direction.is_some() });
        html! {
            <th
                scope="col" class={alignment(column)} ~style={format!("width:{width}px")}
                aria-sort={direction.map(|is_descending| if is_descending { "descending" } else { "ascending" })}
            >
                <button title={column.type_name.clone()} onclick={on_sort.reform(move |_| next)}>
                    <span>{&column.name}</span>
                    {direction.map(|is_descending| icon(if is_descending { Icon::Down } else { Icon::Up }))}
                </button>
            </th>
        }
    };
    let gap = |height: i64| html! { <tr aria-hidden="true" ~style={format!("height:{height}px")} /> };
    html! {
        <div class="table-scroller" role="group" aria-label="Rows" tabindex="0" {onscroll}>
            <table aria-rowcount={(value.rows + 1).to_string()}>
                <thead>
                    <tr aria-rowindex="1">
                        <th scope="col" ~style={format!("width:{}px", words::grouped(value.rows).len() * 7 + 24)}>
                            <span class="visually-hidden">{"Row"}</span>
                        </th>
                        {for columns.iter().enumerate().map(heading)}
                        <td />
                    </tr>
                </thead>
                <tbody>{gap(above)}<>{for rows.map(row)}</>{gap(below)}</tbody>
            </table>
        </div>
    }
}

fn cell(cell: Cell, column: &Column) -> Html {
    const SHOWN_BYTES: usize = 500;
    let Some(mut text) = cell.text else { return html! { <td class={classes!("blank", alignment(column))} /> } };
    text.truncate(text.floor_char_boundary(SHOWN_BYTES));
    html! { <td class={alignment(column)} title={(text.len() > 12).then(|| text.clone())}>{&text}</td> }
}

fn alignment(column: &Column) -> Option<&'static str> {
    (column.kind == ColumnKind::Number).then_some("number")
}

/// Gives each column a width in pixels from its first rows, so that it stays put while the table scrolls.
fn measure(shown: &Shown, sampled: usize) -> Vec<(Column, usize)> {
    let rows: Vec<_> = (0..sampled).map(|row| shown.cells(row)).collect();
    let measure = |(index, column): (usize, Column)| {
        let lengths = rows.iter().filter_map(|cells| Some(cells.get(index)?.text.as_ref()?.chars().count()));
        // Numbers further down may be much longer, and a number that is cut off misleads.
        let least = if column.kind == ColumnKind::Number { 10 } else { 6 };
        let longest = lengths.fold((column.name.chars().count() + 2).max(least), usize::max);
        (column, longest.min(48) * 8 + 30)
    };
    shown.columns().into_iter().take(MOST_COLUMNS).enumerate().map(measure).collect()
}
