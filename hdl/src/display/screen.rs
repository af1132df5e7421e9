//! The shadow screen: what the LCD should hold.

use super::{
    address::Unsplit, cells::Cells, cursor::Cursor, editor::Editor, layout::Glass, modes::Modes,
};
use crate::{kit::*, vocabulary::*};

/// All that the painter needs beside the cells.
#[apply(record!)]
pub(crate) struct View {
    pub cursor: Address,
    /// The offset that shows in the first column.
    pub shift: Word<6>,
    pub style: Style,
}

/// A glyph that the host is defining.
#[apply(record!)]
pub(crate) struct Defining {
    pub slot: Word<3>,
    pub valid: Bit,
}

/// Joins the glass, the cursor, the modes, the editor and the cells.
///
/// A clear or an edit takes 45 cycles at most, or 85 on a tall glass, and any other op 3.
#[apply(block!)]
pub(crate) struct Screen {
    pub clock: Port<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub cursor_command: Signal<In, CursorCommand>,
    pub command: Signal<In, ScreenCommand>,
    /// Its `busy` is high after every op, so that it also tells the painter to look.
    pub report: Signal<Out, DisplayReport>,
    pub view: Signal<Out, View>,
    /// The same for the lower controller. The cursor is the same in both.
    pub lower_view: Signal<Out, View>,
    pub defining: Signal<Out, Defining>,
    pub read_address: Signal<In, RamAddress>,
    /// Follows `read_address` by one cycle, unless `editing` was high.
    pub read_data: Signal<Out, Symbol>,
    pub editing: Signal<Out, Bit>,
    glass: Glass,
    cursor: Cursor,
    /// The second is in use only if the controllers are apart.
    modes: [Modes; 2],
    editor: Editor,
    cells: Cells,
    unsplit: Unsplit,
    working: DFF<Bit>,
    /// The geometry is changing, and the cursor's whereabouts after it.
    reshaping: DFF<Bit>,
    /// An op's operand is written in the cycle after it fires.
    writing: DFF<Bit>,
    writing_glyph: DFF<Bit>,
    page: DFF<Word<4>>,
    symbol: Signal<Local, Symbol>,
    /// The second of the modes are in force.
    is_second: Signal<Local, Bit>,
    entry_mode: Signal<Local, EntryMode>,
    in_glyphs: Signal<Local, Bit>,
    glyph_address: Signal<Local, Word<6>>,
    counter: Signal<Local, RamAddress>,
    /// Which of the modes show a cursor.
    upper_cursor: Signal<Local, Bit>,
    lower_cursor: Signal<Local, Bit>,
    no_command: Constant<ScreenCommand>,
    no_cursor_command: Constant<CursorCommand>,
    /// See [`Op::Switch`].
    is_apart: Constant<Bit>,
}

impl Screen {
    pub fn new(program: &Program, is_tall: bool) -> Self {
        Self {
            glass: Glass::new(program, is_tall),
            cursor: Cursor::new(program),
            modes: [Modes::new(program), Modes::new(program)],
            editor: Editor::new(program),
            cells: Cells::new(is_tall),
            is_apart: Constant::new(program.has(Op::Switch)),
            ..Self::blank()
        }
    }
}

