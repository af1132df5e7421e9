//! The start-up screen. Its first 40 cells, in reading order, are in one page and the next 40
//! in another. A 40x4 has 80 more, which are taken but not saved.

use super::settings::OWN_SCREEN;
use crate::table::{Action, Setup, words::*};

/// Does `cell` for each of the 80 places in turn, with the number of its page.
fn for_each_place(cell: impl Fn(usize) -> Action) -> Action {
    let page = |page| {
        all([
            rewind(),
            repeat([cell(page), when(Condition::LineEnd, [BREAK])]),
        ])
    };
    all([page(0), page(1)])
}

/// The bytes wait in the spare pages, so that none is saved before all have come.
pub fn save(setup: Setup) -> Action {
    let append = |page: usize| op(Op::Append, Page::SPARE[page].0);
    let add_rows = |last| {
        case(
            last,
            [sense(Reading::Columns), times(last + 1, fire(Op::Add))],
        )
    };
    let rows = (0..4).map(add_rows);
    let copy = for_each_place(|page| {
        all([
            Page::SPARE[page].read_next(),
            op(Op::Store, Page::SPLASH[page].0),
        ])
    });
    let finish = || case(u8::MAX, [guarded([copy.clone(), OWN_SCREEN.set(1)]), DONE]);
    all([
        op(Op::Load, b' '),
        for_each_place(append),
        // The number counts up, and reaches 255 with the last cell.
        all([
            op(Op::Keep, 0),
            sense(Reading::LastRow),
            which(rows),
            op(Op::SubtractFrom, u8::MAX),
        ]),
        for_each_place(|page| {
            all([
                take(),
                append(page),
                op(Op::Add, 1),
                number(),
                which([finish()]),
            ])
        }),
        all(setup
            .size
            .has_two_controllers()
            .then(|| repeat([take(), op(Op::Add, 1), number(), which([finish()])]))),
    ])
}

pub fn show(setup: Setup) -> Action {
    let cell = |page: usize| all([Page::SPLASH[page].read_next(), Action::put_byte()]);
    let is_full = || when(Condition::RowStart, [when(Condition::TopRow, [BREAK])]);
    let first_page = [
        rewind(),
        repeat([cell(0), is_full(), when(Condition::LineEnd, [BREAK])]),
    ];
    let page_ends = || {
        setup
            .size
            .has_two_controllers()
            .then(|| when(Condition::LineEnd, [BREAK]))
    };
    let second_page = || all([rewind(), repeat([cell(1), is_full(), all(page_ends())])]);
    let if_not_full = either(
        Condition::RowStart,
        unless(Condition::TopRow, [second_page()]),
        second_page(),
    );
    let own = all([all(first_page), if_not_full]);
    OWN_SCREEN.unset(show_factory_splash(setup, "Matrix mode"), own)
}