impl Logic for Screen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            working,
            reshaping,
            writing,
            writing_glyph,
            page
        );
        clock!(self, clock, glass, cursor, editor, cells, unsplit);
        self.glass.reset.next = self.reset.val();
        self.glass.command.next = self.command.val();

        self.is_second.next = self.is_apart.val() && self.cursor.address.val().lower;
        for half in 0..2 {
            self.modes[half].clock.next = self.clock.val();
            self.modes[half].reset.next = self.reset.val();
            self.modes[half].cursor_command.next = self.no_cursor_command.val();
            self.modes[half].command.next = self.no_command.val();
        }
        if self.is_second.val() {
            self.modes[1].cursor_command.next = self.cursor_command.val();
            self.modes[1].command.next = self.command.val();
            self.entry_mode.next = self.modes[1].entry_mode.val();
            self.in_glyphs.next = self.modes[1].in_glyphs.val();
            self.glyph_address.next = self.modes[1].glyph_address.val();
        } else {
            self.modes[0].cursor_command.next = self.cursor_command.val();
            self.modes[0].command.next = self.command.val();
            self.entry_mode.next = self.modes[0].entry_mode.val();
            self.in_glyphs.next = self.modes[0].in_glyphs.val();
            self.glyph_address.next = self.modes[0].glyph_address.val();
        }

        self.cursor.reset.next = self.reset.val();
        self.cursor.command.next = self.cursor_command.val();
        self.cursor.entry_mode.next = self.entry_mode.val();
        self.cursor.geometry.next = self.glass.geometry.val();
        self.cursor.margins.next = self.glass.margins.val();
        self.editor.reset.next = self.reset.val();
        self.editor.command.next = self.command.val();
        self.editor.geometry.next = self.glass.geometry.val();
        self.editor.margins.next = self.glass.margins.val();
        self.editor.whereabouts.next = self.cursor.whereabouts.val();
        self.editor.wrap_pending.next = self.cursor.wrap_pending.val();

        self.writing.d.next = self.cursor_command.val().put
            || self.cursor_command.val().print
            || self.cursor_command.val().overwrite;
        self.writing_glyph.d.next = self.command.val().glyph_row;
        if self.command.val().font_page {
            self.page.d.next = bits_as::<4, 8>(self.command.val().operand);
        }
        if self.writing.q.val() || self.reset.val() {
            self.page.d.next = 0.into();
        }
        self.symbol.next.code = self.command.val().operand;
        self.symbol.next.page = self.page.q.val();
        self.cells.write.next.data = self.symbol.val();
        self.cells.write.next.lower =
            self.cursor.address.val().lower && !self.writing_glyph.q.val();
        self.cells.write.next.offset = self.cursor.unsplit_address.val().offset;
        self.cells.write.next.is_glyph = self.writing_glyph.q.val();
        self.cells.write.next.to_line_0 =
            self.writing.q.val() && !self.cursor.unsplit_address.val().line;
        self.cells.write.next.to_line_1 =
            self.writing.q.val() && self.cursor.unsplit_address.val().line;
        if self.writing_glyph.q.val() {
            self.cells.write.next.offset = self.glyph_address.val();
            self.cells.write.next.to_line_1 = true;
        } else if self.cursor.clearing.val() {
            self.cells.write.next.offset = self.cursor.address.val().offset;
            self.cells.write.next.to_line_0 = true;
            self.cells.write.next.to_line_1 = true;
        }
        self.cells.editing.next = self.editor.editing.val();
        self.unsplit.split.next = self.glass.geometry.val().split && self.read_address.val().ddram;
        self.unsplit.address.next.line = self.read_address.val().line;
        self.unsplit.address.next.offset = self.read_address.val().offset;
        self.unsplit.address.next.lower = self.read_address.val().lower;
        self.cells.read_address.next.lower = self.unsplit.result.val().lower;
        self.cells.read_address.next.ddram = self.read_address.val().ddram;
        self.cells.read_address.next.line = self.unsplit.result.val().line;
        self.cells.read_address.next.offset = self.unsplit.result.val().offset;
        self.read_data.next = self.cells.read_data.val();
        self.editing.next = self.editor.editing.val().reading;

        self.reshaping.d.next = self.command.val().columns || self.command.val().last_row;
        self.working.d.next = self.cursor_command.val().fired
            || self.command.val().fired
            || self.reshaping.q.val()
            || self.cursor.moving.val()
            || self.editor.working.val();

        self.defining.next.slot = self.glyph_address.val().get_bits::<3>(3);
        self.defining.next.valid = self.writing_glyph.q.val();
        self.counter.next.lower = self.cursor.address.val().lower;
        self.counter.next.ddram = !self.in_glyphs.val();
        self.counter.next.line = self.cursor.address.val().line || self.in_glyphs.val();
        self.counter.next.offset = self.cursor.address.val().offset;
        if self.in_glyphs.val() {
            self.counter.next.offset = self.glyph_address.val();
        }
        self.report.next.busy = self.working.q.val();
        self.report.next.columns = self.glass.geometry.val().columns;
        self.report.next.last_row = self.glass.geometry.val().last_row;
        self.report.next.column = self.cursor.whereabouts.val().column;
        self.report.next.row = self.cursor.whereabouts.val().row;
        self.report.next.cursor = self.cursor.address.val();
        self.report.next.counter = self.counter.val();
        self.report.next.row_start = self.cursor.whereabouts.val().row_start;
        self.report.next.row_end = self.cursor.whereabouts.val().row_end;
        self.report.next.top_row = self.cursor.whereabouts.val().top_row;
        self.report.next.bottom_row = self.cursor.whereabouts.val().bottom_row;
        self.report.next.wrap_pending = self.cursor.wrap_pending.val();
        self.report.next.in_glyphs = self.in_glyphs.val();
        self.report.next.glyph_start = self.glyph_address.val().get_bits::<3>(0) == 0;

        self.view.next.cursor = self.cursor.address.val();
        self.view.next.shift = self.modes[0].shift.val();
        self.view.next.style = self.modes[0].style.val();
        self.lower_view.next = self.view.val();
        self.upper_cursor.next =
            self.modes[0].style.val().underline || self.modes[0].style.val().blink;
        self.lower_cursor.next =
            self.modes[1].style.val().underline || self.modes[1].style.val().blink;
        if self.is_apart.val() {
            // Of two cursors, the one in use is shown, unless only the other is switched on.
            if (self.upper_cursor.val() != self.lower_cursor.val())
                && (self.lower_cursor.val() != self.is_second.val())
            {
                self.view.next.cursor = self.cursor.other_address.val();
            }
            self.lower_view.next.cursor = self.view.val().cursor;
            self.lower_view.next.shift = self.modes[1].shift.val();
            self.lower_view.next.style = self.modes[1].style.val();
        }
    }
}
